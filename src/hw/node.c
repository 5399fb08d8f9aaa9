#include "hw/node.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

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

int node_error(const char *path, int errnum, const char *if_missing, struct error *error)
{
	switch (-errnum) {
	case ENOENT:
	case ENODEV:
	case ENXIO:
		return FAIL(error, -ENOENT, "%s does not exist; %s", path, if_missing);
	case EACCES:
		return FAIL(error, errnum,
			    "%s: permission denied; use sudo, or for the service install the acl "
			    "package and run 'udevadm trigger'",
			    path);
	case EPERM:
		return FAIL(error, errnum,
			    "%s: the sandbox forbids it; add it to DeviceAllow= in the unit", path);
	default:
		return FAIL(error, errnum, "%s: %s", path, strerror(-errnum));
	}
}

int node_open(const char *path, const char *if_missing, struct error *error)
{
	const int fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY);

	return fd >= 0 ? fd : node_error(path, -errno, if_missing, error);
}

bool node_is_removed(int fd)
{
	struct stat status;

	return fstat(fd, &status) < 0 || status.st_nlink == 0;
}
