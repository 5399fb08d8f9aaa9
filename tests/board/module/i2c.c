// SPDX-License-Identifier: MIT
/* The board's I2C adapter. Transfers take as long as they would on a wire. */
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include "parts.h"

enum {
	CLOCKS_PER_BYTE = 9
};

static struct i2c_adapter adapter;
static struct i2c_adapter twin_adapter;
static struct platform_device *parent;
static struct platform_device *twin_parent;
static struct i2c_adapter_quirks quirks;
static enum board_jam jam;
static enum board_adapter adapter_kind;
static uint32_t bus_hz;

static int exchange(u16 address, const u8 *out, size_t out_length, u8 *in, size_t in_length)
{
	unsigned long flags;
	struct model *model;
	uint32_t bytes;
	bool acknowledged;

	if (adapter_kind == ADAPTER_NONE)
		return -ENODEV;
	model = board_lock(&flags);
	bytes = model->counts.bytes;
	acknowledged = model_transfer(model, address, out, out_length, in, in_length);
	bytes = model->counts.bytes - bytes;
	board_unlock(flags);
	if (bus_hz)
		board_wait_for_wire((u64)bytes * CLOCKS_PER_BYTE * NSEC_PER_SEC / bus_hz);
	return acknowledged ? 0 : -ENXIO;
}

static int transfer(struct i2c_adapter *which, struct i2c_msg *messages, int count)
{
	if (which == &twin_adapter)
		return -ENXIO;
	if (jam)
		return board_jam_transfer(jam, messages, count);
	for (int i = 0; i < count;) {
		const u16 address = messages[i].addr;
		const struct i2c_msg none = { 0 };
		const struct i2c_msg *out = messages[i].flags & I2C_M_RD ? &none : &messages[i++];
		const struct i2c_msg *in =
			i < count && (messages[i].flags & I2C_M_RD) ? &messages[i++] : &none;
		const int r = exchange(address, out->buf, out->len, in->buf, in->len);

		if (r < 0)
			return r;
	}
	return count;
}

static int smbus_transfer(struct i2c_adapter *unused, u16 address, unsigned short flags,
			  char direction, u8 command, int size, union i2c_smbus_data *data)
{
	const bool block = size == I2C_SMBUS_I2C_BLOCK_DATA;
	const bool word = size == I2C_SMBUS_WORD_DATA;
	u8 out[1 + I2C_SMBUS_BLOCK_MAX] = { command };
	size_t length;
	u8 *bytes;

	if (size == I2C_SMBUS_BYTE && direction == I2C_SMBUS_READ)
		return exchange(address, NULL, 0, &data->byte, 1);
	if (size == I2C_SMBUS_BYTE)
		return exchange(address, out, 1, NULL, 0);
	if (block ? adapter_kind == ADAPTER_SMBUS_BYTE : !word && size != I2C_SMBUS_BYTE_DATA)
		return -EOPNOTSUPP;
	length = block ? data->block[0] : 1 + word;
	/* The guest is little-endian, as SMBus words are. */
	bytes = block ? &data->block[1] : &data->byte;
	if (direction == I2C_SMBUS_READ)
		return exchange(address, out, 1, bytes, length);
	memcpy(out + 1, bytes, length);
	return exchange(address, out, 1 + length, NULL, 0);
}

static u32 functionality(struct i2c_adapter *unused)
{
	const u32 basic = I2C_FUNC_SMBUS_BYTE | I2C_FUNC_SMBUS_BYTE_DATA | I2C_FUNC_SMBUS_WORD_DATA;

	if (adapter_kind == ADAPTER_SMBUS_BYTE)
		return basic;
	if (adapter_kind == ADAPTER_SMBUS_BLOCK)
		return basic | I2C_FUNC_SMBUS_I2C_BLOCK;
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm plain = { .master_xfer = transfer,
					    .functionality = functionality };
static const struct i2c_algorithm smbus = { .smbus_xfer = smbus_transfer,
					    .functionality = functionality };

int board_i2c_init(void)
{
	parent =
		platform_device_register_simple(BOARD_ADAPTER_PARENT, PLATFORM_DEVID_NONE, NULL, 0);
	twin_parent =
		platform_device_register_simple(BOARD_TWIN_PARENT, PLATFORM_DEVID_NONE, NULL, 0);
	return PTR_ERR_OR_ZERO(parent) ?: PTR_ERR_OR_ZERO(twin_parent);
}

static int add_adapter(struct i2c_adapter *added, struct platform_device *device, bool is_first)
{
	memset(added, 0, sizeof(*added));
	strscpy(added->name, BOARD_ADAPTER_NAME, sizeof(added->name));
	added->owner = THIS_MODULE;
	added->dev.parent = &device->dev;
	added->nr = is_first ? BOARD_BUS_NUMBER : BOARD_OTHER_BUS_NUMBER;
	added->algo = adapter_kind == ADAPTER_I2C ? &plain : &smbus;
	added->quirks = &quirks;
	return i2c_add_numbered_adapter(added);
}

int board_i2c_add(enum board_adapter kind, enum board_twin twin)
{
	adapter_kind = kind;
	return add_adapter(&adapter, parent, twin != TWIN_FIRST)
		       ?: (twin ? add_adapter(&twin_adapter, twin_parent, twin == TWIN_FIRST) : 0);
}

void board_i2c_remove(void)
{
	if (adapter_kind == ADAPTER_NONE)
		return;
	adapter_kind = ADAPTER_NONE;
	i2c_del_adapter(&adapter);
	if (twin_adapter.algo)
		i2c_del_adapter(&twin_adapter);
	twin_adapter.algo = NULL;
}

void board_i2c_configure(const struct board_parts *parts)
{
	bus_hz = parts->bus_hz;
	jam = parts->jam;
	quirks.max_read_len = parts->max_read;
}

struct i2c_adapter *board_i2c_adapter(void)
{
	return &adapter;
}
