/* The uinput devices. Each is a plain descriptor, and exists until its last copy is closed. */
#pragma once

#include <limits.h>
#include <linux/input.h>
#include <linux/uinput.h>
#include <stdint.h>

#include "base/error.h"

struct screen_axis {
	int32_t size;	    /* the maximum is one less */
	int32_t resolution; /* units per mm; 0 on both axes if unknown */
};

/* Can be compared and hashed as raw bytes: it has no padding, and `name` is zero-filled. */
struct screen {
	char name[UINPUT_MAX_NAME_SIZE];
	struct screen_axis x;
	struct screen_axis y;
	int32_t slots;
	int32_t max_pressure; /* 0 if there is no pressure axis */
};

/* Can also be compared and hashed as raw bytes. */
struct keypad {
	char name[UINPUT_MAX_NAME_SIZE];
	uint8_t keys[KEY_CNT / CHAR_BIT]; /* a bit for each code */
};

enum {
	TRACKING_ID_MAX = 0xFFFF
};

/* These return the descriptor of a new device. The udev rules name its link after `phys`. */
int uinput_create_screen(const struct screen *screen, const char *phys, struct error *error);
int uinput_create_keypad(const struct keypad *keypad, const char *phys, struct error *error);
/* An absolute mouse with the screen's axes, for right clicks. */
int uinput_create_pointer(const struct screen *screen, const char *phys, struct error *error);

/* Makes the name of a further device from the screen's. The suffix always fits. */
void uinput_join_name(char out[static UINPUT_MAX_NAME_SIZE], const char *name, const char *suffix);

/* Writes all events in one system call. */
int uinput_write(int fd, const struct input_event *events, size_t count);
