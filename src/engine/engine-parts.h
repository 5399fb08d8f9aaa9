/* What the engine's files share. */
#pragma once

#include "engine/engine.h"

/* engine-set-up.c */

/* Works out the screen from the configuration and the chip. Returns false without a size. */
bool engine_fit_screen(struct engine *engine);
enum chip_result engine_set_up_chip(struct engine *engine, usec_t now);

/* Makes INT an input, in the chip's style. */
void engine_listen(struct engine *engine, unsigned int int_style);

/* engine-read.c */

/* Why and when the chip is being read. */
struct read_context {
	enum int_signal signal;
	usec_t now;
	usec_t event_time;
};

void engine_serve_chip(struct engine *engine, struct read_context *context);

/* engine-sift.c */

void engine_sift(struct engine *engine, struct frame *frame, usec_t now);

/* engine-show.c; frames are in the chip's coordinates. */

/* Passes a believed frame through the gate to programs. */
void engine_show(struct engine *engine, const struct frame *frame, usec_t time);

/* For a frame with a palm or water that is not believed otherwise. */
void engine_block(struct engine *engine, const struct frame *frame, usec_t time);

/* Only moves the contacts that programs have. */
void engine_preview(struct engine *engine, const struct frame *frame, usec_t time);

void engine_show_wake_gesture(struct engine *engine, enum gesture gesture, usec_t time);
void engine_lift_all(struct engine *engine, usec_t time);

/* Ends what programs have without a click, and keeps the rest of this touch from them. */
void engine_cancel_all(struct engine *engine, usec_t time);
