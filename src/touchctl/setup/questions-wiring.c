/* The questions about the bus and the GPIO lines. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/log.h"
#include "base/str.h"
#include "config/keys.h"
#include "touchctl/probe/inventory.h"
#include "touchctl/probe/spi-advice.h"
#include "touchctl/setup/answers.h"
#include "touchctl/setup/questions-internal.h"

static const struct wiring_spec *profile_wiring(const struct setup_questions *questions)
{
	static const struct wiring_spec nothing;

	return questions->profile ? &questions->profile->wiring : &nothing;
}

/* A line of the old profile does not count: the user has chosen it only with that model. */
static bool file_has(const struct setup_questions *questions, const char *key)
{
	return !questions->old_wiring_is_stale &&
	       config_origin_of(&questions->old, "touch", key).source == SOURCE_FILE;
}

static bool fits_family(const struct setup_questions *questions, const char *bus)
{
	return !questions->family || family_fits_bus(questions->family, bus);
}

static bool profile_has_bus(const struct setup_questions *questions)
{
	const char *bus = profile_wiring(questions)->bus;
	char path[NODE_PATH_SIZE];
	struct error unused;

	return bus[0] && i2c_find_bus(bus, path, &unused) >= 0 && !strcmp(path, questions->bus);
}

static int check_bus(struct setup_questions *questions, const char *path)
{
	if (!fits_family(questions, path))
		return FAIL(&questions->error, -EINVAL, "%s chips have no %s; name %s",
			    questions->family->title, bus_is_spi(path) ? "SPI" : "I2C",
			    bus_is_spi(path) ? "an I2C bus, such as /dev/i2c-1"
					     : "an SPI chip select, such as /dev/spidev0.1");

	const int r = node_open(path, "'touchctl probe' lists the buses", &questions->error);

	if (r >= 0)
		close(r);
	if (r == -ENOENT && bus_is_spi(path))
		spi_explain_missing_node(path, &questions->error);
	return r;
}

static int handle_bus(struct setup_questions *questions, const char *reply)
{
	char path[NODE_PATH_SIZE];
	char name[NODE_PATH_SIZE];
	int r = i2c_find_bus(reply, path, &questions->error);

	if (r >= 0)
		r = check_bus(questions, path);
	/* The bus is right. The next step reports the permission, and offers what to do about it.
	 */
	if (r < 0 && (r != -EACCES || !setup_is_interactive(questions->options)))
		return r;
	i2c_stable_bus_name(reply, name);
	str_copy(questions->bus, sizeof(questions->bus), path);
	return questions_set(questions, "touch", "bus", profile_has_bus(questions) ? NULL : name);
}

static const char *default_bus(const struct setup_questions *questions)
{
	const char *old = questions->old.wiring.bus;
	const char *in_profile = profile_wiring(questions)->bus;

	if (questions->bus[0] && fits_family(questions, questions->bus))
		return questions->bus;
	if (in_profile[0] && !file_has(questions, "bus"))
		return in_profile;
	return fits_family(questions, old) ? old : in_profile;
}

int ask_bus(struct setup_questions *questions)
{
	const char *flag_value = questions->options->bus;
	const bool prompts = questions_will_prompt(questions, flag_value);
	const char *default_value = default_bus(questions);
	char first[NODE_PATH_SIZE];
	char spi_nodes[TERM_LINE_SIZE];
	const size_t count = inventory_count_buses(first);
	const bool may_be_i2c = fits_family(questions, first);

	inventory_list_spi_nodes(spi_nodes, sizeof(spi_nodes));
	if (!flag_value && !default_value[0] && may_be_i2c && !count &&
	    !(prompts && spi_nodes[0] && fits_family(questions, spi_nodes)))
		return FAIL(&questions->error, -ENODEV, NO_BUS_ADVICE);
	if (!flag_value && !default_value[0] && !may_be_i2c && !spi_nodes[0])
		return FAIL(&questions->error, -ENODEV, NO_SPI_ADVICE);
	if (prompts)
		inventory_print_buses(stderr);
	if (prompts && !questions->family)
		log_info("The touch chips' addresses will be tried on the bus that you "
			 "name. " SHARED_ADDRESS_WARNING);
	/* Default to the only I2C bus, but only at a prompt, where the user confirms it. */
	if (prompts && !default_value[0] && count == 1 && may_be_i2c)
		default_value = first;
	return questions_ask(questions, &(struct question){
						.text = may_be_i2c && !bus_is_spi(default_value)
								? "Which bus is the panel on? For "
								  "I2C, its number is enough."
								: "Which bus is the panel on?",
						.flag = "bus",
						.flag_value = flag_value,
						.default_value = default_value,
						.handle = handle_bus,
					});
}

/* Stores the reply in `answer`, and in the edit if it differs from the profile's line. */
static int handle_line(struct setup_questions *questions, const char *key, const char *reply,
		       const char *in_profile, char answer[static TERM_LINE_SIZE])
{
	const bool is_wired = !answer_is_no_line(reply);
	struct gpio_location place;

	if (is_wired && (config_check_value("touch", key, reply, &questions->error) < 0 ||
			 gpio_find(reply, &place, &questions->error) < 0))
		return -EINVAL;

	const bool differs = is_wired ? !gpio_is_same_line(reply, in_profile) : in_profile[0];

	str_copy(answer, TERM_LINE_SIZE, is_wired ? reply : GPIO_NOT_WIRED);
	return questions_set(questions, "touch", key, differs ? answer : NULL);
}

static int handle_int(struct setup_questions *questions, const char *reply)
{
	return handle_line(questions, "int-gpio", reply, profile_wiring(questions)->int_gpio,
			   questions->int_gpio);
}

static int handle_reset(struct setup_questions *questions, const char *reply)
{
	if (!answer_is_no_line(reply) && gpio_is_same_line(reply, questions->int_gpio))
		return FAIL(&questions->error, -EINVAL, "%s is INT's line; RST needs its own",
			    reply);
	return handle_line(questions, "reset-gpio", reply, profile_wiring(questions)->reset_gpio,
			   questions->reset_gpio);
}

static const char *default_line(const struct setup_questions *questions, const char *key,
				const char *in_file, const char *in_profile)
{
	const char *line = file_has(questions, key) ? in_file : in_profile;

	return line[0] ? line : GPIO_NOT_WIRED;
}

static const char *default_int(const struct setup_questions *questions)
{
	if (questions->int_gpio[0])
		return questions->int_gpio;
	return default_line(questions, "int-gpio", questions->old.wiring.int_gpio,
			    profile_wiring(questions)->int_gpio);
}

static const char *default_reset(const struct setup_questions *questions)
{
	if (questions->reset_gpio[0])
		return questions->reset_gpio;
	return default_line(questions, "reset-gpio", questions->old.wiring.reset_gpio,
			    profile_wiring(questions)->reset_gpio);
}

/* Returns the family of the chip, if it is known to have no reset pin. */
static const struct chip_family *family_without_reset(const struct setup_questions *questions)
{
	const struct chip_family *family =
		questions->family ? questions->family : questions->found.previewed_family;

	return family && !family->reset ? family : NULL;
}

static int leave_out_reset(struct setup_questions *questions)
{
	const char *flag_value = questions->options->reset_gpio;
	const char *line = flag_value ? flag_value : default_reset(questions);

	if (!answer_is_no_line(line))
		log_info("%s chips have no reset pin, so %s is left out.",
			 family_without_reset(questions)->title, line);
	questions->reset_gpio[0] = '\0';
	return questions_set(questions, "touch", "reset-gpio", NULL);
}

int ask_lines(struct setup_questions *questions)
{
	const struct touchctl_options *options = questions->options;
	const bool has_reset = !family_without_reset(questions);
	const struct question int_line = {
		.text = "Which line is INT wired to?",
		.flag = "int-gpio",
		.flag_value = options->int_gpio,
		.default_value = default_int(questions),
		.handle = handle_int,
		.hint = "To go on without INT, answer '" GPIO_NOT_WIRED "'.",
	};
	const struct question reset_line = {
		.text = "Which line is RST wired to?",
		.flag = "reset-gpio",
		.flag_value = options->reset_gpio,
		.default_value = default_reset(questions),
		.handle = handle_reset,
		.hint = "To go on without RST, answer '" GPIO_NOT_WIRED "'.",
	};

	if (questions_will_prompt(questions, options->int_gpio) ||
	    (has_reset && questions_will_prompt(questions, options->reset_gpio))) {
		fputc('\n', stderr);
		inventory_print_gpio(stderr);
	}

	const int r = questions_ask(questions, &int_line);

	if (r < 0)
		return r;
	return has_reset ? questions_ask(questions, &reset_line) : leave_out_reset(questions);
}

/* "none" was the default before the model was known, so it gives way to the profile's line. */
static void forget_if_not_wired(char *answer)
{
	if (strcmp(answer, GPIO_NOT_WIRED) == 0)
		answer[0] = '\0';
}

int review_wiring(struct setup_questions *questions)
{
	const struct wiring_spec *profile = profile_wiring(questions);
	int r = 0;

	if (!fits_family(questions, questions->bus))
		r = ask_bus(questions);
	else if (profile_has_bus(questions))
		r = questions_set(questions, "touch", "bus", NULL);
	if (r < 0)
		return r;
	if (profile->int_gpio[0] || profile->reset_gpio[0]) {
		forget_if_not_wired(questions->int_gpio);
		forget_if_not_wired(questions->reset_gpio);
		return ask_lines(questions);
	}
	if (!questions->int_gpio[0] || (questions->family->reset && !questions->reset_gpio[0]))
		return ask_lines(questions);
	return questions->family->reset ? 0 : leave_out_reset(questions);
}
