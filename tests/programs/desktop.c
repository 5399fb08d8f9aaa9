#include "programs/desktop.h"

#include <fcntl.h>
#include <limits.h>
#include <linux/kd.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "programs/clients/buttons.h"
#include "support/harness.h"

#define PAGE SOURCE_DIR "/docs/programs.md"
#define FENCE "```"
#define EXAMPLE_OUTPUT "DSI-1"
#define EXAMPLE_OUTPUT_IN_QT "DSI1"
#define PANEL_OUTPUT_IN_QT "Virtual2"
#define UDEV_RULE "/run/udev/rules.d/99-recipe.rules"

/* This only catches a hang. Large programs start slowly under emulation. */
#define TIMEOUT SEC(180)
#define POLL_PERIOD MSEC(100)

static const struct program *current;
static struct process server;
static struct process client;

static const char *last_errors(struct process process)
{
	return shell(format("tail -c 1500 %s", process.err_path));
}

static void require_alive(struct process process)
{
	require(waitpid(process.pid, NULL, WNOHANG) == 0, "%s: a process has ended:\n%s",
		current->name, last_errors(process));
}

void desktop_await_running(void)
{
	const usec_t deadline = clock_now() + TIMEOUT;

	for (; !strstr(RUN("touchctl", "status").out, "running: "); rig_wait(POLL_PERIOD))
		require(clock_now() < deadline, "touchd does not run");
}

/* Qt leaves the console in graphics mode, and then no server can switch to its own console. */
static void reset_console(void)
{
	const int console = open("/dev/tty0", O_RDWR | O_NOCTTY | O_CLOEXEC);

	require(console >= 0 && ioctl(console, KDSETMODE, KD_TEXT) == 0,
		"cannot reset the console: %m");
	close(console);
}

void desktop_prepare(enum outputs outputs, const char *keys)
{
	char directory[PATH_MAX];

	require(getcwd(directory, sizeof(directory)), "cannot get the directory: %m");
	reset_console();
	shell("rm -f " UDEV_RULE " && mkdir -p -m 700 runtime");
	setenv("XDG_RUNTIME_DIR", format("%s/runtime", directory), 1);
	/* This chip can flag a palm, and has buttons. */
	service_prepare(&panels[PANEL_MSI]);
	rig_configure(format(BOTH_LINES "%s", keys));
	write_file(CONFIG_DIR "/touchd.conf", read_file(RIG_CONFIG));
	shell("udevadm control --reload");
	service_launch();
	shell("udevadm settle");
	shell(format("echo %s >/sys/class/drm/card0-" PANEL_OUTPUT "/status",
		     outputs == TWO_OUTPUTS ? "on" : "off"));
}

void desktop_add_udev_rule(const char *rule)
{
	write_file(UDEV_RULE, rule);
	shell(recipe("udevadm trigger"));
	shell("udevadm settle");
}

void desktop_touch(struct hand hand)
{
	rig_set_hand(hand);
	require(rig_await(&hand, TIMEOUT) != NEVER, "touchd did not report %u fingers", hand.count);
}

static const char *replace(const char *text, const char *old, const char *new)
{
	for (const char *found; (found = strstr(text, old));)
		text = format("%.*s%s%s", (int)(found - text), text, new, found + strlen(old));
	return text;
}

const char *recipe(const char *marker)
{
	const char *match = NULL;
	const char *rest = read_file(PAGE);

	for (const char *fence; (fence = strstr(rest, FENCE));) {
		const char *start = strchrnul(fence, '\n');
		const char *end = strstr(start, FENCE);

		require(end, PAGE " has a code block with no end");

		const char *block = format("%.*s", (int)(end - start - 1), start + 1);

		if (strstr(block, marker)) {
			require(!match, PAGE " has two recipes with '%s'", marker);
			match = block;
		}
		rest = end + strlen(FENCE);
	}
	require(match, PAGE " has no recipe with '%s'", marker);
	match = replace(match, EXAMPLE_OUTPUT, PANEL_OUTPUT);
	return replace(match, EXAMPLE_OUTPUT_IN_QT, PANEL_OUTPUT_IN_QT);
}

/* With exec, a signal reaches the program and not a shell. */
static struct process start_command(const char *command)
{
	return START("sh", "-c", format("exec env %s", command));
}

const char *program_output(void)
{
	return read_file(client.out_path);
}

bool program_await(const char *line, unsigned int times, usec_t timeout)
{
	const usec_t deadline = clock_now() + timeout;

	while (count_of(program_output(), line) < times) {
		require_alive(client);
		if (clock_now() >= deadline)
			return false;
		rig_wait(POLL_PERIOD);
	}
	return true;
}

static void start_client(void)
{
	client = start_command(current->command ? current->command : "./app");
	require(program_await(current->ready ? current->ready : READY_LINE, 1, TIMEOUT),
		"%s: the client did not start:\n%s", current->name, last_errors(client));
}

static void start_server(void)
{
	const usec_t deadline = clock_now() + TIMEOUT;

	server = start_command(current->server);
	for (; RUN("sh", "-c", current->server_is_ready).status != 0; rig_wait(POLL_PERIOD)) {
		require_alive(server);
		require(clock_now() < deadline, "%s did not start:\n%s", current->name,
			last_errors(server));
	}
}

void program_start(const struct program *program)
{
	current = program;
	if (program->client)
		shell(format("ln -sf '" CLIENTS "%s' app", program->client));
	if (program->server)
		start_server();
	start_client();
}

void program_replace_client(void)
{
	process_stop(client, SIGTERM);
	start_client();
}

void program_stop(void)
{
	process_stop(client, SIGTERM);
	if (current->server)
		process_stop(server, SIGTERM);
}
