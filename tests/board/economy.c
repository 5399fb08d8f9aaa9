/* The daemon's system calls, wake-ups, memory and timestamps. bench.c measures latency. */
#include <signal.h>
#include <stdlib.h>
#include <sys/utsname.h>

#include "board/costs.h"
#include "support/harness.h"

TEST_EACH(a_frame_and_an_idle_second_cost_little, FAMILY_COUNT)
{
	rig_plug(&panels[_i], 0);
	rig_start(DRIVER_TOUCHD);

	const struct frame_cost cost = cost_of_frames(1);

	ck_assert_uint_gt(cost.frames, 250);
	ck_assert_uint_le(cost.frames - cost.steady_frames, 4);
	/* Sitronix has a second read, and Goodix an acknowledge. */
	ck_assert_uint_le(cost.max_calls, _i == PANEL_SITRONIX || _i == PANEL_GOODIX ? 5 : 4);
	ck_assert_uint_eq(cost.max_writes, 1);
	ck_assert_int_le(count_idle_wakeups(SEC(30)), 30);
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
	ck_assert_uint_gt(cost_of_frames(2).frames, 250);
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
