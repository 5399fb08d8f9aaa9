/* Sets the chip up, and fits the screen to what it says of itself. */
#include <string.h>

#include "base/str.h"
#include "engine/engine-parts.h"

static int32_t first_known(int32_t preferred, int32_t other)
{
	return preferred ? preferred : other;
}

static struct chip_geometry merge(const struct chip_geometry *preferred,
				  const struct chip_geometry *other)
{
	return (struct chip_geometry){
		.size_x = first_known(preferred->size_x, other->size_x),
		.size_y = first_known(preferred->size_y, other->size_y),
		.contacts = first_known(preferred->contacts, other->contacts),
	};
}

bool engine_fit_screen(struct engine *engine)
{
	const struct engine_spec *spec = engine->spec;
	const struct chip_geometry *configured = &spec->chip.declared;
	const struct chip_geometry *reported = &engine->chip.identity.geometry;
	const struct chip_geometry declared = merge(configured, reported);
	/* A device that was made before the chip answered must not change when it does. */
	const bool made_early = configured->size_x && configured->size_y;
	const int32_t contacts = made_early ? configured->contacts : declared.contacts;

	if (!declared.size_x || !declared.size_y)
		return false;
	engine->range = merge(reported, configured);
	axes_init(&engine->axes, &spec->axes, &engine->range, &declared);
	str_copy(engine->screen.name, sizeof(engine->screen.name), spec->name);
	engine->screen.x = engine->axes.x;
	engine->screen.y = engine->axes.y;
	engine->screen.slots = first_known(contacts, spec->family->max_contacts);
	engine->screen.max_pressure = spec->chip.pressure ? UINT8_MAX : 0;
	if (engine->screen.slots != engine->slots.count)
		slots_init(&engine->slots, engine->screen.slots, engine->spec->chip.pressure);
	return true;
}

static enum chip_result adopt_identity(struct engine *engine)
{
	const struct screen old = engine->screen;

	if (!engine_fit_screen(engine))
		return FAIL(&engine->chip.error, CHIP_ERR_BAD_DATA,
			    "the chip reports no sensible size; set size-x and size-y");
	if (memcmp(&old, &engine->screen, sizeof(old)) == 0)
		return CHIP_OK;
	slots_init(&engine->slots, engine->screen.slots, engine->spec->chip.pressure);
	if (engine->listener.screen)
		engine->listener.screen(engine->listener.context, &engine->screen);
	return CHIP_OK;
}

/* Twice, because a size made of noise would replace the input device under its programs. */
static enum chip_result identify_chip(struct chip *chip)
{
	struct chip_identity first = { 0 };

	for (int pass = 0; pass < 2; pass++) {
		first = chip->identity;
		chip->identity = (struct chip_identity){ 0 };

		const enum chip_result r = chip->family->init(chip);

		if (r < 0)
			return r;
	}
	if (memcmp(&first, &chip->identity, sizeof(first)) != 0)
		return FAIL(&chip->error, CHIP_ERR_BAD_DATA,
			    "the chip's identity changes from read to read");
	return CHIP_OK;
}

void engine_listen(struct engine *engine, unsigned int int_style)
{
	struct port *port = engine->chip.port;

	/* A line that cannot be had again counts as gone, which the port's owner notices. */
	if (port->has_int)
		port->ops->listen(port, int_style);
	engine->int_style = int_style;
	irq_monitor_restart(&engine->irq_monitor,
			    int_style & INT_LEVEL ? engine->spec->family->level_period : 0);
}

enum chip_result engine_set_up_chip(struct engine *engine, usec_t now)
{
	struct port *port = engine->chip.port;

	engine_listen(engine, engine->int_style);

	enum chip_result r = identify_chip(&engine->chip);

	if (r < 0 && port->has_other_address)
		port->ops->swap_address(port);
	if (r >= 0)
		r = adopt_identity(engine);
	if (r >= 0)
		engine_listen(engine, engine->chip.identity.int_style);
	engine->checked_at = now;
	engine->first_read = true;
	/* Fingers in the report are leftovers, unless a level INT turns out to vouch for them. */
	engine->int_released =
		engine->irq_monitor.mode == IRQ_MODE_INTERRUPT && engine->irq_monitor.level_period;
	filter_note_set_up(&engine->filter, now);
	suppress_note_set_up(&engine->suppress, now);
	engine->edge_good_until = 0;
	return r;
}
