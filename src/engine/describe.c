/* The engine's state in words. */
#include "base/str.h"
#include "engine/engine.h"

void engine_describe_chip(const struct engine *engine, char *out, size_t size)
{
	const struct chip_geometry *reported = &engine->chip.identity.geometry;
	const struct chip_geometry *declared = &engine->spec->chip.declared;
	const int32_t size_x = declared->size_x ? declared->size_x : engine->range.size_x;
	const int32_t size_y = declared->size_y ? declared->size_y : engine->range.size_y;

	str_format(out, size, "%s (%s), %dx%d", engine->spec->family->title,
		   engine->chip.identity.details, engine->range.size_x, engine->range.size_y);
	if (size_x != engine->range.size_x || size_y != engine->range.size_y)
		str_append(out, size, " scaled to the configured %dx%d", size_x, size_y);
	if (reported->contacts > 1)
		str_append(out, size, ", %d fingers", reported->contacts);
}

static void describe(const struct engine *engine, char *out, size_t size)
{
	const enum touch_state state = engine->recovery.state;
	char chip[ERROR_SIZE];

	str_copy(out, size, touch_state_name(state));
	if (state == STATE_RUNNING) {
		engine_describe_chip(engine, chip, sizeof(chip));
		str_append(out, size, ": %s, %s%s", chip,
			   irq_mode_describe(engine->irq_monitor.mode),
			   engine->suppress.inhibited ? "; touch is inhibited" : "");
	} else if (state != STATE_STARTING) {
		str_append(out, size, ": %s", engine->chip.error.text);
	}
}

void engine_get_status(const struct engine *engine, struct engine_status *status)
{
	*status = (struct engine_status){
		.time = engine->chip.now,
		.state = engine->recovery.state,
		.mode = engine->irq_monitor.mode,
		.identity = engine->chip.identity,
		.range = engine->range,
		.screen = engine->screen,
	};
	str_copy(status->protocol, sizeof(status->protocol), engine->spec->family->name);
	describe(engine, status->text, sizeof(status->text));
}

bool state_is_fault(enum touch_state state, enum irq_mode mode)
{
	return state == STATE_WAITING || state == STATE_RECOVERING ||
	       (state == STATE_RUNNING && mode > IRQ_MODE_NO_LINE);
}
