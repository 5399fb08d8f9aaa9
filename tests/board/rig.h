/* Inside the guest: plugs a modelled chip in, puts a driver on it, and watches its evdev node. */
#pragma once

#include <libevdev/libevdev.h>

#include "board/module/board.h"
#include "support/panels.h"
#include "support/process.h"
#include "support/viewer.h"

#define RIG_CONFIG "touchd.conf"
#define BOTH_LINES "bus = /dev/i2c-1\nint-gpio = GPIO27\nreset-gpio = GPIO17\n"

enum driver {
	DRIVER_TOUCHD,
	DRIVER_LINUX
};

struct rig {
	const struct panel *panel;
	enum driver driver;
	struct board_parts parts;
	struct hand hand;
	struct process daemon;
	struct libevdev *device; /* NULL if there is none */
	struct viewer viewer;
	bool device_removed;
	struct libevdev *keypad; /* NULL until rig_open_keypad() */
	struct keys_seen keys;
	/* Called after each SYN_REPORT, if set. */
	void (*on_frame)(const struct input_event *report);
};

extern struct rig rig;

enum {
	REPORT_MODEL_COUNT = 4
};

/* A panel for each way of reporting. They stand for all in a test that is not about the chip. */
extern const enum panel_index report_model_panels[REPORT_MODEL_COUNT];

/* The name of its family, for a table. It tells Ilitek's two protocols apart. */
const char *rig_family_name(const struct panel *panel);

/* The same resistive panel, with the chip's range as its size. */
struct panel rig_unscaled(const struct panel *panel);

/*
 * Resets the board to this panel, with no faults and no driver. Writes RIG_CONFIG with both lines.
 */
void rig_plug(const struct panel *panel, uint32_t quirks);

/*
 * Fits keys such as BOTH_LINES to the panel that is plugged in. For one on SPI, I2C bus 1 becomes
 * BOARD_SPI_NODE. For one without a reset pin, "reset-gpio = GPIO17" is left out.
 */
const char *rig_adapt(const char *keys);

/* Writes RIG_CONFIG: the panel's own keys, and then these, adapted. They start inside [touch]. */
void rig_configure(const char *keys);

bool rig_has_reset_pin(void);

/* The node of the panel's bus. */
const char *rig_bus(void);

/* Removes the panel's I2C adapter or SPI controller, or adds it again. */
void rig_set_bus(bool present);

/* Makes the board match rig.parts. */
void rig_apply_parts(void);

/* Starts the driver and opens its device, without waiting for the chip. */
void rig_launch(enum driver driver);

/* rig_launch(), then waits until the driver is running. */
void rig_start(enum driver driver);

/* rig_plug(), rig_configure() and rig_start() for touchd. */
void rig_run(enum panel_index panel, uint32_t quirks, const char *keys);

/* Ends the driver. touchd must exit with 0, and its events must have been valid throughout. */
void rig_stop(void);

/* Opens the touchscreen, if one appears in time. */
bool rig_open_device(usec_t timeout);

/* Opens the second device, which must appear. */
void rig_open_keypad(void);

void rig_patch(size_t offset, const void *bytes, size_t length);

/* Sets a member of the chip's struct model, such as faults.hung. */
#define RIG_SET(member, ...)                                                                       \
	rig_patch(offsetof(struct model, member),                                                  \
		  (__typeof__(((struct model *)NULL)->member)[]){ __VA_ARGS__ },                   \
		  sizeof(((struct model *)NULL)->member))

/* The chip as it is now. Valid until the next call. */
const struct model *rig_chip(void);

/*
 * Keeps a chip that would doze awake. The guest's clock can jump by seconds while a program opens a
 * directory of the host.
 */
void rig_keep_awake(void);

enum board_bias rig_int_bias(void);

/* A hand with that number of fingers, which move with each scan. */
struct hand rig_drag(unsigned int fingers);

void rig_set_hand(struct hand hand);
void rig_suspend(usec_t time);

/* Lets time pass, reading events. */
void rig_wait(usec_t time);

/* Waits until the contacts are the hand's fingers. Returns how long that took, or NEVER. */
usec_t rig_await(const struct hand *hand, usec_t timeout);

/* Sets the hand, and waits until the input device reports it. */
bool rig_touch(struct hand hand);

/* What touchd has logged. */
const char *rig_log(void);
