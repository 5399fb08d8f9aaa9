/* Editing a configuration without disturbing the rest of it. */
#include <sys/stat.h>
#include <unistd.h>

#include "config/edit.h"
#include "support/harness.h"
#include "support/process.h"

#define FILE_NAME "panel.conf"

static struct error error;

static int set_and_save(const char *section, const char *key, const char *value)
{
	struct config_edit *edit = NULL;

	ck_assert_int_eq(config_edit_open(&edit, FILE_NAME, &error), 0);

	int r = config_edit_set(edit, section, key, value, &error);

	if (r >= 0)
		r = config_edit_save(edit, &error);
	config_edit_close(edit);
	return r;
}

static const struct {
	const char *section, *key, *value, *before, *after;
} edits[] = {
	{ "axes", "swap-xy", "yes", "# mine\n[axes]\n  Swap_XY : no   ; why\nrotate=90\n",
	  "# mine\n[axes]\n  Swap_XY : yes   ; why\nrotate=90\n" },
	{ "axes", "swap-xy", "yes", "[axes]\nswap-xy=no#why", "[axes]\nswap-xy=yes #why" },
	{ "axes", "swap-xy", "yes", "[axes]\n#swap-xy = no\n#rotate = 0\n",
	  "[axes]\n#swap-xy = no\nswap-xy = yes\n#rotate = 0\n" },
	{ "axes", "swap-xy", "yes", "[axes]\nrotate = 90\n\n# Next\n[device]\n#swap-xy = no\n",
	  "[axes]\nrotate = 90\nswap-xy = yes\n\n# Next\n[device]\n#swap-xy = no\n" },
	{ "axes", "swap-xy", "yes", "[axes]\nswap-xy = no\n[touch]\n[AXES]\nrotate = 90\n",
	  "[axes]\nswap-xy = yes\n[touch]\n[AXES]\nrotate = 90\n" },
	{ "axes", "swap-xy", "yes", "[touch]\r\nbus = 1",
	  "[touch]\r\nbus = 1\r\n\r\n[axes]\r\nswap-xy = yes\r\n" },
	{ "axes", "swap-xy", "yes", "[axes]\r[touch]\r", "[axes]\rswap-xy = yes\r[touch]\r" },
	{ "axes", "swap-xy", "yes", "\xEF\xBB\xBF[axes] # caf\xE9",
	  "\xEF\xBB\xBF[axes] # caf\xE9\nswap-xy = yes\n" },
	{ "axes", "swap-xy", "yes", "", "[axes]\nswap-xy = yes\n" },
	{ "axes", "swap-xy", NULL, "[axes]\nswap-xy = yes # why\n",
	  "[axes]\n#swap-xy = yes # why\n" },
	{ "touch", "bus", "a ; b", "[touch]\nbus = \"x # y\" # old\n[display]\n",
	  "[touch]\nbus = \"a ; b\" # old\n[display]\n" },
	{ "touch", "reset-gpio", "B", "[display]\nreset-gpio = A\n[touch]\n",
	  "[display]\nreset-gpio = A\n[touch]\nreset-gpio = B\n" },
};

TEST_EACH(an_edit_changes_its_key_and_nothing_else, ARRAY_SIZE(edits))
{
	write_file(FILE_NAME, edits[_i].before);
	ck_assert_int_eq(set_and_save(edits[_i].section, edits[_i].key, edits[_i].value), 1);
	ck_assert_str_eq(read_file(FILE_NAME), edits[_i].after);
	ck_assert_str_eq(read_file(FILE_NAME ".bak"), edits[_i].before);
}

static const struct {
	const char *name;
	const char *mark;
} encodings[] = {
	{ "UTF-16LE", "\uFEFF" }, { "UTF-16BE", "\uFEFF" }, { "UTF-16LE", "" },
	{ "UTF-16BE", "" },	  { "UTF-32LE", "\uFEFF" }, { "UTF-32BE", "\uFEFF" },
};

TEST_EACH(a_wide_encoding_is_kept, ARRAY_SIZE(encodings))
{
	const char *head =
		format("%s[axes]\r\nrotate = 0 # \u0a0d \U0001F446\r\n", encodings[_i].mark);

	write_file("before", head);
	write_file("after", format("%s\r\n[device]\r\nname = \u00e9\U0001F5A5\r\n", head));
	shell(format("iconv -f UTF-8 -t %s before >" FILE_NAME, encodings[_i].name));
	ck_assert_int_eq(set_and_save("device", "name", "\u00e9\U0001F5A5"), 1);
	ck_assert_int_eq(set_and_save("axes", "rotate", "180"), 1);
	shell(format("sed 's/= 0/= 180/' after | iconv -f UTF-8 -t %s | cmp - " FILE_NAME,
		     encodings[_i].name));
}

TEST(a_value_cannot_add_a_line_or_corrupt_the_file)
{
	write_file(FILE_NAME, "[touch]\n");
	ck_assert_int_eq(set_and_save("touch", "bus", "1\nreset-gpio = GPIO2"), -EINVAL);
	ck_assert_int_eq(set_and_save("touch", "address", "55"), -EINVAL);
	assert_contains(error.text, "address: '55' could be decimal or hex");
	ck_assert_int_eq(set_and_save("touch", "address", NULL), 0);
	ck_assert_str_eq(read_file(FILE_NAME), "[touch]\n");
	ck_assert_int_lt(access(FILE_NAME ".bak", F_OK), 0);
}

TEST(a_link_and_a_mode_survive_and_a_new_file_is_readable)
{
	umask(0077);
	ck_assert_int_eq(set_and_save("touch", "bus", "1"), 0);
	ck_assert_str_eq(shell("stat -c %a " FILE_NAME "*"), "644\n");
	shell("mv " FILE_NAME " real && chmod 640 real && ln -s real " FILE_NAME);
	ck_assert_int_eq(set_and_save("touch", "bus", "2"), 1);
	ck_assert_str_eq(read_file("real"), "[touch]\nbus = 2\n");
	ck_assert_str_eq(shell("stat -c %a real " FILE_NAME ".bak"), "640\n640\n");
}

TEST(the_backup_is_the_original_and_another_edit_is_not_overwritten)
{
	struct config_edit *edit = NULL;

	write_file(FILE_NAME, "# original\n");
	ck_assert_int_eq(config_edit_open(&edit, FILE_NAME, &error), 0);
	for (int bus = 1; bus <= 2; bus++) {
		config_edit_set(edit, "touch", "bus", format("%d", bus), &error);
		ck_assert_int_eq(config_edit_save(edit, &error), 1);
	}
	ck_assert_str_eq(read_file(FILE_NAME ".bak"), "# original\n");
	write_file(FILE_NAME, "# from an editor\n");
	config_edit_set(edit, "touch", "bus", "3", &error);
	ck_assert_int_eq(config_edit_save(edit, &error), -ESTALE);
	ck_assert_str_eq(read_file(FILE_NAME), "# from an editor\n");
	config_edit_close(edit);
}
