/* STMPE610 and STMPE811, from what the drivers of Linux, Zephyr and Adafruit do and say. */
#include "stmpe.h"

enum {
	CHIP_ID = 0x00,
	SYS_CTRL1 = 0x03,
	SYS_CTRL2 = 0x04,
	INT_CTRL = 0x09,
	INT_EN = 0x0A,
	INT_STA = 0x0B,
	GPIO_SET = 0x10,
	GPIO_CLEAR = 0x11,
	GPIO_STATE = 0x12,
	GPIO_AF = 0x17,
	ADC_CTRL1 = 0x20,
	ADC_CTRL2 = 0x21,
	TSC_CTRL = 0x40,
	TSC_CFG = 0x41,
	FIFO_TH = 0x4A,
	FIFO_STA = 0x4B,
	FIFO_SIZE = 0x4C,
	FRACTION_Z = 0x56,
	TSC_DATA = 0x57,
	REGISTER_MASK = 0x7F,
	NO_INCREMENT = 0x80, /* on I2C */
	SPI_READ = 0x80,

	SOFT_RESET = 0x02,
	ALL_CLOCKS_OFF = 0x0F,
	ADC_AND_TSC_OFF = 0x03,
	INT_ON = 0x01,
	INT_EDGE = 0x02,
	INT_HIGH = 0x04,
	INT_TOUCH = 0x01,
	INT_THRESHOLD = 0x02,
	TOUCH_PINS = 0xF0,
	ADC_12_BITS = 0x08,
	TSC_ON = 0x01,
	TSC_MODE = 0x0E,
	TSC_TOUCHED = 0x80,
	AVERAGE_SHIFT = 6,
	FIFO_RESET = 0x01,
	FIFO_EMPTY = 0x20,

	FIFO_DEPTH = 128,
	XYZ_SIZE = 4,
	XY_SIZE = 3,
	Z_MAX = 255,
	RESET_TIME = 10000,
	PULSE_TIME = 100,
	SPI_HZ_MAX = 1000000,
	SPI_WRITE_SIZE = 2,
	SPI_READ_SIZE = 3,
};

struct stmpe {
	struct resistive panel;
	uint8_t fifo[FIFO_DEPTH][XYZ_SIZE];
	uint8_t first;
	uint8_t count;
	uint8_t bytes_read; /* of the first sample */
	bool sensed;
	int64_t detect_at;
	int64_t sample_at;
};

bool stmpe_is_measuring(const struct model *model)
{
	return model->regs[TSC_CTRL] & TSC_ON && !(model->regs[SYS_CTRL2] & ADC_AND_TSC_OFF) &&
	       !(model->regs[GPIO_AF] & TOUCH_PINS);
}

unsigned int stmpe_fifo_count(struct model *model)
{
	const struct stmpe *chip = model_state(model);

	return chip->count;
}

static unsigned int sample_size(const struct model *model)
{
	return model->regs[TSC_CTRL] & TSC_MODE ? XY_SIZE : XYZ_SIZE;
}

static unsigned int averaged(const struct model *model)
{
	return 1U << (model->regs[TSC_CFG] >> AVERAGE_SHIFT);
}

static uint32_t detect_delay(const struct model *model)
{
	static const uint32_t delays[] = { 10, 50, 100, 500, 1000, 5000, 10000, 50000 };

	return delays[model->regs[TSC_CFG] >> 3 & 7];
}

/* The tables are those of Linux's device tree binding. How they add up is a guess. */
static uint32_t measuring_time(const struct model *model)
{
	static const uint32_t settling[] = { 10, 100, 500, 1000, 5000, 10000, 50000, 100000 };
	static const uint32_t clocks[] = { 36, 44, 56, 64, 80, 96, 144, 144 };
	static const uint32_t khz[] = { 1625, 3250, 6500, 6500 };
	const uint32_t converting = averaged(model) * clocks[model->regs[ADC_CTRL1] >> 4 & 7] *
				    1000 / khz[model->regs[ADC_CTRL2] & 3];

	return (sample_size(model) - 1) * (settling[model->regs[TSC_CFG] & 7] + converting);
}

static void update_int(struct model *model)
{
	const uint8_t control = model->regs[INT_CTRL];

	model->int_active_high = control & INT_HIGH;
	model->int_held = (control & (INT_ON | INT_EDGE)) == INT_ON &&
			  model->regs[INT_STA] & model->regs[INT_EN];
}

static void raise_int(struct model *model, uint8_t cause)
{
	model->regs[INT_STA] |= cause;
	if ((model->regs[INT_CTRL] & (INT_ON | INT_EDGE)) == (INT_ON | INT_EDGE) &&
	    model->regs[INT_EN] & cause)
		model->pulse_end = model->now + PULSE_TIME;
	update_int(model);
}

static void push(struct model *model, const uint8_t *sample)
{
	struct stmpe *chip = model_state(model);

	if (model->faults.frozen || model->regs[FIFO_STA] & FIFO_RESET || chip->count == FIFO_DEPTH)
		return;
	memcpy(chip->fifo[(chip->first + chip->count) % FIFO_DEPTH], sample, XYZ_SIZE);
	/* Only reaching the threshold interrupts. Staying above it does not. */
	if (++chip->count == model->regs[FIFO_TH])
		raise_int(model, INT_THRESHOLD);
}

static uint8_t pop(struct model *model)
{
	struct stmpe *chip = model_state(model);
	const uint8_t byte = chip->fifo[chip->first][chip->bytes_read];

	if (!chip->count) {
		model->counts.violations++;
		return 0;
	}
	if (++chip->bytes_read >= sample_size(model)) {
		chip->bytes_read = 0;
		chip->first = (chip->first + 1) % FIFO_DEPTH;
		chip->count--;
	}
	return byte;
}

static void reset_fifo(struct model *model)
{
	struct stmpe *chip = model_state(model);

	chip->count = 0;
	chip->bytes_read = 0;
	model->faults.frozen = false;
}

static uint32_t measure(struct model *model, enum resistive_channel channel)
{
	const uint32_t count = averaged(model);
	uint32_t sum = count / 2;

	/* The plates have had the settling time. */
	resistive_of(model)->driven_at = 0;
	for (uint32_t i = 0; i < count; i++)
		sum += resistive_convert(model, channel);
	sum >>= model->regs[TSC_CFG] >> AVERAGE_SHIFT;
	return model->regs[ADC_CTRL1] & ADC_12_BITS ? sum : sum & ~3U;
}

/* z is taken to be R / Rx, with FRACTION_Z bits after the point. That is a guess. */
static void take_sample(struct model *model)
{
	const uint32_t x = measure(model, RESISTIVE_X);
	const uint32_t y = measure(model, RESISTIVE_Y);
	const uint32_t z1 = measure(model, RESISTIVE_Z1);
	const uint32_t z2 = measure(model, RESISTIVE_Z2);
	const uint32_t ratio = z2 > z1 ? x * (z2 - z1) / (z1 ? z1 : 1) : 0;
	const uint32_t z = ratio >> (12 - (model->regs[FRACTION_Z] & 7));
	const uint8_t sample[XYZ_SIZE] = { (uint8_t)(x >> 4), (uint8_t)(x << 4 | y >> 8),
					   (uint8_t)y, (uint8_t)(z < Z_MAX ? z : Z_MAX) };

	push(model, sample);
}

static void set_touched(struct model *model, bool touched)
{
	if (touched == !!(model->regs[TSC_CTRL] & TSC_TOUCHED))
		return;
	if (!touched && model->spec.variant & STMPE_TOUCH_STICKS)
		return;
	model->regs[TSC_CTRL] ^= TSC_TOUCHED;
	if (model->spec.variant & STMPE_NO_TOUCH_INT)
		return;
	if (touched || !(model->faults.lose_lift_edge || model->int_lost))
		raise_int(model, INT_TOUCH);
}

/* Returns the time of the next step, or 0. */
static int64_t run_controller(struct model *model)
{
	struct stmpe *chip = model_state(model);
	const bool was_sensed = chip->sensed;

	chip->sensed = resistive_is_touched(model) && stmpe_is_measuring(model);
	if (!chip->sensed) {
		set_touched(model, false);
		return 0;
	}
	if (!was_sensed) {
		chip->detect_at = model->now + detect_delay(model);
		chip->sample_at = chip->detect_at + measuring_time(model);
	}
	if (model->now < chip->detect_at)
		return chip->detect_at;
	set_touched(model, true);
	if (model->now >= chip->sample_at) {
		if (!chip->panel.injected)
			take_sample(model);
		chip->sample_at = model->now + detect_delay(model) + measuring_time(model);
	}
	return chip->sample_at;
}

static int64_t update(struct model *model)
{
	const int64_t panel_next = resistive_update(model);
	const int64_t next = model->powered ? run_controller(model) : 0;

	model->faults.hung = false;
	model->faults.error_code = 0;
	update_int(model);
	return panel_next && (!next || panel_next < next) ? panel_next : next;
}

static void inject(struct model *model, const uint8_t *report, size_t length)
{
	uint8_t sample[XYZ_SIZE] = { 0 };

	if (!stmpe_is_measuring(model))
		return;
	memcpy(sample, report, length < XYZ_SIZE ? length : XYZ_SIZE);
	resistive_of(model)->injected = true;
	set_touched(model, true);
	push(model, sample);
}

static void reset_registers(struct model *model)
{
	memset(model->regs, 0, sizeof(model->regs));
	model->regs[CHIP_ID] = 0x08;
	model->regs[CHIP_ID + 1] = model_has(model, QUIRK_UNKNOWN_ID) ? 0x12 : 0x11;
	model->regs[SYS_CTRL2] = ALL_CLOCKS_OFF;
	reset_fifo(model);
}

static void power_on(struct model *model)
{
	resistive_seed(model, 1);
	reset_registers(model);
	model->busy_until = 0;
}

/* As another driver may leave it: off, with its FIFO held in reset and INT the other way up. */
static void enter_sleep(struct model *model)
{
	model->regs[FIFO_STA] = FIFO_RESET;
	model->regs[INT_CTRL] = INT_ON | INT_HIGH;
	update_int(model);
}

static uint8_t read_register(struct model *model, uint8_t reg)
{
	const struct stmpe *chip = model_state(model);

	switch (reg) {
	case TSC_DATA:
		return pop(model);
	case FIFO_SIZE:
		return chip->count;
	case FIFO_STA:
		return model->regs[FIFO_STA] | (chip->count ? 0 : FIFO_EMPTY);
	default:
		return model->regs[reg];
	}
}

static void write_register(struct model *model, uint16_t address, uint8_t value)
{
	const uint8_t reg = address & REGISTER_MASK;
	uint8_t *regs = model->regs;

	/* An address with bit 7 set is a command that was meant for an Ilitek. */
	if (model->now < model->busy_until || reg < SYS_CTRL1 || reg != address)
		model->counts.violations++;
	if (reg == SYS_CTRL1 && value & SOFT_RESET) {
		reset_registers(model);
		model->counts.self_resets++;
		model->busy_until = model->now + RESET_TIME;
	} else if (reg == INT_STA) {
		regs[INT_STA] &= ~value;
	} else if (reg == GPIO_SET || reg == GPIO_CLEAR) {
		regs[GPIO_STATE] =
			reg == GPIO_SET ? regs[GPIO_STATE] | value : regs[GPIO_STATE] & ~value;
	} else if (reg == TSC_CTRL) {
		regs[TSC_CTRL] = (value & ~TSC_TOUCHED) |
				 (value & TSC_ON ? regs[TSC_CTRL] & TSC_TOUCHED : 0);
	} else if (reg == FIFO_STA) {
		regs[FIFO_STA] = value & FIFO_RESET;
		if (value & FIFO_RESET)
			reset_fifo(model);
	} else if (reg > SYS_CTRL1) {
		regs[reg] = value;
	}
	update_int(model);
}

static void read_registers(struct model *model, uint8_t *in, size_t length)
{
	const size_t step = model->pointer & NO_INCREMENT ? 0 : 1;

	for (size_t i = 0; i < length; i++)
		in[i] = read_register(model, (model->pointer + i * step) & REGISTER_MASK);
}

static void exchange(struct model *model, const struct model_spi *spi, const uint8_t *out,
		     uint8_t *in, size_t length)
{
	const bool is_read = length && out[0] & SPI_READ;
	const bool mode_is_right = spi->mode == !!(model->spec.variant & STMPE_SPI_MODE_1);

	model->counts.transfers++;
	model->counts.bytes += length;
	if (model->faults.failing_transfers) {
		model->faults.failing_transfers--;
		memset(in, 0xFF, length);
		return;
	}
	if (!model_is_awake(model))
		return;
	if (spi->hz > SPI_HZ_MAX || length != (is_read ? SPI_READ_SIZE : SPI_WRITE_SIZE) ||
	    (!is_read && !mode_is_right)) {
		model->counts.violations++;
	} else if (!is_read) {
		model->counts.writes++;
		write_register(model, out[0], out[1]);
	} else if (mode_is_right) {
		in[SPI_READ_SIZE - 1] = read_register(model, out[0] & REGISTER_MASK);
	} else {
		/* On the wrong clock edge, each bit is taken to come one clock late. */
		in[SPI_READ_SIZE - 1] = model->regs[out[0] & REGISTER_MASK] >> 1;
	}
	model_apply_garbage(model, in, length);
}

const struct model_family stmpe_model = {
	.name = "stmpe",
	.has_no_reset_pin = true,
	.power_on = power_on,
	.enter_sleep = enter_sleep,
	.scan_period = resistive_scan_period,
	.scan = resistive_scan,
	.inject = inject,
	.read = read_registers,
	.write = write_register,
	.exchange = exchange,
	.update = update,
};
