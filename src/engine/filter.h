/*
 * Decides whether a frame is true. For each reading it answers: pass these frames, hold the last
 * one, or end the touch. docs/architecture.md shows its state table and the reason for each rule.
 */
#pragma once

#include "engine/tracker.h"

enum filter_state {
	FILTER_TRACKING,   /* the latest report was accepted */
	FILTER_CONFIRMING, /* a change waits for later reports to agree */
	FILTER_GARBAGE,	   /* the latest report was invalid */
	FILTER_IDLE,	   /* it is invalid, but that is how this chip looks when untouched */
	FILTER_STATE_COUNT,
};

/* What became of a report, as --dump shows it. */
enum verdict {
	VERDICT_ACCEPTED,
	VERDICT_HELD,
	VERDICT_REJECTED,
	VERDICT_FAILED,
};

/* Why something that looked like a touch was thrown away. */
enum rejection {
	REJECTION_NONE,
	REJECTION_OUTSIDE,
	REJECTION_INVALID,
	REJECTION_UNCONFIRMED,
	REJECTION_UNKNOWN_BUTTONS,
	REJECTION_UNRELIABLE,
	REJECTION_NOT_FINGER, /* suppress throws it away */
	REJECTION_COUNT,
};

/* What the chip has last shown with no finger on it. */
enum idle_report {
	IDLE_REPORT_UNKNOWN,
	IDLE_REPORT_VALID, /* a valid report has ended a touch */
	IDLE_REPORT_INVALID,
};

struct filter {
	enum filter_state state;
	struct sanitizer sanitizer;
	struct tracker tracker;
	usec_t noise_until;
	usec_t read_at;
	usec_t unsure_since; /* no report has shown the fingers since then, or NEVER */
	/* The latest invalid report. */
	uint32_t garbage_hash; /* of its pattern */
	uint32_t garbage_raw_hash;
	usec_t garbage_event_time;
	usec_t garbage_unchanged_since;
	enum idle_report idle_report;
	uint32_t idle_hash;  /* the invalid report that was last found to be the idle one */
	uint32_t start_hash; /* the first report after the init */
};

struct filter_result {
	bool end_touch;	    /* nothing is known of the fingers any more, so lift them */
	bool maybe_touched; /* the report has contacts that are held back, or that may be stale */
	bool is_good;	    /* the report shows that the chip works */
	struct read_feedback feedback;
	enum verdict verdict;
	uint32_t flags; /* FRAME_STALE and FRAME_OUTSIDE, for --dump */
	enum rejection rejection;
	struct contact outside;	 /* with REJECTION_OUTSIDE */
	uint8_t unknown_buttons; /* with REJECTION_UNKNOWN_BUTTONS */
	struct frame_list passed;
	struct error reason; /* with VERDICT_REJECTED; empty if the driver gave the reason */
};

/* Call it after each init of the chip. */
void filter_restart(struct filter *filter, const struct filter_config *config);

void filter_apply(struct filter *filter, const struct reading *reading,
		  struct filter_result *result);
