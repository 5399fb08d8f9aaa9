#include "base/cli.h"

#include <errno.h>
#include <getopt.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "base/log.h"
#include "base/str.h"

enum exit_status cli_usage_error(const char *format, ...)
{
	char message[ERROR_SIZE];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
	log_error("%s: %s", program_invocation_short_name, message);
	log_error("See '%s --help'.", program_invocation_short_name);
	return EXIT_USAGE;
}

enum exit_status cli_bad_option(int result, char *const *argv, const struct option *options)
{
	const char *typed = argv[optind - 1];
	const char *long_form = str_skip_prefix(typed, "--");
	char name[ERROR_SIZE];
	struct spelling spelling = { .typed = name };

	if (result == ':')
		return cli_usage_error("%s needs a value", typed);
	if (!long_form)
		return cli_usage_error("unknown option '-%c'", optopt);
	str_format(name, sizeof(name), "%.*s", (int)strcspn(long_form, "="), long_form);
	for (; options->name; options++)
		spelling_add_candidate(&spelling, options->name);
	if (!spelling_is_close(&spelling))
		return cli_usage_error("unknown option '%s'", typed);
	return cli_usage_error("unknown option '%s'; did you mean '--%s'?", typed,
			       spelling.nearest);
}

enum exit_status cli_print_version(void)
{
	printf("%s %s\n", program_invocation_short_name, TOUCHD_VERSION);
	return EXIT_DONE;
}

int cli_finish(enum exit_status status)
{
	if (fflush(stdout) == 0 && !ferror(stdout))
		return (int)status;
	log_error("cannot write the output: %s", strerror(errno));
	return status == EXIT_DONE ? EXIT_FAILED : (int)status;
}
