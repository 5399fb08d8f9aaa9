#include "base/log.h"

#include <errno.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/utf8.h"

enum {
	MESSAGE_SIZE = 1024
};

static log_handler current_handler;

/* Child processes inherit JOURNAL_STREAM, so check that it still matches stderr. */
static bool stderr_is_journal(void)
{
	const char *stream = getenv("JOURNAL_STREAM");
	char identity[sizeof("18446744073709551615:18446744073709551615")];
	struct stat status;

	if (!stream || fstat(STDERR_FILENO, &status) < 0)
		return false;
	snprintf(identity, sizeof(identity), "%ju:%ju", (uintmax_t)status.st_dev,
		 (uintmax_t)status.st_ino);
	return strcmp(identity, stream) == 0;
}

static void write_to_stderr(enum log_level level, const char *message)
{
	if (stderr_is_journal())
		fprintf(stderr, "<%d>%s\n", (int)level, message);
	else
		fprintf(stderr, "%s%s\n", level == LOG_LEVEL_WARNING ? "warning: " : "", message);
}

void log_redirect(log_handler handler)
{
	current_handler = handler;
}

void log_message(enum log_level level, const char *format, ...)
{
	const int saved_errno = errno;
	char raw[MESSAGE_SIZE];
	char safe[MESSAGE_SIZE];
	va_list args;

	va_start(args, format);
	vsnprintf(raw, sizeof(raw), format, args);
	va_end(args);
	(current_handler ? current_handler
			 : write_to_stderr)(level, utf8_printable(safe, sizeof(safe), raw));
	errno = saved_errno;
}

bool log_limit_allows(struct log_limit *limit, usec_t now)
{
	if (now >= limit->window_end)
		*limit = (struct log_limit){ .window_end = now + LOG_WINDOW };
	if (limit->count > LOG_BURST)
		return false;
	if (limit->count++ < LOG_BURST)
		return true;
	log_warning("too many messages; leaving them out for up to a minute");
	return false;
}
