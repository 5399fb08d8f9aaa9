#include "board/costs.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/param.h>

#include "support/harness.h"

/* One iteration of the daemon's loop, from one ppoll to the next. */
struct iteration {
	unsigned int calls;
	unsigned int ioctls;
	unsigned int writes;
};

enum {
	FRAMES_MAX = 1024
};

/* Finds the iterations that wrote a frame, but for the first, in which the finger goes down. */
static size_t read_frames(struct iteration frames[static FRAMES_MAX])
{
	char *start = strstr(read_file("trace"), "\nwrite(");
	const char *begun = "";
	size_t count = 0;

	require(start, "nothing was written");
	for (char *next; count < FRAMES_MAX && (start = strstr(start, "\nppoll(")) &&
			 (next = strstr(start + 1, "\nppoll("));
	     start = next) {
		const char *text = format("%.*s", (int)(next - start), start);
		const bool reads_edge = strstr(text, "\nread(");

		/* A transfer with a pause in it ends in the iteration after its edge. */
		text = format("%s%s", reads_edge ? "" : begun, text);
		begun = reads_edge && !strstr(text, "\nwrite(") ? text : "";
		frames[count] =
			(struct iteration){ count_of(text, "\n"), count_of(text, "\nioctl("),
					    count_of(text, "\nwrite(") };
		count += frames[count].writes > 0;
	}
	return count;
}

static int compare_ioctls(const void *a, const void *b)
{
	return (int)((const struct iteration *)a)->ioctls -
	       (int)((const struct iteration *)b)->ioctls;
}

static struct frame_cost summarise(struct iteration *frames, size_t count)
{
	struct frame_cost cost = { .frames = count };

	qsort(frames, count, sizeof(frames[0]), compare_ioctls);
	for (size_t i = 0; i < count; i++) {
		cost.max_writes = MAX(cost.max_writes, frames[i].writes);
		/* Skip an iteration with the health check, which adds transfers. */
		if (frames[i].ioctls > frames[count / 2].ioctls)
			continue;
		cost.steady_frames++;
		cost.max_calls = MAX(cost.max_calls, frames[i].calls);
	}
	return cost;
}

struct frame_cost cost_of_frames(unsigned int fingers, usec_t time)
{
	static struct iteration frames[FRAMES_MAX];
	const struct process tracer =
		START("strace", "-e", "raw=all", "-o", "trace", "-p", format("%d", rig.daemon.pid));

	process_await(tracer, "attached", 1);
	require(rig_touch(rig_drag(fingers)), "touch does not work");
	rig_wait(time);
	process_stop(tracer, SIGINT);
	rig_touch(no_hand);
	return summarise(frames, read_frames(frames));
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
