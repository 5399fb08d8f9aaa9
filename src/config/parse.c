#include "config/parse.h"

#include <stdarg.h>
#include <string.h>

#include "base/log.h"
#include "base/str.h"
#include "config/syntax.h"
#include "config/values.h"

struct parser {
	struct config *config;
	const char *path;
	enum config_source source;
	struct config_log *log;
	const char *section; /* NULL before the first */
	bool section_is_guess;
	unsigned int seen_on[CONFIG_MAX_SECTIONS][CONFIG_MAX_KEYS];
};

void config_mistake(struct config_log *log, const char *path, unsigned int line, const char *format,
		    ...)
{
	char cause[2 * ERROR_SIZE];
	va_list args;

	if (++log->mistakes > CONFIG_MAX_MISTAKES) {
		if (log->mistakes == CONFIG_MAX_MISTAKES + 1)
			log_error("%s: more mistakes follow; is this the right file?", path);
		return;
	}
	va_start(args, format);
	vsnprintf(cause, sizeof(cause), format, args);
	va_end(args);
	if (line)
		log_error("%s:%u: %s", path, line, cause);
	else
		log_error("%s: %s", path, cause);
}

#define MISTAKE(parser, line, ...) config_mistake((parser)->log, (parser)->path, line, __VA_ARGS__)

static void on_mistake(void *context, unsigned int line, const char *cause)
{
	struct parser *parser = context;

	MISTAKE(parser, line, "%s", cause);
}

static void explain_unknown_section(struct parser *parser, unsigned int line, const char *name,
				    const struct spelling *spelling)
{
	const struct chip_family *maker = family_of_chip(name);
	struct config_section section;
	char listed[ERROR_SIZE] = "";

	if (maker || spelling_is_near(spelling)) {
		MISTAKE(parser, line, "unknown section [%.60s]; did you mean [%s]?", name,
			maker ? maker->name : spelling->nearest);
		return;
	}
	for (size_t i = 0; config_section_at(i, &section); i++)
		str_append_item(listed, sizeof(listed), section.name);
	MISTAKE(parser, line, "unknown section [%.60s]; the sections are %s", name, listed);
}

static void on_section(void *context, unsigned int line, const char *name)
{
	struct parser *parser = context;
	const struct chip_family *family = chip_family_find(name);
	struct spelling spelling = { .typed = family ? family->name : name };
	struct config_section section;

	if (parser->log->mistakes > CONFIG_MAX_MISTAKES)
		return;
	for (size_t i = 0; config_section_at(i, &section); i++)
		spelling_offer(&spelling, section.name);
	/* Go on as if it were the nearest, so that the mistakes below show in the same run. */
	parser->section = spelling.nearest;
	parser->section_is_guess = !str_same_word(spelling.typed, spelling.nearest);
	if (parser->section_is_guess)
		explain_unknown_section(parser, line, name, &spelling);
}

static void list_known_keys(struct parser *parser, unsigned int line, const char *name)
{
	char listed[2 * ERROR_SIZE] = "";

	if (!parser->section) {
		MISTAKE(parser, line, "unknown key '%.60s', before any section; see touchd.conf(5)",
			name);
		return;
	}
	for (struct config_key key = { 0 }; config_next_key(&key);)
		if (key.section.name == parser->section)
			str_append_item(listed, sizeof(listed), key.setting->name);
	MISTAKE(parser, line, "unknown key '%.60s' in [%s], which has %s", name, parser->section,
		listed[0] ? listed : "no keys");
}

static void explain_unknown_key(struct parser *parser, unsigned int line, const char *name)
{
	struct spelling spelling = { .typed = name };
	const char *home = "";

	/* Of two keys that are equally near, the one in this section wins. */
	for (int here = 1; here >= 0; here--)
		for (struct config_key key = { 0 }; config_next_key(&key);)
			if ((key.section.name == parser->section) == here &&
			    spelling_offer(&spelling, key.setting->name))
				home = key.section.name;
	if (!spelling_is_near(&spelling))
		list_known_keys(parser, line, name);
	else if (!parser->section)
		MISTAKE(parser, line,
			"'%.60s' stands before any section; did you mean '%s' under [%s]?", name,
			spelling.nearest, home);
	else if (home == parser->section)
		MISTAKE(parser, line, "unknown key '%.60s' in [%s]; did you mean '%s'?", name, home,
			spelling.nearest);
	else
		MISTAKE(parser, line, "unknown key '%.60s' in [%s]; did you mean '%s' under [%s]?",
			name, parser->section, spelling.nearest, home);
}

static void set_value(struct parser *parser, unsigned int line, const struct config_key *key,
		      char *value)
{
	const struct setting *setting = key->setting;
	struct config_origin *origin = &parser->config->origins[key->section.index][key->index];
	/* A value that is overridden is checked all the same. */
	max_align_t unused[SETTING_TEXT_SIZE / sizeof(max_align_t) + 1];
	void *field =
		origin->source ? (void *)unused : (char *)parser->config + config_key_offset(key);
	struct error error;

	if (!setting->type->free_text) {
		value[strcspn(value, "#;")] = '\0';
		value = str_trim(value);
	}
	if (!value[0])
		MISTAKE(parser, line, "%s has no value; give it one or remove the line",
			setting->name);
	else if (setting->type->parse(setting, value, field, &error) < 0)
		MISTAKE(parser, line, "%s: %s", setting->name, error.text);
	/* Even after a mistake, so that the key is not reported as missing too. */
	if (!origin->source)
		*origin = (struct config_origin){ .source = parser->source, .line = line };
}

static void on_key(void *context, unsigned int line, const char *name, char *value)
{
	struct parser *parser = context;
	struct config_key key;

	if (!parser->section || !config_find_key(parser->section, name, &key)) {
		if (!parser->section_is_guess && parser->log->mistakes <= CONFIG_MAX_MISTAKES)
			explain_unknown_key(parser, line, name);
		return;
	}

	unsigned int *seen_on = &parser->seen_on[key.section.index][key.index];

	if (*seen_on) {
		MISTAKE(parser, line, "%s is given twice, first on line %u; keep one",
			key.setting->name, *seen_on);
		return;
	}
	*seen_on = line;
	set_value(parser, line, &key, value);
}

int config_parse(struct config *config, FILE *file, const char *path, enum config_source source,
		 struct config_log *log)
{
	struct parser parser = { .config = config, .path = path, .source = source, .log = log };
	const struct ini_visitor visitor = {
		.context = &parser,
		.section = on_section,
		.key = on_key,
		.mistake = on_mistake,
	};

	return ini_visit(file, &visitor);
}
