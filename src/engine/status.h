/* What an engine tells about itself. These may be copied, even to another process. */
#pragma once

#include "chips/chip.h"
#include "engine/irq-monitor.h"
#include "engine/recovery.h"
#include "hw/uinput.h"

enum {
	STATUS_TEXT_SIZE = 2 * ERROR_SIZE,
	STATUS_PROTOCOL_SIZE = 32,
};

struct engine_status {
	usec_t time;
	enum touch_state state;
	enum irq_mode mode;
	char text[STATUS_TEXT_SIZE]; /* the state in one line, with its cause */
	char protocol[STATUS_PROTOCOL_SIZE];
	struct chip_identity identity; /* once the chip has been set up */
	struct chip_geometry range;    /* of the chip's coordinates; zeros until it is known */
	struct screen screen;	       /* likewise */
};

enum verdict {
	VERDICT_ACCEPTED,
	VERDICT_HELD,
	VERDICT_REJECTED,
	VERDICT_FAILED,
};

/* One read of the chip. */
struct engine_report {
	usec_t time;
	bool by_edge;
	enum verdict verdict;
	struct chip_report raw; /* empty if failed */
	struct frame decoded;	/* in the chip's coordinates; even a rejected frame's */
	struct frame mapped;	/* after the axes; empty unless accepted */
	struct error reason;	/* empty unless rejected or failed */
};
