#include "hw/node.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/str.h"
#include "hw/busy-hint.h"

static int compare_paths(const void *a, const void *b)
{
	return strverscmp(*(char *const *)a, *(char *const *)b);
}

void node_list(const char *pattern, glob_t *nodes)
{
	*nodes = (glob_t){ 0 };
	if (glob(pattern, GLOB_NOSORT, NULL, nodes) == 0)
		qsort(nodes->gl_pathv, nodes->gl_pathc, sizeof(char *), compare_paths);
}

const char *node_service_access_hint(const char *path)
{
	struct stat status;

	if (stat(path, &status) == 0 && status.st_uid != 0) {
		const struct passwd *owner = getpwuid(status.st_uid);

		/* The udev rules take a node only from root. */
		if (!owner || strcmp(owner->pw_name, SERVICE_USER) != 0)
			return "add the user " SERVICE_USER
			       " to a group that may use it, as it belongs to another user";
	}
	return "run 'sudo udevadm trigger', which makes the user " SERVICE_USER " its owner";
}

int node_error(const char *path, int errnum, const char *if_missing, struct error *error)
{
	switch (-errnum) {
	case ENOENT:
	case ENODEV:
	case ENXIO:
		return FAIL(error, -ENOENT, "%s does not exist; %s", path, if_missing);
	case EACCES:
		return FAIL(error, errnum, "%s: permission denied; use sudo, or for the service %s",
			    path, node_service_access_hint(path));
	case EPERM:
		return FAIL(error, errnum,
			    "%s: the sandbox forbids it; restart the service if its kernel module "
			    "was loaded later, or add it to DeviceAllow= in the unit",
			    path);
	default:
		return FAIL(error, errnum, "%s: %s", path, strerror(-errnum));
	}
}

int node_open(const char *path, const char *if_missing, struct error *error)
{
	const int fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY);

	return fd >= 0 ? fd : node_error(path, -errno, if_missing, error);
}

int node_claim(int fd, uint16_t offset, const char *chip, struct error *error)
{
	struct flock lock = { .l_type = F_WRLCK, .l_start = offset, .l_len = 1 };
	char file[PATH_MAX];
	char name[NAME_MAX];

	if (fcntl(fd, F_SETLK, &lock) == 0)
		return 0;
	if (fcntl(fd, F_GETLK, &lock) < 0 || lock.l_type == F_UNLCK)
		return FAIL(error, -EAGAIN, "%s cannot be claimed; try again", chip);
	str_format(file, sizeof(file), "/proc/%d/comm", lock.l_pid);
	if (file_read_line(file, name, sizeof(name)) < 0)
		str_copy(name, sizeof(name), "another program");
	return FAIL(error, -EALREADY, "%s is already driven by %s (pid %d); %s", chip, name,
		    lock.l_pid, busy_hint(name, "stop that first"));
}

bool node_is_removed(int fd)
{
	struct stat status;

	return fstat(fd, &status) < 0 || status.st_nlink == 0;
}
