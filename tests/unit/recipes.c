/* The recipes in docs/raspberry-pi.md, the table in docs/panels.md, and the snippets in
 * docs/display.md. */
#include <glob.h>
#include <stdlib.h>

#include "config/profile.h"
#include "display/expected.h"
#include "support/harness.h"
#include "support/process.h"
#include "support/sim.h"

#define PI_PAGE SOURCE_DIR "/docs/raspberry-pi.md"
#define PANELS_PAGE SOURCE_DIR "/docs/panels.md"
#define DISPLAY_PAGE SOURCE_DIR "/docs/display.md"
#define INI_FENCE "```ini\n"

#define PINS(first, last) ((2U << (last)) - (1U << (first)))
#define PIN(number) PINS(number, number)
#define I2C1_PINS PINS(2, 3)
#define SPI0_PINS PINS(7, 11)

enum {
	PIN_COUNT = 28
};

static struct config config;

/* `taken` has the GPIOs that the recipe's display overlay and hardware buses use. */
static const struct {
	const char *heading;
	uint32_t taken;
} recipes[] = {
	{ "HyperPixel 4", PINS(0, 9) | PINS(12, 27) },
	{ "Capacitive PiTFT", I2C1_PINS | SPI0_PINS | PIN(25) },
	{ "Waveshare round LCD", I2C1_PINS | SPI0_PINS | PIN(18) | PIN(25) | PIN(27) },
	{ "RGB displays", PINS(0, 21) },
};

/* The text from `start` up to `end`. Returns NULL if there is no `start`, and moves `*text` on. */
static const char *next_between(const char **text, const char *start, const char *end)
{
	const char *first = strstr(*text, start);

	if (!first)
		return NULL;
	first += strlen(start);
	*text = strstr(first, end);
	require(*text, "nothing ends %s", start);
	return format("%.*s", (int)(*text - first), first);
}

/* The next snippet of touchd.conf. Those of config.txt do not start with a section. */
static const char *next_config(const char **text)
{
	const char *snippet;

	do
		snippet = next_between(text, INI_FENCE, "```");
	while (snippet && snippet[0] != '[');
	return snippet;
}

static const char *section_of(const char *heading)
{
	const char *page = read_file(PI_PAGE);
	const char *section = next_between(&page, format("\n## %s\n", heading), "\n## ");

	require(section, "no section '%s'", heading);
	return section;
}

/* Adds each pin whose number follows `label` in `text`. Fails the test if one is already taken. */
static uint32_t take_pins(uint32_t taken, const char *text, const char *label)
{
	for (const char *at = strstr(text, label); at; at = strstr(at + 1, label)) {
		const unsigned long pin = strtoul(at + strlen(label), NULL, 10);

		require(pin < PIN_COUNT, "there is no GPIO%lu", pin);
		require(!(taken & PIN(pin)), "GPIO%lu has two jobs in:\n%s", pin, text);
		taken |= PIN(pin);
	}
	return taken;
}

/* The pins that a recipe's config.txt takes. */
static uint32_t pins_of_overlays(const char *section, uint32_t taken)
{
	return take_pins(take_pins(taken, section, "i2c_gpio_sda="), section, "i2c_gpio_scl=");
}

static const char *code_or_dash(const char *text)
{
	return text[0] ? format("`%s`", text) : "-";
}

TEST(the_table_of_panels_has_every_profile_with_its_wiring)
{
	const char *page = read_file(PANELS_PAGE);
	const struct wiring_spec *wiring = &config.wiring;
	glob_t profiles;

	ck_assert_int_eq(glob(SOURCE_DIR "/conf/panels/*.conf", 0, NULL, &profiles), 0);
	for (size_t i = 0; i < profiles.gl_pathc; i++) {
		char name[CONFIG_NAME_SIZE];

		profile_name(profiles.gl_pathv[i], name);
		config_from_text(&config, format("[panel]\nmodel = %s\n", name));

		const char *row = format("\n| `%s` | %s | %s | %s | %s | %s |", name,
					 config.panel.description, config.engine.family->name,
					 code_or_dash(wiring->bus), code_or_dash(wiring->int_gpio),
					 code_or_dash(wiring->reset_gpio));

		require(strstr(page, row), "no row starts with:%s", row);
	}
	globfree(&profiles);
}

static const char *const recipes_from_profiles[] = { "Resistive HATs", "DSI displays" };

TEST_EACH(a_recipe_shows_the_lines_of_its_profile, ARRAY_SIZE(recipes_from_profiles))
{
	const char *section = section_of(recipes_from_profiles[_i]);
	const char *rest = section;
	char *lines = config.panel.config_txt;

	config_from_text(&config, next_config(&rest));
	require(config.wiring.bus[0], "%s has no bus", config.panel.model);
	for (char *space = strchr(lines, ' '); space; space = strchr(space, ' '))
		*space = '\n';
	assert_contains(section, format(INI_FENCE "%s\n```", lines));
}

TEST(the_recipe_for_other_hats_needs_only_the_model)
{
	const char *rest = section_of("Other HATs");

	write_file("a.conf", next_config(&rest));
	ck_assert_int_eq(config_load(&config, "./a.conf", CONFIG_NEED_TOUCH), 0);
}

TEST(a_display_on_spi_leaves_its_touch_chip_the_second_select_and_int)
{
	unsigned int checked = 0;
	glob_t profiles;

	ck_assert_int_eq(glob(SOURCE_DIR "/conf/panels/*.conf", 0, NULL, &profiles), 0);
	for (size_t i = 0; i < profiles.gl_pathc; i++) {
		const char *lines = config.panel.config_txt;

		ck_assert_int_eq(config_load(&config, profiles.gl_pathv[i], 0), 0);
		if (!strstr(lines, "dtoverlay=fbtft"))
			continue;
		assert_contains(lines, ",spi0-0,");
		ck_assert_str_eq(config.wiring.bus, "/dev/spidev0.1");
		take_pins(take_pins(SPI0_PINS, lines, "_pin="), config.wiring.int_gpio, "GPIO");
		checked++;
	}
	globfree(&profiles);
	ck_assert_uint_gt(checked, 0);
}

TEST_EACH(a_recipe_loads_and_gives_no_pin_two_jobs, ARRAY_SIZE(recipes))
{
	const char *section = section_of(recipes[_i].heading);
	const uint32_t taken = pins_of_overlays(section, recipes[_i].taken);
	const char *rest = section;

	assert_contains(section, INI_FENCE "[panel]");
	for (const char *snippet = next_config(&rest); snippet; snippet = next_config(&rest)) {
		config_from_text(&config, snippet);
		take_pins(taken, snippet, "= GPIO");

		const char *number = strrchr(config.wiring.bus, '-');

		require(number, "no bus in:\n%s", snippet);
		if (strcmp(number, "-1") == 0)
			assert_contains(section, INI_FENCE "dtparam=i2c_arm=on\n");
		else
			assert_contains(section, format("dtoverlay=i2c-gpio,bus=%s,", number + 1));
	}
}

TEST(the_rgb_recipes_print_an_overlay_with_18_bit_colour)
{
	const char *rest = section_of("RGB displays");

	for (const char *snippet = next_config(&rest); snippet; snippet = next_config(&rest)) {
		write_file("a.conf", snippet);

		const char *lines = shell(PANELCTL " timing --format overlay --config a.conf");

		assert_contains(lines, "dtoverlay=vc4-kms-dpi-generic\n");
		assert_lacks(lines, "rgb888");
	}
}

TEST(the_display_pages_snippets_load_and_fit_beside_the_rgb_recipes_touch_bus)
{
	const uint32_t taken = pins_of_overlays(section_of("RGB displays"), PINS(0, 21));
	const char *rest = read_file(DISPLAY_PAGE);

	write_file("vendor.c", "WriteComm(0x11);\nDelay(120);\nWriteComm(0x29);\n");
	for (const char *snippet = next_config(&rest); snippet; snippet = next_config(&rest)) {
		write_file("a.conf", snippet);
		shell(PANELCTL " show --config a.conf");
		take_pins(taken, snippet, "= GPIO");
	}
}
