#include "board/costs.h"

#include <signal.h>
#include <sys/param.h>

#include "support/harness.h"

/* Counts one iteration of the daemon's loop, from one ppoll to the next. */
static void count_iteration(struct frame_cost *cost, const char *iteration)
{
	const unsigned int writes = count_of(iteration, "\nwrite(");

	if (!writes)
		return;
	cost->frames++;
	cost->max_writes = MAX(cost->max_writes, writes);
	/* Skip an iteration with the health check, which adds transfers once a second. */
	if (count_of(iteration, "\nioctl(") > 2)
		return;
	cost->steady_frames++;
	cost->max_calls = MAX(cost->max_calls, count_of(iteration, "\n"));
}

struct frame_cost cost_of_frames(unsigned int fingers)
{
	struct frame_cost cost = { 0 };
	const struct process tracer =
		START("strace", "-e", "raw=all", "-o", "trace", "-p", format("%d", rig.daemon.pid));

	process_await(tracer, "attached", 1);
	require(rig_touch(rig_drag(fingers)), "touch does not work");
	rig_wait(SEC(3));
	process_stop(tracer, SIGINT);
	rig_touch(no_hand);

	/* Skip the first frame, in which the finger goes down. */
	char *iteration = strstr(read_file("trace"), "\nwrite(");

	require(iteration, "nothing was written");
	for (char *next; (iteration = strstr(iteration, "\nppoll(")) &&
			 (next = strstr(iteration + 1, "\nppoll("));
	     iteration = next)
		count_iteration(&cost, format("%.*s", (int)(next - iteration), iteration));
	return cost;
}

long count_idle_wakeups(usec_t time)
{
	/* Make transfers instant, because each wait for the bus would count as a wake-up. */
	const struct board_parts parts = rig.parts;

	rig.parts.bus_hz = 0;
	rig_apply_parts();
	rig_wait(MSEC(1500));

	const long before = process_read_number(rig.daemon, "status", "\nvoluntary_ctxt_switches:");

	rig_wait(time);

	const long after = process_read_number(rig.daemon, "status", "\nvoluntary_ctxt_switches:");

	rig.parts = parts;
	rig_apply_parts();
	return after - before;
}

long resident_memory(void)
{
	return process_read_number(rig.daemon, "smaps_rollup", "Rss:");
}

long private_memory(void)
{
	return process_read_number(rig.daemon, "smaps_rollup", "Anonymous:");
}
