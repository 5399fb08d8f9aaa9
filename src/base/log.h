/* Messages to stderr, one line each. Control characters in them are shown as escapes. */
#pragma once

#include <stdbool.h>

#include "base/clock.h"
#include "base/util.h"

/* The values are syslog's priorities. */
enum log_level {
	LOG_LEVEL_ERROR = 3,
	LOG_LEVEL_WARNING = 4,
	LOG_LEVEL_INFO = 6,
};

typedef void (*log_handler)(enum log_level level, const char *message);

/* Sends messages to `handler`, or to stderr again if it is NULL. */
void log_redirect(log_handler handler);

void log_message(enum log_level level, const char *format, ...) PRINTF_LIKE(2, 3);

#define log_error(...) log_message(LOG_LEVEL_ERROR, __VA_ARGS__)
#define log_warning(...) log_message(LOG_LEVEL_WARNING, __VA_ARGS__)
#define log_info(...) log_message(LOG_LEVEL_INFO, __VA_ARGS__)

enum {
	LOG_BURST = 20
};
#define LOG_WINDOW SEC(60)

/* A rate limit of LOG_BURST messages per LOG_WINDOW. Initialise to zero. */
struct log_limit {
	usec_t window_end;
	unsigned int count;
};

/* Returns whether another message may be logged. Logs a warning when it first drops one. */
bool log_limit_allows(struct log_limit *limit, usec_t now);
