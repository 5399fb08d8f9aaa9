#include "touchd/output.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "base/str.h"
#include "base/systemd.h"
#include "config/config.h"
#include "engine/slots.h"

#define SCREEN_PREFIX "screen-"
#define KEYPAD_PREFIX "keypad-"
#define POINTER_PREFIX "pointer-"

int output_write(const struct output *output, const struct event_batch *batch, struct error *error)
{
	const int r = output->fd < 0 ? 0 : uinput_write(output->fd, batch->events, batch->count);

	return r < 0 ? FAIL(error, r, "cannot write input events: %s", strerror(-r)) : 0;
}

/*
 * Releases every slot and key. The kernel ignores keys that are already up or do not exist. The
 * pointer needs nothing, as its button goes down and up in one write.
 */
static void release_everything(const struct outputs *outputs)
{
	struct event_batch batch;
	struct error unused;

	batch_start(&batch, clock_now());
	slots_release_unknown(&batch);
	output_write(&outputs->screen, &batch, &unused);
	for (uint16_t code = 0; outputs->keypad.fd >= 0 && code < KEY_CNT;) {
		batch_start(&batch, clock_now());
		while (code < KEY_CNT && batch.count < BATCH_SIZE - 1)
			batch_add(&batch, EV_KEY, code++, 0);
		batch_add(&batch, EV_SYN, SYN_REPORT, 0);
		output_write(&outputs->keypad, &batch, &unused);
	}
}

static void inherit(void *context, const char *name, int fd)
{
	struct outputs *outputs = context;
	struct output *output = NULL;

	if (str_skip_prefix(name, SCREEN_PREFIX))
		output = &outputs->screen;
	if (str_skip_prefix(name, KEYPAD_PREFIX))
		output = &outputs->keypad;
	if (str_skip_prefix(name, POINTER_PREFIX))
		output = &outputs->pointer;
	if (!output || output->fd >= 0)
		return;
	output->fd = fd;
	str_copy(output->name, sizeof(output->name), name);
}

/* As the unit is named: "touchd" for touchd.conf, and "touchd@left" for left.conf. */
static void set_phys(struct output *output, const char *start, const char *config_name)
{
	char path[PATH_MAX];

	config_resolve_path(config_name, path);

	const char *file = str_base_name(path);
	const char *suffix = strrchr(file, '.');
	const size_t length = suffix ? (size_t)(suffix - file) : strlen(file);

	str_copy(output->phys, sizeof(output->phys), start);
	if (strcmp(file, "touchd.conf") != 0)
		str_append(output->phys, sizeof(output->phys), "@%.*s", (int)length, file);
}

void outputs_init(struct outputs *outputs, const char *config_name)
{
	*outputs = (struct outputs){ .screen = { .fd = -1 },
				     .keypad = { .fd = -1 },
				     .pointer = { .fd = -1 } };
	set_phys(&outputs->screen, "touchd", config_name);
	set_phys(&outputs->keypad, "touchd-keys", config_name);
	set_phys(&outputs->pointer, "touchd-pointer", config_name);
	systemd_take_stored_fds(inherit, outputs);
	release_everything(outputs);
}

/*
 * Returns true if the open device matches the description. Otherwise removes the device, and stores
 * the name for its replacement.
 */
static bool keep_if_matching(struct output *output, const char *prefix, const void *description,
			     size_t size)
{
	char name[OUTPUT_NAME_SIZE];

	str_format(name, sizeof(name), "%s%08" PRIx32, prefix, hash_bytes(description, size));
	if (output->fd >= 0 && strcmp(name, output->name) == 0)
		return true;
	output_discard(output);
	str_copy(output->name, sizeof(output->name), name);
	return false;
}

static int store_device(struct output *output, int fd)
{
	if (fd < 0)
		return fd;
	output->fd = fd;
	systemd_store_fd(output->name, fd);
	return 0;
}

int output_ensure_screen(struct output *output, const struct screen *screen, struct error *error)
{
	if (keep_if_matching(output, SCREEN_PREFIX, screen, sizeof(*screen)))
		return 0;
	return store_device(output, uinput_create_screen(screen, output->phys, error));
}

int output_ensure_keypad(struct output *output, const struct keypad *keypad, struct error *error)
{
	if (keep_if_matching(output, KEYPAD_PREFIX, keypad, sizeof(*keypad)))
		return 0;
	return store_device(output, uinput_create_keypad(keypad, output->phys, error));
}

int output_ensure_pointer(struct output *output, const struct screen *screen, struct error *error)
{
	if (keep_if_matching(output, POINTER_PREFIX, screen, sizeof(*screen)))
		return 0;
	return store_device(output, uinput_create_pointer(screen, output->phys, error));
}

static void output_close(struct output *output)
{
	if (output->fd >= 0)
		close(output->fd);
	output->fd = -1;
}

void outputs_close(struct outputs *outputs)
{
	output_close(&outputs->screen);
	output_close(&outputs->keypad);
	output_close(&outputs->pointer);
}

void output_discard(struct output *output)
{
	if (output->fd >= 0)
		systemd_remove_fd(output->name);
	output_close(output);
}
