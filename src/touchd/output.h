/* The daemon's input devices. systemd keeps a copy of each, so that programs never see it go. */
#pragma once

#include "engine/batch.h"
#include "hw/uinput.h"

enum {
	OUTPUT_NAME_SIZE = 32
};

struct output {
	int fd;
	char name[OUTPUT_NAME_SIZE]; /* in systemd's store; it differs whenever the device does */
};

struct outputs {
	struct output screen;
	struct output keypad;
};

/* Takes over the devices of the previous process, if any, and releases what was down on them. */
void outputs_init(struct outputs *outputs);

/* These keep the device if it matches, and replace it if not. */
int output_ensure_screen(struct output *output, const struct screen *screen, struct error *error);
int output_ensure_keypad(struct output *output, const struct keypad *keypad, struct error *error);

/* Does nothing without a device. */
int output_write(const struct output *output, const struct event_batch *batch, struct error *error);

/* Leaves the device to systemd, for the next process. */
void output_close(struct output *output);

/* Removes the device. */
void output_discard(struct output *output);
