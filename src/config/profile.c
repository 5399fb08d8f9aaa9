#include "config/profile.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

#include "base/str.h"
#include "base/text.h"
#include "config/syntax.h"
#include "config/values.h"

#define PROFILES "panels/*.conf"
#define OTHER_PANELS "For another panel, name its protocol and size instead"

static void list_directory(const char *directory, glob_t *profiles)
{
	char pattern[PATH_MAX] = "";

	for (const char *at = directory; *at; at++)
		str_append(pattern, sizeof(pattern), "%s%c", strchr("*?[\\", *at) ? "\\" : "", *at);
	str_append(pattern, sizeof(pattern), "/" PROFILES);
	glob(pattern, profiles->gl_pathc ? GLOB_APPEND : 0, NULL, profiles);
}

void profile_list(glob_t *profiles)
{
	char program[PATH_MAX] = "";
	char *slash = NULL;

	*profiles = (glob_t){ 0 };
	list_directory(CONFIG_DIR, profiles);

	const size_t own = profiles->gl_pathc;

	if (readlink("/proc/self/exe", program, sizeof(program) - 1) > 0)
		slash = strrchr(program, '/');
	if (slash) {
		*slash = '\0';
		list_directory(program, profiles);
	}
	if (profiles->gl_pathc == own)
		list_directory(DATA_DIR, profiles);
}

void profile_name(const char *path, char name[static CONFIG_NAME_SIZE])
{
	const char *file = basename(path);

	str_format(name, CONFIG_NAME_SIZE, "%.*s", (int)(strlen(file) - strlen(".conf")), file);
}

/* Keeps the letters, in lower case, and the digits. */
static void squeeze(const char *text, char out[static CONFIG_NAME_SIZE])
{
	size_t length = 0;

	for (; *text && length < CONFIG_NAME_SIZE - 1; text++)
		if (isalnum((unsigned char)*text))
			out[length++] = (char)tolower((unsigned char)*text);
	out[length] = '\0';
}

static void take_part_number(void *context, unsigned int line, const char *name, char *value)
{
	if (str_same_word(name, "part-number"))
		squeeze(value, context);
}

static void ignore(void *context, unsigned int line, const char *text)
{
}

/* Labels often leave off the end of a part number, but never so much that the model goes. */
static bool matches_part_number(const char *path, const char *model, const char *wanted)
{
	char part_number[CONFIG_NAME_SIZE] = "";
	const struct ini_visitor visitor = { part_number, ignore, take_part_number, ignore };
	FILE *file = NULL;
	struct error error;

	if (text_fopen(&file, path, TEXT_FILE_LIMIT, &error) < 0)
		return false;
	ini_visit(file, &visitor);
	fclose(file);
	return wanted[0] && (strcmp(part_number, wanted) == 0 ||
			     (str_after(part_number, wanted) && str_after(wanted, model)));
}

static const char *search(const glob_t *profiles, const char *model, bool by_part_number)
{
	char wanted[CONFIG_NAME_SIZE];

	squeeze(model, wanted);
	for (size_t i = 0; i < profiles->gl_pathc; i++) {
		const char *path = profiles->gl_pathv[i];
		char name[CONFIG_NAME_SIZE];

		profile_name(path, name);
		squeeze(name, name);
		if (by_part_number ? matches_part_number(path, name, wanted)
				   : !strcmp(name, wanted))
			return path;
	}
	return NULL;
}

static int explain_unknown(const glob_t *profiles, const char *model, struct error *error)
{
	const struct chip_family *family =
		chip_family_find(model) ? chip_family_find(model) : family_of_chip(model);
	struct spelling spelling = { .typed = model };
	char nearest[CONFIG_NAME_SIZE] = "";
	char listed[ERROR_SIZE] = "";

	for (size_t i = 0; i < profiles->gl_pathc; i++) {
		char name[CONFIG_NAME_SIZE];

		profile_name(profiles->gl_pathv[i], name);
		str_append_item(listed, sizeof(listed), name);
		if (spelling_offer(&spelling, name)) {
			str_copy(nearest, sizeof(nearest), name);
			spelling.nearest = nearest;
		}
	}
	if (!listed[0])
		return FAIL(error, -ENOENT,
			    "there are no profiles in %s/panels; install touchd again", DATA_DIR);
	if (spelling_is_near(&spelling))
		return FAIL(error, -ENOENT,
			    "there is no profile '%s'; did you mean '%s'? " OTHER_PANELS, model,
			    nearest);
	if (family)
		return FAIL(error, -ENOENT,
			    "there is no profile '%s'; for a panel with that chip, name the "
			    "protocol '%s' instead of a model",
			    model, family->name);
	return FAIL(error, -ENOENT,
		    "there is no profile '%s'. " OTHER_PANELS ". The profiles are %s", model,
		    listed);
}

int profile_find(const char *model, char path[static PATH_MAX], struct error *error)
{
	glob_t profiles;

	profile_list(&profiles);

	const char *found = search(&profiles, model, false);

	if (!found)
		found = search(&profiles, model, true);
	if (found)
		str_copy(path, PATH_MAX, found);

	const int r = found ? 0 : explain_unknown(&profiles, model, error);

	globfree(&profiles);
	return r;
}
