/* [filter] debounce-ms */
#include "support/harness.h"
#include "support/random-faults.h"
#include "support/sim.h"

#define DEBOUNCE "[filter]\ndebounce-ms = 60\n"

static struct sim *start(int index, const char *keys)
{
	struct sim *sim = sim_new(&panels[index / 2], 0, keys);

	sim->port.has_int = index % 2;
	sim_start(sim);
	return sim;
}

static void hold(struct sim *sim, struct hand hand, usec_t time)
{
	sim->model.hand = hand;
	sim_run(sim, time);
}

static unsigned int contacts_of_a_bouncing_finger(struct sim *sim)
{
	struct hand hand = hand_of(sim->panel, 1);

	for (int bounce = 0; bounce < 5; bounce++) {
		hand.fingers[0].x += 4;
		hold(sim, hand, MSEC(80));
		hold(sim, no_hand, MSEC(35));
	}
	sim_run(sim, MSEC(100));
	ck_assert_uint_eq(sim->viewer.count, 0);
	return sim->viewer.downs;
}

TEST_EACH(a_bouncing_finger_is_one_contact, 2 * FAMILY_COUNT)
{
	ck_assert_uint_eq(contacts_of_a_bouncing_finger(start(_i, DEBOUNCE)), 1);
	ck_assert_uint_eq(contacts_of_a_bouncing_finger(start(_i, "")), 5);
}

static usec_t time_until_count(struct sim *sim, unsigned int fingers)
{
	const usec_t since = sim->now;

	sim->model.hand = hand_of(sim->panel, fingers);
	while (sim->viewer.count != fingers && sim->now - since < SEC(1))
		sim_run(sim, MSEC(1));
	return sim->now - since;
}

TEST_EACH(the_lift_is_delayed_by_that_time_and_the_landing_is_not, 2 * FAMILY_COUNT)
{
	struct sim *sim = start(_i, "[filter]\ndebounce-ms = 0");
	const usec_t landing = time_until_count(sim, 1);
	const usec_t lift = time_until_count(sim, 0);

	sim = start(_i, DEBOUNCE);
	ck_assert_int_eq(time_until_count(sim, 1), landing);
	ck_assert_int_eq(time_until_count(sim, 0), lift + MSEC(60));
}

TEST(a_double_tap_stays_two_contacts)
{
	struct sim *sim = sim_running(PANEL_FOCALTECH, 0, DEBOUNCE);

	for (int tap = 0; tap < 2; tap++) {
		hold(sim, hand_of(sim->panel, 1), MSEC(50));
		hold(sim, no_hand, MSEC(90));
	}
	ck_assert(sim->viewer.downs == 2 && sim->viewer.ups == 2);
}

TEST(a_quick_tap_elsewhere_is_another_contact_and_they_never_overlap)
{
	struct sim *sim = sim_running(PANEL_FOCALTECH, 0, DEBOUNCE);

	hold(sim, (struct hand){ 1, { { 0, 20, 20 } } }, MSEC(50));
	hold(sim, no_hand, MSEC(20));
	hold(sim, (struct hand){ 1, { { 0, 300, 20 } } }, MSEC(20));
	assert_shows_hand(sim);
	ck_assert(sim->viewer.downs == 2 && sim->viewer.ups == 1);
}

TEST(a_finger_may_come_back_with_another_id_while_others_stay)
{
	struct sim *sim = sim_running(PANEL_FOCALTECH, 0, DEBOUNCE);

	hold(sim, (struct hand){ 2, { { 0, 20, 20 }, { 1, 300, 300 } } }, MSEC(50));
	hold(sim, (struct hand){ 1, { { 1, 300, 300 } } }, MSEC(30));
	hold(sim, (struct hand){ 2, { { 1, 300, 300 }, { 2, 25, 20 } } }, MSEC(200));
	assert_shows_hand(sim);
	ck_assert_uint_eq(sim->viewer.downs, 2);
}

TEST(an_inhibit_does_not_cancel_a_finger_that_has_lifted)
{
	struct sim *sim = sim_running(PANEL_FOCALTECH, 0, DEBOUNCE);

	hold(sim, hand_of(sim->panel, 1), MSEC(50));
	hold(sim, no_hand, MSEC(30));
	engine_inhibit(&sim->engine, true, sim->now);
	ck_assert(sim->viewer.ups == 1 && sim->viewer.cancels == 0);
	engine_inhibit(&sim->engine, false, sim->now);
	sim_touch(sim, hand_of(sim->panel, 1));
	assert_shows_hand(sim);
}

TEST(a_bounce_of_the_waking_touch_clicks_nothing)
{
	struct sim *sim = sim_running(PANEL_FOCALTECH, 0, DEBOUNCE);

	sim->screen_is_dark = true;
	ck_assert_uint_eq(contacts_of_a_bouncing_finger(sim), 0);
}

TEST(any_frames_keep_distinct_ids_and_end_in_time)
{
	const struct chip_geometry range = { 800, 480 };
	struct debounce debounce;
	uint64_t seed = 1;
	usec_t now = 0;

	debounce_init(&debounce, MSEC(60));
	for (int round = 0; round < 20000; round++, now += random_below(&seed, MSEC(30))) {
		struct frame frame = { 0 };

		/* Id 0 stays down, while our ids wrap round it. */
		for (int id = 0; id < FRAME_MAX_CONTACTS; id++)
			if (id == 0 || random_below(&seed, 3))
				frame_add(&frame, (struct contact){ id, random_below(&seed, 800),
								    random_below(&seed, 480) });

		const uint8_t reported = frame.count;

		debounce_apply(&debounce, &frame, &range, now);
		require(frame.count >= reported && frame.count <= FRAME_MAX_CONTACTS, "the count");
		for (uint8_t i = 0; i < frame.count; i++)
			require(frame_find(&frame, frame.contacts[i].id) == &frame.contacts[i],
				"round %d: an id is used twice", round);
	}
	debounce_apply(&debounce, &(struct frame){ 0 }, &range, now);
	ck_assert_uint_eq(debounce_expire(&debounce, now + MSEC(60)).count, 0);
}
