#include "touchd/idle.h"

/* If the chip has not worked for this long, nobody could wake the screen, so it is kept lit. */
#define FAULT_TIMEOUT SEC(5)

/* How often to look whether another program has turned the backlight on. */
#define CHECK_PERIOD SEC(1)

void idle_start(struct idle *idle, const struct config *config, struct light *light,
		const char *socket_path, usec_t now)
{
	*idle = (struct idle){
		.config = config, .light = light, .socket_path = socket_path, .working_at = now
	};
	idle_wake(idle, now);
}

/* Returns NULL if the backlight cannot be opened. That has then been logged. */
static const struct backlight *open_backlight(struct idle *idle)
{
	light_open(idle->light, idle->config->wake_backlight);
	return idle->light->is_open ? &idle->light->backlight : NULL;
}

static usec_t time_after(int32_t seconds, usec_t now)
{
	return seconds > 0 ? now + SEC(seconds) : NEVER;
}

void idle_wake(struct idle *idle, usec_t now)
{
	const struct backlight *backlight = idle->saved.path[0] ? open_backlight(idle) : NULL;
	struct error error;

	if (backlight && saved_light_restore(&idle->saved, backlight, &error) < 0)
		light_handle_error(idle->light, &error);
	idle->dim_at = time_after(idle->config->idle.dim_after, now);
	idle->off_at = time_after(idle->config->idle.off_after, now);
	idle->check_at = NEVER;
}

/* Nothing is changed unless this has worked: a crash could then leave the screen dark. */
static int save(struct idle *idle, const struct backlight *backlight, struct error *error)
{
	const struct idle_config *config = &idle->config->idle;

	if (idle->saved.path[0])
		return 0;

	const int brightness = backlight_brightness(backlight, error);

	if (brightness < 0)
		return brightness;
	idle->saved.brightness = brightness;
	idle->saved.dimmed = config->dim_after > 0
				     ? backlight_percent_of(brightness, config->dim_percent)
				     : brightness;
	return saved_light_write(&idle->saved, backlight, idle->socket_path, error);
}

static int darken(struct idle *idle, const struct backlight *backlight, bool turn_off, usec_t now,
		  struct error *error)
{
	const int is_on = backlight_is_on(backlight, error);
	int r = is_on > 0 ? save(idle, backlight, error) : is_on;

	if (r >= 0 && is_on)
		r = turn_off ? backlight_turn_off(backlight, error)
			     : backlight_set_brightness(backlight, idle->saved.dimmed, error);
	if (r >= 0 && (turn_off || !is_on))
		idle->check_at = now + CHECK_PERIOD;
	return r;
}

static int check_still_off(struct idle *idle, const struct backlight *backlight, usec_t now,
			   struct error *error)
{
	const int is_on = backlight_is_on(backlight, error);

	if (is_on > 0)
		idle_wake(idle, now);
	else if (is_on == 0)
		idle->check_at = now + CHECK_PERIOD;
	return is_on;
}

/* A step that fails is tried again after the next touch. */
static void run_due_step(struct idle *idle, usec_t now)
{
	const struct backlight *backlight = open_backlight(idle);
	const bool is_check = now >= idle->check_at;
	const bool turn_off = !is_check && now >= idle->off_at;
	struct error error;

	if (is_check)
		idle->check_at = NEVER;
	else
		idle->dim_at = NEVER;
	if (turn_off)
		idle->off_at = NEVER;
	if (backlight && (is_check ? check_still_off(idle, backlight, now, &error)
				   : darken(idle, backlight, turn_off, now, &error)) < 0)
		light_handle_error(idle->light, &error);
}

void idle_step(struct idle *idle, const struct engine *engine, bool is_muted)
{
	if (idle->config->idle.dim_after <= 0 && idle->config->idle.off_after <= 0)
		return;

	const usec_t now = clock_now();

	if (engine_state(engine) == STATE_RUNNING || engine_is_held(engine))
		idle->working_at = now;

	const bool is_in_use =
		engine_is_touched(engine) || is_muted || now - idle->working_at >= FAULT_TIMEOUT;
	const bool is_asleep = engine_state(engine) == STATE_ASLEEP;

	if (is_in_use || idle->was_in_use || (idle->was_asleep && !is_asleep))
		idle_wake(idle, now);
	else if (now >= usec_min(idle_deadline(idle), idle->check_at))
		run_due_step(idle, now);
	idle->was_in_use = is_in_use;
	idle->was_asleep = is_asleep;
}

/* The check needs no wake-up of its own: the daemon wakes at least every two seconds. */
usec_t idle_deadline(const struct idle *idle)
{
	return usec_min(idle->dim_at, idle->off_at);
}
