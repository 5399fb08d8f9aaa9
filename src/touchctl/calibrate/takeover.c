#include "touchctl/calibrate/takeover.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/log.h"

/* Not "touchctl", so that "killall -9 touchctl" leaves it to do its work. */
#define GUARD_NAME "console-guard"

/* Logs last, because a write to stderr can block. */
static void restore(const struct takeover *takeover)
{
	struct error error;
	int r = framebuffer_write(&takeover->framebuffer, takeover->saved_rows, &error);

	if (takeover->vt.number && vt_set_graphics(takeover->vt.number, false, &error) < 0)
		r = -EIO;
	if (takeover->vt.blanked)
		framebuffer_set_blank(&takeover->framebuffer, true);
	if (r < 0)
		log_warning("the screen was not restored: %s", error.text);
}

static _Noreturn void run_guard(const struct takeover *takeover, int pipe_end)
{
	sigset_t all;
	char byte;

	sigfillset(&all);
	sigprocmask(SIG_SETMASK, &all, NULL);
	prctl(PR_SET_NAME, GUARD_NAME);
	while (read(pipe_end, &byte, 1) < 0 && errno == EINTR)
		;
	restore(takeover);
	_exit(EXIT_DONE);
}

static int start_guard(struct takeover *takeover, struct error *error)
{
	int ends[2];

	if (pipe2(ends, O_CLOEXEC) < 0)
		return FAIL(error, -EIO, "cannot make a pipe: %s", strerror(errno));
	takeover->guard = fork();
	if (takeover->guard == 0) {
		close(ends[1]);
		run_guard(takeover, ends[0]);
	}
	if (takeover->guard < 0) {
		error_set(error, "cannot start a process: %s", strerror(errno));
		close(ends[0]);
		close(ends[1]);
		return -EIO;
	}
	/* Its own process group keeps it out of "kill -9 %1". */
	setpgid(takeover->guard, takeover->guard);
	close(ends[0]);
	takeover->guard_pipe = ends[1];
	return 0;
}

static void stop_guard(const struct takeover *takeover)
{
	kill(takeover->guard, SIGKILL);
	waitpid(takeover->guard, NULL, 0);
	close(takeover->guard_pipe);
}

static int check_free(struct takeover *takeover, struct error *error)
{
	const struct framebuffer *framebuffer = &takeover->framebuffer;
	int r = framebuffer_check_visible(framebuffer, error);

	if (r >= 0)
		r = framebuffer_check_unused(framebuffer, error);
	if (r >= 0)
		r = vt_get_active(&takeover->vt, error);
	if (r < 0)
		return r;
	/* Nothing tells which framebuffer that program draws on. */
	if (takeover->vt.graphics)
		return FAIL(error, -EBUSY,
			    "%s is not free: a compositor or another program has tty%u in graphics "
			    "mode",
			    framebuffer->path, takeover->vt.number);
	if (!takeover->vt.number || !framebuffer_shows_vt(framebuffer, takeover->vt.number))
		takeover->vt = (struct vt_state){ 0 };
	return 0;
}

static int save_picture(struct takeover *takeover, struct error *error)
{
	const struct framebuffer *framebuffer = &takeover->framebuffer;

	takeover->saved_rows = malloc(framebuffer->length);
	if (!takeover->saved_rows)
		return FAIL(error, -ENOMEM, "out of memory");

	const int r = framebuffer_read(framebuffer, takeover->saved_rows, error);

	/* The rows may have pixels beside the visible ones. Those must stay as they are. */
	if (r >= 0)
		memcpy(framebuffer->rows, takeover->saved_rows, framebuffer->length);
	return r;
}

static void release(struct takeover *takeover)
{
	free(takeover->saved_rows);
	takeover->saved_rows = NULL;
	framebuffer_close(&takeover->framebuffer);
}

int takeover_begin(struct takeover *takeover, const char *path, struct error *error)
{
	*takeover = (struct takeover){ 0 };

	int r = framebuffer_open(&takeover->framebuffer, path, error);

	if (r >= 0)
		r = check_free(takeover, error);
	if (r >= 0)
		r = save_picture(takeover, error);
	if (r >= 0)
		r = start_guard(takeover, error);
	if (r < 0) {
		release(takeover);
		return r;
	}
	/* Unblank first. The kernel does not unblank a console that is in graphics mode. */
	framebuffer_set_blank(&takeover->framebuffer, false);
	r = takeover->vt.number ? vt_set_graphics(takeover->vt.number, true, error) : 0;
	if (r < 0) {
		takeover->vt.number = 0;
		takeover_end(takeover);
	}
	return r;
}

int takeover_show(const struct takeover *takeover, struct error *error)
{
	const struct framebuffer *framebuffer = &takeover->framebuffer;

	return framebuffer_write(framebuffer, framebuffer->rows, error);
}

void takeover_end(struct takeover *takeover)
{
	restore(takeover);
	stop_guard(takeover);
	release(takeover);
}
