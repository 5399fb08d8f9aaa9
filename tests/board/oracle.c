/*
 * If our driver and our model misread the datasheet in the same way, their tests still pass. So the
 * same gestures also go through Linux's driver, and must give the same contacts.
 */
#include "board/rig.h"
#include "support/harness.h"

enum {
	STEPS = 300,
	ILITEK_FIRST_PART = 6, /* the fingers in the first read of protocol 3 */
};

/* Linux lets an untouched MSI chip sleep, and it then scans only ten times a second. */
#define TIMEOUT MSEC(200)
/* Time for any wrong events to arrive after the expected ones. */
#define SETTLING_TIME MSEC(30)

struct snapshot {
	unsigned int downs;
	unsigned int ups;
	struct {
		int32_t x, y;
		unsigned int since; /* the step that this contact began in */
	} fingers[MODEL_FINGERS];
};

static uint16_t nudge(uint16_t position, int32_t low, int32_t high, uint64_t *seed)
{
	return clamp_i32(position + (int32_t)random_below(seed, 11) - 5, low, high);
}

/*
 * Linux's ili210x leaves the last finger of the second read stuck when it lifts. So one of those
 * stays down.
 */
static bool may_lift(const struct hand *hand, const struct panel *panel, uint8_t id)
{
	unsigned int in_second_part = 0;

	for (uint8_t i = 0; i < hand->count; i++)
		in_second_part += hand->fingers[i].id >= ILITEK_FIRST_PART;
	return strcmp(panel->linux_id, "ili251x") != 0 || id < ILITEK_FIRST_PART ||
	       in_second_part > 1;
}

/*
 * Linux's st1232 ignores the chip's ids and pairs fingers up by distance. So here they move a
 * little at a time, each in a lane of its own, and at most one lands or lifts in a step.
 */
static void gesture_step(struct hand *hand, const struct panel *panel, uint64_t *seed)
{
	const int32_t lane = panel->spec.size_y / panel->spec.contacts;
	/* The ends of a resistive chip's range mean that nothing touches. */
	const int32_t edge = panel_has(panel, PANEL_RESISTIVE) ? panel->spec.size_x / 16 : 0;
	const uint8_t id = random_below(seed, panel->spec.contacts);
	const struct finger *down = hand_find(hand, id);

	for (struct finger *finger = hand->fingers; finger < hand->fingers + hand->count;
	     finger++) {
		finger->x = nudge(finger->x, edge, panel->spec.size_x - 1 - edge, seed);
		finger->y = nudge(finger->y, finger->id * lane, (finger->id + 1) * lane - 20, seed);
	}
	if (down && random_below(seed, 3) == 0 && may_lift(hand, panel, id))
		hand_remove(hand, down - hand->fingers);
	else if (!down)
		hand->fingers[hand->count++] =
			(struct finger){ id,
					 edge + random_below(seed, panel->spec.size_x - 2 * edge),
					 id * lane + lane / 2 };
}

static void play(const struct panel *panel, enum driver driver, struct snapshot *snapshots)
{
	static unsigned int landed_in[STEPS + 1];
	struct hand hand = { 0 };
	uint64_t seed = 2024;

	rig_plug(panel, 0);
	rig_start(driver);
	for (unsigned int step = 0; step < STEPS; step++) {
		struct snapshot *snapshot = &snapshots[step];
		const unsigned int downs = rig.viewer.downs;

		gesture_step(&hand, panel, &seed);
		rig_set_hand(hand);
		rig_await(&hand, TIMEOUT);
		rig_wait(SETTLING_TIME);
		require(viewer_shows(&rig.viewer, &hand) && rig.viewer.downs <= downs + 1,
			"%s, driver %d, step %u: wrong contacts", panel->name, driver, step);
		if (rig.viewer.downs > downs)
			landed_in[rig.viewer.downs] = step;
		*snapshot = (struct snapshot){ rig.viewer.downs, rig.viewer.ups };
		for (uint8_t i = 0; i < hand.count; i++) {
			const struct seen_contact *contact =
				viewer_find(&rig.viewer, hand.fingers[i].x, hand.fingers[i].y);

			snapshot->fingers[i].x = contact->x;
			snapshot->fingers[i].y = contact->y;
			snapshot->fingers[i].since = landed_in[contact->order];
		}
	}
	rig_stop();
}

static const enum panel_index compared[] = {
	PANEL_SITRONIX, PANEL_TST421,	   PANEL_FOCALTECH, PANEL_FT5406,
	PANEL_FT6X36,	PANEL_MSI,	   PANEL_GOODIX,    PANEL_GT1X,
	PANEL_ILITEK,	PANEL_ILITEK_V6,   PANEL_EETI,	    PANEL_EXC80H,
	PANEL_MAXTOUCH, PANEL_MAXTOUCH_T9, PANEL_XPT2046,   PANEL_TSC2007,
};

TEST_EACH(touchd_and_linux_give_the_same_contacts, ARRAY_SIZE(compared))
{
	static struct snapshot ours[STEPS];
	static struct snapshot theirs[STEPS];
	struct panel panel = panels[compared[_i]];

	/* Linux's drivers give a resistive chip's values as they are, so touchd must too. */
	if (panel_has(&panel, PANEL_RESISTIVE)) {
		panel = rig_unscaled(&panel);
		panel.config = format("[filter]\njitter = 0\n%s", panel.config);
	}
	play(&panel, DRIVER_TOUCHD, ours);
	/* Linux's driver can time out just before a late report, and clear it, every time. */
	panel.spec.quirks &= ~QUIRK_LATE_REPORT;
	play(&panel, DRIVER_LINUX, theirs);
	ck_assert_uint_gt(ours[STEPS - 1].downs, STEPS / 10);
	for (unsigned int step = 0; step < STEPS; step++)
		require(memcmp(&ours[step], &theirs[step], sizeof(ours[0])) == 0, "step %u differs",
			step);
}
