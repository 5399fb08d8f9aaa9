#include "base/wait.h"

#include <errno.h>
#include <signal.h>
#include <sys/signalfd.h>
#include <unistd.h>

int signals_open(void)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGHUP);
	sigprocmask(SIG_BLOCK, &signals, NULL);

	const int fd = signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK);

	return fd < 0 ? -errno : fd;
}

int signals_read(int fd)
{
	struct signalfd_siginfo info;

	return read(fd, &info, sizeof(info)) == sizeof(info) ? (int)info.ssi_signo : 0;
}

int wait_until(struct pollfd *fds, size_t count, usec_t deadline)
{
	const struct timespec timeout = clock_to_timespec(usec_max(deadline - clock_now(), 0));

	for (size_t i = 0; i < count; i++)
		fds[i].revents = 0;

	const int ready = ppoll(fds, count, deadline >= NEVER ? NULL : &timeout, NULL);

	return ready < 0 ? -errno : ready;
}
