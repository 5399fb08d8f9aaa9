#include "support/harness.h"

#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/log.h"
#include "base/str.h"

enum {
	MAX_TESTS = 1024,
	NAME_SIZE = 64,
	LOG_SIZE = 65536,
	SHOWN = 1500,
	OPEN_FILES = 16
};

/* These only catch a hang. On the board the seconds are simulated, and pass quickly. */
enum {
	TIMEOUT_SECONDS = 100000,
	HOST_TIMEOUT_SECONDS = 240
};

static struct {
	const TTest *test;
	int count;
	char suite[NAME_SIZE];
} tests[MAX_TESTS];
static size_t test_count;

static char scratch[] = "/tmp/touchd-test.XXXXXX";
static char log_text[LOG_SIZE];

/* Keeps memory reachable, so that the leak checker reports only the product's leaks. */
struct kept {
	struct kept *next;
	char *text;
};

static struct kept *kept;

void test_register(const TTest *test, int count)
{
	const char *file = basename(test->file);

	if (test_count == MAX_TESTS)
		abort();
	tests[test_count].test = test;
	tests[test_count].count = count;
	str_format(tests[test_count++].suite, NAME_SIZE, "%.*s", (int)strcspn(file, "."), file);
}

static char *keep(char *text)
{
	struct kept *entry = malloc(sizeof(*entry));

	if (!text || !entry)
		abort();
	*entry = (struct kept){ kept, text };
	kept = entry;
	return text;
}

char *format(const char *pattern, ...)
{
	char *text = NULL;
	va_list args;

	va_start(args, pattern);
	if (vasprintf(&text, pattern, args) < 0)
		text = NULL;
	va_end(args);
	return keep(text);
}

char *read_file(const char *path)
{
	FILE *file = fopen(path, "re");
	char *text = NULL;
	size_t size = 0;

	require(file, "cannot open %s", path);
	if (getdelim(&text, &size, '\0', file) < 0) {
		free(text);
		text = strdup("");
	}
	fclose(file);
	return keep(text);
}

void write_bytes(const char *path, const void *bytes, size_t length)
{
	FILE *file = fopen(path, "we");

	require(file && fwrite(bytes, 1, length, file) == length && fclose(file) == 0,
		"cannot write %s", path);
}

void write_file(const char *path, const char *text)
{
	write_bytes(path, text, strlen(text));
}

void assert_contains_at(const char *file, int line, const char *text, const char *part, int wanted)
{
	const size_t length = strlen(text);

	ck_assert_msg((strstr(text, part) != NULL) == wanted, "%s:%d: '%s' is %s:\n%s", file, line,
		      part, wanted ? "not in" : "in", text + (length > SHOWN ? length - SHOWN : 0));
}

unsigned int count_of(const char *text, const char *part)
{
	unsigned int count = 0;

	for (; (text = strstr(text, part)); text++)
		count++;
	return count;
}

static void append_to_log(enum log_level level, const char *message)
{
	str_append(log_text, sizeof(log_text), "%s\n", message);
}

const char *capture_log(void)
{
	log_text[0] = '\0';
	log_redirect(append_to_log);
	return log_text;
}

/* Knuth's MMIX generator. Use its high bits, because the low ones are not very random. */
uint32_t random_below(uint64_t *state, uint32_t limit)
{
	*state = *state * 6364136223846793005U + 1442695040888963407U;
	return (uint32_t)((*state >> 32) * limit >> 32);
}

static void enter_own_directory(void)
{
	char *directory = format("%s/XXXXXX", scratch);

	/* Open to all, for tests that run a program as another user. */
	require(mkdtemp(directory) && chmod(directory, 0755) == 0 && chdir(directory) == 0,
		"cannot make %s", directory);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
	return remove(path);
}

static bool starts_suite(size_t index)
{
	return index == 0 || strcmp(tests[index].suite, tests[index - 1].suite) != 0;
}

static bool is_listed(const char *name, const char *list)
{
	return strstr(format(",%s,", list), format(",%s,", name)) != NULL;
}

/* `suites` has commas between its names, or is NULL for all. */
static SRunner *collect(const char *suites)
{
	const bool on_board = access("/dev/touch-board", F_OK) == 0;
	SRunner *runner = srunner_create(NULL);
	Suite *suite = NULL;

	for (size_t i = 0; i < test_count; i++) {
		if (suites && !is_listed(tests[i].suite, suites))
			continue;

		TCase *tcase = tcase_create(tests[i].test->name);

		if (starts_suite(i)) {
			suite = suite_create(tests[i].suite);
			srunner_add_suite(runner, suite);
		}
		tcase_set_timeout(tcase, on_board ? TIMEOUT_SECONDS : HOST_TIMEOUT_SECONDS);
		tcase_add_checked_fixture(tcase, enter_own_directory, NULL);
		tcase_add_loop_test(tcase, tests[i].test, 0, tests[i].count);
		suite_add_tcase(suite, tcase);
	}
	return runner;
}

/* Usage: PROGRAM [--list | SUITE[,SUITE...] [CASE]] */
int main(int argc, char **argv)
{
	if (argc > 1 && strcmp(argv[1], "--list") == 0) {
		for (size_t i = 0; i < test_count; i++)
			if (starts_suite(i))
				puts(tests[i].suite);
		return EXIT_SUCCESS;
	}
	if (!mkdtemp(scratch) || chmod(scratch, 0755) < 0)
		return EXIT_FAILURE;

	SRunner *runner = collect(argc > 1 ? argv[1] : NULL);

	srunner_run(runner, NULL, argc > 2 ? argv[2] : NULL, CK_ENV);

	const bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;

	srunner_free(runner);
	nftw(scratch, remove_entry, OPEN_FILES, FTW_DEPTH | FTW_PHYS);
	return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
