/* The shipped profiles, and how the user's keys override their wiring. */
#include <math.h>

#include "config/edit.h"
#include "config/keys.h"
#include "config/profile.h"
#include "model/ilitek.h"
#include "model/tsc2007.h"
#include "support/harness.h"
#include "support/process.h"
#include "support/sim.h"

#define NO_LINES "[touch]\nprotocol = goodix\nbus = 1\nint-gpio = none\nreset-gpio = None\n"
#define HAT "[panel]\nmodel = lcdwiki-dpi800\n[touch]\n"

/* clang-format off */
#define FOCALTECH(address, x, y) { "focaltech", address, 2, x, y }
/* The level of INT at power-up chooses a Goodix chip's address. */
#define GOODIX(address, x, y) \
	{ "goodix", address, 5, x, y, (address) == 0x14 ? QUIRK_INT_PULLED_UP : 0 }
/* A chip whose real range the source gives, and that may report another. */
#define GOODIX_MISREPORTING(x, y) \
	{ "goodix", 0x14, 5, x, y, QUIRK_INT_PULLED_UP, .claimed_x = 600, .claimed_y = 600 }
#define RESISTIVE(family, address) { family, address, 1, 4096, 4096 }
#define XPT2046 RESISTIVE("xpt2046", 0)
/* clang-format on */

enum {
	INVERT_X = BIT(0),
	INVERT_Y = BIT(1),
	SWAP = BIT(2),

	/* For chips that report their range, where the source gives none. */
	ANY_X = 1000,
	ANY_Y = 700,

	CONFIG_TXT_LINE_MAX = 98, /* the Pi's firmware ignores the rest of a line */
};

struct point {
	double x;
	double y;
};

/*
 * What each profile's sources say, in their own terms. Nothing here comes from the profile. The
 * steps from `flags` on apply in their order, as they do in Linux and then in X11.
 */
static const struct source {
	const char *model;
	struct model_spec chip;
	const char *wiring; /* bus, spi-hz, INT and reset, as wiring_of() prints them */
	struct point screen;
	unsigned int flags; /* the device tree's, or evdev's SwapAxes */
	double evdev[4];    /* its Calibration: the values at the left, right, top and bottom */
	double matrix[6];   /* TransformationMatrix */
} sources[] = {
	/* clang-format off */
	/* These must not gain any wiring: files that name them would start to use it. */
	{ "dem480480f", { "sitronix", 0x55, 5, 480, 480 }, "- - - -", { 480, 480 } },
	{ "hyperpixel4", GOODIX(0x14, 480, 800), "- - - -", { 800, 480 }, INVERT_Y | SWAP },
	{ "hyperpixel4sq", FOCALTECH(0x48, 720, 720), "- - - -", { 720, 720 } },
	{ "mi0700s4t", { "msi", 0x5C, 5, 1024, 600 }, "- - - -", { 1024, 600 } },
	{ "pitft28c", FOCALTECH(0x38, 240, 320), "- - - -", { 240, 320 } },
	{ "tst421ggu", { "sitronix", 0x55, 2, 720, 720 }, "- - - -", { 720, 720 } },
	{ "vgg128004", { "focaltech", 0x38, 10, 1280, 800, QUIRK_Y_FIRST }, "- - - -",
	  { 1280, 800 } },
	{ "waveshare128", { "hynitron", 0x15, 1, 240, 240 }, "- - - -", { 240, 240 } },

	/* DSI */
	{ "cfa050", GOODIX(0x5D, 720, 1280), "- - GPIO26 TOUCH_RESET", { 720, 1280 },
	  INVERT_X | INVERT_Y },
	{ "reterminal-dm", GOODIX(0x5D, ANY_X, ANY_Y), "/dev/i2c-10 - GPIO27 -", { ANY_Y, ANY_X },
	  INVERT_Y | SWAP },
	{ "rpi-touch7", FOCALTECH(0x38, 800, 480), "- - - 7inch-touchscreen-p:1", { 800, 480 },
	  INVERT_X | INVERT_Y },
	{ "rpi-touch2-5", GOODIX(0x5D, 720, 1280), "- - - -", { 720, 1280 } },
	{ "rpi-touch2-7", GOODIX(0x5D, 720, 1280), "- - - -", { 720, 1280 } },
	{ "waveshare-dsi28", GOODIX_MISREPORTING(480, 640), "- - - -", { 640, 480 },
	  INVERT_Y | SWAP },
	{ "waveshare-dsi34c", GOODIX_MISREPORTING(800, 800), "- - - -", { 800, 800 } },
	{ "waveshare-dsi4c", GOODIX_MISREPORTING(720, 720), "- - - -", { 720, 720 } },
	{ "waveshare-dsi43", { "focaltech", 0x38, 5, 800, 480, QUIRK_SHORT_READS },
	  "- - - 7inch-touchscreen-p:1", { 800, 480 }, INVERT_X | INVERT_Y },
	{ "waveshare-dsi79", GOODIX_MISREPORTING(4096, 4096), "- - - -", { 400, 1280 },
	  INVERT_X | SWAP },
	{ "waveshare-dsi8c", GOODIX_MISREPORTING(800, 1280), "- - - -", { 1280, 800 },
	  INVERT_X | SWAP },
	{ "waveshare-dsi101c", GOODIX_MISREPORTING(800, 1280), "- - - -", { 1280, 800 },
	  INVERT_X | SWAP },
	{ "waveshare-dsi133", { "ilitek", 0x41, 10, ANY_X, ANY_Y }, "- - - -", { ANY_X, ANY_Y } },
	{ "waveshare-dsitouch", GOODIX(0x5D, ANY_X, ANY_Y), "- - - -", { ANY_X, ANY_Y } },
	{ "waveshare-dsitouch9b", GOODIX(0x5D, ANY_X, ANY_Y), "- - - -", { ANY_X, ANY_Y },
	  INVERT_X },
	{ "waveshare-dsitouch101b", GOODIX(0x5D, ANY_X, ANY_Y), "- - - -", { ANY_X, ANY_Y },
	  INVERT_Y },
	{ "waveshare-dsitouch123", GOODIX(0x5D, ANY_X, ANY_Y), "- - - -", { ANY_Y, ANY_X },
	  INVERT_Y | SWAP },

	/* Other capacitive HATs */
	{ "hyperpixel2r", FOCALTECH(0x15, 480, 480), "- - GPIO27 -", { 480, 480 } },
	{ "lcdwiki-dpi800", GOODIX(0x14, 800, 480), "/dev/i2c-5 - GPIO26 GPIO18", { 800, 480 } },
	{ "lcdwiki-dpi1024", GOODIX(0x14, 1024, 600), "/dev/i2c-5 - GPIO26 GPIO18", { 1024, 600 } },
	{ "waveshare-dpi35", GOODIX(0x14, 640, 480), "- - GPIO27 -", { 640, 480 } },
	{ "waveshare-epaper213", { "goodix", 0x14, 5, 122, 250, QUIRK_GT1X },
	  "/dev/i2c-1 - GPIO27 GPIO22", { 122, 250 } },

	/* On a cable */
	{ "btt-tft35spi", { "tsc2007", 0x48, 1, 4096, 4096, .variant = TSC2007_NS2009 }, "- - - -",
	  { 4096, 4096 } },
	{ "rvt70hslnwca0", { "ilitek", 0x41, 10, ANY_X, ANY_Y, .variant = ILITEK_V6 }, "- - - -",
	  { ANY_X, ANY_Y } },
	{ "waveshare2cap", { "hynitron", 0x15, 1, 240, 320 }, "- - - -", { 240, 320 } },
	{ "waveshare28cap", { "cst328", 0x1A, 5, 240, 320 }, "- - - -", { 240, 320 } },
	{ "waveshare35cap", { "focaltech", 0x38, 2, 320, 480, QUIRK_FT6X36 }, "- - - -",
	  { 320, 480 } },

	/* Resistive HATs */
	{ "mhs3528", XPT2046, "/dev/spidev0.1 2000000 GPIO17 -", { 480, 320 }, SWAP,
	  { 3936, 227, 268, 3880 } },
	{ "mpi3501", XPT2046, "/dev/spidev0.1 2000000 GPIO17 -", { 480, 320 }, SWAP,
	  { 3936, 227, 268, 3880 } },
	{ "mpi4008", XPT2046, "/dev/spidev0.1 50000 GPIO25 -", { 480, 800 }, 0,
	  { 137, 3912, 83, 4023 } },
	{ "mpi5008", XPT2046, "/dev/spidev0.1 50000 GPIO25 -", { 800, 480 }, 0,
	  { 140, 3951, 261, 3998 } },
	{ "piscreen", XPT2046, "/dev/spidev0.1 2000000 GPIO17 -", { 480, 320 }, SWAP },
	{ "pitft24rv2", RESISTIVE("tsc2007", 0x48), "/dev/i2c-1 - GPIO24 -", { 320, 240 },
	  .matrix = { 0, 1, 0, -1, 0, 1 } },
	{ "pitft28r", RESISTIVE("stmpe", 0), "/dev/spidev0.1 500000 GPIO24 -", { 320, 240 },
	  .matrix = { 0.014773, -1.132874, 1.033662, 1.118701, 0.009656, -0.065273 } },
	{ "pitft35r", RESISTIVE("stmpe", 0), "/dev/spidev0.1 500000 GPIO24 -", { 480, 320 },
	  .matrix = { -0.000087, 1.094214, -0.028826, -1.091711, -0.004364, 1.057821 } },
	{ "watterott28", XPT2046, "/dev/spidev0.1 2000000 GPIO25 -", { 4096, 4096 } },
	{ "waveshare-hdmi5", XPT2046, "/dev/spidev0.1 50000 GPIO25 -", { 800, 480 }, 0,
	  { 208, 3905, 288, 3910 } },
	{ "waveshare32b", XPT2046, "/dev/spidev0.1 50000 GPIO17 -", { 320, 240 }, SWAP,
	  { 219, 3835, 3984, 219 } },
	{ "waveshare35a", XPT2046, "/dev/spidev0.1 50000 GPIO17 -", { 480, 320 }, SWAP,
	  { 3932, 300, 294, 3801 } },
	{ "waveshare35c", XPT2046, "/dev/spidev0.1 2000000 GPIO17 -", { 480, 320 }, SWAP,
	  { 3936, 227, 268, 3880 } },
	/* clang-format on */
};

static struct config config;

static const char *model_text(const struct source *source)
{
	return format("[panel]\nmodel = %s\n", source->model);
}

static const char *or_dash(const char *text)
{
	return text[0] ? text : "-";
}

static const char *wiring_of(const char *text)
{
	const struct wiring_spec *wiring = &config.wiring;

	config_from_text(&config, text);
	return format("%s %s %s %s", or_dash(wiring->bus),
		      wiring->spi_hz ? format("%d", wiring->spi_hz) : "-",
		      or_dash(wiring->int_gpio), or_dash(wiring->reset_gpio));
}

/* The pixel that the source gives for a point of the chip. */
static struct point expected_pixel(const struct source *source, const struct finger *finger)
{
	const double max_x = source->chip.size_x - 1;
	const double max_y = source->chip.size_y - 1;
	const double *edges = source->evdev;
	const double *m = source->matrix;
	struct point p = { finger->x / max_x, finger->y / max_y };

	if (source->flags & INVERT_X)
		p.x = 1 - p.x;
	if (source->flags & INVERT_Y)
		p.y = 1 - p.y;
	if (source->flags & SWAP)
		p = (struct point){ p.y, p.x };
	if (edges[0] > 0)
		p = (struct point){ (p.x * max_x - edges[0]) / (edges[1] - edges[0]),
				    (p.y * max_y - edges[2]) / (edges[3] - edges[2]) };
	if (fabs(m[0]) + fabs(m[1]) > 0)
		p = (struct point){ m[0] * p.x + m[1] * p.y + m[2],
				    m[3] * p.x + m[4] * p.y + m[5] };
	return (struct point){ p.x * (source->screen.x - 1), p.y * (source->screen.y - 1) };
}

/* `x` and `y` are fractions of the chip's range. */
static void check_tap(struct sim *sim, const struct source *source, double x, double y)
{
	const struct finger finger = { 0, (uint16_t)(x * source->chip.size_x),
				       (uint16_t)(y * source->chip.size_y) };
	const struct point wanted = expected_pixel(source, &finger);
	const struct viewer *viewer = &sim->viewer;

	sim_touch(sim, (struct hand){ .count = 1, .fingers = { finger } });
	require(viewer->count == 1, "%s: no touch; the log:\n%s", source->model, sim->log);
	require(fabs(viewer->pointer_x - wanted.x) <= 1 && fabs(viewer->pointer_y - wanted.y) <= 1,
		"%s: %u,%u lands at %d,%d, and not at %.1f,%.1f", source->model, finger.x, finger.y,
		viewer->pointer_x, viewer->pointer_y, wanted.x, wanted.y);
	sim_touch(sim, no_hand);
	require(viewer->count == 0, "%s: the touch does not end", source->model);
}

/*
 * The taps are a little inside the corners, where a wrong scale is not hidden by clamping, and off
 * the diagonals, where a wrong swap would not show.
 */
TEST_EACH(taps_at_two_corners_land_where_the_source_says, ARRAY_SIZE(sources))
{
	const struct source *source = &sources[_i];
	struct panel panel = { source->model, model_text(source), source->chip };

	if (strstr(source->wiring, "spidev"))
		panel.traits = PANEL_ON_SPI;
	panel.extra_boot_time = SEC(1);

	struct sim *sim = sim_new(&panel, 0, "");

	sim->port.has_int = sim->config.wiring.int_gpio[0];
	sim->port.has_reset = sim->config.wiring.reset_gpio[0];
	sim_start(sim);
	ck_assert_str_eq(format("%s %dx%d", source->model, sim->viewer.size_x, sim->viewer.size_y),
			 format("%s %.0fx%.0f", source->model, source->screen.x, source->screen.y));
	check_tap(sim, source, 0.10, 0.15);
	check_tap(sim, source, 0.88, 0.84);
	ck_assert_uint_eq(sim->viewer.downs, 2);
	ck_assert_uint_eq(sim->model.counts.violations, 0);
}

TEST_EACH(a_profile_has_the_wiring_of_its_source, ARRAY_SIZE(sources))
{
	ck_assert_str_eq(wiring_of(model_text(&sources[_i])), sources[_i].wiring);
}

TEST(every_shipped_profile_is_in_the_table)
{
	const char *listed = "\n";
	glob_t profiles;

	for (size_t i = 0; i < ARRAY_SIZE(sources); i++)
		listed = format("%s%s\n", listed, sources[i].model);
	ck_assert_int_eq(glob(SOURCE_DIR "/conf/panels/*.conf", 0, NULL, &profiles), 0);
	for (size_t i = 0; i < profiles.gl_pathc; i++) {
		char name[CONFIG_NAME_SIZE];

		profile_name(profiles.gl_pathv[i], name);
		assert_contains(listed, format("\n%s\n", name));
	}
	globfree(&profiles);
}

/* Names that differ only in punctuation would find each other's profile. */
TEST_EACH(a_name_finds_its_own_profile, ARRAY_SIZE(sources))
{
	config_from_text(&config, model_text(&sources[_i]));
	ck_assert_str_eq(config.panel.model, sources[_i].model);
}

TEST_EACH(a_profile_gives_its_size_and_advice_for_a_pi, ARRAY_SIZE(sources))
{
	struct panel_info *panel = &config.panel;

	config_from_text(&config, model_text(&sources[_i]));
	require(strchr(panel->description, '"') || strstr(panel->description, "HyperPixel 4.0"),
		"%s: no size in inches", panel->model);
	require(panel->config_txt[0] || panel->config_note[0], "%s: nothing about config.txt",
		panel->model);
	require(panel->kernel_driver[0], "%s: nothing about the kernel", panel->model);
	for (char *line = strtok(panel->config_txt, " "); line; line = strtok(NULL, " "))
		require(strchr(line, '=') && strlen(line) <= CONFIG_TXT_LINE_MAX,
			"%s: '%s' is no line for config.txt", panel->model, line);
}

static const char *const overrides[][2] = {
	{ "bus = 3", "3 - GPIO26 GPIO18" },
	{ "int-gpio = GPIO4", "/dev/i2c-5 - GPIO4 GPIO18" },
	{ "int-gpio = none", "/dev/i2c-5 - - GPIO18" },
	{ "reset-gpio = NONE # cut", "/dev/i2c-5 - GPIO26 -" },
	{ "int-gpio = none\nreset-gpio = \"none\"", "/dev/i2c-5 - - -" },
	{ "int-gpio = GPIO18\nreset-gpio = none", "/dev/i2c-5 - GPIO18 -" },
};

TEST_EACH(the_users_keys_override_a_profiles_wiring, ARRAY_SIZE(overrides))
{
	ck_assert_str_eq(wiring_of(format(HAT "%s\n", overrides[_i][0])), overrides[_i][1]);
}

TEST(a_resistive_hat_takes_none_for_both_lines)
{
	ck_assert_str_eq(wiring_of("[panel]\nmodel = mpi3501\n[touch]\nspi-hz = 1000000\n"
				   "int-gpio = none\nreset-gpio = none\n"),
			 "/dev/spidev0.1 1000000 - -");
}

TEST(none_is_no_line)
{
	config_from_text(&config, NO_LINES);
	ck_assert_str_eq(config.wiring.int_gpio, "");
	ck_assert_str_eq(config.wiring.reset_gpio, "");
}

TEST(check_prints_none_as_text_and_as_json)
{
	write_file("a.conf", NO_LINES);

	const char *text = shell(TOUCHD " --check --config a.conf | tr -s ' '");
	const char *json = shell(TOUCHD " --check --json --config a.conf | tr -d ' \\n'");

	assert_contains(text, "\nint-gpio = none # a.conf:4\n");
	assert_contains(text, "\nreset-gpio = none # a.conf:5\n");
	assert_contains(json, "\"key\":\"int-gpio\",\"value\":\"none\",\"source\":\"file\"");
}

static const char *recorded_config(void)
{
	FILE *out = fopen("header", "w");

	config_write(&config, out);
	fclose(out);
	return read_file("header");
}

TEST(a_recording_keeps_none)
{
	config_from_text(&config, NO_LINES);
	config_from_text(&config, recorded_config());
	assert_contains(recorded_config(), "\nint-gpio = none\n");
	ck_assert_str_eq(config.wiring.int_gpio, "");
}

TEST(a_recording_leaves_out_the_advice_for_a_pi)
{
	config_from_text(&config, HAT);
	assert_contains(recorded_config(), "\nint-gpio = GPIO26\n");
	assert_lacks(recorded_config(), "overlay");
}

TEST(an_edit_writes_none)
{
	struct config_edit *edit = NULL;
	struct error error;

	write_file("a.conf", "[touch]\nprotocol = goodix\nint-gpio = GPIO4 # blue\n");
	ck_assert_int_eq(config_edit_open(&edit, "a.conf", &error), 0);
	ck_assert_int_eq(config_edit_set(edit, "touch", "int-gpio", "none", &error), 0);
	ck_assert_int_ge(config_edit_save(edit, &error), 0);
	config_edit_close(edit);
	assert_contains(read_file("a.conf"), "\nint-gpio = none # blue\n");
}

TEST(display_lines_that_are_none_do_not_conflict)
{
	config_from_text(&config, NO_LINES "[display]\nspi = /dev/spidev0.0\nsck-gpio = none\n"
					   "cs-gpio = none\nreset-gpio = none\n");
	ck_assert(!config_display_has(&config, "sck-gpio"));
	ck_assert(config_display_has(&config, "spi"));
}

TEST(a_part_of_several_names_suggests_a_search)
{
	write_file("a.conf", "[panel]\nmodel = HyperPixel\n");
	assert_contains(RUN(TOUCHD, "--check", "--config", "a.conf").err,
			"'touchctl panels HyperPixel' lists them");
}
