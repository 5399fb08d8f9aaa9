#include "calibrate/display.h"

#include <fcntl.h>
#include <linux/kd.h>
#include <linux/tiocl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "support/harness.h"
#include "support/process.h"

/* The DRM drivers copy the framebuffer to the card in the background. */
#define FLUSH_TIME MSEC(100)

#define FBCON_BIND "/sys/class/vtconsole/vtcon1/bind"

static const struct {
	const char *module;
	const char *parameters;
	bool has_video_memory;
} kinds[DISPLAY_COUNT] = {
	[DISPLAY_BOCHS] = { "bochs", "", true },
	[DISPLAY_CIRRUS] = { "cirrus", "", true },
	[DISPLAY_VIRTIO] = { "virtio_gpu", "" },
	[DISPLAY_VFB] = { "vfb", "vfb_enable=1" },
};

static enum display_kind current;
static unsigned int loaded_count;

const char *display_path(void)
{
	return format("/dev/fb%u", loaded_count - 1);
}

void display_load(enum display_kind kind)
{
	ck_assert_int_eq(RUN("modprobe", kinds[kind].module, kinds[kind].parameters).status, 0);
	current = kind;
	loaded_count++;
	sleep_for(FLUSH_TIME);
	require(access(display_path(), F_OK) == 0, "%s gave no framebuffer", kinds[kind].module);
}

void display_unload_all(void)
{
	/* After a failed test, touchctl's guard may still be at work. */
	sleep_for(FLUSH_TIME);
	vt_ioctl(KDSETMODE, KD_TEXT);
	if (access(FBCON_BIND, F_OK) == 0)
		write_file(FBCON_BIND, "0");
	for (size_t i = 0; i < DISPLAY_COUNT; i++)
		if (access(format("/sys/module/%s", kinds[i].module), F_OK) == 0)
			require(syscall(SYS_delete_module, kinds[i].module, O_NONBLOCK) == 0,
				"cannot unload %s: %m", kinds[i].module);
	loaded_count = 0;
}

/* Keeps nothing open, because touchctl would take that for a program that draws. */
static int ioctl_on(const char *path, unsigned long request, unsigned long argument)
{
	const int fd = open(path, O_RDWR | O_NOCTTY | O_CLOEXEC);
	const int result = ioctl(fd, request, argument);

	require(result >= 0, "%s refused ioctl %#lx: %m", path, request);
	close(fd);
	return result;
}

struct fb_var_screeninfo display_mode(void)
{
	struct fb_var_screeninfo mode = { 0 };

	ioctl_on(display_path(), FBIOGET_VSCREENINFO, (unsigned long)&mode);
	return mode;
}

void display_set_mode(struct fb_var_screeninfo mode)
{
	ioctl_on(display_path(), FBIOPUT_VSCREENINFO, (unsigned long)&mode);
}

struct memory {
	struct fb_var_screeninfo mode;
	size_t stride;
	size_t length;
	uint8_t *bytes;
};

static struct memory map_memory(void)
{
	const char *path =
		kinds[current].has_video_memory
			? format("/sys/class/graphics/fb%u/device/resource0", loaded_count - 1)
			: display_path();
	struct memory memory = { display_mode() };
	struct fb_fix_screeninfo layout = { 0 };

	sleep_for(FLUSH_TIME);
	ioctl_on(display_path(), FBIOGET_FSCREENINFO, (unsigned long)&layout);
	memory.stride = layout.line_length;
	memory.length = memory.stride * memory.mode.yres_virtual;

	const int fd = open(path, O_RDONLY | O_CLOEXEC);

	memory.bytes = mmap(NULL, memory.length, PROT_READ, MAP_SHARED, fd, 0);
	require(memory.bytes != MAP_FAILED, "cannot map %s: %m", path);
	close(fd);
	return memory;
}

static uint32_t mask_of(struct fb_bitfield field)
{
	return (BIT(field.length) - 1) << field.offset;
}

struct position display_find_white(struct pixel from, struct pixel to)
{
	const struct memory memory = map_memory();
	const struct fb_var_screeninfo *mode = &memory.mode;
	const uint32_t white = mask_of(mode->red) | mask_of(mode->green) | mask_of(mode->blue) |
			       mask_of(mode->transp);
	struct position sum = { 0, 0 };
	unsigned int count = 0;

	for (int32_t y = from.y; y < to.y; y++) {
		const void *row = memory.bytes + (y + mode->yoffset) * memory.stride;

		for (int32_t x = from.x; x < to.x; x++) {
			const size_t at = x + mode->xoffset;
			const uint32_t pixel = mode->bits_per_pixel == 16
						       ? ((const uint16_t *)row)[at]
						       : ((const uint32_t *)row)[at];

			if (pixel == white) {
				sum = (struct position){ sum.x + x, sum.y + y };
				count++;
			}
		}
	}
	munmap(memory.bytes, memory.length);
	return count ? (struct position){ sum.x / count, sum.y / count }
		     : (struct position){ -1, -1 };
}

uint32_t display_checksum(void)
{
	const struct memory memory = map_memory();
	const uint32_t checksum = hash_bytes(memory.bytes, memory.length);

	munmap(memory.bytes, memory.length);
	return checksum;
}

int vt_ioctl(unsigned long request, unsigned long argument)
{
	return ioctl_on("/dev/tty0", request, argument);
}

bool vt_is_graphics(void)
{
	int mode = KD_TEXT;

	vt_ioctl(KDGETMODE, (unsigned long)&mode);
	return mode == KD_GRAPHICS;
}

bool vt_is_blanked(void)
{
	char request = TIOCL_BLANKEDSCREEN;

	return vt_ioctl(TIOCLINUX, (unsigned long)&request) > 0;
}
