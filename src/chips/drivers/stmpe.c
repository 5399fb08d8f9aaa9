/* STMPE610 and STMPE811, on I2C or SPI. The chip samples a resistive panel into a FIFO. */
#include <string.h>
#include <sys/param.h>

#include "base/str.h"
#include "chips/family.h"
#include "chips/resistive.h"

enum stmpe_register {
	REG_CHIP_ID = 0x00, /* two bytes, and then the revision */
	REG_SYS_CTRL1 = 0x03,
	REG_SYS_CTRL2 = 0x04,
	REG_INT_CTRL = 0x09,
	REG_INT_EN = 0x0A,
	REG_INT_STA = 0x0B,
	REG_GPIO_AF = 0x17,
	REG_ADC_CTRL1 = 0x20,
	REG_ADC_CTRL2 = 0x21,
	REG_TSC_CTRL = 0x40,
	REG_TSC_CFG = 0x41,
	REG_FIFO_TH = 0x4A,
	REG_FIFO_STA = 0x4B,
	REG_FIFO_SIZE = 0x4C,
	REG_TSC_FRACTION_Z = 0x56,
	REG_TSC_I_DRIVE = 0x58,
	REG_TSC_DATA = 0xD7, /* the address does not advance */
};

enum stmpe_value {
	SYS_CTRL1_SOFT_RESET = BIT(1),
	SYS_CTRL2_CLOCKS_ON = 0x00,
	INT_CTRL_LOW_LEVEL = BIT(0),
	INT_TOUCH_AND_FIFO = BIT(0) | BIT(1),
	INT_ALL = 0xFF,
	GPIO_AF_TOUCH_PINS = 0xF0,
	ADC_CTRL1_12_BITS = 0x48,
	ADC_CTRL2_CLOCK = 0x02,
	TSC_CTRL_ENABLE_XYZ = BIT(0),
	TSC_CTRL_TOUCHED = BIT(7),
	TSC_CFG_TIMING = 0xE2, /* average 8 conversions; detect for 1 ms; settle for 500 us */
	FIFO_STA_RESET = BIT(0),
	I_DRIVE_20_MA = 0x00,
	Z_FRACTION_BITS = 4, /* with more, z would not reach the resistance of a light touch */
};

enum {
	ADDRESS = 0x41,
	ADDRESS_WITH_A0_HIGH = 0x44,
	CHIP_ID = 0x0811,
	SPI_READ = BIT(7),
	SPI_HZ_DEFAULT = 500000,
	SPI_HZ_MAX = 1000000,
	FIFO_SAMPLES = 128,
	SAMPLE_SIZE = 4, /* 12 bits of x, 12 of y, and 8 of z */
	STATUS_SIZE = 2, /* REG_TSC_CTRL and REG_FIFO_SIZE, which follow the samples of a batch */
	BATCH_SAMPLES = (PORT_MAX_SELECTS - STATUS_SIZE) / SAMPLE_SIZE,
	/* With more than this waiting, the bus is too slow, and new samples are worth more. */
	BACKLOG_MAX = 3 * BATCH_SAMPLES,
	NIBBLE_BITS = 4,
};

#define SOFT_RESET_TIME MSEC(10)

/* A touched chip with no sample for this long has a FIFO that hangs, as Linux's driver notes. */
#define FIFO_HANG_TIME MSEC(50)

/* What was read from the FIFO at once, and the chip's state after that. */
struct batch {
	uint8_t bytes[BATCH_SAMPLES * SAMPLE_SIZE + STATUS_SIZE];
	uint8_t count;
	uint8_t next;
	uint8_t left_in_fifo;
	bool is_touched;
};

struct stmpe {
	struct resistive panel;
	struct batch batch;
	uint8_t id[3];
	uint8_t spi_mode;
	bool pen_is_down;     /* samples have come since the last lift */
	bool must_reset_fifo; /* it holds old samples, or one that was read only in part */
	bool fifo_was_reset;  /* since the latest sample, because it seemed to hang */
	usec_t waiting_since; /* for the next sample of a touch, or NEVER */
};

CHIP_PRIVATE_FITS(struct stmpe);

struct register_value {
	uint8_t reg;
	uint8_t value;
};

/* The values for the converter and the panel are those of the PiTFT's overlay, but for z's scale.
 */
static const struct register_value setup[] = {
	{ REG_ADC_CTRL1, ADC_CTRL1_12_BITS },  { REG_ADC_CTRL2, ADC_CTRL2_CLOCK },
	{ REG_TSC_CFG, TSC_CFG_TIMING },       { REG_TSC_FRACTION_Z, Z_FRACTION_BITS },
	{ REG_TSC_I_DRIVE, I_DRIVE_20_MA },    { REG_FIFO_TH, 1 },
	{ REG_FIFO_STA, FIFO_STA_RESET },      { REG_FIFO_STA, 0 },
	{ REG_TSC_CTRL, TSC_CTRL_ENABLE_XYZ }, { REG_INT_STA, INT_ALL },
	{ REG_INT_EN, INT_TOUCH_AND_FIFO },    { REG_INT_CTRL, INT_CTRL_LOW_LEVEL },
};

static enum chip_result write_all(struct chip *chip, const struct register_value *list,
				  size_t count)
{
	enum chip_result r = CHIP_OK;

	for (size_t i = 0; r >= 0 && i < count; i++)
		r = chip_write_byte(chip, list[i].reg, list[i].value);
	return r;
}

/* The chip starts in SPI mode 0 or 1, by chance. In the other mode its id reads wrongly. */
static enum chip_result read_id(struct chip *chip)
{
	struct stmpe *self = chip_state(chip);
	struct port *port = chip->port;
	enum chip_result r = CHIP_OK;

	for (unsigned int try = 0; try <= (port->bus == PORT_BUS_SPI ? 2U : 0U); try++) {
		if (try > 0)
			self->spi_mode = !self->spi_mode;
		if (port->bus == PORT_BUS_SPI && port->ops->set_spi_mode(port, self->spi_mode) < 0)
			continue;
		r = chip_read(chip, REG_CHIP_ID, self->id, sizeof(self->id));
		if (r < 0 || get_be16(self->id) == CHIP_ID)
			break;
	}
	return r;
}

static enum chip_result identify(struct chip *chip)
{
	struct stmpe *self = chip_state(chip);
	struct chip_identity *identity = &chip->identity;
	const enum chip_result r = read_id(chip);

	if (r < 0)
		return r;
	resistive_init(&self->panel, chip);
	identity->unknown_id = get_be16(self->id) != CHIP_ID;
	identity->reports_every_scan = true;
	str_format(identity->firmware, sizeof(identity->firmware), "0x%02x", self->id[2]);
	str_format(identity->details, sizeof(identity->details),
		   "resistive, %sid 0x%04x, revision %s", identity->unknown_id ? "unknown " : "",
		   get_be16(self->id), identity->firmware);
	return CHIP_OK;
}

static enum chip_match probe(struct chip *chip)
{
	return identify(chip) < 0 || chip->identity.unknown_id ? MATCH_NONE : MATCH_CERTAIN;
}

/*
 * An Ilitek chip has the same address, and would take our writes for commands. So a chip with an
 * unknown id must at least be a register file: its second byte must also read by itself.
 */
static enum chip_result check_unknown_chip(struct chip *chip)
{
	const struct stmpe *self = chip_state(chip);
	const bool is_blank = chip_all_ones(self->id, sizeof(self->id)) ||
			      chip_all_zeros(self->id, sizeof(self->id));
	uint8_t second = 0;
	const enum chip_result r = chip_read(chip, REG_CHIP_ID + 1, &second, 1);

	if (r < 0)
		return r;
	if (is_blank && chip->port->bus == PORT_BUS_SPI)
		return chip_no_answer(chip);
	if (is_blank || second != self->id[1] || second == self->id[0])
		return FAIL(&chip->error, CHIP_ERR_BAD_DATA,
			    "the chip has no STMPE's registers; check protocol");
	return CHIP_OK;
}

static enum chip_result start_sampling(struct chip *chip)
{
	static const struct register_value start[] = {
		{ REG_SYS_CTRL1, 0 },
		{ REG_SYS_CTRL2, SYS_CTRL2_CLOCKS_ON },
	};
	uint8_t functions = 0;
	enum chip_result r = write_all(chip, start, ARRAY_SIZE(start));

	if (r >= 0)
		r = chip_read(chip, REG_GPIO_AF, &functions, 1);
	if (r >= 0)
		r = chip_write_byte(chip, REG_GPIO_AF, functions & (uint8_t)~GPIO_AF_TOUCH_PINS);
	return r < 0 ? r : write_all(chip, setup, ARRAY_SIZE(setup));
}

static bool is_sampling(uint8_t control)
{
	return (control & (uint8_t)~TSC_CTRL_TOUCHED) == TSC_CTRL_ENABLE_XYZ;
}

static enum chip_result health_check(struct chip *chip)
{
	static const uint8_t regs[] = { REG_CHIP_ID, REG_CHIP_ID + 1, REG_SYS_CTRL2, REG_TSC_CTRL };
	const struct stmpe *self = chip_state(chip);
	const uint8_t expected[] = { self->id[0], self->id[1], SYS_CTRL2_CLOCKS_ON };
	uint8_t found[sizeof(regs)];
	const enum chip_result r = chip_read_each(chip, regs, found, sizeof(regs));

	if (r < 0 || (memcmp(found, expected, sizeof(expected)) == 0 &&
		      is_sampling(found[sizeof(expected)])))
		return r;
	return FAIL(&chip->error, CHIP_ERR_CONFIG_LOST, "the chip has lost its id or its settings");
}

static void set_pen_state(struct stmpe *self, bool is_down)
{
	self->pen_is_down = is_down;
	self->fifo_was_reset = false;
	self->waiting_since = NEVER;
}

static usec_t init(struct chip *chip, unsigned int step)
{
	struct stmpe *self = chip_state(chip);
	enum chip_result r;

	if (step > 0) {
		set_pen_state(self, false);
		self->batch = (struct batch){ 0 };
		r = start_sampling(chip);
		return r < 0 ? r : health_check(chip);
	}
	r = identify(chip);
	if (r >= 0 && chip->identity.unknown_id)
		r = check_unknown_chip(chip);
	if (r >= 0)
		r = chip_write_byte(chip, REG_SYS_CTRL1, SYS_CTRL1_SOFT_RESET);
	return r < 0 ? r : SOFT_RESET_TIME;
}

static enum chip_result check_count(struct chip *chip, uint8_t count)
{
	if (count <= FIFO_SAMPLES)
		return CHIP_OK;
	chip_store_report(chip, &count, 1);
	return FAIL(&chip->error, CHIP_ERR_BAD_DATA, "the FIFO counts %u samples", count);
}

/* Any four bytes are a sample. Only the control register has fixed bits, which noise would change.
 */
static enum chip_result check_control(struct chip *chip, uint8_t control)
{
	chip_store_report(chip, &control, 1);
	if (!is_sampling(control))
		return FAIL(&chip->error, CHIP_ERR_BAD_DATA, "the chip has stopped sampling");
	return CHIP_OK;
}

static enum chip_result reset_fifo(struct chip *chip)
{
	static const struct register_value steps[] = {
		{ REG_FIFO_STA, FIFO_STA_RESET },
		{ REG_FIFO_STA, 0 },
	};
	struct stmpe *self = chip_state(chip);
	const enum chip_result r = write_all(chip, steps, ARRAY_SIZE(steps));

	self->must_reset_fifo = r < 0;
	self->batch.left_in_fifo = 0;
	return r;
}

/* A display on the same SPI bus delays each transfer, so there a whole batch is only one. */
static enum chip_result read_batch(struct chip *chip, uint8_t samples)
{
	struct stmpe *self = chip_state(chip);
	struct batch *batch = &self->batch;
	const size_t length = (size_t)samples * SAMPLE_SIZE;
	const bool is_bytewise = regmap_max_read(&chip->family->regmap, chip->port) < SAMPLE_SIZE;
	uint8_t regs[sizeof(batch->bytes)];
	enum chip_result r = CHIP_OK;
	size_t done = 0;

	*batch = (struct batch){ 0 };
	memset(regs, REG_TSC_DATA, length);
	memcpy(regs + length, (const uint8_t[]){ REG_TSC_CTRL, REG_FIFO_SIZE }, STATUS_SIZE);
	for (; r >= 0 && !is_bytewise && done < length; done += SAMPLE_SIZE)
		r = chip_read(chip, REG_TSC_DATA, batch->bytes + done, SAMPLE_SIZE);
	if (r >= 0)
		r = chip_read_each(chip, regs + done, batch->bytes + done,
				   length + STATUS_SIZE - done);
	if (r >= 0)
		r = check_control(chip, batch->bytes[length]);
	if (r >= 0)
		r = check_count(chip, batch->bytes[length + 1]);
	if (r < 0) {
		self->must_reset_fifo = samples > 0;
		return r;
	}
	batch->count = samples;
	batch->is_touched = batch->bytes[length] & TSC_CTRL_TOUCHED;
	batch->left_in_fifo = batch->bytes[length + 1];
	/* The next touch may begin before the rest of a lifted one could be read. */
	self->must_reset_fifo =
		samples && batch->left_in_fifo > (batch->is_touched ? BACKLOG_MAX : 0);
	return CHIP_OK;
}

static enum chip_result next_sample(struct chip *chip, struct frame *frame)
{
	struct stmpe *self = chip_state(chip);
	struct batch *batch = &self->batch;
	const uint8_t *data = batch->bytes + (size_t)batch->next++ * SAMPLE_SIZE;
	/* z is the contact's resistance, as a fraction of the X plate's. */
	const struct resistive_sample sample = {
		.x = data[0] << NIBBLE_BITS | data[1] >> NIBBLE_BITS,
		.y = get_be16(data + 1) & (RESISTIVE_RANGE - 1),
		.pressure = resistive_pressure(data[3], BIT(Z_FRACTION_BITS)),
	};

	chip_store_report(chip, data, SAMPLE_SIZE);
	chip->report.reg = REG_TSC_DATA;
	set_pen_state(self, true);
	/* INT does not show these, and a FIFO that is left with samples interrupts no more. */
	frame_flag_if(frame, FRAME_BACKLOG,
		      batch->next < batch->count || batch->left_in_fifo || !batch->is_touched);
	resistive_add_sample(&self->panel, &sample, frame);
	return CHIP_FRAME;
}

/* There is no sample for a lift. Only the control register shows it. */
static enum chip_result lift_pen(struct stmpe *self)
{
	const bool was_down = self->pen_is_down;

	set_pen_state(self, false);
	resistive_lift(&self->panel);
	return was_down ? CHIP_FRAME : CHIP_NO_DATA;
}

/* The chip is touched, and its FIFO is empty. */
static enum chip_result wait_for_sample(struct chip *chip)
{
	struct stmpe *self = chip_state(chip);

	self->waiting_since = usec_min(self->waiting_since, chip->now);
	if (chip->now - self->waiting_since < FIFO_HANG_TIME)
		return CHIP_NO_DATA;
	self->waiting_since = chip->now;

	const enum chip_result r = reset_fifo(chip);

	if (r < 0)
		return r;
	/* If no sample has come since the last reset either, the touch flag is stuck. */
	if (self->fifo_was_reset)
		return lift_pen(self);
	self->fifo_was_reset = true;
	return CHIP_NO_DATA;
}

/*
 * INT is cleared only once the FIFO is empty. A sample that comes just before that would never
 * interrupt, so the count is read once more.
 */
static enum chip_result fill_batch(struct chip *chip)
{
	struct stmpe *self = chip_state(chip);
	struct batch *batch = &self->batch;
	enum chip_result r = self->must_reset_fifo ? reset_fifo(chip) : CHIP_OK;
	uint8_t count = batch->left_in_fifo;

	/* A batch with samples has just told the count. */
	if (r >= 0 && !batch->count)
		r = chip_read(chip, REG_FIFO_SIZE, &count, 1);
	*batch = (struct batch){ 0 };
	if (r >= 0)
		r = check_count(chip, count);
	if (r >= 0 && !count) {
		r = chip_write_byte(chip, REG_INT_STA, INT_TOUCH_AND_FIFO);
		if (r >= 0)
			r = read_batch(chip, 0);
		count = batch->left_in_fifo;
	}
	return r >= 0 && count ? read_batch(chip, MIN(count, BATCH_SAMPLES)) : r;
}

static enum chip_result read_frame(struct chip *chip, struct frame *frame)
{
	struct stmpe *self = chip_state(chip);
	const struct batch *batch = &self->batch;

	if (batch->next < batch->count)
		return next_sample(chip, frame);
	if (batch->count && !batch->is_touched && self->pen_is_down) {
		frame_flag_if(frame, FRAME_BACKLOG, batch->left_in_fifo);
		return lift_pen(self);
	}

	const enum chip_result r = fill_batch(chip);

	if (r < 0)
		return r;
	if (batch->count)
		return next_sample(chip, frame);
	return batch->is_touched ? wait_for_sample(chip) : lift_pen(self);
}

/* A sample that came after the last read would hold INT low, so INT_EN is cleared too. */
static usec_t go_to_sleep(struct chip *chip, const struct sleep_mode *mode, unsigned int step)
{
	const enum chip_result r = chip_write_byte(chip, REG_TSC_CTRL, 0);

	return r < 0 ? r : chip_write_byte(chip, REG_INT_EN, 0);
}

static usec_t report_info(struct chip *chip, struct chip_call *call)
{
	const struct stmpe *self = chip_state(chip);

	reply_text(call->reply, "id", "0x%04x", get_be16(self->id));
	reply_text(call->reply, "revision", "%s", chip->identity.firmware);
	if (chip->port->bus == PORT_BUS_SPI)
		reply_number(call->reply, "spi_mode", self->spi_mode);
	return 0;
}

static const struct chip_function functions[] = {
	{ "info", .summary = "id, revision and SPI mode", .run = report_info },
	{ 0 },
};

static const struct regmap_spi spi_framing = {
	.address_bytes = 1,
	.read_flag = SPI_READ,
	.read_padding = 1,
	.single_bytes = true,
};

const struct chip_family stmpe_family = {
	.name = "stmpe",
	.title = "STMPE",
	.chips = (const char *const[]){ "stmpe", NULL },
	.address = ADDRESS,
	.module_addresses = (const uint8_t[]){ ADDRESS_WITH_A0_HIGH, 0 },
	.max_contacts = 1,
	.reports_size = true,
	.reports_pressure = true,
	.is_resistive = true,
	.report_model = REPORT_STREAM,
	.wiring = { .has_spi = true, .spi_hz = SPI_HZ_DEFAULT, .spi_hz_max = SPI_HZ_MAX },
	.regmap = { .address_bytes = 1, .spi = &spi_framing },
	.report_settings = "a slower bus",
	.sleep_modes = resistive_sleep_modes,
	.functions = functions,
	.probe = probe,
	.init = init,
	.health_check = health_check,
	.read = read_frame,
	.sleep = go_to_sleep,
};
