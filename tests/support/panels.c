#include "support/panels.h"

#include <sys/param.h>

#include "support/harness.h"

#define MODEL(name) "[panel]\nmodel = " name "\n[touch]\n"

const struct panel panels[PANEL_COUNT] = {
	[PANEL_SITRONIX] = {
		"dem480480f", MODEL("dem480480f"), { "sitronix", 0x55, 5, 480, 480 }, "st1633-ts",
		{ [BAD_REPORT_FAR_POINT] = { 10, { 0, 0, 0x80, 100, 100, 0, 0xF7, 0, 0, 0 } } },
	},
	[PANEL_FOCALTECH] = {
		"vgg128004", MODEL("vgg128004"), { "focaltech", 0x38, 10, 1280, 800, QUIRK_Y_FIRST },
		"ev-ft5726",
		{
			{ 7, { 13, 0x80, 100, 0x00, 100, 0, 0 } },
			{ 13, { 2, 0x80, 100, 0x10, 100, 0, 0, 0x80, 200, 0x10, 200, 0, 0 } },
			{ 13, { 2, 0x80, 100, 0x00, 100, 0, 0, 0x8E, 0, 0x1E, 0, 0, 0 } },
		},
	},
	[PANEL_MSI] = {
		"mi0700s4t", MODEL("mi0700s4t"), { "msi", 0x5C, 5, 1024, 600 }, "pixcir_tangoc",
		{
			{ 7, { 7, 0, 100, 0, 100, 0, 1 } },
			{ 12, { 2, 0, 100, 0, 100, 0, 1, 200, 0, 200, 0, 1 } },
			{ 12, { 2, 0, 100, 0, 100, 0, 1, 0, 0x70, 0, 0x70, 2 } },
		},
	},
	[PANEL_GOODIX] = {
		"gt911", "[touch]\nprotocol = goodix\nsize-x = 1024\nsize-y = 600\n",
		{ "goodix", 0x5D, 5, 1024, 600 }, "GDIX1001:00",
		{
			{ 9, { 0x8D, 0, 100, 0, 100, 0 } },
			{ 17, { 0x82, 1, 100, 0, 100, 0, 0, 0, 0, 1, 200, 0, 200, 0 } },
			{ 17, { 0x82, 0, 100, 0, 100, 0, 0, 0, 0, 1, 0, 0x70, 0, 0x70 } },
		},
	},
	/* The board's kernel has no driver for this. */
	[PANEL_HYNITRON] = {
		"cst816s", "[touch]\nprotocol = hynitron\nsize-x = 240\nsize-y = 280\n",
		{ "hynitron", 0x15, 1, 240, 280 }, NULL,
		{
			[BAD_REPORT_TOO_MANY] = { 6, { 0, 3, 0x80, 100, 0, 100 } },
			[BAD_REPORT_FAR_POINT] = { 6, { 5, 1, 0x8E, 0, 0x0E, 0 } },
		},
	},
	[PANEL_TST421] = {
		"tst421ggu", MODEL("tst421ggu"), { "sitronix", 0x55, 2, 720, 720 }, "st1633-ts",
	},
	/* Linux reads this one with a stride of 4. */
	[PANEL_ST1232] = {
		"st1232", "[sitronix]\nstride = 3\n[touch]\nprotocol = sitronix\n",
		{ "sitronix", 0x55, 2, 800, 480, QUIRK_STRIDE_3 },
	},
	[PANEL_FT5406] = {
		"ft5406", "[touch]\nprotocol = focaltech\nsize-x = 800\nsize-y = 480\n",
		{ "focaltech", 0x38, 5, 800, 480 }, "edt-ft5x06",
	},
	[PANEL_FT6X36] = {
		"ft6x36", "[touch]\nprotocol = focaltech\nsize-x = 320\nsize-y = 480\n",
		{ "focaltech", 0x38, 2, 320, 480, QUIRK_FT6X36 }, "ft6236",
	},
	/* Has the quirks that PANEL_GOODIX does not. */
	[PANEL_GT1X] = {
		"gt1151", "[touch]\nprotocol = goodix\n",
		{ "goodix", 0x5D, 10, 800, 1280,
		  QUIRK_GT1X | QUIRK_INT_RISES | QUIRK_LATE_REPORT | QUIRK_INT_PULLED_UP },
		"GDIX1001:00",
	},
};

const struct hand no_hand;

struct hand hand_of(const struct panel *panel, unsigned int fingers)
{
	const unsigned int step_x = (panel->spec.size_x - MODEL_DRIFT_STEPS) / (MODEL_FINGERS + 1);
	const unsigned int step_y = panel->spec.size_y / (MODEL_FINGERS + 2);
	struct hand hand = { .count = MIN(fingers, panel->spec.contacts) };

	for (unsigned int i = 0; i < hand.count; i++)
		hand.fingers[i] =
			(struct finger){ i, step_x * (i + 1), step_y * (MODEL_FINGERS - i) };
	return hand;
}

void hand_remove(struct hand *hand, unsigned int index)
{
	for (hand->count--; index < hand->count; index++)
		hand->fingers[index] = hand->fingers[index + 1];
}

/* Each id has its own rows. */
static uint16_t random_y(const struct panel *panel, uint8_t id, uint64_t *seed)
{
	return random_below(seed, panel->spec.size_y / MODEL_FINGERS) * MODEL_FINGERS + id;
}

static void move(struct finger *finger, const struct panel *panel, uint64_t *seed)
{
	const int32_t x = finger->x + (int32_t)random_below(seed, 41) - 20;

	finger->x = clamp_i32(x, 0, panel->spec.size_x - 1);
	if (random_below(seed, 8) == 0)
		finger->y = random_y(panel, finger->id, seed);
}

void hand_random_step(struct hand *hand, const struct panel *panel, uint64_t *seed)
{
	const uint8_t id = random_below(seed, panel->spec.contacts);
	const bool lands = !hand_find(hand, id) && random_below(seed, 3);

	for (uint8_t i = 0; i < hand->count; i++)
		move(&hand->fingers[i], panel, seed);
	if (random_below(seed, 40) == 0)
		hand->count = 0;
	if (hand->count && random_below(seed, 5) == 0)
		hand_remove(hand, random_below(seed, hand->count));
	if (!lands)
		return;

	const uint16_t x = random_below(seed, panel->spec.size_x);

	hand->fingers[hand->count++] = (struct finger){ id, x, random_y(panel, id, seed) };
}
