#include "record/capture.h"

static struct capture *capture_of(struct port *port)
{
	return CONTAINER_OF(port, struct capture, port);
}

static int capture_transfer(struct port *port, const struct transfer *transfer)
{
	struct capture *capture = capture_of(port);
	const int r = capture->inner->ops->transfer(capture->inner, transfer);

	capture->errnum = r < 0 ? -r : 0;
	transfer_log_add(&capture->entry.log, transfer, capture->errnum);
	if (r >= 0 && transfer->rx_length)
		transfer_log_replace(&capture->replies, transfer);
	return r;
}

static void swap_address(struct port *port)
{
	struct port *inner = capture_of(port)->inner;

	inner->ops->swap_address(inner);
	port->address = inner->address;
}

static int set_spi_mode(struct port *port, uint8_t mode)
{
	struct port *inner = capture_of(port)->inner;

	return inner->ops->set_spi_mode(inner, mode);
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

	if (r >= 0 && (r > 0) != capture->int_asserted) {
		capture->int_asserted = r > 0;
		capture->entry.levels[capture->entry.log.count] =
			r > 0 ? INT_SEEN_LOW : INT_SEEN_HIGH;
	}
	return r;
}

static const struct port_ops capture_ops = {
	.transfer = capture_transfer,
	.swap_address = swap_address,
	.set_spi_mode = set_spi_mode,
	.listen = listen_to_int,
	.int_asserted = int_asserted,
	.drive_int = drive_int,
	.drive_reset = drive_reset,
};

void capture_init(struct capture *capture, struct port *inner)
{
	*capture = (struct capture){ .port = *inner, .inner = inner };
	capture->port.ops = &capture_ops;
}

void capture_begin_step(struct capture *capture, const struct int_edges *edges, usec_t now)
{
	entry_clear(&capture->entry);
	capture->entry.time = now;
	if (!edges->count)
		return;
	capture->entry.edge = edges->asserted ? INT_SEEN_LOW : INT_SEEN_HIGH;
	capture->int_asserted = edges->asserted && (capture->int_style & INT_LEVEL);
}
