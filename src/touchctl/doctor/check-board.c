/* Doctor checks that come before any transfer: configuration, devices and GPIO lines. */
#include <grp.h>
#include <pwd.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/str.h"
#include "touchctl/doctor/check.h"
#include "touchctl/probe/inventory.h"
#include "touchctl/probe/spi-advice.h"
#include "touchctl/profile-notes.h"
#include "touchctl/term/log-buffer.h"

#define UINPUT_NODE "/dev/uinput"
#define DAEMON_CONSUMER "touchd"

enum {
	LINE_COUNT = 2,
	NODES_MAX = 2 + LINE_COUNT,
};

struct named_line {
	const char *key;
	const char *spec;
	enum chip_signal signal;
};

/* Fills `lines` with the configured GPIO lines, and returns their number. */
static size_t list_lines(const struct doctor *doctor, struct named_line lines[static LINE_COUNT])
{
	const struct wiring_spec *wiring = &doctor->config.wiring;
	size_t count = 0;

	if (wiring->int_gpio[0])
		lines[count++] = (struct named_line){ "int-gpio", wiring->int_gpio, SIGNAL_INT };
	if (wiring->reset_gpio[0])
		lines[count++] =
			(struct named_line){ "reset-gpio", wiring->reset_gpio, SIGNAL_RESET };
	return count;
}

enum check_result check_config(struct doctor *doctor)
{
	const struct config *config = &doctor->config;
	unsigned int others = 0;

	log_buffer_begin();

	const int r = config_load(&doctor->config, doctor->config_name, CONFIG_NEED_TOUCH);
	const char *first_error = log_buffer_end(&others);

	if (r < 0)
		return doctor_report(doctor, RESULT_FAILED, "%s%s%s", first_error,
				     others ? ". 'touchd --check' lists the other errors" : "",
				     r == -ENOENT || strstr(first_error, "is named")
					     ? ". 'touchctl setup' fills it in"
					     : "");
	unit_name_for(config->path, doctor->unit);
	return doctor_report(doctor, RESULT_OK, "%s: %s on %s", config->path,
			     config->panel.model[0] ? config->panel.model
						    : config->engine.family->name,
			     config->wiring.bus);
}

/* For a failure that the right lines in config.txt would have avoided. */
static enum check_result add_profile_notes(struct doctor *doctor, enum check_result result)
{
	profile_notes_append(&doctor->config.panel, doctor->message, sizeof(doctor->message));
	return result;
}

static enum check_result report_missing_bus(struct doctor *doctor)
{
	char buses[TERM_LINE_SIZE];
	struct error error;

	if (wiring_uses_spi(&doctor->config.wiring)) {
		spi_explain_missing_node(doctor->bus, &error);
		return doctor_report(doctor, RESULT_FAILED, "%s", error.text);
	}
	inventory_list_buses(buses, sizeof(buses));
	if (!buses[0])
		return doctor_report(doctor, RESULT_FAILED, "%s does not exist: " NO_BUS_ADVICE,
				     doctor->bus);
	return doctor_report(
		doctor, RESULT_FAILED,
		"%s does not exist; enable it, or set bus to the one that the panel is "
		"wired to: %s",
		doctor->bus, buses);
}

enum check_result check_nodes(struct doctor *doctor)
{
	struct named_line lines[LINE_COUNT];
	const size_t count = list_lines(doctor, lines);
	struct gpio_location place;
	struct error error;

	if (i2c_find_bus(doctor->config.wiring.bus, doctor->bus, &error) < 0)
		return doctor_report(doctor, RESULT_FAILED, "%s", error.text);
	if (access(doctor->bus, F_OK) < 0)
		return add_profile_notes(doctor, report_missing_bus(doctor));
	if (access(UINPUT_NODE, F_OK) < 0)
		return doctor_report(doctor, RESULT_FAILED,
				     UINPUT_NODE
				     " does not exist, though its module is loaded; in a "
				     "container, pass the device in");
	for (size_t i = 0; i < count; i++) {
		const int r = gpio_find(lines[i].spec, &place, &error);

		if (r < 0 && r != -EACCES)
			return doctor_report(doctor, RESULT_FAILED, "%s: %s", lines[i].key,
					     error.text);
	}
	return doctor_report(doctor, RESULT_OK, "%s%s and " UINPUT_NODE " exist", doctor->bus,
			     count ? ", the GPIO lines" : "");
}

/*
 * Calls access() in a child process that runs as `user`, so that the kernel applies both groups and
 * ACLs. This needs root.
 */
static bool user_can_access(const struct passwd *user, const char *path, int mode)
{
	const pid_t pid = fork();
	int status = 0;

	if (pid == 0)
		_exit(initgroups(user->pw_name, user->pw_gid) < 0 || setgid(user->pw_gid) < 0 ||
		      setuid(user->pw_uid) < 0 || access(path, mode) < 0);
	return pid > 0 && waitpid(pid, &status, 0) == pid && status == 0;
}

static enum check_result check_service_user(struct doctor *doctor, const char *const *nodes,
					    size_t count)
{
	const struct passwd *user =
		doctor->unit[0] && geteuid() == 0 ? getpwnam(SERVICE_USER) : NULL;

	/* A daemon in STATE_RUNNING has already opened the devices, whichever user it runs as. */
	if (!user || daemon_state_is(&doctor->daemon, STATE_RUNNING))
		return doctor_report(doctor, RESULT_OK, "the devices can be opened");
	if (!user_can_access(user, doctor->config.path, R_OK))
		return doctor_report(doctor, RESULT_FAILED,
				     "the service's user cannot read %s; make it readable for all, "
				     "with 'sudo chmod a+r'",
				     doctor->config.path);
	for (size_t i = 0; i < count; i++)
		if (!user_can_access(user, nodes[i], R_OK | W_OK))
			return doctor_report(doctor, RESULT_FAILED,
					     "the service's user cannot open %s; %s", nodes[i],
					     node_service_access_hint(nodes[i]));
	return doctor_report(doctor, RESULT_OK, "you and the service's user can open the devices");
}

enum check_result check_permissions(struct doctor *doctor)
{
	struct named_line lines[LINE_COUNT];
	struct gpio_location places[LINE_COUNT];
	const size_t line_count = list_lines(doctor, lines);
	const char *nodes[NODES_MAX] = { doctor->bus, UINPUT_NODE };
	size_t count = NODES_MAX - LINE_COUNT;
	struct error daemon_error;
	struct error error;
	/* The later checks need this, even if setup goes on after a failure here. */
	const int queried = daemon_state_query(&doctor->daemon, doctor->config.path, &daemon_error);

	for (size_t i = 0; i < count; i++)
		if (access(nodes[i], R_OK | W_OK) < 0)
			return doctor_report(doctor, RESULT_FAILED, "you cannot open %s; use sudo",
					     nodes[i]);
	for (size_t i = 0; i < line_count; i++) {
		if (gpio_find(lines[i].spec, &places[i], &error) < 0)
			return doctor_report(doctor, RESULT_FAILED, "%s", error.text);
		nodes[count++] = places[i].chip;
	}
	if (queried < 0)
		return doctor_report(doctor, RESULT_FAILED, "%s", daemon_error.text);
	return check_service_user(doctor, nodes, count);
}

enum check_result check_driver(struct doctor *doctor)
{
	const uint16_t address = (uint16_t)doctor->config.wiring.address;
	struct bus_scan scan;
	struct error error;

	if (wiring_uses_spi(&doctor->config.wiring))
		return doctor_report(doctor, RESULT_OK, "spidev has %s", doctor->bus);

	int r = bus_scan_open(&scan, doctor->bus, &error);

	if (r >= 0)
		r = bus_scan_claim(&scan, address, doctor->daemon.running, &error);
	bus_scan_close(&scan);
	if (r >= 0)
		return doctor_report(doctor, RESULT_OK, "no other driver holds 0x%02x", address);
	doctor_report(doctor, RESULT_FAILED, "%s", error.text);
	return r == -EBUSY ? add_profile_notes(doctor, RESULT_FAILED) : RESULT_FAILED;
}

/* Sets `consumer` to whatever else uses the line. It is empty if nothing does. */
static int find_other_consumer(const struct doctor *doctor, const char *spec,
			       char consumer[static GPIO_NAME_SIZE], struct error *error)
{
	struct gpio_listing listing;
	struct gpio_location place;
	int r = gpio_find(spec, &place, error);

	if (r >= 0)
		r = gpio_list(place.chip, &listing, error);
	if (r < 0)
		return r;
	if (place.offset >= listing.count)
		return FAIL(error, -ENOENT, "%s has no line %u; 'touchctl probe' lists the lines",
			    place.chip, place.offset);
	str_copy(consumer, GPIO_NAME_SIZE, listing.lines[place.offset].consumer);
	if (doctor->daemon.running && strcmp(consumer, DAEMON_CONSUMER) == 0)
		consumer[0] = '\0';
	return 0;
}

enum check_result check_lines(struct doctor *doctor)
{
	struct named_line lines[LINE_COUNT];
	const size_t count = list_lines(doctor, lines);
	enum check_result result = RESULT_OK;
	char names[TERM_LINE_SIZE] = "";
	struct error error;

	if (!count)
		return doctor_report(doctor, RESULT_SKIPPED, "no GPIO line is configured");
	for (const struct named_line *line = lines; line < lines + count; line++) {
		char consumer[GPIO_NAME_SIZE] = "";

		doctor->faulty_line = line->signal;
		if (find_other_consumer(doctor, line->spec, consumer, &error) < 0)
			return doctor_report(doctor, RESULT_FAILED, "%s: %s", line->key,
					     error.text);
		/* touchd works while something else has INT. */
		if (consumer[0] && line->signal != SIGNAL_INT)
			return doctor_report(doctor, RESULT_FAILED, "%s: %s is in use by '%s'; %s",
					     line->key, line->spec, consumer,
					     gpio_busy_hint(consumer));
		if (consumer[0])
			result = doctor_report(doctor, RESULT_WARNING,
					       "%s: %s is in use by '%s', so touchd polls",
					       line->key, line->spec, consumer);
		str_append_item(names, sizeof(names), line->spec);
	}
	return result != RESULT_OK
		       ? result
		       : doctor_report(doctor, RESULT_OK, "nothing else uses %s", names);
}
