// SPDX-License-Identifier: MIT
/* The board's GPIO chip, with interrupts. */
#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/irq.h>
#include <linux/irq_work.h>
#include <linux/irqdomain.h>
#include <linux/module.h>
#include <linux/pinctrl/pinconf-generic.h>
#include <linux/platform_device.h>
#include <linux/version.h>

#include "parts.h"

static const char *const names[LINE_COUNT] = {
	[LINE_INT] = "GPIO27",	      [LINE_RESET] = "GPIO17", [LINE_SPARE] = "GPIO22",
	[LINE_EXPANDER] = "EXPANDER", [LINE_TWIN_A] = "TWIN",  [LINE_TWIN_B] = "TWIN",
};

static const char *const beaglebone_names[LINE_COUNT] = {
	"P9_14 [ehrpwm1a]", "P9_16 [ehrpwm1b]", "P9_15A", "P9_15B", "NC", "NC",
};

static const char *const mainline_pi_names[LINE_COUNT] = {
	"ID_SDA", "ID_SCL", "SDA1", "SCL1", "GPIO_GCLK", "GPIO5",
};

static const struct {
	const char *label;
	const char *const *names;
} styles[] = {
	[STYLE_DEFAULT] = { BOARD_GPIO_LABEL, names },
	[STYLE_BEAGLEBONE] = { "gpio-32-63", beaglebone_names },
	[STYLE_MAINLINE_PI] = { "pinctrl-bcm2835", mainline_pi_names },
	[STYLE_ALLWINNER] = { "1c20800.pinctrl" },
	[STYLE_ROCKCHIP] = { "gpio3" },
};

static struct platform_driver allwinner_driver = { .driver.name = "sun8i-h3-pinctrl" };
static struct platform_device *allwinner_device;
static enum board_bias_support bias_support;
static enum board_bias int_bias;
static bool int_is_open_drain;
static struct gpio_chip chip;
static enum model_drive drives[LINE_COUNT];
static atomic_t lines_in_use;
static unsigned int int_trigger;
static bool int_enabled;

static void drive(unsigned int line, enum model_drive how)
{
	unsigned long flags;
	struct model *model = board_lock(&flags);

	drives[line] = how;
	if (line == LINE_RESET)
		model_drive_reset(model, how);
	if (line == LINE_INT)
		model_drive_int(model, how);
	board_unlock(flags);
}

static int request_line(struct gpio_chip *unused, unsigned int line)
{
	atomic_inc(&lines_in_use);
	return 0;
}

static void free_line(struct gpio_chip *unused, unsigned int line)
{
	drive(line, DRIVE_NONE);
	atomic_dec(&lines_in_use);
}

static int get_direction(struct gpio_chip *unused, unsigned int line)
{
	return drives[line] == DRIVE_NONE ? GPIO_LINE_DIRECTION_IN : GPIO_LINE_DIRECTION_OUT;
}

static int make_input(struct gpio_chip *unused, unsigned int line)
{
	drive(line, DRIVE_NONE);
	return 0;
}

static int make_output(struct gpio_chip *unused, unsigned int line, int value)
{
	drive(line, value ? DRIVE_HIGH : DRIVE_LOW);
	return 0;
}

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 17, 0)
#define set_level make_output
#else
static void set_level(struct gpio_chip *unused, unsigned int line, int value)
{
	make_output(unused, line, value);
}
#endif

static int set_config(struct gpio_chip *unused, unsigned int line, unsigned long config)
{
	const enum pin_config_param what = pinconf_to_config_param(config);

	if (bias_support == BIAS_IGNORED ||
	    (what != PIN_CONFIG_BIAS_PULL_UP && what != PIN_CONFIG_BIAS_PULL_DOWN &&
	     what != PIN_CONFIG_BIAS_DISABLE))
		return -ENOTSUPP;
	if (bias_support == BIAS_REFUSED)
		return -EINVAL;
	if (line == LINE_INT && what == PIN_CONFIG_BIAS_DISABLE)
		int_bias = BIAS_NONE;
	else if (line == LINE_INT)
		int_bias = what == PIN_CONFIG_BIAS_PULL_UP ? BIAS_PULL_UP : BIAS_PULL_DOWN;
	return 0;
}

static bool int_can_rise(void)
{
	return !int_is_open_drain || int_bias == BIAS_PULL_UP;
}

bool board_gpio_int_is_high(void)
{
	unsigned long flags;
	const bool high = model_int_is_high(board_lock(&flags));

	board_unlock(flags);
	return high && int_can_rise();
}

static int get_level(struct gpio_chip *unused, unsigned int line)
{
	if (drives[line] != DRIVE_NONE || (line != LINE_INT && line != LINE_EXPANDER))
		return drives[line] != DRIVE_LOW;
	return board_gpio_int_is_high();
}

static void interrupt_on(unsigned int triggers)
{
	if (int_enabled && (int_trigger & triggers))
		generic_handle_irq_safe(irq_find_mapping(chip.irq.domain, LINE_INT));
}

static void check_level(struct irq_work *unused)
{
	if (!board_gpio_int_is_high())
		interrupt_on(IRQ_TYPE_LEVEL_LOW);
}

/* A level that is still low interrupts again when it is unmasked, but not under the irq's lock. */
static DEFINE_IRQ_WORK(level_check, check_level);

static void mask(struct irq_data *data)
{
	if (irqd_to_hwirq(data) == LINE_INT)
		int_enabled = false;
	gpiochip_disable_irq(&chip, irqd_to_hwirq(data));
}

static void unmask(struct irq_data *data)
{
	gpiochip_enable_irq(&chip, irqd_to_hwirq(data));
	if (irqd_to_hwirq(data) != LINE_INT)
		return;
	int_enabled = true;
	if (int_trigger == IRQ_TYPE_LEVEL_LOW)
		irq_work_queue(&level_check);
}

static int set_trigger(struct irq_data *data, unsigned int type)
{
	if (irqd_to_hwirq(data) == LINE_INT)
		int_trigger = type;
	irq_set_handler_locked(data,
			       type == IRQ_TYPE_LEVEL_LOW ? handle_level_irq : handle_simple_irq);
	return 0;
}

static const struct irq_chip irq_chip = {
	.name = BOARD_GPIO_LABEL,
	.irq_mask = mask,
	.irq_unmask = unmask,
	.irq_set_type = set_trigger,
	.flags = IRQCHIP_IMMUTABLE,
	GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

static void mark_lines_with_irq(struct gpio_chip *unused, unsigned long *valid, unsigned int count)
{
	clear_bit(LINE_EXPANDER, valid);
}

void board_gpio_int_changed(bool high)
{
	if (int_can_rise())
		interrupt_on(high ? IRQ_TYPE_EDGE_RISING
				  : IRQ_TYPE_EDGE_FALLING | IRQ_TYPE_LEVEL_LOW);
}

void board_gpio_int_glitched(void)
{
	if (int_can_rise())
		interrupt_on(IRQ_TYPE_EDGE_BOTH);
}

/* Returns INT's irq for a kernel driver, with the trigger that a device tree would set. */
int board_gpio_irq(unsigned int trigger)
{
	const int irq = irq_create_mapping(chip.irq.domain, LINE_INT);

	irq_set_irq_type(irq, trigger);
	return irq;
}

int board_gpio_init(void)
{
	allwinner_device = platform_device_register_simple(allwinner_driver.driver.name,
							   PLATFORM_DEVID_NONE, NULL, 0);
	return PTR_ERR_OR_ZERO(allwinner_device) ?: platform_driver_register(&allwinner_driver);
}

void board_gpio_configure(const struct board_parts *parts)
{
	bias_support = parts->bias_support;
	int_is_open_drain = parts->int_is_open_drain;
}

enum board_bias board_gpio_int_bias(void)
{
	return int_bias;
}

int board_gpio_add(enum board_gpio_style style)
{
	int_bias = BIAS_PULL_DOWN;
	chip = (struct gpio_chip){
		.label = styles[style].label,
		.parent = style == STYLE_ALLWINNER ? &allwinner_device->dev : NULL,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = LINE_COUNT,
		.names = styles[style].names,
		.request = request_line,
		.free = free_line,
		.get_direction = get_direction,
		.direction_input = make_input,
		.direction_output = make_output,
		.get = get_level,
		.set = set_level,
		.set_config = set_config,
		.irq = { .handler = handle_simple_irq, .init_valid_mask = mark_lines_with_irq },
	};
	gpio_irq_chip_set_chip(&chip.irq, &irq_chip);
	return gpiochip_add_data(&chip, NULL);
}

/* Wait for all lines to be freed: older kernels crash if a chip's irq is in use at removal. */
void board_gpio_remove(void)
{
	while (atomic_read(&lines_in_use))
		msleep(10);
	irq_work_sync(&level_check);
	gpiochip_remove(&chip);
}
