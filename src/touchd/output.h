/* The daemon's input devices. systemd's fd store keeps them alive while the daemon restarts. */
#pragma once

#include "engine/batch.h"
#include "hw/uinput.h"

enum {
	OUTPUT_NAME_SIZE = 32,
	OUTPUT_PHYS_SIZE = 128,
};

struct output {
	int fd;
	char name[OUTPUT_NAME_SIZE]; /* the FDNAME, with a hash of the device's description */
	char phys[OUTPUT_PHYS_SIZE];
};

struct outputs {
	struct output screen;
	struct output keypad;
	struct output pointer;
};

/*
 * Inherits the previous process's devices, if any, and releases their contacts and keys.
 * `config_name` is as for config_load().
 */
void outputs_init(struct outputs *outputs, const char *config_name);

/* These keep the device if it matches, and replace it if not. */
int output_ensure_screen(struct output *output, const struct screen *screen, struct error *error);
int output_ensure_keypad(struct output *output, const struct keypad *keypad, struct error *error);
int output_ensure_pointer(struct output *output, const struct screen *screen, struct error *error);

/* Does nothing without a device. */
int output_write(const struct output *output, const struct event_batch *batch, struct error *error);

/* Closes our descriptors only. systemd keeps the devices for the next process. */
void outputs_close(struct outputs *outputs);

/* Removes the device. */
void output_discard(struct output *output);
