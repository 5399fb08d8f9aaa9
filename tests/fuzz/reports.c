/* A chip that says anything at all: the input is its bytes, its bus errors, its edges and time. */
#include <sys/param.h>

#include "chips/registry.h"
#include "fuzz/fuzz.h"

static const uint8_t *input;
static size_t input_left;
static const struct regmap_config *regmap;
static uint8_t registers[UINT16_MAX + 1 + PORT_MAX_TRANSFER];

static uint8_t next_byte(void)
{
	if (!input_left)
		return 0;
	input_left--;
	return *input++;
}

/* Registers keep their values unless the input replaces them, or init would never succeed. */
static int fuzz_transfer(struct port *port, const struct transfer *transfer)
{
	struct regmap_access access;

	fuzz_require(regmap_decode(regmap, port->bus, transfer, &access), "not a register access");
	if (access.is_write) {
		memcpy(&registers[access.reg], transfer->tx + access.offset, access.length);
		return 0;
	}

	const uint8_t new_bytes = next_byte();

	if (new_bytes == UINT8_MAX)
		return -ENXIO;
	for (size_t i = 0; i < MIN(new_bytes, access.length); i++)
		registers[access.reg + i] = next_byte();
	memcpy(transfer->rx, &registers[access.reg], access.length);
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

static const struct port_ops ops = {
	.transfer = fuzz_transfer,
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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	input = data;
	input_left = size;
	memset(registers, 0, sizeof(registers));

	const uint8_t family = next_byte();
	const uint8_t flags = next_byte();
	struct port port = { &ops, .smbus_max_read = flags & 4 ? 32 : 0, .has_int = flags & 8 };
	struct checked_engine checked;
	usec_t now = 0;

	checked_engine_init(&checked, choose_spec(family, flags));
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
