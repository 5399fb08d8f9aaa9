#include "engine/confirm.h"

#include <sys/param.h>

#include "engine/motion.h"

static struct timed_frame *newest(struct confirm_queue *queue)
{
	return &queue->frames[queue->count - 1];
}

static void append(struct confirm_queue *queue, const struct reading *reading,
		   const struct frame *frame)
{
	queue->frames[queue->count++] =
		(struct timed_frame){ .frame = *frame, .time = reading->event_time };
	queue->scan_seen_at = reading->now;
	queue->stood_still = false;
}

static void drop_doubtful_first(struct confirm_queue *queue)
{
	if (queue->first_is_doubtful)
		queue->frames[0] = queue->frames[--queue->count];
	queue->first_is_doubtful = false;
}

static void raise_needed(struct confirm_queue *queue, struct confirmation needed)
{
	queue->needed.by = MAX(queue->needed.by, needed.by);
	queue->needed.count = MAX(queue->needed.count, needed.count);
}

static size_t start_again(struct confirm_queue *queue, const struct reading *reading,
			  const struct frame *frame, struct confirmation needed)
{
	queue->count = 0;
	queue->first_is_doubtful = false;
	queue->needed = needed;
	queue->confirmed = 0;
	append(queue, reading, frame);
	return needed.count ? 0 : 1;
}

static bool same_keys_and_flags(const struct filter_config *config, const struct frame *a,
				const struct frame *b)
{
	return !((a->buttons ^ b->buttons) & config->mapped_buttons) &&
	       !((a->flags ^ b->flags) & FRAME_NOT_FINGER) && a->gesture == b->gesture &&
	       a->gesture_serial == b->gesture_serial;
}

/* Whether the same bytes again are a new scan of a finger that rests, or only a second read. */
static bool repeat_confirms(const struct confirm_queue *queue, const struct reading *reading)
{
	if (queue->needed.by != CONFIRM_BY_SCAN)
		return queue->needed.by == CONFIRM_BY_READ;
	return reading->irq == IRQ_EDGE ||
	       (reading->irq != IRQ_QUIET && reading->now - queue->scan_seen_at >= SCAN_PERIOD_MAX);
}

static size_t count_confirmation(struct confirm_queue *queue)
{
	if (++queue->confirmed < queue->needed.count)
		return 0;
	drop_doubtful_first(queue);
	return queue->count;
}

/* The same contacts, but further away than a finger usually moves in one scan. */
static size_t add_jump(struct confirm_queue *queue, const struct reading *reading,
		       const struct frame *frame, struct confirmation needed)
{
	raise_needed(queue, needed);
	queue->frames[0] = *newest(queue);
	queue->count = 1;
	queue->confirmed = 0;
	append(queue, reading, frame);
	/* With no sign of noise, two corrupt reads in a row are unlikely: the finger is fast. */
	queue->first_is_doubtful = queue->needed.by != CONFIRM_BY_READ;
	return queue->first_is_doubtful ? 0 : queue->count;
}

static bool continues_queue(struct confirm_queue *queue, const struct frame *frame,
			    const struct chip_geometry *range)
{
	const struct frame *last = &newest(queue)->frame;
	const struct frame *before = queue->count > 1 ? &newest(queue)[-1].frame : NULL;

	if (queue->first_is_doubtful && motion_is_steady(before, last, frame, range))
		queue->first_is_doubtful = false;
	if (queue->first_is_doubtful) {
		drop_doubtful_first(queue);
		last = &newest(queue)->frame;
		before = NULL;
	}
	/* A further finger may land meanwhile, but that confirms no lift and no key. */
	if (frame->count > last->count && (!last->count || queue->needed.by == CONFIRM_BY_READ))
		return false;
	return motion_is_continuous(last, before, last, frame, range);
}

void confirm_note_unchanged(struct confirm_queue *queue, usec_t now)
{
	queue->stood_still |= now - queue->scan_seen_at >= SCAN_PERIOD_MAX;
}

bool confirm_ends_tap(const struct confirm_queue *queue, const struct reading *reading,
		      const struct frame *frame)
{
	return queue->count == 1 && queue->needed.by == CONFIRM_BY_SCAN &&
	       queue->needed.count == 1 && queue->stood_still && reading->irq != IRQ_QUIET &&
	       !frame_is_touched(frame) && !(frame->flags & FRAME_NOT_FINGER);
}

size_t confirm_add(struct confirm_queue *queue, const struct filter_config *config,
		   const struct reading *reading, const struct frame *frame,
		   struct confirmation needed)
{
	if (!queue->count || !same_keys_and_flags(config, &newest(queue)->frame, frame))
		return start_again(queue, reading, frame, needed);
	/* A frame stays in doubt however long it lies in the chip's registers. */
	if (frame_same_contacts(&newest(queue)->frame, frame)) {
		newest(queue)->time = reading->event_time;
		confirm_note_unchanged(queue, reading->now);
		raise_needed(queue, needed);
		if (!repeat_confirms(queue, reading))
			return 0;
		queue->scan_seen_at = reading->now;
		return count_confirmation(queue);
	}
	if (reading->now - newest(queue)->time >= FILTER_HOLD_TIME)
		return start_again(queue, reading, frame, needed);
	if (!continues_queue(queue, frame, &config->range))
		return needed.count && frame_same_ids(&newest(queue)->frame, frame)
			       ? add_jump(queue, reading, frame, needed)
			       : start_again(queue, reading, frame, needed);

	const bool has_new_contact = frame->count > newest(queue)->frame.count;

	raise_needed(queue, needed);
	if (!has_new_contact)
		append(queue, reading, frame);
	if (!needed.count)
		return queue->count;
	if (!has_new_contact)
		return count_confirmation(queue);
	if (queue->needed.by == CONFIRM_BY_SCAN && count_confirmation(queue))
		return queue->count;
	return start_again(queue, reading, frame, needed);
}
