/* The doctor's check of the reset line. */
#include <signal.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

#include "board/run-touchctl.h"
#include "control/client.h"
#include "support/harness.h"

#define DOCTOR TOUCHCTL, "doctor", "--config", RIG_CONFIG
#define WRONG_RESET "bus = 1\nint-gpio = GPIO27\nreset-gpio = GPIO22\n"
#define CONFIRMED "ok      reset        GPIO17 resets the chip: it is silent during a pulse"
#define REFUTED "failed  reset        the chip kept answering during a pulse on GPIO22"

static void assert_with_and_without_daemon(const char *verdict)
{
	assert_contains(RUN(DOCTOR).out, verdict);
	ck_assert(!rig_chip()->in_reset);
	rig_start(DRIVER_TOUCHD);

	const struct result result = RUN(DOCTOR);

	assert_contains(result.out, verdict);
	ck_assert_int_eq(result.status, strstr(verdict, "failed") ? EXIT_FAILED : EXIT_DONE);
	assert_touch_works();
	rig_stop();
}

/* The doctor's own tests try the right line on every family. */
static const enum panel_index with_reset[] = { PANEL_FOCALTECH, PANEL_MSI, PANEL_GOODIX,
					       PANEL_HYNITRON, PANEL_MAXTOUCH };

TEST_EACH(the_right_line_passes_and_a_wrong_one_fails, ARRAY_SIZE(with_reset))
{
	rig_plug(&panels[with_reset[_i]], 0);
	assert_with_and_without_daemon(CONFIRMED);
	rig_configure(WRONG_RESET);
	rig_keep_awake();
	assert_with_and_without_daemon(REFUTED);
}

TEST(a_chip_on_spi_has_no_acknowledge_to_miss)
{
	rig_plug(&panels[PANEL_SITRONIX], 0);
	rig_configure("bus = " BOARD_SPI_NODE "\nreset-gpio = GPIO17");
	assert_with_and_without_daemon(CONFIRMED);
	rig_configure("bus = " BOARD_SPI_NODE "\nreset-gpio = GPIO22");
	assert_with_and_without_daemon(REFUTED);
}

TEST(a_chip_on_spi_that_reports_no_size_gives_no_sign)
{
	struct panel panel = panels[PANEL_SITRONIX];

	panel.spec.claimed_x = 1;
	rig_plug(&panel, 0);
	rig_configure("bus = " BOARD_SPI_NODE "\nreset-gpio = GPIO17");
	assert_with_and_without_daemon("warning reset        GPIO17 is not confirmed");
}

TEST(an_active_high_line_passes)
{
	rig_plug(&panels[PANEL_MSI], QUIRK_RESET_HIGH);
	assert_with_and_without_daemon(CONFIRMED);
}

TEST(a_chip_that_starts_slowly_passes)
{
	rig_run(PANEL_SITRONIX, 0, BOTH_LINES);
	RIG_SET(spec.boot_ms, 3000);
	assert_contains(run_touchctl("doctor"), CONFIRMED);
	rig_stop();
}

TEST(a_goodix_may_come_back_at_its_other_address)
{
	rig_run(PANEL_GOODIX, 0, "bus = 1\nreset-gpio = GPIO17");
	RIG_SET(spec.quirks, QUIRK_INT_PULLED_UP);
	assert_contains(run_touchctl("doctor"), CONFIRMED);
	ck_assert_uint_eq(rig_chip()->address, 0x14);
	assert_touch_works();
	rig_stop();
}

TEST(a_chip_that_answers_in_reset_shows_it_by_its_settings)
{
	rig_plug(&panels[PANEL_MSI], QUIRK_ANSWERS_IN_RESET);
	assert_with_and_without_daemon("GPIO17 resets the chip: a pulse clears its settings");
}

TEST_EACH(the_silence_of_a_dozing_chip_proves_nothing, 2)
{
	rig_plug(&panels[PANEL_HYNITRON], 0);
	rig_configure(format("%s[hynitron]\ndoze = yes", _i ? WRONG_RESET : BOTH_LINES));
	rig_keep_awake();
	rig_start(DRIVER_TOUCHD);
	RIG_SET(touched_at, 0);
	assert_contains(RUN(DOCTOR).out,
			_i ? "failed  reset        the chip gave no sign" : CONFIRMED);
	/* Without a reset line that works, only a finger wakes the chip. */
	rig_set_hand(hand_of(rig.panel, 1));
	rig_wait(MSEC(500));
	rig_set_hand(no_hand);
	rig_wait(MSEC(100));
	assert_touch_works();
	rig_stop();
}

static void await_pulse_number(uint32_t number)
{
	const usec_t deadline = clock_now() + SEC(60);

	while (!rig_chip()->in_reset || rig_chip()->counts.resets + 1 < number) {
		require(clock_now() < deadline, "there was no pulse");
		rig_wait(MSEC(2));
	}
}

TEST(the_daemon_ends_the_pulse_and_the_touch_if_the_doctor_is_killed)
{
	rig_run(PANEL_FOCALTECH, 0, BOTH_LINES);
	ck_assert(rig_touch(hand_of(rig.panel, 2)));

	const uint32_t resets = rig_chip()->counts.resets;
	const struct process doctor = START(DOCTOR);

	await_pulse_number(resets + 1);
	process_stop(doctor, SIGKILL);
	rig_set_hand(no_hand);
	rig_wait(SEC(1));
	ck_assert_uint_eq(rig.viewer.count, 0);
	assert_touch_works();
	rig_stop();
}

/* The model counts a pulse that is cut short. Those of the checks "answer" and "family" are first.
 */
TEST(without_a_daemon_a_signal_waits_for_the_end_of_the_pulse)
{
	rig_plug(&panels[PANEL_GOODIX], 0);

	const struct process doctor = START(DOCTOR);

	await_pulse_number(3);
	ck_assert_int_eq(process_stop(doctor, SIGINT).status, 128 + SIGINT);
	ck_assert_uint_eq(rig_chip()->counts.violations, 0);
}

/* Passes one request on to the daemon, but under a name that it lacks if it is the reset test. */
static void relay_request(int client, const struct sockaddr_un *daemon_address)
{
	static char packet[sizeof(struct packet)];
	const int daemon = control_connect(daemon_address, SEC(60));
	ssize_t length = recv(client, packet, sizeof(packet), 0);

	if (strcmp(packet, CONTROL_TEST_RESET) == 0)
		packet[0] = 'b';
	send(daemon, packet, length, 0);
	while ((length = recv(daemon, packet, sizeof(packet), 0)) > 0)
		send(client, packet, length, 0);
}

static pid_t pose_as_an_older_daemon(void)
{
	const int listener = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
	const struct sockaddr_un moved = { AF_UNIX, "/run/touchd/moved.sock" };
	struct sockaddr_un address;

	ck_assert(control_address(RIG_CONFIG, 0, &address));
	ck_assert_int_eq(rename(address.sun_path, moved.sun_path), 0);
	ck_assert_int_eq(bind(listener, (struct sockaddr *)&address, sizeof(address)), 0);
	ck_assert_int_eq(listen(listener, CONTROL_MAX_CLIENTS), 0);

	const pid_t pid = fork();

	while (pid == 0) {
		const int client = accept(listener, NULL, NULL);

		if (fork() == 0) {
			relay_request(client, &moved);
			_exit(0);
		}
		close(client);
	}
	close(listener);
	return pid;
}

TEST(a_daemon_without_the_test_gives_a_warning)
{
	rig_run(PANEL_SITRONIX, 0, BOTH_LINES);

	const pid_t relay = pose_as_an_older_daemon();
	const char *out = run_touchctl("doctor");

	kill(relay, SIGKILL);
	assert_contains(out, "warning reset        GPIO17 was not tested");
	rig_stop();
}
