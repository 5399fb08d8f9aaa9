#include "touchd/light.h"

#include <string.h>

void light_close(struct light *light)
{
	if (light->is_open)
		backlight_close(&light->backlight);
	light->is_open = false;
}

void light_handle_error(struct light *light, const struct error *error)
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
		light_handle_error(light, &error);
}

/* Returns false after an error, so that a broken backlight does not block touch. */
bool light_wake(struct light *light, const char *name)
{
	struct error error;

	/* The backlight's driver may have been loaded after touchd started. */
	light_open(light, name);
	if (!light->is_open)
		return false;

	const int lit = backlight_is_on(&light->backlight, &error);
	const int r = lit == 0 ? backlight_turn_on(&light->backlight, &error) : lit;

	if (r < 0)
		light_handle_error(light, &error);
	/* A compositor that has blanked the screen needs the touch to wake up. */
	return lit == 0 && r >= 0 && !backlight_is_blanked(&light->backlight);
}
