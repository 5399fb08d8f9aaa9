// SPDX-License-Identifier: MIT
/* The display board's GPIO chip. Every change of an output is traced. */
#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/version.h>

#include "parts.h"

static const char *const names[SIGNAL_GPIO_COUNT] = {
	[SIGNAL_RESET] = "LCD_RESET", [SIGNAL_DC] = "LCD_DC", [SIGNAL_SCK] = "LCD_SCK",
	[SIGNAL_MOSI] = "LCD_MOSI",   [SIGNAL_CS] = "LCD_CS", [SIGNAL_BACKLIGHT] = "LCD_LIGHT",
};

static int drive(struct gpio_chip *unused, unsigned int line, int value)
{
	display_drive(line, value ? LEVEL_HIGH : LEVEL_LOW);
	return 0;
}

static void __maybe_unused drive_without_result(struct gpio_chip *chip, unsigned int line,
						int value)
{
	drive(chip, line, value);
}

static void release(struct gpio_chip *unused, unsigned int line)
{
	display_drive(line, LEVEL_RELEASED);
}

static int direction_of(struct gpio_chip *unused, unsigned int line)
{
	return display_level_of(line) == LEVEL_RELEASED ? GPIO_LINE_DIRECTION_IN
							: GPIO_LINE_DIRECTION_OUT;
}

static struct gpio_chip chip = {
	.label = DISPLAY_BOARD_NAME,
	.owner = THIS_MODULE,
	.base = -1,
	.ngpio = SIGNAL_GPIO_COUNT,
	.names = names,
	.free = release,
	.get_direction = direction_of,
	.direction_output = drive,
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 17, 0)
	.set = drive,
#else
	.set = drive_without_result,
#endif
};

int display_gpio_fit(void)
{
	return chip.gpiodev ? 0 : gpiochip_add_data(&chip, NULL);
}
