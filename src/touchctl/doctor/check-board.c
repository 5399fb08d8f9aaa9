/* The checks of what must be in place before the chip can be asked. */
#include <grp.h>
#include <pwd.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/str.h"
#include "touchctl/doctor/check.h"
#include "touchctl/probe/inventory.h"
#include "touchctl/term/log-buffer.h"

#define UINPUT_NODE "/dev/uinput"
#define SERVICE_USER "touchd"
#define DAEMON_CONSUMER "touchd"

enum {
	LINE_COUNT = 2,
	NODES_MAX = 2 + LINE_COUNT,
};

struct named_line {
	const char *key;
	const char *spec;
};

/* Returns how many the user has named. */
static size_t list_lines(const struct exam *exam, struct named_line lines[static LINE_COUNT])
{
	const struct wiring_spec *wiring = &exam->config.wiring;
	size_t count = 0;

	if (wiring->int_gpio[0])
		lines[count++] = (struct named_line){ "int-gpio", wiring->int_gpio };
	if (wiring->reset_gpio[0])
		lines[count++] = (struct named_line){ "reset-gpio", wiring->reset_gpio };
	return count;
}

enum outcome check_config(struct exam *exam)
{
	const struct config *config = &exam->config;
	unsigned int others = 0;

	held_log_begin();

	const int r = config_load(&exam->config, exam->config_name, CONFIG_NEED_TOUCH);
	const char *mistake = held_log_take(&others);

	if (r < 0)
		return exam_finds(exam, OUTCOME_FAILED, "%s%s%s", mistake,
				  others ? ". 'touchd --check' lists the other mistakes" : "",
				  r == -ENOENT || strstr(mistake, "is named")
					  ? ". 'touchctl setup' fills it in"
					  : "");
	unit_name_for(config->path, exam->unit);
	return exam_finds(exam, OUTCOME_OK, "%s: %s on %s", config->path,
			  config->panel.model[0] ? config->panel.model
						 : config->engine.family->name,
			  config->wiring.bus);
}

enum outcome check_modules(struct exam *exam)
{
	const bool spi = wiring_uses_spi(&exam->config.wiring);
	const struct {
		const char *name;
		const char *sign; /* which is there even if the module is built in */
	} modules[] = {
		{ spi ? "spidev" : "i2c-dev", spi ? "/sys/class/spidev" : "/sys/class/i2c-dev" },
		{ "uinput", "/sys/class/misc/uinput" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(modules); i++)
		if (access(modules[i].sign, F_OK) < 0)
			return exam_finds(
				exam, OUTCOME_FAILED,
				"the kernel module %s is not loaded; run 'sudo modprobe %s'",
				modules[i].name, modules[i].name);
	return exam_finds(exam, OUTCOME_OK, "%s and %s are loaded", modules[0].name,
			  modules[1].name);
}

static enum outcome explain_missing_bus(struct exam *exam)
{
	char buses[TALK_LINE_SIZE];

	if (wiring_uses_spi(&exam->config.wiring))
		return exam_finds(exam, OUTCOME_FAILED,
				  "%s does not exist; enable SPI on the board", exam->bus);
	inventory_list_buses(buses, sizeof(buses));
	if (!buses[0])
		return exam_finds(exam, OUTCOME_FAILED, "%s does not exist: " NO_BUS_ADVICE,
				  exam->bus);
	return exam_finds(exam, OUTCOME_FAILED,
			  "%s does not exist; enable it, or set bus to the one that the panel is "
			  "wired to: %s",
			  exam->bus, buses);
}

enum outcome check_nodes(struct exam *exam)
{
	struct named_line lines[LINE_COUNT];
	const size_t count = list_lines(exam, lines);
	struct gpio_place place;
	struct error error;

	if (i2c_find_bus(exam->config.wiring.bus, exam->bus, &error) < 0)
		return exam_finds(exam, OUTCOME_FAILED, "%s", error.text);
	if (access(exam->bus, F_OK) < 0)
		return explain_missing_bus(exam);
	if (access(UINPUT_NODE, F_OK) < 0)
		return exam_finds(exam, OUTCOME_FAILED,
				  UINPUT_NODE " does not exist, though its module is loaded; in a "
					      "container, pass the device in");
	for (size_t i = 0; i < count; i++) {
		const int r = gpio_find(lines[i].spec, &place, &error);

		if (r < 0 && r != -EACCES)
			return exam_finds(exam, OUTCOME_FAILED, "%s: %s", lines[i].key, error.text);
	}
	return exam_finds(exam, OUTCOME_OK, "%s%s and " UINPUT_NODE " exist", exam->bus,
			  count ? ", the GPIO lines" : "");
}

/* The kernel is the judge, since groups and ACLs both count. Only root can ask it this. */
static bool user_may(const struct passwd *user, const char *path, int mode)
{
	const pid_t pid = fork();
	int status = 0;

	if (pid == 0)
		_exit(initgroups(user->pw_name, user->pw_gid) < 0 || setgid(user->pw_gid) < 0 ||
		      setuid(user->pw_uid) < 0 || access(path, mode) < 0);
	return pid > 0 && waitpid(pid, &status, 0) == pid && status == 0;
}

static enum outcome check_service_user(struct exam *exam, const char *const *nodes, size_t count)
{
	const struct passwd *user = exam->unit[0] && geteuid() == 0 ? getpwnam(SERVICE_USER) : NULL;

	/* A daemon that runs has got in, whoever its user is. */
	if (!user || daemon_state_is(&exam->daemon, STATE_RUNNING))
		return exam_finds(exam, OUTCOME_OK, "the devices can be opened");
	if (!user_may(user, exam->config.path, R_OK))
		return exam_finds(exam, OUTCOME_FAILED,
				  "the service's user cannot read %s; make it readable for all, "
				  "with 'sudo chmod a+r'",
				  exam->config.path);
	for (size_t i = 0; i < count; i++)
		if (!user_may(user, nodes[i], R_OK | W_OK))
			return exam_finds(
				exam, OUTCOME_FAILED,
				"the service's user cannot open %s; install the acl package "
				"and run 'sudo udevadm trigger'",
				nodes[i]);
	return exam_finds(exam, OUTCOME_OK, "you and the service's user can open the devices");
}

enum outcome check_permissions(struct exam *exam)
{
	struct named_line lines[LINE_COUNT];
	struct gpio_place places[LINE_COUNT];
	const size_t line_count = list_lines(exam, lines);
	const char *nodes[NODES_MAX] = { exam->bus, UINPUT_NODE };
	size_t count = NODES_MAX - LINE_COUNT;
	struct error error;

	for (size_t i = 0; i < count; i++)
		if (access(nodes[i], R_OK | W_OK) < 0)
			return exam_finds(exam, OUTCOME_FAILED, "you cannot open %s; use sudo",
					  nodes[i]);
	for (size_t i = 0; i < line_count; i++) {
		if (gpio_find(lines[i].spec, &places[i], &error) < 0)
			return exam_finds(exam, OUTCOME_FAILED, "%s", error.text);
		nodes[count++] = places[i].chip;
	}
	if (daemon_state_ask(&exam->daemon, exam->config.path, &error) < 0)
		return exam_finds(exam, OUTCOME_FAILED, "%s", error.text);
	return check_service_user(exam, nodes, count);
}

enum outcome check_driver(struct exam *exam)
{
	const uint16_t address = (uint16_t)exam->config.wiring.address;
	struct survey survey;
	struct error error;

	if (wiring_uses_spi(&exam->config.wiring))
		return exam_finds(exam, OUTCOME_OK, "spidev has %s", exam->bus);

	int r = survey_open(&survey, exam->bus, &error);

	if (r >= 0)
		r = survey_claim(&survey, address, exam->daemon.runs, &error);
	survey_close(&survey);
	if (r < 0)
		return exam_finds(exam, OUTCOME_FAILED, "%s", error.text);
	return exam_finds(exam, OUTCOME_OK, "no other driver holds 0x%02x", address);
}

static int check_line(const struct exam *exam, const char *spec, struct error *error)
{
	struct gpio_listing listing;
	struct gpio_place place;
	int r = gpio_find(spec, &place, error);

	if (r >= 0)
		r = gpio_list(place.chip, &listing, error);
	if (r < 0)
		return r;
	if (place.offset >= listing.count)
		return FAIL(error, -ENOENT, "%s has no line %u; 'touchctl probe' lists the lines",
			    place.chip, place.offset);

	const char *consumer = listing.lines[place.offset].consumer;

	if (!consumer[0] || (exam->daemon.runs && strcmp(consumer, DAEMON_CONSUMER) == 0))
		return 0;
	return FAIL(error, -EBUSY, "%s is in use by '%s'; %s", spec, consumer,
		    gpio_busy_advice(consumer));
}

enum outcome check_lines(struct exam *exam)
{
	struct named_line lines[LINE_COUNT];
	const size_t count = list_lines(exam, lines);
	char names[TALK_LINE_SIZE] = "";
	struct error error;

	if (!count)
		return exam_finds(exam, OUTCOME_SKIPPED, "none is named");
	for (size_t i = 0; i < count; i++) {
		if (check_line(exam, lines[i].spec, &error) < 0)
			return exam_finds(exam, OUTCOME_FAILED, "%s: %s", lines[i].key, error.text);
		str_append_item(names, sizeof(names), lines[i].spec);
	}
	return exam_finds(exam, OUTCOME_OK, "nothing else uses %s", names);
}
