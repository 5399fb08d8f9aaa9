/*
 * Parses any bytes as a configuration. If it is valid, writing and rereading it must not change it.
 */
#include <stdlib.h>
#include <string.h>

#include "config/config.h"
#include "fuzz/fuzz.h"

static char *rewrite(const void *text, size_t length, unsigned int needs)
{
	static struct config config;
	FILE *in = fuzz_open(text, length);
	const int r = config_read(&config, in, "fuzz", needs);
	char *written = NULL;
	size_t size = 0;

	fclose(in);
	if (r < 0)
		return NULL;

	FILE *out = open_memstream(&written, &size);

	config_write(&config, out);
	fclose(out);
	return written;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *first = rewrite(data, size, CONFIG_NEED_PROTOCOL);
	char *second =
		first ? rewrite(first, strlen(first), CONFIG_NEED_PROTOCOL | CONFIG_STANDS_ALONE)
		      : NULL;

	fuzz_require(!first || (second && strcmp(first, second) == 0), "it does not read back");
	free(first);
	free(second);
	return 0;
}
