#include "display/formats/program/effects.h"

#include <ctype.h>

#include "display/formats/program/names.h"
#include "display/formats/program/routines.h"
#include "display/formats/program/syntax.h"

#define C_TYPES                                                                                    \
	" void char short int long float double bool signed unsigned static const volatile "       \
	"extern typedef struct enum u8 u16 u32 uchar uint "
#define PYTHON_KEYWORDS " import from global pass @ "
#define PURE_FUNCTIONS " const len int str hex bytes bytearray format "
#define CONTROL (TRAIT_RESET | TRAIT_LINE)

/* A name such as "WritePin" only sets a GPIO, and does not write to the panel. */
static bool might_write(unsigned int traits)
{
	return (traits & (TRAIT_COMMAND | TRAIT_DATA | TRAIT_UNSUPPORTED)) ||
	       ((traits & TRAIT_WRITE) && !(traits & TRAIT_GPIO));
}

static bool sets_up(unsigned int traits)
{
	return (traits & TRAIT_SETUP) && (traits & (TRAIT_GPIO | TRAIT_BUS | CONTROL));
}

/* By convention, Python class names are in CamelCase: Pin(4), spidev.SpiDev(). */
static bool is_constructor(const struct source *source, const struct symbol *name)
{
	return source->language == LANGUAGE_PYTHON && !name->routine &&
	       isupper((unsigned char)name->text[0]);
}

static bool call_cannot_write(const struct source *source, const struct token *name)
{
	const struct routine *routine = name->symbol->routine;
	const unsigned int traits = name_traits(name->symbol->text);

	if (might_write(traits) || (routine && routine->writes))
		return false;
	return token_in_list(name, PURE_FUNCTIONS) || sets_up(traits) ||
	       is_constructor(source, name->symbol);
}

bool calls_cannot_write(const struct source *source, const struct token *at,
			const struct token *end)
{
	for (; at < end; at++)
		if (is_call(source, at) && !call_cannot_write(source, at))
			return false;
	return true;
}

static unsigned int traits_of(const struct token *at, const struct token *end)
{
	unsigned int traits = 0;

	for (; at < end; at++)
		if (token_is_name(at))
			traits |= name_traits(at->symbol->text);
	return traits;
}

static bool is_type(const struct token *token)
{
	const char *suffix = strrchr(token->symbol->text, '_');

	return token_in_list(token, C_TYPES) || (suffix && strcmp(suffix, "_t") == 0) ||
	       strstr(token->symbol->text, "TypeDef");
}

static bool is_declaration(const struct source *source, const struct token *at)
{
	if (source->language == LANGUAGE_PYTHON)
		return token_in_list(at, PYTHON_KEYWORDS) ||
		       (token_is_name(at) && token_is(chain_last(at) + 1, "="));
	return is_type(at) && !token_in_list(at + 1, " ( = . -> ");
}

/*
 * `subject` has the traits of the called function or the assigned variable. `rest` has those of the
 * arguments or the value.
 */
static enum effect effect_by_name(unsigned int subject, unsigned int rest)
{
	const unsigned int lines = (subject & TRAIT_GPIO ? subject | rest : subject) & CONTROL;

	if (might_write(subject))
		return EFFECT_UNKNOWN;
	if ((subject & TRAIT_LOG) || sets_up(subject))
		return EFFECT_NONE;
	if (lines & TRAIT_RESET)
		return EFFECT_RESET;
	return lines ? EFFECT_NONE : EFFECT_UNKNOWN;
}

enum effect effect_of(const struct source *source, const struct token *at, const struct token *end)
{
	if (is_declaration(source, at))
		return calls_cannot_write(source, at, end) ? EFFECT_NONE : EFFECT_UNKNOWN;
	if (!token_is_name(at))
		return EFFECT_UNKNOWN;

	const struct token *rest = chain_last(at) + 1;
	const unsigned int subject = traits_of(at, rest);

	if ((rest < end && !token_in_list(rest, " ( = ")) || !calls_cannot_write(source, rest, end))
		return EFFECT_UNKNOWN;
	if (token_is(rest, "=") && (subject & TRAIT_SIZE))
		return EFFECT_NONE;
	return effect_by_name(subject, traits_of(rest, end));
}
