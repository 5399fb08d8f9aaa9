#include "board/costs.h"

#include <signal.h>
#include <sys/param.h>

#include "support/harness.h"

/* One turn of the loop, from one ppoll to the next. */
static void count_turn(struct frame_cost *cost, const char *turn)
{
	const unsigned int writes = count_of(turn, "\nwrite(");

	if (!writes)
		return;
	cost->frames++;
	cost->max_writes = MAX(cost->max_writes, writes);
	/* Once a second a turn also asks for the chip's health, which takes more transfers. */
	if (count_of(turn, "\nioctl(") > 2)
		return;
	cost->steady_frames++;
	cost->max_calls = MAX(cost->max_calls, count_of(turn, "\n"));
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

	/* The first frame is a landing, not a steady one. */
	char *turn = strstr(read_file("trace"), "\nwrite(");

	require(turn, "nothing was written");
	for (char *next; (turn = strstr(turn, "\nppoll(")) && (next = strstr(turn + 1, "\nppoll("));
	     turn = next)
		count_turn(&cost, format("%.*s", (int)(next - turn), turn));
	return cost;
}

long count_idle_wakeups(usec_t time)
{
	/* Waiting for the wire would count as well. */
	const struct board_parts parts = rig.parts;

	rig.parts.bus_hz = 0;
	rig_apply_parts();
	rig_wait(MSEC(1500));

	const long before = process_figure(rig.daemon, "status", "\nvoluntary_ctxt_switches:");

	rig_wait(time);

	const long after = process_figure(rig.daemon, "status", "\nvoluntary_ctxt_switches:");

	rig.parts = parts;
	rig_apply_parts();
	return after - before;
}

long resident_memory(void)
{
	return process_figure(rig.daemon, "smaps_rollup", "Rss:");
}

long private_memory(void)
{
	return process_figure(rig.daemon, "smaps_rollup", "Anonymous:");
}
