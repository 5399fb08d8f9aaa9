/*
 * The driver interface. A family of touch controllers is one struct chip_family, in one file, with
 * one row in registry.c. Drivers never sleep, retry or log: they say what they found.
 *
 * What takes time is done in steps, counted from 0. A step returns the time to wait before the
 * next, or 0 when all is done.
 */
#pragma once

#include "base/reply.h"
#include "base/setting.h"
#include "chips/chip.h"
#include "hw/regmap.h"
#include "hw/wiring.h"

enum chip_match {
	MATCH_NONE,
	MATCH_POSSIBLE, /* nothing speaks against it, but the chip has no id to prove it */
	MATCH_CERTAIN,
};

/* A value of the chip's gesture register. A table of them ends with GESTURE_NONE. */
struct gesture_code {
	enum gesture gesture;
	uint8_t code;
};

enum wake_source {
	WAKE_BY_BUS = BIT(0), /* init() ends it */
	WAKE_BY_INT = BIT(1), /* wake() does */
	WAKE_BY_RESET = BIT(2),
};

/* A table of these ends with one that has no name. The first is the default. */
struct sleep_mode {
	const char *name;
	const char *summary;
	unsigned int wake_sources;
	uint8_t code;	       /* for the driver */
	bool wakes_on_gesture; /* INT then calls for read_wake_gesture() */
};

/* One use of a function. */
struct chip_call {
	const char *const *words; /* that followed its name; ends with NULL */
	unsigned int step;
	struct chip_private scratch; /* starts as zeros */
	struct reply *reply;
};

/* A command of touchctl. A table of them ends with one that has no name. */
struct chip_function {
	const char *name;
	const char *arguments; /* as in --help: each word in brackets is optional; NULL for none */
	const char *summary;
	const char *question; /* to ask first, or NULL */
	bool pauses;	      /* touch stops meanwhile, and the chip is then set up again */
	/* A step, which may also give a failure of enum chip_result. */
	usec_t (*run)(struct chip *chip, struct chip_call *call);
};

struct chip_family {
	const char *name;  /* the value of "protocol", and the name of its section */
	const char *alias; /* a second value, or NULL */
	const char *title;
	const char *const *chips; /* how its chips' names start, for hints; ends with NULL */
	uint8_t address;
	uint8_t other_address; /* 0 if there is none */
	uint8_t max_contacts;
	uint8_t buttons;
	bool reports_size;
	bool reports_pressure;
	bool dozes; /* it may not answer while it is untouched */
	struct wiring_needs wiring;
	struct regmap_config regmap;
	/* With a level INT: how often to read while it is asserted for one finger. */
	usec_t level_period;
	/* How long after INT a report may take to be ready. */
	usec_t report_lag;
	/* For a chip that gives no report twice: a silence shorter than this was no restart. */
	usec_t quickest_restart;

	/* Each of these tables may be NULL. */
	const struct setting *options; /* its section's keys, with offsets into chip_options() */
	const struct gesture_code *gestures;
	const struct gesture_code *wake_gestures;
	const struct sleep_mode *sleep_modes;
	const struct chip_function *functions;

	/* Whether the chip is one of these; if so, fills in the identity. Writes no register. */
	enum chip_match (*probe)(struct chip *chip);
	/* A step of a reset. The port may have no reset line. */
	usec_t (*reset)(struct chip *chip, unsigned int step);
	/* Fills in the identity and makes the chip report. It is called again after any failure. */
	enum chip_result (*init)(struct chip *chip);
	/* Whether the chip still works, has its settings, and says what init() relied on. */
	enum chip_result (*health_check)(struct chip *chip);
	/* Decodes the report into an empty frame. Ranges and ids are checked by the caller. */
	enum chip_result (*read)(struct chip *chip, struct frame *frame);

	/* The rest may be NULL. */

	/* Completes the frame after CHIP_FRAME_START, from the same scan. */
	enum chip_result (*read_rest)(struct chip *chip, struct frame *frame);
	/* For a chip that holds a report until it is told. Follows a read, after its events. */
	enum chip_result (*acknowledge)(struct chip *chip);
	/* A step into one of sleep_modes, which may also give a failure. */
	usec_t (*sleep)(struct chip *chip, const struct sleep_mode *mode, unsigned int step);
	/* A step of waking the chip through INT. The caller makes INT an input again. */
	usec_t (*wake)(struct chip *chip, unsigned int step);
	/* CHIP_ERR_CONFIG_LOST if the chip has restarted, and so waits for no gesture. */
	enum chip_result (*read_wake_gesture)(struct chip *chip, enum gesture *gesture);
};

/* GESTURE_NONE if the table lacks the code. */
enum gesture gesture_of_code(const struct gesture_code *table, uint8_t code);

bool family_has_gesture(const struct chip_family *family, enum gesture gesture);

/* A chip with 8-bit addresses takes the second byte of a 16-bit address as data to write. */
static inline bool family_has_wide_registers(const struct chip_family *family)
{
	return family->regmap.address_bytes > 1;
}

/* Reads call->words[index]. A word that is not there leaves `value` alone. */
enum chip_result call_parse_number(struct chip *chip, const struct chip_call *call, size_t index,
				   int32_t min, int32_t max, int32_t *value);
