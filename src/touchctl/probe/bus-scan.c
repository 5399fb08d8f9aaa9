#include "touchctl/probe/bus-scan.h"

#include "base/str.h"
#include "base/wait.h"

/* No family needs a longer pulse, or longer to start after it. */
#define RESET_TIME MSEC(50)
#define BOOT_TIME MSEC(400)

#define KNOCK_PERIOD MSEC(40)

static struct i2c_device *device_of(struct port *port)
{
	return &CONTAINER_OF(port, struct survey, port)->i2c;
}

static int read_registers(struct port *port, uint16_t reg, uint8_t *data, size_t length)
{
	return i2c_read(device_of(port), reg, data, length);
}

static int read_on(struct port *port, uint8_t *data, size_t length)
{
	return i2c_read_on(device_of(port), data, length);
}

static int refuse_write(struct port *port, uint16_t reg, const uint8_t *data, size_t length)
{
	return -EROFS;
}

static const struct port_ops read_only_ops = {
	.read = read_registers,
	.read_on = read_on,
	.write = refuse_write,
};

int survey_open(struct survey *survey, const char *bus, struct error *error)
{
	*survey = (struct survey){ .port = { .ops = &read_only_ops } };
	return i2c_open(&survey->i2c, bus, false, error);
}

void survey_close(struct survey *survey)
{
	gpio_close(survey->reset);
	survey->reset = NULL;
	i2c_close(&survey->i2c);
}

int survey_reset(struct survey *survey, const char *line, struct error *error)
{
	const int r = gpio_open(&survey->reset, line, GPIO_OUTPUT_LOW, error);

	if (r < 0)
		return r;
	wait_until(NULL, 0, clock_now() + RESET_TIME);
	if (gpio_set(survey->reset, true) < 0)
		return FAIL(error, -EIO, "GPIO line %s cannot be driven; name another line", line);
	wait_until(NULL, 0, clock_now() + BOOT_TIME);
	return 0;
}

bool survey_may_go_on(usec_t deadline)
{
	wait_until(NULL, 0, usec_min(clock_now() + KNOCK_PERIOD, deadline));
	return clock_now() < deadline;
}

static const struct chip_family *usual_family_at(uint16_t address)
{
	for (const struct chip_family *const *family = chip_families; *family; family++)
		if ((*family)->address == address || (*family)->other_address == address)
			return *family;
	return NULL;
}

size_t survey_known_addresses(uint16_t addresses[static SURVEY_MAX])
{
	size_t count = 0;

	for (uint16_t address = 1; address <= INT8_MAX; address++)
		if (usual_family_at(address))
			addresses[count++] = address;
	return count;
}

int survey_claim(struct survey *survey, uint16_t address, bool shared, struct error *error)
{
	if (shared && i2c_select(&survey->i2c, address) >= 0)
		return 0;
	return i2c_claim(&survey->i2c, address, error);
}

struct sighting survey_knock(struct survey *survey, uint16_t address, bool shared)
{
	struct sighting sighting = {
		.address = address,
		.presence = PRESENCE_HELD,
		.family = usual_family_at(address),
	};
	uint8_t byte = 0;
	int r = survey_claim(survey, address, shared, &sighting.holder);

	if (r < 0)
		return sighting;
	r = i2c_read_on(&survey->i2c, &byte, 1);
	if (r == -EOPNOTSUPP)
		r = i2c_read(&survey->i2c, 0, &byte, 1);
	sighting.presence = r < 0 ? PRESENCE_SILENT : PRESENCE_ANSWERS;
	return sighting;
}

void survey_ask(struct survey *survey, const struct chip_family *family, struct sighting *sighting)
{
	static const struct chip_settings no_settings;
	struct chip chip = {
		.family = family,
		.settings = &no_settings,
		.port = &survey->port,
		.now = clock_now(),
	};
	const struct i2c_device narrow = survey->i2c;

	/* An SMBus adapter reads a wide family a byte at a time. */
	survey->i2c.wide_registers = family->wiring.wide_registers;
	if (family->wiring.wide_registers && narrow.burst < PORT_MAX_TRANSFER)
		survey->i2c.burst = 1;
	survey->port.burst = survey->i2c.burst;
	survey->port.address = sighting->address;

	const enum chip_match match =
		i2c_select(&survey->i2c, sighting->address) < 0 ? MATCH_NONE : family->probe(&chip);

	survey->i2c = narrow;
	if (match <= sighting->match)
		return;
	sighting->family = family;
	sighting->match = match;
	sighting->identity = chip.identity;
}

void survey_ask_all(struct survey *survey, struct sighting *sighting)
{
	for (const struct chip_family *const *family = chip_families; *family; family++)
		if (!(*family)->wiring.wide_registers)
			survey_ask(survey, *family, sighting);
}

static void describe_match(const struct sighting *sighting, char *out, size_t size)
{
	const struct chip_identity *identity = &sighting->identity;
	const bool certain = sighting->match == MATCH_CERTAIN;

	str_format(out, size, "%s%s", certain ? "" : "perhaps ", sighting->family->title);
	if (identity->details[0])
		str_append(out, size, " (%s)", identity->details);
	if (identity->geometry.size_x)
		str_append(out, size, ", %dx%d", identity->geometry.size_x,
			   identity->geometry.size_y);
	if (identity->geometry.contacts)
		str_append(out, size, ", %d fingers", identity->geometry.contacts);
	if (!certain)
		str_append(out, size, "; unsure, because no id proves it");
}

void sighting_describe(const struct sighting *sighting, char *out, size_t size)
{
	const struct chip_family *family = sighting->family;

	if (sighting->match != MATCH_NONE)
		describe_match(sighting, out, size);
	else if (sighting->presence == PRESENCE_HELD)
		str_copy(out, size, sighting->holder.text);
	else if (sighting->presence == PRESENCE_UNASKED)
		str_format(out, size,
			   "something answers, perhaps %s; unsure, because it was not asked",
			   family->title);
	else if (sighting->presence == PRESENCE_ANSWERS)
		str_copy(out, size, "something answers, but not as a known touch chip does");
	else if (family && family->dozes)
		str_format(out, size, "no answer; %s chips may answer only while they are touched",
			   family->title);
	else
		str_copy(out, size, "no answer");
}
