/*
 * Touch controllers, modelled from their datasheets. The unit tests and the virtual board's kernel
 * module both use these, so they are plain C without a library. They share nothing with src/.
 *
 * A test changes `hand` and `faults` as it likes, and then calls model_update().
 */
#pragma once

#ifdef __KERNEL__
#include <linux/string.h>
#include <linux/types.h>
#else
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#endif

enum {
	MODEL_FINGERS = 10,
	MODEL_REGISTERS = 512,
	MODEL_REPORT_SIZE = 96,
	MODEL_DRIFT_STEPS = 64,
	MODEL_STATE_SIZE = 2048,
};

enum model_quirk {
	QUIRK_Y_FIRST = 1 << 0,
	QUIRK_STRIDE_3 = 1 << 1,
	QUIRK_NO_UP_EVENT = 1 << 2,
	QUIRK_STALE_RECORDS = 1 << 3,  /* unused records keep their old bytes */
	QUIRK_INT_ON_CHANGE = 1 << 4,  /* a resting finger does not interrupt */
	QUIRK_RESET_HIGH = 1 << 5,     /* reset is active high */
	QUIRK_LEFT_ASLEEP = 1 << 6,    /* it starts in a mode that does not report */
	QUIRK_NO_LAST_REPORT = 1 << 7, /* INT ends, but the fingers stay in the report */
	QUIRK_NO_COUNTER = 1 << 8,
	QUIRK_BARE_FIRMWARE = 1 << 9, /* it ignores what its datasheet calls optional */
	QUIRK_WAKES_ON_INT = 1 << 10, /* INT wakes it, and the bus does not */
	QUIRK_FT6X36 = 1 << 11,
	QUIRK_GT1X = 1 << 12,
	QUIRK_INT_RISES = 1 << 13,
	QUIRK_LATE_REPORT = 1 << 14, /* it is ready only well after INT */
	QUIRK_INT_PULLED_UP = 1 << 15,
	/* The rest are quirks of working chips, from public bug reports. Any family: */
	QUIRK_IDLE_PULSES = 1 << 16, /* INT pulses with each scan, touched or not */
	QUIRK_INT_HELD = 1 << 17,    /* INT is asserted for the whole touch */
	QUIRK_UNKNOWN_ID = 1 << 18,
	QUIRK_RESERVED_BIT = 1 << 19, /* the firmware sets a bit that should be 0 */
	QUIRK_IDLE_ONES = 1 << 20,    /* untouched, the report is all 0xFF */
	/* FocalTech: */
	QUIRK_MONITOR_MODE = 1 << 21, /* it dozes after 10 s, unless register 0x86 forbids that */
	QUIRK_SHORT_READS = 1 << 22,  /* a clone that answers only the Raspberry Pi's reads */
	QUIRK_EDT_M06 = 1 << 23,
	/* Goodix: */
	QUIRK_EMPTY_CONFIG = 1 << 24,
	QUIRK_NEEDS_INT_SYNC = 1 << 25, /* it does not scan until INT has been held low */
	/* Hynitron: */
	QUIRK_CST826 = 1 << 26,
	QUIRK_CST816T = 1 << 27,
	/* Sitronix: */
	QUIRK_COUNTS_FINGERS = 1 << 28, /* the gesture field holds the finger count */
	/* No real chip is known to do this: */
	QUIRK_ANSWERS_IN_RESET = 1 << 29, /* it restarts only when the pulse ends */
};

struct model_spec {
	char family[16];
	uint8_t address;
	uint8_t contacts;
	uint16_t size_x;
	uint16_t size_y;
	uint32_t quirks;
	/* More quirks. 0 disables each. */
	uint16_t claimed_x; /* the size that it reports in place of the true one */
	uint16_t claimed_y;
	uint32_t boot_ms;     /* overrides the family's boot time */
	uint32_t doze_ms;     /* it stops answering this long after the last touch */
	uint8_t stale_length; /* from power-up to the first touch, the report is these bytes */
	uint8_t stale[32];
	uint32_t variant; /* flags from the family's own header */
};

struct finger {
	uint8_t id;
	uint16_t x;
	uint16_t y;
	uint8_t strength;
};

struct hand {
	uint8_t count;
	struct finger fingers[MODEL_FINGERS];
	/* Each scan adds its number, modulo MODEL_DRIFT_STEPS, to every x, so x identifies it. */
	bool drifts;
	bool noisy;
	bool palm;
	bool water;
	bool near;
	uint8_t buttons;
	uint8_t gesture; /* the family's own code */
};

enum model_wire {
	WIRE_GOOD,
	WIRE_BROKEN,
	WIRE_STUCK_LOW,
	WIRE_STORM
};
enum model_garbage {
	GARBAGE_NONE,
	GARBAGE_ONES,
	GARBAGE_ZEROS,
	GARBAGE_RANDOM
};

struct model_faults {
	bool unplugged;
	/* These three last until a reset. */
	bool hung; /* no acknowledge */
	bool frozen;
	uint8_t error_code;
	/* These two happen once, and clear themselves. */
	bool restart;
	bool lose_lift_edge;
	uint32_t failing_transfers;
	enum model_wire wire;
	enum model_garbage garbage; /* replaces every byte read, and interrupts with each scan */
	bool scan_between_transfers;
	/* Replaces each scan's report, starting at the family's first report register. */
	uint8_t injected_length;
	uint8_t injected[MODEL_REPORT_SIZE];
};

struct model_counts {
	uint32_t scans;
	uint32_t transfers;
	uint32_t bytes; /* on the wire, addresses included */
	uint32_t resets;
	uint32_t writes; /* register writes */
	uint32_t calibrations;
	uint32_t violations; /* things that the datasheet forbids */
	uint32_t self_resets;
	uint32_t int_glitches; /* pulses on INT during a transfer, too short to read as a level */
	/* When each step of a drift was scanned last. */
	int64_t scan_time[MODEL_DRIFT_STEPS];
	int64_t change_time; /* of the last scan that changed the finger count */
};

enum model_drive {
	DRIVE_NONE,
	DRIVE_LOW,
	DRIVE_HIGH
};

/* Holds no pointers, so that it can be copied to and from the kernel. Times are microseconds. */
struct model {
	struct model_spec spec;
	struct hand hand;
	struct model_faults faults;
	struct model_counts counts;

	uint8_t family;
	uint8_t regs[MODEL_REGISTERS];
	uint8_t pending[MODEL_REPORT_SIZE]; /* a report that the host cannot see yet */
	uint16_t pointer;
	uint8_t address;
	struct hand scanned;  /* by the latest scan */
	struct hand reported; /* by the latest report, for a chip that may skip scans */
	int64_t touched_at;
	int64_t landed_at;
	bool was_touched; /* since it started */
	bool int_synced;
	int64_t busy_until;
	bool off;		   /* no scans and no ACK, until a reset or `woken_by` */
	enum model_drive woken_by; /* the level on INT that ends `off` */
	enum model_drive int_drive;
	int64_t int_driven_at;
	bool int_active_high;
	int64_t now;
	int64_t ready_at;
	int64_t next_scan;
	int64_t pulse_end;
	int64_t reset_since;
	uint32_t random;
	bool powered;
	bool in_reset;
	bool booting_from_reset;
	bool int_held;
	bool int_lost;
	int64_t state[MODEL_STATE_SIZE / sizeof(int64_t)]; /* see model_state() */
};

/* Returns false for an unknown family. The chip is ready at once. */
bool model_init(struct model *model, const struct model_spec *spec, int64_t now);

/* Brings the model up to `now`. Returns when it must be called again. */
int64_t model_update(struct model *model, int64_t now);

/* One I2C transfer: a write, a read after a repeated start, or both. Returns true on ACK. */
bool model_transfer(struct model *model, uint8_t address, const uint8_t *out, size_t out_length,
		    uint8_t *in, size_t in_length);

/* How the host clocks an SPI transaction. */
struct model_spi {
	uint8_t mode;
	uint32_t hz;
	size_t pause_after; /* this many bytes, the clock stops for `pause_us` */
	uint32_t pause_us;
};

/* One SPI transaction under one chip select, with `length` bytes each way. */
void model_exchange(struct model *model, const struct model_spi *spi, const uint8_t *out,
		    uint8_t *in, size_t length);

/* What the host does to the lines. */
void model_drive_reset(struct model *model, enum model_drive drive);
void model_drive_int(struct model *model, enum model_drive drive);

/* The level at the host's end of the wire. */
bool model_int_is_high(const struct model *model);

/* The rest is for the families' models. */

struct model_family {
	const char *name;
	int64_t reset_time; /* the shortest pulse */
	int64_t boot_time;
	bool has_no_reset_pin;
	bool wide_registers;
	uint16_t report_start; /* the registers of the report */
	uint16_t report_end;
	void (*power_on)(struct model *model);
	void (*enter_sleep)(struct model *model);
	/* The time until the next scan. */
	int64_t (*scan_period)(const struct model *model);
	/* Reports `hand`. model->scanned is still the previous scan. Returns true to pulse INT. */
	bool (*scan)(struct model *model, const struct hand *hand);
	void (*inject)(struct model *model, const uint8_t *report, size_t length);
	void (*read)(struct model *model, uint8_t *in, size_t length);
	void (*write)(struct model *model, uint16_t reg, uint8_t value);
	/* These may be NULL. drive_int() is called before int_drive changes. */
	bool (*dozes)(const struct model *model);
	bool (*refuses)(const struct model *model, uint8_t reg, size_t read_length);
	void (*drive_int)(struct model *model, enum model_drive drive);
	/*
	 * For a chip that is no register file, in place of read() and write(). It is called only
	 * while the chip is awake. Returns true on ACK.
	 */
	bool (*transfer)(struct model *model, const uint8_t *out, size_t out_length, uint8_t *in,
			 size_t in_length);
	/* For a chip with SPI. It is called in any state, with `in` all zeros. */
	void (*exchange)(struct model *model, const struct model_spi *spi, const uint8_t *out,
			 uint8_t *in, size_t length);
	/* For what happens between scans. Returns when it must be called again, or 0. */
	int64_t (*update)(struct model *model);
};

extern const struct model_family sitronix_model, focaltech_model, msi_model, goodix_model,
	hynitron_model, ilitek_model, eeti_model, maxtouch_model, cst328_model, xpt2046_model,
	tsc2007_model, stmpe_model;

static inline bool model_has(const struct model *model, enum model_quirk quirk)
{
	return model->spec.quirks & quirk;
}

/* Room for a struct of the family's own, without pointers. Each start of the chip clears it. */
static inline void *model_state(struct model *model)
{
	return model->state;
}

/* Whether the chip has power, has started, and is neither in reset, off nor hung. */
bool model_is_awake(const struct model *model);

/* Overwrites the bytes if faults.garbage is set. model_transfer() does this by itself. */
void model_apply_garbage(struct model *model, uint8_t *in, size_t length);

const struct finger *hand_find(const struct hand *hand, uint8_t id);

/* Whether a chip that pulses INT would do so for `hand`, after `before`. */
bool model_should_interrupt(const struct model *model, const struct hand *before,
			    const struct hand *hand);

void model_switch_off(struct model *model, enum model_drive woken_by);

static inline void put_le16(uint8_t *bytes, uint16_t value)
{
	bytes[0] = (uint8_t)value;
	bytes[1] = (uint8_t)(value >> 8);
}

/* Copies registers from the pointer on, wrapping at 256. */
void model_copy_out(const struct model *model, uint8_t *in, size_t length);
