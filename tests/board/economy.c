/* The daemon's system calls, wake-ups, memory and timestamps. bench.c measures latency. */
#include <signal.h>
#include <stdlib.h>
#include <sys/utsname.h>

#include "board/costs.h"
#include "support/harness.h"

/* A frame is at least a wait, a read of the edge, a transfer and a write. */
static const struct {
	unsigned int calls;
	unsigned int longer_frames; /* in three seconds, as with a health check */
	long idle_wakeups;	    /* in 30 seconds */
} limits[FAMILY_COUNT] = {
	[PANEL_SITRONIX] = { 5, 4, 30 }, /* a second read */
	[PANEL_FOCALTECH] = { 4, 4, 30 },
	[PANEL_MSI] = { 4, 4, 30 },
	[PANEL_GOODIX] = { 5, 4, 30 }, /* an acknowledge */
	[PANEL_HYNITRON] = { 4, 4, 30 },
	/* INT is read before and after a stream's report. Three health checks wait for the chip's
	   answer. */
	[PANEL_ILITEK] = { 4, 4, 60 },
	[PANEL_ILITEK_V6] = { 6, 7, 120 }, /* it starts slowly, and is checked twice as often */
	[PANEL_EETI] = { 8, 4, 120 },	   /* it needs a stop and a pause before the read */
	[PANEL_MAXTOUCH] = { 6, 4, 30 },
	[PANEL_CST328] = { 5, 4, 110 }, /* an acknowledge, and its heartbeat */
	/* The pen line is read before and after a burst. A check's own edges must be dropped. */
	[PANEL_XPT2046] = { 6, 4, 60 },
	[PANEL_TSC2007] = { 14, 30, 60 }, /* it converts again if the pen moves in a burst */
	[PANEL_STMPE] = { 12, 8, 30 },	  /* a sample may come while another is read */
};

TEST_EACH(a_frame_and_an_idle_second_cost_little, FAMILY_COUNT)
{
	rig_plug(&panels[_i], 0);
	rig_start(DRIVER_TOUCHD);

	const struct frame_cost cost = cost_of_frames(1, SEC(3));

	ck_assert_uint_gt(cost.frames, 250);
	ck_assert_uint_le(cost.frames - cost.steady_frames, limits[_i].longer_frames);
	ck_assert_uint_le(cost.max_calls, limits[_i].calls);
	ck_assert_uint_eq(cost.max_writes, 1);
	ck_assert_int_le(count_idle_wakeups(SEC(30)), limits[_i].idle_wakeups);
	ck_assert_int_le(resident_memory(), 4096);
	ck_assert_int_le(private_memory(), 512);
	rig_stop();
}

TEST_EACH(frames_allocate_nothing, FAMILY_COUNT)
{
	rig_plug(&panels[_i], 0);
	setenv("LD_PRELOAD", BUILD_DIR "/tests/board/allocation-marks.so", true);
	rig_start(DRIVER_TOUCHD);
	unsetenv("LD_PRELOAD");
	ck_assert_uint_gt(cost_of_frames(2, MSEC(1200)).frames, 100);
	assert_lacks(read_file("trace"), "getppid");

	/* A reload does allocate, which shows that it would have been seen. */
	const struct process tracer = START("strace", "-p", format("%d", rig.daemon.pid));

	process_await(tracer, "attached", 1);
	kill(rig.daemon.pid, SIGHUP);
	process_await(tracer, "getppid", 1);
	process_stop(tracer, SIGINT);
	rig_stop();
}

static unsigned int stamped_with_scan;

static void count_stamps(const struct input_event *report)
{
	const usec_t stamp = SEC(report->input_event_sec) + report->input_event_usec;
	const int32_t step = rig.viewer.contacts[0].x - rig.hand.fingers[0].x;
	/*
	 * The interrupt comes right after the scan. A timestamp from after the read would be at
	 * least 180 us later.
	 */
	const usec_t delay = stamp - rig_chip()->counts.scan_time[step];

	stamped_with_scan += delay >= 0 && delay < 50;
}

/* Before 6.5 the kernel ignores our timestamps. The unit tests check that we set them. */
static bool kernel_accepts_timestamps(void)
{
	struct utsname system;

	return uname(&system) == 0 && strverscmp(system.release, "6.5") >= 0;
}

TEST_EACH(events_have_the_time_of_the_edge, kernel_accepts_timestamps())
{
	rig_plug(&panels[PANEL_FOCALTECH], 0);
	rig_start(DRIVER_TOUCHD);
	rig.on_frame = count_stamps;
	rig_set_hand(rig_drag(1));
	rig_wait(SEC(1));
	ck_assert_uint_ge(rig.viewer.frames, 99);
	ck_assert_uint_eq(stamped_with_scan, rig.viewer.frames);
	rig_stop();
}
