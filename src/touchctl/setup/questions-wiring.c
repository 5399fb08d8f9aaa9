/* The questions about the bus and the GPIO lines. */
#include <errno.h>
#include <unistd.h>

#include "base/log.h"
#include "base/str.h"
#include "touchctl/probe/inventory.h"
#include "touchctl/setup/answers.h"
#include "touchctl/setup/questions-internal.h"

static int handle_bus(struct setup_questions *questions, const char *reply)
{
	char path[NODE_PATH_SIZE];
	char name[NODE_PATH_SIZE];
	int r = i2c_find_bus(reply, path, &questions->error);

	if (r >= 0)
		r = node_open(path, "'touchctl probe' lists the buses", &questions->error);
	if (r >= 0)
		close(r);
	/* The bus is right. The next step reports the permission, and offers what to do about it.
	 */
	if (r < 0 && (r != -EACCES || !setup_is_interactive(questions->options)))
		return r;
	str_copy(questions->bus, sizeof(questions->bus), path);
	i2c_stable_bus_name(reply, name);
	return questions_set(questions, "touch", "bus", name);
}

int ask_bus(struct setup_questions *questions)
{
	const char *flag_value = questions->options->bus;
	const char *default_value = questions->bus[0] ? questions->bus : questions->old.wiring.bus;
	char first[NODE_PATH_SIZE];
	const size_t count = inventory_count_buses(first);

	if (!count && !flag_value && !default_value[0])
		return FAIL(&questions->error, -ENODEV, NO_BUS_ADVICE);
	if (questions_will_prompt(questions, flag_value)) {
		inventory_print_buses(stderr);
		log_info("The touch chips' addresses will be tried on the bus that you "
			 "name. " SHARED_ADDRESS_WARNING);
		/* Default to the only bus, but only at a prompt, where the user confirms it. */
		if (!default_value[0] && count == 1)
			default_value = first;
	}
	return questions_ask(questions,
			     &(struct question){
				     .text = "Which bus is the panel on? Its number is enough.",
				     .flag = "bus",
				     .flag_value = flag_value,
				     .default_value = default_value,
				     .handle = handle_bus,
			     });
}

/* Stores the reply in the edit, and in `answer`. */
static int handle_line(struct setup_questions *questions, const char *key, const char *reply,
		       char answer[static TERM_LINE_SIZE])
{
	const bool is_wired = !answer_is_no_line(reply);
	struct gpio_location place;

	if (is_wired && (config_check_value("touch", key, reply, &questions->error) < 0 ||
			 gpio_find(reply, &place, &questions->error) < 0))
		return -EINVAL;
	str_copy(answer, TERM_LINE_SIZE, is_wired ? reply : NO_LINE);
	return questions_set(questions, "touch", key, is_wired ? reply : NULL);
}

static int handle_int(struct setup_questions *questions, const char *reply)
{
	return handle_line(questions, "int-gpio", reply, questions->int_gpio);
}

static int handle_reset(struct setup_questions *questions, const char *reply)
{
	if (!answer_is_no_line(reply) && gpio_is_same_line(reply, questions->int_gpio))
		return FAIL(&questions->error, -EINVAL, "%s is INT's line; RST needs its own",
			    reply);
	return handle_line(questions, "reset-gpio", reply, questions->reset_gpio);
}

static const char *default_line(const char *answer, const char *in_file)
{
	if (answer[0])
		return answer;
	return in_file[0] ? in_file : NO_LINE;
}

int ask_lines(struct setup_questions *questions)
{
	const struct touchctl_options *options = questions->options;
	const struct wiring_spec *old = &questions->old.wiring;
	const struct question int_line = {
		.text = "Which line is INT wired to?",
		.flag = "int-gpio",
		.flag_value = options->int_gpio,
		.default_value = default_line(questions->int_gpio, old->int_gpio),
		.handle = handle_int,
		.hint = "To go on without INT, answer '" NO_LINE "'.",
	};
	const struct question reset_line = {
		.text = "Which line is RST wired to?",
		.flag = "reset-gpio",
		.flag_value = options->reset_gpio,
		.default_value = default_line(questions->reset_gpio, old->reset_gpio),
		.handle = handle_reset,
		.hint = "To go on without RST, answer '" NO_LINE "'.",
	};

	if (questions_will_prompt(questions, options->int_gpio) ||
	    questions_will_prompt(questions, options->reset_gpio)) {
		fputc('\n', stderr);
		inventory_print_gpio(stderr);
	}

	const int r = questions_ask(questions, &int_line);

	return r < 0 ? r : questions_ask(questions, &reset_line);
}
