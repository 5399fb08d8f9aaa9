/* The control socket: status, following the daemon, and clients that misbehave. */
#include <signal.h>
#include <sys/socket.h>
#include <unistd.h>

#include "board/run-touchctl.h"
#include "control/client.h"
#include "support/harness.h"

enum {
	NOBODY = 65534
};

static void drag(usec_t time)
{
	ck_assert(rig_touch(rig_drag(1)));
	rig_wait(time);
}

static const char *status_fields(const char *fields)
{
	write_file("status", run_touchctl("status --json"));
	return shell(format("jq -c '[%s]' status", fields));
}

TEST(status_shows_the_chip_the_rate_and_the_faults)
{
	rig_run(PANEL_SITRONIX, 0, BOTH_LINES);
	drag(SEC(2));
	ck_assert_str_eq(
		status_fields(".state, .daemon, .protocol, .firmware, .polling, "
			      ".reports_per_second, .errors, .rejected_frames, .resets"),
		"[\"running\",true,\"sitronix\",\"5, revision 1.2.3.4\",false,100,0,0,0]\n");
	RIG_SET(faults.failing_transfers, 2);
	rig_wait(MSEC(100));
	ck_assert_str_eq(status_fields(".errors, .resets"), "[2,0]\n");
	RIG_SET(faults.garbage, GARBAGE_ONES);
	rig_wait(MSEC(30));
	RIG_SET(faults, { .hung = true, .wire = WIRE_BROKEN });
	rig_wait(SEC(3));
	ck_assert_str_eq(status_fields(".rejected_frames > 0, .resets, .polling"),
			 "[true,1,true]\n");
	rig_stop();
	ck_assert_str_eq(status_fields(".state, .daemon"), "[\"running\",false]\n");
}

TEST(status_works_while_the_daemon_waits_and_with_an_invalid_file)
{
	rig_plug(&panels[PANEL_MSI], 0);
	rig_configure("bus = 7");
	rig_launch(DRIVER_TOUCHD);
	process_await(rig.daemon, "waiting", 1);
	rig_configure("oops");
	assert_contains(run_touchctl("status"), "waiting: /dev/i2c-7 does not exist");
	assert_touchctl_fails("read 0", 1, "the chip is not ready (waiting: /dev/i2c-7");
	assert_touchctl_fails("reload", 1, "the daemon cannot use");
	rig_stop();
}

TEST_EACH(dump_and_record_follow_the_daemon_without_disturbing_it, REPORT_MODEL_COUNT)
{
	rig_run(report_model_panels[_i], 0, BOTH_LINES);
	drag(MSEC(100));

	const struct process monitor =
		START(TOUCHD, "--config", RIG_CONFIG, "--dump", "--record", "a.rec");

	process_await(monitor, "recording to", 1);
	ck_assert(rig_touch(no_hand));
	ck_assert(rig_touch((struct hand){ 1, { { 0, 123, 45 } } }) && rig_touch(no_hand));
	rig_wait(MSEC(500));

	const struct result result = process_stop(monitor, SIGINT);

	ck_assert_int_eq(result.status, 0);
	assert_contains(result.out, "running: ");
	/* A resistive chip has its own range. */
	assert_contains(result.out,
			panel_has(rig.panel, PANEL_RESISTIVE) ? " -> 0:123,45" : ":123,45 -> ");
	ck_assert(rig.viewer.downs == 2 && rig_chip()->counts.resets == rig_has_reset_pin());

	const struct result replayed = RUN(TOUCHD, "--replay", "a.rec");

	ck_assert_str_eq(replayed.err, "");
	assert_contains(replayed.out, "ABS_MT_POSITION_X   123\n");
	assert_lacks(replayed.out, "polling");
	rig_stop();
}

TEST(followers_are_notified_of_a_reload_and_a_stop)
{
	rig_run(PANEL_SITRONIX, 0, BOTH_LINES);

	const struct process dump = START(TOUCHD, "--config", RIG_CONFIG, "--dump");
	const struct process recorder = START(TOUCHD, "--config", RIG_CONFIG, "--record", "a.rec");

	process_await(dump, "running", 1);
	process_await(recorder, "recording to", 1);
	run_touchctl("reload");
	assert_contains(process_finish(recorder).err, "the daemon has reloaded");
	ck_assert_str_eq(RUN(TOUCHD, "--replay", "a.rec").err, "");
	process_await(dump, "running", 2);
	rig_stop();
	assert_contains(process_finish(dump).err, "the daemon has stopped");
}

TEST(dump_says_once_that_the_daemon_waits)
{
	rig_plug(&panels[PANEL_MSI], 0);
	rig_configure("bus = 7");
	rig_launch(DRIVER_TOUCHD);
	process_await(rig.daemon, "waiting", 1);
	rig_wait(MSEC(100));

	const struct process dump = START(TOUCHD, "--config", RIG_CONFIG, "--dump");

	rig_wait(SEC(3));
	rig_configure(BOTH_LINES);
	run_touchctl("reload");
	process_await(dump, "running", 1);
	ck_assert_uint_eq(count_of(process_stop(dump, SIGINT).out, "waiting: "), 1);
	rig_stop();
}

TEST(an_unknown_setting_with_no_close_match_gets_no_suggestion)
{
	rig_plug(&panels[PANEL_SITRONIX], 0);
	assert_touchctl_fails("set colour 1", EXIT_USAGE, "'touchctl settings' lists them");
}

TEST(other_users_are_refused)
{
	const char *const dump[] = { TOUCHD, "--config", RIG_CONFIG, "--dump", NULL };

	rig_run(PANEL_FT5406, 0, BOTH_LINES);

	const struct result results[] = { process_finish(start_touchctl(NOBODY, "status")),
					  process_finish(process_start_as(NOBODY, dump)) };

	for (size_t i = 0; i < ARRAY_SIZE(results); i++) {
		ck_assert_int_eq(results[i].status, 1);
		assert_contains(results[i].err,
				".sock: permission denied; use sudo, or join the group");
	}
	rig_stop();
}

TEST(a_stale_socket_is_ignored_and_replaced)
{
	rig_run(PANEL_SITRONIX, 0, BOTH_LINES);
	process_stop(rig.daemon, SIGKILL);
	ck_assert_str_eq(status_fields(".daemon"), "[false]\n");
	rig_start(DRIVER_TOUCHD);
	ck_assert_str_eq(status_fields(".pid"), format("[%d]\n", rig.daemon.pid));
	rig_stop();
}

static int connect_to_daemon(void)
{
	struct sockaddr_un address;

	ck_assert(control_address(RIG_CONFIG, 0, &address));

	const int fd = control_connect(&address, SEC(5));

	ck_assert_int_ge(fd, 0);
	return fd;
}

static const char *read_final_error(int fd)
{
	static struct packet packet;
	struct error error;

	while (client_receive(fd, &packet, &error) >= 0)
		;
	close(fd);
	return format("%s", error.text);
}

static unsigned int scans_missed;
static int32_t last_x;

static void count_missed_scans(const struct input_event *report)
{
	const int32_t x = rig.viewer.contacts[0].x;

	scans_missed += (x - last_x + MODEL_DRIFT_STEPS - 1) % MODEL_DRIFT_STEPS;
	last_x = x;
}

static void start_watched_drag(void)
{
	rig_run(PANEL_FOCALTECH, 0, BOTH_LINES);
	drag(MSEC(100));
	last_x = rig.viewer.contacts[0].x;
	rig.on_frame = count_missed_scans;
}

static void end_watched_drag(unsigned int descriptors)
{
	rig_wait(MSEC(100));
	ck_assert_uint_eq(scans_missed, 0);
	ck_assert_uint_eq(process_descriptors(rig.daemon), descriptors);
	assert_contains(run_touchctl("status"), "running");
	rig_stop();
}

TEST(silent_clients_are_limited_and_dropped)
{
	int silent[CONTROL_MAX_CLIENTS];

	start_watched_drag();

	const unsigned int descriptors = process_descriptors(rig.daemon);

	for (size_t i = 0; i < ARRAY_SIZE(silent); i++)
		silent[i] = connect_to_daemon();
	rig_wait(MSEC(200));
	assert_contains(read_final_error(connect_to_daemon()), "its limit of 8 clients");
	rig_wait(CONTROL_TIMEOUT);
	for (size_t i = 0; i < ARRAY_SIZE(silent); i++)
		assert_contains(read_final_error(silent[i]), "no request came in time");
	end_watched_drag(descriptors);
}

TEST(a_follower_that_never_reads_is_dropped)
{
	static const char request[] = CONTROL_FOLLOW "\0" FOLLOW_REPORTS "\0" FOLLOW_RECORDING;

	start_watched_drag();

	const unsigned int descriptors = process_descriptors(rig.daemon);
	const int fd = connect_to_daemon();

	ck_assert_int_gt(send(fd, request, sizeof(request), 0), 0);
	rig_wait(SEC(15));
	assert_contains(read_final_error(fd), "this program fell behind");
	end_watched_drag(descriptors);
}

TEST(clients_that_send_garbage_cause_no_missed_scan)
{
	static const char *const starts[] = { "", "read", "set", "sleep\1", "follow", "status" };
	uint64_t seed = 6;

	start_watched_drag();

	const unsigned int descriptors = process_descriptors(rig.daemon);

	for (int client = 0; client < 300; client++) {
		const int fd = connect_to_daemon();
		char junk[2 * CONTROL_REQUEST_SIZE];

		for (size_t i = 0; i < sizeof(junk); i++)
			junk[i] = (char)(random_below(&seed, 2) ? random_below(&seed, 256) : 0);
		memcpy(junk, starts[client % ARRAY_SIZE(starts)],
		       strlen(starts[client % ARRAY_SIZE(starts)]) + 1);
		for (int packets = 0; packets < 20; packets++)
			send(fd, junk, random_below(&seed, sizeof(junk)),
			     MSG_DONTWAIT | MSG_NOSIGNAL);
		rig_wait(MSEC(11));
		close(fd);
	}
	end_watched_drag(descriptors);
}
