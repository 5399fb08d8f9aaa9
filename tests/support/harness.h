/*
 * Check, with tests that register themselves. Each file is a suite and each test a case, so
 * CK_RUN_SUITE and CK_RUN_CASE pick them. Every test starts in an empty directory of its own.
 */
#pragma once

#include <check.h>
#include <stdint.h>
#include <string.h>

#include "base/util.h"

void test_register(const TTest *test, int count);

/* Runs `count` times, with _i counting from 0. */
#define TEST_EACH(name, count)                                                                     \
	static void name(int _i);                                                                  \
	__attribute__((constructor)) static void register_##name(void)                             \
	{                                                                                          \
		static const TTest test = { #name, name, __FILE__, __LINE__ };                     \
		test_register(&test, (int)(count));                                                \
	}                                                                                          \
	static void name(int _i)

#define TEST(name) TEST_EACH(name, 1)

/* Check's own macros write to a file even when they pass, which is too slow inside loops. */
#define require(condition, ...) ((condition) ? (void)0 : ck_abort_msg(__VA_ARGS__))

void assert_contains_at(const char *file, int line, const char *text, const char *part, int wanted);

#define assert_contains(text, part) assert_contains_at(__FILE__, __LINE__, text, part, 1)
#define assert_lacks(text, part) assert_contains_at(__FILE__, __LINE__, text, part, 0)

unsigned int count_of(const char *text, const char *part);

/* These return memory that lasts until the test ends. */
char *format(const char *pattern, ...) PRINTF_LIKE(1, 2);
char *read_file(const char *path);

void write_file(const char *path, const char *text);
void write_bytes(const char *path, const void *bytes, size_t length);

/* Collects what the code under test logs, from now on, in the returned text. */
const char *capture_log(void);

/* A pseudo-random number below `limit`. `state` starts as the seed. */
uint32_t random_below(uint64_t *state, uint32_t limit);
