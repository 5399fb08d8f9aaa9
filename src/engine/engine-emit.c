/* The engine's last stage: from believed frames to the listener's events. */
#include "engine/engine-parts.h"
#include "engine/plausibility.h"

static void start_batch(struct engine *engine, struct event_batch *batch, usec_t time)
{
	/* An edge can be older than a read that a timer started. */
	engine->event_time = usec_max(engine->event_time, time);
	batch_start(batch, engine->event_time);
}

static void send_contacts(const struct engine *engine, const struct event_batch *batch)
{
	if (batch->count && engine->listener.events)
		engine->listener.events(engine->listener.context, batch);
}

static void show_contacts(struct engine *engine, const struct frame *mapped, usec_t time)
{
	struct event_batch batch;

	start_batch(engine, &batch, time);
	slots_update(&engine->slots, mapped, &batch);
	send_contacts(engine, &batch);
}

static void show_keys(struct engine *engine, uint8_t buttons, enum gesture gesture, usec_t time)
{
	struct event_batch batch;

	if (buttons == engine->keyed.buttons && !gesture)
		return;
	start_batch(engine, &batch, time);
	keys_change(&engine->spec->keys, engine->keyed.buttons, buttons, &batch);
	keys_tap(&engine->spec->keys, gesture, buttons, &batch);
	engine->keyed.buttons = buttons;
	if (batch.count && engine->listener.key_events)
		engine->listener.key_events(engine->listener.context, &batch);
}

static struct frame on_screen(const struct engine *engine, const struct frame *frame)
{
	struct frame mapped = *frame;

	axes_apply(&engine->axes, &mapped);
	return mapped;
}

static bool is_admitted(const struct engine *engine)
{
	return !engine->listener.admits || engine->listener.admits(engine->listener.context);
}

/*
 * What stands in the register when the chip is set up is no news. Nor is a gesture that is back
 * after a read of zeros: only a new touch makes room for the same one again.
 */
static enum gesture take_gesture(struct engine *engine, const struct frame *mapped)
{
	const struct frame gesture = { .gesture = mapped->gesture,
				       .gesture_serial = mapped->gesture_serial };
	const bool fresh = !engine->first_read && frame_presses(&engine->keyed, &gesture);

	if (gesture.gesture || mapped->count) {
		engine->keyed.gesture = gesture.gesture;
		engine->keyed.gesture_serial = gesture.gesture_serial;
	}
	return fresh ? gesture.gesture : GESTURE_NONE;
}

void engine_show(struct engine *engine, const struct frame *frame, usec_t time)
{
	const struct frame mapped = on_screen(engine, frame);
	const enum gesture gesture = take_gesture(engine, &mapped);
	const bool begins = !engine->slots.pointer.serial && !engine->keyed.buttons &&
			    (frame_is_touched(frame) || gesture);

	if (suppress_take(&engine->suppress, frame, time) && (!begins || is_admitted(engine))) {
		show_contacts(engine, &mapped, time);
		show_keys(engine, mapped.buttons, gesture, time);
		return;
	}
	engine_cancel_all(engine, time);
	/* The palm's own gesture always comes with the flag that shuts the gate. */
	if (gesture == GESTURE_PALM && !engine->suppress.inhibited)
		show_keys(engine, 0, gesture, time);
}

void engine_block(struct engine *engine, const struct frame *frame, usec_t time)
{
	suppress_take(&engine->suppress, frame, time);
	engine_cancel_all(engine, time);
}

void engine_preview(struct engine *engine, const struct frame *frame, usec_t time)
{
	const struct frame mapped = on_screen(engine, frame);

	if (engine->slots.pointer.serial)
		show_contacts(engine, &mapped, time);
}

void engine_show_wake_gesture(struct engine *engine, enum gesture gesture, usec_t time)
{
	const struct frame mapped = on_screen(engine, &(struct frame){ .gesture = gesture });

	if (engine->suppress.inhibited)
		return;
	/* It lights the screen as a touch would, but a key that is meant for waking still goes. */
	is_admitted(engine);
	show_keys(engine, 0, mapped.gesture, time);
}

void engine_lift_all(struct engine *engine, usec_t time)
{
	engine->filter.accepted.count = 0;
	engine->filter.accepted.buttons = 0;
	show_contacts(engine, &engine->filter.accepted, time);
	show_keys(engine, 0, GESTURE_NONE, time);
}

void engine_cancel_all(struct engine *engine, usec_t time)
{
	struct event_batch batch;

	engine->suppress.active |= frame_is_touched(&engine->filter.accepted);
	start_batch(engine, &batch, time);
	slots_cancel(&engine->slots, &batch);
	send_contacts(engine, &batch);
	show_keys(engine, 0, GESTURE_NONE, time);
}
