/* Runs real programs. Their output goes to files in the test's directory. */
#pragma once

#include <stdbool.h>
#include <sys/resource.h>
#include <sys/types.h>

#include "base/clock.h"

#define TOUCHD BUILD_DIR "/touchd"
#define TOUCHCTL BUILD_DIR "/touchctl"

struct process {
	pid_t pid;
	const char *out_path;
	const char *err_path;
};

struct result {
	int status; /* the exit status, or 128 plus the signal */
	const char *out;
	const char *err;
	struct rusage usage;
};

/* With `uid` other than 0, the program runs as that user and group. */
struct process process_start_as(uid_t uid, const char *const *argv);
struct result process_finish(struct process process);

/* Sends the signal, and waits for the end. */
struct result process_stop(struct process process, int signal);

/* Waits until `part` occurs `times` times in stdout and stderr. Fails the test on a timeout. */
void process_await(struct process process, const char *part, unsigned int times);

/* A number from /proc/PID/`file`, such as that of "VmRSS:" in "status". */
long process_read_number(struct process process, const char *file, const char *label);
unsigned int process_descriptors(struct process process);

/* A copy of the descriptor that the process has open on `path`, or -1. */
int process_borrow_descriptor(struct process process, const char *path);

#define START(...) process_start_as(0, (const char *const[]){ __VA_ARGS__, NULL })
#define RUN(...) process_finish(START(__VA_ARGS__))

/* Runs a shell command that must succeed, and returns its output. */
const char *shell(const char *command);

void sleep_for(usec_t time);
