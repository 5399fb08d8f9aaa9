/* touchctl setup, and the doctor's last checks, as installed and with systemd as PID 1. */
#include "board/installed.h"
#include "support/harness.h"
#include "touchctl/fake-user.h"

#define INSTALLED "/usr/local/bin/touchctl"
#define DEFAULT_CONFIG CONFIG_DIR "/touchd.conf"
#define RULES "/run/udev/rules.d/99-test.rules"

/* Restores the state of a new installation: only the sample configuration, and no enabled unit. */
static void prepare_new_user(const struct panel *panel)
{
	service_prepare(panel);
	shell("rm " CONFIG_DIR "/* && "
	      "if systemctl -q is-enabled touchd; then systemctl disable touchd; fi");
	write_file(DEFAULT_CONFIG, read_file(DATA_DIR "/touchd.conf"));
	shell("udevadm settle");
}

/* The steps of docs/raspberry-pi.md, with a wrong answer first at each question. */
TEST(interactive_setup_ends_with_a_running_service)
{
	prepare_new_user(&panels[PANEL_SITRONIX]);
	CONSOLE("env", "NO_COLOR=1", INSTALLED, "setup");
	console_answer("or its chip? [unknown]", "");
	console_answer("Which bus is the panel on?", "9");
	console_await("/dev/i2c-9 does not exist");
	ck_assert_uint_eq(rig_chip()->counts.transfers, 0);
	console_answer("Which bus", "1");
	console_answer("INT wired to? [none]", "27");
	console_answer("such as 'GPIO27'", "GPIO27");
	console_answer("RST wired to? [none]", "GPIO27");
	console_answer("RST needs its own", " GPIO17 ");
	console_answer("Which panel is it? [dem480480f]", "dem480480g");
	console_answer("did you mean 'dem480480f'", "");
	fake_user_sweep();
	console_await("GPIO27 fires on a touch");
	console_answer("Calibrate now", "");
	fake_user_calibrate(true, SWAP_AXES);
	console_answer("Save them?", "");
	console_answer("now and at every boot?", "");
	console_await("touchd.service is running and enabled");
	console_await("is a touchscreen");
	assert_console_exits(0);
	ck_assert_str_eq(shell("systemctl is-enabled touchd"), "enabled\n");
	assert_contains(read_file(DEFAULT_CONFIG), "#int-gpio = GPIO27\nint-gpio = GPIO27\n");
	assert_contains(read_file(DEFAULT_CONFIG), "\nswap-xy = yes\n");
	ck_assert_str_eq(read_file(DEFAULT_CONFIG ".bak"), read_file(DATA_DIR "/touchd.conf"));
	ck_assert(rig_open_device(SEC(60)));
	rig_set_hand((struct hand){ 1, { { 0, 100, 300 } } });
	ck_assert(rig_await(&(struct hand){ 1, { { 0, 300, 100 } } }, SEC(60)) != NEVER);
	rig_set_hand(no_hand);
	CONSOLE(INSTALLED, "doctor");
	fake_user_sweep();
	assert_console_exits(0);
	assert_lacks(console_text(), "skipped");
}

TEST(flags_answer_every_question_and_a_second_run_changes_the_panel)
{
	prepare_new_user(&panels[PANEL_FT5406]);
	shell(INSTALLED " setup --config left --bus '" BOARD_ADAPTER_NAME "' --int-gpio GPIO27 "
			"--reset-gpio none --protocol focaltech --size 800x480 --shape rectangle "
			"--no-calibrate");
	ck_assert_str_eq(
		shell("systemctl is-enabled touchd@left && systemctl is-active touchd@left"),
		"enabled\nactive\n");
	shell(INSTALLED " setup --config left --model VGG128004-5TSLWH --no-service");
	assert_contains(read_file(CONFIG_DIR "/left.conf"), "\n#size-x = 800\n");
	assert_contains(shell(INSTALLED " status --config left"), "1280x800");
	assert_contains(shell(INSTALLED " status --config left"), "on interrupts");
}

static const struct {
	const char *flags;
	int status;
	const char *message;
} failures[] = {
	{ "--yes", EXIT_USAGE, "--bus is needed" },
	{ "--bus 1 --model nope", EXIT_USAGE, "--model: there is no profile 'nope'" },
	{ "--bus 1 --protocol msi", EXIT_USAGE, "--size is needed" },
	{ "--bus 1 --protocol msi --size 800", EXIT_USAGE, "not a size such as 800x480" },
	{ "--config ./here.conf", EXIT_USAGE, "no service runs ./here.conf" },
	{ "--bus 1", EXIT_FAILED, "no touch chip was identified" },
};

TEST(it_guesses_nothing_and_starts_no_service_that_would_fail)
{
	prepare_new_user(&panels[PANEL_MSI]);
	RIG_SET(faults.unplugged, true);
	for (size_t i = 0; i < ARRAY_SIZE(failures); i++) {
		const struct result result =
			RUN("sh", "-c", format(INSTALLED " setup %s", failures[i].flags));

		assert_contains(result.err, failures[i].message);
		ck_assert_int_eq(result.status, failures[i].status);
	}
	CONSOLE(INSTALLED, "setup", "--bus", "1");
	console_await("INT wired to?");
	console_type("\004");
	assert_console_exits(EXIT_FAILED);
	ck_assert_str_eq(read_file(DEFAULT_CONFIG), read_file(DATA_DIR "/touchd.conf"));
	assert_contains(RUN(INSTALLED, "setup", "--bus", "1", "--model", "mi0700s4t").out,
			"failed  answer");
	ck_assert_str_eq(shell("systemctl show -P ActiveState touchd"), "inactive\n");
}

static void assert_doctor_says(int status, const char *message)
{
	const struct result result = RUN(INSTALLED, "doctor");

	assert_contains(result.out, message);
	ck_assert_int_eq(result.status, status);
}

TEST(the_doctor_reports_each_service_state)
{
	service_prepare(&panels[PANEL_SITRONIX]);
	shell("udevadm settle && chown root /dev/i2c-1");
	assert_doctor_says(EXIT_FAILED, "the service's user cannot open /dev/i2c-1");
	shell("udevadm trigger --settle /dev/i2c-1 && chmod 600 " DEFAULT_CONFIG);
	assert_doctor_says(EXIT_FAILED, "the service's user cannot read " DEFAULT_CONFIG);
	shell("! systemctl start touchd && chmod 644 " DEFAULT_CONFIG);
	assert_doctor_says(EXIT_FAILED, "touchd.service has failed; see 'journalctl");
	shell("systemctl reset-failed touchd && systemctl disable touchd");
	assert_doctor_says(EXIT_FAILED, "run 'sudo systemctl enable --now touchd.service'");
	shell("systemctl start touchd");
	assert_doctor_says(0, "warning service      touchd.service will not start at boot");
}

static const struct {
	const char *assignment;
	int status;
	const char *message;
} rules[] = {
	{ "ENV{ID_INPUT_TOUCHSCREEN}=\"\"", EXIT_FAILED, "udev removes ID_INPUT_TOUCHSCREEN from" },
	{ "ENV{LIBINPUT_IGNORE_DEVICE}=\"1\"", EXIT_FAILED, "LIBINPUT_IGNORE_DEVICE; remove" },
	{ "ENV{LIBINPUT_CALIBRATION_MATRIX}=\"0 1 0 1 0 0\"", 0, "on top of touchd's axes" },
};

TEST(the_doctor_sees_how_udev_classifies_the_device)
{
	service_prepare(&panels[PANEL_SITRONIX]);
	shell("udevadm settle && systemctl start touchd");
	for (size_t i = 0; i < ARRAY_SIZE(rules); i++) {
		write_file(RULES, format("KERNEL==\"event*\", %s\n", rules[i].assignment));
		shell("udevadm control --reload && udevadm trigger --settle "
		      "/sys/devices/virtual/input/input*/event*");
		assert_doctor_says(rules[i].status, rules[i].message);
	}
	shell("rm " RULES " && udevadm control --reload");
}
