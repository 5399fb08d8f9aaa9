/* touchctl sleep and wake. */
#include "board/run-touchctl.h"
#include "support/harness.h"

#define NO_LINES "bus = 1\n"
#define INT_ONLY NO_LINES "int-gpio = GPIO27\n"
#define RESET_ONLY NO_LINES "reset-gpio = GPIO17\n"

static const struct {
	enum panel_index panel;
	uint32_t quirks;
	const char *keys;
	const char *command;
	uint16_t reg; /* shows `value` during sleep; 0 if the chip stops answering */
	uint8_t value;
	unsigned int resets_to_wake;
	bool only_stops_scanning; /* it answers, and no register shows the sleep */
} modes[] = {
	{ PANEL_SITRONIX, 0, NO_LINES, "sleep", 0x02, 0x02 },
	{ PANEL_SITRONIX, QUIRK_WAKES_ON_INT, BOTH_LINES, "sleep power-down-int" },
	{ PANEL_SITRONIX, 0, BOTH_LINES, "sleep deep", .resets_to_wake = 1 },
	{ PANEL_SITRONIX, 0, INT_ONLY, "sleep smart", 0xF1, 0x80 },
	{ PANEL_FOCALTECH, 0, BOTH_LINES, "sleep", .resets_to_wake = 1 },
	{ PANEL_MSI, 0, BOTH_LINES, "sleep light", 51, 1 },
	{ PANEL_MSI, 0, NO_LINES, "sleep", 51, 2 },
	{ PANEL_MSI, 0, INT_ONLY, "sleep freeze" },
	{ PANEL_MSI, 0, RESET_ONLY, "sleep freeze", .resets_to_wake = 1 },
	{ PANEL_GOODIX, 0, BOTH_LINES, "sleep" },
	{ PANEL_GT1X, 0, INT_ONLY, "sleep" },
	{ PANEL_GOODIX, 0, RESET_ONLY, "sleep", .resets_to_wake = 1 },
	{ PANEL_ILITEK_V6, 0, INT_ONLY, "sleep", .only_stops_scanning = true },
	{ PANEL_MAXTOUCH, 0, INT_ONLY, "sleep", .only_stops_scanning = true },
	{ PANEL_CST328, 0, BOTH_LINES, "sleep", .resets_to_wake = 1 },
	{ PANEL_STMPE, 0, INT_ONLY, "sleep", .only_stops_scanning = true },
};

/* For a chip that holds INT until it is read, while nothing reads it. */
static bool a_touch_interrupts(void)
{
	const struct hand before = rig.hand;

	rig_set_hand(rig_drag(1));
	rig_wait(MSEC(200));

	const bool interrupts = !model_int_is_high(rig_chip());

	rig_set_hand(before);
	return interrupts;
}

static void assert_asleep(int index)
{
	if (modes[index].only_stops_scanning)
		ck_assert(!a_touch_interrupts());
	else if (modes[index].reg)
		ck_assert_uint_eq(rig_chip()->regs[modes[index].reg], modes[index].value);
	else
		ck_assert(rig_chip()->off);
}

TEST_EACH(a_chip_sleeps_undisturbed_and_wakes_in_its_own_way, ARRAY_SIZE(modes))
{
	rig_run(modes[_i].panel, modes[_i].quirks, modes[_i].keys);
	ck_assert(rig_touch(hand_of(rig.panel, 1)));
	run_touchctl(modes[_i].command);
	run_touchctl(modes[_i].command);

	const struct model_counts before = rig_chip()->counts;

	if (_i == 0)
		rig_suspend(MSEC(2100));
	rig_wait(SEC(5));
	ck_assert(rig.viewer.ups == 1 && rig.viewer.count == 0);
	ck_assert_uint_eq(rig_chip()->counts.transfers, before.transfers);
	assert_asleep(_i);
	assert_contains(run_touchctl("status --json"), "\"state\":\"asleep\"");
	assert_touchctl_fails("info", 1, "the chip is asleep; run 'touchctl wake' first");
	rig_set_hand(no_hand);
	run_touchctl("wake");
	run_touchctl("wake");
	rig_wait(MSEC(250));
	ck_assert_uint_eq(rig.viewer.downs, 1);
	ck_assert_uint_eq(rig_chip()->counts.resets, before.resets + modes[_i].resets_to_wake);
	assert_touch_works();
	assert_lacks(rig_log(), "warning");
	rig_stop();
}

TEST_EACH(sleep_works_without_the_daemon_and_a_new_daemon_wakes_the_chip, ARRAY_SIZE(modes))
{
	rig_plug(&panels[modes[_i].panel], modes[_i].quirks);
	rig_configure(modes[_i].keys);
	run_touchctl(modes[_i].command);
	assert_asleep(_i);
	run_touchctl("wake");
	ck_assert(modes[_i].only_stops_scanning ? a_touch_interrupts() : !rig_chip()->off);
	/*
	 * After smart sleep, check the power register: 0xF1 has no effect once the chip is awake.
	 */
	if (modes[_i].reg)
		ck_assert_uint_eq(rig_chip()->regs[modes[_i].reg == 0xF1 ? 0x02 : modes[_i].reg],
				  0);
	run_touchctl(modes[_i].command);
	rig_start(DRIVER_TOUCHD);
	assert_touch_works();
	rig_stop();
}

static const struct {
	enum panel_index panel;
	uint32_t quirks;
	const char *keys;
	const char *command;
	const char *message;
} errors[] = {
	{ PANEL_FOCALTECH, 0, INT_ONLY, "sleep",
	  "nothing could wake the chip from 'hibernate'; wire and set reset-gpio" },
	{ PANEL_SITRONIX, 0, INT_ONLY, "sleep deep", "nothing could wake the chip" },
	{ PANEL_MSI, 0, NO_LINES, "sleep freeze", "wire and set int-gpio or reset-gpio" },
	{ PANEL_GOODIX, 0, NO_LINES, "sleep", "nothing could wake the chip" },
	{ PANEL_SITRONIX, 0, RESET_ONLY, "sleep smart", "needs a working INT line" },
	{ PANEL_SITRONIX, QUIRK_BARE_FIRMWARE, BOTH_LINES, "sleep smart", "has no smart wake" },
	{ PANEL_HYNITRON, 0, BOTH_LINES, "sleep", "Hynitron chips have no known way to sleep" },
	{ PANEL_CST328, 0, INT_ONLY, "sleep", "nothing could wake the chip" },
	{ PANEL_EETI, 0, BOTH_LINES, "sleep", "EETI chips have no known way to sleep" },
	{ PANEL_FOCALTECH, 0, INT_ONLY, "reset", "there is no reset line" },
};

TEST_EACH(a_sleep_mode_without_a_wake_source_is_refused, ARRAY_SIZE(errors))
{
	rig_run(errors[_i].panel, errors[_i].quirks, errors[_i].keys);
	assert_touchctl_fails(errors[_i].command, 1, errors[_i].message);
	assert_touch_works();
	rig_stop();
}

TEST(a_read_of_a_sleeping_chip_does_not_blame_the_wiring)
{
	rig_run(PANEL_GOODIX, 0, BOTH_LINES);
	run_touchctl("sleep");
	assert_touchctl_fails("read 0x8140", 1, "the chip is asleep");
	rig_stop();
}

static void draw(uint8_t code)
{
	rig_set_hand((struct hand){ .gesture = code });
	rig_wait(MSEC(50));
	rig_set_hand(no_hand);
	rig_wait(MSEC(50));
}

/* The ids are the datasheet's. */
static const struct {
	uint8_t code;
	const char *key;
} wake_gestures[] = {
	{ 0xB0, "swipe-right" }, { 0xB4, "swipe-left" }, { 0xB8, "swipe-down" },
	{ 0xBC, "swipe-up" },	 { 0xC0, "double-tap" }, { 0x63, "c" },
	{ 0x65, "e" },		 { 0x6D, "m" },		 { 0x6F, "o" },
	{ 0x73, "s" },		 { 0x76, "v" },		 { 0x77, "w" },
	{ 0x7A, "z" },
};

TEST(each_wake_gesture_wakes_the_chip_and_presses_its_key)
{
	const char *keys = BOTH_LINES "[keys]\n";

	for (size_t i = 0; i < ARRAY_SIZE(wake_gestures); i++)
		keys = format("%swake-%s = KEY_F%zu\n", keys, wake_gestures[i].key, i + 1);
	rig_run(PANEL_SITRONIX, 0, keys);
	rig_open_keypad();
	for (size_t i = 0; i < ARRAY_SIZE(wake_gestures); i++) {
		rig.keys = (struct keys_seen){ 0 };
		run_touchctl("sleep smart");
		/* 0xFF means an unrecognised gesture. */
		draw(0xFF);
		ck_assert_uint_eq(rig_chip()->regs[0x02], 0x02);
		draw(wake_gestures[i].code);
		ck_assert_str_eq(rig.keys.text, format("+KEY_F%zu -KEY_F%zu ", i + 1, i + 1));
		ck_assert_uint_eq(rig_chip()->regs[0xF1] | rig_chip()->regs[0xF2], 0);
		assert_touch_works();
	}
	rig_stop();
}

/* Goodix must sleep for a while before it is woken, counted from the end of the command. */
TEST(a_slow_bus_does_not_shorten_a_commands_wait)
{
	/* The model acts at the start of a transfer. This one has 4 bytes of 9 clocks. */
	const usec_t wire_time = MSEC(36);

	rig_run(PANEL_GOODIX, 0, BOTH_LINES);
	rig.parts.bus_hz = 1000;
	rig_apply_parts();
	run_touchctl("sleep");
	ck_assert(rig_chip()->off);
	ck_assert_int_ge(rig_chip()->now, rig_chip()->busy_until + wire_time);
	rig_stop();
}
