/* The maXTouch model. With no flag in spec.variant it has the objects T100 and T44. */
#pragma once

#include "model.h"

enum {
	MAXTOUCH_T9 = 1 << 0,
	MAXTOUCH_NO_T44 = 1 << 1,
	MAXTOUCH_OLD_MXT224 = 1 << 2,	/* a real table: T9, no T44, and longer messages */
	MAXTOUCH_SWAPPED = 1 << 3,	/* the swap bit is set, so the ranges are swapped */
	MAXTOUCH_NO_VECTOR = 1 << 4,	/* T100's amplitude and area come one byte earlier */
	MAXTOUCH_CHATTY = 1 << 5,	/* another object has a message before each finger's */
	MAXTOUCH_SAVED_ASLEEP = 1 << 6, /* T7 is zeros after a reset too */
	MAXTOUCH_TOUCH_OFF = 1 << 7,	/* the touch object starts disabled */
	MAXTOUCH_SLOW_TO_WAKE = 1 << 8, /* in deep sleep it answers 25 ms after a first try */
	MAXTOUCH_BAD_CRC = 1 << 9,
	MAXTOUCH_BOOTLOADER = 1 << 10, /* it answers only at its bootloader's address */
	MAXTOUCH_PIXEL2 = 1 << 11,     /* the real table of a Chromebook Pixel 2's touchpad */
};

/* The address of the object of this type, or 0 if there is none. */
uint16_t maxtouch_address(const struct model *model, uint8_t type);

/* Whether T7 holds the values for deep sleep. */
bool maxtouch_is_asleep(struct model *model);

/* The first report id of the object of this type. */
uint8_t maxtouch_report_id(const struct model *model, uint8_t type);
