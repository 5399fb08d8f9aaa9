/* The model answers on I2C and on SPI. model->regs holds its registers. */
#pragma once

#include "resistive.h"

/* For spec.variant, beside those of the panel. */
enum stmpe_variant {
	/* It came up in this mode, not in mode 0. */
	STMPE_SPI_MODE_1 = RESISTIVE_CHIP_VARIANT,
	/* After a lift it still says "touched" (Linux's stmpe-ts.c). */
	STMPE_TOUCH_STICKS = RESISTIVE_CHIP_VARIANT << 1,
	/* Only the FIFO interrupts, and a landing or a lift does not (RIOT, pull request 19885). */
	STMPE_NO_TOUCH_INT = RESISTIVE_CHIP_VARIANT << 2,
};

/* Whether it is set up to measure a touch. */
bool stmpe_is_measuring(const struct model *model);

unsigned int stmpe_fifo_count(struct model *model);
