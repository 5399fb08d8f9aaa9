/*
 * EETI EXC3000 and EXC80Hxx. The chip queues frames of 66 bytes. Answers to requests come in the
 * same queue. The channel for requests also reaches the bootloader, so only the model is asked for.
 */
#include <string.h>
#include <sys/param.h>

#include "base/str.h"
#include "base/utf8.h"
#include "chips/family.h"

enum eeti_frame {
	FRAME_SIZE = 66, /* also the value of its first two bytes */
	FRAME_KIND = 2,
	FRAME_COUNT = 3,
	FRAME_RECORDS = 4,
	RECORDS_IN_A_FRAME = 5,
	RECORD_SIZE = 10,
	RECORD_STATE = 0,
	RECORD_ID = 1,
	RECORD_X = 2,
	RECORD_Y = 4,
	RECORD_DOWN = BIT(0),
	ANSWER_LENGTH = 3, /* counts the letter too */
	ANSWER_LETTER = 4,
	ANSWER_TEXT = 5,
};

enum eeti_kind {
	KIND_REQUEST = 0x03, /* and its answer */
	KIND_TOUCH_12_BITS = 0x06,
	KIND_TOUCH_14_BITS = 0x18,
};

enum {
	ADDRESS = 0x2A,
	REG_INPUT = 0x27,
	REG_OUTPUT = 0x67,
	LETTER_MODEL = 'E',
	/* The chip does not tell its range, so positions of 12 bits are scaled up to this one. */
	RANGE = 16384,
	RANGE_12_BITS = 4096,
	MAX_CONTACTS = 10,
	REQUEST_TRIES = 3,
	OLD_FRAMES_MAX = 64,
};

#define ANSWER_TIMEOUT SEC(1)
#define ANSWER_POLL MSEC(10)

/* Linux's driver has a stop between the address and the read. Any pause makes one. */
#define READ_PAUSE ((usec_t)1)

enum {
	ANSWER_STEPS = ANSWER_TIMEOUT / ANSWER_POLL,
	STEPS_FOR_A_REQUEST = ANSWER_STEPS / REQUEST_TRIES,
};

struct eeti {
	struct frame first_half; /* of a report with more than five records */
	uint8_t records_left;
	char model[FRAME_SIZE - ANSWER_TEXT + 1];
	bool has_answered; /* ever; firmware that never does gets no more requests */
	bool never_answers;
	bool is_alive; /* it has answered since its reset */
	unsigned int open_requests;
	usec_t asked_at;
};

CHIP_PRIVATE_FITS(struct eeti);

static const uint8_t input_address[] = { REG_INPUT, 0 };

static usec_t reset(struct chip *chip, unsigned int step)
{
	static const struct reset_pulse pulse = { .hold = MSEC(10), .boot = MSEC(100) };
	struct eeti *self = chip_state(chip);

	self->is_alive = false;
	return chip_pulse_reset(chip, step, &pulse);
}

static enum chip_result ask_for_model(struct chip *chip)
{
	static const uint8_t request[sizeof(input_address) + FRAME_SIZE] = {
		REG_OUTPUT, 0, FRAME_SIZE, 0, KIND_REQUEST, 1, LETTER_MODEL,
	};
	struct eeti *self = chip_state(chip);
	const enum chip_result r = chip_command(chip, request, sizeof(request), 0, NULL, 0);

	if (r >= 0) {
		self->open_requests++;
		self->asked_at = chip->now;
	}
	return r;
}

static void handle_answer(struct eeti *self, const uint8_t *data)
{
	if (data[ANSWER_LETTER] != LETTER_MODEL || !data[ANSWER_LENGTH])
		return;

	const size_t length = MIN(data[ANSWER_LENGTH] - 1U, sizeof(self->model) - 1);

	memcpy(self->model, data + ANSWER_TEXT, length);
	self->model[length] = '\0';
	self->has_answered = true;
	self->is_alive = true;
	self->open_requests = 0;
}

/* Takes the next frame into chip->report. Returns CHIP_FRAME only for one of touches. */
static enum chip_result take_frame(struct chip *chip)
{
	const uint8_t *data = chip->report.data;
	const enum chip_result r = chip_command(chip, input_address, sizeof(input_address),
						READ_PAUSE, chip->report.data, FRAME_SIZE);

	if (r < 0)
		return r;
	chip->report.reg = REG_INPUT;
	chip->report.length = FRAME_SIZE;
	if (get_le16(data) != FRAME_SIZE)
		return CHIP_NO_DATA;
	if (data[FRAME_KIND] == KIND_REQUEST)
		handle_answer(chip_state(chip), data);
	return data[FRAME_KIND] == KIND_TOUCH_12_BITS || data[FRAME_KIND] == KIND_TOUCH_14_BITS
		       ? CHIP_FRAME
		       : CHIP_NO_FRAME;
}

/* Touches that have waited for us may be hours old. */
static enum chip_result drop_old_frames(struct chip *chip)
{
	enum chip_result r = CHIP_OK;

	for (unsigned int i = 0; i < OLD_FRAMES_MAX && r >= 0 && r != CHIP_NO_DATA; i++)
		r = take_frame(chip);
	return MIN(r, CHIP_OK);
}

static void fill_identity(struct chip *chip)
{
	const struct eeti *self = chip_state(chip);
	struct chip_identity *identity = &chip->identity;
	char model[CHIP_FIRMWARE_SIZE];

	identity->geometry = (struct chip_geometry){ RANGE, RANGE, MAX_CONTACTS };
	identity->unknown_id = !self->has_answered;
	if (self->has_answered)
		str_format(identity->details, sizeof(identity->details), "model '%s'",
			   utf8_printable(model, sizeof(model), self->model));
	else
		str_copy(identity->details, sizeof(identity->details), "unknown id");
}

/* A request can be lost, so it is repeated while an answer to the first may still come. */
static enum chip_result await_answer(struct chip *chip, unsigned int step)
{
	const struct eeti *self = chip_state(chip);
	const bool asks = !self->is_alive && !self->never_answers &&
			  step % STEPS_FOR_A_REQUEST == 0 && self->open_requests < REQUEST_TRIES;
	const enum chip_result r = asks ? ask_for_model(chip) : CHIP_OK;

	return r < 0 ? r : drop_old_frames(chip);
}

static enum chip_match probe(struct chip *chip)
{
	struct eeti *self = chip_state(chip);

	*self = (struct eeti){ 0 };

	enum chip_result r = await_answer(chip, 0);

	for (unsigned int step = 1; r >= 0 && self->open_requests && step <= ANSWER_STEPS; step++) {
		r = chip_command(chip, input_address, sizeof(input_address), ANSWER_POLL, NULL, 0);
		if (r >= 0)
			r = await_answer(chip, step);
	}
	fill_identity(chip);
	return self->has_answered ? MATCH_CERTAIN : MATCH_NONE;
}

static enum chip_result fail_without_answer(struct chip *chip)
{
	return FAIL(&chip->error, CHIP_ERR_FAULT, "the chip no longer tells its model");
}

static usec_t init(struct chip *chip, unsigned int step)
{
	struct eeti *self = chip_state(chip);

	if (step == 0) {
		self->records_left = 0;
		self->open_requests = 0;
	}

	const enum chip_result r = await_answer(chip, step);

	if (r < 0)
		return r;
	if (self->open_requests && step < ANSWER_STEPS)
		return ANSWER_POLL;
	if (self->open_requests && self->has_answered)
		return fail_without_answer(chip);
	self->never_answers = !self->has_answered;
	fill_identity(chip);
	return 0;
}

/* The answer comes later, among the touches. Between two requests, only an acknowledge is needed.
 */
static enum chip_result health_check(struct chip *chip)
{
	const struct eeti *self = chip_state(chip);

	if (!self->has_answered || chip->now - self->asked_at < ANSWER_TIMEOUT)
		return chip_command(chip, input_address, sizeof(input_address), 0, NULL, 0);
	return self->open_requests < REQUEST_TRIES ? ask_for_model(chip)
						   : fail_without_answer(chip);
}

/* range-x and range-y say that the chip's own numbers are wanted. */
static int32_t scale(const struct chip *chip, uint16_t position, int32_t configured_range)
{
	if (chip->report.data[FRAME_KIND] == KIND_TOUCH_14_BITS || configured_range)
		return position;
	return (position * (RANGE - 1) + RANGE_12_BITS / 2) / (RANGE_12_BITS - 1);
}

static void decode_records(const struct chip *chip, size_t count, struct frame *frame)
{
	const struct chip_geometry *range = &chip->settings->range;

	for (size_t i = 0; i < count; i++) {
		const uint8_t *record = chip->report.data + FRAME_RECORDS + i * RECORD_SIZE;

		if (record[RECORD_STATE] & RECORD_DOWN)
			frame_add(frame, (struct contact){
						 .id = record[RECORD_ID],
						 .x = scale(chip, get_le16(record + RECORD_X),
							    range->size_x),
						 .y = scale(chip, get_le16(record + RECORD_Y),
							    range->size_y),
					 });
	}
}

/* More than five records take a second frame, whose count is 0. */
static enum chip_result read_frame(struct chip *chip, struct frame *frame)
{
	struct eeti *self = chip_state(chip);
	const enum chip_result r = take_frame(chip);

	/* Unless an answer is due, a frame of an unknown kind may be a corrupt lift. */
	if (r == CHIP_NO_FRAME && chip->report.data[FRAME_KIND] != KIND_REQUEST &&
	    !self->open_requests) {
		frame->flags |= FRAME_NOISE | FRAME_MESSAGE;
		return CHIP_FRAME;
	}
	if (r != CHIP_FRAME)
		return r;

	const uint8_t count = chip->report.data[FRAME_COUNT];
	const uint8_t records = count ? count : self->records_left;

	self->records_left = 0;
	if (!records || records > MAX_CONTACTS)
		return chip_bad_count(chip, count, count);
	/* A report shows that the chip works, and a request would delay the next one. */
	if (!self->open_requests)
		self->asked_at = chip->now;
	if (!count)
		*frame = self->first_half;
	decode_records(chip, MIN(records, RECORDS_IN_A_FRAME), frame);
	if (records <= RECORDS_IN_A_FRAME)
		return CHIP_FRAME;
	self->first_half = *frame;
	self->records_left = records - RECORDS_IN_A_FRAME;
	return CHIP_NO_FRAME;
}

static usec_t report_info(struct chip *chip, struct chip_call *call)
{
	const struct eeti *self = chip_state(chip);
	char model[ERROR_SIZE];

	reply_text(call->reply, "model", "%s",
		   self->has_answered ? utf8_printable(model, sizeof(model), self->model)
				      : "unknown");
	return 0;
}

static const struct chip_function functions[] = {
	{ "info", .summary = "model", .run = report_info },
	{ 0 },
};

const struct chip_family eeti_family = {
	.name = "eeti",
	.title = "EETI",
	.chips = (const char *const[]){ "exc", NULL },
	.address = ADDRESS,
	.max_contacts = MAX_CONTACTS,
	.reports_size = true,
	.probe_writes = true,
	.report_model = REPORT_STREAM,
	.report_settings = "a slower bus",
	.functions = functions,
	.probe = probe,
	.reset = reset,
	.init = init,
	.health_check = health_check,
	.read = read_frame,
};
