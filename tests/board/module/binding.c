// SPDX-License-Identifier: MIT
/* Binds Linux's drivers to the chip, and gives them what a device tree would. */
#include <linux/gpio/machine.h>
#include <linux/i2c.h>
#include <linux/irq.h>
#include <linux/property.h>
#include <linux/spi/ads7846.h>
#include <linux/spi/spi.h>

#include "parts.h"

enum {
	X_PLATE_OHMS = 400,
	ADS7846_HZ = 2000000, /* as in the Raspberry Pi's overlays */
};

static struct i2c_client *client;
static bool is_on_spi;
static char client_name[sizeof("1-0000")];
static struct gpiod_lookup_table lookup = { .dev_id = client_name, .table = { {}, {} } };

static unsigned int trigger_of(const char *id)
{
	const bool is_level =
		strstarts(id, "exc") || strcmp(id, "maxtouch") == 0 || strcmp(id, "ilitek_ts") == 0;

	return is_level ? IRQ_TYPE_LEVEL_LOW : IRQ_TYPE_EDGE_FALLING;
}

/* An entry without a name would match each line that a driver asks for, its reset too. */
static struct gpiod_lookup int_line_of(const char *id)
{
	if (strcmp(id, "tsc2007") == 0)
		return GPIO_LOOKUP(BOARD_GPIO_LABEL, LINE_INT, NULL, GPIO_ACTIVE_LOW);
	return GPIO_LOOKUP(BOARD_GPIO_LABEL, LINE_INT, "attb", GPIO_ACTIVE_HIGH);
}

static int bind_on_i2c(const char *id, const struct model *chip, int irq)
{
	static struct property_entry properties[5];
	static const struct software_node node = { .properties = properties };
	struct i2c_board_info info = { .addr = chip->address, .irq = irq, .swnode = &node };

	properties[0] = PROPERTY_ENTRY_U32("touchscreen-size-x", chip->spec.size_x);
	properties[1] = PROPERTY_ENTRY_U32("touchscreen-size-y", chip->spec.size_y);
	properties[2] = PROPERTY_ENTRY_U32("ti,x-plate-ohms", X_PLATE_OHMS);
	/* atmel_mxt_ts checks only that there is one. */
	properties[3] = PROPERTY_ENTRY_STRING("compatible", "touch-board");
	strscpy(info.type, id, sizeof(info.type));
	snprintf(client_name, sizeof(client_name), "%d-%04x", BOARD_BUS_NUMBER, chip->address);
	lookup.table[0] = int_line_of(id);
	gpiod_add_lookup_table(&lookup);
	client = i2c_new_client_device(board_i2c_adapter(), &info);
	if (!IS_ERR(client))
		return 0;
	gpiod_remove_lookup_table(&lookup);
	client = NULL;
	return -ENODEV;
}

static int pen_is_down(void)
{
	return !board_gpio_int_is_high();
}

static int bind_ads7846(int irq)
{
	static const struct ads7846_platform_data data = { .x_plate_ohms = X_PLATE_OHMS,
							   .get_pendown_state = pen_is_down };
	struct spi_board_info info = {
		.modalias = "ads7846",
		.platform_data = &data,
		.irq = irq,
		.max_speed_hz = ADS7846_HZ,
	};

	is_on_spi = true;
	return board_spi_select_driver(&info);
}

int board_bind(const char *id, const struct model *chip)
{
	const int irq = board_gpio_irq(trigger_of(id));

	return strcmp(id, "ads7846") == 0 ? bind_ads7846(irq) : bind_on_i2c(id, chip, irq);
}

void board_unbind(void)
{
	if (is_on_spi)
		board_spi_select_driver(NULL);
	is_on_spi = false;
	if (!client)
		return;
	i2c_unregister_device(client);
	gpiod_remove_lookup_table(&lookup);
	client = NULL;
}
