/*
 * The driver interface. A family of touch controllers is one struct chip_family, in one file, with
 * one row in registry.c. A driver never sleeps or logs: it returns what it found.
 *
 * Whatever takes time is done in steps, counted from 0. A step returns the time to wait before
 * the next one, 0 when all is done, or an error of enum chip_result.
 */
#pragma once

#include "base/reply.h"
#include "base/setting.h"
#include "chips/chip.h"
#include "hw/regmap.h"
#include "hw/wiring.h"

enum chip_match {
	MATCH_NONE,
	MATCH_POSSIBLE, /* the registers fit, but the chip has no known id */
	MATCH_CERTAIN,
};

/* A value of the chip's gesture register. A table of them ends with GESTURE_NONE. */
struct gesture_code {
	enum gesture gesture;
	uint8_t code;
};

enum wake_source {
	WAKE_BY_BUS = BIT(0), /* init() wakes it */
	WAKE_BY_INT = BIT(1), /* wake() wakes it */
	WAKE_BY_RESET = BIT(2),
};

/* A table of these ends with one that has no name. The first is the default. */
struct sleep_mode {
	const char *name;
	const char *summary;
	unsigned int wake_sources;
	uint8_t code;	       /* for the driver */
	bool wakes_on_gesture; /* an edge on INT then leads to read_wake_gesture() */
};

/* One call of a chip_function. */
struct chip_call {
	const char *const *words; /* its arguments; ends with NULL */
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
	bool pauses;	      /* touch stops meanwhile, and the chip then gets an init */
	usec_t (*run)(struct chip *chip, struct chip_call *call);
};

struct chip_family {
	const char *name;  /* the value of "protocol", and the name of its section */
	const char *alias; /* a second value, or NULL */
	const char *title;
	const char *const *chips; /* how its chips' names start, for hints; ends with NULL */
	uint8_t address;	  /* 0 if the chip has only SPI */
	uint8_t other_address;	  /* 0 if there is none */
	/* Further addresses that some modules have, which need "address". Ends with 0, or is NULL.
	 */
	const uint8_t *module_addresses;
	uint8_t max_contacts;
	uint8_t buttons;
	bool reports_size;
	bool reports_pressure;
	bool is_resistive; /* it needs calibration, and [filter] is on by default */
	bool probe_writes; /* probe() sends commands, which no other chip may get */
	bool dozes;	   /* probe and the doctor must expect no answer while it is untouched */
	bool reset_may_be_active_high;	/* reset() copes with both polarities */
	enum report_model report_model; /* unless init() puts another in the identity */
	struct wiring_needs wiring;
	struct regmap_config regmap;
	const char *report_settings; /* what to try when its reports are invalid, for the warning */

	/* Each of these tables may be NULL. */
	const struct setting *options; /* its section's keys, with offsets into chip_options() */
	const struct gesture_code *gestures;
	const struct gesture_code *wake_gestures;
	const struct sleep_mode *sleep_modes;
	const struct chip_function *functions;

	/*
	 * Whether the chip is of this family; if so, fills in the identity. It changes nothing in
	 * the chip. NULL if the chip cannot be identified.
	 */
	enum chip_match (*probe)(struct chip *chip);
	/*
	 * A step of a reset. Step 0 asserts the reset line, if the port has one. NULL if the chip
	 * has no reset pin.
	 */
	usec_t (*reset)(struct chip *chip, unsigned int step);
	/*
	 * A step of filling in the identity and making the chip report. It runs twice after each
	 * reset or wake, and again after any error. An unknown id is not an error.
	 */
	usec_t (*init)(struct chip *chip, unsigned int step);
	/* Whether the chip still works, and still has its identity and its settings. */
	enum chip_result (*health_check)(struct chip *chip);
	/* Decodes the report into an empty frame. The filter checks the positions and the ids.
	 * An impossible count is chip_bad_count(). */
	enum chip_result (*read)(struct chip *chip, struct frame *frame);

	/* The rest may be NULL. */

	/* Completes the frame after CHIP_FRAME_START, from the same scan. */
	enum chip_result (*read_rest)(struct chip *chip, struct frame *frame);
	/* Needed for REPORT_LATCHED: frees the report that was just read. */
	enum chip_result (*acknowledge)(struct chip *chip);
	/* A step of entering one of sleep_modes. */
	usec_t (*sleep)(struct chip *chip, const struct sleep_mode *mode, unsigned int step);
	/* A step of waking the chip through INT. The caller makes INT an input again. */
	usec_t (*wake)(struct chip *chip, unsigned int step);
	/* CHIP_ERR_CONFIG_LOST if the chip has restarted, and no longer waits for a gesture. */
	enum chip_result (*read_wake_gesture)(struct chip *chip, enum gesture *gesture);
};

/* GESTURE_NONE if the table lacks the code. */
enum gesture gesture_of_code(const struct gesture_code *table, uint8_t code);

bool family_has_gesture(const struct chip_family *family, enum gesture gesture);

static inline bool family_has_address(const struct chip_family *family, uint16_t address)
{
	return address == family->address || address == family->other_address;
}

/* Like family_has_address(), but also true for the module_addresses. */
bool family_may_be_at(const struct chip_family *family, uint16_t address);

static inline bool family_has_registers(const struct chip_family *family)
{
	return family->regmap.address_bytes > 0;
}

/* A chip with 8-bit addresses takes the second byte of a 16-bit address as data to write. */
static inline bool family_has_wide_registers(const struct chip_family *family)
{
	return family->regmap.address_bytes > 1;
}

/* Reads call->words[index]. A word that is not there leaves `value` alone. */
enum chip_result call_parse_number(struct chip *chip, const struct chip_call *call, size_t index,
				   int32_t min, int32_t max, int32_t *value);
