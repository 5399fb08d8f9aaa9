#include "unit/filter-input.h"

struct filter filter;
struct filter_result result;
usec_t now;
usec_t healthy_at;

static const char *passed(void)
{
	const char *text = "";

	for (size_t i = 0; i < result.passed.count; i++) {
		const struct frame *frame = &result.passed.frames[i].frame;

		text = format("%s%s%s", text, i ? " " : "", frame->count ? "" : "-");
		for (uint8_t j = 0; j < frame->count; j++)
			text = format("%s%s%d,%d", text, j ? ";" : "", frame->contacts[j].x,
				      frame->contacts[j].y);
		if (frame->buttons)
			text = format("%s+b%x", text, frame->buttons);
		if (frame->gesture)
			text = format("%s+g", text);
	}
	return result.end_touch ? "end" : text;
}

const char *apply(struct reading reading, usec_t after)
{
	now += after;
	reading.now = reading.event_time = now;
	reading.healthy_at = healthy_at;
	if (!reading.pattern_hash)
		reading.pattern_hash = reading.raw_hash;
	filter_apply(&filter, &reading, &result);
	return passed();
}

const char *read_frame(struct frame frame, enum irq_evidence irq, usec_t after)
{
	return apply((struct reading){ .frame = frame, .irq = irq, .repeatable = true }, after);
}

const char *edge(struct frame frame)
{
	return read_frame(frame, IRQ_EDGE, SCAN);
}

const char *timed(struct frame frame)
{
	return read_frame(frame, IRQ_QUIET, MSEC(5));
}

const char *without_frame(enum read_status status, usec_t after)
{
	return apply((struct reading){ .status = status, .repeatable = true }, after);
}

const char *garbage(uint32_t hash, usec_t after)
{
	return apply(
		(struct reading){ .status = READ_INVALID, .raw_hash = hash, .repeatable = true },
		after);
}

const char *all_ones(usec_t after)
{
	return apply((struct reading){ .frame = AT(1, 1), .raw_all_ones = true, .raw_hash = 0xFF },
		     after);
}

void pass_health_check(void)
{
	healthy_at = now + 1;
}

void restart(void)
{
	const struct filter_config config = { { 800, 800 }, 0x01, BIT(GESTURE_TAP) };

	now += SEC(10);
	filter_restart(&filter, &config);
}

void start(void)
{
	restart();
	timed(NONE);
}

void start_touched(void)
{
	start();
	edge(AT(100, 100));
}
