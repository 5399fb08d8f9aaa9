#include "record/capture.h"

#include <string.h>
#include <sys/mman.h>

static struct tap *tap_of(struct port *port)
{
	return CONTAINER_OF(port, struct tap, port);
}

static void add_span(struct moment *moment, uint16_t reg, const uint8_t *data, size_t length)
{
	const struct span *last =
		moment->span_count ? &moment->spans[moment->span_count - 1] : NULL;

	/* A read that was too short and was made again is of no interest. */
	if (last && ((last->reg == reg && last->length <= length) ||
		     moment->span_count == MOMENT_MAX_SPANS))
		moment->span_count--;

	struct span *span = &moment->spans[moment->span_count++];

	span->reg = reg;
	span->length = (uint16_t)length;
	memcpy(span->data, data, length);
}

static int note_failure(struct tap *tap, int error)
{
	if (tap->error != -error)
		tap->moment.error = -error;
	tap->error = -error;
	return error;
}

static int read_registers(struct port *port, uint16_t reg, uint8_t *data, size_t length)
{
	struct tap *tap = tap_of(port);
	const int r = tap->inner->ops->read(tap->inner, reg, data, length);

	if (r < 0)
		return note_failure(tap, r);
	if (image_store(&tap->image, reg, data, length) || tap->error)
		add_span(&tap->moment, reg, data, length);
	tap->error = 0;
	tap->moment.error = 0;
	return r;
}

/* Writes are not recorded, as a replay's driver makes its own. What is read there next is news. */
static int write_registers(struct port *port, uint16_t reg, const uint8_t *data, size_t length)
{
	struct tap *tap = tap_of(port);
	const int r = tap->inner->ops->write(tap->inner, reg, data, length);

	if (r < 0)
		return note_failure(tap, r);
	image_forget(&tap->image, reg, length);
	return r;
}

/* A replay has no use for the next four. */
static int read_on(struct port *port, uint8_t *data, size_t length)
{
	struct port *inner = tap_of(port)->inner;

	return inner->ops->read_on(inner, data, length);
}

static void swap_address(struct port *port)
{
	struct port *inner = tap_of(port)->inner;

	inner->ops->swap_address(inner);
	port->address = inner->address;
}

static int drive_int(struct port *port, bool high)
{
	struct port *inner = tap_of(port)->inner;

	return inner->ops->drive_int(inner, high);
}

static int drive_reset(struct port *port, bool high)
{
	struct port *inner = tap_of(port)->inner;

	return inner->ops->drive_reset(inner, high);
}

static int listen_to_int(struct port *port, unsigned int int_style)
{
	struct tap *tap = tap_of(port);

	tap->int_style = int_style;
	return tap->inner->ops->listen(tap->inner, int_style);
}

static int int_asserted(struct port *port)
{
	struct tap *tap = tap_of(port);
	const int r = tap->inner->ops->int_asserted(tap->inner);

	if (r >= 0 && (r > 0) != tap->asserted) {
		tap->asserted = r > 0;
		tap->moment.line = tap->asserted ? INT_FOUND_LOW : INT_FOUND_HIGH;
	}
	return r;
}

static const struct port_ops tap_ops = {
	.read = read_registers,
	.write = write_registers,
	.read_on = read_on,
	.swap_address = swap_address,
	.listen = listen_to_int,
	.int_asserted = int_asserted,
	.drive_int = drive_int,
	.drive_reset = drive_reset,
};

struct tap *tap_new(struct port *inner)
{
	/* calloc() would clear a block that it reuses, and so make the whole image resident. */
	struct tap *tap = mmap(NULL, sizeof(*tap), PROT_READ | PROT_WRITE,
			       MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	if (tap == MAP_FAILED)
		return NULL;
	tap->port = *inner;
	tap->port.ops = &tap_ops;
	tap->inner = inner;
	return tap;
}

void tap_free(struct tap *tap)
{
	if (tap)
		munmap(tap, sizeof(*tap));
}

void tap_begin_step(struct tap *tap, const struct int_edges *edges, usec_t now)
{
	moment_clear(&tap->moment);
	tap->moment.time = now;
	if (!edges->count)
		return;
	tap->moment.line = edges->asserted ? INT_FALL : INT_RISE;
	tap->asserted = edges->asserted && (tap->int_style & INT_LEVEL);
}
