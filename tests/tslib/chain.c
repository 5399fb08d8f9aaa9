#include "chain.h"

#include <fcntl.h>
#include <linux/input.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <tslib.h>
#include <unistd.h>

#include "support/harness.h"

static void set_bit(uint8_t *bits, unsigned int bit)
{
	bits[bit / 8] |= BIT(bit % 8);
}

/* Replaces libc's in this program, and tells libts that the FIFO is a single-touch screen. */
int ioctl(int fd, unsigned long request, ...)
{
	const unsigned int number = _IOC_NR(request);
	va_list arguments;

	va_start(arguments, request);

	void *reply = va_arg(arguments, void *);

	va_end(arguments);
	require(_IOC_TYPE(request) == 'E' && _IOC_DIR(request) == _IOC_READ,
		"libts makes the unknown request %#lx", request);
	memset(reply, 0, _IOC_SIZE(request));
	if (request == EVIOCGVERSION) {
		*(int *)reply = EV_VERSION;
	} else if (number == _IOC_NR(EVIOCGBIT(0, 0))) {
		set_bit(reply, EV_SYN);
		set_bit(reply, EV_KEY);
		set_bit(reply, EV_ABS);
	} else if (number == _IOC_NR(EVIOCGBIT(EV_KEY, 0))) {
		set_bit(reply, BTN_TOUCH);
	} else if (number == _IOC_NR(EVIOCGBIT(EV_ABS, 0))) {
		set_bit(reply, ABS_X);
		set_bit(reply, ABS_Y);
		set_bit(reply, ABS_PRESSURE);
	}
	return 0;
}

void chain_open(struct chain *chain, const char *name, const char *config)
{
	const char *config_path = format("%s.conf", name);

	write_file(config_path, config);
	setenv("TSLIB_CONFFILE", config_path, true);
	/* Without a calibration, the module "linear" changes nothing. */
	setenv("TSLIB_CALIBFILE", "no-calibration", true);
	require(mkfifo(name, 0600) == 0, "cannot make %s", name);
	*chain = (struct chain){ ts_open(name, true), open(name, O_RDWR | O_CLOEXEC) };
	require(chain->fifo >= 0 && chain->device && ts_config(chain->device) == 0,
		"libts refuses %s", config_path);
}

static void send_events(struct chain *chain, const struct input_event *events, size_t size)
{
	struct ts_sample sample;

	require(write(chain->fifo, events, size) == (ssize_t)size, "cannot write to libts");
	while (ts_read(chain->device, &sample, 1) == 1) {
		if (sample.pressure)
			chain->pen = (struct shown_pen){ true, sample.x, sample.y };
		else
			chain->pen.down = false;
	}
}

void chain_add_sample(struct chain *chain, int32_t x, int32_t y, int32_t pressure)
{
	const struct input_event events[] = {
		{ .type = EV_KEY, .code = BTN_TOUCH, .value = 1 },
		{ .type = EV_ABS, .code = ABS_X, .value = x },
		{ .type = EV_ABS, .code = ABS_Y, .value = y },
		{ .type = EV_ABS, .code = ABS_PRESSURE, .value = pressure },
		{ .type = EV_SYN, .code = SYN_REPORT },
	};

	chain->is_touched = true;
	send_events(chain, events, sizeof(events));
}

void chain_lift(struct chain *chain)
{
	static const struct input_event events[] = {
		{ .type = EV_KEY, .code = BTN_TOUCH },
		{ .type = EV_ABS, .code = ABS_PRESSURE },
		{ .type = EV_SYN, .code = SYN_REPORT },
	};

	if (chain->is_touched)
		send_events(chain, events, sizeof(events));
	chain->is_touched = false;
}
