/* Opens an adapter, and claims an address on it. */
#include "hw/i2c.h"

#include <errno.h>
#include <fcntl.h>
#include <i2c/smbus.h>
#include <linux/i2c-dev.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "base/file.h"
#include "base/str.h"

enum {
	NAME_SIZE = 64
};

static int read_adapter_functions(struct i2c_device *device, struct error *error)
{
	unsigned long functions = 0;

	if (ioctl(device->fd, I2C_FUNCS, &functions) < 0)
		return FAIL(error, -ENOTTY, "%s is not an I2C bus; set bus to one of /dev/i2c-*",
			    device->path);
	if (functions & I2C_FUNC_I2C)
		device->smbus_max_read = 0;
	else if (functions & I2C_FUNC_SMBUS_READ_I2C_BLOCK)
		device->smbus_max_read = I2C_SMBUS_BLOCK_MAX;
	else if (functions & I2C_FUNC_SMBUS_READ_BYTE_DATA)
		device->smbus_max_read = 1;
	else
		return FAIL(error, -EOPNOTSUPP, "%s cannot read registers; use another bus",
			    device->path);
	return 0;
}

static int fail_held_by_driver(const struct i2c_device *device, struct error *error)
{
	struct stat status = { 0 };
	char link[PATH_MAX];
	char driver[NAME_SIZE];

	fstat(device->fd, &status);
	str_format(link, sizeof(link), "/sys/bus/i2c/devices/%u-%04x/driver", minor(status.st_rdev),
		   device->address);
	if (file_link_name(link, driver, sizeof(driver)) < 0)
		str_copy(driver, sizeof(driver), "of a bus above or below");
	return FAIL(error, -EBUSY,
		    "%s: 0x%02x is held by the kernel driver %s; blacklist its module, or remove "
		    "its overlay unless that is the display's too",
		    device->path, device->address, driver);
}

int i2c_select(struct i2c_device *device, uint16_t address)
{
	device->address = address;
	/* I2C_SLAVE fails if a kernel driver has the address. I2C_RDWR does not check that. */
	return ioctl(device->fd, I2C_SLAVE, (unsigned long)address) < 0 ? -errno : 0;
}

int i2c_claim(struct i2c_device *device, uint16_t address, struct error *error)
{
	char chip[sizeof(device->path) + sizeof(": 0x0000")];
	const int r = i2c_select(device, address);

	if (r < 0)
		return r == -EBUSY ? fail_held_by_driver(device, error)
				   : node_error(device->path, r, i2c_missing_bus_hint(), error);
	str_format(chip, sizeof(chip), "%s: 0x%02x", device->path, address);
	return node_claim(device->fd, address, chip, error);
}

int i2c_open(struct i2c_device *device, const char *bus, struct error *error)
{
	*device = (struct i2c_device){ .fd = -1 };

	int r = i2c_find_bus(bus, device->path, error);

	if (r >= 0)
		r = node_open(device->path, i2c_missing_bus_hint(), error);
	if (r < 0)
		return r;
	device->fd = r;
	r = read_adapter_functions(device, error);
	if (r < 0)
		i2c_close(device);
	return r;
}

void i2c_close(struct i2c_device *device)
{
	if (device->fd >= 0)
		close(device->fd);
	device->fd = -1;
}
