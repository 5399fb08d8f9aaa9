/* Looks for a touch chip on a bus that the user has named. */
#pragma once

#include <stdio.h>

#include "touchctl/probe/bus-scan.h"

#define SHARED_ADDRESSES                                                                           \
	"Other chips share these addresses, and a GPIO expander may change its outputs when it "   \
	"is "                                                                                      \
	"asked."

/* For a chip that does not tell, and a panel that nobody has named. */
enum {
	GUESSED_SIZE_X = 800,
	GUESSED_SIZE_Y = 480,
};

struct search_spec {
	const char *bus;
	const char *address;	/* NULL for the known ones */
	const char *reset_gpio; /* NULL to leave all lines alone */
	/* The wiring of a daemon that is trying to get its chip going meanwhile, or NULL. */
	const struct wiring_spec *beside;
	bool yes;
};

struct search {
	char bus[NODE_PATH_SIZE];
	struct sighting sightings[SURVEY_MAX];
	size_t count;
	bool has_reset_line;
};

/* May ask a question at the terminal. `spec` has been checked with config_check_value(). */
int search_bus(struct search *search, const struct search_spec *spec, struct error *error);

/* The likeliest touch chip, or NULL. */
const struct sighting *search_best(const struct search *search);

/* The first address with that presence, or NULL. */
const struct sighting *search_find(const struct search *search, enum presence presence);

/* Why there is no best, and what to do. `if_no_reset` says how to name the reset line. */
void search_explain_nothing(const struct search *search, const char *if_no_reset,
			    struct error *error);

/* A line for each address, after `prefix`. */
void search_print(const struct search *search, const char *prefix, FILE *out);
