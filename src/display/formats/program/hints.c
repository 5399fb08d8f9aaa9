#include "display/formats/program/hints.h"

#include "display/formats/program/names.h"
#include "display/formats/program/syntax.h"

static const char *hint_for_call(const struct token *name)
{
	const unsigned int traits = name_traits(name->symbol->text);
	const bool starts_with_number = name[2].symbol->kind == TOKEN_NUMBER;

	if (traits & TRAIT_DELAY)
		return ": its unit of time is not known; write it with delay_ms()";
	if (traits & TRAIT_WIDE)
		return ": it sends more than 8 bits at a time; write each byte with write_data()";
	if (!starts_with_number || (traits & TRAIT_UNSUPPORTED))
		return NULL;
	if (strncasecmp(name->symbol->text, "SSD_", strlen("SSD_")) == 0)
		return ": it is for a bridge to a DSI panel, and its first number may be a packet "
		       "type, a count or the command; if your panel takes SPI, write it as "
		       "write_command(command, data...)";
	return ": its name does not say whether it sends a command or data; write it as "
	       "write_command(command, data...) or write_data(), or remove it if it sends nothing";
}

const char *hint_for_statement(const struct token *at, const struct token *end)
{
	const struct token *after = token_is_name(at) ? chain_last(at) + 1 : end;
	const char *hint = NULL;

	if (after < end && token_is(after, "(") && !token_in_list(at, CONTROL_WORDS))
		hint = hint_for_call(after - 1);
	else if (after < end && token_is(after, "="))
		hint = ": variables are not supported, and this one could be a port that writes to "
		       "the panel; remove it, and use numbers in its place";
	return hint ? hint
		    : ", and might write to the panel; remove it, or write it with "
		      "write_command(), write_data() and delay_ms()";
}
