/* EETI EXC3000 and EXC80H60, from what public drivers expect. */
#include "eeti.h"
#include "model.h"

enum {
	WRITE_FRAME = 0x67,
	COMMAND_SIZE = 2,

	/* A frame starts with its length, LE. */
	FRAME_LENGTH = 66,
	FRAME_KIND = 2,
	FRAME_COUNT = 3, /* of records, or of an answer's bytes */
	FRAME_DATA = 4,
	KIND_VENDOR = 0x03,
	KIND_TOUCH_4K = 0x06,
	KIND_TOUCH_16K = 0x18,
	KIND_UNKNOWN = 0x01,

	RECORD_SIZE = 10,
	FRAME_RECORDS = 5,
	RECORD_DOWN = 0x01,
	RECORD_RESERVED = 0x80,
	JUNK = 0x35, /* bit 0 is set, so junk looks like a finger */

	SCAN_PERIOD = 10000,
	SLOW_ANSWER_TIME = 900000,
	ANSWER_TIME = 3000, /* a guess; U-Boot allows 10 ms */
	QUEUE_SIZE = 16,    /* a guess */
};

struct eeti {
	bool injected; /* the next scan must report, to replace injected bytes */
	bool was_queried;
	uint8_t query; /* the letter that waits for its answer, or 0 */
	int64_t answer_at;
	uint8_t queued;
	uint8_t queue[QUEUE_SIZE][FRAME_LENGTH];
	uint8_t report[2][FRAME_LENGTH]; /* the frames of the latest scan */
};

/* A guess: a full queue loses its oldest frame, even half of a report. */
static void drop_frame(struct eeti *chip)
{
	chip->queued--;
	memmove(chip->queue[0], chip->queue[1], chip->queued * sizeof(chip->queue[0]));
}

static uint8_t *queue_frame(struct model *model, uint8_t kind)
{
	struct eeti *chip = model_state(model);
	uint8_t *frame;

	if (chip->queued == QUEUE_SIZE)
		drop_frame(chip);
	frame = chip->queue[chip->queued++];
	memset(frame, JUNK, FRAME_LENGTH);
	put_le16(frame, FRAME_LENGTH);
	frame[FRAME_KIND] = kind;
	model->int_held = true;
	return frame;
}

/* "00_T6" and "Orion_1320" are from a real EXC80H60. The others are made up. */
static const char *answer_text(const struct model *model, uint8_t letter)
{
	const bool is_exc80h = model->spec.variant & EETI_EXC80H;

	if (letter == 'D')
		return "00_T6";
	if (model_has(model, QUIRK_UNKNOWN_ID))
		return "";
	if (letter == 'E')
		return is_exc80h ? "Orion_1320" : "Model_3000";
	return "Some Series";
}

static void queue_answer(struct model *model, uint8_t letter)
{
	const char *text = answer_text(model, letter);
	const size_t size = strlen(text) + 1;
	uint8_t *frame = queue_frame(model, KIND_VENDOR);

	frame[FRAME_COUNT] = (uint8_t)(1 + size);
	frame[FRAME_DATA] = letter;
	memcpy(&frame[FRAME_DATA + 1], text, size);
}

static void power_on(struct model *model)
{
	struct eeti *chip = model_state(model);

	memset(chip->report, JUNK, sizeof(chip->report));
}

/* It has no sleep. But an earlier driver can leave a frame unread, and then INT makes no edge. */
static void enter_sleep(struct model *model)
{
	queue_answer(model, 'D');
}

static int64_t scan_period(const struct model *model)
{
	return SCAN_PERIOD;
}

static int64_t update(struct model *model)
{
	struct eeti *chip = model_state(model);

	if (chip->query && model->now >= chip->answer_at && model_is_awake(model)) {
		queue_answer(model, chip->query);
		chip->query = 0;
		model->int_lost = false;
	}
	model->int_held = (chip->queued && !model->int_lost) ||
			  (model_has(model, QUIRK_INT_HELD) && model->scanned.count);
	return chip->query ? chip->answer_at : 0;
}

static void add_record(struct model *model, const struct finger *finger, uint8_t flags)
{
	struct eeti *chip = model_state(model);
	const size_t index = chip->report[0][FRAME_COUNT]++;
	uint8_t *frame = chip->report[index / FRAME_RECORDS];
	uint8_t *record = &frame[FRAME_DATA + RECORD_SIZE * (index % FRAME_RECORDS)];

	record[0] = flags | (model_has(model, QUIRK_RESERVED_BIT) ? RECORD_RESERVED : 0);
	record[1] = finger->id;
	put_le16(record + 2, finger->x);
	put_le16(record + 4, finger->y);
}

/* A count of 0 marks a second frame, so the last lift is listed even with QUIRK_NO_UP_EVENT. */
static void list_fingers(struct model *model, const struct hand *hand)
{
	const struct eeti *chip = model_state(model);
	const struct hand *before = &model->reported;
	const uint8_t *count = &chip->report[0][FRAME_COUNT];

	for (uint8_t i = 0; i < before->count && !model_has(model, QUIRK_NO_UP_EVENT); i++)
		if (!hand_find(hand, before->fingers[i].id) &&
		    *count + hand->count < 2 * FRAME_RECORDS)
			add_record(model, &before->fingers[i], 0);
	for (uint8_t i = 0; i < hand->count; i++)
		add_record(model, &hand->fingers[i], RECORD_DOWN);
	if (!*count)
		add_record(model, &before->fingers[0], 0);
}

static bool scan(struct model *model, const struct hand *hand)
{
	struct eeti *chip = model_state(model);
	const uint8_t kind = model->spec.variant & EETI_EXC80H ? KIND_TOUCH_16K : KIND_TOUCH_4K;

	if (model->faults.injected_length ||
	    !(chip->injected || model_should_interrupt(model, &model->reported, hand)))
		return false;
	if (chip->injected || !model_has(model, QUIRK_STALE_RECORDS))
		memset(chip->report, JUNK, sizeof(chip->report));
	chip->report[0][FRAME_COUNT] = chip->report[1][FRAME_COUNT] = 0;
	list_fingers(model, hand);
	if (model->spec.variant & EETI_OTHER_FRAMES)
		queue_frame(model, KIND_UNKNOWN);
	for (size_t i = 0; i * FRAME_RECORDS < chip->report[0][FRAME_COUNT]; i++)
		memcpy(queue_frame(model, kind) + FRAME_COUNT, &chip->report[i][FRAME_COUNT],
		       FRAME_LENGTH - FRAME_COUNT);
	model->reported = *hand;
	chip->injected = false;
	return false;
}

/* More than 66 bytes make two frames. */
static void inject(struct model *model, const uint8_t *report, size_t length)
{
	struct eeti *chip = model_state(model);

	for (size_t at = 0; at < length; at += FRAME_LENGTH) {
		uint8_t *frame = queue_frame(model, 0);

		memset(frame, 0, FRAME_LENGTH);
		memcpy(frame, report + at, length - at < FRAME_LENGTH ? length - at : FRAME_LENGTH);
	}
	chip->injected = true;
}

/* Any other request could be meant for the bootloader. */
static bool is_known_query(const uint8_t *frame, size_t length)
{
	if (length != FRAME_LENGTH || frame[0] != FRAME_LENGTH || frame[1] != 0 ||
	    frame[FRAME_KIND] != KIND_VENDOR || frame[FRAME_COUNT] != 1)
		return false;
	for (size_t i = FRAME_DATA + 1; i < length; i++)
		if (frame[i])
			return false;
	return frame[FRAME_DATA] == 'D' || frame[FRAME_DATA] == 'E' || frame[FRAME_DATA] == 'F';
}

static void take_request(struct model *model, const uint8_t *frame, size_t length)
{
	struct eeti *chip = model_state(model);
	const bool is_lost = (model->spec.variant & EETI_LOSES_QUERY) && !chip->was_queried;

	if (!is_known_query(frame, length)) {
		model->counts.writes++;
		model->counts.violations++;
		return;
	}
	chip->was_queried = true;
	if (is_lost || model->faults.error_code || chip->query == frame[FRAME_DATA])
		return;
	chip->query = frame[FRAME_DATA];
	chip->answer_at = model->now +
			  (model->spec.variant & EETI_SLOW_ANSWER ? SLOW_ANSWER_TIME : ANSWER_TIME);
}

/* Guesses: a short read loses the rest of the frame, and an empty queue gives zeros. */
static void read_frame(struct model *model, uint8_t *in, size_t length)
{
	struct eeti *chip = model_state(model);

	memset(in, model_has(model, QUIRK_IDLE_ONES) ? 0xFF : 0, length);
	if (chip->queued) {
		memcpy(in, chip->queue[0], length < FRAME_LENGTH ? length : FRAME_LENGTH);
		drop_frame(chip);
	}
}

/* Linux writes 27 00 before each read. U-Boot does not, so the chip does not need it. */
static bool transfer(struct model *model, const uint8_t *out, size_t out_length, uint8_t *in,
		     size_t in_length)
{
	if (out_length > COMMAND_SIZE && out[0] == WRITE_FRAME && out[1] == 0)
		take_request(model, out + COMMAND_SIZE, out_length - COMMAND_SIZE);
	else if (out_length > COMMAND_SIZE)
		model->counts.violations++;
	if (in_length)
		read_frame(model, in, in_length);
	update(model);
	return true;
}

const struct model_family eeti_model = {
	.name = "eeti",
	.reset_time = 10000,
	.boot_time = 100000,
	.power_on = power_on,
	.enter_sleep = enter_sleep,
	.scan_period = scan_period,
	.scan = scan,
	.inject = inject,
	.transfer = transfer,
	.update = update,
};
