/* One chip as its driver sees it, and the pieces that drivers share. */
#pragma once

#include <errno.h>
#include <stdalign.h>

#include "base/error.h"
#include "chips/frame.h"
#include "hw/port.h"

enum {
	CHIP_PRIVATE_SIZE = 96,
	CHIP_REPORT_SIZE = 96,
	CHIP_DETAILS_SIZE = 192,
	CHIP_FIRMWARE_SIZE = 64,
};

/* What a driver returns. With a failure, chip->error has the cause. */
enum chip_result {
	CHIP_OK = 0,
	CHIP_FRAME,	  /* the frame holds every contact that is down */
	CHIP_FRAME_START, /* it holds the first of them, and read_rest() gives the others */
	CHIP_NO_DATA,	  /* the last frame still stands */

	CHIP_ERR_IO = -EIO,		    /* a transfer failed */
	CHIP_ERR_BAD_DATA = -EBADMSG,	    /* the bytes cannot be true */
	CHIP_ERR_FAULT = -ENOTRECOVERABLE,  /* it does not work, and may need a reset */
	CHIP_ERR_CONFIG_LOST = -ESTALE,	    /* it works, but has lost its settings */
	CHIP_ERR_UNSUPPORTED = -EOPNOTSUPP, /* this chip or its wiring lacks what was asked for */
	CHIP_ERR_USAGE = -EINVAL,	    /* a function's arguments are wrong */
};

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
	struct chip_geometry declared;
	bool full_read;
	bool pressure;
	struct chip_private options;
};

/* What a chip says about itself. */
struct chip_identity {
	struct chip_geometry geometry;
	unsigned int int_style;
	char firmware[CHIP_FIRMWARE_SIZE];
	char details[CHIP_DETAILS_SIZE];
};

/* The bytes that the last frame was decoded from. */
struct chip_report {
	uint16_t reg;
	size_t length;
	uint8_t data[CHIP_REPORT_SIZE];
};

struct chip {
	const struct chip_family *family;
	const struct chip_settings *settings;
	struct port *port;
	usec_t now;
	bool by_edge; /* INT called for this read */
	struct chip_identity identity;
	struct chip_report report;
	struct chip_private state;
	struct error error;
};

/* The rest is for drivers. */

static inline const void *chip_options(const struct chip *chip)
{
	return &chip->settings->options;
}

static inline void *chip_state(struct chip *chip)
{
	return &chip->state;
}

enum chip_result chip_read(struct chip *chip, uint16_t reg, uint8_t *data, size_t length);
enum chip_result chip_transfer(struct chip *chip, const struct transfer *transfer);
enum chip_result chip_write(struct chip *chip, uint16_t reg, const uint8_t *data, size_t length);
enum chip_result chip_write_byte(struct chip *chip, uint16_t reg, uint8_t value);

/* These do nothing without the line. A failure shows in the set-up that follows. */
void chip_drive_int(struct chip *chip, bool high);
void chip_drive_reset(struct chip *chip, bool high);

/* Adds to the identity's details that the chip did not take a setting. */
void chip_note_ignored(struct chip *chip, const char *setting, bool ignored);

/* Gives CHIP_ERR_CONFIG_LOST unless the registers still hold `expected`, which is at most 8 bytes.
 */
enum chip_result chip_verify(struct chip *chip, uint16_t reg, const uint8_t *expected,
			     size_t length);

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

/* Reads on from where chip->report ends, until it has `records`. */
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
