#include "touchctl/setup/rollback.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/file.h"
#include "base/log.h"
#include "base/str.h"
#include "base/text.h"
#include "config/edit.h"
#include "control/client.h"

struct file_copy {
	mode_t mode;
	size_t length;
	uint8_t bytes[TEXT_FILE_LIMIT];
};

/* In memory that both processes share. */
struct rollback {
	bool is_cancelled;
	struct file_copy original;
	struct file_copy abandoned;
};

static int read_copy(const char *path, struct file_copy *copy, struct error *error)
{
	struct stat status = { 0 };
	FILE *file = fopen(path, "re");

	if (!file)
		return FAIL(error, -errno, "%s: %s", path, strerror(errno));
	copy->length = fread(copy->bytes, 1, sizeof(copy->bytes), file);

	const bool failed = ferror(file) || fstat(fileno(file), &status) < 0;

	fclose(file);
	copy->mode = status.st_mode & FILE_MODE_PERMISSIONS;
	return failed ? FAIL(error, -EIO, "%s: cannot read it", path) : 0;
}

static int write_copy(const char *path, const struct file_copy *copy, struct error *error)
{
	struct atomic_file file;
	int r = atomic_file_open(&file, path, copy->mode, error);

	if (r < 0)
		return r;
	fwrite(copy->bytes, 1, copy->length, file.stream);
	r = atomic_file_commit(&file, error);
	atomic_file_close(&file);
	return r;
}

/* The file and its backup change places, so the answers are not lost. */
static int restore(struct rollback *rollback, const char *path, struct error *error)
{
	const struct file_copy *original = &rollback->original;
	struct file_copy *abandoned = &rollback->abandoned;
	struct reply reply = { 0 };
	char backup[PATH_MAX];
	int r = read_copy(path, abandoned, error);

	if (r < 0 || (abandoned->length == original->length &&
		      memcmp(abandoned->bytes, original->bytes, original->length) == 0))
		return r;
	r = write_copy(path, original, error);
	if (r < 0)
		return r;
	r = client_call(path, (const char *const[]){ "reload", NULL }, &reply, error);
	log_info("Setup did not finish, so %s is as it was before.", path);
	if (r < 0 && r != CLIENT_NO_DAEMON)
		log_error("touchd has not reloaded: %s", error->text);
	str_format(backup, sizeof(backup), "%s" CONFIG_BACKUP_SUFFIX, path);
	r = write_copy(backup, abandoned, error);
	if (r >= 0)
		log_info("Your answers are in %s.", backup);
	return r;
}

/* Passes signals on to the child until it has ended, and returns its wait status. */
static int wait_for_child(pid_t child, const sigset_t *signals)
{
	int status = 0;

	while (waitpid(child, &status, WNOHANG) == 0) {
		siginfo_t info = { 0 };
		const int number = sigwaitinfo(signals, &info);
		/* The terminal sends these to both processes. */
		const bool is_from_key =
			info.si_code == SI_KERNEL && (number == SIGINT || number == SIGQUIT);

		if (number > 0 && number != SIGCHLD && !is_from_key)
			kill(child, number);
	}
	return status;
}

static _Noreturn void exit_as_child(int status, const sigset_t *old_mask)
{
	if (WIFEXITED(status))
		_exit(WEXITSTATUS(status));
	raise(WTERMSIG(status));
	sigprocmask(SIG_SETMASK, old_mask, NULL);
	_exit(EXIT_FAILED);
}

static int fork_and_supervise(struct rollback *rollback, const char *path, struct error *error)
{
	static const int numbers[] = { SIGCHLD, SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM };
	sigset_t signals;
	sigset_t old_mask;

	sigemptyset(&signals);
	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
		sigaddset(&signals, numbers[i]);
	sigprocmask(SIG_BLOCK, &signals, &old_mask);
	/* If it was ignored when this program started, the child could not be waited for. */
	signal(SIGCHLD, SIG_DFL);

	const pid_t child = fork();

	if (child <= 0) {
		const int r =
			child < 0 ? FAIL(error, -errno, "cannot fork: %s", strerror(errno)) : 0;

		prctl(PR_SET_PDEATHSIG, SIGTERM);
		sigprocmask(SIG_SETMASK, &old_mask, NULL);
		return r;
	}

	const int status = wait_for_child(child, &signals);

	/* End the line of the prompt that was interrupted. */
	if (WIFSIGNALED(status) && isatty(STDERR_FILENO))
		fputc('\n', stderr);
	if (!rollback->is_cancelled && restore(rollback, path, error) < 0)
		log_error("%s", error->text);
	exit_as_child(status, &old_mask);
}

int rollback_begin(struct rollback **rollback, const char *path, struct error *error)
{
	struct rollback *shared = mmap(NULL, sizeof(*shared), PROT_READ | PROT_WRITE,
				       MAP_SHARED | MAP_ANONYMOUS, -1, 0);

	if (shared == MAP_FAILED)
		return FAIL(error, -ENOMEM, "out of memory");
	*rollback = shared;

	const int r = read_copy(path, &shared->original, error);

	return r < 0 ? r : fork_and_supervise(shared, path, error);
}

void rollback_cancel(struct rollback *rollback)
{
	if (rollback)
		rollback->is_cancelled = true;
}
