#include "touchd/saved-light.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/log.h"
#include "base/str.h"
#include "config/config.h"
#include "control/protocol.h"

/* The file has one line: the brightness, the dimmed brightness and the backlight's name. */
#define FILE_SUFFIX ".backlight"

enum {
	FILE_MODE = 0644
};

int saved_light_write(struct saved_light *saved, const struct backlight *backlight,
		      const char *socket_path, struct error *error)
{
	struct atomic_file file;

	str_format(saved->path, sizeof(saved->path), "%s" FILE_SUFFIX, socket_path);

	int r = atomic_file_open(&file, saved->path, FILE_MODE, error);

	if (r >= 0) {
		fprintf(file.stream, "%" PRId32 " %" PRId32 " %s\n", saved->brightness,
			saved->dimmed, str_base_name(backlight->directory));
		r = atomic_file_commit(&file, error);
		atomic_file_close(&file);
	}
	if (r < 0)
		saved->path[0] = '\0';
	return r;
}

int saved_light_restore(struct saved_light *saved, const struct backlight *backlight,
			struct error *error)
{
	int r = backlight_brightness(backlight, error);

	if (r == saved->dimmed && r != saved->brightness)
		r = backlight_set_brightness(backlight, saved->brightness, error);
	if (r >= 0)
		r = backlight_turn_on(backlight, error);
	if (r < 0)
		return r;
	unlink(saved->path);
	saved->path[0] = '\0';
	return 0;
}

static bool parse_level(const char *text, int32_t *level)
{
	int64_t value = 0;

	if (!text || !str_to_integer(text, &value) || value < 0 || value > INT32_MAX)
		return false;
	*level = (int32_t)value;
	return true;
}

static int restore_from_file(struct saved_light *saved, struct error *error)
{
	char line[2 * BACKLIGHT_NAME_SIZE];
	char *rest = line;
	struct backlight backlight;

	if (file_read_line(saved->path, line, sizeof(line)) < 0)
		return 0;
	if (!parse_level(strsep(&rest, " "), &saved->brightness) ||
	    !parse_level(strsep(&rest, " "), &saved->dimmed) || !rest)
		return FAIL(error, -EINVAL, "%s: this is not a saved backlight; remove the file",
			    saved->path);

	int r = backlight_open(&backlight, rest, error);

	if (r >= 0)
		r = saved_light_restore(saved, &backlight, error);
	if (r >= 0)
		log_info("restored the backlight, which [idle] had left dark");
	backlight_close(&backlight);
	return r;
}

int saved_light_restore_after_crash(const char *config_name, struct error *error)
{
	struct saved_light saved = { 0 };
	struct sockaddr_un address;
	char config_path[PATH_MAX];
	int r = 0;

	config_resolve_path(config_name, config_path);
	for (unsigned int choice = 0; r >= 0 && control_address(config_path, choice, &address);
	     choice++) {
		str_format(saved.path, sizeof(saved.path), "%s" FILE_SUFFIX, address.sun_path);
		/* A running daemon still needs its file, in case it crashes later. */
		if (access(saved.path, F_OK) == 0 && !control_is_listening(&address))
			r = restore_from_file(&saved, error);
	}
	return r;
}
