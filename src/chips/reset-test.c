#include "chips/reset-test.h"

#define READ_PERIOD MSEC(10)

/* A chip may start more slowly than its driver expects. Recovery waits up to 6.4 s for it. */
#define BOOT_TIMEOUT SEC(7)

enum {
	/* One lost transfer is not silence. */
	READS_FOR_SILENCE = 3,
	/* The first pulse may only wake a chip that dozes. */
	PULSES_MAX = 2,
};

/* SPI has no acknowledge, so there a chip answers if its registers make sense. */
static enum chip_result ping(struct chip *chip)
{
	if (chip->port->bus == PORT_BUS_I2C)
		return chip->family->health_check(chip);
	chip->identity = (struct chip_identity){ 0 };
	return chip->family->probe(chip) == MATCH_NONE ? CHIP_ERR_IO : CHIP_OK;
}

static bool should_read_again(struct reset_test *test, enum chip_result result)
{
	return result == CHIP_ERR_IO && ++test->reads < READS_FOR_SILENCE;
}

static void enter_phase(struct reset_test *test, enum reset_phase phase)
{
	test->phase = phase;
	test->reads = 0;
}

static usec_t finish(struct reset_test *test, enum reset_effect effect)
{
	test->effect = effect;
	return 0;
}

static usec_t run_reset_step(struct reset_test *test)
{
	return test->chip.family->reset(&test->chip, test->reset_step++);
}

static usec_t assert_line(struct reset_test *test)
{
	test->before = ping(&test->chip);
	if (should_read_again(test, test->before))
		return READ_PERIOD;
	if (test->before == CHIP_ERR_IO && test->chip.port->bus == PORT_BUS_SPI)
		return finish(test, RESET_EFFECT_UNKNOWN);
	enter_phase(test, RESET_PHASE_HELD);
	test->pulses++;
	test->reset_step = 0;
	return run_reset_step(test);
}

static usec_t await_chip(struct reset_test *test)
{
	struct port *port = test->chip.port;
	const enum chip_result after = ping(&test->chip);

	if (chip_transfer_failed(after)) {
		if (test->chip.now >= test->deadline)
			return finish(test, RESET_EFFECT_NO_ANSWER);
		/* Without an INT line, a Goodix chip may start at either address. */
		if (port->has_other_address)
			port->ops->swap_address(port);
		return READ_PERIOD;
	}
	/* Silence proves nothing if the chip was silent before. A finger may have woken it. */
	if (chip_transfer_failed(test->before)) {
		enter_phase(test, RESET_PHASE_BEFORE);
		return test->pulses < PULSES_MAX ? READ_PERIOD : finish(test, RESET_EFFECT_UNKNOWN);
	}
	if (test->silent_while_held)
		return finish(test, RESET_EFFECT_SILENCE);
	if (test->before == CHIP_OK && after == CHIP_ERR_CONFIG_LOST)
		return finish(test, RESET_EFFECT_SETTINGS_LOST);
	return finish(test, RESET_EFFECT_NONE);
}

static usec_t release_line(struct reset_test *test)
{
	const usec_t wait = run_reset_step(test);

	if (wait > 0)
		return wait;
	enter_phase(test, RESET_PHASE_AFTER);
	test->deadline = test->chip.now + BOOT_TIMEOUT;
	return await_chip(test);
}

static usec_t read_while_held(struct reset_test *test)
{
	const enum chip_result result = ping(&test->chip);

	if (should_read_again(test, result))
		return READ_PERIOD;
	test->silent_while_held = result == CHIP_ERR_IO;
	enter_phase(test, RESET_PHASE_RELEASE);
	return release_line(test);
}

void reset_test_start(struct reset_test *test, const struct chip *chip)
{
	*test = (struct reset_test){ .chip = *chip };
}

usec_t reset_test_step(struct reset_test *test, usec_t now)
{
	static usec_t (*const phases[])(struct reset_test *) = {
		[RESET_PHASE_BEFORE] = assert_line,
		[RESET_PHASE_HELD] = read_while_held,
		[RESET_PHASE_RELEASE] = release_line,
		[RESET_PHASE_AFTER] = await_chip,
	};

	test->chip.now = now;
	return phases[test->phase](test);
}

const char *reset_effect_name(enum reset_effect effect)
{
	static const char *const names[RESET_EFFECT_COUNT] = {
		[RESET_EFFECT_UNKNOWN] = "unknown",
		[RESET_EFFECT_NO_ANSWER] = "no-answer",
		[RESET_EFFECT_NONE] = "none",
		[RESET_EFFECT_SILENCE] = "silence",
		[RESET_EFFECT_SETTINGS_LOST] = "settings-lost",
	};

	return names[effect];
}
