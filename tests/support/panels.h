/* The panels that the tests run on, and hands to touch them with. */
#pragma once

#include "model/model.h"

/* The bytes of a report. In panel.bad_reports, only the first record is valid. */
struct raw_report {
	uint8_t length;
	uint8_t bytes[64];
};

enum {
	BAD_REPORT_TOO_MANY,
	BAD_REPORT_REPEATED_ID,
	BAD_REPORT_FAR_POINT,
	BAD_REPORT_COUNT
};

enum panel_trait {
	PANEL_ON_SPI = 1 << 0,
	PANEL_NO_RESET_PIN = 1 << 1,
	PANEL_RESISTIVE = 1 << 2,
	PANEL_NEEDS_PLAIN_I2C = 1 << 3,	 /* SMBus has no command for its transfers */
	PANEL_NEEDS_LONG_READS = 1 << 4, /* its report cannot be read in pieces */
	PANEL_NO_ID = 1 << 5,
	PANEL_STREAM = 1 << 6,
	PANEL_SAMPLED = 1 << 7,
	PANEL_SKIPS_JUNK = 1 << 8,    /* a report without its header counts as an empty queue */
	PANEL_CLEARS_REPORT = 1 << 9, /* a tap leaves no trace */
};

struct panel {
	const char *name;
	const char *config; /* ends inside [touch] */
	struct model_spec spec;
	const char *linux_id; /* the id that binds Linux's driver; NULL if there is none */
	/* An entry is empty if the family's report format cannot express that error. */
	struct raw_report bad_reports[BAD_REPORT_COUNT];
	unsigned int traits;
	int64_t extra_boot_time; /* in microseconds, if it needs more than half a second to start */
};

static inline bool panel_has(const struct panel *panel, unsigned int traits)
{
	return panel->traits & traits;
}

/* The first FAMILY_COUNT are one of each family, and one more for Ilitek's second protocol. */
enum panel_index {
	PANEL_SITRONIX,
	PANEL_FOCALTECH,
	PANEL_MSI,
	PANEL_GOODIX,
	PANEL_HYNITRON,
	PANEL_ILITEK,
	PANEL_ILITEK_V6,
	PANEL_EETI,
	PANEL_MAXTOUCH,
	PANEL_CST328,
	PANEL_XPT2046,
	PANEL_TSC2007,
	PANEL_STMPE,
	FAMILY_COUNT,
	PANEL_TST421 = FAMILY_COUNT,
	PANEL_ST1232,
	PANEL_FT5406,
	PANEL_FT6X36,
	PANEL_GT1X,
	PANEL_MAXTOUCH_T9,
	PANEL_EXC80H,
	PANEL_NS2009,
	PANEL_STMPE_SPI,
	PANEL_COUNT,
};

extern const struct panel panels[PANEL_COUNT];
extern const struct hand no_hand;

/* For tests that do not apply to some traits: the panels below `count` with none of `traits`. */
int panels_without(unsigned int traits, enum panel_index count);
enum panel_index nth_panel_without(unsigned int traits, int index);

#define FAMILIES_WITHOUT(traits) panels_without(traits, FAMILY_COUNT)
#define PANELS_WITHOUT(traits) panels_without(traits, PANEL_COUNT)

/* That number of fingers, up to the panel's maximum, well apart and with room to drift. */
struct hand hand_of(const struct panel *panel, unsigned int fingers);

void hand_remove(struct hand *hand, unsigned int index);

/* One step of a random gesture: fingers land, move and lift, and never share a place. */
void hand_random_step(struct hand *hand, const struct panel *panel, uint64_t *seed);
