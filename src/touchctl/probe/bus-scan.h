/* Asks what is at an address of an I2C bus, through a port that cannot write a register. */
#pragma once

#include "chips/registry.h"

/* A daemon that gets no answer resets the chip again and again, so one silence says little. */
#define SURVEY_DAEMON_CYCLE MSEC(1500)

enum {
	SURVEY_MAX = 2 * CHIP_MAX_FAMILIES
};

struct survey {
	struct port port;
	struct i2c_device i2c;
	struct gpio_line *reset;
};

enum presence {
	PRESENCE_SILENT,
	PRESENCE_HELD, /* by a driver or a process, so it was left alone */
	PRESENCE_ANSWERS,
	PRESENCE_UNASKED, /* it answers, but asking what it is could harm another chip */
};

struct sighting {
	uint16_t address;
	enum presence presence;
	const struct chip_family *family; /* the one that it matches, or else is usual here */
	enum chip_match match;
	struct chip_identity identity;
	struct error holder;
};

int survey_open(struct survey *survey, const char *bus, struct error *error);
void survey_close(struct survey *survey);

/* Pulses a reset line low, which rouses a dozing chip too, and holds it high until the close. */
int survey_reset(struct survey *survey, const char *line, struct error *error);

/* Waits a little before the next knock. Returns false once the deadline has passed. */
bool survey_may_go_on(usec_t deadline);

/* Returns how many there are. */
size_t survey_known_addresses(uint16_t addresses[static SURVEY_MAX]);

/* As i2c_claim(). A `shared` address is left to the daemon that has it, and may still be read. */
int survey_claim(struct survey *survey, uint16_t address, bool shared, struct error *error);

/* Claims the address and reads one byte, without setting a register pointer if the adapter can. */
struct sighting survey_knock(struct survey *survey, uint16_t address, bool shared);

/* Reads the family's identity from a chip that answers. Keeps it if it is the best match so far. */
void survey_ask(struct survey *survey, const struct chip_family *family, struct sighting *sighting);

/* The same for every family whose register pointer is one byte. */
void survey_ask_all(struct survey *survey, struct sighting *sighting);

/* What was found, without the address. */
void sighting_describe(const struct sighting *sighting, char *out, size_t size);
