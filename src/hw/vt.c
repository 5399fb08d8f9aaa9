#include "hw/vt.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/kd.h>
#include <linux/tiocl.h>
#include <linux/vt.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/str.h"
#include "hw/node.h"

/* /dev/tty0 is whichever terminal is in front. */
enum {
	ACTIVE_VT = 0
};

static int vt_error(unsigned int number, struct error *error)
{
	const int errnum = errno;

	return FAIL(error, -errnum, "the console /dev/tty%u: %s%s", number, strerror(errnum),
		    errnum == EACCES || errnum == EPERM ? "; use sudo" : "");
}

/* Open it for each use, because a logout on that terminal revokes all of its descriptors. */
static int open_vt(unsigned int number, struct error *error)
{
	char path[NODE_PATH_SIZE];

	str_format(path, sizeof(path), "/dev/tty%u", number);

	const int fd = open(path, O_RDWR | O_NOCTTY | O_CLOEXEC);

	return fd < 0 ? vt_error(number, error) : fd;
}

int vt_get_active(struct vt_state *state, struct error *error)
{
	const int fd = open_vt(ACTIVE_VT, error);
	struct vt_stat terminals = { 0 };
	char request = TIOCL_BLANKEDSCREEN;
	int mode = KD_TEXT;
	int r = 0;

	*state = (struct vt_state){ 0 };
	if (fd < 0)
		return fd == -ENOENT || fd == -ENXIO || fd == -ENODEV ? 0 : fd;
	if (ioctl(fd, VT_GETSTATE, &terminals) < 0 || ioctl(fd, KDGETMODE, &mode) < 0)
		r = vt_error(ACTIVE_VT, error);
	state->number = terminals.v_active;
	state->graphics = mode == KD_GRAPHICS;
	state->blanked = ioctl(fd, TIOCLINUX, &request) > 0;
	close(fd);
	return r;
}

int vt_set_graphics(unsigned int number, bool graphics, struct error *error)
{
	const unsigned long mode = graphics ? KD_GRAPHICS : KD_TEXT;
	const int fd = open_vt(number, error);

	if (fd < 0)
		return fd;

	const int r = ioctl(fd, KDSETMODE, mode) < 0 ? vt_error(number, error) : 0;

	close(fd);
	return r;
}
