#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/json.h"
#include "base/log.h"
#include "base/str.h"
#include "base/utf8.h"
#include "hw/gpio.h"
#include "support/harness.h"
#include "support/process.h"

TEST(utf8_round_trips_every_character)
{
	for (uint32_t code = 1; code <= 0x10FFFF; code++) {
		char bytes[UTF8_MAX_BYTES + 1] = "";
		const size_t length = utf8_encode(code, bytes);
		const bool surrogate = code >= 0xD800 && code < 0xE000;
		uint32_t back = 0;

		require(utf8_decode(bytes, &back) == length && back == (surrogate ? 0xFFFD : code),
			"U+%04X", code);
	}
}

TEST(the_log_shows_control_characters_as_escapes)
{
	const char *log = capture_log();

	log_error("%s", "a\x1b[2J\nb \xc2\x9b \xff \xc0\x80 \xc3\xa4");
	ck_assert_str_eq(log, "a\\x1b[2J\\x0ab \\xc2\\x9b \\xff \\xc0\\x80 \xc3\xa4\n");
}

TEST(the_log_rate_limit_drops_messages_and_recovers)
{
	const char *log = capture_log();
	struct log_limit limit = { 0 };
	unsigned int allowed = 0;

	for (int i = 0; i < 1000; i++)
		allowed += log_limit_allows(&limit, SEC(5) + MSEC(i));
	ck_assert_uint_eq(allowed, LOG_BURST);
	ck_assert_uint_eq(count_of(log, "too many"), 1);
	ck_assert(log_limit_allows(&limit, SEC(5) + LOG_WINDOW));
}

TEST(json_escapes_any_string)
{
	struct json json = { .out = fopen("out.json", "w") };

	json_begin_object(&json, NULL);
	json_string(&json, "a\"", "\"\\\n\x7f\xff\xc3\xa4");
	json_begin_array(&json, "b");
	json_integer(&json, NULL, -1);
	json_number(&json, NULL, 0.25);
	json_string(&json, NULL, NULL);
	json_end_array(&json);
	json_bool(&json, "c", true);
	json_end_object(&json);
	fclose(json.out);
	ck_assert_str_eq(
		read_file("out.json"),
		"{\"a\\\"\":\"\\\"\\\\\\u000a\\u007f\\ufffd\xc3\xa4\",\"b\":[-1,0.25,null],"
		"\"c\":true}\n");
}

TEST(a_leading_zero_is_not_octal)
{
	int64_t value = 0;

	ck_assert(str_to_integer("0480", &value));
	ck_assert_int_eq(value, 480);
	ck_assert(str_to_integer("0X1f", &value));
	ck_assert_int_eq(value, 31);
	ck_assert(!str_to_integer("", &value));
	ck_assert(!str_to_integer("0x", &value));
	ck_assert(!str_to_integer("12px", &value));
	ck_assert(!str_to_integer("99999999999999999999", &value));
}

TEST(a_draft_replaces_the_file_only_when_committed)
{
	struct atomic_file file;
	struct stat status;
	struct error error;

	write_file("real", "old");
	ck_assert(chmod("real", 0640) == 0 && symlink("real", "link") == 0);
	ck_assert_int_eq(atomic_file_open(&file, "link", 0600, &error), 0);
	fputs("dropped", file.stream);
	atomic_file_close(&file);
	ck_assert_str_eq(read_file("real"), "old");

	ck_assert_int_eq(atomic_file_open(&file, "link", 0600, &error), 0);
	fputs("new", file.stream);
	ck_assert_int_eq(atomic_file_commit(&file, &error), 0);
	atomic_file_close(&file);
	ck_assert_str_eq(read_file("real"), "new");
	ck_assert(stat("real", &status) == 0 && (status.st_mode & 0777) == 0640);
	ck_assert(lstat("link", &status) == 0 && S_ISLNK(status.st_mode));
	ck_assert_str_eq(shell("echo real*"), "real\n");
}

TEST(the_busy_hint_mentions_overlays_only_for_other_consumers)
{
	assert_contains(gpio_busy_hint("panelctl"), "'sudo systemctl stop panelctl'");
	assert_lacks(gpio_busy_hint("touchd"), "overlay");
	assert_contains(gpio_busy_hint("reset"), "overlay");
}
