/* Finds and reads the headers that --include names, and those that lie beside the file. */
#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>

#include "base/str.h"
#include "display/formats/source/reader.h"

static bool is_file(char path[static PATH_MAX], const char *directory, const char *name)
{
	struct stat status;

	return str_format(path, PATH_MAX, "%s%s", directory, name) && stat(path, &status) == 0 &&
	       S_ISREG(status.st_mode);
}

/* Code from Windows often spells a header's name in another case than the file has. */
static bool find_beside(char path[static PATH_MAX], const char *file, const char *name)
{
	char directory[PATH_MAX];

	str_format(directory, sizeof(directory), "%s%.*s", strchr(file, '/') ? "" : "./",
		   (int)(str_base_name(file) - file), file);

	bool found = is_file(path, directory, name);
	DIR *entries = found ? NULL : opendir(directory);

	for (const struct dirent *entry; entries && !found && (entry = readdir(entries));)
		found = strcasecmp(entry->d_name, name) == 0 &&
			is_file(path, directory, entry->d_name);
	if (entries)
		closedir(entries);
	return found;
}

char *header_read(struct source *source, const char *name, bool is_option)
{
	struct init_parser *parser = source->parser;
	struct init_diagnostic diagnostic;
	struct init_parser header = { .diagnostic = &diagnostic, .total_size = parser->total_size };
	char path[PATH_MAX];

	if ((!parser->path || !find_beside(path, parser->path, name)) &&
	    (!is_option || !is_file(path, "", name))) {
		if (is_option)
			parser_fail(parser, "cannot find the header %s", name);
		return NULL;
	}
	parser_load(&header, path);
	parser_decode_text(&header);
	parser->total_size = header.total_size;
	if (header.status < 0)
		parser_fail(parser, "cannot read the header %s: %s%s", path,
			    diagnostic.message.error.text,
			    header.status == -EACCES ? "; make it readable by all users" : "");
	return header.content;
}
