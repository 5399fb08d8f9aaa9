/* The input devices as Linux sees them. Each is a plain descriptor, and lives until it closes. */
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

/* Has no padding, and unused bytes of the name are zero: it may be compared and hashed whole. */
struct screen {
	char name[UINPUT_MAX_NAME_SIZE];
	struct screen_axis x;
	struct screen_axis y;
	int32_t slots;
	int32_t max_pressure; /* 0 for no such axis */
};

/* The same holds for this. */
struct keypad {
	char name[UINPUT_MAX_NAME_SIZE];
	uint8_t keys[KEY_CNT / CHAR_BIT]; /* a bit for each code */
};

enum {
	TRACKING_ID_MAX = 0xFFFF
};

/* These return the descriptor of a new device. */
int uinput_create_screen(const struct screen *screen, struct error *error);
int uinput_create_keypad(const struct keypad *keypad, struct error *error);

/* One system call for the whole frame. */
int uinput_write(int fd, const struct input_event *events, size_t count);
