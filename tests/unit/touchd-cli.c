/* The real program, in everything that needs no device. */
#include "support/harness.h"
#include "support/process.h"

#define DEMO SOURCE_DIR "/conf/examples/pinch.rec"

TEST(check_prints_each_setting_with_its_origin)
{
	write_file("a.conf", "[panel]\nmodel = vgg128004\n[touch]\nbus = 1\n");

	const struct result result = RUN(TOUCHD, "--check", "--config", "a.conf");

	ck_assert_int_eq(result.status, 0);
	ck_assert_str_eq(result.err, "");
	write_file("printed.conf", result.out);
	shell("grep -E '^bus = 1 +# a.conf:4$' printed.conf");
	shell("grep -E '^order = yx +# .*/vgg128004.conf:[0-9]+$' printed.conf");
	shell("grep -E '^address = 0x38 +# default$' printed.conf");
	ck_assert_int_eq(RUN(TOUCHD, "--check", "-c", "printed.conf").status, 0);
	ck_assert_str_eq(RUN(TOUCHD, "--check", "-c", "a.conf", "--quiet").out, "");

	write_file("a.json", RUN(TOUCHD, "--json", "--check", "-c", "a.conf").out);
	ck_assert_str_eq(
		shell("jq -c '.settings[] | select(.key == \"bus\")' a.json"),
		"{\"section\":\"touch\",\"key\":\"bus\",\"value\":\"1\",\"source\":\"file\","
		"\"file\":\"a.conf\",\"line\":4}\n");
}

static const char *const modes[] = { "--check", "--dump", NULL };

TEST_EACH(a_wrong_configuration_exits_with_78, ARRAY_SIZE(modes))
{
	const struct result unedited = RUN(TOUCHD, "-c", SOURCE_DIR "/conf/touchd.conf", modes[_i]);
	const struct result missing = RUN(TOUCHD, "-c", "missing.conf", modes[_i]);

	ck_assert_int_eq(unedited.status, 78);
	ck_assert_str_eq(unedited.out, "");
	assert_contains(unedited.err, "no panel is named");
	ck_assert_int_eq(missing.status, 78);
	assert_contains(missing.err, "missing.conf: No such file");
}

static const char *const usage_errors[][3] = {
	{ "did you mean '--dump'?", "--dmup" },
	{ "unknown option '-x'", "-x" },
	{ "--replay needs a value", "--replay" },
	{ "unexpected 'a.conf'", "a.conf" },
	{ "--check cannot be used with another mode", "--check", "--dump" },
	{ "--inject needs --replay", "--inject" },
};

TEST_EACH(wrong_usage_exits_with_2, ARRAY_SIZE(usage_errors))
{
	const struct result result = RUN(TOUCHD, usage_errors[_i][1], usage_errors[_i][2]);

	ck_assert_int_eq(result.status, 2);
	assert_contains(result.err, usage_errors[_i][0]);
}

TEST(help_and_version_go_to_stdout)
{
	assert_contains(RUN(TOUCHD, "--help").out, "Examples:");
	ck_assert_str_eq(RUN(TOUCHD, "--version").out, "touchd " TOUCHD_VERSION "\n");
	ck_assert_int_eq(RUN("sh", "-c", "\"$0\" --help >/dev/full", TOUCHD).status, 1);
}

TEST(the_shipped_recording_is_a_two_finger_gesture)
{
	const struct result result = RUN(TOUCHD, "--replay", DEMO, "--json");

	ck_assert_int_eq(result.status, 0);
	ck_assert_str_eq(result.err, "");
	write_file("events", result.out);
	ck_assert_str_eq(
		shell("jq -sc 'map(select(.code == \"ABS_MT_TRACKING_ID\").value)' events"),
		"[0,1,-1,-1]\n");
}

TEST(a_replay_can_be_dumped_with_another_configuration)
{
	write_file("a.conf", "[panel]\nmodel = dem480480f\n[axes]\ninvert-x = yes\n");

	const struct result text = RUN(TOUCHD, "--replay", DEMO, "--dump", "-c", "a.conf");

	assert_contains(text.out, "running: Sitronix (firmware 5, revision 1.2.3.4), 480x480");
	assert_contains(text.out, "0x10: 00 00 80 dc f0 ");
	assert_contains(text.out, "| 0:220,240 -> 0:259,240\n");
	write_file("reports",
		   RUN(TOUCHD, "--replay", DEMO, "--dump", "--json", "-c", "a.conf").out);
	ck_assert_str_eq(
		shell("jq -sc 'map(select(.contacts[0]))[0] | [.contacts, .mapped]' reports"),
		"[[{\"id\":0,\"x\":220,\"y\":240}],[{\"id\":0,\"x\":259,\"y\":240}]]\n");
}
