#include "record/player.h"

#include <string.h>

/* In a longer gap between two entries, the engine does nothing new after this time. */
#define TIMER_RUN_MAX SEC(2)

/*
 * The recorded daemon woke a little after each deadline. A timer that is due this shortly before
 * an entry is the one that made the entry, and must not run twice.
 */
#define WAKE_LATENCY_MAX MSEC(1)

static struct player *player_of(struct port *port)
{
	return CONTAINER_OF(port, struct player, port);
}

static bool has_raw_transfers(const struct player *player)
{
	return player->recording->format == RECORDING_FORMAT_TRANSFERS;
}

static int copy_reply(struct transfer_log *log, size_t index, const struct transfer *transfer)
{
	const struct transfer recorded = transfer_log_get(log, index);

	if (recorded.rx_length)
		memcpy(transfer->rx, recorded.rx, recorded.rx_length);
	return -log->transfers[index].errnum;
}

/* `access` is NULL if the transfer is not a register access. */
static int reply_from_cache(struct player *player, const struct transfer *transfer,
			    const struct regmap_access *access)
{
	struct recording *recording = player->recording;

	if (transfer->rx_length)
		memset(transfer->rx, 0, transfer->rx_length);
	if (!access) {
		const size_t index = transfer_log_find(&recording->replies, transfer, 0);

		if (index < recording->replies.count)
			copy_reply(&recording->replies, index, transfer);
	} else if (!access->is_write) {
		reg_cache_load(&recording->reg_cache, access->reg, transfer->rx + access->offset,
			       access->length);
	}
	return -player->errnum;
}

/* Without this, the driver would see the counter stand still and reset a healthy chip. */
static void advance_counter(struct player *player, const struct transfer *transfer,
			    const struct regmap_access *access)
{
	const uint16_t reg = player->regmap->counter_register;

	if (reg && reg >= access->reg && (size_t)(reg - access->reg) < access->length)
		transfer->rx[access->offset + reg - access->reg] = ++player->counter;
}

/* Applies the changes of INT's level that the entry has up to the next transfer. */
static void apply_levels(struct player *player, size_t until)
{
	for (; player->next_level <= until; player->next_level++)
		if (player->entry->levels[player->next_level])
			player->int_asserted =
				player->entry->levels[player->next_level] == INT_SEEN_LOW;
}

static bool has_repeatable_reports(const struct player *player)
{
	return report_is_repeatable(engine_report_model(player->engine));
}

/*
 * Whether old replies may stand in for a transfer that was not recorded. A stream or a sampled chip
 * gives nothing twice, so there a read gets only its writes and the error of a failing bus.
 */
static bool may_use_cache(const struct player *player, bool is_write)
{
	const enum driver_call call = engine_driver_call(player->engine);

	return has_repeatable_reports(player) || call == CALL_OTHER ||
	       (call == CALL_READ && (is_write || player->errnum));
}

/* Returns false if the entry has no such transfer left. */
static bool find_recorded(const struct player *player, const struct transfer *transfer,
			  size_t *index)
{
	if (!player->entry || !has_raw_transfers(player))
		return false;
	*index = transfer_log_find(&player->entry->log, transfer, player->next_transfer);
	/* A health check that the recorded daemon did not make must not take a part of a sample. */
	if (!has_repeatable_reports(player) && *index != player->next_transfer &&
	    engine_driver_call(player->engine) == CALL_HEALTH_CHECK)
		return false;
	return *index < player->entry->log.count;
}

static int player_transfer(struct port *port, const struct transfer *transfer)
{
	struct player *player = player_of(port);
	struct transfer_log *log = player->entry ? &player->entry->log : NULL;
	struct regmap_access access;
	const bool is_register = regmap_decode(player->regmap, port->bus, transfer, &access);
	size_t index = 0;
	int r = -ENOMSG;

	if (find_recorded(player, transfer, &index)) {
		player->next_transfer = index + 1;
		apply_levels(player, player->next_transfer);
		r = copy_reply(&player->entry->log, index, transfer);
	} else if (may_use_cache(player, is_register ? access.is_write : !transfer->rx_length)) {
		r = reply_from_cache(player, transfer, is_register ? &access : NULL);
	}
	if (r < 0 || !is_register)
		return r;
	if (!access.is_write) {
		advance_counter(player, transfer, &access);
		return 0;
	}
	reg_cache_store(&player->recording->reg_cache, access.reg, transfer->tx + access.offset,
			access.length);
	/* What the recorded chip gave after a write of its init wins over the written value. */
	if (log && engine_state(player->engine) != STATE_RUNNING)
		recording_store_reads(player->recording, log);
	return 0;
}

static int int_asserted(struct port *port)
{
	return player_of(port)->int_asserted;
}

static int listen_to_int(struct port *port, unsigned int int_style)
{
	player_of(port)->int_style = int_style;
	return 0;
}

static int drive_int(struct port *port, bool high)
{
	return 0;
}

static int set_spi_mode(struct port *port, uint8_t mode)
{
	return 0;
}

static const struct port_ops player_ops = {
	.transfer = player_transfer,
	.set_spi_mode = set_spi_mode,
	.listen = listen_to_int,
	.int_asserted = int_asserted,
	.drive_int = drive_int,
};

void player_init(struct player *player, struct recording *recording, struct engine *engine)
{
	const struct regmap_config *regmap = &recording->config.engine.family->regmap;

	*player = (struct player){
		.port = { .ops = &player_ops,
			  .bus = recording->bus,
			  .has_int = recording->has_int },
		.recording = recording,
		.engine = engine,
		.regmap = regmap,
	};
}

static void run_timers(struct player *player, usec_t entry_time)
{
	const struct int_edges no_edges = { 0 };
	const usec_t until =
		usec_min(entry_time - (has_raw_transfers(player) ? WAKE_LATENCY_MAX : 0),
			 player->now + TIMER_RUN_MAX);

	for (usec_t due; (due = engine_deadline(player->engine)) < until;) {
		/*
		 * Do not init the chip from old registers. The next entry shows when it came back.
		 */
		if (engine_state(player->engine) != STATE_RUNNING && !player->errnum)
			return;
		player->now = usec_max(player->now, due);
		engine_step(player->engine, &no_edges, player->now);
	}
}

/* The bus stays as the entry's last transfer left it: working or failing. */
static void apply_transfers(struct player *player, struct record_entry *entry)
{
	struct recording *recording = player->recording;
	struct transfer_log *log = &entry->log;

	recording_store_reads(recording, log);
	if (log->count) {
		const struct transfer last = transfer_log_get(log, log->count - 1);

		player->errnum = log->transfers[log->count - 1].errnum;
		if (!player->errnum)
			player->errnum =
				-regmap_check_status(&recording->regmap, recording->bus, &last);
	}
	if (entry->errnum)
		player->errnum = entry->errnum;
}

static struct int_edges apply_int(struct player *player, const struct record_entry *entry)
{
	if (entry->edge)
		player->int_asserted =
			entry->edge == INT_SEEN_LOW && (player->int_style & INT_LEVEL);
	apply_levels(player, 0);
	return (struct int_edges){
		.count = entry->edge && player->port.has_int,
		.asserted = entry->edge == INT_SEEN_LOW,
		.time = entry->time,
	};
}

static void start_engine(struct player *player, const struct record_entry *first)
{
	engine_start(player->engine, &player->port, false, first->time);
	player->started = true;
	/* The "start" line was deleted. Do the init first, or this touch counts as stale. */
	if (first->edge)
		engine_step_without_waiting(player->engine, &(struct int_edges){ 0 }, first->time);
}

void player_play(struct player *player, struct record_entry *entry)
{
	if (player->started)
		run_timers(player, entry->time);
	else
		start_engine(player, entry);
	player->now = entry->time;
	apply_transfers(player, entry);

	player->entry = entry;
	player->next_transfer = 0;
	player->next_level = 0;

	const struct int_edges edges = apply_int(player, entry);

	/* The recorded daemon read the chip now, whatever this engine's timers say. */
	if (entry->log.count || has_repeatable_reports(player) ||
	    engine_state(player->engine) == STATE_STARTING)
		engine_step_without_waiting(player->engine, &edges, entry->time);
	else
		engine_step(player->engine, &edges, entry->time);
	apply_levels(player, entry->log.count);
	player->entry = NULL;
}

void player_finish(struct player *player)
{
	engine_stop(player->engine, NULL, player->now);
}
