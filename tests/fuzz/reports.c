/* A chip that says anything at all: the input is its bytes, its bus errors, its edges and time. */
#include <sys/param.h>

#include "chips/registry.h"
#include "fuzz/fuzz.h"

static const uint8_t *input;
static size_t input_left;
static uint8_t registers[UINT16_MAX + 1 + PORT_MAX_TRANSFER];

static uint8_t take(void)
{
	if (!input_left)
		return 0;
	input_left--;
	return *input++;
}

/* Registers keep their values unless the input replaces them, or set-up would never succeed. */
static int read_registers(struct port *port, uint16_t reg, uint8_t *data, size_t length)
{
	const uint8_t fresh = take();

	if (fresh == UINT8_MAX)
		return -ENXIO;
	for (size_t i = 0; i < MIN(fresh, length); i++)
		registers[reg + i] = take();
	memcpy(data, &registers[reg], length);
	return 0;
}

static int write_registers(struct port *port, uint16_t reg, const uint8_t *data, size_t length)
{
	memcpy(&registers[reg], data, length);
	return 0;
}

static int int_asserted(struct port *port)
{
	return take() & 1;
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
	.read = read_registers,
	.write = write_registers,
	.listen = listen_to_int,
	.int_asserted = int_asserted,
	.drive_int = drive_int,
};

static const struct engine_spec *choose_spec(uint8_t choice, uint8_t flags)
{
	static struct config config;
	size_t families = 1;
	char text[256];

	while (chip_families[families])
		families++;

	const struct chip_family *family = chip_families[choice % families];
	const int length =
		snprintf(text, sizeof(text),
			 "[touch]\nprotocol=%s\nfull-read=%d\npressure=%d\n%s\n[keys]\n%s\n%s",
			 family->name, flags & 1, family->reports_pressure && (flags & 16),
			 family->reports_size && (flags & 2) ? "" : "size-x=800\nsize-y=480",
			 family->buttons ? "button1=KEY_A\nbutton3=KEY_A" : "",
			 family->gestures ? "tap=KEY_A" : "");
	FILE *file = fuzz_open(text, length);

	fuzz_require(config_read(&config, file, "fuzz", CONFIG_NEED_PROTOCOL) == 0,
		     "no configuration");
	fclose(file);
	return &config.engine;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	input = data;
	input_left = size;
	memset(registers, 0, sizeof(registers));

	const uint8_t family = take();
	const uint8_t flags = take();
	struct port port = { &ops, flags & 4 ? 32 : PORT_MAX_TRANSFER, .has_int = flags & 8 };
	struct checked_engine checked;
	usec_t now = 0;

	checked_engine_init(&checked, choose_spec(family, flags));
	engine_start(&checked.engine, &port, true, now);
	while (input_left) {
		const uint8_t step = take();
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
