#include "hw/framebuffer.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <linux/major.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "base/file.h"
#include "base/str.h"

enum {
	SIDE_MIN = 32, /* in pixels */
	SIDE_MAX = 16384,
	WORD_SIZE = 32,
};

static unsigned int count_displays(unsigned int index)
{
	char pattern[NODE_PATH_SIZE];
	char state[WORD_SIZE];
	unsigned int count = 0;
	glob_t files;

	str_format(pattern, sizeof(pattern),
		   "/sys/class/graphics/fb%u/device/drm/card*/card*/status", index);
	node_list(pattern, &files);
	for (size_t i = 0; i < files.gl_pathc; i++)
		count += file_read_line(files.gl_pathv[i], state, sizeof(state)) >= 0 &&
			 strcmp(state, "connected") == 0;
	globfree(&files);
	return count;
}

static struct pixel_format format_of(const struct fb_var_screeninfo *var)
{
	return (struct pixel_format){
		.bits = var->bits_per_pixel,
		.red = { var->red.offset, var->red.length },
		.green = { var->green.offset, var->green.length },
		.blue = { var->blue.offset, var->blue.length },
		.alpha = { var->transp.offset, var->transp.length },
	};
}

static int read_layout(struct framebuffer *framebuffer, struct error *error)
{
	struct fb_fix_screeninfo fix = { 0 };
	struct fb_var_screeninfo var = { 0 };

	if (ioctl(framebuffer->fd, FBIOGET_FSCREENINFO, &fix) < 0 ||
	    ioctl(framebuffer->fd, FBIOGET_VSCREENINFO, &var) < 0)
		return FAIL(error, -EIO, "%s: %s", framebuffer->path, strerror(errno));

	const struct pixel_format format = format_of(&var);
	const size_t bytes = format.bits / CHAR_BIT;
	/* Some old drivers leave line_length at 0. */
	const size_t stride = fix.line_length ? fix.line_length : var.xres_virtual * bytes;

	if (fix.type != FB_TYPE_PACKED_PIXELS || fix.visual != FB_VISUAL_TRUECOLOR ||
	    var.grayscale || !pixel_format_is_supported(&format))
		return FAIL(error, -ENOTSUP,
			    "%s has %u bits a pixel, in a format other than 16-bit or 32-bit true "
			    "colour",
			    framebuffer->path, format.bits);
	if (var.xres < SIDE_MIN || var.yres < SIDE_MIN || var.xres > SIDE_MAX ||
	    var.yres > SIDE_MAX || ((uint64_t)var.xoffset + var.xres) * bytes > stride)
		return FAIL(error, -ENOTSUP, "%s has no usable video mode", framebuffer->path);
	framebuffer->offset = (off_t)var.yoffset * (off_t)stride;
	framebuffer->length = var.yres * stride;
	framebuffer->rows = calloc(var.yres, stride);
	if (!framebuffer->rows)
		return FAIL(error, -ENOMEM, "out of memory");
	framebuffer->pixmap =
		(struct pixmap){ framebuffer->rows + var.xoffset * bytes, (int32_t)var.xres,
				 (int32_t)var.yres, stride, format };
	framebuffer->is_shared = (var.xres != var.xres_virtual || var.yres != var.yres_virtual) &&
				 count_displays(framebuffer->index) > 1;
	return 0;
}

int framebuffer_open(struct framebuffer *framebuffer, const char *path, struct error *error)
{
	struct stat status;

	*framebuffer = (struct framebuffer){ .fd = -1 };
	str_copy(framebuffer->path, sizeof(framebuffer->path), path);
	if (stat(path, &status) < 0)
		return FAIL(error, -ENOENT, "%s: %s", path, strerror(errno));
	if (!S_ISCHR(status.st_mode) || major(status.st_rdev) != FB_MAJOR)
		return FAIL(error, -ENOTTY, "%s is not a framebuffer, such as /dev/fb0", path);
	framebuffer->index = minor(status.st_rdev);
	framebuffer->fd = open(path, O_RDWR | O_CLOEXEC);
	if (framebuffer->fd < 0)
		return FAIL(error, -EIO, "%s: %s%s", path, strerror(errno),
			    errno == EACCES ? "; use sudo" : "");

	const int r = read_layout(framebuffer, error);

	if (r < 0)
		framebuffer_close(framebuffer);
	return r;
}

void framebuffer_close(struct framebuffer *framebuffer)
{
	if (framebuffer->fd >= 0)
		close(framebuffer->fd);
	free(framebuffer->rows);
	framebuffer->fd = -1;
	framebuffer->rows = NULL;
}

/*
 * Returns the id of another process that has the device open, or 0. It compares names, because
 * stat() can hang on a network file system.
 */
static long find_other_user(unsigned int index)
{
	char device[WORD_SIZE];
	char name[WORD_SIZE];
	long user = 0;
	glob_t links;

	str_format(device, sizeof(device), "/dev/fb%u", index);
	node_list("/proc/[0-9]*/fd/*", &links);
	for (size_t i = 0; i < links.gl_pathc && !user; i++) {
		const long pid = strtol(links.gl_pathv[i] + strlen("/proc/"), NULL, 10);
		const ssize_t length = readlink(links.gl_pathv[i], name, sizeof(name) - 1);

		name[length > 0 ? length : 0] = '\0';
		if (pid != getpid() && strcmp(name, device) == 0)
			user = pid;
	}
	globfree(&links);
	return user;
}

/* The emulation refuses its ioctls while there is a DRM master. This one changes nothing. */
int framebuffer_check_visible(const struct framebuffer *framebuffer, struct error *error)
{
	uint32_t crtc = 0;

	if (ioctl(framebuffer->fd, FBIO_WAITFORVSYNC, &crtc) < 0 && errno == EBUSY)
		return FAIL(error, -EBUSY, "%s is hidden by a compositor or another DRM master",
			    framebuffer->path);
	return 0;
}

int framebuffer_check_unused(const struct framebuffer *framebuffer, struct error *error)
{
	const long user = find_other_user(framebuffer->index);
	char path[NODE_PATH_SIZE];
	char name[WORD_SIZE] = "";

	if (!user)
		return 0;
	str_format(path, sizeof(path), "/proc/%ld/comm", user);
	file_read_line(path, name, sizeof(name));
	return FAIL(error, -EBUSY, "%s is in use by %s (process %ld)", framebuffer->path, name,
		    user);
}

bool framebuffer_shows_vt(const struct framebuffer *framebuffer, unsigned int number)
{
	struct fb_con2fbmap map = { .console = number };

	return ioctl(framebuffer->fd, FBIOGET_CON2FBMAP, &map) == 0 &&
	       map.framebuffer == framebuffer->index;
}

void framebuffer_set_blank(const struct framebuffer *framebuffer, bool blank)
{
	const unsigned long level = blank ? FB_BLANK_NORMAL : FB_BLANK_UNBLANK;

	ioctl(framebuffer->fd, FBIOBLANK, level);
}

static int check_transfer(const struct framebuffer *framebuffer, ssize_t length,
			  struct error *error)
{
	if (length == (ssize_t)framebuffer->length)
		return 0;
	return FAIL(error, -EIO, "%s: %s", framebuffer->path,
		    length < 0 ? strerror(errno) : "its memory is smaller than its picture");
}

int framebuffer_read(const struct framebuffer *framebuffer, uint8_t *rows, struct error *error)
{
	return check_transfer(
		framebuffer, pread(framebuffer->fd, rows, framebuffer->length, framebuffer->offset),
		error);
}

/*
 * A write tells a driver with deferred I/O, as for an SPI display, which rows to send. Write all
 * rows at once: DRM's emulation in Linux 6.1 computes an empty area for a write of exactly one row.
 */
int framebuffer_write(const struct framebuffer *framebuffer, const uint8_t *rows,
		      struct error *error)
{
	return check_transfer(
		framebuffer,
		pwrite(framebuffer->fd, rows, framebuffer->length, framebuffer->offset), error);
}
