#include "resistive.h"

enum {
	RANGE = RESISTIVE_MAX + 1,
	STRENGTH_MAX = 255,
	UPDATE_PERIOD = 250,

	/* The largest errors. The standard deviation is a third of each. */
	CONVERSION_NOISE = 9,
	BURST_NOISE = 6,	/* the same for all conversions that are close in time */
	BURST_NOISE_SHIFT = 11, /* it changes every 2 ms */
	NOISE_DOUBLES_AT_OHMS = 2000,
	Z1_LEAK_MAX = 130,

	SETTLE_HALF_LIFE_NS = 12500, /* 12 bits in 150 us */
	SETTLE_TIME_MAX = 200,

	WEAKNESS_MAX = 64,
	EDGE_OHMS = 6000,
	EDGE_ERROR = 1000,

	SPIKE_TIME = 2500, /* longer than a burst, and shorter than the gap between two */
	SPIKE_GAP_MIN = 60000,
	SPIKE_GAP_MAX = 240000,
	SPIKE_MIN = 150,
	SPIKE_MAX = 1200,

	GHOST_OHMS = 702, /* as in bigtreetech/TFT35-SPI, issue 15 */
	GHOST_TIME = 15000,
	GHOST_LANDING_TIME = 3000,
	GHOST_GAP_MIN = 200000,
	GHOST_GAP_MAX = 800000,
	GHOST_X = 1 << 0,
	GHOST_Y = 1 << 1,
};

static bool has_flaw(const struct model *model, enum resistive_variant flaw)
{
	return model->spec.variant & flaw;
}

static int64_t panel_time(struct model *model)
{
	const int64_t bus_time = resistive_of(model)->bus_time;

	return bus_time > model->now ? bus_time : model->now;
}

static int32_t clip(int32_t value)
{
	if (value < 0)
		return 0;
	return value > RESISTIVE_MAX ? RESISTIVE_MAX : value;
}

static uint32_t hash(uint32_t seed, uint32_t value)
{
	value += seed * 0x9E3779B9U;
	for (int round = 0; round < 3; round++)
		value = (value ^ value >> 15) * 0x2C1B3C6DU + 1;
	return value ^ value >> 16;
}

static uint32_t draw(struct resistive *panel)
{
	return hash(panel->seed, panel->draws++);
}

static int32_t draw_between(struct resistive *panel, int32_t min, int32_t max)
{
	return min + (int32_t)(draw(panel) % (uint32_t)(max - min + 1));
}

static int32_t draw_signed(struct resistive *panel, int32_t min, int32_t max)
{
	const int32_t size = draw_between(panel, min, max);

	return draw(panel) & 1 ? size : -size;
}

/* A bell curve between -max and max, in 1/256 of a unit. */
static int32_t bell(uint32_t bits, int32_t max)
{
	const int32_t sum = (int32_t)((bits & 0xFF) + (bits >> 8 & 0xFF) + (bits >> 16 & 0xFF));

	return (2 * sum - 3 * 0xFF) * max / 3;
}

void resistive_seed(struct model *model, uint32_t seed)
{
	resistive_of(model)->seed = seed;
	resistive_of(model)->draws = 0;
}

void resistive_play(struct model *model, const struct stroke_point *points, size_t count)
{
	struct resistive *panel = resistive_of(model);

	panel->stroke_length = count < RESISTIVE_STROKE_POINTS ? count : RESISTIVE_STROKE_POINTS;
	panel->stroke_start = model->now;
	memcpy(panel->stroke, points, panel->stroke_length * sizeof(*points));
}

static int32_t between(int32_t from, int32_t to, int32_t done, int32_t whole)
{
	/* Keep the product within 32 bits. */
	for (; whole >= 1 << 15; whole >>= 1)
		done >>= 1;
	return from + (to - from) * done / whole;
}

struct pen resistive_stroke_at(struct model *model, int64_t time)
{
	const struct resistive *panel = resistive_of(model);
	const struct stroke_point *from = panel->stroke;
	const int64_t elapsed = time - panel->stroke_start;

	for (uint8_t i = 1; elapsed > 0 && i < panel->stroke_length; i++, from++) {
		const struct stroke_point *to = from + 1;

		if (elapsed >= to->time)
			continue;

		const int32_t done = (int32_t)elapsed - from->time;
		const int32_t whole = to->time - from->time;

		return (struct pen){ between(from->pen.x, to->pen.x, done, whole),
				     between(from->pen.y, to->pen.y, done, whole),
				     between(from->pen.ohms, to->pen.ohms, done, whole) };
	}
	return from->pen;
}

static bool is_playing(struct model *model)
{
	const struct resistive *panel = resistive_of(model);

	return panel->stroke_length && panel_time(model) - panel->stroke_start <
					       panel->stroke[panel->stroke_length - 1].time;
}

void resistive_spike(struct model *model, int32_t dx, int32_t dy, bool pressure_halves)
{
	struct resistive *panel = resistive_of(model);

	panel->spike = (struct pen){ dx, dy, pressure_halves };
	panel->spike_is_due = true;
}

static int32_t to_raw(uint32_t position, uint32_t size)
{
	return clip((int32_t)((2 * position + 1) * RANGE / (2 * size)));
}

/* A finger's strength is its share of 255 in Rx / (Rx + R). */
static void latch(struct model *model, const struct finger *finger)
{
	struct pen *pen = &resistive_of(model)->pen;

	pen->x = to_raw(finger->x, model->spec.size_x);
	pen->y = to_raw(finger->y, model->spec.size_y);
	pen->ohms = RESISTIVE_FIRM_OHMS;
	if (finger->strength)
		pen->ohms =
			1 + RESISTIVE_X_OHMS * (STRENGTH_MAX - finger->strength) / finger->strength;
}

int64_t resistive_scan_period(const struct model *model)
{
	return RESISTIVE_SCAN_PERIOD;
}

bool resistive_scan(struct model *model, const struct hand *hand)
{
	resistive_of(model)->injected = false;
	if (hand->count && !is_playing(model))
		latch(model, &hand->fingers[0]);
	return false;
}

void resistive_inject(struct model *model, const uint8_t *report, size_t length)
{
	struct resistive *panel = resistive_of(model);

	panel->injected = true;
	for (size_t i = 0; i < RESISTIVE_CHANNELS; i++)
		panel->injected_words[i] =
			2 * i + 1 < length ? report[2 * i] << 8 | report[2 * i + 1] : 0;
}

static void start_ghost(struct model *model, int64_t duration)
{
	struct resistive *panel = resistive_of(model);

	panel->ghost_end = panel_time(model) + duration;
	panel->ghost_axes = (uint8_t)draw_between(panel, GHOST_X, GHOST_X | GHOST_Y);
}

static void land_or_lift(struct model *model, bool down)
{
	struct resistive *panel = resistive_of(model);

	panel->down = down;
	panel->was_down = true;
	panel->changed_at = panel_time(model);
	panel->edge_error.x = draw_signed(panel, EDGE_ERROR / 2, EDGE_ERROR);
	panel->edge_error.y = draw_signed(panel, EDGE_ERROR / 2, EDGE_ERROR);
	panel->next_spike = panel->changed_at + draw_between(panel, 0, SPIKE_GAP_MAX);
	panel->next_ghost = 0;
	if (down && has_flaw(model, RESISTIVE_GHOSTS) && draw(panel) & 1)
		start_ghost(model, GHOST_LANDING_TIME);
}

static void follow_pen(struct model *model)
{
	struct resistive *panel = resistive_of(model);
	const bool playing = is_playing(model);
	const bool down = playing || model->hand.count;

	if (playing)
		panel->pen = resistive_stroke_at(model, panel_time(model));
	if (down == panel->down)
		return;
	if (down && !playing)
		latch(model, &model->hand.fingers[0]);
	land_or_lift(model, down);
	/* Scan at once, so that counts.change_time is the time of this change. */
	model->next_scan = model->now + 1;
}

/* How far a soft landing or lift is from full contact: 0 to WEAKNESS_MAX, which is none. */
static int32_t weakness(struct model *model)
{
	const struct resistive *panel = resistive_of(model);
	const int64_t elapsed = panel_time(model) - panel->changed_at;
	int32_t done = WEAKNESS_MAX;

	if (has_flaw(model, RESISTIVE_SOFT_EDGES) && panel->was_down &&
	    elapsed < RESISTIVE_EDGE_TIME)
		done = (int32_t)elapsed * WEAKNESS_MAX / RESISTIVE_EDGE_TIME;
	return panel->down ? WEAKNESS_MAX - done : done;
}

static bool has_contact(struct model *model)
{
	return resistive_of(model)->down || weakness(model) < WEAKNESS_MAX;
}

static bool has_ghost(struct model *model)
{
	return panel_time(model) < resistive_of(model)->ghost_end;
}

bool resistive_is_touched(struct model *model)
{
	follow_pen(model);
	return has_contact(model) || has_ghost(model) || resistive_of(model)->injected;
}

int64_t resistive_update(struct model *model)
{
	struct resistive *panel = resistive_of(model);

	follow_pen(model);
	if (has_flaw(model, RESISTIVE_GHOSTS) && !panel->down && model->now >= panel->next_ghost) {
		if (panel->next_ghost)
			start_ghost(model, GHOST_TIME);
		panel->next_ghost = model->now + draw_between(panel, GHOST_GAP_MIN, GHOST_GAP_MAX);
	}
	if (is_playing(model) || has_ghost(model) || has_contact(model) != panel->down)
		return model->now + UPDATE_PERIOD;
	return 0;
}

void resistive_wait(struct model *model, uint32_t ns)
{
	struct resistive *panel = resistive_of(model);

	panel->bus_ns += ns;
	panel->bus_time = panel_time(model) + panel->bus_ns / 1000;
	panel->bus_ns %= 1000;
}

static void add_spike(struct model *model, struct pen *pen)
{
	struct resistive *panel = resistive_of(model);
	const int64_t now = panel_time(model);

	if (has_flaw(model, RESISTIVE_SPIKES) && panel->down && now >= panel->next_spike) {
		const int32_t dx = draw_signed(panel, SPIKE_MIN, SPIKE_MAX);

		resistive_spike(model, dx, draw_signed(panel, 0, SPIKE_MAX), true);
		panel->next_spike = now + draw_between(panel, SPIKE_GAP_MIN, SPIKE_GAP_MAX);
	}
	if (panel->spike_is_due) {
		panel->spike_is_due = false;
		panel->spike_end = now + SPIKE_TIME;
		panel->spikes++;
	}
	if (now >= panel->spike_end)
		return;
	pen->x += panel->spike.x;
	pen->y += panel->spike.y;
	if (panel->spike.ohms)
		pen->ohms += pen->ohms + RESISTIVE_X_OHMS;
}

/* The contact as the converter sees it. */
static struct pen apparent_pen(struct model *model)
{
	struct resistive *panel = resistive_of(model);
	const int32_t weak = weakness(model);
	const int32_t square = WEAKNESS_MAX * WEAKNESS_MAX;
	struct pen pen = panel->pen;

	if (has_ghost(model))
		return (struct pen){ panel->ghost_axes & GHOST_X ? RESISTIVE_MAX : RANGE / 2,
				     panel->ghost_axes & GHOST_Y ? RESISTIVE_MAX : RANGE / 2,
				     GHOST_OHMS };
	/* Untouched, x floats: it is often 0, but not always (Bodmer/TFT_eSPI, issue 292). */
	if (!has_contact(model) && has_flaw(model, RESISTIVE_NOISE))
		return (struct pen){ clip(draw_signed(panel, 0, RANGE / 2)), RESISTIVE_MAX, 0 };
	if (!has_contact(model))
		return (struct pen){ 0, RESISTIVE_MAX, 0 };
	pen.ohms += EDGE_OHMS * weak * weak / square;
	pen.x += panel->edge_error.x * weak * weak * weak / (square * WEAKNESS_MAX);
	pen.y += panel->edge_error.y * weak * weak * weak / (square * WEAKNESS_MAX);
	add_spike(model, &pen);
	return (struct pen){ clip(pen.x), clip(pen.y), pen.ohms };
}

/*
 * For z1 and z2 the current flows from Y+ through the contact to X-. z1 is the voltage on the X
 * plate's side of the contact, and z2 that on the Y plate's side.
 */
static int32_t settled_level(const struct pen *pen, enum resistive_channel channel)
{
	const int64_t below = (int64_t)RESISTIVE_X_OHMS * pen->x;
	const int64_t contact = (int64_t)pen->ohms * RANGE;
	const int64_t total = below + contact + (int64_t)RESISTIVE_Y_OHMS * (RANGE - pen->y);
	const int64_t part = channel == RESISTIVE_Z1 ? below : below + contact;
	int32_t level = 0;

	if (channel == RESISTIVE_X || channel == RESISTIVE_Y)
		return channel == RESISTIVE_X ? pen->x : pen->y;
	if (!pen->ohms)
		return channel == RESISTIVE_Z1 ? 0 : RESISTIVE_MAX;
	/* Successive approximation, as in the chip. It needs no 64-bit division. */
	for (int32_t bit = RANGE / 2; bit; bit >>= 1)
		if ((2 * (level + bit) - 1) * total <= 2 * part * RANGE)
			level += bit;
	return level;
}

void resistive_drive(struct model *model, enum resistive_channel channel)
{
	struct resistive *panel = resistive_of(model);
	const enum resistive_channel drive = channel == RESISTIVE_Z2 ? RESISTIVE_Z1 : channel;

	if (panel->driven && panel->drive == drive)
		return;
	/* PENIRQ's pull-up has charged the plates (Bodmer/TFT_eSPI, issue 292). */
	panel->level_before = panel->driven ? panel->level : RESISTIVE_MAX;
	panel->driven = true;
	panel->drive = drive;
	panel->driven_at = panel_time(model);
}

static int32_t settling_error(struct model *model, int32_t level)
{
	const struct resistive *panel = resistive_of(model);
	const int64_t elapsed = panel_time(model) - panel->driven_at;

	if (!has_flaw(model, RESISTIVE_SLOW_PLATES) || elapsed >= SETTLE_TIME_MAX)
		return 0;

	const int32_t ns = (int32_t)elapsed * 1000;
	const int32_t error = (panel->level_before - level) / (1 << ns / SETTLE_HALF_LIFE_NS);

	return between(error, error / 2, ns % SETTLE_HALF_LIFE_NS, SETTLE_HALF_LIFE_NS);
}

static int32_t noise(struct model *model, enum resistive_channel channel, int32_t ohms)
{
	struct resistive *panel = resistive_of(model);
	const uint32_t burst = (uint32_t)(model->now >> BURST_NOISE_SHIFT);
	int32_t sum = bell(draw(panel), CONVERSION_NOISE) +
		      bell(hash(~panel->seed, burst * RESISTIVE_CHANNELS + channel), BURST_NOISE);

	sum += sum * ohms / NOISE_DOUBLES_AT_OHMS;
	sum += sum * panel->extra_noise;
	return (sum + (sum < 0 ? -128 : 128)) / 256;
}

uint16_t resistive_convert(struct model *model, enum resistive_channel channel)
{
	follow_pen(model);

	const struct pen pen = apparent_pen(model);
	int32_t level = settled_level(&pen, channel);

	if (has_flaw(model, RESISTIVE_Z1_LEAKS) && channel == RESISTIVE_Z1 && !pen.ohms)
		level = draw_between(resistive_of(model), 0, Z1_LEAK_MAX);
	resistive_of(model)->level = level;
	/* A plate that is not connected lies at the rail. */
	if (level == RESISTIVE_MAX)
		return RESISTIVE_MAX;
	level += settling_error(model, level);
	if (has_flaw(model, RESISTIVE_NOISE))
		level += noise(model, channel, pen.ohms);
	return (uint16_t)clip(level);
}

static void update_pen_line(struct model *model)
{
	model->int_held = resistive_is_touched(model) && !resistive_of(model)->pen_line_off;
}

int64_t converter_update(struct model *model)
{
	const int64_t next = resistive_update(model);

	/* It has no firmware that could stop. */
	model->faults.hung = false;
	model->faults.frozen = false;
	model->faults.error_code = 0;
	update_pen_line(model);
	return next;
}

void converter_leave_pen_line_off(struct model *model)
{
	resistive_of(model)->pen_line_off = true;
}

void converter_drive(struct model *model, enum resistive_channel channel)
{
	if (!resistive_of(model)->driven)
		model->counts.int_glitches++;
	resistive_drive(model, channel);
}

uint16_t converter_read(struct model *model, enum resistive_channel channel, unsigned int shift)
{
	if (resistive_of(model)->injected)
		return resistive_of(model)->injected_words[channel];
	return (uint16_t)(resistive_convert(model, channel) << shift);
}

void converter_finish(struct model *model, bool stays_on)
{
	struct resistive *panel = resistive_of(model);

	panel->pen_line_off = stays_on;
	if (!stays_on) {
		panel->driven = false;
		model->counts.int_glitches++;
	}
	update_pen_line(model);
}
