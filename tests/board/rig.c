#include "board/rig.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/str.h"
#include "base/wait.h"
#include "model/ilitek.h"
#include "model/resistive.h"
#include "support/harness.h"

#define TIME_TO_SHOW MSEC(500)
#define TIME_TO_PROBE SEC(3)
#define TIME_TO_APPEAR SEC(60)

struct rig rig;

const enum panel_index report_model_panels[] = { PANEL_FOCALTECH, PANEL_GOODIX, PANEL_MAXTOUCH,
						 PANEL_XPT2046 };

static void command(unsigned long request, const void *argument)
{
	static int board = -1;

	if (board < 0)
		board = open(BOARD_DEVICE, O_RDWR | O_CLOEXEC);
	require(board >= 0, "this runs only on the virtual board; see tests/board/run");
	require(ioctl(board, request, argument) == 0, "the board refused command %#lx: %m",
		request);
}

void rig_patch(size_t offset, const void *bytes, size_t length)
{
	struct board_patch patch = { .offset = offset, .length = length };

	require(length <= sizeof(patch.bytes), "too large a patch");
	memcpy(patch.bytes, bytes, length);
	command(BOARD_PATCH, &patch);
}

const struct model *rig_chip(void)
{
	static struct model model;

	command(BOARD_GET_MODEL, &model);
	return &model;
}

void rig_keep_awake(void)
{
	RIG_SET(touched_at, NEVER);
}

enum board_bias rig_int_bias(void)
{
	enum board_bias bias = BIAS_NONE;

	command(BOARD_GET_BIAS, &bias);
	return bias;
}

void rig_set_hand(struct hand hand)
{
	rig.hand = hand;
	RIG_SET(hand, hand);
}

struct hand rig_drag(unsigned int fingers)
{
	struct hand hand = hand_of(rig.panel, fingers);

	hand.drifts = true;
	return hand;
}

void rig_suspend(usec_t time)
{
	const unsigned long milliseconds = time / MSEC(1);

	command(BOARD_SUSPEND, (const void *)milliseconds); /* NOLINT(performance-no-int-to-ptr) */
}

void rig_apply_parts(void)
{
	command(BOARD_SET_PARTS, &rig.parts);
}

void rig_set_bus(bool present)
{
	if (panel_has(rig.panel, PANEL_ON_SPI))
		rig.parts.no_spi = !present;
	else
		rig.parts.adapter = present ? ADAPTER_I2C : ADAPTER_NONE;
	rig_apply_parts();
}

bool rig_has_reset_pin(void)
{
	return !panel_has(rig.panel, PANEL_NO_RESET_PIN);
}

const char *rig_bus(void)
{
	return panel_has(rig.panel, PANEL_ON_SPI) ? BOARD_SPI_NODE : "/dev/i2c-1";
}

static const char *adapt_line(const char *line)
{
	const bool names_bus =
		strcmp(line, "bus = 1") == 0 || strcmp(line, "bus = /dev/i2c-1") == 0;

	if (names_bus && panel_has(rig.panel, PANEL_ON_SPI))
		return "bus = " BOARD_SPI_NODE;
	if (strcmp(line, "reset-gpio = GPIO17") == 0 && !rig_has_reset_pin())
		return "";
	return line;
}

const char *rig_adapt(const char *keys)
{
	char *rest = format("%s", keys);
	const char *adapted = adapt_line(strsep(&rest, "\n"));

	while (rest)
		adapted = format("%s\n%s", adapted, adapt_line(strsep(&rest, "\n")));
	return adapted;
}

void rig_configure(const char *keys)
{
	write_file(RIG_CONFIG, format("%s%s\n", rig.panel->config, rig_adapt(keys)));
}

/* Linux 6.1's st1232 crashes if it is unbound with a finger down, so let it see a clean lift. */
static void idle_kernel_driver(void)
{
	RIG_SET(faults, { .restart = true });
	sleep_for(MSEC(400));
	RIG_SET(hand, { .count = 1 });
	sleep_for(MSEC(50));
	RIG_SET(hand, { 0 });
	sleep_for(MSEC(50));
}

static void close_device(struct libevdev **device)
{
	if (*device)
		close(libevdev_get_fd(*device));
	libevdev_free(*device);
	*device = NULL;
}

static void close_devices(void)
{
	close_device(&rig.device);
	close_device(&rig.keypad);
}

const char *rig_family_name(const struct panel *panel)
{
	if (strcmp(panel->spec.family, "ilitek") != 0)
		return panel->spec.family;
	return panel->spec.variant & ILITEK_V6 ? "ilitek 6" : "ilitek 3";
}

struct panel rig_unscaled(const struct panel *panel)
{
	struct panel unscaled = *panel;

	unscaled.config = format("[touch]\nprotocol = %s\n", panel->spec.family);
	unscaled.spec.size_x = RESISTIVE_MAX + 1;
	unscaled.spec.size_y = RESISTIVE_MAX + 1;
	return unscaled;
}

void rig_plug(const struct panel *panel, uint32_t quirks)
{
	struct model_spec spec = panel->spec;

	idle_kernel_driver();
	close_devices();
	/* Removing the parts blocks until any process left by an earlier test has closed them. */
	rig = (struct rig){ .panel = panel };
	rig_apply_parts();
	spec.quirks |= quirks;
	command(BOARD_SET_CHIP, &spec);
	rig.parts = (struct board_parts){ .adapter = ADAPTER_I2C, .gpio = true, .bus_hz = 400000 };
	rig_apply_parts();
	rig_configure(BOTH_LINES);
}

static bool is_touchscreen(const struct libevdev *device)
{
	/* Linux's drivers for resistive chips do not set INPUT_PROP_DIRECT. */
	if (rig.driver == DRIVER_LINUX)
		return libevdev_has_event_code(device, EV_KEY, BTN_TOUCH);
	return libevdev_has_property(device, INPUT_PROP_DIRECT);
}

static bool is_keypad(const struct libevdev *device)
{
	const int bus = libevdev_get_id_bustype(device);

	return (bus == BUS_I2C || bus == BUS_SPI) && !libevdev_has_event_type(device, EV_ABS);
}

static bool find_device(struct libevdev **device, bool (*is_wanted)(const struct libevdev *))
{
	glob_t nodes = { 0 };

	glob("/dev/input/event*", 0, NULL, &nodes);
	for (size_t i = 0; i < nodes.gl_pathc && !*device; i++) {
		const int fd = open(nodes.gl_pathv[i], O_RDONLY | O_NONBLOCK | O_CLOEXEC);

		if (fd >= 0 && libevdev_new_from_fd(fd, device) < 0)
			close(fd);
		if (*device && !is_wanted(*device))
			close_device(device);
	}
	globfree(&nodes);
	return *device != NULL;
}

void rig_open_keypad(void)
{
	require(find_device(&rig.keypad, is_keypad), "there is no device for the keys");
}

static bool is_single_touch(void)
{
	return !libevdev_has_event_code(rig.device, EV_ABS, ABS_MT_SLOT);
}

static struct viewer new_viewer(void)
{
	if (is_single_touch())
		return (struct viewer){
			.size_x = rig.panel->spec.size_x,
			.size_y = rig.panel->spec.size_y,
			.slots = 1,
		};
	return (struct viewer){
		.size_x = libevdev_get_abs_maximum(rig.device, ABS_MT_POSITION_X) + 1,
		.size_y = libevdev_get_abs_maximum(rig.device, ABS_MT_POSITION_Y) + 1,
		.slots = libevdev_get_num_slots(rig.device),
		.slot = libevdev_get_current_slot(rig.device),
	};
}

bool rig_open_device(usec_t timeout)
{
	const usec_t deadline = clock_now() + timeout;

	close_devices();
	for (; !find_device(&rig.device, is_touchscreen); sleep_for(MSEC(2)))
		if (clock_now() >= deadline)
			return false;
	libevdev_set_clock_id(rig.device, CLOCK_MONOTONIC);
	rig.device_removed = false;
	rig.viewer = new_viewer();
	return true;
}

void rig_launch(enum driver driver)
{
	rig.driver = driver;
	if (driver == DRIVER_TOUCHD) {
		rig.daemon = START(TOUCHD, "--config", RIG_CONFIG);
	} else {
		str_copy(rig.parts.kernel_driver, sizeof(rig.parts.kernel_driver),
			 rig.panel->linux_id);
		rig_apply_parts();
	}
	rig_open_device(driver == DRIVER_TOUCHD ? TIME_TO_APPEAR : TIME_TO_PROBE);
}

void rig_start(enum driver driver)
{
	rig_launch(driver);
	if (driver == DRIVER_TOUCHD)
		process_await(rig.daemon, "running", 1);
	require(rig.device, "%s: no input device appeared", rig.panel->name);
}

void rig_run(enum panel_index panel, uint32_t quirks, const char *keys)
{
	rig_plug(&panels[panel], quirks);
	rig_configure(keys);
	rig_start(DRIVER_TOUCHD);
}

void rig_stop(void)
{
	if (rig.driver == DRIVER_LINUX) {
		idle_kernel_driver();
		rig.parts.kernel_driver[0] = '\0';
		rig_apply_parts();
	} else {
		const struct result result = process_stop(rig.daemon, SIGTERM);

		require(result.status == 0, "touchd gave %d:\n%.1500s", result.status, result.err);
		require(!rig.viewer.violation, "%s: %s", rig.panel->name, rig.viewer.violation);
	}
	close_devices();
}

static void read_keys(int fd)
{
	struct input_event event;

	while (read(fd, &event, sizeof(event)) > 0)
		keys_seen_handle_event(&rig.keys, &event);
	require(errno == EAGAIN, "the keypad device was removed");
}

static void show_axis(uint16_t code, int32_t value)
{
	viewer_handle_event(&rig.viewer,
			    &(struct input_event){ .type = EV_ABS, .code = code, .value = value });
}

/*
 * Linux's ads7846 and tsc2007 send only BTN_TOUCH, and ABS_X and ABS_Y in the chip's range. Make a
 * contact of those, in the panel's size.
 */
static void show_pointer_as_contact(void)
{
	const struct viewer *viewer = &rig.viewer;

	if (viewer->button != viewer->contacts[0].down)
		show_axis(ABS_MT_TRACKING_ID, viewer->button ? (uint16_t)viewer->downs : -1);
	if (!viewer->button)
		return;
	show_axis(ABS_MT_POSITION_X, viewer->pointer_x * viewer->size_x / (RESISTIVE_MAX + 1));
	show_axis(ABS_MT_POSITION_Y, viewer->pointer_y * viewer->size_y / (RESISTIVE_MAX + 1));
}

/* Reads the descriptor directly, because libevdev would correct invalid events. */
static void read_events(usec_t deadline)
{
	struct pollfd fds[] = {
		{ rig.device && !rig.device_removed ? libevdev_get_fd(rig.device) : -1, POLLIN },
		{ rig.keypad ? libevdev_get_fd(rig.keypad) : -1, POLLIN },
	};
	struct input_event events[128];

	wait_until(fds, ARRAY_SIZE(fds), deadline);
	if (fds[1].revents)
		read_keys(fds[1].fd);
	if (!fds[0].revents)
		return;

	const ssize_t length = read(fds[0].fd, events, sizeof(events));

	rig.device_removed = length < 0;
	for (ssize_t i = 0; i < length / (ssize_t)sizeof(events[0]); i++) {
		if (events[i].type == EV_SYN && rig.driver == DRIVER_LINUX && is_single_touch())
			show_pointer_as_contact();
		viewer_handle_event(&rig.viewer, &events[i]);
		if (events[i].type == EV_SYN && rig.on_frame)
			rig.on_frame(&events[i]);
	}
}

void rig_wait(usec_t time)
{
	for (const usec_t deadline = clock_now() + time; clock_now() < deadline;)
		read_events(deadline);
}

usec_t rig_await(const struct hand *hand, usec_t timeout)
{
	const usec_t start = clock_now();

	while (!viewer_shows(&rig.viewer, hand)) {
		if (clock_now() - start >= timeout)
			return NEVER;
		read_events(start + timeout);
	}
	return clock_now() - start;
}

bool rig_touch(struct hand hand)
{
	rig_set_hand(hand);
	return rig_await(&rig.hand, TIME_TO_SHOW) != NEVER;
}

const char *rig_log(void)
{
	return read_file(rig.daemon.err_path);
}
