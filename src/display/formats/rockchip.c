/*
 * Rockchip's device-tree property. Each packet has a type, a delay in ms, a length and a payload.
 */
#include <stdlib.h>
#include <string.h>

#include "display/formats/parser.h"
#include "display/formats/source/source.h"

#define PROPERTY "panel-init-sequence"

enum rockchip_packet_type {
	PACKET_SPI_COMMAND = 0x00,
	PACKET_SPI_DATA = 0x01,
	PACKET_GENERIC_EMPTY = 0x03,
	PACKET_DCS_SHORT = 0x05,
	PACKET_GENERIC_ONE_BYTE = 0x13,
	PACKET_DCS_SHORT_WITH_DATA = 0x15,
	PACKET_GENERIC_TWO_BYTES = 0x23,
	PACKET_GENERIC_LONG = 0x29,
	PACKET_DCS_LONG = 0x39,
};

enum rockchip_packet_field {
	FIELD_TYPE,
	FIELD_DELAY,
	FIELD_LENGTH,
	FIELD_PAYLOAD
};

struct rockchip_packet {
	uint8_t header[FIELD_PAYLOAD];
	size_t filled;
	unsigned int line;
};

static bool has_property(const char *line)
{
	const char *name = memmem(line, strcspn(line, "#\n"), PROPERTY, strlen(PROPERTY));

	if (!name || memmem(line, (size_t)(name - line), "//", strlen("//")))
		return false;
	name += strlen(PROPERTY);
	return name[strspn(name, BLANKS "\n")] == '=';
}

static bool detect(const struct init_parser *parser)
{
	return parser_find_line(parser, has_property) != NULL;
}

static int check_header(struct init_parser *parser, const struct rockchip_packet *packet)
{
	switch (packet->header[FIELD_TYPE]) {
	case PACKET_SPI_COMMAND:
	case PACKET_SPI_DATA:
	case PACKET_DCS_SHORT:
	case PACKET_DCS_SHORT_WITH_DATA:
	case PACKET_DCS_LONG:
		return packet->header[FIELD_LENGTH]
			       ? 0
			       : PARSE_ERROR(parser, "a packet has the length 0");
	case PACKET_GENERIC_EMPTY:
	case PACKET_GENERIC_ONE_BYTE:
	case PACKET_GENERIC_TWO_BYTES:
	case PACKET_GENERIC_LONG:
		return PARSE_ERROR(
			parser,
			"the packet type %02X is a generic write of MIPI DSI, which spidev "
			"cannot reach; if the panel takes SPI too and the payload starts with "
			"a command, change the type to 39",
			packet->header[FIELD_TYPE]);
	default:
		return PARSE_ERROR(
			parser,
			"the packet type %02X is not 05, 15, 39, 00 or 01; is the length "
			"of the packet before it right?",
			packet->header[FIELD_TYPE]);
	}
}

static int handle_byte(struct init_parser *parser, struct rockchip_packet *packet, uint8_t byte)
{
	const size_t field = packet->filled++;

	if (field < FIELD_PAYLOAD) {
		packet->header[field] = byte;
		return field == FIELD_LENGTH ? check_header(parser, packet) : 0;
	}

	const uint8_t type = packet->header[FIELD_TYPE];
	const bool is_command =
		type == PACKET_SPI_COMMAND || (type != PACKET_SPI_DATA && field == FIELD_PAYLOAD);
	const int r = (is_command ? parser_add_command : parser_add_data)(parser, byte);

	if (r < 0 || packet->filled - FIELD_PAYLOAD < packet->header[FIELD_LENGTH])
		return r;
	packet->filled = 0;
	return parser_add_delay(parser, packet->header[FIELD_DELAY]);
}

/* One token may have several bytes, because device-tree source needs no spaces between them. */
static int parse_hex_word(struct init_parser *parser, struct rockchip_packet *packet,
			  const struct token *token)
{
	const char *digits = token->symbol->text;
	int r = source_check_unconditional(parser, token);

	if (r >= 0 && (digits[strspn(digits, HEX_DIGITS)] || strlen(digits) % 2))
		return PARSE_ERROR(parser, "'%.40s' is not a byte of two hex digits, such as 3A",
				   digits);
	for (; r >= 0 && *digits; digits += 2) {
		const char pair[] = { digits[0], digits[1], '\0' };

		if (packet->filled == 0)
			packet->line = token->line;
		parser->line = packet->line;
		r = handle_byte(parser, packet, (uint8_t)strtoul(pair, NULL, 16));
	}
	return r;
}

/* `before` is the '='. One or more byte lists in brackets follow it. */
static int parse_value(struct init_parser *parser, const struct token *before)
{
	struct rockchip_packet packet = { 0 };
	int r = 0;

	do {
		const struct token *open = before + 1;

		parser->line = before->line;
		if (!token_is(open, "["))
			return PARSE_ERROR(parser, PROPERTY " must be bytes between '[' and ']'");
		for (const struct token *word = open + 1; r >= 0 && word < open->closing; word++)
			r = parse_hex_word(parser, &packet, word);
		before = open->closing + 1;
	} while (r >= 0 && token_is(before, ","));
	if (r >= 0 && packet.filled)
		return PARSE_ERROR(parser,
				   "the property ends inside this packet; check its length");
	return r;
}

static const struct token *after_name(const struct token *token)
{
	static const char *const parts[] = { "panel", "-", "init", "-", "sequence" };

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++, token++)
		if (!token_is(token, parts[i]))
			return NULL;
	return token_is(token, "=") ? token : NULL;
}

static int parse_tree(struct init_parser *parser, const struct source *source)
{
	const struct token *found = NULL;

	for (const struct token *token = source->tokens; token < source->end; token++) {
		const struct token *equals = after_name(token);

		parser->line = token->line;
		if (equals && found)
			return PARSE_ERROR(parser,
					   "a second " PROPERTY
					   "; the first is on line %u; keep only one",
					   found->line);
		if (equals)
			found = equals;
	}
	return found ? parse_value(parser, found) : 0;
}

static int parse_rockchip(struct init_parser *parser)
{
	struct source source;
	int r = source_read(&source, parser, LANGUAGE_C);

	if (r >= 0)
		r = parse_tree(parser, &source);
	source_free(&source);
	return r;
}

const struct init_format init_format_rockchip = { "Rockchip device tree", detect, parse_rockchip };
