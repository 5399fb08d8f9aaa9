/*
 * Whether to believe a well-formed frame, given what came before it.
 *
 * Random bytes are now and then well-formed. So a frame with odd bits, or one that comes soon after
 * garbage, may only move the fingers that are down. Anything more needs a second frame that agrees.
 * So does a button, and any landing, lift or gesture that no edge announced.
 */
#pragma once

#include "chips/chip.h"

/* What, besides its bytes, speaks for a frame being the result of a new scan. */
enum irq_evidence {
	IRQ_EVIDENCE_NONE,    /* INT should have fired for a new scan, and did not */
	IRQ_EVIDENCE_UNKNOWN, /* there are no edges to tell scans apart by */
	IRQ_EVIDENCE_EDGE,
};

/* What it takes to believe a frame, from least to most. */
enum confirmation {
	CONFIRM_NONE,
	CONFIRM_REREAD, /* a second read agrees: it was not the bus */
	CONFIRM_RESCAN, /* a second scan agrees: it was not the chip either */
};

struct filter {
	struct frame accepted;
	struct frame candidate;
	usec_t candidate_since; /* NEVER without a candidate */
	enum confirmation candidate_needs;
	usec_t noise_until;
	usec_t old_until;   /* the report may be from before the set-up */
	struct frame stale; /* still in the registers when the chip said that all had lifted */
	bool stale_was_missing;
};

void filter_init(struct filter *filter);

void filter_note_garbage(struct filter *filter, usec_t now);

/* What is in the report now may be from before a sleep, or from before we started. */
void filter_note_set_up(struct filter *filter, usec_t now);

/* The frame that was held back can no longer vouch for a later one. */
void filter_drop_candidate(struct filter *filter);

/* Whether a frame was held back that a second read of the same report would settle. */
bool filter_awaits_reread(const struct filter *filter);

/* Whether the start of a frame is safe to show before the rest is known. */
bool filter_allows_preview(const struct filter *filter, const struct frame *start,
			   const struct chip_geometry *range, usec_t now);

/* Returns true if `frame` is now the believed one, and false if that stays as it was. */
bool filter_judge(struct filter *filter, const struct frame *frame,
		  const struct chip_geometry *range, enum irq_evidence irq_evidence, usec_t now);

/* The chip released INT: whatever `frame` holds is not on the glass. */
void filter_mark_stale(struct filter *filter, const struct frame *frame);

/* Empties `frame`, and says so, if it is that leftover. `announced`: INT vouches for it. */
bool filter_drop_stale(struct filter *filter, struct frame *frame, bool announced);
