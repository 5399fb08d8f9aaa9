/* Resistive chips on SPI: beside a display on the same bus, and in either mode. */
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "board/run-touchctl.h"
#include "hw/spi.h"
#include "model/stmpe.h"
#include "support/harness.h"

enum {
	MESSAGE_SIZE = 4096, /* the most that spidev takes */
	TAPS = 10,
	DRAG_STEPS = 100,
	/* A ghost, a spike or a soft landing is wrong by a twentieth or more. */
	TOLERANCE_PARTS = 100,
};

static const struct {
	enum panel_index panel;
	usec_t message_time;
} shared_buses[] = {
	/* At 32 MHz, 1 ms is a message through spidev, and 16 ms one of 64 KiB from a DRM driver.
	 */
	{ PANEL_XPT2046, MSEC(1) },
	{ PANEL_XPT2046, MSEC(16) },
	{ PANEL_STMPE_SPI, MSEC(1) },
	{ PANEL_STMPE_SPI, MSEC(16) },
};

/* Sends pixels without a pause, and counts the messages. */
static pid_t start_display(usec_t message_time, volatile unsigned int *messages)
{
	static const uint8_t pixels[MESSAGE_SIZE];
	const uint32_t hz = (uint32_t)(SEC(MESSAGE_SIZE) * 8 / message_time);
	struct spi_device display;
	struct error error;

	rig.parts.spi_display = true;
	rig_apply_parts();
	ck_assert_int_eq(spi_open(&display, BOARD_SPI_DISPLAY_NODE, 0, hz, &error), 0);

	const pid_t pid = fork();

	ck_assert_int_ge(pid, 0);
	while (pid == 0) {
		if (spi_transfer(&display, pixels, NULL, sizeof(pixels)) < 0)
			_exit(EXIT_FAILURE);
		++*messages;
	}
	spi_close(&display);
	return pid;
}

/* The pen only moves to the right, along one row. */
static struct finger stroke_start;
static struct finger stroke_end;

static void assert_on_the_stroke(const struct input_event *report)
{
	const struct seen_contact *contact = &rig.viewer.contacts[0];
	const int32_t slack_x = rig.viewer.size_x / TOLERANCE_PARTS;
	const int32_t slack_y = rig.viewer.size_y / TOLERANCE_PARTS;

	require(!contact->down || (contact->x >= stroke_start.x - slack_x &&
				   contact->x <= stroke_end.x + slack_x &&
				   abs(contact->y - stroke_end.y) <= slack_y),
		"a point at %d,%d, with the pen at %u,%u", contact->x, contact->y, stroke_end.x,
		stroke_end.y);
}

static void play_stroke(struct finger from, unsigned int steps, usec_t rest)
{
	stroke_start = from;
	stroke_end = from;
	rig_set_hand((struct hand){ 1, { from } });
	for (unsigned int step = 0; step < steps; step++) {
		rig_wait(MSEC(10));
		stroke_end.x += rig.viewer.size_x / (2 * DRAG_STEPS);
		rig_set_hand((struct hand){ 1, { stroke_end } });
	}
	rig_wait(rest);
	rig_set_hand(no_hand);
	rig_wait(MSEC(303));
	ck_assert_int_ge(rig.viewer.pointer_x, stroke_end.x - rig.viewer.size_x / TOLERANCE_PARTS);
}

TEST_EACH(touch_works_while_a_display_streams_on_its_bus, ARRAY_SIZE(shared_buses))
{
	const usec_t message_time = shared_buses[_i].message_time;
	unsigned int *messages = mmap(NULL, sizeof(*messages), PROT_READ | PROT_WRITE,
				      MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	struct panel panel = panels[shared_buses[_i].panel];
	struct finger pen = hand_of(&panel, 1).fingers[0];

	panel.spec.variant |= RESISTIVE_ALL_FLAWS;
	/* A spike of the model waits for the next sample, so few samples would be mostly spikes. */
	if (message_time > RESISTIVE_SCAN_PERIOD)
		panel.spec.variant &= ~RESISTIVE_SPIKES;
	rig_plug(&panel, 0);

	const pid_t display = start_display(message_time, messages);

	rig_start(DRIVER_TOUCHD);
	*messages = 0;

	const usec_t start = clock_now();

	rig_wait(SEC(3));
	ck_assert_uint_eq(rig.viewer.downs, 0);
	rig.on_frame = assert_on_the_stroke;
	play_stroke(pen, DRAG_STEPS, MSEC(300));
	for (unsigned int tap = 0; tap < TAPS; tap++, pen.x += panel.spec.size_x / (2 * TAPS))
		play_stroke(pen, 0, MSEC(120));
	ck_assert_msg(rig.viewer.downs == TAPS + 1 && rig.viewer.ups == TAPS + 1,
		      "%u contacts; the log:\n%.1500s", rig.viewer.downs, rig_log());
	/* The display has had the bus for most of the time. */
	ck_assert_int_gt(*messages * message_time, (clock_now() - start) * 2 / 3);
	ck_assert_uint_eq(rig_chip()->counts.violations, 0);
	assert_lacks(rig_log(), "warning");
	assert_lacks(rig_log(), "polling");
	rig_stop();
	kill(display, SIGKILL);
	waitpid(display, NULL, 0);
}

TEST_EACH(an_stmpe_works_in_the_mode_that_it_starts_in_and_then_in_the_other, 2)
{
	struct panel panel = panels[PANEL_STMPE_SPI];

	panel.spec.variant = _i ? STMPE_SPI_MODE_1 : 0;
	rig_plug(&panel, 0);
	rig_start(DRIVER_TOUCHD);
	assert_touch_works();
	assert_lacks(rig_log(), "warning");
	RIG_SET(faults.unplugged, true);
	RIG_SET(spec.variant, panel.spec.variant ^ STMPE_SPI_MODE_1);
	rig_wait(MSEC(100));
	RIG_SET(faults.unplugged, false);
	rig_wait(SEC(2));
	assert_touch_works();
	rig_stop();
}
