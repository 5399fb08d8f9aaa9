/* Compares touchd with Linux's drivers on the board. Prints the tables of docs/performance.md. */
#include <glob.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "board/costs.h"
#include "model/resistive.h"
#include "support/harness.h"

enum {
	SAMPLES = 400,
	LANDINGS = 100,
	CLOCKS_PER_BYTE = 9,
	FAST_HZ = 400000,
	SLOW_HZ = 100000,
	BUSY_PROCESSES = 2,
	/* A pen's stroke passes this many marks, each this far from the last. */
	MARKS = 200,
	MARK_DISTANCE = 16,
	FIRST_MARK = 500,
	IN_PLACE = 50, /* of 4096 */
};

/* It is no multiple of either driver's period, so each mark is passed in another phase. */
#define MARK_TIME 4733
/* The pen is down and up to speed this many marks before the first, and after the last. */
#define RUN_UP_MARKS 15

#define BUSY_LOOP "echo busy; while :; do :; done"

struct figures {
	usec_t median;
	usec_t p99;
	double bytes; /* per frame */
	double rate;  /* frames per second */
};

static usec_t samples[SAMPLES];
static size_t sample_count;

static int compare_times(const void *a, const void *b)
{
	return (*(const usec_t *)a > *(const usec_t *)b) -
	       (*(const usec_t *)a < *(const usec_t *)b);
}

static struct figures summarise(void)
{
	require(sample_count > 0, "no samples");
	qsort(samples, sample_count, sizeof(samples[0]), compare_times);
	return (struct figures){ samples[sample_count / 2],
				 samples[(sample_count - 1) * 99 / 100] };
}

/* `bytes` and `frames` are the counts at the start. */
static struct figures summarise_frames(uint32_t bytes, unsigned int frames, usec_t time)
{
	struct figures figures = summarise();

	figures.bytes = (double)(rig_chip()->counts.bytes - bytes) / (rig.viewer.frames - frames);
	figures.rate = (rig.viewer.frames - frames) * 1e6 / (double)time;
	return figures;
}

/* The leftmost finger's drift says which scan a frame came from. */
static void sample_drag(const struct input_event *report)
{
	const usec_t now = clock_now();
	int32_t step = MODEL_DRIFT_STEPS;

	for (int32_t i = 0; i < rig.viewer.slots; i++)
		if (rig.viewer.contacts[i].down &&
		    rig.viewer.contacts[i].y == rig.hand.fingers[0].y)
			step = rig.viewer.contacts[i].x - rig.hand.fingers[0].x;
	require(step >= 0 && step < MODEL_DRIFT_STEPS, "a wrong position");
	if (sample_count < SAMPLES)
		samples[sample_count++] = now - rig_chip()->counts.scan_time[step];
}

static struct figures measure_drag(unsigned int fingers)
{
	require(rig_touch(rig_drag(fingers)), "touch does not work");
	rig_wait(MSEC(100));

	const uint32_t bytes = rig_chip()->counts.bytes;
	const unsigned int frames = rig.viewer.frames;
	const usec_t start = clock_now();

	sample_count = 0;
	rig.on_frame = sample_drag;
	while (sample_count < SAMPLES)
		rig_wait(SEC(1));
	rig.on_frame = NULL;
	return summarise_frames(bytes, frames, clock_now() - start);
}

static usec_t first_mark_time;
static int32_t marks_shown;

static void sample_marks(const struct input_event *report)
{
	const struct seen_contact *pen = &rig.viewer.contacts[0];

	while (pen->down && marks_shown < MARKS &&
	       pen->x >= FIRST_MARK + marks_shown * MARK_DISTANCE)
		samples[sample_count++] =
			clock_now() - (first_mark_time + (usec_t)marks_shown++ * MARK_TIME);
}

/* The pen moves all the time, and not from scan to scan as a hand does. */
static void play_stroke(void)
{
	const int32_t marks = MARKS + 2 * RUN_UP_MARKS;
	const int32_t from = FIRST_MARK - RUN_UP_MARKS * MARK_DISTANCE;
	const struct stroke_point points[] = {
		{ 0, { from, RESISTIVE_MAX / 2, RESISTIVE_FIRM_OHMS } },
		{ marks * MARK_TIME,
		  { from + marks * MARK_DISTANCE, RESISTIVE_MAX / 2, RESISTIVE_FIRM_OHMS } },
	};
	const size_t state = offsetof(struct model, state);
	const int64_t start = clock_now();

	first_mark_time = start + (usec_t)RUN_UP_MARKS * MARK_TIME;
	marks_shown = 0;
	rig_patch(state + offsetof(struct resistive, stroke), points, sizeof(points));
	rig_patch(state + offsetof(struct resistive, stroke_start), &start, sizeof(start));
	rig_patch(state + offsetof(struct resistive, stroke_length),
		  (uint8_t[]){ ARRAY_SIZE(points) }, 1);
	rig_wait(points[1].time);
	require(marks_shown == MARKS, "the pen did not arrive");
}

/* A resistive chip has no INT in a drag, so time it from when the pen passes a mark. */
static struct figures measure_stroke(unsigned int fingers)
{
	const uint32_t bytes = rig_chip()->counts.bytes;
	const unsigned int frames = rig.viewer.frames;
	usec_t time = 0;

	sample_count = 0;
	rig.on_frame = sample_marks;
	while (sample_count < SAMPLES) {
		time -= clock_now();
		play_stroke();
		time += clock_now();
		rig_wait(MSEC(100));
	}
	rig.on_frame = NULL;
	return summarise_frames(bytes, frames, time);
}

/* Latency from the first scan that sees a new finger to the frame that reports it. */
static struct figures measure_landing(unsigned int fingers)
{
	for (sample_count = 0; sample_count < LANDINGS; sample_count++) {
		require(rig_touch(rig_drag(fingers - 1)), "touch does not work");
		rig_wait(MSEC(60) + (usec_t)sample_count * 211);
		require(rig_touch(rig_drag(fingers)), "touch does not work");

		const usec_t now = clock_now();

		samples[sample_count] = now - rig_chip()->counts.change_time;
	}
	return summarise();
}

static usec_t in_place_at;

static void note_pen_in_place(const struct input_event *report)
{
	const struct seen_contact *pen = &rig.viewer.contacts[0];
	const struct finger *wanted = &rig.hand.fingers[0];

	if (pen->down && abs(pen->x - wanted->x) <= IN_PLACE && abs(pen->y - wanted->y) <= IN_PLACE)
		in_place_at = usec_min(in_place_at, clock_now());
}

/* While a pen lands softly, its samples are in the wrong place. This waits for a right one. */
static struct figures measure_soft_landing(unsigned int fingers)
{
	RIG_SET(spec.variant, rig.panel->spec.variant | RESISTIVE_SOFT_EDGES);
	rig.on_frame = note_pen_in_place;
	for (sample_count = 0; sample_count < LANDINGS; sample_count++) {
		require(rig_touch(no_hand), "the pen does not lift");
		rig_wait(MSEC(60) + (usec_t)sample_count * 211);
		in_place_at = NEVER;
		rig_set_hand(hand_of(rig.panel, 1));
		rig_wait(MSEC(50));
		require(in_place_at != NEVER, "the pen is never in place");
		samples[sample_count] = in_place_at - rig_chip()->counts.change_time;
	}
	rig.on_frame = NULL;
	return summarise();
}

/* Uses the systemd unit's scheduling policy, so that the figures apply to the service. */
static void schedule_as_service(pid_t pid)
{
	const char *unit = read_file(SOURCE_DIR "/systemd/touchd.service.in");
	const char *key = "chrt --fifo --pid ";

	assert_contains(unit, key);

	const struct sched_param priority = { (int)strtol(strstr(unit, key) + strlen(key), NULL,
							  10) };

	require(sched_setscheduler(pid, SCHED_FIFO, &priority) == 0, "cannot set the priority");
}

static void start(enum panel_index panel, enum driver driver, uint32_t bus_hz)
{
	/*
	 * Run the reader at a higher priority than either driver. Otherwise the work that a driver
	 * does after sending a frame would count as latency.
	 */
	const struct sched_param reader = { .sched_priority = 60 };
	static struct panel plugged;

	require(sched_setscheduler(0, SCHED_FIFO | SCHED_RESET_ON_FORK, &reader) == 0,
		"cannot set the priority");
	plugged = panel_has(&panels[panel], PANEL_RESISTIVE) ? rig_unscaled(&panels[panel])
							     : panels[panel];
	rig_plug(&plugged, 0);
	rig.parts.bus_hz = bus_hz;
	rig_apply_parts();
	rig_start(driver);
	if (driver == DRIVER_TOUCHD)
		schedule_as_service(rig.daemon.pid);
}

static const struct bench_case {
	const char *name;
	enum panel_index panel;
	unsigned int fingers;
	struct figures (*measure)(unsigned int fingers);
	unsigned int min_bytes; /* to read the header and the used records in one transfer */
	double target;		/* the highest ratio of touchd to Linux at 400 kHz */
} cases[] = {
	{ "FocalTech, 1 finger", PANEL_FOCALTECH, 1, measure_drag, 8, 0.20 },
	{ "FocalTech, 2 fingers", PANEL_FOCALTECH, 2, measure_drag, 14, 0.30 },
	{ "FocalTech, 10 fingers", PANEL_FOCALTECH, 10, measure_drag, 62, 1.0 },
	{ "FocalTech, first finger lands", PANEL_FOCALTECH, 1, measure_landing, 8 },
	{ "FocalTech, second finger lands", PANEL_FOCALTECH, 2, measure_landing, 14 },
	{ "MSI, 1 finger", PANEL_MSI, 1, measure_drag, 10, 0.50 },
	{ "MSI, 5 fingers", PANEL_MSI, 5, measure_drag, 30 },
	{ "MSI, first finger lands", PANEL_MSI, 1, measure_landing, 10 },
	{ "MSI, second finger lands", PANEL_MSI, 2, measure_landing, 15 },
	{ "Sitronix, 1 finger", PANEL_SITRONIX, 1, measure_drag, 8, 0.60 },
	{ "Sitronix, 5 fingers", PANEL_SITRONIX, 5, measure_drag, 24, 1.1 },
	{ "Sitronix, first finger lands", PANEL_SITRONIX, 1, measure_landing, 8 },
	{ "Sitronix, second finger lands", PANEL_SITRONIX, 2, measure_landing, 12 },
	{ "Goodix, 1 finger", PANEL_GOODIX, 1, measure_drag, 10, 1.0 },
	{ "Goodix, 5 fingers", PANEL_GOODIX, 5, measure_drag, 42 },
	{ "Goodix, second finger lands", PANEL_GOODIX, 2, measure_landing, 18 },
	{ "FT6x36, 1 finger", PANEL_FT6X36, 1, measure_drag, 8 },
	{ "Hynitron, 1 finger", PANEL_HYNITRON, 1, measure_drag, 9 },
	{ "Ilitek 3, 1 finger", PANEL_ILITEK, 1, measure_drag, 34, 1.1 },
	{ "Ilitek 3, 10 fingers", PANEL_ILITEK, 10, measure_drag, 55 },
	{ "Ilitek 3, first finger lands", PANEL_ILITEK, 1, measure_landing, 34, 1.1 },
	{ "Ilitek 6, 1 finger", PANEL_ILITEK_V6, 1, measure_drag, 65, 1.1 },
	{ "Ilitek 6, 10 fingers", PANEL_ILITEK_V6, 10, measure_drag, 65 },
	{ "Ilitek 6, first finger lands", PANEL_ILITEK_V6, 1, measure_landing, 65, 1.1 },
	{ "EETI, 1 finger", PANEL_EETI, 1, measure_drag, 70, 1.1 },
	{ "EETI, 5 fingers", PANEL_EETI, 5, measure_drag, 70 },
	{ "EETI, first finger lands", PANEL_EETI, 1, measure_landing, 70, 1.1 },
	{ "maXTouch, 1 finger", PANEL_MAXTOUCH, 1, measure_drag, 11, 1.0 },
	{ "maXTouch, 5 fingers", PANEL_MAXTOUCH, 5, measure_drag, 51 },
	{ "maXTouch, first finger lands", PANEL_MAXTOUCH, 1, measure_landing, 11, 1.0 },
	{ "CST328, 1 finger", PANEL_CST328, 1, measure_drag, 11 },
	{ "CST328, 5 fingers", PANEL_CST328, 5, measure_drag, 32 },
};

static const struct bench_case pen_cases[] = {
	{ "XPT2046, drag", PANEL_XPT2046, 1, measure_stroke, .target = 1.0 },
	{ "XPT2046, pen lands", PANEL_XPT2046, 1, measure_landing, .target = 1.0 },
	{ "XPT2046, soft landing", PANEL_XPT2046, 1, measure_soft_landing, .target = 1.0 },
	{ "TSC2007, drag", PANEL_TSC2007, 1, measure_stroke, .target = 1.0 },
	/* These miss 1.0. Linux passes on the first sample, and touchd waits for a second. */
	{ "TSC2007, pen lands", PANEL_TSC2007, 1, measure_landing, .target = 9.0 },
	{ "TSC2007, soft landing", PANEL_TSC2007, 1, measure_soft_landing, .target = 1.4 },
	{ "STMPE on I2C, drag", PANEL_STMPE, 1, measure_stroke },
	{ "STMPE on I2C, pen lands", PANEL_STMPE, 1, measure_landing },
	{ "STMPE on SPI, drag", PANEL_STMPE_SPI, 1, measure_stroke },
	{ "STMPE on SPI, pen lands", PANEL_STMPE_SPI, 1, measure_landing },
};

static struct figures measure(const struct bench_case *bench, enum driver driver, uint32_t bus_hz)
{
	start(bench->panel, driver, bus_hz);

	const struct figures figures = bench->measure(bench->fingers);

	rig_stop();
	return figures;
}

/* Prints a "touchd / Linux" cell. A value of 0 means not measured. */
static void print_pair(double ours, double theirs)
{
	if (ours > 0)
		printf(" %.0f / %s", ours, theirs > 0 ? format("%.0f", theirs) : "-");
	printf(" |");
}

#define PAIR_COLUMNS "Median | Share | 99th percentile | Bytes a frame | Reports a second |\n"

/* Prints the cells of PAIR_COLUMNS. */
static void compare(const struct bench_case *bench, uint32_t bus_hz)
{
	const bool compared = panels[bench->panel].linux_id;
	const struct figures ours = measure(bench, DRIVER_TOUCHD, bus_hz);
	const struct figures theirs =
		compared ? measure(bench, DRIVER_LINUX, bus_hz) : (struct figures){ 0 };
	const double share = compared ? (double)ours.median / (double)theirs.median : 0;

	print_pair((double)ours.median, (double)theirs.median);
	printf(" %s |", compared ? format("%.2f", share) : "-");
	print_pair((double)ours.p99, (double)theirs.p99);
	print_pair(ours.bytes, theirs.bytes);
	print_pair(ours.rate, theirs.rate);
	putchar('\n');
	fflush(stdout);
	ck_assert_msg(bus_hz != FAST_HZ || !bench->target || share <= bench->target,
		      "%s misses its target of %.2f", bench->name, bench->target);
}

TEST_EACH(latency, 2 * ARRAY_SIZE(cases))
{
	const struct bench_case *bench = &cases[_i % ARRAY_SIZE(cases)];
	const uint32_t bus_hz = (size_t)_i < ARRAY_SIZE(cases) ? FAST_HZ : SLOW_HZ;

	if (bench == cases)
		printf("\nAt %u kHz, in microseconds. Pairs are touchd / Linux.\n\n"
		       "| Case | Wire's limit | " PAIR_COLUMNS "|---|---|---|---|---|---|---|\n",
		       bus_hz / 1000);
	printf("| %s | %.0f |", bench->name, bench->min_bytes * CLOCKS_PER_BYTE * 1e6 / bus_hz);
	fflush(stdout);
	compare(bench, bus_hz);
}

TEST_EACH(pen_latency, ARRAY_SIZE(pen_cases))
{
	if (_i == 0)
		printf("\nResistive panels, with I2C at %u kHz.\n\n"
		       "| Case | " PAIR_COLUMNS "|---|---|---|---|---|---|\n",
		       FAST_HZ / 1000);
	printf("| %s |", pen_cases[_i].name);
	fflush(stdout);
	compare(&pen_cases[_i], FAST_HZ);
}

/* The 99th percentile of a drag with one finger. */
static usec_t drag_p99(void)
{
	return (panel_has(rig.panel, PANEL_RESISTIVE) ? measure_stroke(1) : measure_drag(1)).p99;
}

static usec_t p99_under_load(void)
{
	struct process busy[BUSY_PROCESSES];

	for (int i = 0; i < BUSY_PROCESSES; i++) {
		busy[i] = START("sh", "-c", BUSY_LOOP);
		process_await(busy[i], "busy", 1);
	}

	const usec_t p99 = drag_p99();

	for (int i = 0; i < BUSY_PROCESSES; i++)
		process_stop(busy[i], SIGKILL);
	return p99;
}

/* Checks sysfs and does not open the device: closing it is slow, and would be timed too. */
static bool device_exists(void)
{
	glob_t found;
	const int r = glob("/sys/devices/virtual/input/input*/event*", 0, NULL, &found);

	globfree(&found);
	return r == 0;
}

static usec_t time_to_device(void)
{
	/* Keep the guest busy: when idle, its clock jumps ahead while the host serves files. */
	const struct process spinner = START("chrt", "--idle", "0", "sh", "-c", BUSY_LOOP);

	process_await(spinner, "busy", 1);
	rig_stop();
	require(!device_exists(), "a device is left over");

	const usec_t before = clock_now();

	rig.daemon = START(TOUCHD, "--config", RIG_CONFIG);
	while (!device_exists() && clock_now() - before < SEC(1))
		sleep_for(MSEC(1));

	const usec_t time = clock_now() - before;

	process_stop(spinner, SIGKILL);
	return time;
}

TEST_EACH(costs, FAMILY_COUNT)
{
	start(_i, DRIVER_TOUCHD, FAST_HZ);

	const usec_t idle_p99 = drag_p99();
	const usec_t busy_p99 = p99_under_load();

	rig_touch(no_hand);

	const struct frame_cost cost = cost_of_frames(1, SEC(3));
	const long resident = resident_memory();

	if (_i == 0)
		printf("\n| Family | 99th percentile, idle / busy (us) | System calls a frame | "
		       "Idle wake-ups a minute "
		       "| Resident / private (KiB) | Start to input device (ms) "
		       "|\n|---|---|---|---|---|---|\n");
	printf("| %s | %d / %d | %u | %ld | %ld / %ld |", rig_family_name(rig.panel), (int)idle_p99,
	       (int)busy_p99, cost.max_calls, count_idle_wakeups(SEC(60)), resident,
	       private_memory());

	const usec_t startup = time_to_device();

	printf(" %.0f |\n", (double)startup / MSEC(1));
	fflush(stdout);
	ck_assert_int_le(busy_p99, 2 * idle_p99);
	ck_assert_int_lt(resident, 4096);
	ck_assert_int_le(startup, MSEC(50));
}
