#include "control/command.h"

#include <stdlib.h>
#include <string.h>

#include "base/str.h"

/* Long enough for an init that fails, a reset, and another init. */
#define RESUME_TIMEOUT SEC(3)

#define START_RETRY MSEC(10)

static usec_t run_function(struct command *command)
{
	struct chip *chip = command_chip(command);

	if (command->kind.about.pauses && command->call.step == 0)
		command_pause(command);

	const usec_t r = command->kind.about.run(chip, &command->call);

	if (r < 0)
		command->error = chip->error;
	return r;
}

/* `arguments` is the text that --help shows, such as "ADDRESS [COUNT]". */
static bool accepts_count(const char *arguments, size_t count)
{
	size_t min = 0;
	size_t max = 0;

	for (const char *word = arguments; word; word = strchr(word + 1, ' ')) {
		min += word[word[0] == ' '] != '[';
		max++;
	}
	return count >= min && (count <= max || (arguments && strstr(arguments, "...")));
}

static bool find_in_table(const struct common_command *table, const char *name,
			  struct common_command *kind)
{
	for (; table->about.name; table++) {
		if (strcmp(name, table->about.name) == 0) {
			*kind = *table;
			return true;
		}
	}
	return false;
}

static bool find_kind(const struct chip_family *family, const char *name,
		      struct common_command *kind)
{
	if (find_in_table(common_commands, name, kind) ||
	    find_in_table(internal_commands, name, kind))
		return true;
	for (const struct chip_function *own = family->functions; own && own->name; own++) {
		if (strcmp(name, own->name) == 0) {
			*kind = (struct common_command){ *own, NEED_RUNNING, run_function };
			return true;
		}
	}
	return false;
}

int command_find(const struct chip_family *family, const char *const *words,
		 struct common_command *kind, struct error *error)
{
	char listed[ERROR_SIZE / 2] = "";
	size_t count = 0;

	if (!words[0])
		return FAIL(error, -EINVAL, "no command was given");
	if (!find_kind(family, words[0], kind)) {
		for (const struct chip_function *own = family->functions; own && own->name; own++)
			str_append_item(listed, sizeof(listed), own->name);
		return FAIL(error, -EOPNOTSUPP, "%s chips have no '%.40s'%s%s", family->title,
			    words[0], listed[0] ? "; their functions are: " : "", listed);
	}
	while (words[count + 1])
		count++;
	if (!accepts_count(kind->about.arguments, count))
		return FAIL(error, -EINVAL, "%s takes %s", kind->about.name,
			    kind->about.arguments ? kind->about.arguments : "no arguments");
	return 0;
}

struct command *command_new(struct command_host *host, const char *request, size_t length)
{
	struct command *command = calloc(1, sizeof(*command));
	size_t count = 0;

	if (!command)
		return NULL;
	command->host = host;
	command->reloads = host->reloads;
	command->deadline = NEVER;
	command->call.words = command->words + 1;
	command->call.reply = &command->reply;
	memcpy(command->request, request, length);
	for (size_t start = 0, i = 0; i < length; i++) {
		if (request[i] == '\0') {
			command->words[count++] = command->request + start;
			start = i + 1;
		}
	}
	return command;
}

void command_pause(struct command *command)
{
	command->has_paused = true;
	engine_pause(command_engine(command), command->kind.about.name, command->now);
}

void command_resume(struct command *command, bool reset)
{
	command->has_paused = false;
	command->deadline = command->now + RESUME_TIMEOUT;
	engine_resume(command_engine(command), reset, command->now);
}

int command_fail_with_state(struct command *command)
{
	struct engine_status status;

	engine_get_status(command_engine(command), &status);
	if (status.state == STATE_ASLEEP)
		return FAIL(&command->error, -EAGAIN,
			    "the chip is asleep; run 'touchctl wake' first");
	if (status.state == STATE_PAUSED)
		return FAIL(&command->error, -EAGAIN, "another command is running (%s); try again",
			    status.text);
	return FAIL(&command->error, -EAGAIN, "the chip is not ready (%s)", status.text);
}

/* Runs before each step, because the chip may have failed or been removed in between. */
static int check_need(struct command *command)
{
	const enum touch_state state = engine_state(command_engine(command));
	bool met = true;

	if (command->reloads != command->host->reloads)
		return FAIL(&command->error, -ECANCELED, "the daemon has reloaded; try again");
	if (command->has_paused)
		met = state == STATE_PAUSED;
	else if (command->kind.need == NEED_RUNNING)
		met = state == STATE_RUNNING;
	else if (command->kind.need == NEED_BUS)
		met = state != STATE_WAITING && state != STATE_PAUSED;
	return met ? 0 : command_fail_with_state(command);
}

/* The chip's init ends within seconds. Wait for it, so that a script need not retry. */
static bool must_wait_for_init(struct command *command)
{
	return command->call.step == 0 &&
	       (command->kind.need == NEED_BUS || command->kind.need == NEED_RUNNING) &&
	       engine_state(command_engine(command)) == STATE_STARTING;
}

static usec_t run_step(struct command *command)
{
	const struct chip_family *family = command->host->config->engine.family;
	int r = 0;

	if (command->call.step == 0)
		r = command_find(family, command->words, &command->kind, &command->error);
	if (r >= 0 && must_wait_for_init(command))
		return START_RETRY;
	if (r >= 0)
		r = check_need(command);
	if (r < 0) {
		command->has_paused = false;
		return r;
	}

	const usec_t wait = command->kind.run(command);

	command->call.step++;
	return wait;
}

static bool await_running(struct command *command)
{
	command->due = command->deadline;
	if (engine_state(command_engine(command)) == STATE_RUNNING)
		return true;
	if (command->now < command->deadline)
		return false;
	if (command->result >= 0)
		command->result = command_fail_with_state(command);
	return true;
}

bool command_step(struct command *command, usec_t now)
{
	command->now = now;
	if (command->deadline != NEVER)
		return await_running(command);
	if (now < command->due)
		return false;

	const usec_t wait = run_step(command);

	/* The wait counts from the end of the step, which a slow bus can put well after `now`. */
	command->due = clock_now() + wait;
	if (wait > 0)
		return false;
	command->result = (int)wait;
	if (command->has_paused)
		command_resume(command, false);
	return command->deadline == NEVER || await_running(command);
}
