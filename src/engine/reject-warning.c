#include "engine/reject-warning.h"

#include "base/str.h"

/* Rejections that are further apart are unrelated noise. */
#define FORGET_AFTER SEC(60)

/* One short burst of noise is no reason to warn. */
#define NOISE_TIME_MIN SEC(1)

/*
 * How many rejected reports it takes. Noise makes invalid ones far more often than others. A palm
 * counts once for each touch.
 */
static const unsigned int thresholds[REJECTION_COUNT] = {
	[REJECTION_OUTSIDE] = 3,      [REJECTION_INVALID] = 20,
	[REJECTION_UNCONFIRMED] = 10, [REJECTION_UNKNOWN_BUTTONS] = 10,
	[REJECTION_UNRELIABLE] = 100, [REJECTION_NOT_FINGER] = 10,
};

static void describe_outside(struct error *text, const struct contact *contact,
			     const struct chip *chip)
{
	const struct chip_geometry range = chip_range(chip);
	const struct chip_geometry *reported = &chip->identity.geometry;
	const bool x = position_is_outside(contact->x, range.size_x);
	const bool y = position_is_outside(contact->y, range.size_y);
	const bool from_size =
		!reported->size_x && !chip->settings->range.size_x && !chip->settings->range.size_y;

	error_set(
		text,
		"touches at %d,%d are outside the range of %dx%d, and are ignored; unless that is "
		"a touch key, set %s%s%s under [touch] to the chip's real range%s, or run "
		"'touchctl calibrate'",
		contact->x, contact->y, range.size_x, range.size_y, x ? "range-x" : "",
		x && y ? " and " : "", y ? "range-y" : "", from_size ? ", correct the size" : "");
}

static void describe_unknown_buttons(struct error *text, uint8_t buttons)
{
	char names[FRAME_MAX_BUTTONS * sizeof(", button1")] = "";

	for (unsigned int i = 0; i < FRAME_MAX_BUTTONS; i++)
		if (buttons & BIT(i))
			str_append(names, sizeof(names), "%sbutton%u", names[0] ? ", " : "", i + 1);
	error_set(text,
		  "touches keep being rejected, because they come with buttons that have no key; "
		  "check protocol and the wiring, or set %s under [keys]",
		  names);
}

static void describe(struct error *text, const struct filter_result *result,
		     const struct chip *chip, const char *reason)
{
	switch (result->rejection) {
	case REJECTION_OUTSIDE:
		describe_outside(text, &result->outside, chip);
		break;
	case REJECTION_INVALID:
	case REJECTION_UNCONFIRMED:
		error_set(text,
			  "reports keep being rejected (%s); check protocol and the wiring, or try "
			  "%s",
			  result->rejection == REJECTION_INVALID ? reason : "no second scan agrees",
			  chip->family->report_settings);
		break;
	case REJECTION_UNKNOWN_BUTTONS:
		describe_unknown_buttons(text, result->unknown_buttons);
		break;
	case REJECTION_UNRELIABLE:
		error_set(text,
			  "touches keep being ignored, because the chip flags them as noise; no "
			  "setting helps, so check the power supply and the ground");
		break;
	case REJECTION_NOT_FINGER:
		error_set(text,
			  "touches keep being ignored, because the chip flags them as a palm or as "
			  "water; if they are fingers, set palm-rejection = no under [touch]");
		break;
	case REJECTION_NONE:
	case REJECTION_COUNT:
		break;
	}
}

/* While touches get through, a bad report or a palm between them is no reason to worry. */
static void note_passed(struct reject_warning *warning, const struct frame *frame)
{
	if (!frame->count)
		return;
	for (enum rejection noise = REJECTION_INVALID; noise <= REJECTION_UNRELIABLE; noise++)
		warning->counts[noise] = 0;
	if (!(frame->flags & FRAME_NOT_FINGER))
		warning->counts[REJECTION_NOT_FINGER] = 0;
}

bool reject_warning_update(struct reject_warning *warning, const struct filter_result *result,
			   const struct chip *chip, const char *reason)
{
	const enum rejection kind = result->rejection;

	for (size_t i = 0; i < result->passed.count; i++)
		note_passed(warning, &result->passed.frames[i].frame);
	if (kind == REJECTION_NONE || warning->warned[kind])
		return false;
	if (chip->now - warning->counted_at[kind] > FORGET_AFTER)
		warning->counts[kind] = 0;
	warning->counted_at[kind] = chip->now;
	if (!warning->counts[kind]++)
		warning->first_at[kind] = chip->now;
	if (warning->counts[kind] < thresholds[kind] ||
	    (kind != REJECTION_OUTSIDE && chip->now - warning->first_at[kind] < NOISE_TIME_MIN))
		return false;
	warning->warned[kind] = true;
	describe(&warning->text, result, chip, reason);
	return true;
}
