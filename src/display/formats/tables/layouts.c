/* The layouts in which display libraries keep init code. */
#include <math.h>

#include "display/formats/tables/tables.h"

enum {
	US_PER_MS = 1000,
	AVERAGE_DATA_MAX = 24, /* any bytes may fit a packed layout by chance, with long writes */
	MARKER_MIN = 0xFC,
	ROW_TYPE_MAX = 3,
	END_LENGTH = 0xFF,
	FIELDS_MAX = 4,
	FBTFT_COMMAND = -1,
	FBTFT_WAIT = -2,
	FBTFT_END = -3,
};

static void require(struct table_reader *reader, bool holds)
{
	reader->has_failed |= !holds;
}

static bool has_more(const struct table_reader *reader)
{
	return !reader->has_failed && reader->at < reader->end;
}

/* Call it only if has_more(). */
static struct value peek(const struct table_reader *reader)
{
	return reader->source->values[reader->at];
}

static struct value take(struct table_reader *reader)
{
	require(reader, has_more(reader));
	if (!reader->has_failed)
		reader->last = reader->source->values[reader->at++];
	return reader->last;
}

static uint32_t take_number(struct table_reader *reader, uint32_t max)
{
	const double number = take(reader).number;

	require(reader, number >= 0 && number <= max && number == floor(number));
	return reader->has_failed ? 0 : (uint32_t)number;
}

static bool accept(struct table_reader *reader, double number)
{
	return has_more(reader) && peek(reader).number == number && take(reader).token;
}

/*
 * Whether a name such as REGFLAG_DELAY comes next, or the number that the file's loop treats as
 * one. GATE_OUTPUT_DELAY is a register.
 */
static bool has_wait_marker(const struct table_reader *reader)
{
	if (!has_more(reader))
		return false;

	const struct value next = peek(reader);
	const uint32_t traits = next.token->symbol->traits;

	return next.number == reader->table->loop.marker ||
	       ((traits & TRAIT_DELAY) &&
		(!(traits & TRAIT_UNKNOWN) || !value_is_byte(next) || next.number >= MARKER_MIN));
}

static void add_byte(struct table_reader *reader, uint32_t byte, bool is_command)
{
	struct error error;

	if (reader->has_failed)
		return;
	if (is_command)
		require(reader, steps_add_command(&reader->steps, (uint8_t)byte,
						  reader->last.token->line, &error) >= 0);
	else
		require(reader, steps_add_data(&reader->steps, (uint8_t)byte, &error) >= 0);
}

static void add_command(struct table_reader *reader)
{
	add_byte(reader, take_number(reader, UINT8_MAX), true);
	reader->decimal_commands += reader->last.token->symbol->kind == TOKEN_NUMBER &&
				    !token_is_hex(reader->last.token);
}

static void add_data(struct table_reader *reader, size_t count)
{
	for (; count > 0 && !reader->has_failed; count--)
		add_byte(reader, take_number(reader, UINT8_MAX), false);
}

static void add_wait(struct table_reader *reader, uint32_t wait_ms)
{
	struct error error;

	require(reader,
		steps_add_delay(&reader->steps, wait_ms, reader->last.token->line, &error) >= 0);
}

/* For a wait whose length is in the loop and not in the table. */
static void add_loop_wait(struct table_reader *reader, double wait_ms)
{
	reader->assumes_wait |= isnan(wait_ms);
	add_wait(reader, isnan(wait_ms) ? reader->layout->wait_ms
					: (uint32_t)fmin(ceil(wait_ms), UINT32_MAX));
}

static bool has_field(const struct table_reader *reader, char letter)
{
	return strchr(reader->layout->fields, letter) != NULL;
}

/*
 * A command, a length and the data. n: the number of commands comes first. Bit 7 of the length
 * means a wait, w: in a byte after the data, or f: in the loop. m: a marker and a time are a wait.
 * The table ends with 0: one zero, or F: two FF.
 */
static void read_packed(struct table_reader *reader)
{
	const size_t tail = has_field(reader, 'F') ? 2 : has_field(reader, '0');
	const uint32_t count = has_field(reader, 'n') ? take_number(reader, UINT8_MAX) : 0;

	while (has_more(reader) && reader->end - reader->at > tail) {
		if (has_wait_marker(reader)) {
			take(reader);
			require(reader, has_field(reader, 'm'));
			add_wait(reader, take_number(reader, UINT16_MAX));
			require(reader, !(reader->last.token->symbol->traits & TRAIT_END));
			continue;
		}
		require(reader, !has_field(reader, '0') || peek(reader).number != 0);
		add_command(reader);

		const uint32_t length = take_number(reader, UINT8_MAX);

		add_data(reader, length % WAIT_FLAG);
		if (length >= WAIT_FLAG && has_field(reader, 'f')) {
			add_loop_wait(reader, reader->table->loop.flag_wait_ms);
		} else if (length >= WAIT_FLAG) {
			const uint32_t wait_ms = take_number(reader, UINT8_MAX);

			require(reader,
				has_field(reader, 'w') && !(reader->table->loop.flag_wait_ms > 0));
			add_wait(reader, wait_ms == UINT8_MAX ? LONG_WAIT_MS : wait_ms);
		}
	}
	for (size_t i = 0; i < tail; i++)
		require(reader, accept(reader, has_field(reader, 'F') ? UINT8_MAX : 0));
	require(reader, !has_field(reader, 'n') || count == reader->steps.writes);
	require(reader, reader->steps.byte_count <= AVERAGE_DATA_MAX * (reader->steps.writes + 2));
}

/* Arduino_GFX's operations, by name. c: a command, d: a byte, n: a count and bytes, w: a wait. */
static void read_opcodes(struct table_reader *reader)
{
	static const char *const opcodes[][2] = {
		{ "BEGIN_WRITE", "" },	 { "END_WRITE", "" },	    { "WRITE_COMMAND_8", "c" },
		{ "WRITE_C8_D8", "cd" }, { "WRITE_C8_D16", "cdd" }, { "WRITE_C8_BYTES", "cn" },
		{ "WRITE_DATA_8", "d" }, { "WRITE_DATA_16", "dd" }, { "WRITE_BYTES", "n" },
		{ "DELAY", "w" },
	};

	while (has_more(reader)) {
		const struct token *opcode = take(reader).token;
		const char *fields = NULL;

		for (size_t i = 0; i < ARRAY_SIZE(opcodes); i++)
			fields = token_is(opcode, opcodes[i][0]) ? opcodes[i][1] : fields;
		require(reader, fields != NULL);
		reader->last.number = 0; /* an unknown operation is not a missing constant */
		for (; fields && *fields; fields++)
			if (*fields == 'c')
				add_command(reader);
			else if (*fields == 'w')
				add_wait(reader, take_number(reader, UINT8_MAX));
			else
				add_data(reader,
					 *fields == 'n' ? take_number(reader, UINT8_MAX) : 1);
	}
}

/* 0x0xx is a command, 0x1xx is data, and -1 is a wait. */
static void read_nine_bits(struct table_reader *reader)
{
	while (has_more(reader)) {
		if (accept(reader, -1)) {
			add_loop_wait(reader, reader->table->loop.marker_wait_ms);
			continue;
		}

		const uint32_t word = take_number(reader, NINTH_BIT | UINT8_MAX);

		add_byte(reader, word, word < NINTH_BIT);
	}
	require(reader, reader->steps.byte_count > reader->steps.writes);
}

static void read_fbtft(struct table_reader *reader)
{
	while (!reader->has_failed && !accept(reader, FBTFT_END)) {
		if (accept(reader, FBTFT_COMMAND))
			add_command(reader);
		else if (accept(reader, FBTFT_WAIT))
			add_wait(reader, take_number(reader, UINT16_MAX));
		else
			add_data(reader, 1);
	}
}

/* The numbers of one field of a row, as indexes in source.values. */
struct field {
	size_t begin;
	size_t end;
};

/* Makes a field the numbers that are left. A field that the row does not have is empty. */
static size_t select_field(struct table_reader *reader, const struct field *fields, char letter)
{
	const char *position = strchr(reader->layout->fields, letter);
	const struct field field =
		position ? fields[position - reader->layout->fields] : (struct field){ 0 };

	reader->at = field.begin;
	reader->end = field.end;
	return field.end - field.begin;
}

static uint32_t take_field(struct table_reader *reader, const struct field *fields, char letter)
{
	return select_field(reader, fields, letter) ? take_number(reader, UINT16_MAX) : 0;
}

/* The time is the row's only data byte, or else its length. */
static void add_wait_row(struct table_reader *reader, const struct field *fields, uint32_t length)
{
	const bool is_micro = take(reader).token->symbol->traits & TRAIT_MICRO;
	const uint32_t data = take_field(reader, fields, has_field(reader, 'b') ? 'b' : 'd');
	const uint32_t time = (data ? data : length) + take_field(reader, fields, 'w');

	add_wait(reader, is_micro ? (time + US_PER_MS - 1) / US_PER_MS : time);
}

/* Returns false for the row that ends the table. */
static bool add_row(struct table_reader *reader, const struct field *fields)
{
	const bool has_length = has_field(reader, 'l') || has_field(reader, 'f');
	const size_t given = select_field(reader, fields, has_field(reader, 'b') ? 'b' : 'd');
	const size_t data = reader->at;
	const bool has_data = given > 1 || (given == 1 && peek(reader).number != 0);
	const bool skips_length = select_field(reader, fields, 'l') && has_wait_marker(reader) &&
				  isnan(peek(reader).number);
	const uint32_t length =
		skips_length ? 0 : take_field(reader, fields, has_field(reader, 'f') ? 'f' : 'l');

	require(reader, select_field(reader, fields, 'c') == 1);
	if (reader->has_failed || (length == END_LENGTH && has_field(reader, 'f')) ||
	    (!has_data && (peek(reader).token->symbol->traits & TRAIT_END)))
		return false;
	if (given <= 1 && has_wait_marker(reader)) {
		add_wait_row(reader, fields, length);
		return true;
	}
	add_command(reader);
	reader->at = data;
	reader->end = data + given;
	add_data(reader, has_field(reader, 'f') ? length % WAIT_FLAG : has_length ? length : given);
	add_wait(reader, take_field(reader, fields, 'w'));
	if (has_field(reader, 'f') && length >= WAIT_FLAG)
		add_loop_wait(reader, reader->table->loop.flag_wait_ms);
	return true;
}

/* A call such as row(0x3A, 0x55) has a command and then all its data. */
static bool read_row(struct table_reader *reader, const struct token *open, bool is_call)
{
	struct source *source = reader->source;
	struct range items = token_inside(open);
	struct field fields[FIELDS_MAX] = { 0 };
	const char *letter = reader->layout->fields;

	source->value_count = 0;
	for (struct range item; *letter && syntax_next_item(&items, &item); letter++) {
		struct field *field = &fields[letter - reader->layout->fields];

		if (is_call && *letter == 'd')
			items.begin = item.end = items.end;
		field->begin = source->value_count;
		require(reader, value_read_list(source, item) == (*letter == 'd') || is_call ||
					*letter == 'c');
		field->end = source->value_count;
	}
	/* A wait and a list may be left out, but not the wait that tells two layouts apart. */
	require(reader, items.begin == items.end && source_is_ok(source) &&
				!strpbrk(letter, "lfb") &&
				(!*letter || strcmp(reader->layout->fields, "cdlw") != 0));
	return !reader->has_failed && add_row(reader, fields);
}

/* A function that packs a row has a command and "*data" as its parameters, if it is in the file. */
static bool is_packer(const struct source *source, const struct token *name)
{
	const struct function *packer = name->symbol->member->function;

	return source->is_python && !(name->symbol->traits & (TRAIT_DELAY | TRAIT_SLEEP)) &&
	       (!packer || token_is(function_parameter(source, packer, 1) - 1, "*"));
}

/*
 * One row for each write. c: the command, d: a list of data, b: one byte of data, l: the length of
 * the data, f: the same with bit 7 for a wait in the loop, w: a wait. A row in braces has a length
 * if it has a list, and a Python tuple has none.
 */
static void read_rows(struct table_reader *reader)
{
	const struct range items = reader->table->items;
	const bool has_length = has_field(reader, 'l') || has_field(reader, 'f');
	bool has_ended = false;

	for (const struct token *at = items.begin; at < items.end && !reader->has_failed;
	     at = token_skip(at)) {
		const bool is_call = token_is_name(at) && is_packer(reader->source, at);
		const bool is_decided = source_is_decided(reader->source, at->branch);

		if (token_in_list(at, " , + ; "))
			continue;
		reader->last = (struct value){ is_decided ? 0 : NAN, at, 0 };
		at += is_call;
		require(reader, at->span && is_decided && !has_ended);
		require(reader,
			token_is(at, "{") == has_length || (has_field(reader, 'b') && !is_call));
		has_ended = !reader->has_failed && !read_row(reader, at, is_call);
	}
	reader->at = reader->end;
	/* In pairs such as { 0, 0x11 } and { 1, 0x55 }, the first number is a type and no command.
	 */
	for (size_t i = 0; has_field(reader, 'b') && i < reader->steps.byte_count; i += 2)
		if (reader->steps.bytes[i] > ROW_TYPE_MAX)
			return;
	require(reader, !has_field(reader, 'b'));
}

const struct layout layouts[] = {
	{ "packed", read_packed, "w", 0 },		   /* CircuitPython */
	{ "packed-end-ff", read_packed, "wF", 0 },	   /* LovyanGFX */
	{ "packed-counted", read_packed, "nw", 0 },	   /* Adafruit ST77xx */
	{ "packed-end-0", read_packed, "f0", 150 },	   /* Adafruit ILI9341 */
	{ "packed-marker", read_packed, "m", 0 },	   /* LCDWIKI */
	{ "opcodes", read_opcodes, "", 0 },		   /* Arduino_GFX */
	{ "9bit-words", read_nine_bits, "", 120 },	   /* HyperPixel */
	{ "fbtft", read_fbtft, "", 0 },			   /* Linux */
	{ "rows-data-length-wait", read_rows, "cdlw", 0 }, /* ESP-IDF */
	{ "rows-data-flags", read_rows, "cdf", 100 },
	{ "rows-length-data", read_rows, "cldw", 0 },
	{ "rows-pairs", read_rows, "cb", 0 },
	{ "rows-data-wait", read_rows, "cdw", 0 },
	{ 0 },
};
