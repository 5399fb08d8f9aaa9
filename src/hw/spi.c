#include "hw/spi.h"

#include <errno.h>
#include <linux/spi/spidev.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#include "base/str.h"

#define ENABLE_SPI                                                                                 \
	"turn SPI on in the device tree, with spidev (CONFIG_SPI_SPIDEV) on that chip select"

/* These describe the wiring, and come from the device tree. */
#define WIRING_FLAGS (SPI_CS_HIGH | SPI_3WIRE)

/* musl's ioctl() takes an int, and a request that reads has the sign bit set. */
#ifdef __GLIBC__
typedef unsigned long ioctl_request_t;
#else
typedef int ioctl_request_t;
#endif

enum {
	BYTE_BITS = 8,
	LONG_WORD_BITS = 9,
};

int spi_set_mode(const struct spi_device *device, unsigned int mode)
{
	const uint8_t flags = (uint8_t)(device->wiring_flags | mode);

	return ioctl(device->fd, SPI_IOC_WR_MODE, &flags) < 0 ? -errno : 0;
}

static int claim(struct spi_device *device, unsigned int mode, struct error *error)
{
	uint8_t flags = 0;

	if (ioctl(device->fd, (ioctl_request_t)SPI_IOC_RD_MODE, &flags) < 0)
		return FAIL(error, -errno, "%s is not an SPI device; name one of /dev/spidev*",
			    device->path);

	int r = node_claim(device->fd, 0, device->path, error);

	if (r < 0)
		return r;
	device->wiring_flags = flags & WIRING_FLAGS;
	r = spi_set_mode(device, mode);
	if (r < 0)
		return FAIL(error, r, "%s: the controller cannot do SPI mode %u (%s)", device->path,
			    mode, strerror(-r));
	return 0;
}

int spi_open(struct spi_device *device, const char *path, unsigned int mode, uint32_t speed_hz,
	     struct error *error)
{
	const int fd = node_open(path, ENABLE_SPI, error);

	*device = (struct spi_device){ .fd = -1, .speed_hz = speed_hz, .word_bits = BYTE_BITS };
	if (fd < 0)
		return fd;
	device->fd = fd;
	str_copy(device->path, sizeof(device->path), path);

	const int r = claim(device, mode, error);

	if (r < 0)
		spi_close(device);
	return r;
}

void spi_close(struct spi_device *device)
{
	if (device->fd >= 0)
		close(device->fd);
	device->fd = -1;
}

bool spi_use_9_bit_words(struct spi_device *device)
{
	const uint8_t wanted = LONG_WORD_BITS;
	const uint8_t usual = BYTE_BITS;

	if (ioctl(device->fd, SPI_IOC_WR_BITS_PER_WORD, &wanted) < 0)
		return false;
	/* spidev keeps the setting after we exit, so restore it. Each transfer sets its own. */
	ioctl(device->fd, SPI_IOC_WR_BITS_PER_WORD, &usual);
	device->word_bits = wanted;
	return true;
}

/*
 * spidev and the controller both limit the size of a message, and neither reports its limit. They
 * reject a longer message before sending any of it, so halve the size until one is accepted.
 */
int spi_transfer(const struct spi_device *device, const void *out, void *in, size_t length)
{
	const size_t word_size = device->word_bits > BYTE_BITS ? sizeof(uint16_t) : 1;
	size_t piece = length;

	for (size_t done = 0; done < length;) {
		const size_t size = MIN(piece, length - done);
		const struct spi_ioc_transfer transfer = {
			.tx_buf = out ? (uintptr_t)out + done : 0,
			.rx_buf = in ? (uintptr_t)in + done : 0,
			.len = (uint32_t)size,
			.speed_hz = device->speed_hz,
			.bits_per_word = device->word_bits,
			/* On a message's last transfer, this keeps the chip selected. */
			.cs_change = done + size < length,
		};

		if (ioctl(device->fd, SPI_IOC_MESSAGE(1), &transfer) >= 0)
			done += size;
		else if (errno == EMSGSIZE && done == 0 && piece > word_size)
			piece = piece / 2 / word_size * word_size;
		else
			return -errno;
	}
	return 0;
}

int spi_port_transfer(const struct spi_device *device, const struct transfer *transfer)
{
	struct spi_ioc_transfer parts[PORT_MAX_SELECTS];
	size_t count = 0;

	for (size_t done = 0; done < transfer->tx_length; done += parts[count++].len) {
		const bool pauses = !done && transfer->pause_after;
		const size_t left = transfer->tx_length - done;
		const size_t length = pauses ? transfer->pause_after : transfer->select_every;

		if (count == ARRAY_SIZE(parts))
			return -EMSGSIZE;
		parts[count] = (struct spi_ioc_transfer){
			.tx_buf = (uintptr_t)(transfer->tx + done),
			.rx_buf = (uintptr_t)(transfer->rx + done),
			.len = (uint32_t)(length ? MIN(length, left) : left),
			.speed_hz = device->speed_hz,
			.delay_usecs = pauses ? transfer->pause_us : 0,
			.bits_per_word = device->word_bits,
			/* Before a message's last transfer, this releases the chip select. */
			.cs_change = transfer->select_every && length < left,
		};
	}

	/* SPI_IOC_MESSAGE() takes only a constant. */
	const ioctl_request_t request =
		(ioctl_request_t)_IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, count * sizeof(parts[0]));

	return ioctl(device->fd, request, parts) < 0 ? -errno : 0;
}
