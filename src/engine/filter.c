#include "engine/filter.h"

#include "engine/plausibility.h"

#define WARY_AFTER_GARBAGE MSEC(500)

/* Longer than one scan of any supported chip. */
#define SURELY_RESCANNED MSEC(20)

void filter_init(struct filter *filter)
{
	*filter = (struct filter){ .candidate_since = NEVER };
}

void filter_drop_candidate(struct filter *filter)
{
	filter->candidate_since = NEVER;
}

void filter_note_garbage(struct filter *filter, usec_t now)
{
	filter->noise_until = now + WARY_AFTER_GARBAGE;
	filter_drop_candidate(filter);
}

void filter_note_set_up(struct filter *filter, usec_t now)
{
	filter->old_until = now + SURELY_RESCANNED;
	filter_drop_candidate(filter);
}

bool filter_awaits_reread(const struct filter *filter)
{
	return filter->candidate_since != NEVER && filter->candidate_needs == CONFIRM_REREAD;
}

static bool is_candidate(const struct filter *filter, const struct frame *frame)
{
	return filter->candidate_since != NEVER && frame_same_contacts(&filter->candidate, frame) &&
	       !frame_presses(&filter->candidate, frame);
}

static bool is_doubtful(const struct filter *filter, const struct frame *frame, usec_t now)
{
	/* A frame stays in doubt however long it lies in the registers. */
	return (frame->flags & FRAME_ODD) || now < filter->noise_until || now < filter->old_until ||
	       (is_candidate(filter, frame) && filter->candidate_needs == CONFIRM_RESCAN);
}

bool filter_allows_preview(const struct filter *filter, const struct frame *start,
			   const struct chip_geometry *range, usec_t now)
{
	return !(start->flags & (FRAME_NOISE | FRAME_NO_FINGER)) &&
	       !is_doubtful(filter, start, now) && frame_continues(&filter->accepted, start, range);
}

static enum confirmation proof_needed(const struct filter *filter, const struct frame *frame,
				      const struct chip_geometry *range,
				      enum irq_evidence irq_evidence, usec_t now)
{
	const struct frame *accepted = &filter->accepted;
	const bool presses = frame_presses(accepted, frame);

	if (!presses && frame_continues(accepted, frame, range))
		return CONFIRM_NONE;
	/* A false lift does little harm. */
	if (is_doubtful(filter, frame, now))
		return !presses && frame_follows(accepted, frame, range) ? CONFIRM_REREAD
									 : CONFIRM_RESCAN;
	/* One flipped bit makes a button, a gesture or a lift, or a finger of an unused record. */
	return irq_evidence != IRQ_EVIDENCE_EDGE || (frame->buttons & ~accepted->buttons)
		       ? CONFIRM_REREAD
		       : CONFIRM_NONE;
}

static enum confirmation proof_given(const struct filter *filter, const struct frame *frame,
				     const struct chip_geometry *range,
				     enum irq_evidence irq_evidence, usec_t now)
{
	if (filter->candidate_since == NEVER || frame_presses(&filter->candidate, frame))
		return CONFIRM_NONE;
	/* Odd bits amid garbage are more of it, however near to the last frame they fall. */
	if ((frame->flags & FRAME_ODD) && now < filter->noise_until && frame->count)
		return CONFIRM_NONE;
	/* A fast finger is far away by the second read, but noise would hardly strike twice. */
	if (!frame_continues(&filter->candidate, frame, range))
		return filter->candidate_needs == CONFIRM_REREAD && !is_doubtful(filter, frame, now)
			       ? CONFIRM_REREAD
			       : CONFIRM_NONE;

	const bool rescanned = irq_evidence == IRQ_EVIDENCE_EDGE ||
			       frame_has_motion(&filter->candidate, frame) ||
			       (irq_evidence == IRQ_EVIDENCE_UNKNOWN &&
				now - filter->candidate_since >= SURELY_RESCANNED);

	return rescanned ? CONFIRM_RESCAN : CONFIRM_REREAD;
}

bool filter_judge(struct filter *filter, const struct frame *frame,
		  const struct chip_geometry *range, enum irq_evidence irq_evidence, usec_t now)
{
	if (frame->flags & FRAME_NOISE)
		return false;
	if (irq_evidence == IRQ_EVIDENCE_EDGE)
		filter->old_until = 0;

	const enum confirmation needed = proof_needed(filter, frame, range, irq_evidence, now);

	if (proof_given(filter, frame, range, irq_evidence, now) >= needed) {
		filter->accepted = *frame;
		filter->candidate_since = NEVER;
		return true;
	}
	if (!is_candidate(filter, frame)) {
		filter->candidate = *frame;
		filter->candidate_since = now;
		filter->candidate_needs = needed;
	}
	return false;
}

void filter_mark_stale(struct filter *filter, const struct frame *frame)
{
	filter->stale = *frame;
	filter->stale_was_missing = false;
}

bool filter_drop_stale(struct filter *filter, struct frame *frame, bool announced)
{
	const bool leftover =
		filter->stale.count && !announced && frame_same_contacts(&filter->stale, frame);

	if (leftover)
		frame->count = 0;
	/* One read without it may be noise on the bus. */
	else if (announced || filter->stale_was_missing)
		filter->stale.count = 0;
	filter->stale_was_missing = !leftover;
	return leftover;
}
