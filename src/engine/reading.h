/* What acquire hands to the filter after each read of the chip, and what it gets back. */
#pragma once

#include "chips/chip.h"

enum read_status {
	READ_FRAME,   /* `frame` holds every contact that is down */
	READ_PARTIAL, /* `frame` holds the first of them; the whole frame follows at once */
	READ_NO_DATA, /* the chip has no new report, so the last one is still true */
	READ_MISSING, /* the chip has no new report, but one is overdue or may have been lost */
	READ_INVALID, /* the driver could not decode the report */
	READ_ERROR,   /* a transfer or the health check failed */
};

/* What INT says about a read. */
enum irq_evidence {
	IRQ_QUIET,   /* INT works and did not fire, so there should be no new scan */
	IRQ_POLLING, /* INT is not used, so nothing is known */
	IRQ_LEVEL,   /* INT is still asserted, so the chip is reporting a touch */
	IRQ_EDGE,    /* INT has just fired for a new scan */
};

enum level_change {
	LEVEL_UNCHANGED,
	LEVEL_ASSERTED, /* a new touch has begun */
	LEVEL_RELEASED, /* no finger is on the glass */
};

struct reading {
	enum read_status status;
	enum chip_result result; /* of the driver, for recovery */
	struct frame frame;	 /* in the chip's coordinates */
	usec_t now;
	usec_t event_time; /* of the edge if there was one, else `now` */
	enum irq_evidence irq;
	enum level_change level; /* for a line of style INT_LEVEL */
	bool repeatable;	 /* a second read would give the same report, or a newer one */
	bool never_stale;	 /* the chip gives no old report after its init */
	uint32_t raw_hash;
	/* The same for an invalid report. Only its status counts, as an old position may follow. */
	uint32_t pattern_hash;
	bool raw_all_ones; /* likewise */
	usec_t healthy_at; /* when the health check last passed */
};

struct read_feedback {
	uint8_t contacts_down; /* as programs see it; a button alone counts as one */
	bool untouched;	   /* whatever the report holds, it is stale or the chip's idle pattern */
	bool held;	   /* the frame waits for confirmation */
	bool unsure;	   /* the report does not show the fingers that are down */
	bool rejected;	   /* the report is garbage */
	bool reread;	   /* read the same report again before acknowledging it */
	bool check_health; /* run the health check before the next read */
	usec_t retry_at;   /* read again by this time, or NEVER */
};
