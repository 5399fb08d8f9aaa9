/* What the files of the board's module share. */
#pragma once

#include "board.h"

struct device;
struct i2c_adapter;
struct i2c_msg;
struct spi_board_info;

/*
 * board_lock() locks the chip model and advances it to the current time. board_unlock() unlocks it,
 * and raises the interrupt if INT has changed.
 */
struct model *board_lock(unsigned long *flags);
void board_unlock(unsigned long flags);

/* Sleeps, as a driver does while its controller clocks the bits. */
void board_wait_for_wire(u64 nanoseconds);

/* Binds one of Linux's drivers to the chip. */
int board_bind(const char *id, const struct model *chip);
void board_unbind(void);

int board_i2c_init(void);
int board_i2c_add(enum board_adapter kind, enum board_twin twin);
void board_i2c_remove(void);
void board_i2c_configure(const struct board_parts *parts);
struct i2c_adapter *board_i2c_adapter(void);

int board_spi_fit(struct device *parent, const struct board_parts *parts);
/* Replaces the device on the chip's select. NULL brings spidev back. */
int board_spi_select_driver(struct spi_board_info *info);

int board_gpio_init(void);
int board_gpio_add(enum board_gpio_style style);
void board_gpio_configure(const struct board_parts *parts);
enum board_bias board_gpio_int_bias(void);
void board_gpio_remove(void);
int board_gpio_irq(unsigned int trigger);
bool board_gpio_int_is_high(void);
void board_gpio_int_changed(bool high);
/* INT has made a pulse that is too short to read as a level. */
void board_gpio_int_glitched(void);

int board_suspend(unsigned int milliseconds);

/* Fails a transfer as a bus does whose SCL is held low. */
int board_jam_transfer(enum board_jam jam, struct i2c_msg *messages, int count);

int board_refuse_real_time(bool refuse);
