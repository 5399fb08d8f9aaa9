/* Judges by its words whether a statement that is not understood may write to the panel. */
#include <ctype.h>

#include "display/formats/calls/calls.h"

#define PURE_FUNCTIONS                                                                             \
	" const len int str hex bytes bytearray format range isinstance min max super strlen BIT " \
	"BIT64 ARRAY_SIZE pdMS_TO_TICKS container_of __containerof IS_ERR PTR_ERR likely "         \
	"unlikely pgm_read_byte pgm_read_word "

struct words {
	uint32_t traits;
	bool has_number;
	bool has_value; /* a number, or a constant that is not a pin */
	bool has_byte;	/* written as in init code: 0x3A */
};

static struct words words_of(struct range range)
{
	struct words words = { 0 };

	for (const struct token *at = range.begin; at < range.end; at++) {
		words.traits |= at->symbol->traits;
		words.has_number |= at->symbol->kind == TOKEN_NUMBER;
		words.has_value |= at->symbol->kind == TOKEN_NUMBER ||
				   (token_is_name(at) && name_is_in_capitals(at->symbol->text) &&
				    token_in_list(at - 1, " ( , ") &&
				    !(at->symbol->traits & (TRAIT_LINE | TRAIT_BUS)));
		words.has_byte |= token_is_hex(at) && strlen(at->symbol->text) == strlen("0x3A");
	}
	return words;
}

/* A chip select around each write, as in startWrite() or SSD_Stop(). Not select_bank(1). */
static bool frames_a_write(const struct symbol *name, struct words words)
{
	if ((name->traits & (TRAIT_FRAME | TRAIT_COMMAND | TRAIT_DATA)) != TRAIT_FRAME ||
	    words.has_value)
		return false;
	return (name->traits & (TRAIT_WRITE | TRAIT_BUS)) || name->is_repeated;
}

/* Of the host's pins, only a chip select and a backlight can change without harm. */
static enum effect effect_on_pins(uint32_t traits, struct words words, bool has_pair)
{
	const uint32_t lines = traits & TRAIT_GPIO ? traits | words.traits : traits;

	if ((traits & TRAIT_SOFT) || (has_pair && words.has_byte && !(traits & TRAIT_GPIO)))
		return EFFECT_MAY_WRITE;
	return (lines & (TRAIT_LINE | TRAIT_RESET)) == TRAIT_LINE || (traits & TRAIT_SETUP)
		       ? EFFECT_NONE
		       : EFFECT_SETUP;
}

/* Two plain arguments may be a register and its value, as in spi_config(0xB4, 1). */
static enum effect effect_on_bus(uint32_t traits, struct words words, bool has_pair)
{
	if ((traits & TRAIT_UNKNOWN) || words.has_byte)
		return EFFECT_MAY_WRITE;
	return (traits & TRAIT_SETUP) && (!has_pair || (words.traits & TRAIT_BUS)) ? EFFECT_NONE
										   : EFFECT_SETUP;
}

enum effect effect_of_call(const struct source *source, const struct token *name,
			   struct range arguments)
{
	const struct token *alias = call_alias(source, name);
	const uint32_t traits = alias->symbol->traits;
	const struct words words = words_of(arguments);
	const bool has_pair =
		syntax_count_items(arguments) > 1 && syntax_find(arguments, " = ") == arguments.end;
	const bool names_bytes = (alias->symbol->member->traits & (TRAIT_COMMAND | TRAIT_DATA)) &&
				 !(traits & (TRAIT_SETUP | TRAIT_LETTER));
	const bool sends =
		names_bytes || (traits & (TRAIT_WRITE | TRAIT_GPIO | TRAIT_LINE)) == TRAIT_WRITE;

	/* An alias that is not a name is an empty macro. */
	if ((alias != name && !token_is_name(alias)) || token_in_list(alias, PURE_FUNCTIONS) ||
	    frames_a_write(name->symbol, words) ||
	    ((traits & (TRAIT_HOST | TRAIT_CHECK)) && !(traits & TRAIT_WRITE)))
		return EFFECT_NONE;
	if ((traits & TRAIT_GPIO) || (!sends && (traits & (TRAIT_LINE | TRAIT_RESET))))
		return effect_on_pins(traits, words, has_pair);
	/* Python's classes start with a capital: "buffer = FrameBuffer(...)". */
	if (source->is_python && !sends && token_is(name - 1, "=") &&
	    isupper((unsigned char)name->symbol->member->text[0]))
		return EFFECT_NONE;
	if (traits & TRAIT_DRAW)
		return EFFECT_DRAWS;
	if ((traits & TRAIT_BUS) && !sends &&
	    !(words.has_byte && (traits & (TRAIT_COMMAND | TRAIT_DATA))))
		return effect_on_bus(traits, words, has_pair);
	if ((traits & TRAIT_FOREIGN) ||
	    (traits & (TRAIT_SETUP | TRAIT_COMMAND | TRAIT_DATA)) == TRAIT_SETUP ||
	    token_in_list(arguments.end - 1, " ENABLE DISABLE "))
		return EFFECT_MAY_WRITE;
	if (words.has_byte || (words.has_number && (sends || (traits & TRAIT_DELAY))))
		return EFFECT_WRITES;
	return EFFECT_MAY_WRITE;
}

/* In C, a name in capitals that is not declared here may be a port. */
enum effect effect_of_assignment(const struct source *source, const struct token *name,
				 struct range value)
{
	const char *member = name->symbol->member->text;

	if (source->is_python || syntax_is_declared(name) || strcasestr(member, "width") ||
	    strcasestr(member, "height"))
		return EFFECT_NONE;
	return name_is_in_capitals(member) ? effect_of_call(source, name, value) : EFFECT_NONE;
}

void effect_warn(const struct source *source, struct range code)
{
	parser_warn(source_at(source, code.begin), "'%s' may write to the panel, and is left out",
		    source_quote(code).text);
}
