#include "support/sim.h"

#include <stdlib.h>
#include <sys/param.h>

#include "base/str.h"
#include "support/harness.h"

#define START_TIME SEC(1000)
#define TIME_TO_START MSEC(500)
#define TIME_TO_SHOW MSEC(55)
#define DRIVE_DELAY MSEC(100)

static struct sim the_sim;

void config_from_text(struct config *config, const char *text)
{
	FILE *file = fmemopen((void *)text, strlen(text), "r");

	require(config_read(config, file, "text", CONFIG_NEED_PROTOCOL) == 0, "bad: %s", text);
	fclose(file);
}

/* Queues edges as the kernel would. */
static usec_t watch_model(struct sim *sim)
{
	const usec_t next = model_update(&sim->model, sim->now);
	const bool high = model_int_is_high(&sim->model);
	const bool asserted = high == ((sim->int_style & INT_ACTIVE_HIGH) != 0);
	const bool wanted = (asserted || (sim->int_style & INT_LEVEL)) && !sim->model.int_drive;

	if (high != sim->int_high && wanted && sim->port.has_int &&
	    sim->edges.count < GPIO_EDGE_QUEUE)
		sim->edges = (struct int_edges){ sim->edges.count + 1, asserted, sim->now };
	for (; sim->int_glitches != sim->model.counts.int_glitches; sim->int_glitches++)
		if (sim->port.has_int && !sim->model.faults.wire &&
		    sim->edges.count < GPIO_EDGE_QUEUE)
			sim->edges = (struct int_edges){ sim->edges.count + 1, true, sim->now };
	sim->int_high = high;
	return next;
}

/* An SMBus adapter sends an address of up to two bytes, and at most one data byte after it. */
static bool adapter_can_do(const struct port *port, const struct transfer *transfer)
{
	const size_t max_read =
		transfer->tx_length == 1 && !transfer->pause_us ? MAX(port->smbus_max_read, 2) : 1;

	return !port->smbus_max_read ||
	       (transfer->tx_length <= 3 && transfer->rx_length <= max_read);
}

static void flip_bit(struct sim *sim, uint8_t *data, size_t length)
{
	if (sim->flip && (sim->flip - 1) / 8 < length)
		data[(sim->flip - 1) / 8] ^= BIT((sim->flip - 1) % 8);
	sim->flip = 0;
}

static void pass_time(struct sim *sim, usec_t time)
{
	for (const usec_t end = sim->now + time; sim->now < end;)
		sim->now = usec_min(watch_model(sim), end);
	watch_model(sim);
}

static void stall(struct sim *sim)
{
	if (sim->stall_at && !--sim->stall_at)
		pass_time(sim, sim->stall_time);
}

static void exchange_on_spi(struct sim *sim, const struct transfer *transfer)
{
	const struct wiring_spec *wiring = &sim->config.wiring;
	const struct model_spi spi = {
		sim->spi_mode,
		wiring->spi_hz ? wiring->spi_hz : sim->config.engine.family->wiring.spi_hz,
		transfer->pause_after,
		transfer->pause_us,
	};
	const size_t length = transfer->select_every ? transfer->select_every : transfer->tx_length;

	for (size_t at = 0; at < transfer->tx_length; at += length)
		model_exchange(&sim->model, &spi, transfer->tx + at, transfer->rx + at, length);
}

static bool transfer_on_i2c(struct sim *sim, const struct transfer *transfer)
{
	const uint8_t address = sim->port.address;

	if (!transfer->pause_us)
		return model_transfer(&sim->model, address, transfer->tx, transfer->tx_length,
				      transfer->rx, transfer->rx_length);
	if (!model_transfer(&sim->model, address, transfer->tx, transfer->tx_length, NULL, 0))
		return false;
	pass_time(sim, transfer->pause_us);
	return !transfer->rx_length ||
	       model_transfer(&sim->model, address, NULL, 0, transfer->rx, transfer->rx_length);
}

static int sim_transfer(struct port *port, const struct transfer *transfer)
{
	struct sim *sim = &the_sim;
	bool acknowledged = true;

	require(adapter_can_do(port, transfer), "an SMBus adapter cannot do this transfer");
	if (sim->adapter_max_read && transfer->rx_length > sim->adapter_max_read) {
		sim->refused_reads++;
		return -EOPNOTSUPP;
	}
	if (sim->bus_times_out)
		return -ETIMEDOUT;
	stall(sim);
	if (sim->transfer_delay)
		pass_time(sim, sim->transfer_delay);
	if (port->bus == PORT_BUS_SPI)
		exchange_on_spi(sim, transfer);
	else
		acknowledged = transfer_on_i2c(sim, transfer);
	watch_model(sim);
	if (engine_driver_call(&sim->engine) == CALL_READ && transfer->rx_length)
		flip_bit(sim, transfer->rx, transfer->rx_length);
	if (sim->flip_register && transfer->tx_length == 1 &&
	    (size_t)(sim->flip_register - transfer->tx[0]) < transfer->rx_length) {
		transfer->rx[sim->flip_register - transfer->tx[0]] ^= 1;
		sim->flip_register = 0;
	}
	return acknowledged ? 0 : -ENXIO;
}

static void swap_address(struct port *port)
{
	port->address ^= the_sim.config.wiring.address ^ the_sim.config.wiring.other_address;
}

static int set_spi_mode(struct port *port, uint8_t mode)
{
	the_sim.spi_mode = mode;
	return 0;
}

static int listen_to_int(struct port *port, unsigned int int_style)
{
	the_sim.int_style = int_style;
	model_drive_int(&the_sim.model, DRIVE_NONE);
	return 0;
}

static int int_asserted(struct port *port)
{
	return the_sim.int_high == ((the_sim.int_style & INT_ACTIVE_HIGH) != 0);
}

/* As if the process were preempted, or the line were on a busy expander. */
static void delay_drive(struct sim *sim)
{
	if (!sim->late_drive || --sim->late_drive)
		return;
	sim->now += DRIVE_DELAY;
	watch_model(sim);
}

static int drive_int(struct port *port, bool high)
{
	delay_drive(&the_sim);
	model_drive_int(&the_sim.model, high ? DRIVE_HIGH : DRIVE_LOW);
	return 0;
}

static int drive_reset(struct port *port, bool high)
{
	delay_drive(&the_sim);
	model_drive_reset(&the_sim.model, high ? DRIVE_HIGH : DRIVE_LOW);
	watch_model(&the_sim);
	return 0;
}

static const struct port_ops sim_ops = {
	.transfer = sim_transfer,
	.swap_address = swap_address,
	.set_spi_mode = set_spi_mode,
	.listen = listen_to_int,
	.int_asserted = int_asserted,
	.drive_int = drive_int,
	.drive_reset = drive_reset,
};

static void on_screen(void *context, const struct screen *screen)
{
	struct sim *sim = context;

	sim->viewer = (struct viewer){ screen->x.size, screen->y.size, screen->slots };
}

static void on_events(void *context, const struct event_batch *batch)
{
	struct sim *sim = context;

	require(batch->time >= sim->event_time && batch->time <= sim->now, "time went wrong");
	require(batch->events[batch->count - 1].type == EV_SYN, "a write ends inside a frame");
	sim->event_time = batch->time;
	sim->writes++;
	for (size_t i = 0; i < batch->count; i++) {
		const struct input_event *event = &batch->events[i];

		viewer_handle_event(&sim->viewer, event);
		if (sim->event_log)
			fprintf(sim->event_log, "%u %u %d\n", event->type, event->code,
				event->value);
	}
	require(!sim->viewer.violation, "%s: %s", sim->panel->name, sim->viewer.violation);
	if (sim->on_frame)
		sim->on_frame(sim);
}

static void on_key_events(void *context, const struct event_batch *batch)
{
	struct sim *sim = context;

	require(batch->events[batch->count - 1].type == EV_SYN, "a write ends inside a frame");
	for (size_t i = 0; i < batch->count; i++)
		keys_seen_handle_event(&sim->keys, &batch->events[i]);
}

static void on_pointer_events(void *context, const struct event_batch *batch)
{
	struct sim *sim = context;

	for (size_t i = 0; i < batch->count; i++) {
		const struct input_event *event = &batch->events[i];

		if (event->type == EV_ABS)
			*(event->code == ABS_X ? &sim->pointer.x : &sim->pointer.y) = event->value;
	}
	on_key_events(context, batch);
}

static void on_status(void *context, const struct engine_status *status)
{
	struct sim *sim = context;

	if (strlen(sim->log) > sizeof(sim->log) - sizeof(status->text))
		sim->log[0] = '\0';
	if (strcmp(status->warning.text, sim->last_warning.text) != 0)
		str_append(sim->log, sizeof(sim->log), "warning: %s\n", status->warning.text);
	else
		str_append(sim->log, sizeof(sim->log), "%s\n", status->text);
	sim->last_warning = status->warning;
}

static bool wake_screen(void *context)
{
	struct sim *sim = context;
	const bool was_dark = sim->screen_is_dark;

	sim->screen_is_dark = false;
	return was_dark;
}

struct sim *sim_new(const struct panel *panel, uint32_t quirks, const char *more_config)
{
	struct sim *sim = &the_sim;
	struct model_spec spec = panel->spec;

	memset(sim, 0, sizeof(*sim));
	sim->panel = panel;
	sim->now = START_TIME;
	sim->int_high = true;
	sim->port = (struct port){
		&sim_ops,
		panel_has(panel, PANEL_ON_SPI) ? PORT_BUS_SPI : PORT_BUS_I2C,
		.has_int = true,
		.has_reset = true,
	};
	spec.quirks |= quirks;
	require(model_init(&sim->model, &spec, sim->now), "no model of %s", spec.family);
	config_from_text(&sim->config, format("%s%s", panel->config, more_config));
	/* With this, the viewer can tell a cancelled touch from one that was lifted. */
	if (!strstr(more_config, "cancel"))
		sim->config.engine.cancel = CANCEL_PALM;
	sim->spi_mode = sim->config.engine.family->wiring.spi_mode;
	sim->port.address = sim->config.wiring.address;
	sim->port.has_other_address = sim->config.wiring.other_address;
	return sim;
}

void sim_start(struct sim *sim)
{
	const struct engine_listener listener = {
		.context = sim,
		.screen = on_screen,
		.events = on_events,
		.key_events = on_key_events,
		.wake_screen = wake_screen,
		.status = on_status,
		.pointer_events = on_pointer_events,
	};

	sim->port.has_reset &= !panel_has(sim->panel, PANEL_NO_RESET_PIN);
	capture_init(&sim->capture, &sim->port);
	engine_init(&sim->engine, &sim->config.engine, &listener);
	if (engine_screen(&sim->engine))
		on_screen(sim, engine_screen(&sim->engine));
	engine_start(&sim->engine, &sim->capture.port, true, sim->now);
	sim_run(sim, TIME_TO_START + sim->panel->extra_boot_time);
}

struct sim *sim_running(enum panel_index panel, uint32_t quirks, const char *more_config)
{
	struct sim *sim = sim_new(&panels[panel], quirks, more_config);

	sim_start(sim);
	return sim;
}

struct sim *sim_wired(enum panel_index panel, uint32_t quirks, enum sim_lines lines)
{
	struct sim *sim = sim_new(&panels[panel], quirks, "");

	sim->port.has_int = lines & LINES_INT;
	sim->port.has_reset = lines & LINES_RESET;
	sim_start(sim);
	return sim;
}

static bool engine_wakes(const struct sim *sim)
{
	return sim->now >= engine_deadline(&sim->engine) ||
	       (sim->edges.count && engine_wants_edges(&sim->engine));
}

static void step(struct sim *sim)
{
	const struct int_edges edges = sim->edges;

	sim->edges.count = 0;
	sim->steps++;
	capture_begin_step(&sim->capture, &edges, sim->now);
	engine_step(&sim->engine, &edges, sim->now);
	if (sim->writer.out)
		recording_add_step(&sim->writer, &sim->capture);
}

void sim_run(struct sim *sim, usec_t time)
{
	const usec_t end = sim->now + time;

	while (sim->now < end) {
		watch_model(sim);
		/* A step with a pause in a transfer takes time, and is no spin. */
		for (usec_t spins = 0, start = sim->now; sim->now == start && engine_wakes(sim);
		     spins++) {
			require(spins < 100, "the engine spins");
			step(sim);
		}
		const usec_t next = usec_min(watch_model(sim), engine_deadline(&sim->engine));

		/* A stall may have run past the end. */
		sim->now = usec_max(sim->now, usec_min(next, end));
	}
}

void sim_touch(struct sim *sim, struct hand hand)
{
	sim->model.hand = hand;
	sim_run(sim, TIME_TO_SHOW);
}

unsigned int sim_idle_steps(const struct sim *sim)
{
	const struct panel *panel = sim->panel;

	/* A burst, its end, and the look at the pen line. Only two of them follow a sleep. */
	if (panel_has(panel, PANEL_SAMPLED))
		return 3;
	/* The edge of EETI's answer or of the CST328's heartbeat, and a read after it. */
	if (panel == &panels[PANEL_EETI] || panel == &panels[PANEL_CST328])
		return 3;
	return sim->engine.chip.identity.starts_slowly ? 2 : 1;
}

void sim_sleep(struct sim *sim, const char *mode)
{
	const struct chip_family *family = sim->config.engine.family;
	const struct sleep_mode *found = family->sleep_modes;
	usec_t wait = 0;

	while (mode && strcmp(found->name, mode) != 0)
		found++;
	engine_pause(&sim->engine, "sleep", sim->now);
	for (unsigned int i = 0; (wait = family->sleep(&sim->engine.chip, found, i)) > 0; i++)
		sim_run(sim, wait);
	require(wait == 0, "%s", sim->engine.chip.error.text);
	engine_sleep(&sim->engine, found, sim->now);
}
