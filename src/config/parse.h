/* Reads the keys of one file into a configuration. */
#pragma once

#include "config/keys.h"

/* Further errors are counted, but not logged. */
enum {
	CONFIG_MAX_ERRORS = 50
};

/* Counts the errors in all the files of one configuration. */
struct config_log {
	unsigned int errors;
};

/* Logs and counts an error as "path:line: cause". Use line 0 for an error of the whole file. */
void config_log_error(struct config_log *log, const char *path, unsigned int line,
		      const char *format, ...) PRINTF_LIKE(4, 5);

/*
 * Sets the keys that no earlier file has set. Errors in the text are counted in `log`. Returns a
 * negative errno only if the file could not be read to its end.
 */
int config_parse(struct config *config, FILE *file, const char *path, enum config_source source,
		 struct config_log *log);
