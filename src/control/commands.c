/* The commands that every family has. */
#include <unistd.h>

#include "base/str.h"
#include "control/command.h"

enum {
	INHIBIT_SECONDS_MIN = 2,
	INHIBIT_SECONDS_MAX = 3600,
};

static const struct chip_family *family_of(const struct command *command)
{
	return command->host->config->engine.family;
}

static usec_t forward_error(struct command *command, usec_t result)
{
	if (result == CHIP_ERR_IO && engine_state(command_engine(command)) == STATE_ASLEEP)
		return command_fail_with_state(command);
	if (result < 0)
		command->error = command_chip(command)->error;
	return result;
}

static usec_t report_status(struct command *command)
{
	struct reply *reply = &command->reply;
	struct engine_status status;

	engine_get_status(command_engine(command), &status);
	reply_text(reply, "state", "%s", touch_state_name(status.state));
	reply_text(reply, "text", "%s", status.text);
	reply_bool(reply, "daemon", command->host->reload != NULL);
	if (command->host->reload)
		reply_number(reply, "pid", getpid());
	reply_text(reply, "protocol", "%s", status.protocol);
	reply_text(reply, "chip", "%s", status.chip);
	reply_text(reply, "firmware", "%s", status.identity.firmware);
	reply_bool(reply, "polling", status.mode != IRQ_MODE_INTERRUPT);
	reply_bool(reply, "inhibited", status.inhibited);
	reply_number(reply, "reports_per_second", rate_per_second(&command->host->rate));
	reply_number(reply, "reads", (double)status.counts.reports);
	reply_number(reply, "errors", (double)status.counts.errors);
	reply_number(reply, "rejected_frames", (double)status.counts.rejected);
	reply_number(reply, "resets", (double)status.counts.resets);
	if (status.warning.text[0])
		reply_text(reply, "warning", "%s", status.warning.text);
	return 0;
}

static usec_t inhibit(struct command *command)
{
	const char *word = command->call.words[0];
	int64_t seconds = 0;
	bool on = false;

	/* As everywhere, 1 and 0 are on and off. */
	if (setting_bool.parse(NULL, word, &on, &command->error) >= 0)
		command->host->inhibited_until = on ? NEVER : 0;
	else if (str_to_integer(word, &seconds) && seconds >= INHIBIT_SECONDS_MIN &&
		 seconds <= INHIBIT_SECONDS_MAX)
		command->host->inhibited_until = command->now + SEC(seconds);
	else
		return FAIL(&command->error, -EINVAL,
			    "inhibit takes on, off, or whole seconds from %d to %d",
			    INHIBIT_SECONDS_MIN, INHIBIT_SECONDS_MAX);
	return 0;
}

static usec_t reload(struct command *command)
{
	return command->host->reload(command->host, &command->error);
}

static int find_sleep_mode(struct command *command, const struct sleep_mode **mode)
{
	const struct chip_family *family = family_of(command);
	const char *name = command->call.words[0];
	char listed[ERROR_SIZE / 2] = "";

	if (!family->sleep_modes)
		return FAIL(&command->error, -EOPNOTSUPP, "%s chips have no known way to sleep",
			    family->title);
	for (*mode = family->sleep_modes; (*mode)->name; (*mode)++) {
		if (!name || str_same_word(name, (*mode)->name))
			return 0;
		str_append_item(listed, sizeof(listed), (*mode)->name);
	}
	return FAIL(&command->error, -EINVAL, "'%s' is not one of %s", name, listed);
}

static int check_wake_source(struct command *command, const struct sleep_mode *mode)
{
	const struct engine *engine = command_engine(command);

	if (!(mode->wake_sources & engine_wake_sources(engine)))
		return FAIL(&command->error, -EOPNOTSUPP,
			    "nothing could wake the chip from '%s'; wire and set %sreset-gpio",
			    mode->name, mode->wake_sources & WAKE_BY_INT ? "int-gpio or " : "");
	if (mode->wakes_on_gesture && engine_irq_mode(engine) != IRQ_MODE_INTERRUPT)
		return FAIL(&command->error, -EOPNOTSUPP,
			    "'%s' needs a working INT line; wire and set int-gpio", mode->name);
	return 0;
}

static usec_t go_to_sleep(struct command *command)
{
	struct engine *engine = command_engine(command);
	const struct sleep_mode *mode = NULL;
	usec_t r = find_sleep_mode(command, &mode);

	if (r < 0 || engine_sleep_mode(engine) == mode)
		return r;
	if (command->call.step == 0) {
		if (engine_state(engine) != STATE_RUNNING)
			return command_fail_with_state(command);
		r = check_wake_source(command, mode);
		if (r < 0)
			return r;
		command_pause(command);
	}
	r = forward_error(command, family_of(command)->sleep(command_chip(command), mode,
							     command->call.step));
	if (r != 0)
		return r;
	command->has_paused = false;
	engine_sleep(engine, mode, command->now);
	return 0;
}

static usec_t wake(struct command *command)
{
	const enum touch_state state = engine_state(command_engine(command));

	if (state == STATE_ASLEEP)
		command_resume(command, false);
	return state == STATE_RECOVERING ? command_fail_with_state(command) : 0;
}

static int check_reset_line(struct command *command)
{
	if (!family_of(command)->reset)
		return FAIL(&command->error, -EOPNOTSUPP, "%s chips have no reset pin",
			    family_of(command)->title);
	if (engine_wake_sources(command_engine(command)) & WAKE_BY_RESET)
		return 0;
	return FAIL(&command->error, -EOPNOTSUPP,
		    "there is no reset line; wire and set reset-gpio");
}

static usec_t reset(struct command *command)
{
	const int r = check_reset_line(command);

	if (r < 0)
		return r;
	command_pause(command);
	command_resume(command, true);
	return 0;
}

/* A command runs to its end even if its client has gone, so the line is always released. */
static usec_t test_reset(struct command *command)
{
	struct reset_test *test = &command->reset_test;

	if (command->call.step == 0) {
		const int r = check_reset_line(command);

		if (r < 0)
			return r;
		command_pause(command);
		reset_test_start(test, command_chip(command));
	}

	const usec_t wait = reset_test_step(test, command->now);

	if (test->effect == RESET_EFFECT_NO_ANSWER)
		return FAIL(&command->error, -ENXIO, "the chip does not answer after the pulse");
	if (wait == 0)
		reply_text(&command->reply, CONTROL_RESET_EFFECT, "%s",
			   reset_effect_name(test->effect));
	return wait;
}

static usec_t report_settings(struct command *command)
{
	const unsigned char *options = command->host->config->engine.chip.options.bytes;
	char value[SETTING_TEXT_SIZE];

	if (!family_of(command)->options)
		return FAIL(&command->error, -EOPNOTSUPP, "%s chips have no settings",
			    family_of(command)->title);
	for (const struct setting *option = family_of(command)->options; option->name; option++) {
		option->type->format(option, options + option->offset, value, sizeof(value));
		reply_text(&command->reply, option->name, "%s", value);
	}
	return 0;
}

/* The init that follows the pause writes the value to the chip, as does every later init. */
static usec_t set(struct command *command)
{
	unsigned char *options = command->host->config->engine.chip.options.bytes;
	const char *const *words = command->call.words;
	const struct setting *option = family_of(command)->options;
	struct spelling spelling = { .typed = words[0] };

	if (!option)
		return report_settings(command);
	if (engine_state(command_engine(command)) == STATE_ASLEEP)
		return command_fail_with_state(command);
	for (; option->name && !str_same_word(words[0], option->name); option++)
		spelling_add_candidate(&spelling, option->name);
	if (!option->name && !spelling_is_close(&spelling))
		return FAIL(&command->error, -EINVAL,
			    "%s chips have no setting '%s'; 'touchctl settings' lists them",
			    family_of(command)->title, words[0]);
	if (!option->name)
		return FAIL(&command->error, -EINVAL,
			    "%s chips have no setting '%s'; did you mean '%s'?",
			    family_of(command)->title, words[0], spelling.nearest);
	if (option->type->parse(option, words[1], options + option->offset, &command->error) < 0)
		return -EINVAL;
	command_pause(command);
	/* Only a reset restores the firmware's default. */
	if (str_same_word(words[1], "default"))
		command_resume(command, true);
	return 0;
}

/* Parses the register address, and checks that `count` registers from it are in range. */
static enum chip_result parse_register(struct command *command, int32_t count, int32_t *reg)
{
	const int32_t last = family_has_wide_registers(family_of(command)) ? UINT16_MAX : UINT8_MAX;

	if (!family_has_registers(family_of(command)))
		return FAIL(&command_chip(command)->error, CHIP_ERR_UNSUPPORTED,
			    "%s chips have no registers", family_of(command)->title);
	return call_parse_number(command_chip(command), &command->call, 0, 0, last + 1 - count,
				 reg);
}

static usec_t read_registers(struct command *command)
{
	struct chip *chip = command_chip(command);
	uint8_t bytes[PORT_MAX_DATA];
	int32_t reg = 0;
	int32_t count = 1;
	enum chip_result r = call_parse_number(chip, &command->call, 1, 1, PORT_MAX_DATA, &count);

	if (r >= 0)
		r = parse_register(command, count, &reg);
	if (r >= 0)
		r = chip_read(chip, (uint16_t)reg, bytes, (size_t)count);
	if (r >= 0)
		reply_bytes(&command->reply, "bytes", (uint16_t)reg, bytes, (size_t)count);
	return forward_error(command, r);
}

static usec_t write_registers(struct command *command)
{
	struct chip *chip = command_chip(command);
	uint8_t bytes[CONTROL_REQUEST_SIZE];
	enum chip_result r = CHIP_OK;
	int32_t reg = 0;
	size_t count = 0;

	for (; r >= 0 && command->call.words[count + 1]; count++) {
		int32_t value = 0;

		r = call_parse_number(chip, &command->call, count + 1, 0, UINT8_MAX, &value);
		bytes[count] = (uint8_t)value;
	}
	if (r >= 0)
		r = parse_register(command, (int32_t)count, &reg);
	if (r >= 0)
		r = chip_write(chip, (uint16_t)reg, bytes, count);
	return forward_error(command, r);
}

const struct common_command common_commands[] = {
	{ { "status", .summary = "the chip, its state, its report rate and its faults" },
	  NEED_NOTHING,
	  report_status },
	{ { "inhibit", "on|off|SECONDS",
	    .summary = "ignore touch, as for cleaning; 2 to 3600 s, and 1 is on" },
	  NEED_DAEMON,
	  inhibit },
	{ { "reload", .summary = "have the daemon read its configuration again" },
	  NEED_DAEMON,
	  reload },
	{ { "sleep", "[MODE]", .summary = "put the chip to sleep" }, NEED_BUS, go_to_sleep },
	{ { "wake", .summary = "wake it" }, NEED_BUS, wake },
	{ { "reset", .summary = "pulse its reset line, and initialise it again" },
	  NEED_BUS,
	  reset },
	{ { "settings", .summary = "the settings of its family that are in effect" },
	  NEED_NOTHING,
	  report_settings },
	{ { "set", "KEY VALUE", .summary = "change one of them, until the daemon reloads" },
	  NEED_BUS,
	  set },
	{ { "read", "REGISTER [COUNT]", .summary = "read any registers" },
	  NEED_BUS,
	  read_registers },
	{ { "write", "REGISTER BYTE...", .summary = "write any registers",
	    .question = "A wrong value can permanently damage the chip's tuning. Write it?" },
	  NEED_BUS,
	  write_registers },
	{ { NULL, .summary = NULL }, NEED_NOTHING, NULL },
};

const struct common_command internal_commands[] = {
	{ { CONTROL_TEST_RESET, .summary = NULL }, NEED_RUNNING, test_reset },
	{ { NULL, .summary = NULL }, NEED_NOTHING, NULL },
};
