/* GPIO lines by the names that users give them. Levels are physical: nothing is inverted. */
#pragma once

#include <stdbool.h>

#include "base/clock.h"
#include "hw/node.h"

enum {
	GPIO_NAME_SIZE = 32,
	GPIO_SPEC_SIZE = 96,
	GPIO_EDGE_QUEUE = 16, /* what the kernel keeps for a line that nobody reads */
	GPIO_LISTING_MAX = 512,
};

enum gpio_mode {
	GPIO_INPUT,
	GPIO_FALLING_EDGES,
	GPIO_RISING_EDGES,
	GPIO_BOTH_EDGES,
	GPIO_OUTPUT_LOW,
	GPIO_OUTPUT_HIGH,
};

struct gpio_place {
	char chip[NODE_PATH_SIZE];
	unsigned int offset;
};

struct gpio_edges {
	unsigned int count;
	bool high;   /* the level after the last one */
	usec_t time; /* of the last one */
};

/* Names and consumers are empty where there are none. */
struct gpio_listing {
	char label[GPIO_NAME_SIZE];
	unsigned int count;
	struct {
		char name[GPIO_NAME_SIZE];
		char consumer[GPIO_NAME_SIZE];
	} lines[GPIO_LISTING_MAX];
};

struct gpio_line;

/* Describes the chip at `path` without requesting any line. */
int gpio_list(const char *path, struct gpio_listing *listing, struct error *error);

/* `spec` is a line's name, or CHIP:OFFSET with the chip's label, name or path. */
int gpio_find(const char *spec, struct gpio_place *place, struct error *error);

/*
 * Requests a line; release it with gpio_close(). Fails with -EBUSY, naming the consumer, if it is
 * taken, and with -EOPNOTSUPP if edges were asked of a line that has none.
 */
int gpio_open(struct gpio_line **line, const char *spec, enum gpio_mode mode, struct error *error);

/* What to do about a line that `consumer` has. */
const char *gpio_busy_advice(const char *consumer);

/* Accepts NULL. */
void gpio_close(struct gpio_line *line);

/* Returns the level, 0 or 1. */
int gpio_get(struct gpio_line *line);
int gpio_set(struct gpio_line *line, bool high);

/* For a line with edges: readable while some are queued. */
int gpio_fd(const struct gpio_line *line);

/* Takes the queued edges, if any, in one system call. Never blocks. */
int gpio_read_edges(struct gpio_line *line, struct gpio_edges *edges);

/* Whether the line's chip has been removed. */
bool gpio_is_gone(const struct gpio_line *line);
