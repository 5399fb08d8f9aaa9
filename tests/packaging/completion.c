/* Bash completion, for the real programs and for a fake one with every kind of help line. */
#include "support/harness.h"
#include "support/process.h"

#define SCRIPT BUILD_DIR "/completion/touchd"

static const char fake_program[] = "#!/bin/sh\ncat <<END\n"
				   "Usage: touchd COMMAND\n"
				   "\n"
				   "Commands:\n"
				   "  show               print it; goes with --json\n"
				   "  convert FILE       read it, and then\n"
				   "                     continue here\n"
				   "\n"
				   "The chips' functions:\n"
				   "  glove [on|off]     switch it\n"
				   "\n"
				   "Options:\n"
				   "  -c, --config FILE  the configuration\n"
				   "      --model MODEL  the panel\n"
				   "      --rate HZ      how often\n"
				   "      --as c|dts     the form\n"
				   "      --json         JSON, one object a line\n"
				   "\n"
				   "Examples:\n"
				   "  sudo touchd show\n"
				   "END\n";

static const struct {
	const char *typed;
	const char *offered;
} cases[] = {
	{ "''", "convert glove show" },
	{ "s", "show" },
	{ "-", "--as --config --json --model --rate" },
	{ "show --j", "--json" },
	{ "show ''", "" },
	{ "--json ''", "convert glove show" },
	{ "--config left ''", "convert glove show" },
	{ "--config = left c", "convert" },
	{ "--config a : b c", "convert" },
	{ "convert le", "left panel.txt lens.conf" },
	{ "glove o", "off on" },
	{ "--model mi", "mi0700s4t mine" },
	{ "--rate ''", "" },
	{ "convert --as ''", "c dts" },
	{ "--config le", "left left panel.txt lens.conf" },
	{ "show -c r", "right" },
	{ "--config = r", "right" },
	{ "--config etc/l", "etc/left.conf" },
};

static const char *offered(const char *script, const char *words)
{
	return shell(format("'" SOURCE_DIR "/tests/packaging/press-tab' '%s' %s", script, words));
}

TEST_EACH(what_is_offered_follows_the_help, ARRAY_SIZE(cases))
{
	write_file("touchd", fake_program);
	shell("chmod +x touchd && mkdir -p etc/panels && touch etc/panels/mine.conf && "
	      "touch etc/left.conf etc/right.conf etc/rest.txt lens.conf 'left panel.txt' && "
	      "sed 's|" CONFIG_DIR "|etc|; s|" DATA_DIR "|" SOURCE_DIR "/conf|' '" SCRIPT
	      "' >script");
	ck_assert_str_eq(offered("./script", format("./touchd %s", cases[_i].typed)),
			 format("%s\n", cases[_i].offered));
}

TEST(touchd_offers_its_modes_and_their_files)
{
	write_file("swipe.rec", "");
	ck_assert_str_eq(offered(SCRIPT, "'" TOUCHD "' --rep"), "--replay\n");
	ck_assert_str_eq(offered(SCRIPT, "'" TOUCHD "' --replay s"), "swipe.rec\n");
	assert_contains(offered(SCRIPT, "'" TOUCHD "' ''"), "--check --config");
}

TEST(panelctl_offers_its_commands_and_their_arguments)
{
	write_file("vendor.c", "");
	ck_assert_str_eq(offered(SCRIPT, "'" BUILD_DIR "/panelctl' ba"), "backlight\n");
	ck_assert_str_eq(offered(SCRIPT, "'" BUILD_DIR "/panelctl' backlight o"), "off on\n");
	ck_assert_str_eq(offered(SCRIPT, "'" BUILD_DIR "/panelctl' show v"), "vendor.c\n");
	ck_assert_str_eq(offered(SCRIPT, "'" BUILD_DIR "/panelctl' show --l"),
			 "--layout --lines\n");
	ck_assert_str_eq(offered(SCRIPT, "'" BUILD_DIR "/panelctl' init --include v"),
			 "vendor.c\n");
	ck_assert_str_eq(offered(SCRIPT, "'" BUILD_DIR "/panelctl' show --define v"), "\n");
	ck_assert_str_eq(offered(SCRIPT, "'" BUILD_DIR "/panelctl' show --define A = 1 v"),
			 "vendor.c\n");
}
