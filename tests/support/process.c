#include "support/process.h"

#include <fcntl.h>
#include <glob.h>
#include <grp.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/harness.h"

enum {
	CANNOT_RUN = 127,
	KILLED = 128
};

#define TIMEOUT SEC(60)
#define POLL_PERIOD MSEC(20)

void sleep_for(usec_t time)
{
	const struct timespec length = clock_to_timespec(time);

	nanosleep(&length, NULL);
}

static bool redirect(int fd, const char *path, int flags)
{
	return dup2(open(path, flags | O_CLOEXEC), fd) == fd;
}

struct process process_start_as(uid_t uid, const char *const *argv)
{
	static unsigned int count;
	struct process process = {
		.out_path = format("out.%u", count),
		.err_path = format("err.%u", count),
	};

	count++;
	write_file(process.out_path, "");
	write_file(process.err_path, "");
	process.pid = fork();
	require(process.pid >= 0, "cannot fork");
	if (process.pid > 0)
		return process;

	/* Open it before setuid(), because the other user may have no access to the checkout. */
	const int program = uid ? open(argv[0], O_RDONLY | O_CLOEXEC) : -1;

	if (!redirect(STDIN_FILENO, "/dev/null", O_RDONLY) ||
	    !redirect(STDOUT_FILENO, process.out_path, O_WRONLY | O_APPEND) ||
	    !redirect(STDERR_FILENO, process.err_path, O_WRONLY | O_APPEND))
		_exit(CANNOT_RUN);
	if (!uid)
		execvp(argv[0], (char *const *)argv);
	else if (setgroups(0, NULL) == 0 && setgid(uid) == 0 && setuid(uid) == 0)
		fexecve(program, (char *const *)argv, environ);
	_exit(CANNOT_RUN);
}

struct result process_finish(struct process process)
{
	struct result result = { 0 };
	int status = 0;

	require(wait4(process.pid, &status, 0, &result.usage) == process.pid, "cannot wait");
	result.status = WIFEXITED(status) ? WEXITSTATUS(status) : KILLED + WTERMSIG(status);
	result.out = read_file(process.out_path);
	result.err = read_file(process.err_path);
	/* A sanitizer's exit status can be the very one that a test expects. */
	assert_lacks(result.err, "Sanitizer");
	return result;
}

struct result process_stop(struct process process, int signal)
{
	kill(process.pid, signal);
	return process_finish(process);
}

void process_await(struct process process, const char *part, unsigned int times)
{
	const usec_t deadline = clock_now() + TIMEOUT;

	for (;; sleep_for(POLL_PERIOD)) {
		const char *text =
			format("%s%s", read_file(process.out_path), read_file(process.err_path));

		if (count_of(text, part) >= times)
			return;
		require(clock_now() < deadline, "'%s' did not come %u times in:\n%.1500s", part,
			times, text);
	}
}

long process_read_number(struct process process, const char *file, const char *label)
{
	const char *found = strstr(read_file(format("/proc/%d/%s", process.pid, file)), label);

	require(found, "no %s in %s", label, file);
	return strtol(found + strlen(label), NULL, 10);
}

unsigned int process_descriptors(struct process process)
{
	glob_t found = { 0 };

	require(glob(format("/proc/%d/fd/*", process.pid), 0, NULL, &found) == 0, "no descriptors");

	const unsigned int count = (unsigned int)found.gl_pathc;

	globfree(&found);
	return count;
}

int process_borrow_descriptor(struct process process, const char *path)
{
	for (int fd = 0; fd < FD_SETSIZE; fd++) {
		char target[PATH_MAX] = "";

		if (readlink(format("/proc/%d/fd/%d", process.pid, fd), target,
			     sizeof(target) - 1) > 0 &&
		    strcmp(target, path) == 0)
			return (int)syscall(SYS_pidfd_getfd,
					    syscall(SYS_pidfd_open, process.pid, 0), fd, 0);
	}
	return -1;
}

const char *shell(const char *command)
{
	const struct result result = RUN("sh", "-c", command);

	require(result.status == 0, "'%s' gave %d:\n%.700s\n%.700s", command, result.status,
		result.out, result.err);
	return result.out;
}
