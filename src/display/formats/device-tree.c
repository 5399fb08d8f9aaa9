/*
 * Init code in a device tree, as source or compiled. fbtft's "init" has tagged words. Rockchip's
 * "panel-init-sequence" has packets of a type, a delay in ms, a length and a payload.
 */
#include <libfdt.h>
#include <math.h>
#include <stdlib.h>

#include "base/str.h"
#include "display/formats/source/source.h"

#define ROCKCHIP "panel-init-sequence"
#define FBTFT "init"

enum {
	FBTFT_COMMAND = BIT(24),
	FBTFT_WAIT = BIT(25),
	FBTFT_VALUE = 0xFFFF,
	PACKET_SPI_COMMAND = 0x00,
	PACKET_SPI_DATA = 0x01,
	PACKET_DCS_SHORT = 0x05,
	PACKET_DCS_SHORT_WITH_DATA = 0x15,
	PACKET_DCS_LONG = 0x39,
};

enum packet_field {
	FIELD_TYPE,
	FIELD_DELAY,
	FIELD_LENGTH,
	FIELD_PAYLOAD
};

struct packet {
	uint8_t header[FIELD_PAYLOAD];
	size_t filled;
	unsigned int line;
};

static void add_word(struct init_parser *parser, uint32_t word)
{
	const uint32_t value = word & (FBTFT_COMMAND | FBTFT_WAIT) ? word & FBTFT_VALUE : word;

	parser->code->layout = "fbtft-words";
	if (word & FBTFT_WAIT)
		parser_add_delay(parser, value);
	else if (value > UINT8_MAX)
		parser_fail(parser, "0x%X is not a byte; wider words cannot be sent", value);
	else
		(word & FBTFT_COMMAND ? parser_add_command : parser_add_data)(parser,
									      (uint8_t)value);
}

static void add_packet_byte(struct init_parser *parser, struct packet *packet, uint8_t byte,
			    unsigned int line)
{
	static const uint8_t types[] = { PACKET_SPI_COMMAND, PACKET_SPI_DATA, PACKET_DCS_SHORT,
					 PACKET_DCS_SHORT_WITH_DATA, PACKET_DCS_LONG };
	const size_t field = packet->filled++;
	const uint8_t type = packet->header[FIELD_TYPE];

	parser->code->layout = "rockchip-packets";
	parser->line = packet->line = field == FIELD_TYPE ? line : packet->line;
	if (field == FIELD_TYPE && !memchr(types, byte, sizeof(types)))
		parser_fail(parser,
			    "the packet type %02X is not 05, 15, 39, 00 or 01; check the length of "
			    "the packet before it. 03, 13, 23 and 29 are generic writes of MIPI "
			    "DSI; if the panel takes SPI too and the payload starts with a "
			    "command, change the type to 39",
			    byte);
	if (field == FIELD_LENGTH && byte == 0)
		parser_fail(parser, "a packet has the length 0");
	if (field < FIELD_PAYLOAD) {
		packet->header[field] = byte;
		return;
	}
	(type == PACKET_SPI_COMMAND || (type != PACKET_SPI_DATA && field == FIELD_PAYLOAD)
		 ? parser_add_command
		 : parser_add_data)(parser, byte);
	if (packet->filled - FIELD_PAYLOAD == packet->header[FIELD_LENGTH]) {
		packet->filled = 0;
		parser_add_delay(parser, packet->header[FIELD_DELAY]);
	}
}

/* With regwidth = <16>, fbtft puts a zero before each byte, for a shift register on the module. */
static void check_width(struct init_parser *parser, double bits)
{
	if (bits > CHAR_BIT)
		parser_warn(parser,
			    "regwidth is %.0f, but panelctl sends each value as one byte; use the "
			    "kernel's driver for such a module",
			    bits);
}

static void check_end(struct init_parser *parser, const struct packet *packet)
{
	if (packet->filled)
		parser_fail(parser, "the property ends inside this packet; check its length");
}

static bool is_property(const char *line)
{
	const size_t length = strcspn(line, "#\n");
	const char *name = memmem(line, length, ROCKCHIP, strlen(ROCKCHIP));
	const char *equals = name ? name + strlen(ROCKCHIP) : NULL;

	if (!name && (name = memmem(line, length, FBTFT, strlen(FBTFT))))
		equals = name + strlen(FBTFT);
	if (!name || memmem(line, (size_t)(name - line), "//", strlen("//")))
		return false;
	equals += strspn(equals, BLANKS "\n");
	return *equals == '=' &&
	       (*name != *FBTFT || equals[1 + strspn(equals + 1, BLANKS "\n")] == '<');
}

static bool detect_source(const struct init_parser *parser)
{
	return text_has_line(parser->content, is_property);
}

/* One token may have several bytes, because device-tree source needs no spaces between them. */
static void parse_property(struct source *source, const struct token *equals)
{
	const bool has_words = token_is(equals - 1, FBTFT);
	struct init_parser *parser = source_at(source, equals);
	struct packet packet = { 0 };

	if (!has_words)
		parser->code->format = "Rockchip device tree";
	if (!token_is(equals + 1, has_words ? "<" : "["))
		parser_fail(parser, ROCKCHIP " must be bytes between '[' and ']'");
	for (const struct token *at = equals + 1, *next;
	     at->line && !token_in_list(at, " ; } ") && source_is_ok(source); at = next) {
		next = has_words ? token_skip(at + (token_is_name(at) && token_is(at + 1, "(")))
				 : at + 1;

		const char *digits = at->symbol->text;
		const struct value word =
			value_of(source, (struct range){ at, has_words ? next : at });

		if (token_in_list(at, " < > [ ] , "))
			continue;
		if (!source_is_decided(source, at->branch) ||
		    (has_words && !(word.number >= 0 && word.number <= UINT32_MAX)))
			choices_for_value(source, at, has_words ? word.token : at);
		else if (has_words)
			add_word(source_at(source, at), (uint32_t)word.number);
		else if (digits[strspn(digits, HEX_DIGITS)] || strlen(digits) % 2)
			parser_fail(source_at(source, at),
				    "'%.40s' is not a byte of two hex digits, such as 3A", digits);
		for (; !has_words && source_is_ok(source) && *digits; digits += 2)
			add_packet_byte(
				parser, &packet,
				(uint8_t)strtoul((const char[]){ digits[0], digits[1], '\0' }, NULL,
						 16),
				at->line);
	}
	check_end(parser, &packet);
}

static bool follows_name(const struct token *equals)
{
	return token_is(equals, "=") &&
	       (token_is(equals - 1, FBTFT)
			? token_is(equals + 1, "<") && !token_in_list(equals - 2, " - , ")
			: token_is(equals - 1, "sequence") && token_is(equals - 2, "-") &&
				  token_is(equals - 3, "init") && token_is(equals - 4, "-") &&
				  token_is(equals - 5, "panel"));
}

static void parse_source(struct init_parser *parser)
{
	const struct token *found = NULL;
	struct source source;

	source_read(&source, parser);
	for (const struct token *at = source.all.begin; at < source.all.end; at++) {
		if (token_is(at, "regwidth") && token_is(at + 2, "<"))
			check_width(source_at(&source, at),
				    value_of(&source, token_alone(at + 3)).number);
		if (!follows_name(at) ||
		    (parser->options->last_line ? !source_is_selected(&source, at)
						: at->header && found && !found->header))
			continue;
		if (found && found->header && !at->header)
			parser->diagnostic->choice_count =
				0; /* the file overrides what it includes */
		found = at;
		parser_add_choice(source_at(&source, at), "--lines %u-%u", at->line, at->line);
	}
	if (parser->diagnostic->choice_count > 1)
		parser_fail(parser, "there are several properties with init code; select one");
	else
		parser->diagnostic->choice_count = 0;
	if (found) {
		parser->code->sequence_line = found->line;
		parse_property(&source, found);
	}
	parser->header = NULL;
	source_free(&source);
}

static bool detect_blob(const struct init_parser *parser)
{
	return parser->size >= sizeof(struct fdt_header) && fdt_magic(parser->content) == FDT_MAGIC;
}

static void parse_node(struct init_parser *parser, int node)
{
	int size = 0;
	const uint8_t *bytes = fdt_getprop(parser->content, node, ROCKCHIP, &size);
	const fdt32_t *words = bytes ? NULL : fdt_getprop(parser->content, node, FBTFT, &size);
	struct packet packet = { 0 };

	for (int i = 0; bytes && i < size; i++)
		add_packet_byte(parser, &packet, bytes[i], 0);
	for (int i = 0; words && i < size / (int)sizeof(*words); i++)
		add_word(parser, fdt32_ld(&words[i]));
	check_end(parser, &packet);
	words = fdt_getprop(parser->content, node, "regwidth", &size);
	check_width(parser, words && size == sizeof(*words) ? fdt32_ld(words) : 0);
}

/* A node is selected by its name. Overlays repeat names, so its offset in the file does too. */
static void parse_blob(struct init_parser *parser)
{
	const char *wanted = parser->options->sequence;
	const void *tree = parser->content;
	int found = fdt_check_full(tree, parser->size);

	if (found < 0) {
		parser_fail(parser, "the device tree is damaged: %s", fdt_strerror(found));
		return;
	}
	for (int node = 0; node >= 0; node = fdt_next_node(tree, node, NULL)) {
		const char *name = fdt_get_name(tree, node, NULL);
		char unique[SEQUENCE_NAME_SIZE];
		int size = 0;

		str_format(unique, sizeof(unique), "%.60s:%d", name ? name : "", node);
		if (!name ||
		    (!fdt_getprop(tree, node, ROCKCHIP, NULL) &&
		     (!fdt_getprop(tree, node, FBTFT, &size) || size <= (int)sizeof(fdt32_t))) ||
		    (wanted && wanted[0] && strcmp(wanted, name) != 0 &&
		     strcmp(wanted, unique) != 0))
			continue;
		found = node;
		parser->code->sequence_is_table = true;
		str_copy(parser->code->sequence, sizeof(parser->code->sequence), name);
		parser_add_choice(parser, "--sequence %s", unique);
	}
	if (parser->diagnostic->choice_count > 1)
		parser_fail(parser, "there are several nodes with init code; select one");
	else if (parser->diagnostic->choice_count-- == 1)
		parse_node(parser, found);
	else
		parser->diagnostic->choice_count = 0;
}

const struct init_format init_format_dts = { "device tree", detect_source, parse_source, false };
const struct init_format init_format_dtb = { "compiled device tree", detect_blob, parse_blob,
					     true };
