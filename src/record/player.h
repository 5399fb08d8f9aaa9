/* Runs an engine, with the real driver, against a recording. */
#pragma once

#include "engine/engine.h"
#include "record/reader.h"

struct player {
	struct port port;
	struct reg_cache *reg_cache;
	struct engine *engine;
	const struct record_entry *playing; /* NULL between moments */
	usec_t now;
	bool asserted;
	int errnum;
};

/* The engine has been initialised, and is started at the first moment. */
void player_init(struct player *player, struct recording *recording, struct engine *engine);

/* Lets the engine's timers run up to the moment, and then plays it. */
void player_play(struct player *player, const struct record_entry *entry);

/* Lifts the fingers that are still down. */
void player_finish(struct player *player);
