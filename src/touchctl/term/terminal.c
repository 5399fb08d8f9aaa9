#include "touchctl/term/terminal.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "base/wait.h"
#include "touchctl/term/log-buffer.h"

/* Switch to the alternate screen, hide the cursor and turn off line wrapping. */
#define ENTER_SCREEN "\033[?1049h\033[?25l\033[?7l"
#define LEAVE_SCREEN "\033[?7h\033[?25h\033[?1049l"

enum {
	POLL_KEYS,
	POLL_SIGNALS,
};

/* Used if the terminal reports no size, as on a serial console. */
enum {
	DEFAULT_COLUMNS = 80,
	DEFAULT_ROWS = 24,
};

static void read_size(struct terminal *terminal)
{
	struct winsize size = { 0 };

	ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
	terminal->columns = size.ws_col ? size.ws_col : DEFAULT_COLUMNS;
	terminal->rows = size.ws_row ? size.ws_row : DEFAULT_ROWS;
}

static void enter_screen(struct terminal *terminal)
{
	if (tcgetattr(STDIN_FILENO, &terminal->old_modes) == 0) {
		struct termios modes = terminal->old_modes;

		modes.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
		modes.c_cc[VMIN] = 1;
		modes.c_cc[VTIME] = 0;
		tcsetattr(STDIN_FILENO, TCSANOW, &modes);
		terminal->keys = STDIN_FILENO;
	}
	fputs(ENTER_SCREEN, stdout);
	read_size(terminal);
}

static void leave_screen(const struct terminal *terminal)
{
	fputs(LEAVE_SCREEN, stdout);
	fflush(stdout);
	if (terminal->keys >= 0)
		tcsetattr(terminal->keys, TCSAFLUSH, &terminal->old_modes);
}

int terminal_open(struct terminal *terminal, struct error *error)
{
	static const int caught[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP, SIGWINCH };
	sigset_t signals;

	sigemptyset(&signals);
	for (size_t i = 0; i < ARRAY_SIZE(caught); i++)
		sigaddset(&signals, caught[i]);
	*terminal = (struct terminal){
		.keys = -1,
		.signals = signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK),
	};
	if (terminal->signals < 0)
		return FAIL(error, -errno, "cannot watch for signals: %s", strerror(errno));
	sigprocmask(SIG_BLOCK, &signals, &terminal->old_mask);
	log_buffer_begin();
	enter_screen(terminal);
	return 0;
}

void terminal_close(struct terminal *terminal)
{
	leave_screen(terminal);
	log_buffer_flush();
	close(terminal->signals);
	sigprocmask(SIG_SETMASK, &terminal->old_mask, NULL);
}

void terminal_prepare(const struct terminal *terminal,
		      struct pollfd fds[static TERMINAL_POLL_COUNT])
{
	fds[POLL_KEYS] = (struct pollfd){ .fd = terminal->keys, .events = POLLIN };
	fds[POLL_SIGNALS] = (struct pollfd){ .fd = terminal->signals, .events = POLLIN };
}

static void suspend(struct terminal *terminal)
{
	leave_screen(terminal);
	raise(SIGSTOP);
	enter_screen(terminal);
}

enum terminal_event terminal_step(struct terminal *terminal,
				  const struct pollfd fds[static TERMINAL_POLL_COUNT])
{
	char key = 0;

	if (fds[POLL_KEYS].revents &&
	    (read(terminal->keys, &key, 1) != 1 || key == 'q' || key == 'Q'))
		return TERMINAL_QUIT;
	switch (fds[POLL_SIGNALS].revents ? signals_read(terminal->signals) : 0) {
	case 0:
		return TERMINAL_NO_EVENT;
	case SIGWINCH:
		read_size(terminal);
		return TERMINAL_REDRAW;
	case SIGTSTP:
		suspend(terminal);
		return TERMINAL_REDRAW;
	default:
		return TERMINAL_QUIT;
	}
}
