#include "display/reading.h"

#include <stdlib.h>

static struct init_code code;

const char *format_steps(const struct steps *steps)
{
	char *text = NULL;
	size_t size = 0;
	FILE *out = open_memstream(&text, &size);

	for (const struct step *step = steps->list; step < steps->list + steps->count; step++) {
		if (step->kind == STEP_DELAY)
			fprintf(out, "(%u)", step->delay_ms);
		for (size_t i = 0; i < step->length; i++)
			fprintf(out, "%c%02X%s", i ? ' ' : '[', step_bytes(steps, step)[i],
				i + 1 == step->length ? "]" : "");
	}
	fclose(out);

	const char *kept = format("%s", text);

	free(text);
	return kept;
}

static void add_option(struct init_options *options, const char *name, char *value)
{
	struct init_list *list = &options->includes;

	if (strcmp(name, "--define") == 0)
		list = &options->defines;
	if (strcmp(name, "--undefine") == 0)
		list = &options->undefines;
	if (strcmp(name, "--sequence") == 0) {
		options->sequence = value;
	} else if (strcmp(name, "--layout") == 0) {
		options->layout = value;
	} else if (strcmp(name, "--lines") == 0) {
		options->first_line = strtoul(value, &value, 10);
		options->last_line = strtoul(value + 1, NULL, 10);
	} else {
		list->items[list->count++] = value;
	}
}

static const char *format_message(const char *before, const struct init_message *message)
{
	return format("%s%s%s%u: %s\n", before, message->header, message->header[0] ? ":" : "",
		      message->line, message->error.text);
}

const char *load(const char *path, const char *words)
{
	struct init_options options = { 0 };
	struct init_diagnostic diagnostic;
	char *copy = strndup(words, strcspn(words, "#"));
	char *rest = NULL;

	for (char *name = strtok_r(copy, " '", &rest); name; name = strtok_r(NULL, " '", &rest))
		add_option(&options, name, strtok_r(NULL, " '", &rest));

	const bool has_failed = init_code_load(&code, path, &options, &diagnostic) < 0;
	const char *text =
		has_failed ? format_message("", &diagnostic.message) : format_steps(&code.steps);

	for (size_t i = 0; has_failed && i < diagnostic.choice_count && i < INIT_CHOICES_MAX; i++)
		text = format_message(text, &diagnostic.choices[i]);
	steps_free(&code.steps);
	free(copy);
	return text;
}

const char *read_with(const char *text, const char *options)
{
	write_file("code", text);
	return load("code", options);
}

const char *read_text(const char *text)
{
	return read_with(text, "");
}

const char *last_warnings(void)
{
	const char *all = "";

	for (size_t i = 0; i < code.warning_count && i < INIT_WARNINGS_MAX; i++)
		all = format_message(all, &code.warnings[i]);
	return all;
}

const struct init_code *last_code(void)
{
	return &code;
}
