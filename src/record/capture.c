#include "record/capture.h"

#include <string.h>
#include <sys/mman.h>

static struct capture *capture_of(struct port *port)
{
	return CONTAINER_OF(port, struct capture, port);
}

static void add_span(struct record_entry *entry, uint16_t reg, const uint8_t *data, size_t length)
{
	const struct span *last = entry->span_count ? &entry->spans[entry->span_count - 1] : NULL;

	/* A read that was too short and was made again is of no interest. */
	if (last &&
	    ((last->reg == reg && last->length <= length) || entry->span_count == ENTRY_MAX_SPANS))
		entry->span_count--;

	struct span *span = &entry->spans[entry->span_count++];

	span->reg = reg;
	span->length = (uint16_t)length;
	memcpy(span->data, data, length);
}

static int note_failure(struct capture *capture, int errnum)
{
	if (capture->errnum != -errnum)
		capture->entry.errnum = -errnum;
	capture->errnum = -errnum;
	return errnum;
}

static int read_registers(struct port *port, uint16_t reg, uint8_t *data, size_t length)
{
	struct capture *capture = capture_of(port);
	const int r = capture->inner->ops->read(capture->inner, reg, data, length);

	if (r < 0)
		return note_failure(capture, r);
	if (reg_cache_store(&capture->reg_cache, reg, data, length) || capture->errnum)
		add_span(&capture->entry, reg, data, length);
	capture->errnum = 0;
	capture->entry.errnum = 0;
	return r;
}

/* Writes are not recorded, as a replay's driver makes its own. What is read there next is news. */
static int write_registers(struct port *port, uint16_t reg, const uint8_t *data, size_t length)
{
	struct capture *capture = capture_of(port);
	const int r = capture->inner->ops->write(capture->inner, reg, data, length);

	if (r < 0)
		return note_failure(capture, r);
	reg_cache_forget(&capture->reg_cache, reg, length);
	return r;
}

/* A replay has no use for the next four. */
static int read_on(struct port *port, uint8_t *data, size_t length)
{
	struct port *inner = capture_of(port)->inner;

	return inner->ops->read_on(inner, data, length);
}

static void swap_address(struct port *port)
{
	struct port *inner = capture_of(port)->inner;

	inner->ops->swap_address(inner);
	port->address = inner->address;
}

static int drive_int(struct port *port, bool high)
{
	struct port *inner = capture_of(port)->inner;

	return inner->ops->drive_int(inner, high);
}

static int drive_reset(struct port *port, bool high)
{
	struct port *inner = capture_of(port)->inner;

	return inner->ops->drive_reset(inner, high);
}

static int listen_to_int(struct port *port, unsigned int int_style)
{
	struct capture *capture = capture_of(port);

	capture->int_style = int_style;
	return capture->inner->ops->listen(capture->inner, int_style);
}

static int int_asserted(struct port *port)
{
	struct capture *capture = capture_of(port);
	const int r = capture->inner->ops->int_asserted(capture->inner);

	if (r >= 0 && (r > 0) != capture->asserted) {
		capture->asserted = r > 0;
		capture->entry.line = capture->asserted ? INT_FOUND_LOW : INT_FOUND_HIGH;
	}
	return r;
}

static const struct port_ops capture_ops = {
	.read = read_registers,
	.write = write_registers,
	.read_on = read_on,
	.swap_address = swap_address,
	.listen = listen_to_int,
	.int_asserted = int_asserted,
	.drive_int = drive_int,
	.drive_reset = drive_reset,
};

struct capture *capture_new(struct port *inner)
{
	/* calloc() would clear a block that it reuses, and so make the whole image resident. */
	struct capture *capture = mmap(NULL, sizeof(*capture), PROT_READ | PROT_WRITE,
				       MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	if (capture == MAP_FAILED)
		return NULL;
	capture->port = *inner;
	capture->port.ops = &capture_ops;
	capture->inner = inner;
	return capture;
}

void capture_free(struct capture *capture)
{
	if (capture)
		munmap(capture, sizeof(*capture));
}

void capture_begin_step(struct capture *capture, const struct int_edges *edges, usec_t now)
{
	entry_clear(&capture->entry);
	capture->entry.time = now;
	if (!edges->count)
		return;
	capture->entry.line = edges->asserted ? INT_FALL : INT_RISE;
	capture->asserted = edges->asserted && (capture->int_style & INT_LEVEL);
}
