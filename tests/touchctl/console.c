#include "touchctl/console.h"

#include <ctype.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/wait.h"
#include "support/harness.h"

#define TIMEOUT SEC(120)

enum {
	TEXT_SIZE = 1 << 22,
	TAIL_LENGTH = 1500,
	CANNOT_RUN = 127,
	KILLED = 128,
};

static struct {
	int master;
	pid_t pid;
	size_t length;
	size_t awaited;
	char text[TEXT_SIZE];
} console;

void console_resize(unsigned short columns, unsigned short rows)
{
	const struct winsize size = { .ws_col = columns, .ws_row = rows };

	require(ioctl(console.master, TIOCSWINSZ, &size) == 0, "cannot resize: %m");
}

void console_start(const char *const *argv)
{
	console.master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
	console.length = console.awaited = 0;
	console.text[0] = '\0';
	require(console.master >= 0 && unlockpt(console.master) == 0, "no pseudo-terminal: %m");
	console_resize(CONSOLE_COLUMNS, CONSOLE_ROWS);

	const int slave = open(ptsname(console.master), O_RDWR | O_NOCTTY | O_CLOEXEC);

	console.pid = fork();
	require(slave >= 0 && console.pid >= 0, "cannot start: %m");
	if (console.pid > 0) {
		close(slave);
		return;
	}
	setsid();
	ioctl(slave, TIOCSCTTY, 0);
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		dup2(slave, fd);
	setenv("TERM", "xterm", true);
	execvp(argv[0], (char *const *)argv);
	_exit(CANNOT_RUN);
}

/* Returns false at the deadline, or when the program has closed the terminal. */
static bool read_more(usec_t deadline)
{
	struct pollfd fd = { console.master, POLLIN };

	if (clock_now() >= deadline || wait_until(&fd, 1, deadline) <= 0)
		return false;

	const ssize_t length =
		read(fd.fd, console.text + console.length, TEXT_SIZE - 1 - console.length);

	console.length += length > 0 ? length : 0;
	console.text[console.length] = '\0';
	return length > 0;
}

const char *console_text(void)
{
	return console.text;
}

const char *console_tail(void)
{
	return console.text + (console.length > TAIL_LENGTH ? console.length - TAIL_LENGTH : 0);
}

void console_await(const char *part)
{
	const usec_t deadline = clock_now() + TIMEOUT;
	const char *found;

	while (!(found = strstr(console.text + console.awaited, part)))
		require(read_more(deadline), "'%s' was not printed in:\n%s", part, console_tail());
	console.awaited = found - console.text + strlen(part);
}

const char *console_await_any(const char *const *parts)
{
	const usec_t deadline = clock_now() + TIMEOUT;

	do {
		for (const char *at = console.text + console.awaited; *at; at++) {
			for (const char *const *part = parts; *part; part++) {
				if (strncmp(at, *part, strlen(*part)) != 0)
					continue;
				console.awaited = at - console.text + strlen(*part);
				return *part;
			}
		}
	} while (read_more(deadline));
	require(clock_now() < deadline, "nothing more was printed after:\n%s", console_tail());
	return NULL;
}

void console_wait(usec_t time)
{
	const usec_t deadline = clock_now() + time;

	while (read_more(deadline))
		;
	wait_until(NULL, 0, deadline);
}

void console_type(const char *keys)
{
	require(write(console.master, keys, strlen(keys)) == (ssize_t)strlen(keys), "cannot type");
}

void console_answer(const char *question, const char *reply)
{
	console_await(question);
	console_type(format("%s\n", reply));
}

pid_t console_pid(void)
{
	return console.pid;
}

struct termios console_modes(void)
{
	struct termios modes;

	require(tcgetattr(console.master, &modes) == 0, "no modes: %m");
	return modes;
}

const char *console_picture(void)
{
	const char *start = NULL;
	const char *end = NULL;

	for (const char *at = console.text; (at = strstr(at, "\033[H")) && strstr(at, "\033[J");
	     at = end) {
		start = at;
		end = strstr(at, "\033[J");
	}
	require(start, "there is no picture in:\n%s", console_tail());

	char *picture = format("%.*s", (int)(end - start), start);
	size_t length = 0;

	for (const char *at = start; at < end; at++) {
		if (*at == '\033')
			while (!isalpha(*at))
				at++;
		else if (*at != '\r')
			picture[length++] = *at;
	}
	picture[length] = '\0';
	return picture;
}

int console_finish(void)
{
	const usec_t deadline = clock_now() + TIMEOUT;
	int status = 0;

	while (read_more(deadline))
		;
	require(clock_now() < deadline, "the program did not exit:\n%s", console_tail());
	require(waitpid(console.pid, &status, 0) == console.pid, "cannot wait");
	assert_lacks(console.text, "Sanitizer");
	return WIFEXITED(status) ? WEXITSTATUS(status) : KILLED + WTERMSIG(status);
}
