#include "engine/sanitize.h"

#include "engine/motion.h"

enum {
	EDGE_MARGIN_DIVISOR = 16 /* a finger on the edge is outside by at most this fraction */
};

/* An odd contact that lasts so long is not from a corrupt scan. It is a touch key, for example. */
#define CORRUPT_SCAN_TIME MSEC(80)

void sanitizer_restart(struct sanitizer *sanitizer)
{
	*sanitizer = (struct sanitizer){ .starting = true };
}

void sanitizer_note_fresh(struct sanitizer *sanitizer)
{
	sanitizer->starting = false;
}

void sanitizer_note_idle(struct sanitizer *sanitizer)
{
	*sanitizer = (struct sanitizer){ 0 };
}

static bool has_same_contact(const struct frame *frame, const struct contact *contact)
{
	/* Not frame_find(): stale bytes can hold the same id twice. */
	for (uint8_t i = 0; i < frame->count; i++)
		if (frame->contacts[i].id == contact->id && frame->contacts[i].x == contact->x &&
		    frame->contacts[i].y == contact->y)
			return true;
	return false;
}

/* Moves the stale contacts and buttons from `frame` to `found`. */
static void split_stale(const struct frame *stale, struct frame *frame, struct frame *found)
{
	const uint8_t count = frame->count;

	*found = (struct frame){ .buttons = frame->buttons & stale->buttons };
	frame->buttons &= (uint8_t)~stale->buttons;
	frame->count = 0;
	for (uint8_t i = 0; i < count; i++)
		frame_add(has_same_contact(stale, &frame->contacts[i]) ? found : frame,
			  frame->contacts[i]);
}

/*
 * The first report after an init can be left over from before a sleep, or be uninitialised memory,
 * as on the Raspberry Pi's 7" panel. An MSI chip can keep its fingers in the report when it
 * releases INT. Such a contact is no finger until it changes.
 */
static void remove_stale(struct sanitizer *sanitizer, const struct reading *reading,
			 struct sanitized *out)
{
	struct frame *stale = &sanitizer->stale;
	struct frame found;

	if (sanitizer->starting || reading->level == LEVEL_RELEASED) {
		*stale = out->frame;
		sanitizer->stale_since = reading->now;
		sanitizer->stale_may_be_real = reading->level != LEVEL_RELEASED;
		sanitizer->starting = false;
	}
	if (reading->level == LEVEL_ASSERTED)
		*stale = (struct frame){ 0 };
	split_stale(stale, &out->frame, &found);
	out->removed_stale = frame_is_touched(&found);
	if (found.count >= stale->count && found.buttons == stale->buttons) {
		sanitizer->missing_since = NEVER;
		return;
	}
	/* They would come back as a stuck finger if only the bus had hidden them. */
	sanitizer->missing_since = usec_min(sanitizer->missing_since, reading->now);
	out->check_health = reading->healthy_at <= sanitizer->missing_since;
	if (!out->check_health) {
		*stale = found;
		sanitizer->missing_since = NEVER;
	}
}

/* Where a light contact is does not matter, so neither does the chip's doubt about that. */
static void remove_light(const struct filter_config *config, struct frame *frame)
{
	const uint8_t count = frame->count;

	frame->count = 0;
	for (uint8_t i = 0; i < count; i++)
		if (frame->contacts[i].pressure >= config->min_pressure)
			frame_add(frame, frame->contacts[i]);
	if (count && !frame->count)
		frame->flags &= ~(uint32_t)FRAME_NOISE;
}

bool position_is_outside(int32_t position, int32_t size)
{
	return position >= size + size / EDGE_MARGIN_DIVISOR;
}

/* Returns the number of axes on which the contact is far outside. With 0, it is now inside. */
static unsigned int clamp_contact(struct contact *contact, const struct chip_geometry *range)
{
	const unsigned int axes = (unsigned int)position_is_outside(contact->x, range->size_x) +
				  position_is_outside(contact->y, range->size_y);

	if (!axes) {
		contact->x = clamp_i32(contact->x, 0, range->size_x - 1);
		contact->y = clamp_i32(contact->y, 0, range->size_y - 1);
	}
	return axes;
}

bool sanitize_partial_frame(const struct filter_config *config, struct frame *frame)
{
	for (uint8_t i = 0; i < frame->count; i++)
		if (clamp_contact(&frame->contacts[i], &config->range))
			return false;
	return true;
}

/*
 * A contact far outside is a touch key beside the picture, or the range is set too small. The
 * other contacts may still be good. Noise is told by its positions, which jump from read to read.
 */
static void remove_outside(struct sanitizer *sanitizer, const struct chip_geometry *range,
			   struct sanitized *out, struct error *reason)
{
	const bool is_clean = out->anomalies == 0;
	const uint8_t count = out->frame.count;
	struct frame outside;

	outside.count = 0;
	out->frame.count = 0;
	for (uint8_t i = 0; i < count; i++) {
		struct contact contact = out->frame.contacts[i];
		const unsigned int axes = clamp_contact(&contact, range);

		out->anomalies += axes;
		frame_add(axes ? &outside : &out->frame, contact);
	}
	if (!outside.count) {
		sanitizer->outside.count = 0;
		return;
	}

	const bool continuous =
		motion_is_continuous(&outside, NULL, &sanitizer->outside, &outside, range);

	out->has_outside = true;
	out->outside = outside.contacts[0];
	out->outside_is_touch =
		out->anomalies == 1 ||
		(continuous && (is_clean || motion_any(&sanitizer->outside, &outside)));
	out->is_invalid = !out->frame.count && out->anomalies > 1 && !continuous;
	error_set(reason, "the point %d,%d is outside %dx%d", out->outside.x, out->outside.y,
		  range->size_x, range->size_y);
	sanitizer->outside.count = 0;
	for (uint8_t i = 0; i < outside.count; i++)
		frame_add(&sanitizer->outside, outside.contacts[i]);
}

static bool id_is_repeated(const struct frame *frame, uint8_t id)
{
	unsigned int count = 0;

	for (uint8_t i = 0; i < frame->count; i++)
		count += frame->contacts[i].id == id;
	return count > 1;
}

/* Nothing tells which of two contacts with one id is the finger. Each is a sign of noise. */
static void remove_repeated_ids(struct sanitized *out, struct error *reason)
{
	if (out->frame.count < 2)
		return;

	const struct frame all = out->frame;

	out->frame.count = 0;
	for (uint8_t i = 0; i < all.count; i++) {
		if (id_is_repeated(&all, all.contacts[i].id)) {
			error_set(reason, "the report has id %u twice", all.contacts[i].id);
			out->anomalies++;
		} else {
			frame_add(&out->frame, all.contacts[i]);
		}
	}
	out->is_invalid = !out->frame.count;
}

static void note_odd_contacts(struct sanitizer *sanitizer, uint8_t count, usec_t now,
			      struct sanitized *out)
{
	if (count > sanitizer->odd_count)
		sanitizer->odd_count_rose_at = now;
	sanitizer->odd_count = count;
	out->has_new_odd_contact = count && now - sanitizer->odd_count_rose_at < CORRUPT_SCAN_TIME;
}

/* Any byte is a valid set of buttons. If one without a key goes down, all new ones are suspect. */
static void check_buttons(const struct filter_config *config, const struct frame *accepted,
			  struct sanitized *out)
{
	const uint8_t pressed = out->frame.buttons & (uint8_t)~accepted->buttons;

	out->unknown_buttons = pressed & (uint8_t)~config->mapped_buttons;
	if (out->unknown_buttons)
		out->anomalies += (unsigned int)__builtin_popcount(pressed);
}

void sanitize_frame(struct sanitizer *sanitizer, const struct filter_config *config,
		    const struct reading *reading, const struct frame *accepted,
		    struct sanitized *out, struct error *reason)
{
	struct frame *frame = &out->frame;

	*out = (struct sanitized){ .frame = reading->frame };
	remove_stale(sanitizer, reading, out);
	remove_light(config, frame);
	if (!(config->mapped_gestures & BIT(frame->gesture)))
		frame->gesture = GESTURE_NONE;
	if (config->ignore_palm_flags)
		frame->flags &= ~(uint32_t)FRAME_NOT_FINGER;
	out->anomalies = frame->flags & FRAME_ODD_BITS ? 1 : 0;
	check_buttons(config, accepted, out);

	const uint8_t reported_count = frame->count;

	remove_outside(sanitizer, &config->range, out, reason);
	remove_repeated_ids(out, reason);
	note_odd_contacts(sanitizer, (uint8_t)(reported_count - frame->count), reading->now, out);
}
