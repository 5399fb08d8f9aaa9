#include "hw/backlight.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "base/file.h"
#include "base/str.h"

#define CLASS_DIR "/sys/class/backlight/"
#define DRM_CONNECTORS "/sys/class/drm/card*-*"

/* bl_power uses the frame buffer's values FB_BLANK_UNBLANK and FB_BLANK_POWERDOWN. */
enum power {
	POWER_ON = 0,
	POWER_OFF = 4
};

static int find_directory(struct backlight *backlight, const char *name, struct error *error)
{
	char listed[ERROR_SIZE / 2] = "";
	size_t matches = 0;
	glob_t devices;

	node_list(CLASS_DIR "*", &devices);
	for (size_t i = 0; i < devices.gl_pathc; i++) {
		const char *path = devices.gl_pathv[i];

		str_append_item(listed, sizeof(listed), str_base_name(path));
		if (!name[0] || strcmp(name, str_base_name(path)) == 0 || strcmp(name, path) == 0) {
			str_copy(backlight->directory, sizeof(backlight->directory), path);
			matches++;
		}
	}
	globfree(&devices);
	if (!listed[0])
		return FAIL(error, -ENOENT,
			    CLASS_DIR " is empty; describe the backlight in the device tree");
	if (matches > 1)
		return FAIL(error, -ENOTUNIQ, "there are several backlights; name one of %s",
			    listed);
	if (matches == 0)
		return FAIL(error, -ENOENT, "no backlight is named '%s'; there is %s", name,
			    listed);
	return 0;
}

static int attribute_error(const struct backlight *backlight, const char *attribute,
			   struct error *error)
{
	const char *fix = "";

	if (errno == EACCES)
		fix = "; use sudo, or join the group that owns it";
	if (errno == EROFS)
		fix = "; add ReadWritePaths=/sys/devices to the unit";
	return FAIL(error, -errno, "%s/%s: %s%s", backlight->directory, attribute, strerror(errno),
		    fix);
}

static int open_attribute(const struct backlight *backlight, const char *attribute, int flags,
			  struct error *error)
{
	char path[PATH_MAX];

	str_format(path, sizeof(path), "%s/%s", backlight->directory, attribute);

	const int fd = open(path, flags | O_CLOEXEC);

	return fd < 0 ? attribute_error(backlight, attribute, error) : fd;
}

/* Returns the value, or a negative errno. sysfs updates the value on each read at offset 0. */
static int read_attribute(const struct backlight *backlight, const char *attribute, int fd,
			  struct error *error)
{
	char text[sizeof("2147483647\n")] = "";

	if (pread(fd, text, sizeof(text) - 1, 0) < 0)
		return attribute_error(backlight, attribute, error);
	return abs((int)strtol(text, NULL, 10));
}

static int write_attribute(const struct backlight *backlight, const char *attribute, int32_t value,
			   struct error *error)
{
	const int fd = open_attribute(backlight, attribute, O_WRONLY, error);

	if (fd < 0)
		return fd;

	const int r = dprintf(fd, "%" PRId32 "\n", value) < 0
			      ? attribute_error(backlight, attribute, error)
			      : 0;

	close(fd);
	return r;
}

static int open_attributes(struct backlight *backlight, struct error *error)
{
	const int fd = open_attribute(backlight, "max_brightness", O_RDONLY, error);

	if (fd < 0)
		return fd;
	backlight->max_brightness = read_attribute(backlight, "max_brightness", fd, error);
	close(fd);
	if (backlight->max_brightness < 0)
		return backlight->max_brightness;
	backlight->brightness_fd = open_attribute(backlight, "brightness", O_RDONLY, error);
	if (backlight->brightness_fd < 0)
		return backlight->brightness_fd;
	backlight->power_fd = open_attribute(backlight, "bl_power", O_RDONLY, error);
	return MIN(backlight->power_fd, 0);
}

int backlight_open(struct backlight *backlight, const char *name, struct error *error)
{
	*backlight = (struct backlight){ .brightness_fd = -1, .power_fd = -1 };

	int r = find_directory(backlight, name, error);

	if (r >= 0)
		r = open_attributes(backlight, error);
	if (r < 0)
		backlight_close(backlight);
	return r;
}

void backlight_close(struct backlight *backlight)
{
	if (backlight->brightness_fd >= 0)
		close(backlight->brightness_fd);
	if (backlight->power_fd >= 0)
		close(backlight->power_fd);
	backlight->brightness_fd = backlight->power_fd = -1;
}

static int read_power(const struct backlight *backlight, struct error *error)
{
	return read_attribute(backlight, "bl_power", backlight->power_fd, error);
}

int backlight_brightness(const struct backlight *backlight, struct error *error)
{
	return read_attribute(backlight, "brightness", backlight->brightness_fd, error);
}

int backlight_is_on(const struct backlight *backlight, struct error *error)
{
	const int power = read_power(backlight, error);

	if (power != POWER_ON)
		return MIN(power, 0);

	const int brightness = backlight_brightness(backlight, error);

	return MIN(brightness, 1);
}

/*
 * Writes bl_power only if it must change. Many systems let users write brightness, but not
 * bl_power.
 */
static int set_power(const struct backlight *backlight, enum power wanted, struct error *error)
{
	const int power = read_power(backlight, error);

	if (power < 0 || power == (int)wanted)
		return MIN(power, 0);
	return write_attribute(backlight, "bl_power", (int32_t)wanted, error);
}

int backlight_turn_on(const struct backlight *backlight, struct error *error)
{
	const int brightness = backlight_brightness(backlight, error);

	if (brightness < 0)
		return brightness;
	if (brightness == 0)
		return backlight_set_percent(backlight, BACKLIGHT_FULL_PERCENT, error);
	return set_power(backlight, POWER_ON, error);
}

int backlight_turn_off(const struct backlight *backlight, struct error *error)
{
	return set_power(backlight, POWER_OFF, error);
}

int backlight_set_brightness(const struct backlight *backlight, int32_t level, struct error *error)
{
	return write_attribute(backlight, "brightness", level, error);
}

int32_t backlight_percent_of(int32_t level, int32_t percent)
{
	const int64_t scaled = (int64_t)level * percent;
	const int64_t nearest = (scaled + BACKLIGHT_FULL_PERCENT / 2) / BACKLIGHT_FULL_PERCENT;

	return (int32_t)(percent > 0 ? MAX(nearest, 1) : 0);
}

int backlight_set_percent(const struct backlight *backlight, int32_t percent, struct error *error)
{
	const int32_t level = backlight_percent_of(backlight->max_brightness, percent);
	const int r = backlight_set_brightness(backlight, level, error);

	return r < 0 || level == 0 ? r : set_power(backlight, POWER_ON, error);
}

static bool attribute_is(const char *directory, const char *attribute, const char *wanted)
{
	char path[PATH_MAX];
	char value[BACKLIGHT_NAME_SIZE];

	str_format(path, sizeof(path), "%s/%s", directory, attribute);
	return file_read_line(path, value, sizeof(value)) >= 0 && strcmp(value, wanted) == 0;
}

/* sysfs does not say which connector a backlight belongs to, so all must be off. */
static bool all_displays_are_off(void)
{
	size_t connected = 0;
	size_t lit = 0;
	glob_t connectors;

	node_list(DRM_CONNECTORS, &connectors);
	for (size_t i = 0; i < connectors.gl_pathc; i++) {
		const char *connector = connectors.gl_pathv[i];

		if (!attribute_is(connector, "status", "connected"))
			continue;
		connected++;
		lit += attribute_is(connector, "enabled", "enabled") &&
		       attribute_is(connector, "dpms", "On");
	}
	globfree(&connectors);
	return connected > 0 && lit == 0;
}

/*
 * The kernel's BL_CORE_FBBLANK flag has no attribute. Some drivers show it in actual_brightness,
 * but pwm-backlight and gpio-backlight do not.
 */
bool backlight_is_blanked(const struct backlight *backlight)
{
	return attribute_is(backlight->directory, "actual_brightness", "0") ||
	       all_displays_are_off();
}
