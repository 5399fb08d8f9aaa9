/* A chip that says anything at all: the input is its bytes, its bus errors, its edges and time. */
#include <sys/param.h>

#include "chips/registry.h"
#include "fuzz/fuzz.h"
#include "model/model.h"

static const uint8_t *input;
static size_t input_left;
static const struct regmap_config *regmap;
static uint8_t registers[UINT16_MAX + 1 + PORT_MAX_TRANSFER];

/* If it is used, it answers each init. Random bytes would never pass a maXTouch's CRC. */
static struct model model;
static bool uses_model;
static struct checked_engine checked;
static uint8_t spi_mode;

static uint8_t next_byte(void)
{
	if (!input_left)
		return 0;
	input_left--;
	return *input++;
}

/* A chip without registers has a reply for each command, or for a read without one. */
static struct regmap_access access_of(const struct port *port, const struct transfer *transfer)
{
	struct regmap_access access;

	if (regmap_decode(regmap, port->bus, transfer, &access))
		return access;
	return (struct regmap_access){
		.reg = (uint16_t)(transfer->tx_length ? transfer->tx[0] * PORT_MAX_DATA : 0),
		.length = transfer->rx_length,
	};
}

static int ask_model(const struct port *port, const struct transfer *transfer)
{
	const struct model_spi spi = { spi_mode, 1, transfer->pause_after, transfer->pause_us };
	const uint8_t address = model.address;

	model_update(&model, MAX(model.now, checked.engine.chip.now));
	if (port->bus == PORT_BUS_SPI) {
		const size_t length =
			transfer->select_every ? transfer->select_every : transfer->tx_length;

		for (size_t at = 0; at < transfer->tx_length; at += length)
			model_exchange(&model, &spi, transfer->tx + at, transfer->rx + at, length);
		return 0;
	}
	if (!model_transfer(&model, address, transfer->tx, transfer->tx_length, NULL, 0))
		return -ENXIO;
	model_update(&model, model.now + transfer->pause_us);
	return !transfer->rx_length || model_transfer(&model, address, NULL, 0, transfer->rx,
						      transfer->rx_length)
		       ? 0
		       : -ENXIO;
}

/* Replies keep their bytes unless the input replaces them, or init would never succeed. */
static int fuzz_transfer(struct port *port, const struct transfer *transfer)
{
	const struct regmap_access access = access_of(port, transfer);

	fuzz_require(transfer->tx_length <= PORT_MAX_TRANSFER &&
			     transfer->rx_length <= PORT_MAX_TRANSFER,
		     "too long a transfer");
	if (uses_model && engine_state(&checked.engine) != STATE_RUNNING) {
		const int r = ask_model(port, transfer);

		if (r == 0 && access.length)
			memcpy(&registers[access.reg],
			       (access.is_write ? transfer->tx : transfer->rx) + access.offset,
			       access.length);
		return r;
	}
	if (access.is_write) {
		memcpy(&registers[access.reg], transfer->tx + access.offset, access.length);
		return 0;
	}
	if (!access.length)
		return 0;

	const uint8_t new_bytes = next_byte();

	if (new_bytes == UINT8_MAX)
		return -ENXIO;
	for (size_t i = 0; i < MIN(new_bytes, access.length); i++)
		registers[access.reg + i] = next_byte();
	memcpy(transfer->rx + access.offset, &registers[access.reg], access.length);
	return 0;
}

static int int_asserted(struct port *port)
{
	return next_byte() & 1;
}

static int listen_to_int(struct port *port, unsigned int int_style)
{
	return 0;
}

static int drive_int(struct port *port, bool high)
{
	return 0;
}

static int set_spi_mode(struct port *port, uint8_t mode)
{
	spi_mode = mode;
	return 0;
}

static const struct port_ops ops = {
	.transfer = fuzz_transfer,
	.set_spi_mode = set_spi_mode,
	.listen = listen_to_int,
	.int_asserted = int_asserted,
	.drive_int = drive_int,
};

static const struct engine_spec *choose_spec(uint8_t choice, uint8_t flags)
{
	static struct config config;
	size_t families = 1;
	char text[512];

	while (chip_families[families])
		families++;

	const struct chip_family *family = chip_families[choice % families];
	const int length = snprintf(
		text, sizeof(text),
		"[touch]\nprotocol=%s\nfull-read=%d\npressure=%d\n%s\n[keys]\n%s\n%s\n%s\n%s\n%s",
		family->name, flags & 1, family->reports_pressure && (flags & 16),
		family->reports_size && (flags & 2) ? "" : "size-x=800\nsize-y=480",
		family->buttons ? "button1=KEY_A\nbutton3=KEY_A" : "",
		family->gestures ? "tap=KEY_A" : "",
		flags & 64 ? "swipe-up=KEY_A\nlong-press=BTN_RIGHT" : "",
		flags & 128 ? "[filter]\njitter=3\ndebounce-ms=50" : "",
		strcmp(family->name, "focaltech") == 0 && (flags & 32)
			? "[focaltech]\nsplit-read=yes"
			: "");
	FILE *file = fuzz_open(text, length);

	fuzz_require(config_read(&config, file, "fuzz", CONFIG_NEED_PROTOCOL) == 0,
		     "no configuration");
	fclose(file);
	regmap = &family->regmap;
	return &config.engine;
}

static void choose_model(const struct chip_family *family, uint8_t choice)
{
	struct model_spec spec = { "",	family->address,       family->max_contacts, 800,
				   480, .variant = choice >> 1 };

	snprintf(spec.family, sizeof(spec.family), "%s", family->name);
	uses_model = choice & 1;
	spi_mode = family->wiring.spi_mode;
	fuzz_require(model_init(&model, &spec, 0), "no model");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	input = data;
	input_left = size;
	memset(registers, 0, sizeof(registers));

	const uint8_t family = next_byte();
	const uint8_t flags = next_byte();
	const struct engine_spec *spec = choose_spec(family, flags);
	const bool on_spi =
		spec->family->wiring.has_spi && (!spec->family->address || (flags & 32));
	struct port port = {
		&ops,
		on_spi ? PORT_BUS_SPI : PORT_BUS_I2C,
		.smbus_max_read = !on_spi && (flags & 4) ? 32 : 0,
		.has_int = flags & 8,
	};
	usec_t now = 0;

	choose_model(spec->family, next_byte());
	checked_engine_init(&checked, spec);
	engine_start(&checked.engine, &port, true, now);
	while (input_left) {
		const uint8_t step = next_byte();
		const struct int_edges edges = { port.has_int ? step & 3 : 0, step & 4, now };

		now = usec_min(now + MSEC(step), usec_max(now, engine_deadline(&checked.engine)));
		engine_step(&checked.engine, &edges, now);
		fuzz_require(engine_deadline(&checked.engine) <= now + SEC(1),
			     "it sleeps for too long");
	}
	engine_stop(&checked.engine, NULL, now);
	fuzz_require(checked.keys.down == 0, "a key is left down");
	fuzz_require(checked.viewer.count == 0, "a finger is left down");
	return 0;
}
