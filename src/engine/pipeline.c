#include "engine/pipeline.h"

#include <string.h>

#include "base/str.h"

/* Leaves the screen as it is if the size is still unknown. */
static void configure_screen(struct pipeline *pipeline, const struct chip *chip)
{
	const struct engine_spec *spec = pipeline->spec;
	const struct chip_geometry *configured = &spec->chip.declared;
	const struct chip_geometry range = chip_range(chip);
	const struct chip_geometry size = chip_geometry_merge(configured, &range);
	const struct chip_geometry known_early = chip_geometry_merge(configured, &spec->chip.range);
	/* An input device that was made before the chip answered must not change when it does. */
	const int32_t contacts =
		known_early.size_x && known_early.size_y ? configured->contacts : size.contacts;

	if (!size.size_x || !size.size_y)
		return;
	pipeline->range = range;
	transform_init(&pipeline->transform, &spec->axes, &range, &size);
	str_copy(pipeline->screen.name, sizeof(pipeline->screen.name), spec->name);
	pipeline->screen.x = pipeline->transform.x;
	pipeline->screen.y = pipeline->transform.y;
	pipeline->screen.slots = contacts ? contacts : spec->family->max_contacts;
	pipeline->screen.max_pressure = spec->chip.pressure ? UINT8_MAX : 0;
}

static void init_jitter(struct pipeline *pipeline)
{
	const struct engine_spec *spec = pipeline->spec;

	jitter_init(&pipeline->jitter, spec->family->is_resistive ? 0 : spec->jitter);
	rest_init(&pipeline->rest, spec->family->is_resistive ? spec->jitter : 0);
}

void pipeline_init(struct pipeline *pipeline, const struct engine_spec *spec,
		   const struct engine_listener *listener, const struct chip *chip)
{
	*pipeline = (struct pipeline){ .spec = spec, .listener = *listener };
	configure_screen(pipeline, chip);
	slots_init(&pipeline->slots, pipeline->screen.slots, spec->chip.pressure);
	keys_init(&pipeline->keys, &spec->keys);
	debounce_init(&pipeline->debounce, MSEC(spec->debounce_ms));
	init_jitter(pipeline);
	gestures_init(&pipeline->gestures, &spec->keys);
}

/* [keys] names directions on the screen, and the filter sees them as the chip does. */
static uint32_t find_mapped_gestures(const struct pipeline *pipeline)
{
	uint32_t mapped = 0;

	for (enum gesture gesture = GESTURE_NONE; gesture < GESTURE_COUNT; gesture++) {
		struct frame frame = { .gesture = gesture };

		transform_apply(&pipeline->transform, &frame);
		mapped |= keys_key_of_gesture(&pipeline->spec->keys, frame.gesture) ? BIT(gesture)
										    : 0;
	}
	return mapped;
}

void pipeline_restart(struct pipeline *pipeline, const struct chip *chip)
{
	const struct screen old = pipeline->screen;

	configure_screen(pipeline, chip);
	if (memcmp(&old, &pipeline->screen, sizeof(old)) != 0) {
		slots_init(&pipeline->slots, pipeline->screen.slots, pipeline->spec->chip.pressure);
		if (pipeline->listener.screen)
			pipeline->listener.screen(pipeline->listener.context, &pipeline->screen);
	}

	const struct filter_config config = {
		.range = pipeline->range,
		.min_pressure = pipeline->spec->chip.min_pressure,
		.mapped_buttons = keys_mapped_buttons(&pipeline->spec->keys),
		.mapped_gestures = find_mapped_gestures(pipeline),
		.ignore_palm_flags = !pipeline->spec->palm_rejection,
	};

	filter_restart(&pipeline->filter, &config);
	suppress_note_chip_init(&pipeline->suppress, chip->now);
}

static void start_batch(struct pipeline *pipeline, struct event_batch *batch, usec_t time)
{
	/* Time must not go back, but an edge can be older than the previous, timed read. */
	pipeline->event_time = usec_max(pipeline->event_time, time);
	batch_start(batch, pipeline->event_time);
}

/* With a NULL frame, cancels all contacts. */
static void emit_contacts(struct pipeline *pipeline, const struct frame *frame, usec_t time)
{
	struct event_batch batch;

	start_batch(pipeline, &batch, time);
	if (frame)
		slots_update(&pipeline->slots, frame, &batch);
	else if (pipeline->spec->cancel == CANCEL_PALM)
		slots_release_as_palm(&pipeline->slots, &batch);
	else
		slots_update(&pipeline->slots, &(struct frame){ 0 }, &batch);
	if (batch.count && pipeline->listener.events)
		pipeline->listener.events(pipeline->listener.context, &batch);
}

static void emit_keys(struct pipeline *pipeline, uint8_t buttons, enum gesture gesture, usec_t time)
{
	struct event_batch batch;

	start_batch(pipeline, &batch, time);
	keys_update(&pipeline->keys, buttons, gesture, &batch);
	if (batch.count && pipeline->listener.key_events)
		pipeline->listener.key_events(pipeline->listener.context, &batch);
}

static bool wake_screen(struct pipeline *pipeline, usec_t time)
{
	const struct engine_listener *listener = &pipeline->listener;

	if (!listener->wake_screen || !listener->wake_screen(listener->context))
		return false;
	suppress_wake(&pipeline->suppress, time);
	return true;
}

/* With a right click, a touch is passed on only once it cannot become a long press. */
static void emit_or_hold_contacts(struct pipeline *pipeline, const struct frame *frame, usec_t time)
{
	struct right_click *click = &pipeline->right_click;

	if (keys_has_right_click(&pipeline->spec->keys) &&
	    gestures_finger_rests(&pipeline->gestures)) {
		right_click_hold(click, frame, time);
		return;
	}
	if (click->holds_touch) {
		click->holds_touch = false;
		emit_contacts(pipeline, &click->landing.frame, click->landing.time);
		emit_contacts(pipeline, &click->latest.frame, click->latest.time);
	}
	emit_contacts(pipeline, frame, time);
}

/* For the stages after suppress, when a touch does not end with its own lift. */
static void forget_touch(struct pipeline *pipeline, usec_t time)
{
	init_jitter(pipeline);
	gestures_cancel(&pipeline->gestures, time);
	pipeline->right_click.holds_touch = false;
}

static void pass_frame(struct pipeline *pipeline, struct frame frame, usec_t time)
{
	jitter_apply(&pipeline->jitter, &frame);
	rest_apply(&pipeline->rest, &frame);
	transform_apply(&pipeline->transform, &frame);
	gestures_apply(&pipeline->gestures, &frame, &pipeline->screen, time);
	emit_or_hold_contacts(pipeline, &frame, time);
	emit_keys(pipeline, frame.buttons, frame.gesture, time);
}

/* Takes a frame through the stages from suppress on. */
static void handle_frame(struct pipeline *pipeline, struct frame frame, usec_t time)
{
	const bool is_new = suppress_is_new_touch(&pipeline->suppress, &frame);
	const bool replaces_touch = pipeline->gestures.is_enabled &&
				    suppress_replaces_touch(&pipeline->suppress, &frame);

	if (suppress_apply(&pipeline->suppress, &frame, pipeline->maybe_touched, &pipeline->range,
			   time) &&
	    !(is_new && wake_screen(pipeline, time))) {
		/* The old touch must end first, or the two would count as one of two fingers. */
		if (replaces_touch)
			pass_frame(pipeline, (struct frame){ .buttons = frame.buttons }, time);
		pass_frame(pipeline, frame, time);
		return;
	}

	/* The palm gesture always comes with the palm flag, but its key must still be pressed. */
	const bool palm_key =
		frame.gesture == GESTURE_PALM && !suppress_is_inhibited(&pipeline->suppress);

	forget_touch(pipeline, time);
	emit_contacts(pipeline, NULL, time);
	emit_keys(pipeline, 0, palm_key ? GESTURE_PALM : GESTURE_NONE, time);
}

/* An untouched chip is polled too slowly to see a finger come back within debounce-ms. */
static void keep_polling(const struct pipeline *pipeline, const struct reading *reading,
			 struct read_feedback *feedback)
{
	if (reading->irq == IRQ_POLLING && debounce_deadline(&pipeline->debounce) != NEVER)
		feedback->retry_at = usec_min(feedback->retry_at,
					      reading->now + SEC(1) / pipeline->spec->poll_hz);
}

void pipeline_handle_reading(struct pipeline *pipeline, const struct reading *reading,
			     struct filter_result *result)
{
	filter_apply(&pipeline->filter, reading, result);
	pipeline->maybe_touched = result->maybe_touched;
	pipeline->fingers_unsure = result->feedback.unsure;
	if (reading->status == READ_FRAME && result->passed.count && reading->frame.gesture)
		gestures_note_firmware(&pipeline->gestures);
	for (size_t i = 0; i < result->passed.count; i++) {
		struct frame frame = result->passed.frames[i].frame;
		const usec_t time = result->passed.frames[i].time;

		debounce_apply(&pipeline->debounce, &frame, &pipeline->range, time);
		handle_frame(pipeline, frame, time);
	}
	if (result->end_touch)
		pipeline_end_touch(pipeline, reading->now);
	if (!result->passed.count && !result->feedback.contacts_down &&
	    (result->maybe_touched || result->feedback.untouched ||
	     reading->status == READ_NO_DATA))
		suppress_note_no_frame(&pipeline->suppress, result->maybe_touched, reading->now);
	keep_polling(pipeline, reading, &result->feedback);
}

static void emit_pointer(struct pipeline *pipeline, bool with_click, usec_t now)
{
	struct event_batch batch;

	start_batch(pipeline, &batch, now);
	right_click_move_pointer(&pipeline->right_click, &batch);
	if (with_click)
		batch_add_key_tap(&batch, BTN_RIGHT);
	if (pipeline->listener.pointer_events)
		pipeline->listener.pointer_events(pipeline->listener.context, &batch);
}

static void handle_long_press(struct pipeline *pipeline, usec_t now)
{
	gestures_end_long_press(&pipeline->gestures);
	if (keys_has_right_click(&pipeline->spec->keys)) {
		emit_pointer(pipeline, true, now);
		pipeline_cancel_touch(pipeline, now);
	} else {
		emit_keys(pipeline, pipeline->keys.buttons, GESTURE_LONG_PRESS, now);
	}
}

usec_t pipeline_deadline(const struct pipeline *pipeline)
{
	const usec_t lift = debounce_deadline(&pipeline->debounce);

	/* A long press waits while the finger may already have lifted. */
	if (lift != NEVER || pipeline->fingers_unsure)
		return lift;
	return usec_min(right_click_move_time(&pipeline->right_click),
			gestures_long_press_time(&pipeline->gestures));
}

void pipeline_run_timers(struct pipeline *pipeline, usec_t now)
{
	if (now < pipeline_deadline(pipeline))
		return;
	if (now >= debounce_deadline(&pipeline->debounce))
		handle_frame(pipeline, debounce_expire(&pipeline->debounce, now), now);
	else if (now >= right_click_move_time(&pipeline->right_click))
		emit_pointer(pipeline, false, now);
	else
		handle_long_press(pipeline, now);
}

void pipeline_handle_wake_gesture(struct pipeline *pipeline, enum gesture gesture, usec_t time)
{
	struct frame frame = { .gesture = gesture };

	if (suppress_is_inhibited(&pipeline->suppress))
		return;
	/*
	 * It lights the screen as a touch does. Its key is meant for waking, so it is still sent.
	 */
	wake_screen(pipeline, time);
	transform_apply(&pipeline->transform, &frame);
	emit_keys(pipeline, 0, frame.gesture, time);
}

/* The delayed lifts are true ones, so they are passed on before a touch is ended. */
static void flush_debounce(struct pipeline *pipeline, usec_t time)
{
	if (debounce_deadline(&pipeline->debounce) != NEVER)
		handle_frame(pipeline, debounce_expire(&pipeline->debounce, NEVER), time);
}

void pipeline_end_touch(struct pipeline *pipeline, usec_t time)
{
	flush_debounce(pipeline, time);
	debounce_init(&pipeline->debounce, MSEC(pipeline->spec->debounce_ms));
	suppress_end_touch(&pipeline->suppress);
	forget_touch(pipeline, time);
	emit_contacts(pipeline, &(struct frame){ 0 }, time);
	emit_keys(pipeline, 0, GESTURE_NONE, time);
}

void pipeline_cancel_touch(struct pipeline *pipeline, usec_t time)
{
	flush_debounce(pipeline, time);
	suppress_cancel(&pipeline->suppress);
	forget_touch(pipeline, time);
	emit_contacts(pipeline, NULL, time);
	emit_keys(pipeline, 0, GESTURE_NONE, time);
}
