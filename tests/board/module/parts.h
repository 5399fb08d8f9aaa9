/* What the files of the board's module share. */
#pragma once

#include "board.h"

struct device;

/*
 * board_lock() locks the chip model and advances it to the current time. board_unlock() unlocks it,
 * and raises the interrupt if INT has changed.
 */
struct model *board_lock(unsigned long *flags);
void board_unlock(unsigned long flags);

int board_i2c_add(enum board_adapter kind);
void board_i2c_remove(void);
void board_i2c_set_speed(uint32_t hz);
int board_i2c_bind(const char *id, const struct model *chip, int irq);
void board_i2c_unbind(void);

int board_spi_add(struct device *parent);

int board_gpio_add(void);
void board_gpio_remove(void);
int board_gpio_irq(void);
void board_gpio_int_changed(bool high);

int board_suspend(unsigned int milliseconds);
