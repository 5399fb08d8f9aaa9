/* One raw transfer: with I2C_RDWR, or as the SMBus command that puts the same bytes on the wire. */
#include <errno.h>
#include <i2c/smbus.h>
#include <linux/i2c-dev.h>
#include <string.h>
#include <sys/ioctl.h>

#include "base/wait.h"
#include "hw/i2c.h"

/* A missing acknowledge takes about a millisecond. A failure that takes this long is suspicious. */
#define SLOW_FAILURE MSEC(20)

/* One that takes this long is a timeout. That is more than a busy system delays us. */
#define TIMEOUT_MIN MSEC(200)

/* One step of the engine must not wait for several timeouts, or the watchdog would fire. */
#define PAUSE_MIN MSEC(20)

/* i2c-algo-bit spins for 0.8 s by default. This limits the harm of a wrong guess. */
#define GUESSED_CPU_TIME_MAX SEC(1)

enum {
	/* A stuck bus may then take a fifteenth of a core. */
	PAUSE_PER_CPU_TIME = 14
};

static int plain_transfer(const struct i2c_device *device, const struct transfer *transfer)
{
	uint8_t tx[PORT_MAX_TRANSFER]; /* struct i2c_msg has no const pointer */
	struct i2c_msg messages[] = {
		{ .addr = device->address, .len = (uint16_t)transfer->tx_length, .buf = tx },
		{ .addr = device->address,
		  .flags = I2C_M_RD,
		  .len = (uint16_t)transfer->rx_length,
		  .buf = transfer->rx },
	};
	struct i2c_rdwr_ioctl_data request = {
		.msgs = transfer->tx_length ? messages : messages + 1,
		.nmsgs = transfer->tx_length && transfer->rx_length ? 2 : 1,
	};

	if (transfer->tx_length)
		memcpy(tx, transfer->tx, transfer->tx_length);

	const int done = ioctl(device->fd, I2C_RDWR, &request);

	if (done < 0)
		return -errno;
	return (uint32_t)done == request.nmsgs ? 0 : -EIO;
}

static int smbus_write(const struct i2c_device *device, const uint8_t *tx, size_t length)
{
	switch (length) {
	case 0:
		return 0;
	case 1:
		return i2c_smbus_write_byte(device->fd, tx[0]);
	case 1 + sizeof(uint8_t):
		return i2c_smbus_write_byte_data(device->fd, tx[0], tx[1]);
	case 1 + sizeof(uint16_t):
		return i2c_smbus_write_word_data(device->fd, tx[0], get_le16(tx + 1));
	default:
		return -EOPNOTSUPP;
	}
}

static int store_byte(int value, uint8_t *rx)
{
	*rx = (uint8_t)value;
	return value < 0 ? value : 0;
}

/* SMBus takes the first byte on the wire as the low one. */
static int store_word(int value, uint8_t *rx)
{
	rx[1] = (uint8_t)((unsigned int)value >> 8);
	return store_byte(value, rx);
}

/* A command byte, a repeated start and a read. */
static int smbus_read(const struct i2c_device *device, uint8_t command, uint8_t *rx, size_t length)
{
	if (device->smbus_max_read == 1 && length == sizeof(uint16_t))
		return store_word(i2c_smbus_read_word_data(device->fd, command), rx);
	if (length > device->smbus_max_read)
		return -EOPNOTSUPP;
	if (device->smbus_max_read == 1)
		return store_byte(i2c_smbus_read_byte_data(device->fd, command), rx);

	const int got = i2c_smbus_read_i2c_block_data(device->fd, command, (uint8_t)length, rx);

	if (got < 0)
		return got;
	return (size_t)got == length ? 0 : -EIO;
}

static int send_transfer(const struct i2c_device *device, const struct transfer *transfer)
{
	if (!device->smbus_max_read)
		return plain_transfer(device, transfer);
	if (transfer->tx_length == 1 && transfer->rx_length)
		return smbus_read(device, transfer->tx[0], transfer->rx, transfer->rx_length);
	if (transfer->rx_length > 1)
		return -EOPNOTSUPP;

	/* Any other shape needs two commands, so there is a stop between the write and the read. */
	const int r = smbus_write(device, transfer->tx, transfer->tx_length);

	if (r < 0 || !transfer->rx_length)
		return r;
	return store_byte(i2c_smbus_read_byte(device->fd), transfer->rx);
}

/*
 * With SCL held low, i2c-algo-bit spins for most of a second at the caller's priority, and then
 * gives ENXIO as for an absent chip. Other adapters sleep, and give ETIMEDOUT.
 */
static usec_t guess_cpu_time(int errnum, usec_t duration)
{
	return errnum == -ENXIO && duration >= TIMEOUT_MIN
		       ? usec_min(duration, GUESSED_CPU_TIME_MAX)
		       : 0;
}

/*
 * Tells a timeout by the time that the failure takes, and pauses in proportion to the CPU time that
 * it used. Reading the CPU time is a system call, so it is measured only after a failure.
 */
static int timed_transfer(struct i2c_device *device, const struct transfer *transfer)
{
	const usec_t start = clock_now();

	if (start < device->paused_until)
		return -ETIMEDOUT;

	const bool measures_cpu = device->last_transfer_failed;
	const usec_t cpu_at_start = measures_cpu ? clock_cpu_time() : 0;
	const int r = send_transfer(device, transfer);
	const usec_t duration = r < 0 ? clock_now() - start : 0;

	device->last_transfer_failed = r < 0;
	if (duration < SLOW_FAILURE)
		return r;

	const usec_t cpu_used =
		measures_cpu ? clock_cpu_time() - cpu_at_start : guess_cpu_time(r, duration);

	if (r != -ETIMEDOUT && duration < TIMEOUT_MIN && cpu_used < SLOW_FAILURE)
		return r;
	device->paused_until =
		start + duration + usec_max(PAUSE_PER_CPU_TIME * cpu_used, PAUSE_MIN);
	return -ETIMEDOUT;
}

int i2c_transfer(struct i2c_device *device, const struct transfer *transfer)
{
	if (!transfer->pause_us)
		return timed_transfer(device, transfer);

	const struct transfer write = { .tx = transfer->tx, .tx_length = transfer->tx_length };
	const struct transfer read = { .rx = transfer->rx, .rx_length = transfer->rx_length };

	/* SMBus reads only one byte without a command. Do not ask for a reply that cannot be read.
	 */
	if (device->smbus_max_read && read.rx_length > 1)
		return -EOPNOTSUPP;

	const int r = timed_transfer(device, &write);

	if (r < 0)
		return r;
	for (const usec_t end = clock_now() + transfer->pause_us; clock_now() < end;)
		wait_until(NULL, 0, end);
	return read.rx_length ? timed_transfer(device, &read) : 0;
}
