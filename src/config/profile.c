#include "config/profile.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

#include "base/str.h"
#include "base/text.h"
#include "config/syntax.h"
#include "config/values.h"

#define PROFILE_PATTERN "panels/*.conf"
#define OTHER_PANELS_HINT "For another panel, name its protocol and size instead"

static void list_directory(const char *directory, glob_t *profiles)
{
	char pattern[PATH_MAX] = "";

	for (const char *at = directory; *at; at++)
		str_append(pattern, sizeof(pattern), "%s%c", strchr("*?[\\", *at) ? "\\" : "", *at);
	str_append(pattern, sizeof(pattern), "/" PROFILE_PATTERN);
	glob(pattern, profiles->gl_pathc ? GLOB_APPEND : 0, NULL, profiles);
}

void profile_list(glob_t *profiles)
{
	char program[PATH_MAX] = "";
	char *slash = NULL;

	*profiles = (glob_t){ 0 };
	list_directory(CONFIG_DIR, profiles);

	const size_t local_count = profiles->gl_pathc;

	if (readlink("/proc/self/exe", program, sizeof(program) - 1) > 0)
		slash = strrchr(program, '/');
	if (slash) {
		*slash = '\0';
		list_directory(program, profiles);
	}
	if (profiles->gl_pathc == local_count)
		list_directory(DATA_DIR, profiles);
}

void profile_name(const char *path, char name[static CONFIG_NAME_SIZE])
{
	const char *file = str_base_name(path);

	str_format(name, CONFIG_NAME_SIZE, "%.*s", (int)(strlen(file) - strlen(".conf")), file);
}

/* Converts letters to lower case, and drops everything except letters and digits. */
static void normalize_name(const char *text, char out[static CONFIG_NAME_SIZE])
{
	size_t length = 0;

	for (; *text && length < CONFIG_NAME_SIZE - 1; text++)
		if (isalnum((unsigned char)*text))
			out[length++] = (char)tolower((unsigned char)*text);
	out[length] = '\0';
}

static void handle_part_number(void *context, unsigned int line, const char *name, char *value)
{
	if (str_same_word(name, "part-number"))
		normalize_name(value, context);
}

static void ignore(void *context, unsigned int line, const char *text)
{
}

/*
 * The label on a module often omits the end of the part number. So accept a prefix of the part
 * number too, if it includes the whole model name.
 */
static bool matches_part_number(const char *path, const char *model, const char *wanted)
{
	char part_number[CONFIG_NAME_SIZE] = "";
	const struct ini_visitor visitor = { part_number, ignore, handle_part_number, ignore };
	FILE *file = NULL;
	struct error error;

	if (text_fopen(&file, path, TEXT_FILE_LIMIT, &error) < 0)
		return false;
	ini_visit(file, &visitor);
	fclose(file);
	return wanted[0] &&
	       (strcmp(part_number, wanted) == 0 ||
		(str_skip_prefix(part_number, wanted) && str_skip_prefix(wanted, model)));
}

static const char *find_in_list(const glob_t *profiles, const char *model, bool by_part_number)
{
	char wanted[CONFIG_NAME_SIZE];

	normalize_name(model, wanted);
	for (size_t i = 0; i < profiles->gl_pathc; i++) {
		const char *path = profiles->gl_pathv[i];
		char name[CONFIG_NAME_SIZE];

		profile_name(path, name);
		normalize_name(name, name);
		if (by_part_number ? matches_part_number(path, name, wanted)
				   : !strcmp(name, wanted))
			return path;
	}
	return NULL;
}

static int unknown_profile_error(const glob_t *profiles, const char *model, struct error *error)
{
	const struct chip_family *family =
		chip_family_find(model) ? chip_family_find(model) : family_of_chip(model);
	struct spelling spelling = { .typed = model };
	char nearest[CONFIG_NAME_SIZE] = "";
	size_t partial_matches = 0;

	for (size_t i = 0; i < profiles->gl_pathc; i++) {
		char name[CONFIG_NAME_SIZE];

		profile_name(profiles->gl_pathv[i], name);
		partial_matches += strcasestr(name, model) != NULL;
		if (spelling_add_candidate(&spelling, name)) {
			str_copy(nearest, sizeof(nearest), name);
			spelling.nearest = nearest;
		}
	}
	if (!profiles->gl_pathc)
		return FAIL(error, -ENOENT,
			    "there are no profiles in %s/panels; install touchd again", DATA_DIR);
	if (partial_matches > 1)
		return FAIL(error, -ENOENT,
			    "there is no profile '%s', but %zu have that in their name; "
			    "'touchctl panels %s' lists them",
			    model, partial_matches, model);
	if (spelling_is_close(&spelling))
		return FAIL(error, -ENOENT,
			    "there is no profile '%s'; did you mean '%s'? " OTHER_PANELS_HINT,
			    model, nearest);
	if (family)
		return FAIL(error, -ENOENT,
			    "there is no profile '%s'; for a panel with that chip, name the "
			    "protocol '%s' instead of a model",
			    model, family->name);
	return FAIL(error, -ENOENT,
		    "there is no profile '%s'. The profiles are listed by 'touchctl panels', which "
		    "also takes a maker or a size to search for. " OTHER_PANELS_HINT,
		    model);
}

int profile_find(const char *model, char path[static PATH_MAX], struct error *error)
{
	glob_t profiles;

	profile_list(&profiles);

	const char *found = find_in_list(&profiles, model, false);

	if (!found)
		found = find_in_list(&profiles, model, true);
	if (found)
		str_copy(path, PATH_MAX, found);

	const int r = found ? 0 : unknown_profile_error(&profiles, model, error);

	globfree(&profiles);
	return r;
}
