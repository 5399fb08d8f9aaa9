/* Takes out of a frame the buttons, gestures and flags that mean nothing, or are likely noise. */
#include "engine/engine-parts.h"

/*
 * Any byte is a possible set of buttons. So a change among those that have no key is likely noise,
 * as is whatever is pressed with it, and none is pressed while noise is about.
 */
static void sift_buttons(struct engine *engine, struct frame *frame, usec_t now)
{
	const uint8_t unmapped = frame->buttons & ~keys_mapped_buttons(&engine->spec->keys);
	const uint8_t pressed = frame->buttons & ~engine->filter.accepted.buttons;
	const bool noisy = unmapped && unmapped != engine->unmapped_buttons;

	if (noisy && engine->unmapped_buttons)
		filter_note_garbage(&engine->filter, now);
	engine->unmapped_buttons = unmapped;
	engine->noisy_buttons = noisy ? pressed : engine->noisy_buttons & pressed;
	frame_flag_if(frame, FRAME_ODD, noisy);
	frame->buttons &= ~(now < engine->filter.noise_until ? pressed : engine->noisy_buttons);
}

/* A gesture that has no key is no news. */
static void sift_gesture(const struct engine *engine, struct frame *frame)
{
	struct frame turned = { .gesture = frame->gesture };

	axes_apply(&engine->axes, &turned);
	if (!engine->spec->keys.gestures[turned.gesture])
		frame->gesture = GESTURE_NONE;
}

/* Amid garbage, a palm or water with no finger in sight must not shut the next touch out. */
static void sift_flags(const struct engine *engine, struct frame *frame, usec_t now)
{
	if (((frame->flags & FRAME_ODD) || now < engine->filter.noise_until) && !frame->count &&
	    !engine->filter.accepted.count)
		frame->flags &= ~(uint32_t)FRAME_NO_FINGER;
}

void engine_sift(struct engine *engine, struct frame *frame, usec_t now)
{
	sift_buttons(engine, frame, now);
	sift_gesture(engine, frame);
	sift_flags(engine, frame, now);
}
