/*
 * A latched or stream chip gives each report once, so a lift that is lost does not come again. This
 * tells when "no new report" no longer proves that the fingers are still down.
 */
#pragma once

#include "chips/chip.h"

/*
 * A chip that restarts under a finger never reports the lift. The only sign is that it did not
 * answer for a while. This is a guess, a little under the 50 ms that Goodix needs to start.
 */
#define RESTART_TIME_MIN MSEC(40)

struct report_loss {
	enum report_model model;
	bool reports_every_scan;
	bool may_learn; /* that it does */
	bool is_lost;	/* since the latest frame */
	usec_t replied_at;
	usec_t reported_at;
	unsigned int repeats; /* of the same contacts, scan after scan */
};

/* Call it after each init of the chip. It keeps what was learned. */
void report_loss_restart(struct report_loss *loss, const struct chip_identity *identity,
			 usec_t now);

/* Call it before a read that follows an error. */
void report_loss_note_retry(struct report_loss *loss, usec_t now);

/* A read gave nothing. `may_have_message` is false if INT showed that the queue was empty. */
void report_loss_note_error(struct report_loss *loss, bool may_have_message);

static inline void report_loss_note_reply(struct report_loss *loss, usec_t now)
{
	loss->replied_at = now;
}

/* `is_repeat` if it has the contacts of the previous report, and `is_unsure` if it was useless. */
void report_loss_note_report(struct report_loss *loss, bool is_repeat, bool is_unsure, usec_t now);

/* For a read that found no report while fingers are down. */
bool report_loss_is_missing(const struct report_loss *loss, usec_t now);
