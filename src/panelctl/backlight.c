/* panelctl backlight */
#include <errno.h>
#include <string.h>

#include "base/cli.h"
#include "base/log.h"
#include "base/str.h"
#include "panelctl/hold.h"
#include "panelctl/input.h"

enum action {
	ACTION_ON,
	ACTION_OFF,
	ACTION_PERCENT
};

struct wish {
	enum action action;
	int32_t percent;
};

static bool parse_wish(const char *text, struct wish *wish)
{
	const size_t digits = strspn(text, "0123456789");
	int32_t percent = 0;

	if (str_same_word(text, "on") || str_same_word(text, "off")) {
		const bool on = str_same_word(text, "on");

		*wish = (struct wish){ on ? ACTION_ON : ACTION_OFF,
				       on ? BACKLIGHT_FULL_PERCENT : 0 };
		return true;
	}
	for (size_t i = 0; i < digits && percent <= BACKLIGHT_FULL_PERCENT; i++)
		percent = 10 * percent + (text[i] - '0');
	*wish = (struct wish){ ACTION_PERCENT, percent };
	return digits > 0 && percent <= BACKLIGHT_FULL_PERCENT &&
	       (!text[digits] || strcmp(text + digits, "%") == 0);
}

static enum exit_status set_through_class(const char *name, struct wish wish)
{
	struct backlight backlight;
	struct error error;
	int r = backlight_open(&backlight, name, &error);

	if (r >= 0 && wish.action == ACTION_PERCENT)
		r = backlight_set_percent(&backlight, wish.percent, &error);
	else if (r >= 0)
		r = (wish.action == ACTION_ON ? backlight_turn_on : backlight_turn_off)(&backlight,
											&error);
	backlight_close(&backlight);
	if (r < 0)
		log_error("%s%s", error.text,
			  r == -ENOENT && !name[0] ? ", or set backlight-gpio under [display]"
						   : "");
	return r < 0 ? EXIT_FAILED : EXIT_DONE;
}

static enum exit_status set_through_gpio(const struct display_config *display, struct wish wish,
					 bool hold)
{
	const bool high = (wish.percent > 0) == (display->backlight_polarity == ACTIVE_HIGH);
	struct gpio_line *line = NULL;
	struct error error;

	if (gpio_open(&line, display->backlight_gpio, high ? GPIO_OUTPUT_HIGH : GPIO_OUTPUT_LOW,
		      &error) < 0) {
		log_error("%s", error.text);
		return EXIT_FAILED;
	}
	if (wish.percent > 0 && wish.percent < BACKLIGHT_FULL_PERCENT)
		log_warning("a GPIO line cannot dim, so the backlight is fully on");

	const enum exit_status status = hold ? hold_line(display->backlight_gpio) : EXIT_DONE;

	gpio_close(line);
	return status;
}

enum exit_status run_backlight(const struct request *request)
{
	struct config config;
	struct wish wish;

	if (!request->operand || !parse_wish(request->operand, &wish))
		return cli_misuse("backlight takes on, off, or a whole percentage from 0 to 100");
	if (input_optional_config(&config, request) < 0)
		return EXIT_CONFIG;
	if (config.display.backlight_gpio[0])
		return set_through_gpio(&config.display, wish, request->hold);
	return set_through_class(config.display.backlight, wish);
}
