/*
 * Tells a chip that dozes from one that hangs. Neither acknowledges a transfer, but a dozing chip
 * always goes silent at about the same time after the last touch, and a finger wakes it.
 */
#pragma once

#include "chips/chip.h"

/* Starts as all zeros. */
struct doze {
	struct doze_window from_driver;
	struct doze_window window; /* the driver's, until the chip shows another or none */
	struct doze_window trial;  /* around the last silence, while untouched since its reset */
	bool confirmed;		   /* silence within the window has been seen to be harmless */
	bool active;		   /* a finger is down or INT has fired, so the chip is awake */
	usec_t idle_since;
	usec_t dozing_since; /* 0 while the chip answers */
	usec_t failed_after; /* the idle time at which the current fault began, or 0 */
};

/* Call it after each init of the chip, with the window from the chip's identity. */
void doze_restart(struct doze *doze, const struct doze_window *from_driver, usec_t now);

void doze_note_interrupt(struct doze *doze);

/* The interrupt had no report, as for a heartbeat or a status message. The chip is still idle. */
void doze_forget_interrupt(struct doze *doze);
void doze_note_reply(struct doze *doze, bool touched, usec_t now);

/* Call it when the chip does not acknowledge. Returns false if that is a fault. */
bool doze_explains_silence(struct doze *doze, bool can_reset, usec_t now);
