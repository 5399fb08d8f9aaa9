#include "touchctl/term/prompt.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/str.h"
#include "base/utf8.h"

/* Returns NULL if the variable is unset or empty. */
static const char *getenv_nonempty(const char *name)
{
	const char *value = getenv(name);

	return value && value[0] ? value : NULL;
}

bool prompt_available(void)
{
	return isatty(STDIN_FILENO) && isatty(STDERR_FILENO);
}

bool term_has_colour(FILE *out)
{
	const char *terminal = getenv_nonempty("TERM");

	return isatty(fileno(out)) && !getenv_nonempty("NO_COLOR") &&
	       !(terminal && strcmp(terminal, "dumb") == 0);
}

/*
 * Checks the locale's name instead of calling setlocale(), because SSH often forwards a locale that
 * is not installed on the board.
 */
bool term_has_unicode(void)
{
	static const char *const names[] = { "LC_ALL", "LC_CTYPE", "LANG" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		const char *locale = getenv_nonempty(names[i]);

		if (locale)
			return strcasestr(locale, "UTF-8") || strcasestr(locale, "UTF8");
	}
	return false;
}

void term_print_line(FILE *out, const char *format, ...)
{
	char raw[TERM_LINE_SIZE];
	char safe[2 * TERM_LINE_SIZE];
	va_list args;

	va_start(args, format);
	vsnprintf(raw, sizeof(raw), format, args);
	va_end(args);
	fprintf(out, "%s\n", utf8_printable(safe, sizeof(safe), raw));
}

static int read_answer(const char *question, const char *hint, char reply[static TERM_LINE_SIZE])
{
	char prompt[TERM_LINE_SIZE];
	char *line = NULL;
	size_t capacity = 0;

	str_format(reply, TERM_LINE_SIZE, hint[0] ? "%s [%s] " : "%s %s", question, hint);
	fflush(stdout);
	fputs(utf8_printable(prompt, sizeof(prompt), reply), stderr);

	const bool ended = getline(&line, &capacity, stdin) < 0;

	str_copy(reply, TERM_LINE_SIZE, ended ? "" : str_trim(line));
	free(line);
	if (ended)
		fputc('\n', stderr);
	return ended ? -ECANCELED : 0;
}

static bool is_yes(const char *reply)
{
	return str_same_word(reply, "y") || str_same_word(reply, "yes") ||
	       str_same_word(reply, "ok");
}

static bool is_no(const char *reply)
{
	return str_same_word(reply, "n") || str_same_word(reply, "no");
}

int prompt_ask(const char *question, const char *default_value, char reply[static TERM_LINE_SIZE])
{
	for (unsigned int enters = 1; read_answer(question, default_value, reply) >= 0; enters++) {
		if (!reply[0] || is_yes(reply))
			str_copy(reply, TERM_LINE_SIZE, default_value);
		if (reply[0])
			return 0;
		if (enters == PROMPT_ENTERS_MAX)
			break;
		term_print_line(stderr, "Type one of those listed above, or stop with Ctrl-C.");
	}
	return -ECANCELED;
}

bool prompt_confirm(const char *question, bool default_value)
{
	char reply[TERM_LINE_SIZE];

	while (read_answer(question, default_value ? "Y/n" : "y/N", reply) >= 0) {
		if (!reply[0])
			return default_value;
		if (is_yes(reply) || is_no(reply))
			return is_yes(reply);
		term_print_line(stderr, "Type y or n.");
	}
	return false;
}
