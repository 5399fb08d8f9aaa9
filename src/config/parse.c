#include "config/parse.h"

#include <stdarg.h>
#include <string.h>

#include "base/log.h"
#include "base/str.h"
#include "config/syntax.h"
#include "config/values.h"

struct config_parser {
	struct config *config;
	const char *path;
	enum config_source source;
	struct config_log *log;
	const char *section;   /* NULL before the first */
	bool section_is_guess; /* the header was unknown, and `section` is the most similar one */
	unsigned int first_line[CONFIG_MAX_SECTIONS][CONFIG_MAX_KEYS];
};

void config_log_error(struct config_log *log, const char *path, unsigned int line,
		      const char *format, ...)
{
	char cause[2 * ERROR_SIZE];
	va_list args;

	if (++log->errors > CONFIG_MAX_ERRORS) {
		if (log->errors == CONFIG_MAX_ERRORS + 1)
			log_error("%s: more errors follow; is this the right file?", path);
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

#define PARSE_ERROR(parser, line, ...)                                                             \
	config_log_error((parser)->log, (parser)->path, line, __VA_ARGS__)

static void handle_error(void *context, unsigned int line, const char *cause)
{
	struct config_parser *parser = context;

	PARSE_ERROR(parser, line, "%s", cause);
}

static void report_unknown_section(struct config_parser *parser, unsigned int line,
				   const char *name, const struct spelling *spelling)
{
	const struct chip_family *chip_family = family_of_chip(name);
	struct config_section section;
	char listed[ERROR_SIZE] = "";

	if (chip_family || spelling_is_close(spelling)) {
		PARSE_ERROR(parser, line, "unknown section [%.60s]; did you mean [%s]?", name,
			    chip_family ? chip_family->name : spelling->nearest);
		return;
	}
	for (size_t i = 0; config_section_at(i, &section); i++)
		str_append_item(listed, sizeof(listed), section.name);
	PARSE_ERROR(parser, line, "unknown section [%.60s]; the sections are %s", name, listed);
}

static void handle_section(void *context, unsigned int line, const char *name)
{
	struct config_parser *parser = context;
	const struct chip_family *family = chip_family_find(name);
	struct spelling spelling = { .typed = family ? family->name : name };
	struct config_section section;

	if (parser->log->errors > CONFIG_MAX_ERRORS)
		return;
	for (size_t i = 0; config_section_at(i, &section); i++)
		spelling_add_candidate(&spelling, section.name);
	/*
	 * After a misspelled name, continue in the most similar section. The errors in its keys are
	 * then reported in the same run.
	 */
	parser->section = spelling.nearest;
	parser->section_is_guess = !str_same_word(spelling.typed, spelling.nearest);
	if (parser->section_is_guess)
		report_unknown_section(parser, line, name, &spelling);
}

static void report_key_without_hint(struct config_parser *parser, unsigned int line,
				    const char *name)
{
	char listed[2 * ERROR_SIZE] = "";

	if (!parser->section) {
		PARSE_ERROR(parser, line,
			    "unknown key '%.60s', before any section; see touchd.conf(5)", name);
		return;
	}
	for (struct config_key key = { 0 }; config_next_key(&key);)
		if (key.section.name == parser->section)
			str_append_item(listed, sizeof(listed), key.setting->name);
	PARSE_ERROR(parser, line, "unknown key '%.60s' in [%s], which has %s", name,
		    parser->section, listed[0] ? listed : "no keys");
}

static void report_unknown_key(struct config_parser *parser, unsigned int line, const char *name)
{
	struct spelling spelling = { .typed = name };
	const char *nearest_section = "";

	/* Search the current section first, so that it wins if two keys are equally similar. */
	for (int in_section = 1; in_section >= 0; in_section--)
		for (struct config_key key = { 0 }; config_next_key(&key);)
			if ((key.section.name == parser->section) == in_section &&
			    spelling_add_candidate(&spelling, key.setting->name))
				nearest_section = key.section.name;
	if (!spelling_is_close(&spelling))
		report_key_without_hint(parser, line, name);
	else if (!parser->section)
		PARSE_ERROR(parser, line,
			    "'%.60s' comes before any section; did you mean '%s' under [%s]?", name,
			    spelling.nearest, nearest_section);
	else if (nearest_section == parser->section)
		PARSE_ERROR(parser, line, "unknown key '%.60s' in [%s]; did you mean '%s'?", name,
			    nearest_section, spelling.nearest);
	else
		PARSE_ERROR(parser, line,
			    "unknown key '%.60s' in [%s]; did you mean '%s' under [%s]?", name,
			    parser->section, spelling.nearest, nearest_section);
}

static void set_value(struct config_parser *parser, unsigned int line, const struct config_key *key,
		      char *value)
{
	const struct setting *setting = key->setting;
	struct config_origin *origin = &parser->config->origins[key->section.index][key->index];
	/* If the user's file has set this key already, still validate the profile's value. */
	max_align_t unused[SETTING_TEXT_SIZE / sizeof(max_align_t) + 1];
	void *field =
		origin->source ? (void *)unused : (char *)parser->config + config_key_offset(key);
	struct error error;

	if (!setting->type->free_text) {
		value[strcspn(value, "#;")] = '\0';
		value = str_trim(value);
	}
	if (!value[0])
		PARSE_ERROR(parser, line, "%s has no value; give it one or remove the line",
			    setting->name);
	else if (setting->type->parse(setting, value, field, &error) < 0)
		PARSE_ERROR(parser, line, "%s: %s", setting->name, error.text);
	/* Record the origin even for a bad value, or the key would also be reported as missing. */
	if (!origin->source)
		*origin = (struct config_origin){ .source = parser->source, .line = line };
}

static void handle_key(void *context, unsigned int line, const char *name, char *value)
{
	struct config_parser *parser = context;
	struct config_key key;

	if (!parser->section || !config_find_key(parser->section, name, &key)) {
		if (!parser->section_is_guess && parser->log->errors <= CONFIG_MAX_ERRORS)
			report_unknown_key(parser, line, name);
		return;
	}

	unsigned int *first_line = &parser->first_line[key.section.index][key.index];

	if (*first_line) {
		PARSE_ERROR(parser, line, "%s is given twice, first on line %u; keep one",
			    key.setting->name, *first_line);
		return;
	}
	*first_line = line;
	set_value(parser, line, &key, value);
}

int config_parse(struct config *config, FILE *file, const char *path, enum config_source source,
		 struct config_log *log)
{
	struct config_parser parser = {
		.config = config, .path = path, .source = source, .log = log
	};
	const struct ini_visitor visitor = {
		.context = &parser,
		.section = handle_section,
		.key = handle_key,
		.error = handle_error,
	};

	return ini_visit(file, &visitor);
}
