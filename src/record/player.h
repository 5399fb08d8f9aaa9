/*
 * Runs an engine, with the real driver, against a recording.
 *
 * A transfer gets the reply that the current line has for the same request. The driver may also
 * ask for something else: it is a newer version, has other settings, or lines were deleted. Then
 * it gets the registers as they were last seen, or the latest reply to that request.
 */
#pragma once

#include "engine/engine.h"
#include "record/reader.h"

struct player {
	struct port port;
	struct recording *recording;
	struct engine *engine;
	const struct regmap_config *regmap; /* of the driver that is being run */
	struct record_entry *entry;	    /* NULL between entries */
	size_t next_level;
	size_t next_transfer; /* the first one of the entry that is still unused */
	usec_t now;
	bool started;
	unsigned int int_style;
	bool int_asserted;
	int errnum; /* while it is not 0, transfers that have no recorded reply fail with it */
	uint8_t counter;
};

/* `engine` was initialised with recording->config. The first entry starts it. */
void player_init(struct player *player, struct recording *recording, struct engine *engine);

/* Runs the engine's timers up to the entry's time, and then plays the entry. */
void player_play(struct player *player, struct record_entry *entry);

/* Lifts the fingers that are still down. */
void player_finish(struct player *player);
