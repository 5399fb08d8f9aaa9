/*
 * Parses any bytes as init code. Valid code must give the same steps after conversion to each
 * panel-mipi-dbi format.
 */
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "display/formats/dbi.h"
#include "fuzz/fuzz.h"

/* Each input is read with each of these. */
static const struct init_options option_sets[] = {
	{ 0 },
	{ .sequence = "init,t", .defines = { { "A=1", "mode" }, 2 }, .undefines = { { "B" }, 1 } },
	{ .layout = "packed-end-0", .first_line = 3, .last_line = 12 },
};

static int read_code(struct init_code *code, const void *data, size_t size,
		     const struct init_options *options)
{
	struct init_diagnostic diagnostic = { 0 };
	FILE *in = fuzz_open(data, size);
	const int r = init_code_read(code, in, options, &diagnostic);

	fclose(in);
	fuzz_require(r >= 0 || diagnostic.message.error.text[0], "an error has no message");
	fuzz_require(r >= 0 || diagnostic.message.line <= size + 1,
		     "an error names a line past the end");
	return r;
}

static void convert_and_compare(const struct steps *steps,
				void (*write)(const struct steps *, FILE *))
{
	struct init_code again;
	char *written = NULL;
	size_t size = 0;
	FILE *out = open_memstream(&written, &size);

	write(steps, out);
	fclose(out);
	if (size <= TEXT_FILE_LIMIT) {
		fuzz_require(read_code(&again, written, size, option_sets) >= 0 &&
				     steps_are_equal(steps, &again.steps),
			     "the converted code gives different steps");
		steps_free(&again.steps);
	}
	free(written);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct init_message diagnostic;
	struct init_code code;

	for (size_t i = 0; i < ARRAY_SIZE(option_sets); i++) {
		if (read_code(&code, data, size, &option_sets[i]) < 0)
			continue;
		if (dbi_check(&code.steps, &diagnostic) >= 0) {
			convert_and_compare(&code.steps, dbi_write_text);
			convert_and_compare(&code.steps, dbi_write_firmware);
		}
		steps_free(&code.steps);
	}
	return 0;
}
