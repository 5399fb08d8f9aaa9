/* One chip as its driver sees it, and the pieces that drivers share. */
#pragma once

#include <errno.h>
#include <stdalign.h>

#include "base/error.h"
#include "chips/frame.h"
#include "hw/port.h"

enum {
	CHIP_PRIVATE_SIZE = 320,
	CHIP_REPORT_SIZE = 96,
	CHIP_DETAILS_SIZE = 192,
	CHIP_FIRMWARE_SIZE = 64,
};

/* What happens when the chip is read again. Acquire has a way of reading for each. */
enum report_model {
	REPORT_SNAPSHOT, /* it gives its latest scan again */
	REPORT_LATCHED,	 /* it gives the same report until acknowledge(), and then CHIP_NO_DATA */
	REPORT_STREAM,	 /* it gives the next message; INT is asserted until CHIP_NO_DATA */
	REPORT_SAMPLED,	 /* it measures again, which toggles INT; INT is asserted while touched */
};

static inline bool report_is_repeatable(enum report_model model)
{
	return model == REPORT_SNAPSHOT || model == REPORT_LATCHED;
}

/* What a driver returns. After an error, chip->error has the cause. */
enum chip_result {
	CHIP_OK = 0,
	CHIP_FRAME,	  /* the frame holds every contact that is down */
	CHIP_FRAME_START, /* it holds the first of them, and read_rest() gives the others */
	CHIP_NO_DATA,	  /* there is no new report; only for a latched or stream chip */
	CHIP_NO_FRAME,	  /* a stream gave a message, but that completes no frame */

	CHIP_ERR_IO = -EIO,		   /* a transfer failed, as when the chip does not answer */
	CHIP_ERR_TIMEOUT = -ETIMEDOUT,	   /* a transfer failed, because the bus is stuck */
	CHIP_ERR_BAD_DATA = -EBADMSG,	   /* the bytes cannot be true */
	CHIP_ERR_FAULT = -ENOTRECOVERABLE, /* the chip does not work, and needs a reset */
	CHIP_ERR_CONFIG_LOST = -ESTALE,	   /* it works, but has lost its settings */
	CHIP_ERR_UNSUPPORTED = -EOPNOTSUPP, /* this chip or its wiring lacks what was asked for */
	CHIP_ERR_NOT_RECORDED = -ENOMSG,    /* a replay has no reply for this transfer */
	CHIP_ERR_USAGE = -EINVAL,	    /* a function's arguments are wrong */
};

static inline bool chip_transfer_failed(enum chip_result result)
{
	return result == CHIP_ERR_IO || result == CHIP_ERR_TIMEOUT;
}

/* Room for a struct that only the family knows. It starts as zeros. */
struct chip_private {
	alignas(max_align_t) unsigned char bytes[CHIP_PRIVATE_SIZE];
};

#define CHIP_PRIVATE_FITS(type) _Static_assert(sizeof(type) <= CHIP_PRIVATE_SIZE, "too large")

/* Each is 0 where it is not known. */
struct chip_geometry {
	int32_t size_x;
	int32_t size_y;
	int32_t contacts;
};

/* What the configuration tells a driver. */
struct chip_settings {
	struct chip_geometry declared; /* size-x, size-y and contacts */
	struct chip_geometry range;    /* range-x and range-y */
	int32_t spi_hz;		       /* 0 if it is not known */
	int32_t min_pressure;
	bool full_read;
	bool pressure;
	struct chip_private options;
};

/* An untouched chip may stop acknowledging after an idle time in this range. Zeros for never. */
struct doze_window {
	usec_t min;
	usec_t max; /* NEVER if it has been told to doze */
};

/* What init() has found out about the chip. */
struct chip_identity {
	struct chip_geometry geometry;
	enum report_model report_model;
	unsigned int int_style;
	bool unknown_id;
	bool starts_slowly; /* a reset takes about a second, so a hang must be found sooner */
	/*
	 * Latched and stream chips: it also reports a finger that rests, so silence means a loss.
	 */
	bool reports_every_scan;
	bool reports_only_changes; /* so repeated frames must not be taken for that */
	struct doze_window doze;
	char firmware[CHIP_FIRMWARE_SIZE];
	char details[CHIP_DETAILS_SIZE];
};

/* The bytes that the last frame was decoded from. */
struct chip_report {
	uint16_t reg;
	size_t length;
	uint8_t data[CHIP_REPORT_SIZE];
	uint8_t bad_status; /* the byte with the impossible count, after chip_bad_count() */
};

struct chip {
	const struct chip_family *family;
	const struct chip_settings *settings;
	struct port *port;
	usec_t now;
	unsigned int int_style; /* that INT is being read with */
	bool by_edge;		/* an edge on INT caused this read */
	bool report_lost; /* the fingers of a stream are in doubt, so ask for them if it can */
	struct chip_identity identity;
	struct chip_report report;
	struct chip_private state;
	struct error error;
};

/* Each member of `preferred`, or that of `other` where it is 0. */
struct chip_geometry chip_geometry_merge(const struct chip_geometry *preferred,
					 const struct chip_geometry *other);

/* The range of the chip's coordinates: from range-x, or else from the chip, or else from size-x. */
struct chip_geometry chip_range(const struct chip *chip);

bool chip_identity_equal(const struct chip_identity *a, const struct chip_identity *b);

/* Makes INT an input, if it is wired. */
void chip_listen(struct chip *chip, unsigned int int_style);

/* The rest is for drivers. */

static inline bool chip_wants_pressure(const struct chip *chip)
{
	return chip->settings->pressure || chip->settings->min_pressure;
}

static inline const void *chip_options(const struct chip *chip)
{
	return &chip->settings->options;
}

static inline void *chip_state(struct chip *chip)
{
	return &chip->state;
}

enum chip_result chip_read(struct chip *chip, uint16_t reg, uint8_t *data, size_t length);
enum chip_result chip_read_each(struct chip *chip, const uint8_t *regs, uint8_t *data,
				size_t count);
enum chip_result chip_transfer(struct chip *chip, const struct transfer *transfer);
enum chip_result chip_write(struct chip *chip, uint16_t reg, const uint8_t *data, size_t length);
enum chip_result chip_write_byte(struct chip *chip, uint16_t reg, uint8_t value);

/* I2C: writes a command, waits for `pause` after a stop, and then reads the reply, if any. */
enum chip_result chip_command(struct chip *chip, const uint8_t *command, size_t length,
			      usec_t pause, uint8_t *reply, size_t reply_length);

/* Returns CHIP_ERR_IO, with the message for a chip that does not answer. */
enum chip_result chip_no_answer(struct chip *chip);

/* Returns CHIP_ERR_IO, with the message for an adapter that lacks the chip's transfers. */
enum chip_result chip_bad_adapter(struct chip *chip);

/* For read(): makes these bytes the report. The first is the status, if they are invalid. */
void chip_store_report(struct chip *chip, const uint8_t *bytes, size_t length);

/* These do nothing without the line. If they fail, the init that follows fails too. */
void chip_drive_int(struct chip *chip, bool high);
void chip_drive_reset(struct chip *chip, bool high);

/* Whether the bytes are all 0xFF, as a bus reads when nothing drives it. */
bool chip_all_ones(const uint8_t *bytes, size_t length);

bool chip_all_zeros(const uint8_t *bytes, size_t length);

/* If `ignored`, adds to the identity's details that the chip did not accept a setting. */
void chip_note_ignored(struct chip *chip, const char *setting, bool ignored);

/*
 * Gives CHIP_ERR_CONFIG_LOST unless the registers still hold `expected`, which is at most 8 bytes.
 */
enum chip_result chip_verify(struct chip *chip, uint16_t reg, const uint8_t *expected,
			     size_t length);

/* For read(): returns CHIP_ERR_BAD_DATA. `status` is the whole byte that holds the count. */
enum chip_result chip_bad_count(struct chip *chip, uint8_t status, unsigned int count);

/* A report is a header at `reg`, then records of `stride` bytes, of which `used` mean something. */
struct report_layout {
	uint16_t reg;
	uint8_t header;
	uint8_t stride;
	uint8_t used;
};

/* Reads the header and at least one record into chip->report, all from one scan. */
enum chip_result chip_read_report(struct chip *chip, const struct report_layout *layout,
				  unsigned int records);

/* Continues reading where chip->report ends, until it has `records` records. */
enum chip_result chip_extend_report(struct chip *chip, const struct report_layout *layout,
				    unsigned int records);

static inline const uint8_t *chip_record(const struct chip *chip,
					 const struct report_layout *layout, unsigned int index)
{
	return chip->report.data + layout->header + (size_t)index * layout->stride;
}

struct reset_pulse {
	bool active_high;
	usec_t hold;
	usec_t boot;
};

/* The usual reset(): one pulse, then a wait. Does nothing without a reset line. */
usec_t chip_pulse_reset(struct chip *chip, unsigned int step, const struct reset_pulse *pulse);
