#include "touchctl/save.h"

#include <libgen.h>
#include <string.h>
#include <unistd.h>

#include "base/log.h"
#include "base/str.h"
#include "control/client.h"

int save_check_access(const char *path, struct error *error)
{
	char directory[PATH_MAX];

	str_copy(directory, sizeof(directory), path);
	if (access(dirname(directory), W_OK) == 0)
		return 0;
	return FAIL(error, -errno, "%s: cannot write it: %s; %s", path, strerror(errno),
		    errno == EACCES ? "use sudo" : "check its directory");
}

static int reload(const char *path, struct error *error)
{
	struct reply reply = { 0 };
	const int r = client_call(path, (const char *const[]){ "reload", NULL }, &reply, error);

	if (r == CLIENT_NO_DAEMON)
		return 0;
	if (r < 0)
		return FAIL(error, r, "touchd has not reloaded: %s", error->text);
	log_info("Reloaded touchd.");
	return 0;
}

int save_and_reload(struct config_edit *edit, struct config *config, struct error *error)
{
	if (config_edit_read(edit, config, CONFIG_NEED_TOUCH) < 0)
		return FAIL(error, -EINVAL, "nothing was saved, because of the errors above");

	const int r = config_edit_save(edit, error);

	if (r < 0)
		return r;
	if (r > 0)
		log_info("Saved %s. The old one is %s" CONFIG_BACKUP_SUFFIX ".", config->path,
			 config->path);
	else
		log_info("Saved %s.", config->path);
	return reload(config->path, error);
}
