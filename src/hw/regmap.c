#include "hw/regmap.h"

#include <errno.h>
#include <string.h>
#include <sys/param.h>

/* Returns 0 if the chip has no registers on this bus. */
static size_t address_length(const struct regmap_config *config, enum port_bus bus)
{
	if (bus == PORT_BUS_SPI)
		return config->spi ? config->spi->address_bytes : 0;
	return config->address_bytes;
}

static void put_address(const struct regmap_config *config, uint8_t *tx, size_t length,
			uint16_t address)
{
	tx[config->low_byte_first ? length - 1 : 0] = (uint8_t)(address >> 8);
	tx[config->low_byte_first ? 0 : length - 1] = (uint8_t)address;
}

static uint16_t get_address(const struct regmap_config *config, const uint8_t *tx, size_t length)
{
	if (length == 1)
		return tx[0];
	return config->low_byte_first ? get_le16(tx) : get_be16(tx);
}

static bool needs_single_bytes(const struct regmap_config *config, const struct port *port)
{
	return port->bus == PORT_BUS_SPI && config->spi && config->spi->single_bytes;
}

int regmap_check_status(const struct regmap_config *config, enum port_bus bus,
			const struct transfer *transfer)
{
	const struct regmap_spi *spi = bus == PORT_BUS_SPI ? config->spi : NULL;

	if (!spi || !spi->check_status || transfer->rx_length < spi->address_bytes)
		return 0;
	return spi->check_status(transfer->rx);
}

/* `tx` and `rx` both have `length` bytes, the address included. */
static int spi_exchange(const struct regmap_config *config, struct port *port, const uint8_t *tx,
			uint8_t *rx, size_t length)
{
	const struct transfer transfer = {
		.tx = tx,
		.tx_length = length,
		.rx = rx,
		.rx_length = length,
		.pause_after = config->spi->address_bytes,
		.pause_us = config->spi->pause_us,
	};
	const int r = port->ops->transfer(port, &transfer);

	return r < 0 ? r : regmap_check_status(config, port->bus, &transfer);
}

static int spi_read(const struct regmap_config *config, struct port *port, uint16_t reg,
		    uint8_t *data, size_t length)
{
	const struct regmap_spi *spi = config->spi;
	const size_t offset = (size_t)spi->address_bytes + spi->read_padding;
	uint8_t tx[PORT_MAX_TRANSFER] = { 0 };
	uint8_t rx[PORT_MAX_TRANSFER] = { 0 };

	put_address(config, tx, spi->address_bytes, reg | spi->read_flag);

	const int r = spi_exchange(config, port, tx, rx, offset + length);

	memcpy(data, rx + offset, length);
	return r;
}

/* An SMBus command has an 8-bit register. With a 16-bit address, only single bytes can be read. */
size_t regmap_max_read(const struct regmap_config *config, const struct port *port)
{
	if (needs_single_bytes(config, port))
		return 1;
	if (!port->smbus_max_read)
		return port->learned_max_read ? port->learned_max_read : PORT_MAX_DATA;
	return config->address_bytes > 1 ? 1 : port->smbus_max_read;
}

static int read_in_pieces(const struct regmap_config *config, struct port *port, uint16_t reg,
			  uint8_t *data, size_t length, size_t max_read)
{
	uint8_t address[sizeof(reg)];
	struct transfer transfer = { .tx = address, .tx_length = config->address_bytes };
	int r = 0;

	for (size_t done = 0; r >= 0 && done < length; done += max_read) {
		const uint16_t first = (uint16_t)(reg + done);

		put_address(config, address, transfer.tx_length, first);
		transfer.rx = data + done;
		transfer.rx_length = MIN(length - done, max_read);
		r = port->bus == PORT_BUS_SPI
			    ? spi_read(config, port, first, transfer.rx, transfer.rx_length)
			    : port->ops->transfer(port, &transfer);
	}
	return r;
}

int regmap_read(const struct regmap_config *config, struct port *port, uint16_t reg, uint8_t *data,
		size_t length)
{
	const size_t longest = MIN(length, regmap_max_read(config, port));
	size_t max_read = longest;

	if (!address_length(config, port->bus))
		return -EOPNOTSUPP;

	int r = read_in_pieces(config, port, reg, data, length, max_read);

	/*
	 * Some MediaTek and Qualcomm adapters refuse a read of over 31 or 12 bytes, and i2c-dev
	 * does not tell the limit. A refusal puts nothing on the bus, so try each shorter length.
	 */
	while (r == -EOPNOTSUPP && max_read > 1)
		r = read_in_pieces(config, port, reg, data, length, --max_read);
	if (r != -EOPNOTSUPP && max_read < longest)
		port->learned_max_read = max_read;
	return r;
}

int regmap_read_each(const struct regmap_config *config, struct port *port, const uint8_t *regs,
		     uint8_t *data, size_t count)
{
	int r = 0;

	if (!needs_single_bytes(config, port)) {
		for (size_t i = 0; r >= 0 && i < count; i++)
			r = regmap_read(config, port, regs[i], &data[i], 1);
		return r;
	}

	const struct regmap_spi *spi = config->spi;
	const uint16_t size = (uint16_t)(spi->address_bytes + spi->read_padding + 1);
	uint8_t tx[PORT_MAX_TRANSFER] = { 0 };
	uint8_t rx[PORT_MAX_TRANSFER] = { 0 };
	const struct transfer transfer = {
		.tx = tx,
		.tx_length = count * size,
		.rx = rx,
		.rx_length = count * size,
		.select_every = size,
	};

	for (size_t i = 0; i < count; i++)
		put_address(config, tx + i * size, spi->address_bytes, regs[i] | spi->read_flag);
	r = port->ops->transfer(port, &transfer);
	for (size_t i = 0; i < count; i++)
		data[i] = rx[(i + 1) * size - 1];
	return r;
}

static int write_once(const struct regmap_config *config, struct port *port, uint16_t reg,
		      const uint8_t *data, size_t length)
{
	const size_t offset = address_length(config, port->bus);
	uint8_t tx[PORT_MAX_TRANSFER];
	uint8_t rx[PORT_MAX_TRANSFER];

	if (!offset)
		return -EOPNOTSUPP;
	put_address(config, tx, offset, reg);
	memcpy(tx + offset, data, length);
	if (port->bus == PORT_BUS_SPI)
		return spi_exchange(config, port, tx, rx, offset + length);
	return port->ops->transfer(port,
				   &(struct transfer){ .tx = tx, .tx_length = offset + length });
}

int regmap_write(const struct regmap_config *config, struct port *port, uint16_t reg,
		 const uint8_t *data, size_t length)
{
	const size_t max_write =
		port->smbus_max_read || needs_single_bytes(config, port) ? 1 : length;
	int r = 0;

	for (size_t done = 0; r >= 0 && done < length; done += max_write)
		r = write_once(config, port, (uint16_t)(reg + done), data + done, max_write);
	return r;
}

bool regmap_decode(const struct regmap_config *config, enum port_bus bus,
		   const struct transfer *transfer, struct regmap_access *access)
{
	const size_t head = address_length(config, bus);

	if (!head || transfer->tx_length < head)
		return false;

	const uint16_t address = get_address(config, transfer->tx, head);
	const bool spi = bus == PORT_BUS_SPI;
	const bool is_read = spi ? address & config->spi->read_flag : transfer->rx_length > 0;
	const size_t total = is_read ? transfer->rx_length : transfer->tx_length;

	*access = (struct regmap_access){ .is_write = !is_read, .reg = address, .offset = head };
	if (is_read && spi) {
		access->reg &= (uint16_t)~config->spi->read_flag;
		access->offset += config->spi->read_padding;
	} else if (is_read) {
		access->offset = 0;
	}
	if (total <= access->offset || (is_read && !spi && transfer->tx_length > head))
		return false;
	access->length = total - access->offset;
	return !spi || !config->spi->single_bytes || access->length == 1;
}
