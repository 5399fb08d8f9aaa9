/* What the programs' command lines have in common. Each function returns an exit status. */
#pragma once

#include "base/util.h"

/* Logs a usage error and refers the user to --help. */
enum exit_status cli_usage_error(const char *format, ...) PRINTF_LIKE(1, 2);

/*
 * Reports a '?' or ':' result of getopt_long(). Call that with opterr set to 0 and an option string
 * that starts with ':'.
 */
struct option;
enum exit_status cli_bad_option(int result, char *const *argv, const struct option *options);

enum exit_status cli_print_version(void);

/* For main(): flushes stdout, and turns `status` into a failure if any output was lost. */
int cli_finish(enum exit_status status);
