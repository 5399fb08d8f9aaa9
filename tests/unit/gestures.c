/* Swipes, the long press and the right click, found in the contacts. */
#include "support/harness.h"
#include "support/sim.h"

#define SWIPES                                                                                     \
	"[keys]\nswipe-left = KEY_LEFT\nswipe-right = KEY_RIGHT\nswipe-up = KEY_UP\n"              \
	"swipe-down = KEY_DOWN\n"
#define ALL_KEYS SWIPES "long-press = KEY_MENU\n"
#define RIGHT_CLICK SWIPES "long-press = BTN_RIGHT\n"
#define PRESSED(key) "+" #key " -" #key " "

#define STEP_TIME MSEC(10)

/* Codes of the Sitronix datasheet, and of Hynitron's. */
enum {
	SITRONIX_SWIPE_RIGHT = 4,
	SITRONIX_TAP = 9,
	SITRONIX_LONG_PRESS = 10,
	HYNITRON_SWIPE_RIGHT = 4,
};

/* In percent of each axis. */
static struct hand finger_at(const struct sim *sim, int x, int y)
{
	const struct model_spec *spec = &sim->panel->spec;

	return (struct hand){ 1, { { 0, spec->size_x * x / 100, spec->size_y * y / 100 } } };
}

/* From the centre. The finger stays down. */
static void slide(struct sim *sim, int dx, int dy, usec_t time)
{
	const int steps = (int)(time / STEP_TIME);

	for (int i = 0; i <= steps; i++) {
		sim->model.hand = finger_at(sim, 50 + dx * i / steps, 50 + dy * i / steps);
		sim_run(sim, STEP_TIME);
	}
}

static void swipe(struct sim *sim, int dx, int dy)
{
	slide(sim, dx, dy, MSEC(200));
	sim_touch(sim, no_hand);
}

static void press(struct sim *sim, usec_t time)
{
	sim->model.hand = finger_at(sim, 30, 60);
	sim_run(sim, time);
}

TEST_EACH(each_gesture_presses_its_key_once_on_every_family, 4 * FAMILY_COUNT)
{
	struct sim *sim = sim_new(&panels[_i / 4], _i & 2 ? QUIRK_INT_ON_CHANGE : 0, ALL_KEYS);

	sim->port.has_int = _i & 1;
	sim_start(sim);
	swipe(sim, -40, 5);
	swipe(sim, 40, -5);
	swipe(sim, 5, -40);
	swipe(sim, 0, 40);
	press(sim, MSEC(590));
	ck_assert_str_eq(sim->keys.text,
			 PRESSED(KEY_LEFT) PRESSED(KEY_RIGHT) PRESSED(KEY_UP) PRESSED(KEY_DOWN));
	sim->keys.text[0] = '\0';
	press(sim, MSEC(60));
	ck_assert_str_eq(sim->keys.text, PRESSED(KEY_MENU));
	press(sim, SEC(3));
	sim_touch(sim, no_hand);
	ck_assert_str_eq(sim->keys.text, PRESSED(KEY_MENU));
	ck_assert(sim->viewer.downs == 5 && sim->viewer.ups == 5 && !sim->viewer.cancels);
}

TEST(a_tap_a_slow_drag_a_short_move_and_a_diagonal_are_no_gesture)
{
	struct sim *sim = sim_running(PANEL_FOCALTECH, 0, ALL_KEYS);

	press(sim, MSEC(500));
	sim_touch(sim, no_hand);
	slide(sim, 40, 0, SEC(1));
	sim_touch(sim, no_hand);
	swipe(sim, 18, 0);
	swipe(sim, 0, -18);
	swipe(sim, 40, 40);
	slide(sim, 10, 0, MSEC(100));
	sim_run(sim, SEC(2));
	ck_assert_str_eq(sim->keys.text, "");
}

TEST_EACH(a_second_finger_spoils_the_gesture_even_if_it_lifts, 2)
{
	struct sim *sim = sim_running(PANEL_FOCALTECH, 0, ALL_KEYS);
	struct hand hand = finger_at(sim, 50, 50);

	hand.fingers[hand.count++] = (struct finger){ 1, 20, 20 };
	sim_touch(sim, hand);
	slide(sim, _i ? 40 : 0, 0, _i ? MSEC(200) : SEC(1));
	sim_touch(sim, no_hand);
	ck_assert_str_eq(sim->keys.text, "");
}

TEST(directions_are_those_on_the_screen)
{
	struct sim *sim = sim_running(PANEL_GOODIX, 0, "[axes]\nrotate = 90\n" ALL_KEYS);

	swipe(sim, 40, 0);
	ck_assert_str_eq(sim->keys.text, PRESSED(KEY_DOWN));
}

/* 512 by 320 units is a diagonal in units, and nearly straight on this glass. */
TEST(straightness_is_measured_in_millimetres_if_they_are_known)
{
	struct sim *sim =
		sim_running(PANEL_FOCALTECH, 0, "width-mm = 200\nheight-mm = 60\n" SWIPES);

	swipe(sim, 40, 40);
	ck_assert_str_eq(sim->keys.text, PRESSED(KEY_RIGHT));
}

enum ending {
	BY_PALM,
	BY_INHIBIT,
	BY_OUTAGE,
	BY_DARK_SCREEN,
	ENDING_COUNT
};

TEST_EACH(a_touch_that_is_ended_or_suppressed_is_no_gesture, 2 * ENDING_COUNT)
{
	struct sim *sim = sim_running(PANEL_MSI, 0, RIGHT_CLICK);
	const enum ending ending = _i / 2;
	const bool rests = _i % 2;

	sim->screen_is_dark = ending == BY_DARK_SCREEN;
	/* The outage begins so late that the filter still holds the finger at 600 ms. */
	slide(sim, rests ? 0 : 40, 0, MSEC(rests ? 520 : 200));
	sim->model.hand.palm = ending == BY_PALM;
	sim->model.faults.unplugged = ending == BY_OUTAGE;
	engine_inhibit(&sim->engine, ending == BY_INHIBIT, sim->now);
	sim_run(sim, MSEC(200));
	sim->model.faults.unplugged = false;
	engine_inhibit(&sim->engine, false, sim->now);
	sim_run(sim, MSEC(rests ? 2000 : 0));
	sim_touch(sim, no_hand);
	sim_run(sim, SEC(2));
	ck_assert_str_eq(sim->keys.text, "");
	if (rests)
		ck_assert_uint_eq(sim->viewer.downs, 0);
	swipe(sim, 40, 0);
	ck_assert_str_eq(sim->keys.text, PRESSED(KEY_RIGHT));
}

TEST(a_delayed_lift_is_no_long_press)
{
	struct sim *sim = sim_running(PANEL_FOCALTECH, 0, "[filter]\ndebounce-ms = 150\n" ALL_KEYS);

	press(sim, MSEC(550));
	sim->model.hand = no_hand;
	sim_run(sim, SEC(1));
	ck_assert_str_eq(sim->keys.text, "");
}

TEST(touches_that_follow_each_other_within_debounce_ms_keep_their_gestures)
{
	struct sim *sim =
		sim_running(PANEL_FOCALTECH, 0, "[filter]\ndebounce-ms = 100\n" RIGHT_CLICK);

	for (int round = 0; round < 2; round++) {
		slide(sim, 40, 0, MSEC(200));
		sim->model.hand = no_hand;
		sim_run(sim, MSEC(40));
	}
	sim->model.hand = finger_at(sim, 10, 10);
	sim_run(sim, MSEC(80));
	sim->model.hand = no_hand;
	sim_run(sim, MSEC(40));
	press(sim, SEC(1));
	ck_assert_str_eq(sim->keys.text, PRESSED(KEY_RIGHT) PRESSED(KEY_RIGHT) PRESSED(BTN_RIGHT));
	ck_assert(sim->viewer.downs == 3 && sim->viewer.ups == 3 && !sim->viewer.cancels);
}

TEST_EACH(a_late_firmware_gesture_of_the_waking_touch_presses_no_key, 2)
{
	struct sim *sim = sim_running(_i ? PANEL_HYNITRON : PANEL_SITRONIX, 0, ALL_KEYS);

	sim->screen_is_dark = true;
	for (int round = 0; round < 2; round++) {
		slide(sim, 10, 0, MSEC(350));
		sim->model.hand.count = 0;
		sim_run(sim, MSEC(150));
		sim->model.hand.gesture = _i ? HYNITRON_SWIPE_RIGHT : SITRONIX_SWIPE_RIGHT;
		sim_run(sim, MSEC(100));
		ck_assert_str_eq(sim->keys.text, round ? PRESSED(KEY_RIGHT) : "");
	}
}

/* The firmware names the swipe before the lift, with it, or well after it. */
TEST_EACH(a_swipe_that_the_firmware_reports_too_fires_once, 2 * 3)
{
	struct sim *sim = sim_running(_i % 2 ? PANEL_HYNITRON : PANEL_SITRONIX, 0, ALL_KEYS);
	const uint8_t code = _i % 2 ? HYNITRON_SWIPE_RIGHT : SITRONIX_SWIPE_RIGHT;

	for (int round = 0; round < 3; round++) {
		sim->keys.text[0] = '\0';
		slide(sim, 40, 0, MSEC(200));
		sim->model.hand.gesture = _i / 2 == 0 ? code : 0;
		sim_run(sim, MSEC(30));
		sim->model.hand.count = 0;
		sim->model.hand.gesture = _i / 2 <= 1 ? code : 0;
		sim_run(sim, MSEC(300));
		sim->model.hand.gesture = code;
		sim_run(sim, SEC(1));
		ck_assert_str_eq(sim->keys.text, PRESSED(KEY_RIGHT));
	}
}

TEST(a_long_press_that_the_firmware_reports_too_fires_once)
{
	struct sim *sim = sim_running(PANEL_SITRONIX, 0, ALL_KEYS);

	for (int round = 0; round < 3; round++) {
		sim->keys.text[0] = '\0';
		press(sim, SEC(2));
		/* From the second time on, the firmware is known to have gestures. */
		ck_assert_str_eq(sim->keys.text, round ? "" : PRESSED(KEY_MENU));
		sim->model.hand.gesture = SITRONIX_LONG_PRESS;
		sim_run(sim, MSEC(100));
		sim_touch(sim, no_hand);
		ck_assert_str_eq(sim->keys.text, PRESSED(KEY_MENU));
	}
}

TEST(firmware_that_has_gestures_decides_until_it_stays_silent)
{
	struct sim *sim = sim_running(PANEL_SITRONIX, 0, ALL_KEYS);

	press(sim, MSEC(100));
	sim_touch(sim, (struct hand){ .gesture = SITRONIX_TAP });
	for (int touch = 0; touch < 7; touch++)
		swipe(sim, 40, 0);
	ck_assert_str_eq(sim->keys.text, "");
	swipe(sim, 40, 0);
	ck_assert_str_eq(sim->keys.text, PRESSED(KEY_RIGHT));
}

TEST_EACH(a_long_press_is_one_right_click_at_the_finger_and_no_touch, FAMILY_COUNT)
{
	struct sim *sim = sim_running(_i, 0, RIGHT_CLICK);
	const struct finger finger = finger_at(sim, 30, 60).fingers[0];

	/* Weston needs the pointer to move well before its first click. */
	press(sim, MSEC(250));
	ck_assert_int_eq(sim->pointer.x, 0);
	press(sim, MSEC(100));
	ck_assert(sim->pointer.x == finger.x && !sim->keys.text[0]);
	press(sim, MSEC(300));
	ck_assert_str_eq(sim->keys.text, PRESSED(BTN_RIGHT));
	ck_assert(sim->pointer.x == finger.x && sim->pointer.y == finger.y);
	slide(sim, 40, 0, MSEC(200));
	sim_run(sim, SEC(1));
	sim_touch(sim, no_hand);
	ck_assert_str_eq(sim->keys.text, PRESSED(BTN_RIGHT));
	ck_assert_uint_eq(sim->viewer.downs, 0);
	press(sim, MSEC(100));
	sim_touch(sim, no_hand);
	ck_assert(sim->viewer.downs == 1 && sim->viewer.ups == 1 && !sim->viewer.cancels);
}

TEST(the_firmware_neither_adds_nor_prevents_a_right_click)
{
	struct sim *sim = sim_running(PANEL_SITRONIX, 0, RIGHT_CLICK);

	press(sim, MSEC(300));
	sim->model.hand.gesture = SITRONIX_LONG_PRESS;
	sim_run(sim, MSEC(200));
	ck_assert_str_eq(sim->keys.text, "");
	sim_run(sim, MSEC(200));
	ck_assert_str_eq(sim->keys.text, PRESSED(BTN_RIGHT));
}

static struct seen_contact first_seen;

static void note_first_frame(struct sim *sim)
{
	first_seen = sim->viewer.contacts[0];
	sim->on_frame = NULL;
}

TEST(with_a_right_click_a_drag_still_starts_where_the_finger_landed)
{
	struct sim *sim = sim_running(PANEL_FOCALTECH, 0, RIGHT_CLICK);

	sim->on_frame = note_first_frame;
	sim_touch(sim, finger_at(sim, 50, 50));
	slide(sim, 10, 0, MSEC(100));
	sim_run(sim, SEC(1));
	ck_assert_int_eq(first_seen.x, finger_at(sim, 50, 50).fingers[0].x);
	assert_shows_hand(sim);
	ck_assert_str_eq(sim->keys.text, "");
}

TEST(with_a_right_click_a_second_finger_shows_both_at_once)
{
	struct sim *sim = sim_running(PANEL_FOCALTECH, 0, RIGHT_CLICK);

	sim_touch(sim, hand_of(sim->panel, 1));
	ck_assert_uint_eq(sim->viewer.count, 0);
	sim_touch(sim, hand_of(sim->panel, 2));
	assert_shows_hand(sim);
}

TEST(a_right_click_alone_needs_no_device_for_keys)
{
	const struct key_map map = { .gestures = { [GESTURE_LONG_PRESS] = BTN_RIGHT } };
	struct keypad keypad;

	ck_assert(!keys_describe(&map, "touchd", &keypad));
}
