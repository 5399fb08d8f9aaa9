/* The questions about the bus and the lines. */
#include <errno.h>
#include <unistd.h>

#include "base/log.h"
#include "base/str.h"
#include "touchctl/probe/inventory.h"
#include "touchctl/setup/questions-internal.h"

static int take_bus(struct interview *interview, const char *reply)
{
	char path[NODE_PATH_SIZE];
	int r = i2c_find_bus(reply, path, &interview->error);

	if (r >= 0)
		r = node_open(path, "'touchctl probe' lists the buses", &interview->error);
	if (r < 0)
		return r;
	close(r);
	str_copy(interview->bus, sizeof(interview->bus), path);
	return interview_set(interview, "touch", "bus", reply);
}

int ask_bus(struct interview *interview)
{
	const char *given = interview->request->bus;
	const char *usual = interview->old.wiring.bus;
	char first[NODE_PATH_SIZE];
	const size_t count = inventory_count_buses(first);

	if (!count && !given && !usual[0])
		return FAIL(&interview->error, -ENODEV, NO_BUS_ADVICE);
	if (interview_will_ask(interview, given)) {
		inventory_print_buses(stderr);
		log_info("The touch chips' addresses will be tried on the bus that you "
			 "name. " SHARED_ADDRESSES);
		/* Never without a person to confirm it. */
		if (!usual[0] && count == 1)
			usual = first;
	}
	return interview_ask(interview,
			     &(struct question){ "Which bus is the panel on? Its number will do.",
						 "bus", given, usual, take_bus });
}

static int take_line(struct interview *interview, const char *key, const char *reply)
{
	struct gpio_place place;

	if (str_same_word(reply, NO_LINE))
		return interview_set(interview, "touch", key, NULL);
	if (config_check_value("touch", key, reply, &interview->error) < 0 ||
	    gpio_find(reply, &place, &interview->error) < 0)
		return -EINVAL;
	return interview_set(interview, "touch", key, reply);
}

static int take_int(struct interview *interview, const char *reply)
{
	str_copy(interview->int_gpio, sizeof(interview->int_gpio), reply);
	return take_line(interview, "int-gpio", reply);
}

static int take_reset(struct interview *interview, const char *reply)
{
	if (!str_same_word(reply, NO_LINE) && str_same_word(reply, interview->int_gpio))
		return FAIL(&interview->error, -EINVAL, "%s is INT's line; RST needs its own",
			    reply);
	str_copy(interview->reset_gpio, sizeof(interview->reset_gpio), reply);
	return take_line(interview, "reset-gpio", reply);
}

static const char *or_none(const char *line)
{
	return line[0] ? line : NO_LINE;
}

int ask_lines(struct interview *interview)
{
	const struct request *request = interview->request;
	const struct wiring_spec *old = &interview->old.wiring;

	if (interview_will_ask(interview, request->int_gpio) ||
	    interview_will_ask(interview, request->reset_gpio)) {
		fputc('\n', stderr);
		inventory_print_gpio(stderr);
	}

	const int r =
		interview_ask(interview, &(struct question){ "Which line is INT wired to?",
							     "int-gpio", request->int_gpio,
							     or_none(old->int_gpio), take_int });

	if (r < 0)
		return r;
	return interview_ask(interview, &(struct question){ "Which line is RST wired to?",
							    "reset-gpio", request->reset_gpio,
							    or_none(old->reset_gpio), take_reset });
}
