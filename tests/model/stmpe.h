/* The model answers on I2C and on SPI. model->regs holds its registers. */
#pragma once

#include "resistive.h"

/* For spec.variant, beside those of the panel. */
enum stmpe_variant {
	STMPE_SPI_MODE_1 = RESISTIVE_CHIP_VARIANT, /* it came up in this mode, not in mode 0 */
	STMPE_TOUCH_STICKS = RESISTIVE_CHIP_VARIANT << 1, /* after a lift it still says "touched" */
};

/* Whether it is set up to measure a touch. */
bool stmpe_is_measuring(const struct model *model);

unsigned int stmpe_fifo_count(struct model *model);
