#include "hw/uinput.h"

#include <errno.h>
#include <fcntl.h>
#include <libevdev/libevdev-uinput.h>
#include <libevdev/libevdev.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/str.h"
#include "base/utf8.h"
#include "hw/node.h"

#define UINPUT_PATH "/dev/uinput"

/* Nobody assigns vendor ids for I2C input devices. This one is "td" in ASCII. */
enum {
	VENDOR_ID = 0x7464,
	VERSION = 1,
};

enum product_id {
	PRODUCT_SCREEN = 1,
	PRODUCT_KEYPAD = 2,
	PRODUCT_POINTER = 3,
};

static void enable_axis(struct libevdev *device, unsigned int code, struct screen_axis axis)
{
	const struct input_absinfo info = { .maximum = axis.size - 1,
					    .resolution = axis.resolution };

	libevdev_enable_event_code(device, EV_ABS, code, &info);
}

/*
 * Do not add buttons or BTN_TOOL_* codes: toolkits would then treat the device as a mouse or a
 * touchpad.
 */
static void describe_screen(struct libevdev *device, const struct screen *screen)
{
	libevdev_enable_property(device, INPUT_PROP_DIRECT);
	libevdev_enable_event_code(device, EV_KEY, BTN_TOUCH, NULL);
	enable_axis(device, ABS_X, screen->x);
	enable_axis(device, ABS_Y, screen->y);
	enable_axis(device, ABS_MT_SLOT, (struct screen_axis){ .size = screen->slots });
	enable_axis(device, ABS_MT_TRACKING_ID,
		    (struct screen_axis){ .size = TRACKING_ID_MAX + 1 });
	enable_axis(device, ABS_MT_POSITION_X, screen->x);
	enable_axis(device, ABS_MT_POSITION_Y, screen->y);
	enable_axis(device, ABS_MT_TOOL_TYPE, (struct screen_axis){ .size = MT_TOOL_PALM + 1 });
	if (screen->max_pressure)
		enable_axis(device, ABS_MT_PRESSURE,
			    (struct screen_axis){ .size = screen->max_pressure + 1 });
}

/* Without evdev, the kernel creates the input device, but no program can open it. */
static bool lacks_event_node(struct libevdev_uinput *created)
{
	const char *syspath = libevdev_uinput_get_syspath(created);

	return syspath && access(syspath, F_OK) == 0 && !libevdev_uinput_get_devnode(created);
}

/* libevdev does not pass the phys on to uinput, so it is set here. */
static int create(const struct libevdev *device, const char *phys, struct error *error)
{
	struct libevdev_uinput *created = NULL;
	const int fd =
		node_open(UINPUT_PATH, NODE_MODULE_HINT("uinput", "CONFIG_INPUT_UINPUT"), error);

	if (fd < 0)
		return fd;

	int r = ioctl(fd, UI_SET_PHYS, phys) < 0
			? -errno
			: libevdev_uinput_create_from_device(device, fd, &created);
	const bool needs_evdev = r >= 0 && lacks_event_node(created);

	if (r >= 0 && !needs_evdev) {
		r = fcntl(fd, F_DUPFD_CLOEXEC, 0);
		r = r < 0 ? -errno : r;
	}
	/*
	 * libevdev_uinput_destroy() also destroys the kernel device, which must be able to outlive
	 * this process. Close libevdev's descriptor first, so that the call only frees memory.
	 */
	close(fd);
	libevdev_uinput_destroy(created);
	if (needs_evdev)
		return FAIL(error, -ENOENT,
			    "the input device has no node in /dev/input; " NODE_MODULE_HINT(
				    "evdev", "CONFIG_INPUT_EVDEV"));
	if (r < 0)
		return FAIL(error, r, UINPUT_PATH ": cannot create the device: %s", strerror(-r));
	return r;
}

/* Frees `device`. NULL means that its allocation failed. */
static int create_named(struct libevdev *device, const char *name, const char *phys,
			enum product_id product, struct error *error)
{
	if (!device)
		return FAIL(error, -ENOMEM, "out of memory");
	libevdev_set_name(device, name);
	libevdev_set_id_bustype(device, BUS_I2C);
	libevdev_set_id_vendor(device, VENDOR_ID);
	libevdev_set_id_product(device, (int)product);
	libevdev_set_id_version(device, VERSION);

	const int r = create(device, phys, error);

	libevdev_free(device);
	return r;
}

int uinput_create_screen(const struct screen *screen, const char *phys, struct error *error)
{
	struct libevdev *device = libevdev_new();

	if (device)
		describe_screen(device, screen);
	return create_named(device, screen->name, phys, PRODUCT_SCREEN, error);
}

int uinput_create_keypad(const struct keypad *keypad, const char *phys, struct error *error)
{
	struct libevdev *device = libevdev_new();

	for (unsigned int code = 0; device && code < KEY_CNT; code++)
		if (keypad->keys[code / CHAR_BIT] & BIT(code % CHAR_BIT))
			libevdev_enable_event_code(device, EV_KEY, code, NULL);
	return create_named(device, keypad->name, phys, PRODUCT_KEYPAD, error);
}

/*
 * udev and libinput take a device with BTN_LEFT, two axes and no BTN_TOUCH for an absolute mouse.
 * With all three buttons, the kernel also knows that it is not a joystick.
 */
static void describe_pointer(struct libevdev *device, const struct screen *screen)
{
	libevdev_enable_event_code(device, EV_KEY, BTN_LEFT, NULL);
	libevdev_enable_event_code(device, EV_KEY, BTN_RIGHT, NULL);
	libevdev_enable_event_code(device, EV_KEY, BTN_MIDDLE, NULL);
	enable_axis(device, ABS_X, screen->x);
	enable_axis(device, ABS_Y, screen->y);
}

int uinput_create_pointer(const struct screen *screen, const char *phys, struct error *error)
{
	struct libevdev *device = libevdev_new();
	char name[UINPUT_MAX_NAME_SIZE];

	if (device)
		describe_pointer(device, screen);
	uinput_join_name(name, screen->name, " pointer");
	return create_named(device, name, phys, PRODUCT_POINTER, error);
}

void uinput_join_name(char out[static UINPUT_MAX_NAME_SIZE], const char *name, const char *suffix)
{
	/* This shortens a long name without splitting a UTF-8 character. */
	utf8_printable(out, UINPUT_MAX_NAME_SIZE - strlen(suffix), name);
	str_append(out, UINPUT_MAX_NAME_SIZE, "%s", suffix);
}

int uinput_write(int fd, const struct input_event *events, size_t count)
{
	const ssize_t written = write(fd, events, count * sizeof(*events));

	if (written < 0)
		return -errno;
	return (size_t)written == count * sizeof(*events) ? 0 : -EIO;
}
