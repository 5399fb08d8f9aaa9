/* What all chips have in common: power, reset, the bus, the scan clock and the faults. */
#include "model.h"

enum {
	PULSE_TIME = 100,
	STORM_HALF_PERIOD = 100,
	MAX_UPDATE_PERIOD = 1000000,
};

static const struct model_family *const families[] = {
	&sitronix_model, &focaltech_model, &msi_model,	   &goodix_model,
	&hynitron_model, &ilitek_model,	   &eeti_model,	   &maxtouch_model,
	&cst328_model,	 &xpt2046_model,   &tsc2007_model, &stmpe_model,
};

static const struct model_family *family_of(const struct model *model)
{
	return families[model->family];
}

const struct finger *hand_find(const struct hand *hand, uint8_t id)
{
	for (uint8_t i = 0; i < hand->count; i++)
		if (hand->fingers[i].id == id)
			return &hand->fingers[i];
	return NULL;
}

bool model_should_interrupt(const struct model *model, const struct hand *before,
			    const struct hand *hand)
{
	if (hand->count != before->count || hand->buttons != before->buttons ||
	    hand->gesture != before->gesture || hand->palm != before->palm ||
	    hand->water != before->water || hand->near != before->near)
		return true;
	if (!model_has(model, QUIRK_INT_ON_CHANGE))
		return hand->count || hand->buttons;
	for (uint8_t i = 0; i < hand->count; i++) {
		const struct finger *now = &hand->fingers[i];
		const struct finger *then = hand_find(before, now->id);

		if (!then || then->x != now->x || then->y != now->y)
			return true;
	}
	return false;
}

void model_switch_off(struct model *model, enum model_drive woken_by)
{
	model->off = true;
	model->woken_by = woken_by;
	model->int_held = false;
}

void model_copy_out(const struct model *model, uint8_t *in, size_t length)
{
	for (size_t i = 0; i < length; i++)
		in[i] = model->regs[(uint8_t)(model->pointer + i)];
}

static void boot(struct model *model, int64_t boot_time)
{
	memset(model->regs, 0, sizeof(model->regs));
	memset(model->pending, 0, sizeof(model->pending));
	memset(model->state, 0, sizeof(model->state));
	memset(&model->scanned, 0, sizeof(model->scanned));
	model->reported = model->scanned;
	model->address = model->spec.address;
	model->off = false;
	model->int_active_high = false;
	model->int_held = false;
	model->faults.hung = false;
	model->faults.frozen = false;
	model->faults.error_code = 0;
	model->faults.restart = false;
	model->booting_from_reset = false;
	model->powered = true;
	model->was_touched = false;
	model->ready_at =
		model->now +
		(boot_time && model->spec.boot_ms ? model->spec.boot_ms * 1000LL : boot_time);
	model->next_scan = model->ready_at;
	model->touched_at = model->ready_at;
	family_of(model)->power_on(model);
}

bool model_init(struct model *model, const struct model_spec *spec, int64_t now)
{
	for (size_t i = 0; i < sizeof(families) / sizeof(families[0]); i++) {
		if (strncmp(spec->family, families[i]->name, sizeof(spec->family)) != 0)
			continue;
		memset(model, 0, sizeof(*model));
		model->spec = *spec;
		model->family = (uint8_t)i;
		model->now = now;
		model->random = 1;
		boot(model, 0);
		if (model_has(model, QUIRK_LEFT_ASLEEP))
			families[i]->enter_sleep(model);
		return true;
	}
	return false;
}

bool model_is_awake(const struct model *model)
{
	const bool held = model->in_reset && !model_has(model, QUIRK_ANSWERS_IN_RESET);

	return model->powered && !held && !model->faults.hung && !model->off &&
	       model->now >= model->ready_at;
}

static void scan(struct model *model)
{
	struct model_faults *faults = &model->faults;
	struct hand hand = model->hand;
	const uint32_t step = ++model->counts.scans % MODEL_DRIFT_STEPS;
	const bool touched = hand.count || hand.buttons;
	const bool lift = (model->scanned.count || model->scanned.buttons) && !touched;

	for (uint8_t i = 0; hand.drifts && i < hand.count; i++)
		hand.fingers[i].x += step;
	model->counts.scan_time[step] = model->now;
	if (hand.count != model->scanned.count)
		model->counts.change_time = model->now;

	bool pulse = family_of(model)->scan(model, &hand);

	if (faults->injected_length)
		family_of(model)->inject(model, faults->injected, faults->injected_length);
	pulse |= faults->injected_length || faults->garbage || model_has(model, QUIRK_IDLE_PULSES);
	if (model_has(model, QUIRK_INT_HELD)) {
		model->int_held = touched;
		pulse = false;
	}
	if (hand.count && !model->scanned.count)
		model->landed_at = model->now;
	model->was_touched |= touched || hand.gesture;
	model->int_lost = (lift && faults->lose_lift_edge) || (model->int_lost && !touched);
	if (lift && faults->lose_lift_edge)
		pulse = faults->lose_lift_edge = false;
	if (pulse)
		model->pulse_end = model->now + PULSE_TIME;
	if (hand.count || hand.gesture != model->scanned.gesture)
		model->touched_at = model->now;
	model->scanned = hand;
}

static bool is_scanning(const struct model *model)
{
	return model_is_awake(model) && !model->faults.frozen && !model->faults.error_code;
}

static int64_t earliest_after(int64_t time, int64_t other, int64_t now)
{
	return other > now && other < time ? other : time;
}

int64_t model_update(struct model *model, int64_t now)
{
	int64_t next = now + MAX_UPDATE_PERIOD;

	model->now = now;
	if (model->faults.unplugged)
		model->powered = false;
	else if (!model->powered || model->faults.restart)
		boot(model, family_of(model)->boot_time);
	if (now >= model->next_scan) {
		const int64_t period = family_of(model)->scan_period(model);

		if (is_scanning(model))
			scan(model);
		/* Keep the phase of the scans, unless a whole period was missed. */
		model->next_scan =
			(now - model->next_scan < period ? model->next_scan : now) + period;
	}
	if (model->faults.wire == WIRE_STORM)
		next = now - now % STORM_HALF_PERIOD + STORM_HALF_PERIOD;
	if (family_of(model)->update)
		next = earliest_after(next, family_of(model)->update(model), now);
	return earliest_after(earliest_after(next, model->next_scan, now), model->pulse_end, now);
}

static uint8_t garbage(struct model *model)
{
	if (model->faults.garbage != GARBAGE_RANDOM)
		return model->faults.garbage == GARBAGE_ONES ? 0xFF : 0;
	model->random ^= model->random << 13;
	model->random ^= model->random >> 17;
	model->random ^= model->random << 5;
	return (uint8_t)(model->random >> 11);
}

void model_apply_garbage(struct model *model, uint8_t *in, size_t length)
{
	for (size_t i = 0; model->faults.garbage && i < length; i++)
		in[i] = garbage(model);
}

static bool is_dozing(const struct model *model)
{
	if (model->spec.doze_ms && model->now - model->touched_at >= model->spec.doze_ms * 1000LL)
		return true;
	return family_of(model)->dozes && family_of(model)->dozes(model);
}

/* Applies QUIRK_IDLE_ONES and spec.stale to the report of an untouched chip. */
static void overlay_idle_report(const struct model *model, uint8_t *in, size_t length)
{
	const struct model_family *family = family_of(model);
	const bool is_idle =
		!model->scanned.count && !model->scanned.buttons && !model->scanned.gesture;

	for (size_t i = 0; i < length; i++) {
		const size_t reg = model->pointer + i;

		if (reg < family->report_start || reg >= family->report_end)
			continue;
		if (is_idle && model_has(model, QUIRK_IDLE_ONES))
			in[i] = 0xFF;
		if (!model->was_touched && reg - family->report_start < model->spec.stale_length)
			in[i] = model->spec.stale[reg - family->report_start];
	}
}

static bool acknowledges(struct model *model, uint8_t address)
{
	if (address != model->address)
		return false;
	if (model->booting_from_reset && !model->in_reset && model->now < model->ready_at &&
	    !model->spec.boot_ms)
		model->counts.violations++;
	if (!model->faults.failing_transfers)
		return model_is_awake(model) && !is_dozing(model);
	model->faults.failing_transfers--;
	return false;
}

static void handle_write(struct model *model, const uint8_t *out, size_t length)
{
	const size_t head = family_of(model)->wide_registers ? 2 : 1;

	if (length < head)
		return;
	model->pointer = head == 2 ? out[0] << 8 | out[1] : out[0];
	for (size_t i = head; i < length; i++) {
		model->counts.writes++;
		family_of(model)->write(model, (uint16_t)(model->pointer + i - head), out[i]);
	}
}

static bool transfer_registers(struct model *model, const uint8_t *out, size_t out_length,
			       uint8_t *in, size_t in_length)
{
	const struct model_family *family = family_of(model);

	if (out_length && family->refuses && family->refuses(model, out[0], in_length))
		return false;
	handle_write(model, out, out_length);
	if (in_length)
		family->read(model, in, in_length);
	overlay_idle_report(model, in, in_length);
	return true;
}

bool model_transfer(struct model *model, uint8_t address, const uint8_t *out, size_t out_length,
		    uint8_t *in, size_t in_length)
{
	const struct model_family *family = family_of(model);

	model->counts.transfers++;
	if (!acknowledges(model, address) ||
	    !(family->transfer ? family->transfer : transfer_registers)(model, out, out_length, in,
									in_length)) {
		model->counts.bytes++;
		return false;
	}
	model->counts.bytes += (out_length ? 1 + out_length : 0) + (in_length ? 1 + in_length : 0);
	model_apply_garbage(model, in, in_length);
	if (model->faults.scan_between_transfers && is_scanning(model)) {
		const int64_t pulse_end = model->pulse_end;

		scan(model);
		model->pulse_end = pulse_end;
	}
	return true;
}

void model_exchange(struct model *model, const struct model_spi *spi, const uint8_t *out,
		    uint8_t *in, size_t length)
{
	memset(in, 0, length);
	if (family_of(model)->exchange)
		family_of(model)->exchange(model, spi, out, in, length);
}

void model_drive_int(struct model *model, enum model_drive drive)
{
	if (drive == model->int_drive)
		return;
	/* If the chip drives INT too, this is a short circuit. */
	if (family_of(model)->drive_int)
		family_of(model)->drive_int(model, drive);
	else if (drive != DRIVE_NONE && model_is_awake(model))
		model->counts.violations++;
	if (drive != DRIVE_NONE && drive == model->woken_by)
		model->off = false;
	model->int_drive = drive;
	model->int_driven_at = model->now;
}

void model_drive_reset(struct model *model, enum model_drive drive)
{
	const bool asserted =
		drive == (model_has(model, QUIRK_RESET_HIGH) ? DRIVE_HIGH : DRIVE_LOW);

	if (asserted == model->in_reset || family_of(model)->has_no_reset_pin)
		return;
	model->in_reset = asserted;
	if (asserted) {
		model->reset_since = model->now;
		return;
	}
	model->counts.resets++;
	if (model->now - model->reset_since < family_of(model)->reset_time)
		model->counts.violations++;
	if (model->powered) {
		boot(model, family_of(model)->boot_time);
		model->booting_from_reset = true;
	}
}

bool model_int_is_high(const struct model *model)
{
	switch (model->faults.wire) {
	case WIRE_BROKEN:
		return true;
	case WIRE_STUCK_LOW:
		return false;
	case WIRE_STORM:
		return model->now / STORM_HALF_PERIOD % 2;
	default:
		return !model->powered || model->in_reset ||
		       (model->int_held || model->now < model->pulse_end) == model->int_active_high;
	}
}
