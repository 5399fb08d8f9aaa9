#include <glob.h>

#include "record/errno-name.h"
#include "record/player.h"
#include "support/harness.h"
#include "support/process.h"
#include "support/sim.h"

#define HEADER                                                                                     \
	"touchd recording 1\n[touch]\nprotocol = focaltech\nsize-x = 800\nsize-y = 480\n"          \
	"[chip]\ninterrupts = yes\n[events]\n"
#define HEADER_2                                                                                   \
	"touchd recording 2\n[touch]\nprotocol = focaltech\nsize-x = 800\nsize-y = 480\n"          \
	"[chip]\ninterrupts = yes\n[events]\n"
#define DOWN "0.5 int fall, 0x02: 01 80 de 00 fc\n"

static void log_events(void *context, const struct event_batch *batch)
{
	for (size_t i = 0; i < batch->count; i++)
		fprintf(context, "%u %u %d\n", batch->events[i].type, batch->events[i].code,
			batch->events[i].value);
}

/* Returns the events, or NULL if the file is refused. */
static const char *replay(const char *path, bool full_read)
{
	FILE *file = fopen(path, "r");
	struct recording *recording = recording_open(file, path);
	const struct engine_listener listener = { .context = fopen("replayed", "w"),
						  .events = log_events };
	struct engine engine;
	struct player player;
	struct record_entry entry;
	int r = -1;

	if (recording) {
		recording->config.engine.chip.full_read = full_read;
		engine_init(&engine, &recording->config.engine, &listener);
		player_init(&player, recording, &engine);
		while ((r = recording_next(recording, &entry)) > 0)
			player_play(&player, &entry);
		player_finish(&player);
	}
	recording_close(recording);
	fclose(file);
	fclose(listener.context);
	return r < 0 ? NULL : read_file("replayed");
}

static void inject_faults(struct sim *sim, int step)
{
	if (step % 17 == 0)
		sim->model.faults.failing_transfers = 2;
	sim->model.faults.lose_lift_edge |= step % 29 == 0;
	sim->model.faults.hung |= step == 100;
	sim->model.faults.garbage = step == 150 ? GARBAGE_ONES : GARBAGE_NONE;
}

/* Returns the events that the live engine gave. */
static const char *record_sim(struct sim *sim, bool with_faults, int steps)
{
	const struct panel *panel = sim->panel;
	FILE *file = fopen("a.rec", "w");
	struct hand hand = { 0 };
	uint64_t seed = 3;

	sim_start(sim);
	sim->event_log = fopen("live", "w");
	recording_begin(&sim->writer, file, &sim->config, &sim->engine, &sim->capture);
	for (int step = 1; step <= steps; step++) {
		if (with_faults)
			inject_faults(sim, step);
		hand_random_step(&hand, panel, &seed);
		sim_touch(sim, hand);
	}
	sim_touch(sim, no_hand);
	sim_run(sim, SEC(2));
	recording_end(sim->writer.out);
	fclose(file);
	fclose(sim->event_log);
	ck_assert_uint_gt(sim->viewer.downs, 0);
	return read_file("live");
}

static const char *record(const struct panel *panel, bool has_int, bool with_faults, int steps)
{
	struct sim *sim = sim_new(panel, 0, "[axes]\nrotate = 90\n");

	sim->port.has_int = has_int;
	return record_sim(sim, with_faults, steps);
}

TEST_EACH(a_replay_gives_the_events_of_the_live_run, PANEL_COUNT * 4)
{
	const char *live = record(&panels[_i / 4], _i & 1, _i & 2, 200);
	const char *log = capture_log();
	const char *replayed = replay("a.rec", false);

	ck_assert_str_eq(log, "");
	ck_assert(replayed && live);
	shell("diff live replayed");
}

static const struct {
	enum panel_index panel;
	uint32_t quirks;
	enum port_bus bus;
	size_t smbus_max_read;
	const char *line; /* that the recording must have */
} wirings[] = {
	{ PANEL_SITRONIX, 0, PORT_BUS_SPI, 0, "int fall, w 80 10 00 00" },
	{ PANEL_FOCALTECH, 0, PORT_BUS_I2C, 32, "int fall, w 02 r 01" },
	{ PANEL_GOODIX, 0, PORT_BUS_I2C, 1, "int fall, w 81 4e r 81, w 81 4f r" },
	{ PANEL_GOODIX, QUIRK_EMPTY_CONFIG, PORT_BUS_I2C, 0, ", w 81 4e 00\n" },
	{ PANEL_FT5406, QUIRK_INT_HELD, PORT_BUS_I2C, 0, "int low, w 02 r" },
	{ PANEL_HYNITRON, QUIRK_IDLE_ONES, PORT_BUS_I2C, 0, "w 01 r ff ff ff ff ff ff" },
};

TEST_EACH(a_recording_holds_the_raw_transfers_of_any_bus, ARRAY_SIZE(wirings))
{
	struct sim *sim = sim_new(&panels[wirings[_i].panel], wirings[_i].quirks, "");

	sim->port.bus = wirings[_i].bus;
	sim->port.smbus_max_read = wirings[_i].smbus_max_read;

	const char *live = record_sim(sim, true, 200);

	assert_contains(read_file("a.rec"), wirings[_i].line);
	ck_assert(replay("a.rec", false) && live);
	shell("diff live replayed");
}

enum {
	NO_LIMIT = PANEL_NEEDS_LONG_READS | PANEL_ON_SPI
};

TEST_EACH(a_recording_from_an_adapter_with_a_limit_replays, FAMILIES_WITHOUT(NO_LIMIT))
{
	struct sim *sim = sim_new(&panels[nth_panel_without(NO_LIMIT, _i)], 0, "");

	sim->adapter_max_read = 12;

	const char *live = record_sim(sim, true, 200);

	ck_assert(replay("a.rec", false) && live);
	shell(format("diff live replayed || { mkdir -p /tmp/d/$0-%d; cp * /tmp/d/$0-%d; false; }",
		     _i, _i));
}

TEST(two_reads_in_one_step_get_their_own_replies)
{
	write_file("a.rec", HEADER_2 "0 start\n0.1 int fall, w 02 r 01 80 de 00 fc\n"
				     "0.11 w 02 r 00 80 de 00 fc, w 02 r 01 80 de 00 fc\n0.12 w 02 "
				     "r 01 80 de 00 fd\nend\n");
	ck_assert_uint_eq(count_of(replay("a.rec", false), "1 330 1\n"), 1);
}

TEST(polls_that_find_nothing_new_are_not_recorded)
{
	record(&panels[PANEL_FOCALTECH], false, false, 3);
	ck_assert_uint_lt(count_of(strstr(read_file("a.rec"), "[events]"), "\n"), 40);
}

TEST(a_line_with_too_many_transfers_is_refused)
{
	const char *log = capture_log();
	const char *line = "0.1 r 00";

	for (int i = 0; i < TRANSFER_LOG_MAX; i++)
		line = format("%s, r 00", line);
	write_file("a.rec", format(HEADER_2 "%s\nend\n", line));
	ck_assert_ptr_null(replay("a.rec", false));
	assert_contains(log, "a.rec:9: the line has more than the limit of 256 transfers");
}

TEST(recordings_of_each_released_format_replay_as_they_did)
{
	glob_t found;

	ck_assert_int_eq(glob(SOURCE_DIR "/tests/compat/recording-*/*.rec", 0, NULL, &found), 0);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		const char *path = found.gl_pathv[i];
		const struct result result = RUN(TOUCHD, "--replay", path);

		ck_assert_str_eq(result.err, "");
		ck_assert_msg(
			strcmp(result.out,
			       read_file(format("%.*s.events", (int)(strlen(path) - strlen(".rec")),
						path))) == 0,
			"%s differs", path);
	}
	globfree(&found);
}

TEST(another_configuration_keeps_the_recorded_spi_clock)
{
	record_sim(sim_new(&panels[PANEL_XPT2046], 0, "bus = /dev/spidev0.1\nspi-hz = 2000000"),
		   false, 5);
	write_file("other.conf", panels[PANEL_XPT2046].config);
	assert_contains(RUN(TOUCHD, "--replay", "a.rec", "--config", "other.conf").out,
			"BTN_TOUCH");
}

/* Only short reads give a Sitronix frame in two parts, so its events are grouped otherwise. */
TEST_EACH(a_recording_survives_a_driver_that_reads_differently, 2)
{
	const char *live = record(&panels[_i ? PANEL_MSI : PANEL_FOCALTECH], true, false, 200);

	ck_assert(strcmp(replay("a.rec", true), live) == 0);
}

TEST(a_recording_cut_anywhere_replays_up_to_the_cut)
{
	const char *live = record(&panels[PANEL_FOCALTECH], true, false, 4);
	const char *whole = read_file("a.rec");
	const size_t body = strstr(whole, "[events]\n") + strlen("[events]\n") - whole;
	size_t longest = 0;

	for (size_t cut = body; cut < strlen(whole) - 1; cut++) {
		const char *log = capture_log();
		char *text = format("%s%4096s", whole, "");

		/* Half of the time with the zeros that a file system leaves. */
		memset(text + cut, 0, 4096);
		write_bytes("cut.rec", text, cut + (cut % 2 ? 4096 : 0));

		const char *events = replay("cut.rec", false);

		ck_assert_ptr_nonnull(events);
		assert_contains(log, "cut off");
		ck_assert_uint_eq(count_of(events, "1 330 1\n"), count_of(events, "1 330 0\n"));
		ck_assert_uint_ge(strlen(events), longest);
		longest = strlen(events);
	}
	ck_assert_uint_eq(longest, strlen(live));
}

static const char *const wrong[][2] = {
	{ "", "a.rec:1: this is not a recording" },
	{ "[panel]\n", "a.rec:1: this is not a recording" },
	{ "touchd recording 3\n", "a.rec:1: the recording has version 3; it needs a newer touchd" },
	{ "touchd recording 1\n[touch]\n", "a.rec:2: the recording ends before" },
	{ "touchd recording 1\n\n#\n[touch]\nprotocol = x\n[chip]\n", "a.rec:5: protocol: 'x'" },
	{ HEADER "0.1 0x02: 1\nend\n", "a.rec:9: '1' is not a byte" },
	{ HEADER "0.1 int up\nend\n", "a.rec:9: 'int up' is not like" },
	{ HEADER "0.1 error EWHAT\nend\n", "a.rec:9: 'EWHAT' is not the name of an error" },
	{ HEADER "soon int fall\nend\n", "a.rec:9: 'soon int fall' is not a time" },
	{ HEADER DOWN "0.4 int fall\nend\n", "a.rec:10: the time is earlier" },
	{ HEADER "0.1 w 02 r 01\nend\n", "a.rec:9: 'w 02 r 01' is not like '0x02: 01 80'" },
	{ HEADER_2 "0.1 0x02: 01\nend\n", "a.rec:9: '0x02: 01' is not like 'w 02 r 01 80'" },
	{ HEADER_2 "0.1 w 2 r 01\nend\n", "a.rec:9: '2 r 01' is not a byte" },
	{ HEADER_2 "0.1 w 02 r 01 r 02\nend\n", "a.rec:9: 'w 02 r 01 r 02' is not like" },
	{ HEADER_2 "0.1 w\nend\n", "a.rec:9: 'w' is not like" },
	{ HEADER_2 "0.1 w 02 error EWHAT\nend\n", "a.rec:9: 'EWHAT' is not the name of an error" },
	{ "touchd recording 2\n[touch]\nprotocol = goodix\n[chip]\nbus = usb\n", "a.rec:5: 'usb'" },
	{ "touchd recording 2\n[touch]\nprotocol = goodix\n[chip]\nregisters = 0x00: 01\n",
	  "a.rec:5: 'registers' does not belong" },
	{ HEADER "end\n" HEADER, "a.rec:10: more follows" },
};

TEST_EACH(a_bad_recording_names_its_line, ARRAY_SIZE(wrong))
{
	const char *log = capture_log();

	write_file("a.rec", wrong[_i][0]);
	ck_assert_ptr_null(replay("a.rec", false));
	assert_contains(log, wrong[_i][1]);
}

TEST(a_recording_saved_on_windows_reads_the_same)
{
	const char *live = record(&panels[PANEL_MSI], true, false, 20);

	shell("sed 's/$/\\r/' a.rec | head -c -2 | iconv -t UTF-16 >windows.rec");
	ck_assert_str_eq(replay("windows.rec", false), live);
}

static long replay_memory(int frames)
{
	FILE *file = fopen("long.rec", "w");

	fputs(HEADER, file);
	for (int i = 0; i < frames; i++)
		fprintf(file, "%d.%02d int fall, 0x02: 01 80 %02x 00 fc\n", i / 100, i % 100,
			i / 50 % 256);
	fputs("end\n", file);
	fclose(file);

	const struct result result = RUN(TOUCHD, "--replay", "long.rec");

	ck_assert_uint_eq(count_of(result.out, "SYN_REPORT"), frames / 50 + 1);
	return result.usage.ru_maxrss;
}

TEST(replay_memory_does_not_grow_with_the_file)
{
	/* Long enough for ASan to have cycled through its own spare stack frames. */
	const long kibibytes = replay_memory(30000);

	/* The file is 7 MiB. */
	ck_assert_int_lt(replay_memory(200000), kibibytes + 1024);
}

TEST(the_header_has_a_setting_that_was_changed_while_running)
{
	struct sim *sim = sim_new(&panels[PANEL_SITRONIX], 0, "");
	FILE *header = fopen("header", "we");
	struct config changed;

	config_from_text(&changed, panels[PANEL_ST1232].config);
	sim->config.engine.chip.options = changed.engine.chip.options;
	config_write(&sim->config, header);
	fclose(header);
	assert_contains(read_file("header"), "\nstride = 3\n");
}

#ifdef __GLIBC__
/* The first release wrote glibc's names. */
TEST(each_errno_has_the_name_that_glibc_gives_it)
{
	for (int errnum = 1; errnum < 256; errnum++) {
		const char *name = strerrorname_np(errnum);

		ck_assert_pstr_eq(errno_to_name(errnum), name);
		ck_assert(!name || errno_from_name(name) == errnum);
	}
}
#endif
