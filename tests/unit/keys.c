/* Buttons, gestures and pressure. */
#include "support/harness.h"
#include "support/random-faults.h"
#include "support/sim.h"

#define BUTTONS "[keys]\nbutton1 = KEY_BACK\nbutton2 = key-home\nbutton3 = KEY_HOME\n"

static const enum panel_index with_buttons[] = { PANEL_SITRONIX, PANEL_MSI, PANEL_GOODIX };

TEST_EACH(buttons_are_keys_and_may_share_one, 2 * ARRAY_SIZE(with_buttons))
{
	struct sim *sim = sim_new(&panels[with_buttons[_i / 2]], QUIRK_INT_ON_CHANGE, BUTTONS);
	struct hand hand = hand_of(sim->panel, 2);

	sim->port.has_int = _i % 2;
	sim_start(sim);
	sim_touch(sim, (struct hand){ .buttons = 1 });
	sim_run(sim, SEC(5));
	ck_assert_str_eq(sim->keys.text, "+KEY_BACK ");
	for (hand.buttons = 2; hand.buttons <= 6; hand.buttons += 2) {
		sim_touch(sim, hand);
		assert_shows_hand(sim);
	}
	sim_touch(sim, no_hand);
	ck_assert_str_eq(sim->keys.text, "+KEY_BACK -KEY_BACK +KEY_HOME -KEY_HOME ");
	assert_lacks(sim->log, "because");
}

TEST_EACH(no_fault_leaves_a_key_down, ARRAY_SIZE(with_buttons))
{
	struct sim *sim = sim_running(with_buttons[_i], 0, BUTTONS);
	uint64_t seed = _i;

	for (int round = 0; round < 300; round++) {
		sim_touch(sim, (struct hand){ .buttons = 1 });
		ck_assert_int_eq(sim->keys.down, 1);
		sim->model.faults = random_faults(&seed);
		sim_run(sim, random_below(&seed, MSEC(300)));
		sim->model.hand = no_hand;
		sim->model.faults.injected_length = 0;
		/* Most chips give no sign of a freeze; the next test has one that does. */
		sim->model.faults.frozen = false;
		sim->model.faults.error_code = 0;
		sim_run(sim, MSEC(250));
		require(sim->keys.down == 0, "round %d: %s", round, sim->keys.text);
		sim->model.faults = (struct model_faults){ 0 };
		sim_run(sim, SEC(3));
	}
}

TEST(a_button_is_released_when_the_chip_freezes)
{
	struct sim *sim = sim_running(PANEL_SITRONIX, 0, BUTTONS);

	sim_run(sim, SEC(3));
	sim_touch(sim, (struct hand){ .buttons = 1 });
	sim->model.faults.frozen = true;
	sim->model.hand = no_hand;
	sim_run(sim, MSEC(250));
	ck_assert_str_eq(sim->keys.text, "+KEY_BACK -KEY_BACK ");
}

TEST_EACH(random_bytes_press_no_key, ARRAY_SIZE(with_buttons))
{
	struct sim *sim = sim_running(with_buttons[_i], 0, BUTTONS);

	for (int burst = 0; burst < 300; burst++) {
		sim->model.faults.garbage = GARBAGE_RANDOM;
		sim_run(sim, MSEC(300));
		sim->model.faults.garbage = GARBAGE_NONE;
		sim_run(sim, SEC(1));
	}
	ck_assert_str_eq(sim->keys.text, "");
}

/* With the codes of the datasheet. */
static const struct {
	uint8_t code;
	const char *axes;
	const char *key;
} gestures[] = {
	{ 2, "", "zoom-in" },
	{ 3, "", "zoom-out" },
	{ 4, "", "swipe-right" },
	{ 5, "", "swipe-left" },
	{ 6, "", "swipe-down" },
	{ 7, "", "swipe-up" },
	{ 8, "", "palm" },
	{ 9, "", "tap" },
	{ 10, "", "long-press" },
	{ 12, "", "drag" },
	{ 13, "", "clockwise" },
	{ 14, "", "anticlockwise" },
	{ 4, "rotate = 90", "swipe-down" },
	{ 6, "rotate = 90", "swipe-left" },
	{ 7, "invert-y = yes", "swipe-down" },
	{ 5, "swap-xy = yes", "swipe-up" },
	{ 13, "swap-xy = yes", "anticlockwise" },
	{ 13, "rotate = 270", "clockwise" },
};

TEST_EACH(a_gesture_presses_its_key_once_and_rotates_with_the_axes, ARRAY_SIZE(gestures))
{
	struct sim *sim = sim_running(
		PANEL_SITRONIX, 0,
		format("[axes]\n%s\n[keys]\n%s = KEY_F1", gestures[_i].axes, gestures[_i].key));
	struct hand hand = hand_of(sim->panel, 1);

	sim_touch(sim, hand);
	hand.gesture = gestures[_i].code;
	sim_touch(sim, hand);
	sim_touch(sim, (struct hand){ .gesture = hand.gesture });
	/* It stays in the register, even across a fault. */
	sim->model.faults.failing_transfers = 40;
	sim_run(sim, SEC(5));
	ck_assert_str_eq(sim->keys.text, "+KEY_F1 -KEY_F1 ");
}

TEST(strength_is_pressure_only_when_asked_for)
{
	const struct hand hand = { 2, { { 0, 10, 10, 77 }, { 1, 300, 300, 0 } } };
	struct sim *sim = sim_running(PANEL_MSI, 0, "pressure = yes");

	sim_touch(sim, hand);
	ck_assert_int_eq(viewer_find(&sim->viewer, 10, 10)->pressure, 77);
	/* To many programs, 0 means that a finger only hovers. */
	ck_assert_int_eq(viewer_find(&sim->viewer, 300, 300)->pressure, 1);
	sim = sim_running(PANEL_MSI, 0, "");
	sim_touch(sim, hand);
	ck_assert_int_eq(viewer_find(&sim->viewer, 10, 10)->pressure, 0);
}

static const char *const config_errors[][2] = {
	{ "protocol = sitronix\n[keys]\nbutton1 = KEY_BAKC",
	  "text:4: button1: 'KEY_BAKC' is not the name of a key; did you mean 'KEY_BACK'?" },
	{ "protocol = sitronix\n[keys]\ntap = home", "did you mean 'KEY_HOME'?" },
	{ "protocol = sitronix\n[keys]\ntap = BTN_LEFT", "'BTN_LEFT' is not the name of a key" },
	{ "protocol = sitronix\n[keys]\ndouble-tap = KEY_A",
	  "text:4: double-tap: Sitronix chips do not report this" },
	{ "protocol = goodix\n[keys]\nbutton8 = KEY_A",
	  "button8: Goodix chips do not report this" },
	{ "protocol = goodix\npressure = yes",
	  "text:3: pressure: Goodix chips do not report this" },
	{ "protocol = goodix\nbus = /dev/spidev0.0", "text:3: bus: Goodix chips have no SPI" },
	{ "protocol = ads7846\nbus = /dev/i2c-1", "text:3: bus: XPT2046 chips have only SPI" },
	{ "protocol = stmpe\nspi-hz = 2000000\nbus = /dev/spidev0.1",
	  "text:3: spi-hz: STMPE chips take at most 1000000" },
	{ "protocol = tsc2007\naddress = 0x41",
	  "text:3: address: no TSC2007 chip has this address" },
	{ "protocol = ns2009\nreset-gpio = GPIO17",
	  "text:3: reset-gpio: TSC2007 chips have no reset pin" },
	{ "protocol = eeti\n[filter]\nmin-pressure = 5",
	  "text:4: min-pressure: EETI chips report no pressure" },
	{ "protocol = sitronix\n[sitronix]\npwm0 = half",
	  "'half' is not a whole number from 0 to 64, or off" },
};

TEST_EACH(an_invalid_or_unsupported_setting_gets_a_clear_error, ARRAY_SIZE(config_errors))
{
	static struct config config;
	const char *log = capture_log();

	write_file("text", format("[touch]\n%s\n", config_errors[_i][0]));
	ck_assert_int_lt(config_load(&config, "./text", CONFIG_NEED_PROTOCOL), 0);
	assert_contains(log, config_errors[_i][1]);
}

TEST(a_held_button_that_has_no_key_blocks_nothing)
{
	struct sim *sim =
		sim_running(PANEL_SITRONIX, QUIRK_INT_ON_CHANGE, "[keys]\nbutton1 = KEY_BACK");
	struct hand hand = hand_of(sim->panel, 1);

	sim_touch(sim, (struct hand){ .buttons = 2 });
	hand.buttons = 2;
	sim_touch(sim, hand);
	assert_shows_hand(sim);
	sim_touch(sim, (struct hand){ .buttons = 3 });
	ck_assert_str_eq(sim->keys.text, "+KEY_BACK ");
}
