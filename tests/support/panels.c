#include "support/panels.h"

#include <sys/param.h>

#include "model/eeti.h"
#include "model/ilitek.h"
#include "model/maxtouch.h"
#include "model/stmpe.h"
#include "model/tsc2007.h"
#include "support/harness.h"

#define MODEL(name) "[panel]\nmodel = " name "\n[touch]\n"
#define PROTOCOL(name, x, y) "[touch]\nprotocol = " name "\nsize-x = " #x "\nsize-y = " #y "\n"

enum {
	COMMAND_CHIP = PANEL_NEEDS_PLAIN_I2C | PANEL_NEEDS_LONG_READS,
	RESISTIVE = PANEL_RESISTIVE | PANEL_NO_RESET_PIN,
	CONVERTER = RESISTIVE | PANEL_NO_ID | PANEL_SAMPLED | PANEL_CLEARS_REPORT,
};

/* On the resistive panels one pixel is more than the default dead zone, so every move shows. */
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
	[PANEL_ILITEK] = {
		"ili2511", PROTOCOL("ilitek", 1280, 800), { "ilitek", 0x41, 10, 1280, 800 }, "ili251x",
		{
			[BAD_REPORT_TOO_MANY] = { 6, { 13, 0x80, 100, 0, 100, 5 } },
			[BAD_REPORT_FAR_POINT] = { 11, { 1, 0x80, 100, 0, 100, 5, 0xB0, 0, 0x30, 0, 5 } },
		},
		COMMAND_CHIP | PANEL_CLEARS_REPORT, 700000,
	},
	[PANEL_ILITEK_V6] = {
		"ili2132", PROTOCOL("ilitek", 1024, 600),
		{ "ilitek", 0x41, 10, 1024, 600, .variant = ILITEK_V6 }, "ilitek_ts",
		{
			{ 62, { 0x48, 0x40, 100, 0, 100, 0, [61] = 50 } },
			{ 62, { 0x48, 0x41, 100, 0, 100, 0, 0x41, 200, 0, 200, 0, [61] = 2 } },
			{ 62, { 0x48, 0x40, 100, 0, 100, 0, 0x41, 0, 0x70, 0, 0x70, [61] = 2 } },
		},
		COMMAND_CHIP | PANEL_STREAM | PANEL_SKIPS_JUNK, 700000,
	},
	[PANEL_EETI] = {
		"exc3000", PROTOCOL("eeti", 4096, 4096), { "eeti", 0x2A, 10, 4096, 4096 }, "exc3000",
		{
			{ 10, { 0x42, 0, 0x06, 13, 1, 0, 100, 0, 100, 0 } },
			{ 20, { 0x42, 0, 0x06, 2, 1, 1, 100, 0, 100, 0, [14] = 1, 1, 200, 0, 200, 0 } },
			{ 20, { 0x42, 0, 0x06, 2, 1, 0, 100, 0, 100, 0, [14] = 1, 1, 0, 0x70, 0, 0x70 } },
		},
		COMMAND_CHIP | PANEL_STREAM | PANEL_SKIPS_JUNK,
	},
	[PANEL_MAXTOUCH] = {
		"mxt-t100", PROTOCOL("maxtouch", 1024, 600), { "maxtouch", 0x4A, 10, 1024, 600 }, "maxtouch",
		{
			[BAD_REPORT_TOO_MANY] = { 6, { 200, 0x94, 100, 0, 100, 0 } },
			[BAD_REPORT_FAR_POINT] = { 6, { 7, 0x94, 0, 0x70, 0, 0x70 } },
		},
		PANEL_NEEDS_PLAIN_I2C | PANEL_STREAM,
	},
	[PANEL_CST328] = {
		"cst328", PROTOCOL("cst328", 240, 320), { "cst328", 0x1A, 5, 240, 320 }, NULL,
		{
			{ 7, { 0x06, 6, 6, 0x44, 30, 9, 0xAB } },
			{ 13, { 0x16, 6, 6, 0x44, 30, 2, 0xAB, 0x16, 12, 12, 0x88, 30, 0xAB } },
			{ 13, { 0x06, 6, 6, 0x44, 30, 2, 0xAB, 0x16, 0xE0, 0xE0, 0, 30, 0xAB } },
		},
	},
	[PANEL_XPT2046] = {
		"xpt2046", PROTOCOL("xpt2046", 240, 240), { "xpt2046", 0, 1, 240, 240 }, "ads7846",
		{ [BAD_REPORT_FAR_POINT] = { 8, { 0x40, 0, 0x7F, 0xF8, 0x20, 0, 0x50, 0 } } },
		CONVERTER | PANEL_ON_SPI,
	},
	[PANEL_TSC2007] = {
		"tsc2007", PROTOCOL("tsc2007", 240, 240), { "tsc2007", 0x48, 1, 240, 240 }, "tsc2007",
		{ [BAD_REPORT_FAR_POINT] = { 8, { 0x80, 0, 0xFF, 0xF0, 0x40, 0, 0xA0, 0 } } },
		CONVERTER,
	},
	[PANEL_STMPE] = {
		"stmpe811", PROTOCOL("stmpe", 240, 240), { "stmpe", 0x41, 1, 240, 240 }, NULL,
		{ [BAD_REPORT_FAR_POINT] = { 4, { 0x80, 0x0F, 0xFF, 50 } } },
		RESISTIVE | PANEL_STREAM,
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
	[PANEL_MAXTOUCH_T9] = {
		"mxt-t9", "[touch]\nprotocol = maxtouch\n",
		{ "maxtouch", 0x4B, 10, 1280, 800, .variant = MAXTOUCH_T9 | MAXTOUCH_NO_T44 }, "maxtouch",
		.traits = PANEL_NEEDS_PLAIN_I2C | PANEL_STREAM,
	},
	[PANEL_EXC80H] = {
		"exc80h60", "[touch]\nprotocol = eeti\n",
		{ "eeti", 0x2A, 10, 16384, 16384, .variant = EETI_EXC80H }, "exc80h60",
		.traits = COMMAND_CHIP | PANEL_STREAM | PANEL_SKIPS_JUNK,
	},
	[PANEL_NS2009] = {
		"ns2009", PROTOCOL("ns2009", 240, 240),
		{ "tsc2007", 0x48, 1, 240, 240, .variant = TSC2007_NS2009 }, .traits = CONVERTER,
	},
	[PANEL_STMPE_SPI] = {
		"stmpe610", PROTOCOL("stmpe", 240, 240),
		{ "stmpe", 0x41, 1, 240, 240, .variant = STMPE_SPI_MODE_1 },
		.traits = RESISTIVE | PANEL_STREAM | PANEL_ON_SPI,
	},
};

const struct hand no_hand;

int panels_without(unsigned int traits, enum panel_index count)
{
	int found = 0;

	for (enum panel_index i = 0; i < count; i++)
		found += !panel_has(&panels[i], traits);
	return found;
}

enum panel_index nth_panel_without(unsigned int traits, int index)
{
	enum panel_index found = 0;

	while (panel_has(&panels[found], traits) || index-- > 0)
		found++;
	return found;
}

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

/* The glass of a resistive panel ends well before the ends of the chip's range. */
static int32_t margin_of(const struct panel *panel)
{
	return panel_has(panel, PANEL_RESISTIVE) ? panel->spec.size_x / 16 : 0;
}

static uint16_t inside_glass(const struct panel *panel, int32_t position, int32_t size)
{
	return clamp_i32(position, margin_of(panel), size - 1 - margin_of(panel));
}

/* Each id has its own rows. */
static uint16_t random_y(const struct panel *panel, uint8_t id, uint64_t *seed)
{
	const uint32_t y =
		random_below(seed, panel->spec.size_y / MODEL_FINGERS) * MODEL_FINGERS + id;

	return inside_glass(panel, (int32_t)y, panel->spec.size_y);
}

static void move(struct finger *finger, const struct panel *panel, uint64_t *seed)
{
	const int32_t x = finger->x + (int32_t)random_below(seed, 41) - 20;

	finger->x = inside_glass(panel, x, panel->spec.size_x);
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

	const uint16_t x = inside_glass(panel, (int32_t)random_below(seed, panel->spec.size_x),
					panel->spec.size_x);

	hand->fingers[hand->count++] = (struct finger){ id, x, random_y(panel, id, seed) };
}
