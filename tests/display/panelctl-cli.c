/* Runs the real panelctl, for everything that needs no device. */
#include <unistd.h>

#include "display/expected.h"
#include "display/formats/init-code.h"
#include "support/harness.h"
#include "support/process.h"

#define RUN_WITH(...) RUN(PANELCTL, "--config", "a.conf", __VA_ARGS__)

static const char *query(struct result result, const char *filter)
{
	require(result.status == 0, "it failed: %s", result.err);
	write_file("out.json", result.out);
	return shell(format("jq -cj '%s' out.json", filter));
}

static void use_model(const char *model, const char *keys)
{
	write_file("a.conf", format("[panel]\nmodel = %s\n[display]\n%s", model, keys));
}

TEST(show_needs_no_wiring_and_prints_the_init_note)
{
	use_model("tst421ggu", "");

	const struct result result = RUN_WITH("show");

	assert_contains(result.out, "(listing): 47 writes");
	assert_contains(result.out, "unconfirmed on hardware");
	write_file("shown", result.out);
	ck_assert_str_eq(shell("grep ' write ' shown | grep -o '\\[.*' | tr -d '\\n'"),
			 TST421_WRITES);
}

static const char *const framings[][3] = {
	{ "framing = reg-value", " [3A 55]\n", "[[{\"bits\":8,\"words\":[58,85]}],null]" },
	{ "framing = dc", " dc=0 [3A] dc=1 [55]\n",
	  "[[{\"bits\":8,\"dc\":0,\"words\":[58]},{\"bits\":8,\"dc\":1,\"words\":[85]}],null]" },
	{ "framing = 9bit\npacking = zeros", " [1D 55 40]\n",
	  "[[{\"bits\":8,\"words\":[29,85,64]}],null]" },
	{ "framing = 9bit", " [03A 155] or [1D 55 40 00 00 00 00 00 00]\n",
	  "[[{\"bits\":9,\"words\":[58,341]}],[{\"bits\":8,\"words\":[29,85,64,0,0,0,0,0,0]}]]" },
	{ "", "write 3A 55\n", "[null,null]" },
};

TEST_EACH(show_prints_the_words_of_each_framing, ARRAY_SIZE(framings))
{
	shell("mkdir etc && echo 'command 0x3A 0x55' >etc/code");
	write_file("etc/a.conf", format("[display]\ninit = code\n%s\n", framings[_i][0]));
	assert_contains(RUN(PANELCTL, "show", "-c", "etc/a.conf").out, framings[_i][1]);
	ck_assert_str_eq(query(RUN(PANELCTL, "show", "--json", "-c", "etc/a.conf"),
			       ".steps[0] | [.wire, .packed]"),
			 framings[_i][2]);
}

TEST(show_lists_skipped_functions_and_escapes_the_file_name)
{
	write_file("a.conf", "");
	write_file("a\033\".c", "void off() { W_C(0x28); }\nvoid init() { W_C(0x11); }");

	const struct result result = RUN_WITH("show", "a\033\".c", "--framing", "9bit");

	assert_contains(result.out, "a\\x1b\".c (C or Python, function init at line 2): 1 write,");
	assert_contains(result.out, "[011]");
	assert_contains(result.err, "using init, and skipping off (line 1)");
	ck_assert_str_eq(query(RUN_WITH("show", "a\033\".c", "--sequence=off", "--json"),
			       ".file, .steps[0].command"),
			 "a\033\".c40");
}

TEST(a_warning_has_its_line_and_is_no_failure)
{
	write_file("a.conf", "");
	write_file("a.c", "W_C(0x29);\nW_C(0x28);");

	const struct result result = RUN_WITH("show", "a.c");

	ck_assert_int_eq(result.status, 0);
	assert_contains(result.err, "a.c:2: the display ends up off");
}

static void write_table_driver(const char *keys)
{
	shell("mkdir -p etc");
	write_file("etc/panel.h", TABLE_HEADER);
	write_file("etc/panel.c", TABLE_SOURCE);
	write_file("a.conf", format("[display]\ninit = etc/panel.c\n%s\n", keys));
}

#define SELECTION "[.sequence, .sequence_line, .table, .layout]"
#define SECOND_WRITE "[.steps[] | select(.command)][1] | [.command] + .data"

TEST(show_names_the_table_and_its_layout)
{
	write_table_driver("sequence = init_small");
	assert_contains(RUN_WITH("show").out,
			"table init_small at line 2, layout packed): 3 writes");
	ck_assert_str_eq(query(RUN_WITH("show", "--json"), SELECTION),
			 "[\"init_small\",2,\"init_small\",\"packed\"]");
	write_file("code", "command 0x11\n");
	ck_assert_str_eq(query(RUN_WITH("show", "code", "--json"),
			       "[to_entries[] | select(.value == null).key] | join(\" \")"),
			 "sequence sequence_line table layout note framing");
}

TEST(show_names_a_table_that_a_function_sends)
{
	write_file("a.conf", "");
	assert_contains(
		RUN_WITH("show", SAMPLES "table.c.txt").out,
		"(C or Python, function panel_init at line 15, table vendor_table, layout ");
}

TEST(an_error_lists_the_choices_and_points_to_the_keys)
{
	write_table_driver("define = COLOUR_BITS=16");

	const struct result configured = RUN_WITH("show");
	const struct result operand = RUN_WITH("show", "etc/panel.c", "--define=COLOUR_BITS=16");

	ck_assert_int_eq(configured.status, 78);
	assert_contains(configured.err, "\n  line 2: --sequence init_small\n"
					"  line 3: --sequence init_large\n"
					"Each option is also a key under [display] in a.conf");
	ck_assert_int_eq(operand.status, 1);
	assert_contains(operand.err, "\n  line 3: --sequence init_large\n");
	assert_lacks(operand.err, "[display]");
}

TEST(a_call_is_ignored_if_its_name_is_defined_as_nothing)
{
	write_file("skip.c", "W_C(0x11); spi_config(0xB4, 1); W_C(0x29);");
	assert_contains(RUN(PANELCTL, "show", "skip.c").err, "--define spi_config=  # nothing");
	ck_assert_str_eq(RUN(PANELCTL, "convert", "skip.c", "--define", "spi_config=").out,
			 "command 0x11\ncommand 0x29\n");
}

TEST(long_lists_of_choices_and_warnings_are_cut)
{
	write_file("a.conf", "");
	shell("seq -f 'void init%g() { W_C(0x11); }' 30 >choices.c");
	shell("(echo 'void init() { W_C(0x11);'; seq -f 'foo%g();' 20; echo }) >warnings.c");

	const char *choices = RUN_WITH("show", "choices.c").err;

	ck_assert_uint_eq(count_of(choices, "\n  line "), INIT_CHOICES_MAX);
	assert_contains(choices, format("\n  and %d more\n", 30 - INIT_CHOICES_MAX));

	const char *warnings = RUN_WITH("show", "warnings.c").err;

	ck_assert_uint_eq(count_of(warnings, "warning: warnings.c:"), INIT_WARNINGS_MAX + 1);
	assert_contains(warnings, "warning: warnings.c:2: 'foo1()'");
	assert_contains(warnings, format("warnings.c: and %d more\n", 20 - INIT_WARNINGS_MAX));
}

TEST(an_error_in_a_header_has_the_headers_name)
{
	write_table_driver("sequence = init_small");
	write_file("etc/panel.h", TABLE_HEADER "/* not closed\n");
	assert_contains(RUN_WITH("show").err, "panel.h:4: ");
}

TEST(options_come_after_the_keys_and_an_operand_ignores_the_keys)
{
	write_table_driver("sequence = init_large\ndefine = COLOUR_BITS=18");
	ck_assert_str_eq(query(RUN_WITH("show", "--json"), SECOND_WRITE), "[58,102]");
	ck_assert_str_eq(query(RUN_WITH("show", "--json", "--undefine=COLOUR_BITS"), SECOND_WRITE),
			 "[58,85]");
	ck_assert_str_eq(query(RUN_WITH("show", "--json", "--undefine=COLOUR_BITS",
					"--define=COLOUR_BITS=18"),
			       SECOND_WRITE),
			 "[58,102]");
	ck_assert_str_eq(query(RUN_WITH("show", "--json", "--sequence=init_small"), SECOND_WRITE),
			 "[176,1]");
	ck_assert_int_eq(RUN_WITH("show", "etc/panel.c").status, 1);
}

TEST(include_lines_and_layout_reach_the_reader)
{
	write_table_driver("include = names.h\nlines = 2-3");
	write_file("etc/names.h", "#define FIRST 0xB0\n");
	write_file("more.h", "#define SECOND 0xB1\n");
	write_file("etc/panel.c", "W_C(0x01);\nW_C(FIRST);\nW_C(SECOND);\nW_C(0x29);\n");
	ck_assert_str_eq(RUN_WITH("convert", "--include=more.h").out,
			 "command 0xB0\ncommand 0xB1\n");
	ck_assert_str_eq(RUN_WITH("convert", "--lines=1-2").out, "command 0x01\ncommand 0xB0\n");
	write_table_driver("sequence = init_small\nlayout = unheard-of");
	assert_contains(RUN_WITH("show").err, "unheard-of");
	ck_assert_int_eq(RUN_WITH("show", "--layout=packed").status, 0);
}

TEST(convert_writes_what_the_kernel_reads)
{
	write_file("a.conf", "");
	ck_assert_int_eq(RUN_WITH("convert", SAMPLES "vendor.c.txt", "-o", "panel.bin").status, 0);
	shell("cmp panel.bin '" SAMPLES "dbi.bin'");
	ck_assert_str_eq(shell("'" PANELCTL "' convert -c a.conf - <panel.bin"),
			 "command 0x11\ndelay 120\ncommand 0xC0 0x3B 0x00\ncommand 0x3A 0x55\n"
			 "command 0x29\ndelay 255\n");
}

TEST(convert_refuses_what_the_kernel_would_misread_and_keeps_the_old_file)
{
	use_model("tst421ggu", "");
	write_file("old", "old");
	shell("(echo; printf 'command 1'; yes ' 2' | head -n 256 | tr -d '\\n') >long");

	const struct result page = RUN_WITH("convert", "--format", "firmware", "-o", "old");

	ck_assert_int_eq(page.status, 1);
	assert_contains(page.err, "tst421ggu.init:5: panel-mipi-dbi treats a write of one byte to");
	assert_contains(RUN_WITH("convert", "long", "-o", "old").err, "long:2: this write has 256");
	ck_assert_str_eq(read_file("old"), "old");
}

static const char *const source_names[] = { "x.c", "./x.c", "soft", "hard" };

TEST_EACH(convert_does_not_overwrite_its_source, ARRAY_SIZE(source_names))
{
	write_file("a.conf", "[display]\ninit = x.c\n");
	write_file("x.c", "W_C(0x11);");
	shell("ln -s x.c soft && ln x.c hard");

	const struct result result = RUN_WITH("convert", "x.c", "-o", source_names[_i]);

	ck_assert_int_eq(result.status, 1);
	assert_contains(result.err, "is the init code itself");
	ck_assert_int_eq(RUN_WITH("convert", "-o", source_names[_i]).status, 1);
	shell("! '" PANELCTL "' convert -c a.conf - -o x.c <x.c 2>&1");
	ck_assert_str_eq(read_file("x.c"), "W_C(0x11);");
}

TEST(a_touch_only_profile_gives_a_clear_error)
{
	use_model("hyperpixel4", "");

	const struct result results[] = { RUN(PANELCTL, "timing", "hyperpixel4"),
					  RUN_WITH("timing"), RUN_WITH("init"), RUN_WITH("show") };

	for (size_t i = 0; i < ARRAY_SIZE(results); i++) {
		ck_assert_int_eq(results[i].status, 78);
		assert_contains(results[i].err, "the profile hyperpixel4 covers touch only");
		assert_lacks(results[i].err, "set model");
	}
	assert_contains(results[0].err, "link, data-mapping, clock-hz");
	assert_contains(results[2].err, "init, framing, and spi");
}

TEST(unreadable_init_code_gives_a_permission_hint)
{
	const uid_t nobody = 65534;
	const char *const argv[] = { "./panelctl", "show", "-c", "a.conf", NULL };

	write_file("a.conf", "[display]\ninit = code\n");
	write_file("code", "command 0x11\n");
	shell("cp '" PANELCTL "' . && chmod a+rx . panelctl a.conf && chmod 0 code");

	const struct result result = process_finish(process_start_as(getuid() ? 0 : nobody, argv));

	ck_assert_int_eq(result.status, 78);
	assert_contains(result.err, "code: Permission denied; the service reads it as the user");
	assert_contains(result.err, "'sudo chmod a+r code'");
}

/* The totals and refresh rates are calculated from the datasheets' tables. */
static const struct {
	const char *model;
	const char *rate;
	const char *modeline;
	const char *note;
	const char *node;
} modes[] = {
	{ "tst421ggu", "720x720 at 59.97 Hz", "\"720x720\" 38 720 784 786 800 720 787 789 792 ",
	  "780", "panel-dpi 106 38000000 720 64 2 14 720 67 2 3 1 " },
	{ "VGG128004-5TSLWH", "1280x800 at 59.99 Hz",
	  "\"1280x800\" 71.1 1280 1340 1380 1440 800 808 815 823 ", "innolux,g101ice-l01",
	  "panel-lvds 217 71100000 1280 60 40 60 800 8 7 8 1 " },
	{ "mi0700s4t", "800x480 at 59.52 Hz", "\"800x480\" 33 800 1010 1040 1056 480 502 515 525 ",
	  "falling", "panel-dpi 154 33000000 800 210 30 16 480 22 13 10 1 " },
};

static void compile_tree(struct result result)
{
	write_file("panel.dts", result.out);
	ck_assert_str_eq(shell("cpp -P -x assembler-with-cpp panel.dts | dtc -o panel.dtb 2>&1"),
			 "");
}

TEST_EACH(timing_gives_each_modules_mode, ARRAY_SIZE(modes))
{
	const char *all = RUN(PANELCTL, "timing", modes[_i].model).out;

	assert_contains(all, modes[_i].rate);
	assert_contains(all, modes[_i].modeline);
	assert_contains(all, modes[_i].note);
	assert_contains(all, "Guessed, because nothing states them: hsync-active");
	assert_contains(query(RUN(PANELCTL, "timing", modes[_i].model, "--json"), ".modeline"),
			modes[_i].modeline);
	compile_tree(RUN(PANELCTL, "timing", modes[_i].model, "--format", "dts"));
	ck_assert_str_eq(shell("(fdtget panel.dtb /panel compatible /panel width-mm; for key in "
			       "clock-frequency hactive hfront-porch hsync-len hback-porch vactive "
			       "vfront-porch vsync-len vback-porch pixelclk-active; do fdtget "
			       "panel.dtb /panel/panel-timing $key; done) | tr '\\n' ' '"),
			 modes[_i].node);
}

TEST(the_overlay_is_for_rgb_and_fits_the_lines_of_config_txt)
{
	write_file("lines", RUN(PANELCTL, "timing", "mi0700s4t", "--format=overlay").out);
	ck_assert_str_eq(shell("! grep '.\\{80\\}' lines && grep -v '^#' lines"),
			 "dtoverlay=vc4-kms-v3d\ndtoverlay=vc4-kms-dpi-generic\n"
			 "dtparam=hactive=800,hfp=210,hsync=30,hbp=16,hsync-invert\n"
			 "dtparam=vactive=480,vfp=22,vsync=13,vbp=10,vsync-invert\n"
			 "dtparam=clock-frequency=33000000,rgb888\n"
			 "dtparam=width-mm=154,height-mm=86\n");
	use_model("mi0700s4t", "data-mapping = rgb666\npixelclk-active = low\nde-active = low\n");
	assert_contains(RUN_WITH("timing").out, "=33000000,de-invert,pixclk-invert\n");
	ck_assert_int_eq(RUN(PANELCTL, "timing", "vgg128004", "--format=overlay").status, 1);
	assert_lacks(RUN(PANELCTL, "timing", "vgg128004").out, "dtoverlay");
	assert_contains(RUN(PANELCTL, "timing", "vgg128004").out, "data-mapping = \"vesa-24\";");
}

TEST(user_text_is_escaped_in_the_device_tree)
{
	write_file("a.conf", "[panel]\nmodel = mi0700s4t\npart-number = 7\" \\\";};\n[display]\n"
			     "timing-note = */ x \\\n");
	compile_tree(RUN_WITH("timing", "--format", "dts"));
	ck_assert_str_eq(shell("fdtget panel.dtb /panel label"), "7\" \\\";};\n");
}

static const char *const modules_without_init[] = { "vgg128004", "mi0700s4t" };

TEST_EACH(init_says_that_a_module_needs_no_code, ARRAY_SIZE(modules_without_init))
{
	use_model(modules_without_init[_i], "");

	const struct result result = RUN_WITH("init", "--hold");

	ck_assert_int_eq(result.status, 0);
	assert_contains(result.err, "needs no init code");
	ck_assert_str_eq(query(RUN_WITH("show", "--json"), ".steps"), "[]");
}

static const char *const dsi_commands[] = { "init", "show", "convert", "timing" };

TEST_EACH(the_dsi_module_is_explained, ARRAY_SIZE(dsi_commands))
{
	use_model("dem480480f", "");

	const struct result result = RUN_WITH(dsi_commands[_i]);

	ck_assert_int_eq(result.status, 1);
	assert_contains(result.err, "spidev cannot reach");
	assert_contains(result.err, "panel-sitronix-st7701");
}

#define WIRED "init = code\nspi = /nonexistent\n"

static const char *const wrong_configurations[][3] = {
	{ "init", "", "no init code is configured" },
	{ "init", "init = code\nframing = 9bit", "has no way to the display" },
	{ "init", "init = code\nframing = 9bit\nsck-gpio = A", "also needs mosi-gpio, cs-gpio" },
	{ "init", WIRED, "a.conf:2: init needs a framing" },
	{ "init", WIRED "framing = dc", "a.conf:4: framing: dc needs dc-gpio" },
	{ "init", WIRED "framing = 9bit\ndc-gpio = A", "a.conf:5: dc-gpio has no effect" },
	{ "init", WIRED "framing = 9bit", "code: No such file" },
	{ "show", WIRED "cs-gpio = A", "a.conf:3: spi does not go with" },
	{ "show", "dc-gpio = A\nreset-gpio = a", "a.conf:3: reset-gpio: a is already dc-gpio" },
	{ "show", "reset-gpio = A\n[touch]\nreset-gpio = A", "resets the touch chip too" },
	{ "show", "mode = 4", "a.conf:2: mode: 4 is outside" },
	{ "timing", "link = rgb\nhactive = 8", "data-mapping, clock-hz, hfront-porch" },
	{ "timing", "link = lvds\n[panel]\nmodel = mi0700s4t",
	  "rgb888 does not go with link lvds" },
};

TEST_EACH(a_wrong_configuration_exits_with_78_and_says_why, ARRAY_SIZE(wrong_configurations))
{
	write_file("a.conf", format("[display]\n%s\n", wrong_configurations[_i][1]));

	const struct result result = RUN_WITH(wrong_configurations[_i][0]);

	ck_assert_int_eq(result.status, 78);
	assert_contains(result.err, wrong_configurations[_i][2]);
}

TEST(touchd_and_panelctl_accept_the_same_file)
{
	use_model("tst421ggu", "spi = /dev/spidev0.0\n[touch]\nbus = 1\n");
	assert_contains(RUN(TOUCHD, "--check", "-c", "a.conf").out, "framing = reg-value");
	ck_assert_int_eq(RUN_WITH("show").status, 0);
}

static const char *const usage_errors[][4] = {
	{ "name a command" },
	{ "did you mean 'timing'?", "timming" },
	{ "did you mean '--hold'?", "init", "--hlod" },
	{ "--json cannot be used with init", "init", "--json" },
	{ "unexpected 'code' after init", "init", "code" },
	{ "--wait: 'x' is not a whole number", "init", "--wait=x" },
	{ "did you mean '9bit'?", "show", "--framing=9bits" },
	{ "--define: '1A=2' is not NAME=VALUE or NAME", "show", "--define=1A=2" },
	{ "--define: 'ctx-' is not NAME=VALUE or NAME", "init", "--define=ctx-" },
	{ "--undefine: 'A=1' is not a name", "show", "--undefine=A=1" },
	{ "--include: the file's name is empty", "show", "--include=" },
	{ "--lines: '7' is not a range of lines", "show", "--lines=7" },
	{ "--lines: '9-7' ends before it starts", "show", "--lines=9-7" },
	{ "--define cannot be used with timing", "timing", "--define=A" },
	{ "--layout cannot be used with backlight", "backlight", "--layout=x" },
	{ "not one of text, firmware", "convert", "--format=dts" },
	{ "percentage from 0 to 100", "backlight" },
	{ "percentage from 0 to 100", "backlight", "101" },
	{ "percentage from 0 to 100", "backlight", "0.5" },
};

TEST_EACH(panelctl_exits_with_2_on_wrong_usage, ARRAY_SIZE(usage_errors))
{
	const struct result result = RUN(PANELCTL, usage_errors[_i][1], usage_errors[_i][2]);

	assert_contains(result.err, usage_errors[_i][0]);
	ck_assert_int_eq(result.status, 2);
}

static const char *const list_options[] = { "--define", "--undefine", "--include" };

TEST_EACH(a_list_that_is_too_long_is_wrong_usage, ARRAY_SIZE(list_options))
{
	const char *run = format("'" PANELCTL "' show -c a.conf $(seq -f '%s=N%%g' 1 $count) 2>&1; "
				 "echo status $?",
				 list_options[_i]);

	write_file("a.conf", format("[display]\ninit = code\n%s = N0\n", list_options[_i] + 2));
	write_file("code", "W_C(0x11);");
	shell("touch $(seq -f N%g 0 32)");
	assert_contains(shell(format("count=31; %s", run)), "status 0");
	assert_contains(shell(format("count=32; %s", run)),
			"with the keys under [display] in a.conf, 'N32' is one too many");

	const char *output = shell(format("count=33; %s", run));

	assert_contains(output,
			format("%s: 'N33' is one too many; the limit is 32", list_options[_i]));
	assert_contains(output, "status 2");
}

TEST(long_options_may_be_abbreviated)
{
	write_file("a.conf", "");
	write_file("a.c", "void a() { W_C(0x11); }\nvoid b() { W_C(0x29); }");
	ck_assert_str_eq(
		query(RUN(PANELCTL, "show", "a.c", "--c=a.conf", "--s=b", "--fr=dc", "--j"),
		      ".steps[0].command"),
		"41");
}

TEST(the_help_has_examples_and_the_manual_has_its_options)
{
	write_file("help", RUN(PANELCTL, "init", "--help").out);
	assert_contains(read_file("help"), "Examples:");
	shell("for option in $(grep -oE -e '--[a-z]+' help); do grep -qF -e \"*$option*\" "
	      "'" SOURCE_DIR "/man/panelctl.8.scd' || { echo $option; exit 1; }; done");
	ck_assert_str_eq(RUN(PANELCTL, "--version").out, "panelctl " TOUCHD_VERSION "\n");
}
