#include "display/formats/init-code.h"

#include <stdlib.h>
#include <string.h>

#include "base/str.h"
#include "base/text.h"
#include "display/dcs.h"
#include "display/formats/form.h"

/* In the order of trying. The last takes whatever is left. */
static const struct form *const text_forms[] = {
	&form_rockchip,
	&form_listing,
	&form_dbi_text,
	&form_program,
};

/* What documents and web pages leave in pasted text. */
static const char *const odd_spaces[] = {
	"\f", "\v", "\x1A", "\u00A0", "\u2009", "\u200B", "\u202F", "\u3000", "\uFEFF",
};

/* Stops soon after the limit, so that a pipe or a device without an end is refused too. */
static int read_bytes(struct reading *reading, FILE *file)
{
	for (size_t room = BUFSIZ;; room *= 2) {
		char *content = realloc(reading->content, room);

		if (!content)
			return FAIL(reading->error, -ENOMEM, "out of memory");
		reading->content = content;
		reading->size += fread(content + reading->size, 1, room - reading->size, file);
		if (reading->size < room || reading->size > TEXT_FILE_LIMIT)
			break;
	}
	if (ferror(file))
		return FAIL(reading->error, -EIO, "%s", strerror(errno));
	if (reading->size > TEXT_FILE_LIMIT)
		return FAIL(reading->error, -EFBIG, "the file is larger than the limit of 1 MiB");
	if (reading->size == 0)
		return REFUSE(reading, "the file is empty");
	reading->content[reading->size] = '\0';
	return 0;
}

static void put_with_plain_spaces(const char *line, FILE *out)
{
	while (*line) {
		const char *rest = NULL;

		for (size_t i = 0; !rest && i < ARRAY_SIZE(odd_spaces); i++)
			if (*line == odd_spaces[i][0])
				rest = str_after(line, odd_spaces[i]);
		fputc(rest ? ' ' : *line, out);
		line = rest ? rest : line + 1;
	}
	fputc('\n', out);
}

static int copy_lines(struct reading *reading, FILE *in, FILE *out)
{
	/* A listing may be joined into one line, and decoding can make it longer than the file. */
	const struct text_limits limits = { .line = (size_t)2 * TEXT_FILE_LIMIT };
	struct text_reader *reader = text_reader_new(in, limits);
	char *line = NULL;
	int r;

	if (!reader)
		return FAIL(reading->error, -ENOMEM, "out of memory");
	while ((r = text_read_line(reader, &line, reading->error)) > 0)
		put_with_plain_spaces(line, out);
	if (r < 0)
		reading->line = text_line_number(reader);
	text_reader_free(reader);
	return r;
}

static int decode_text(struct reading *reading)
{
	char *text = NULL;
	size_t size = 0;
	FILE *in = fmemopen(reading->content, reading->size, "r");
	FILE *out = open_memstream(&text, &size);
	int r = in && out ? copy_lines(reading, in, out) : 0;

	if (!out || fclose(out) != 0 || !in || !text)
		r = FAIL(reading->error, -ENOMEM, "out of memory");
	if (in)
		fclose(in);
	free(reading->content);
	reading->content = text;
	reading->size = size;
	return r;
}

static int read_as(struct reading *reading, const struct form *form)
{
	reading->code->form = form->name;
	if (reading->sequence[0] && form != &form_program)
		return REFUSE(reading,
			      "the sequence '%s' is asked for, but only C and Python have "
			      "named ones",
			      reading->sequence);

	const int r = form->read(reading);

	if (r < 0 || reading->code->steps.writes > 0)
		return r;
	reading->line = 0;
	return REFUSE(reading, "there is no write in it; panelctl(8) lists the forms of init code");
}

static int recognise_and_read(struct reading *reading)
{
	if (form_dbi_firmware.recognises(reading))
		return read_as(reading, &form_dbi_firmware);

	const struct form *const *form = text_forms;
	const int r = decode_text(reading);

	if (r < 0)
		return r;
	while ((*form)->recognises && !(*form)->recognises(reading))
		form++;
	return read_as(reading, *form);
}

static void warn_if_left_off(struct reading *reading)
{
	const struct step *off = dcs_find_final_off(&reading->code->steps);

	if (off)
		reading_warn(reading, WARNING_ENDS_OFF, off->line,
			     "the display ends up off, because nothing undoes a command 0x28 "
			     "(display off) or 0x10 (sleep); remove any code for going to sleep");
}

int init_code_read(struct init_code *code, FILE *file, const char *sequence,
		   struct init_mistake *mistake)
{
	struct reading reading = { .sequence = sequence, .code = code, .error = &mistake->error };
	int r = read_bytes(&reading, file);

	*code = (struct init_code){ 0 };
	if (r >= 0)
		r = recognise_and_read(&reading);
	if (r < 0)
		steps_free(&code->steps);
	else
		warn_if_left_off(&reading);
	mistake->line = reading.line;
	free(reading.content);
	return r;
}

int init_code_load(struct init_code *code, const char *path, const char *sequence,
		   struct init_mistake *mistake)
{
	FILE *file = NULL;
	int r = text_fopen(&file, path, TEXT_FILE_LIMIT, &mistake->error);

	mistake->line = 0;
	if (r < 0)
		return r;
	r = init_code_read(code, file, sequence, mistake);
	fclose(file);
	return r;
}
