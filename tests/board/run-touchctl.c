#include "board/run-touchctl.h"

#include "support/harness.h"

struct process start_touchctl(uid_t user, const char *arguments)
{
	const char *argv[16] = { BUILD_DIR "/touchctl", "--config", RIG_CONFIG };
	char *rest = format("%s", arguments);

	for (size_t i = 3; rest && i + 1 < ARRAY_SIZE(argv); i++)
		argv[i] = strsep(&rest, " ");
	return process_start_as(user, argv);
}

const char *run_touchctl(const char *arguments)
{
	const struct result result = process_finish(start_touchctl(0, arguments));

	require(result.status == 0, "'%s' gave %d: %s", arguments, result.status, result.err);
	return result.out;
}

void assert_touchctl_fails(const char *arguments, int status, const char *message)
{
	const struct result result = process_finish(start_touchctl(0, arguments));

	require(result.status == status && strstr(result.err, message) && !result.out[0],
		"'%s' gave %d: %s%s", arguments, result.status, result.out, result.err);
}

void assert_touch_works(void)
{
	require(rig_touch(hand_of(rig.panel, 1)) && rig_touch(no_hand), "touch is dead:\n%.1500s",
		rig.daemon.pid ? rig_log() : "");
	ck_assert_uint_eq(rig_chip()->counts.violations, 0);
}
