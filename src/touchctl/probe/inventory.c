#include "touchctl/probe/inventory.h"

#include <limits.h>
#include <string.h>

#include "base/file.h"
#include "base/json.h"
#include "base/str.h"
#include "hw/gpio.h"
#include "hw/i2c-adapter.h"
#include "touchctl/term/prompt.h"

/* List the chips from sysfs, because some /dev/gpiochip* nodes are symlinks to others. */
#define GPIO_CHIPS "/sys/bus/gpio/devices/gpiochip*"
#define SPI_CHIP_SELECTS SPI_DEVICES "/spi[0-9]*"

enum {
	NAME_SIZE = 64,
	LINE_WIDTH = 76,
};

struct bus {
	struct i2c_adapter_info info;
	glob_t drivers; /* a sysfs link for each address that has a kernel driver */
};

struct client {
	char address[sizeof("0x00")];
	char driver[NAME_SIZE];
};

struct chip_select {
	char path[NODE_PATH_SIZE]; /* exists only if the driver is spidev */
	char driver[NAME_SIZE];
};

static void node_of(const char *device, char path[static NODE_PATH_SIZE])
{
	str_format(path, NODE_PATH_SIZE, "/dev/%s", str_base_name(device));
}

static void describe_bus(const char *adapter, struct bus *bus)
{
	char file[PATH_MAX];

	i2c_describe_adapter(adapter, &bus->info);
	str_format(file, sizeof(file), "/sys/bus/i2c/devices/%s-00[0-7]?/driver",
		   str_skip_prefix(str_base_name(adapter), "i2c-"));
	node_list(file, &bus->drivers);
}

static struct client describe_client(const char *link)
{
	struct client client = { 0 };

	str_format(client.address, sizeof(client.address), "0x%.2s", strrchr(link, '/') - 2);
	file_link_name(link, client.driver, sizeof(client.driver));
	return client;
}

size_t inventory_count_buses(char first[static NODE_PATH_SIZE])
{
	glob_t adapters;

	node_list(I2C_ADAPTERS, &adapters);

	const size_t count = adapters.gl_pathc;

	first[0] = '\0';
	if (count)
		node_of(adapters.gl_pathv[0], first);
	globfree(&adapters);
	return count;
}

void inventory_list_buses(char *out, size_t size)
{
	glob_t adapters;

	out[0] = '\0';
	node_list(I2C_ADAPTERS, &adapters);
	for (size_t i = 0; i < adapters.gl_pathc; i++) {
		struct bus bus;

		describe_bus(adapters.gl_pathv[i], &bus);
		str_append_item(out, size, bus.info.path);
		str_append(out, size, " (%s)", bus.info.name);
		globfree(&bus.drivers);
	}
	globfree(&adapters);
}

static struct chip_select describe_chip_select(const char *device)
{
	struct chip_select select = { 0 };
	char link[PATH_MAX];

	str_format(select.path, sizeof(select.path), "/dev/spidev%s",
		   str_skip_prefix(str_base_name(device), "spi"));
	str_format(link, sizeof(link), "%s/driver", device);
	file_link_name(link, select.driver, sizeof(select.driver));
	return select;
}

static bool has_node(const struct chip_select *select)
{
	return strcmp(select->driver, "spidev") == 0;
}

void inventory_list_spi_nodes(char *out, size_t size)
{
	glob_t devices;

	out[0] = '\0';
	node_list(SPI_CHIP_SELECTS, &devices);
	for (size_t i = 0; i < devices.gl_pathc; i++) {
		const struct chip_select select = describe_chip_select(devices.gl_pathv[i]);

		if (has_node(&select))
			str_append_item(out, size, select.path);
	}
	globfree(&devices);
}

static void print_chip_selects(FILE *out)
{
	glob_t devices;

	node_list(SPI_CHIP_SELECTS, &devices);
	if (devices.gl_pathc)
		term_print_line(out, "SPI chip selects:");
	for (size_t i = 0; i < devices.gl_pathc; i++) {
		const struct chip_select select = describe_chip_select(devices.gl_pathv[i]);
		const char *name = str_base_name(devices.gl_pathv[i]);

		if (has_node(&select))
			term_print_line(out, "  %s", select.path);
		else if (select.driver[0])
			term_print_line(out, "  %s is held by the kernel driver %s", name,
					select.driver);
		else
			term_print_line(out, "  %s has no driver, so it has no spidev node", name);
	}
	globfree(&devices);
}

void inventory_print_buses(FILE *out)
{
	glob_t adapters;

	node_list(I2C_ADAPTERS, &adapters);
	term_print_line(out, "I2C buses:%s", adapters.gl_pathc ? "" : " none");
	for (size_t i = 0; i < adapters.gl_pathc; i++) {
		struct bus bus;

		describe_bus(adapters.gl_pathv[i], &bus);
		term_print_line(out, "  %-15s %s%s%s", bus.info.path, bus.info.name,
				bus.info.parent[0] ? ", on " : "", bus.info.parent);
		for (size_t j = 0; j < bus.drivers.gl_pathc; j++) {
			const struct client client = describe_client(bus.drivers.gl_pathv[j]);

			term_print_line(out, "    %s is held by the kernel driver %s",
					client.address, client.driver);
		}
		globfree(&bus.drivers);
	}
	globfree(&adapters);
	print_chip_selects(out);
}

static void print_lines(const struct gpio_listing *listing, FILE *out)
{
	char row[TERM_LINE_SIZE] = "";

	for (unsigned int i = 0; i < listing->count; i++) {
		const char *name = listing->lines[i].name;
		const char *consumer = listing->lines[i].consumer;
		char item[TERM_LINE_SIZE];

		if (!name[0] && !consumer[0])
			continue;
		str_format(item, sizeof(item), " %u:%s", i, name);
		if (consumer[0])
			str_append(item, sizeof(item), " (used by %s)", consumer);
		if (row[0] && strlen(row) + strlen(item) > LINE_WIDTH) {
			term_print_line(out, "   %s", row);
			row[0] = '\0';
		}
		str_append(row, sizeof(row), "%s", item);
	}
	if (row[0])
		term_print_line(out, "   %s", row);
}

void inventory_print_gpio(FILE *out)
{
	glob_t chips;

	node_list(GPIO_CHIPS, &chips);
	term_print_line(out, "GPIO chips:%s", chips.gl_pathc ? "" : " none");
	for (size_t i = 0; i < chips.gl_pathc; i++) {
		struct gpio_listing listing;
		char path[NODE_PATH_SIZE];
		struct error error;

		node_of(chips.gl_pathv[i], path);
		if (gpio_list(path, &listing, &error) < 0)
			term_print_line(out, "  %s", error.text);
		else
			term_print_line(out, "  %-15s %s, %u lines", path, listing.label,
					listing.count);
		print_lines(&listing, out);
	}
	globfree(&chips);
}

static const char *null_if_empty(const char *text)
{
	return text[0] ? text : NULL;
}

static void print_bus_json(const char *adapter, struct json *json)
{
	struct bus bus;

	describe_bus(adapter, &bus);
	json_string(json, "path", bus.info.path);
	json_string(json, "name", bus.info.name);
	json_string(json, "parent", null_if_empty(bus.info.parent));
	json_begin_array(json, "drivers");
	for (size_t i = 0; i < bus.drivers.gl_pathc; i++) {
		const struct client client = describe_client(bus.drivers.gl_pathv[i]);

		json_begin_object(json, NULL);
		json_string(json, "address", client.address);
		json_string(json, "driver", client.driver);
		json_end_object(json);
	}
	json_end_array(json);
	globfree(&bus.drivers);
}

static void print_chip_select_json(const char *device, struct json *json)
{
	const struct chip_select select = describe_chip_select(device);

	json_string(json, "name", str_base_name(device));
	json_string(json, "path", has_node(&select) ? select.path : NULL);
	json_string(json, "driver", null_if_empty(select.driver));
}

static void print_chip_json(const char *device, struct json *json)
{
	struct gpio_listing listing;
	char path[NODE_PATH_SIZE];
	struct error error;

	node_of(device, path);
	json_string(json, "path", path);
	json_string(json, "error", gpio_list(path, &listing, &error) < 0 ? error.text : NULL);
	json_string(json, "label", null_if_empty(listing.label));
	json_begin_array(json, "lines");
	for (unsigned int i = 0; i < listing.count; i++) {
		json_begin_object(json, NULL);
		json_integer(json, "offset", i);
		json_string(json, "name", null_if_empty(listing.lines[i].name));
		json_string(json, "consumer", null_if_empty(listing.lines[i].consumer));
		json_end_object(json);
	}
	json_end_array(json);
}

static void print_each_json(struct json *json, const char *key, const char *pattern,
			    void (*print)(const char *device, struct json *json))
{
	glob_t devices;

	node_list(pattern, &devices);
	json_begin_array(json, key);
	for (size_t i = 0; i < devices.gl_pathc; i++) {
		json_begin_object(json, NULL);
		print(devices.gl_pathv[i], json);
		json_end_object(json);
	}
	json_end_array(json);
	globfree(&devices);
}

void inventory_print_json(FILE *out)
{
	struct json json = { .out = out };

	json_begin_object(&json, NULL);
	print_each_json(&json, "buses", I2C_ADAPTERS, print_bus_json);
	print_each_json(&json, "gpio_chips", GPIO_CHIPS, print_chip_json);
	print_each_json(&json, "spi_devices", SPI_CHIP_SELECTS, print_chip_select_json);
	json_end_object(&json);
}
