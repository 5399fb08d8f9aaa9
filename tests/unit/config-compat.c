/* Configuration files of format version 1 must keep their meaning. */
#include <glob.h>

#include "config/config.h"
#include "support/harness.h"

#define DIRECTORY SOURCE_DIR "/tests/compat/config-1/"
#define KITCHEN                                                                                    \
	{                                                                                          \
		"protocol = msi", "bus = 2", "size-x = 1024", "size-y = 600", "name = K\u00FCche"  \
	}

static const struct {
	const char *name;
	const char *settings[10]; /* ends with NULL */
} files[] = {
	{ "setup.conf",
	  { "model = dem480480f", "protocol = sitronix", "bus = /dev/i2c-1", "address = 0x55",
	    "int-gpio = GPIO27", "reset-gpio = GPIO17", "size-x = 480", "rotate = 0" } },
	{ "calibrated-hyperpixel4.conf",
	  { "protocol = goodix", "size-x = 480", "size-y = 800", "invert-x = yes", "invert-y = no",
	    "swap-xy = yes", "rotate = 0", "calibration = 1.05 0 -0.025 0 1 0" } },
	{ "check-output.conf",
	  { "protocol = goodix", "bus = 3", "address = 0x14", "size-x = 1024", "size-y = 600",
	    "rotate = 270", "name = \"Kiosk #2\"", "button1 = KEY_BACK" } },
	{ "profile-vgg128004.conf",
	  { "protocol = focaltech", "size-x = 1280", "size-y = 800", "width-mm = 216.96",
	    "order = yx" } },
	{ "odd-spellings.conf",
	  { "model = dem480480f", "bus = /dev/i2c-1", "int-gpio = gpiochip0:27", "poll-hz = 100",
	    "invert-x = yes", "calibration = 1 0 0 0 0.5 0", "name = \"Till ; #2\"" } },
	{ "utf-16-crlf.conf", KITCHEN },
	{ "latin-1-cr.conf", KITCHEN },
};

TEST_EACH(a_version_1_file_loads_with_the_same_values, ARRAY_SIZE(files))
{
	static struct config config;
	const char *log = capture_log();
	const char *path = format(DIRECTORY "%s", files[_i].name);
	FILE *out = fopen("settings", "w");

	ck_assert_msg(config_load(&config, path, CONFIG_NEED_PROTOCOL) == 0, "%s", log);
	config_write(&config, out);
	fclose(out);
	for (const char *const *setting = files[_i].settings; *setting; setting++)
		assert_contains(read_file("settings"), format("\n%s\n", *setting));
}

TEST(every_version_1_file_is_tested)
{
	glob_t found;

	ck_assert_int_eq(glob(DIRECTORY "*.conf", 0, NULL, &found), 0);
	ck_assert_uint_eq(found.gl_pathc, ARRAY_SIZE(files));
	globfree(&found);
}
