#include "engine/reject-warning.h"

/* Rejections that are further apart are unrelated noise. */
#define FORGET_AFTER SEC(60)

/* One short burst of noise is no reason to warn. */
#define NOISE_TIME_MIN SEC(1)

/* How many rejected reports it takes. Noise makes invalid ones far more often than others. */
static const unsigned int thresholds[REJECTION_COUNT] = {
	[REJECTION_OUTSIDE] = 3,
	[REJECTION_INVALID] = 20,
	[REJECTION_UNCONFIRMED] = 10,
	[REJECTION_UNRELIABLE] = 100,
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

static bool has_contacts(const struct frame_list *passed)
{
	for (size_t i = 0; i < passed->count; i++)
		if (passed->frames[i].frame.count)
			return true;
	return false;
}

bool reject_warning_update(struct reject_warning *warning, const struct filter_result *result,
			   const struct chip *chip, const char *reason)
{
	const enum rejection kind = result->rejection;

	/* While touches get through, a bad report between them is no reason to worry. */
	if (has_contacts(&result->passed))
		for (enum rejection noise = REJECTION_INVALID; noise < REJECTION_COUNT; noise++)
			warning->counts[noise] = 0;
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
	if (kind == REJECTION_OUTSIDE)
		describe_outside(&warning->text, &result->outside, chip);
	else if (kind != REJECTION_UNRELIABLE)
		error_set(&warning->text,
			  "reports keep being rejected (%s); check protocol and the wiring, or try "
			  "%s",
			  kind == REJECTION_INVALID ? reason : "no second scan agrees",
			  chip->family->report_settings);
	else
		error_set(&warning->text,
			  "touches keep being ignored, because the chip flags them as noise; no "
			  "setting helps, so check the power supply and the ground");
	return true;
}
