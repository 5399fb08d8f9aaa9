/* The keys of [idle] and [filter], and long-press = BTN_RIGHT. */
#include "support/harness.h"
#include "support/sim.h"

#define PANEL "[touch]\nprotocol = focaltech\nsize-x = 240\nsize-y = 320\n"
#define LIGHT "wake-backlight = backlight\n"

static const char *const errors[][2] = {
	{ "[idle]\noff-after = 60", "text:6: off-after: no backlight is named" },
	{ "[idle]\ndim-after = 60", "text:6: dim-after: no backlight is named" },
	{ LIGHT "[idle]\ndim-after = 60\noff-after = 60",
	  "text:8: off-after: it must be more than dim-after, which is 60" },
	{ LIGHT "[idle]\noff-after = 60\ndim-percent = 10",
	  "text:8: dim-percent: it has no effect without dim-after" },
	{ LIGHT "[idle]\ndim-after = 0",
	  "text:7: dim-after: 0 is outside the range of 1 to 86400" },
	{ LIGHT "[idle]\noff-after = 5min",
	  "text:7: off-after: '5min' is not a whole number from 1 to 86400, or never" },
	{ LIGHT "[idle]\ndim-after = 5\ndim-percent = 0",
	  "text:8: dim-percent: 0 is outside the range of 1 to 99" },
	{ "[filter]\njitter = -1", "text:6: jitter: -1 is outside the range of 0 to 255" },
	{ "[filter]\njitter = 16", "text:6: jitter: 16 is too much for an axis of 240 units" },
	{ "[filter]\ndebounce-ms = 201",
	  "text:6: debounce-ms: 201 is outside the range of 0 to 200" },
	{ "[keys]\nswipe-up = BTN_RIGHT", "text:6: swipe-up: only long-press can be BTN_RIGHT" },
	{ "[keys]\nlong-press = BTN_LEFT",
	  "text:6: long-press: 'BTN_LEFT' is neither a key nor BTN_RIGHT" },
	{ "[keys]\ntap = KEY_A", "text:6: tap: FocalTech chips do not report this" },
};

TEST_EACH(a_bad_value_or_a_contradiction_names_its_line, ARRAY_SIZE(errors))
{
	static struct config config;
	const char *log = capture_log();

	write_file("text", format(PANEL "%s\n", errors[_i][0]));
	ck_assert_int_lt(config_load(&config, "./text", CONFIG_NEED_PROTOCOL), 0);
	assert_contains(log, errors[_i][1]);
}

static const char *const good[] = {
	"",
	"[idle]\ndim-after = never\noff-after = Never\ndim-percent = 5",
	LIGHT "[idle]\noff-after = 60",
	LIGHT "[idle]\ndim-after = 60\noff-after = never",
	LIGHT "[idle]\ndim-after = 1\noff-after = 86400\ndim-percent = 99",
	"[filter]\njitter = 15\ndebounce-ms = 200\n[keys]\nlong-press = btn-right",
};

TEST(the_recipes_of_the_kiosk_page_are_valid)
{
	static struct config config;
	unsigned int count = 0;

	for (const char *rest = read_file(SOURCE_DIR "/docs/kiosk.md");
	     (rest = strstr(rest, "```ini")); count++) {
		rest += strlen("```ini");
		config_from_text(&config, format(PANEL "%.*s", (int)strcspn(rest, "`"), rest));
	}
	ck_assert_uint_eq(count, 4);
}

/* Recordings and the output of --check are made this way. */
TEST_EACH(what_is_written_reads_back_the_same, ARRAY_SIZE(good))
{
	static struct config config;
	static struct config again;
	FILE *file = fopen("written", "w");

	config_from_text(&config, format(PANEL "%s\n", good[_i]));
	config_write(&config, file);
	fclose(file);
	config_from_text(&again, read_file("written"));
	ck_assert_mem_eq(&again.idle, &config.idle, sizeof(config.idle));
	ck_assert_mem_eq(&again.engine.keys, &config.engine.keys, sizeof(config.engine.keys));
	ck_assert_int_eq(again.engine.jitter, config.engine.jitter);
	ck_assert_int_eq(again.engine.debounce_ms, config.engine.debounce_ms);
}
