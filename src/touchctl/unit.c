#include "touchctl/unit.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/str.h"

#define INSTANCE_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789:_.-"

enum {
	OUTPUT_SIZE = 1024
};

bool unit_has_systemd(void)
{
	return access("/run/systemd/system", F_OK) == 0;
}

static bool is_config_directory(const char *directory)
{
	char real[PATH_MAX];
	char wanted[PATH_MAX];

	return realpath(directory, real) && realpath(CONFIG_DIR, wanted) && !strcmp(real, wanted);
}

bool unit_name_for(const char *config_path, char name[static UNIT_NAME_SIZE])
{
	const char *slash = strrchr(config_path, '/');
	const char *file = slash ? slash + 1 : config_path;
	const char *suffix = strrchr(file, '.');
	char directory[PATH_MAX];

	name[0] = '\0';
	str_copy(directory, sizeof(directory), config_path);
	if (!suffix || suffix == file || strcmp(suffix, ".conf") != 0 ||
	    file[strspn(file, INSTANCE_CHARACTERS)] || !is_config_directory(dirname(directory)))
		return false;
	if (strcmp(file, "touchd.conf") == 0)
		return str_copy(name, UNIT_NAME_SIZE, "touchd.service");
	return str_format(name, UNIT_NAME_SIZE, "touchd@%.*s.service", (int)(suffix - file), file);
}

/* Starts a program. Returns a descriptor for reading its stdout, or a negative errno. */
static int spawn(const char *const *words, pid_t *pid)
{
	posix_spawn_file_actions_t actions;
	char *const *argv;
	int ends[2];

	/* posix_spawnp() does not modify argv, but its parameter is not const. */
	memcpy(&argv, &words, sizeof(argv));
	if (pipe2(ends, O_CLOEXEC) < 0)
		return -errno;
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);

	const int errnum = posix_spawnp(pid, words[0], &actions, NULL, argv, environ);

	posix_spawn_file_actions_destroy(&actions);
	close(ends[1]);
	if (errnum)
		close(ends[0]);
	return errnum ? -errnum : ends[0];
}

/* Captures systemctl's stdout in `output`. Its stderr is not redirected. */
static int run_systemctl(const char *const *words, char output[static OUTPUT_SIZE],
			 struct error *error)
{
	pid_t pid = 0;
	const int fd = spawn(words, &pid);
	size_t length = 0;
	int status = 0;

	output[0] = '\0';
	if (fd < 0)
		return FAIL(error, fd, "cannot run systemctl: %s", strerror(-fd));
	for (ssize_t got; (got = read(fd, output + length, OUTPUT_SIZE - 1 - length)) > 0;)
		length += (size_t)got;
	output[length] = '\0';
	close(fd);
	if (waitpid(pid, &status, 0) < 0 || status != 0)
		return FAIL(error, -EIO, "'systemctl %s' failed", words[1]);
	return 0;
}

static void parse_property(const char *output, const char *label,
			   char value[static UNIT_PROPERTY_SIZE])
{
	const char *found = strstr(output, label);
	const char *start = found ? found + strlen(label) : "";

	str_format(value, UNIT_PROPERTY_SIZE, "%.*s", (int)strcspn(start, "\n"), start);
}

int unit_get_state(const char *name, struct unit_state *state, struct error *error)
{
	const char *const words[] = {
		"systemctl", "show", "--no-pager", "--property=LoadState,ActiveState,UnitFileState",
		name,	     NULL
	};
	char output[OUTPUT_SIZE];
	const int r = run_systemctl(words, output, error);

	parse_property(output, "LoadState=", state->load);
	parse_property(output, "ActiveState=", state->active);
	parse_property(output, "UnitFileState=", state->file);
	return r;
}

int unit_enable(const char *name, struct error *error)
{
	const char *const words[] = { "systemctl", "enable", "--now", "--quiet", name, NULL };
	char output[OUTPUT_SIZE];
	const int r = run_systemctl(words, output, error);

	return r < 0 ? FAIL(error, r, "%s; see 'journalctl -u %s'", error->text, name) : 0;
}
