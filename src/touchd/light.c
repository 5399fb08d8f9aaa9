#include "touchd/light.h"

#include <string.h>

void light_close(struct light *light)
{
	if (light->is_open)
		backlight_close(&light->backlight);
	light->is_open = false;
}

static void give_up(struct light *light, const struct error *error)
{
	if (strcmp(error->text, light->last_error.text) != 0)
		log_warning("wake-backlight: %s", error->text);
	light->last_error = *error;
	light_close(light);
}

void light_open(struct light *light, const char *name)
{
	struct error error;

	if (light->is_open || !name[0])
		return;
	light->is_open = backlight_open(&light->backlight, name, &error) >= 0;
	if (!light->is_open)
		give_up(light, &error);
}

/* After an error the touch is passed on. Otherwise touch would be lost along with the light. */
bool light_wakes(struct light *light, const char *name)
{
	struct error error;

	/* The backlight's driver may have been loaded after touchd started. */
	light_open(light, name);
	if (!light->is_open)
		return false;

	const int lit = backlight_is_on(&light->backlight, &error);
	const int r = lit == 0 ? backlight_turn_on(&light->backlight, &error) : lit;

	if (r < 0)
		give_up(light, &error);
	return lit == 0 && r >= 0;
}
