#include "record/player.h"

/* Whatever the engine does about a chip that stands still, it has done within this time. */
#define LONGEST_TIMER SEC(2)

static struct player *player_of(struct port *port)
{
	return CONTAINER_OF(port, struct player, port);
}

static int read_registers(struct port *port, uint16_t reg, uint8_t *data, size_t length)
{
	const struct player *player = player_of(port);

	reg_cache_load(player->reg_cache, reg, data, length);
	return -player->errnum;
}

static bool entry_has(const struct record_entry *entry, size_t reg)
{
	for (size_t i = 0; entry && i < entry->span_count; i++)
		if (reg - entry->spans[i].reg < entry->spans[i].length)
			return true;
	return false;
}

/* A write takes effect, unless it is part of a set-up and the recording has what was read back. */
static int write_registers(struct port *port, uint16_t reg, const uint8_t *data, size_t length)
{
	const struct player *player = player_of(port);
	const bool setting_up = player->engine->recovery.task != TASK_READ;

	for (size_t i = 0; !player->errnum && i < length; i++)
		if (!setting_up || !entry_has(player->playing, reg + i))
			reg_cache_store(player->reg_cache, (uint16_t)(reg + i), &data[i], 1);
	return -player->errnum;
}

static int int_asserted(struct port *port)
{
	return player_of(port)->asserted;
}

/* A recording has INT as if it were active low, and nothing that was done to it. */
static int listen_to_int(struct port *port, unsigned int int_style)
{
	return 0;
}

static int drive_int(struct port *port, bool high)
{
	return 0;
}

static const struct port_ops player_ops = {
	.read = read_registers,
	.write = write_registers,
	.listen = listen_to_int,
	.int_asserted = int_asserted,
	.drive_int = drive_int,
};

void player_init(struct player *player, struct recording *recording, struct engine *engine)
{
	*player = (struct player){
		.port = { .ops = &player_ops,
			  .burst = PORT_MAX_TRANSFER,
			  .has_int = recording->has_int,
			  .is_recording = true },
		.reg_cache = &recording->reg_cache,
		.engine = engine,
	};
}

static void run_timers(struct player *player, usec_t until)
{
	const struct int_edges no_edges = { 0 };

	until = usec_min(until, player->now + LONGEST_TIMER);
	for (usec_t due; (due = engine_deadline(player->engine)) < until;) {
		/* Until the recording says that the chip is back, its report is old. */
		if (player->engine->recovery.state != STATE_RUNNING && !player->errnum)
			return;
		player->now = usec_max(player->now, due);
		engine_step(player->engine, &no_edges, player->now);
	}
}

static struct int_edges apply(struct player *player, const struct record_entry *entry)
{
	const bool is_level = player->engine->int_style & INT_LEVEL;
	const bool edge = entry->line == INT_FALL || entry->line == INT_RISE;

	for (size_t i = 0; i < entry->span_count; i++)
		reg_cache_store(player->reg_cache, entry->spans[i].reg, entry->spans[i].data,
				entry->spans[i].length);
	if (entry->span_count || entry->errnum)
		player->errnum = entry->errnum;
	if (entry->line != INT_UNCHANGED)
		player->asserted =
			entry->line == INT_FOUND_LOW || (entry->line == INT_FALL && is_level);
	return (struct int_edges){
		.count = edge && player->port.has_int,
		.asserted = entry->line == INT_FALL,
		.time = player->now,
	};
}

void player_play(struct player *player, const struct record_entry *entry)
{
	const usec_t time = entry->time;

	if (player->engine->chip.port)
		run_timers(player, time);
	else
		engine_start(player->engine, &player->port, false, time);
	player->now = time;

	const struct int_edges edges = apply(player, entry);

	/* The recorder looked at the chip now, whatever this engine's timers say. */
	engine_hurry(player->engine, time);
	player->playing = entry;
	engine_step(player->engine, &edges, time);
	player->playing = NULL;
}

void player_finish(struct player *player)
{
	engine_stop(player->engine, NULL, player->now);
}
