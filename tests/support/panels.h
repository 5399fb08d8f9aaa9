/* The panels that the tests run on, and hands to touch them with. */
#pragma once

#include "model/model.h"

/* The bytes of a report. In panel.bad_reports, only the first record is valid. */
struct raw_report {
	uint8_t length;
	uint8_t bytes[32];
};

enum {
	BAD_REPORT_TOO_MANY,
	BAD_REPORT_REPEATED_ID,
	BAD_REPORT_FAR_POINT,
	BAD_REPORT_COUNT
};

struct panel {
	const char *name;
	const char *config; /* ends inside [touch] */
	struct model_spec spec;
	const char *linux_id; /* the id that binds Linux's driver; NULL if there is none */
	/* An entry is empty if the family's report format cannot express that error. */
	struct raw_report bad_reports[BAD_REPORT_COUNT];
};

/* The first FAMILY_COUNT are one of each family. */
enum panel_index {
	PANEL_SITRONIX,
	PANEL_FOCALTECH,
	PANEL_MSI,
	PANEL_GOODIX,
	PANEL_HYNITRON,
	FAMILY_COUNT,
	PANEL_TST421 = FAMILY_COUNT,
	PANEL_ST1232,
	PANEL_FT5406,
	PANEL_FT6X36,
	PANEL_GT1X,
	PANEL_COUNT,
};

extern const struct panel panels[PANEL_COUNT];
extern const struct hand no_hand;

/* That number of fingers, up to the panel's maximum, well apart and with room to drift. */
struct hand hand_of(const struct panel *panel, unsigned int fingers);

void hand_remove(struct hand *hand, unsigned int index);

/* One step of a random gesture: fingers land, move and lift, and never share a place. */
void hand_random_step(struct hand *hand, const struct panel *panel, uint64_t *seed);
