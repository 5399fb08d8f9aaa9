#include <iconv.h>
#include <stdlib.h>

#include "base/text.h"
#include "config/keys.h"
#include "config/profile.h"
#include "support/harness.h"
#include "support/process.h"
#include "support/sim.h"

#define CLEAN                                                                                      \
	"[panel]\nmodel = dem480480f\n[touch]\nbus = /dev/i2c-1\nint-gpio = GPIO27\n"              \
	"[axes]\ninvert-x = yes\nrotate = 90\n[device]\nname = K\xc3\xbc"                          \
	"che\n"
#define GOOD "[panel]\nmodel = dem480480f\n[touch]\nbus = 1\n"

static struct config config;

static const char *written_config(void)
{
	FILE *out = fopen("written", "w");

	config_write(&config, out);
	fclose(out);
	return read_file("written");
}

static const char *settings_of(const void *bytes, size_t length)
{
	const char *log = capture_log();

	write_bytes("a.conf", bytes, length);
	ck_assert_msg(config_load(&config, "a.conf", CONFIG_NEED_TOUCH) == 0, "%s", log);
	return written_config();
}

static const char *errors_of(const char *text)
{
	const char *log = capture_log();

	write_file("a.conf", text);
	ck_assert_int_lt(config_load(&config, "a.conf", CONFIG_NEED_TOUCH), 0);
	return log;
}

static const char *const saved_forms[] = {
	"\xEF\xBB\xBF" CLEAN,
	"# gr\xfc\xdf"
	"e \x85\n" CLEAN,
	"[panel]\r\nmodel = dem480480f\r\n[touch]\r\nbus = /dev/i2c-1\r\nint-gpio = GPIO27\r\n"
	"[axes]\r\ninvert-x = yes\r\nrotate = 90\r\n[device]\r\nname = K\xfc"
	"che",
	"[panel]\rmodel=dem480480f\r[touch]\rbus:/dev/i2c-1\rint-gpio=GPIO27\r[axes]\rinvert-x=1\r"
	"rotate=90\r[device]\rname=K\xc3\xbc"
	"che\r",
	"[PANEL]\nModel = DEM480480F\n[ Touch ]\nBUS = /dev/i2c-1\nINT_GPIO = GPIO27\n[Axes]\n"
	"Invert_X = TRUE\nrotate = 90\n[device]\nname = K\xc3\xbc"
	"che\n",
	"  [panel] ; the module\n    model = \"dem480480f\" # ours\n[touch]#x\n\tbus = "
	"'/dev/i2c-1';x\n"
	"\t\tint-gpio = GPIO27\t# pin 13\n[axes]\n invert-x = on;x\n  rotate\xc2\xa0=\xc2\xa0"
	"90#x\n"
	"[device]\nname = \xe2\x80\x9cK\xc3\xbc"
	"che\xe2\x80\x9d  \n",
};

TEST_EACH(encoding_and_layout_do_not_change_the_settings, ARRAY_SIZE(saved_forms))
{
	const char *clean = settings_of(CLEAN, strlen(CLEAN));

	assert_contains(clean, "invert-x = yes\n");
	ck_assert_str_eq(settings_of(saved_forms[_i], strlen(saved_forms[_i])), clean);
}

static const char *const encodings[] = { "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE" };

/* The last two runs are UTF-16 without a byte-order mark. */
TEST_EACH(wide_encodings_read_the_same, ARRAY_SIZE(encodings) + 2)
{
	const char *text = "\xEF\xBB\xBF" GOOD "[device]\r\nname = \xf0\x9f\x91\x86 \xc4\x8a\r\n";
	const char *expected = settings_of(text, strlen(text));
	char *in = (char *)text + ((size_t)_i < ARRAY_SIZE(encodings) ? 0 : 3);
	char wide[1024];
	char *out = wide;
	size_t in_left = strlen(in);
	size_t out_left = sizeof(wide);
	iconv_t converter = iconv_open(encodings[_i % ARRAY_SIZE(encodings)], "UTF-8");

	ck_assert_uint_eq(iconv(converter, &in, &in_left, &out, &out_left), 0);
	iconv_close(converter);
	ck_assert_str_eq(settings_of(wide, out - wide), expected);
}

static const char *const bad_configs[][2] = {
	{ GOOD "int-gpoi = A\n",
	  "a.conf:5: unknown key 'int-gpoi' in [touch]; did you mean 'int-gpio'?" },
	{ GOOD "rotate = 90\n",
	  "a.conf:5: unknown key 'rotate' in [touch]; did you mean 'rotate' under [axes]?" },
	{ GOOD "[axis]\n", "a.conf:5: unknown section [axis]; did you mean [axes]?" },
	{ "model = x\n" GOOD,
	  "a.conf:1: 'model' comes before any section; did you mean 'model' under [panel]?" },
	{ GOOD "BUS = 2\n", "a.conf:5: bus is given twice, first on line 4" },
	{ GOOD "[axes]\nswap-xy = ye\n",
	  "a.conf:6: swap-xy: 'ye' is not one of yes, no; did you mean 'yes'?" },
	{ GOOD "[axes]\nrotate = 900\n",
	  "a.conf:6: rotate: '900' is not one of 0, 90, 180, 270; did you mean '90'?" },
	{ GOOD "protocol = focaltek\n", "did you mean 'focaltech'?" },
	{ "[panel]\nmodel = dem480480\n",
	  "a.conf:2: model: there is no profile 'dem480480'; did you mean 'dem480480f'?" },
	{ "[panel]\nmodel = mi0700s4t-9\n", "there is no profile" },
	{ GOOD "address = 55\n", "a.conf:5: address: '55' could be decimal or hex" },
	{ GOOD "address = 0xAA\n", "did you mean the 7-bit address '0x55'?" },
	{ GOOD "address = 0x03\n", "outside the range of 0x08 to 0x77" },
	{ GOOD "int-gpio = 27\n", "such as 'GPIO27', or 'gpiochip0:27'" },
	{ GOOD "int-gpio = gpiochip0 27\n", "is not CHIP:OFFSET" },
	{ GOOD "int-gpio = A\nreset-gpio = a\n", "a.conf:6: reset-gpio: a is already int-gpio" },
	{ GOOD "size-x = 1\n", "a.conf:5: size-x: 1 is outside the range of 2 to 65536" },
	{ GOOD "size-x = 800px\n", "'800px' is not a whole number" },
	{ GOOD "width-mm = nan\n", "'nan' is not a number" },
	{ GOOD "width-mm = 53,28\n", "write it with a decimal point" },
	{ GOOD "poll-hz =\n", "a.conf:5: poll-hz has no value" },
	{ GOOD "[axes]\ncalibration = 1 0 0 0 1\n", "is not six numbers" },
	{ GOOD "[axes]\ncalibration = 1 0 0 1 0 0\n", "on one line" },
	{ GOOD "[axes] rotate = 90\n", "a.conf:5: only a comment may follow ']'" },
	{ GOOD "[axes\n", "a.conf:5: the section's name has no closing ']'" },
	{ GOOD "size-x 800\n", "a.conf:5: 'size-x 800' is neither" },
	{ GOOD "= 800\n", "a.conf:5: unknown key ''" },
	{ GOOD "[device]\nname = \"open\n", "a.conf:6: the value's quote is not closed" },
	{ GOOD "[device]\nname = a\x1b[2J\n", "'a\\x1b[2J' holds a control character" },
	{ GOOD "[focaltech]\norder = yx\n",
	  "a.conf:6: order under [focaltech] has no effect with protocol sitronix" },
	{ "[touch]\nprotocol = msi\nbus = 1\n", "a.conf:2: MSI chips do not report their size" },
	{ "[panel]\nmodel = mi0700s4t\n[touch]\ncontacts = 6\n",
	  "a.conf:4: contacts: MSI chips have at most 5" },
	{ "[touch]\nbus = /dev/i2c1\n", "did you mean '/dev/i2c-1'?" },
	{ "", "a.conf: no panel is named" },
	{ "[panel]\nmodel = dem480480f\n", "a.conf: no bus is named" },
};

TEST_EACH(an_error_names_its_line_and_cause, ARRAY_SIZE(bad_configs))
{
	assert_contains(errors_of(bad_configs[_i][0]), bad_configs[_i][1]);
}

static const char *const hints[][2] = {
	{ GOOD "protocol = gt911\n", "did you mean 'goodix'?" },
	{ GOOD "protocol = FT5x06\n", "did you mean 'focaltech'?" },
	{ GOOD "protocol = cst816s\n", "did you mean 'hynitron'?" },
	{ GOOD "protocol = st1633i\n", "did you mean 'sitronix'?" },
	{ GOOD "protocol = Tango C\n", "did you mean 'msi'?" },
	{ GOOD "protocol = godix\n", "did you mean 'goodix'?" },
	{ GOOD "protocol = ili2130\n", "did you mean 'ilitek'?" },
	{ GOOD "protocol = mXT336T\n", "did you mean 'maxtouch'?" },
	{ GOOD "protocol = cst3240\n", "did you mean 'cst328'?" },
	{ GOOD "protocol = icnt86\n", "not one of sitronix, focaltech, msi, goodix, hynitron, " },
	{ "[panel]\nmodel = gt911\n", "name the protocol 'goodix' instead" },
	{ "[panel]\nmodel = focaltech\n", "name the protocol 'focaltech' instead" },
	{ "[panel]\nmodel = hyperpixl4\n", "did you mean 'hyperpixel4'?" },
	{ "[panel]\nmodel = official7\n", "The profiles are " },
	{ GOOD "[gt911]\n", "did you mean [goodix]?" },
	{ GOOD "[wiring]\n", "the sections are panel, touch, axes" },
	{ GOOD "[axes]\nflip = yes\n", "unknown key 'flip' in [axes], which has invert-x, " },
	{ GOOD "[axes]\nrotation = 90\n", "did you mean 'rotate'?" },
	{ "flip = yes\n" GOOD, "unknown key 'flip', before any section" },
	{ GOOD "[axes]\nrotate = -90\n", "did you mean '270'?" },
	{ GOOD "[axes]\nrotate = -270\n", "did you mean '90'?" },
	{ GOOD "[axes]\nrotate = 360\n", "did you mean '0'?" },
	{ GOOD "[axes]\nrotate = -9\n", "is not one of 0, 90, 180, 270\n" },
	{ GOOD "[axes]\nrotate = left\n", "is not one of 0, 90, 180, 270\n" },
	{ GOOD "[axes]\nswap-xy = 2\n", "is not one of yes, no\n" },
	{ GOOD "[axes]\nswap-xy = y\n", "did you mean 'yes'?" },
	{ GOOD "[keys]\ntap = KEY_QQQQ\n", "such as KEY_BACK" },
};

TEST_EACH(a_hint_suggests_the_right_word_or_lists_the_valid_ones, ARRAY_SIZE(hints))
{
	assert_contains(errors_of(hints[_i][0]), hints[_i][1]);
}

TEST(a_header_pin_is_not_taken_for_a_gpio_number)
{
	const char *log = errors_of(GOOD "int-gpio = 13\n");

	assert_contains(log, "header pins are not GPIO numbers");
	assert_lacks(log, "GPIO13");
	assert_lacks(log, ":13");
}

TEST(all_errors_show_at_once)
{
	const char *log = errors_of(GOOD "oops\nagain\nsize = 1\n[axis]\nrotate = 45\n");

	ck_assert_uint_eq(count_of(log, "\n"), 5);
	for (int line = 5; line <= 9; line++)
		assert_contains(log, format("a.conf:%d: ", line));
}

TEST(the_size_limit_is_one_mebibyte)
{
	const char *text = format("%s#%*s\n", GOOD, (int)(TEXT_FILE_LIMIT - strlen(GOOD) - 2), "");
	const char *log;

	assert_contains(settings_of(text, TEXT_FILE_LIMIT), "bus = 1");
	ck_assert_str_eq(errors_of(format("%s\n", text)),
			 "a.conf: the file is larger than the limit of 1 MiB\n");
	log = capture_log();
	ck_assert_int_lt(config_load(&config, "/dev/zero", CONFIG_NEED_TOUCH), 0);
	assert_contains(log, "/dev/zero:1: this is not text");
}

TEST(a_long_line_is_refused_and_not_split)
{
	const char *log = errors_of(format(GOOD "[device]\nname = %0300d\n", 0));

	ck_assert_str_eq(
		log, "a.conf:6: the key and its value are longer than the limit of 196 bytes\n");
}

TEST(the_users_keys_win_over_the_profile)
{
	config_from_text(
		&config,
		"[touch]\nsize-x = 640\n[focaltech]\norder = xy\n[panel]\nmodel = vgg128004");
	ck_assert_int_eq(config.engine.chip.declared.size_x, 640);
	ck_assert_int_eq(config.engine.chip.declared.size_y, 800);
	ck_assert_int_eq(config.wiring.address, 0x38);
	ck_assert_int_eq(config_origin_of(&config, "touch", "size-x").source, SOURCE_FILE);
	ck_assert_int_eq(config_origin_of(&config, "touch", "size-y").source, SOURCE_PROFILE);
	ck_assert_int_eq(config_origin_of(&config, "touch", "address").source, SOURCE_DEFAULT);
	assert_contains(written_config(), "order = xy\n");
}

static const char *const labels[][2] = {
	{ "TST421GGU-01C", "tst421ggu" },	  { "DEM 480480F VMH-PW-N(C-TOUCH)", "dem480480f" },
	{ "DEM 480480F VMH-PW-N", "dem480480f" }, { "VGG128004-5TSLWH", "vgg128004" },
	{ "MI0700S4T-3", "mi0700s4t" },
};

TEST_EACH(the_label_names_the_model, ARRAY_SIZE(labels))
{
	config_from_text(&config, format("[panel]\nmodel = %s\n", labels[_i][0]));
	ck_assert_str_eq(config.panel.model, labels[_i][1]);
}

TEST(every_profile_is_valid)
{
	glob_t profiles;

	profile_list(&profiles);
	ck_assert_uint_ge(profiles.gl_pathc, 4);
	for (size_t i = 0; i < profiles.gl_pathc; i++)
		ck_assert_int_eq(config_load(&config, profiles.gl_pathv[i], CONFIG_NEED_PROTOCOL),
				 0);
	globfree(&profiles);
}

static const char *const names_that_need_quoting[] = { "Kiosk #2", "a ; b",	   "C#",
						       "\"x\"",	   "it's \" # ok", " x " };

TEST_EACH(written_text_reads_back, ARRAY_SIZE(names_that_need_quoting))
{
	config_from_text(&config, GOOD);
	snprintf(config.engine.name, sizeof(config.engine.name), "%s", names_that_need_quoting[_i]);
	config_from_text(&config, written_config());
	ck_assert_str_eq(config.engine.name, names_that_need_quoting[_i]);
}

TEST(every_key_is_in_the_manual_and_every_default_is_valid)
{
	const char *manual = shell("cat '" SOURCE_DIR "'/man/*.scd");

	config_from_text(&config, GOOD);
	for (struct config_key key = { 0 }; config_next_key(&key);) {
		ck_assert_uint_lt(key.index, CONFIG_MAX_KEYS);
		assert_contains(manual, format("*%s*", key.setting->name));
		if (key.setting->fallback)
			ck_assert(config.origins[key.section.index][key.index].source);
	}
}

TEST(a_name_means_a_file_in_etc)
{
	char path[PATH_MAX];

	config_resolve_path(NULL, path);
	ck_assert_str_eq(path, CONFIG_DIR "/touchd.conf");
	config_resolve_path("left", path);
	ck_assert_str_eq(path, CONFIG_DIR "/left.conf");
	config_resolve_path("left.conf", path);
	ck_assert_str_eq(path, "left.conf");
	config_resolve_path("./left", path);
	ck_assert_str_eq(path, "./left");
}
