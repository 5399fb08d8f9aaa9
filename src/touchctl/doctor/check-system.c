/* Doctor checks of the systemd service and of the input device's udev properties. */
#include <string.h>
#include <systemd/sd-device.h>
#include <unistd.h>

#include "base/file.h"
#include "base/str.h"
#include "base/wait.h"
#include "touchctl/doctor/check.h"

#define UDEV_RULE_ADVICE "remove the rule that does so; 'udevadm test %s' shows it"

/* Just after the service starts, the input device may not exist or be known to udev yet. */
#define DEVICE_TIMEOUT SEC(10)
#define DEVICE_PERIOD MSEC(100)

static enum check_result check_without_unit(struct doctor *doctor)
{
	if (doctor->daemon.running)
		return doctor_report(doctor, RESULT_OK,
				     "touchd runs, though not as a systemd service");
	return doctor_report(doctor, RESULT_FAILED,
			     "touchd is not running; start it with --config %s",
			     doctor->config.path);
}

enum check_result check_service(struct doctor *doctor)
{
	const char *unit = doctor->unit;
	struct unit_state state;
	struct error error;

	/* Release the chip. The service cannot start while this process has it open. */
	observer_close(&doctor->observer);
	if (daemon_state_query(&doctor->daemon, doctor->config.path, &error) < 0)
		return doctor_report(doctor, RESULT_FAILED, "%s", error.text);
	if (!unit[0] || !unit_has_systemd())
		return check_without_unit(doctor);
	if (unit_get_state(unit, &state, &error) < 0)
		return doctor_report(doctor, RESULT_FAILED, "%s", error.text);

	const bool active = strcmp(state.active, "active") == 0;

	if (!active && doctor->daemon.running)
		return doctor_report(
			doctor, RESULT_WARNING,
			"touchd runs, but not as %s, so it will not be restarted automatically",
			unit);
	if (strcmp(state.load, "masked") == 0)
		return doctor_report(doctor, RESULT_FAILED,
				     "%s is masked; run 'sudo systemctl unmask %s'", unit, unit);
	if (strcmp(state.load, "loaded") != 0)
		return doctor_report(doctor, RESULT_FAILED, "%s is %s; install touchd again", unit,
				     state.load);
	if (strcmp(state.active, "inactive") == 0)
		return doctor_report(doctor, RESULT_FAILED,
				     "%s is not running; run 'sudo systemctl enable --now %s'",
				     unit, unit);
	if (!active || !doctor->daemon.running)
		return doctor_report(doctor, RESULT_FAILED,
				     "%s has failed; see 'journalctl -u %s', then restart it", unit,
				     unit);
	if (strcmp(state.file, "enabled") != 0)
		return doctor_report(doctor, RESULT_WARNING,
				     "%s will not start at boot; run 'sudo systemctl enable %s'",
				     unit, unit);
	return doctor_report(doctor, RESULT_OK, "%s is running and enabled", unit);
}

/*
 * Finds the event device with this name. uinput devices are under /sys/devices/virtual. If two
 * panels have the same name, either will do, because udev applies the same rules to both.
 */
static bool find_device(const char *name, char path[static PATH_MAX])
{
	bool found = false;
	glob_t devices;

	node_list("/sys/devices/virtual/input/input*/event*", &devices);
	for (size_t i = 0; !found && i < devices.gl_pathc; i++) {
		char file[PATH_MAX];
		char device_name[UINPUT_MAX_NAME_SIZE + 1];

		str_format(file, sizeof(file), "%s/../name", devices.gl_pathv[i]);
		file_read_line(file, device_name, sizeof(device_name));
		found = strcmp(device_name, name) == 0;
		str_copy(path, PATH_MAX, devices.gl_pathv[i]);
	}
	globfree(&devices);
	return found;
}

/* Waits until udev has initialised the device. Returns NULL on timeout. */
static sd_device *wait_for_device(const char *name, char path[static PATH_MAX])
{
	const usec_t deadline = clock_now() + DEVICE_TIMEOUT;

	for (; clock_now() < deadline; wait_until(NULL, 0, clock_now() + DEVICE_PERIOD)) {
		sd_device *device = NULL;

		if (find_device(name, path) && sd_device_new_from_syspath(&device, path) >= 0 &&
		    sd_device_get_is_initialized(device) > 0)
			return device;
		sd_device_unref(device);
	}
	return NULL;
}

static bool has_property(sd_device *device, const char *key)
{
	const char *value = NULL;

	return sd_device_get_property_value(device, key, &value) >= 0 && value[0] &&
	       strcmp(value, "0") != 0;
}

static enum check_result check_device_properties(struct doctor *doctor, sd_device *device,
						 const char *path)
{
	static const char *const harmful[] = { "LIBINPUT_IGNORE_DEVICE", "ID_INPUT_MOUSE",
					       "ID_INPUT_TOUCHPAD", "ID_INPUT_TABLET",
					       "ID_INPUT_JOYSTICK" };
	const char *node = basename(path);

	for (size_t i = 0; i < ARRAY_SIZE(harmful); i++)
		if (has_property(device, harmful[i]))
			return doctor_report(doctor, RESULT_FAILED,
					     "udev marks %s with %s; " UDEV_RULE_ADVICE, node,
					     harmful[i], path);
	if (!has_property(device, "ID_INPUT_TOUCHSCREEN"))
		return doctor_report(doctor, RESULT_FAILED,
				     "udev removes ID_INPUT_TOUCHSCREEN from %s; " UDEV_RULE_ADVICE,
				     node, path);
	if (has_property(device, "LIBINPUT_CALIBRATION_MATRIX"))
		return doctor_report(
			doctor, RESULT_WARNING,
			"udev marks %s with LIBINPUT_CALIBRATION_MATRIX, on top of touchd's "
			"axes; if touches are misplaced, " UDEV_RULE_ADVICE,
			node, path);
	return doctor_report(doctor, RESULT_OK, "/dev/input/%s is a touchscreen", node);
}

enum check_result check_udev(struct doctor *doctor)
{
	const char *name = doctor->config.engine.name;
	char path[PATH_MAX];

	if (access("/run/udev/control", F_OK) < 0)
		return doctor_report(doctor, RESULT_SKIPPED,
				     "udev is not running; libinput needs it, but evdev does not");

	sd_device *device = wait_for_device(name, path);

	if (!device)
		return doctor_report(
			doctor, RESULT_FAILED,
			"udev knows no input device named '%s'; run 'touchctl reload', "
			"and see 'touchctl status'",
			name);

	const enum check_result result = check_device_properties(doctor, device, path);

	sd_device_unref(device);
	return result;
}
