#include "engine/filter.h"

#include "engine/plausibility.h"

#define WARY_AFTER_GARBAGE MSEC(500)

/* Longer than one scan of any supported chip. */
#define SURELY_RESCANNED MSEC(20)

void trust_init(struct trust *trust)
{
	*trust = (struct trust){ .candidate_since = NEVER };
}

void trust_drop_candidate(struct trust *trust)
{
	trust->candidate_since = NEVER;
}

void trust_note_garbage(struct trust *trust, usec_t now)
{
	trust->wary_until = now + WARY_AFTER_GARBAGE;
	trust_drop_candidate(trust);
}

void trust_note_set_up(struct trust *trust, usec_t now)
{
	trust->old_until = now + SURELY_RESCANNED;
	trust_drop_candidate(trust);
}

bool trust_awaits_reread(const struct trust *trust)
{
	return trust->candidate_since != NEVER && trust->candidate_needs == PROOF_REREAD;
}

static bool is_candidate(const struct trust *trust, const struct frame *frame)
{
	return trust->candidate_since != NEVER && frame_same_contacts(&trust->candidate, frame) &&
	       !frame_presses(&trust->candidate, frame);
}

static bool is_doubtful(const struct trust *trust, const struct frame *frame, usec_t now)
{
	/* A frame stays in doubt however long it lies in the registers. */
	return (frame->flags & FRAME_ODD) || now < trust->wary_until || now < trust->old_until ||
	       (is_candidate(trust, frame) && trust->candidate_needs == PROOF_RESCAN);
}

bool trust_allows_preview(const struct trust *trust, const struct frame *start,
			  const struct chip_geometry *range, usec_t now)
{
	return !(start->flags & (FRAME_NOISE | FRAME_NO_FINGER)) &&
	       !is_doubtful(trust, start, now) && frame_continues(&trust->believed, start, range);
}

static enum proof proof_needed(const struct trust *trust, const struct frame *frame,
			       const struct chip_geometry *range, enum witness witness, usec_t now)
{
	const struct frame *believed = &trust->believed;
	const bool presses = frame_presses(believed, frame);

	if (!presses && frame_continues(believed, frame, range))
		return PROOF_NONE;
	/* A false lift does little harm. */
	if (is_doubtful(trust, frame, now))
		return !presses && frame_follows(believed, frame, range) ? PROOF_REREAD
									 : PROOF_RESCAN;
	/* One flipped bit makes a button, a gesture or a lift, or a finger of an unused record. */
	return witness != WITNESS_EDGE || (frame->buttons & ~believed->buttons) ? PROOF_REREAD
										: PROOF_NONE;
}

static enum proof proof_given(const struct trust *trust, const struct frame *frame,
			      const struct chip_geometry *range, enum witness witness, usec_t now)
{
	if (trust->candidate_since == NEVER || frame_presses(&trust->candidate, frame))
		return PROOF_NONE;
	/* Odd bits amid garbage are more of it, however near to the last frame they fall. */
	if ((frame->flags & FRAME_ODD) && now < trust->wary_until && frame->count)
		return PROOF_NONE;
	/* A fast finger is far away by the second read, but noise would hardly strike twice. */
	if (!frame_continues(&trust->candidate, frame, range))
		return trust->candidate_needs == PROOF_REREAD && !is_doubtful(trust, frame, now)
			       ? PROOF_REREAD
			       : PROOF_NONE;

	const bool rescanned =
		witness == WITNESS_EDGE || frame_has_motion(&trust->candidate, frame) ||
		(witness == WITNESS_UNKNOWN && now - trust->candidate_since >= SURELY_RESCANNED);

	return rescanned ? PROOF_RESCAN : PROOF_REREAD;
}

bool trust_judge(struct trust *trust, const struct frame *frame, const struct chip_geometry *range,
		 enum witness witness, usec_t now)
{
	if (frame->flags & FRAME_NOISE)
		return false;
	if (witness == WITNESS_EDGE)
		trust->old_until = 0;

	const enum proof needed = proof_needed(trust, frame, range, witness, now);

	if (proof_given(trust, frame, range, witness, now) >= needed) {
		trust->believed = *frame;
		trust->candidate_since = NEVER;
		return true;
	}
	if (!is_candidate(trust, frame)) {
		trust->candidate = *frame;
		trust->candidate_since = now;
		trust->candidate_needs = needed;
	}
	return false;
}

void trust_mark_stale(struct trust *trust, const struct frame *frame)
{
	trust->stale = *frame;
	trust->stale_was_missing = false;
}

bool trust_drop_stale(struct trust *trust, struct frame *frame, bool announced)
{
	const bool leftover =
		trust->stale.count && !announced && frame_same_contacts(&trust->stale, frame);

	if (leftover)
		frame->count = 0;
	/* One read without it may be noise on the bus. */
	else if (announced || trust->stale_was_missing)
		trust->stale.count = 0;
	trust->stale_was_missing = !leftover;
	return leftover;
}
