#include "display/steps.h"

#include <errno.h>
#include <string.h>

#include "display/array.h"

static bool ends_with(const struct steps *steps, enum step_kind kind)
{
	return steps->count > 0 && steps->list[steps->count - 1].kind == kind;
}

static int add_step(struct steps *steps, struct step step, struct error *error)
{
	struct step *list = array_grow(steps->list, sizeof(*list), steps->count, &steps->capacity);

	if (!list)
		return FAIL(error, -ENOMEM, "out of memory");
	steps->list = list;
	list[steps->count++] = step;
	return 0;
}

static int add_byte(struct steps *steps, uint8_t byte, struct error *error)
{
	if (steps->byte_count == STEPS_MAX_BYTES)
		return FAIL(error, -E2BIG, "the writes add up to more than the limit of %d bytes",
			    STEPS_MAX_BYTES);

	uint8_t *bytes = array_grow(steps->bytes, 1, steps->byte_count, &steps->byte_capacity);

	if (!bytes)
		return FAIL(error, -ENOMEM, "out of memory");
	steps->bytes = bytes;
	bytes[steps->byte_count++] = byte;
	steps->list[steps->count - 1].length++;
	return 0;
}

int steps_add_command(struct steps *steps, uint8_t command, unsigned int line, struct error *error)
{
	const struct step step = { .kind = STEP_WRITE,
				   .line = line,
				   .offset = (uint32_t)steps->byte_count };
	const int r = add_step(steps, step, error);

	if (r < 0)
		return r;
	steps->writes++;
	return add_byte(steps, command, error);
}

int steps_add_data(struct steps *steps, uint8_t data, struct error *error)
{
	if (steps->writes == 0)
		return FAIL(error, -EINVAL, "data comes before any command");
	if (ends_with(steps, STEP_DELAY))
		return FAIL(error, -EINVAL,
			    "there is a delay between this data and its command; move the delay "
			    "after the data");
	return add_byte(steps, data, error);
}

int steps_add_delay(struct steps *steps, uint64_t delay_ms, unsigned int line, struct error *error)
{
	if (delay_ms == 0)
		return 0;
	if (delay_ms > STEPS_MAX_DELAY_MS - steps->delay_ms)
		return FAIL(error, -ERANGE, "the delays add up to more than the limit of %d ms",
			    STEPS_MAX_DELAY_MS);
	if (!ends_with(steps, STEP_DELAY)) {
		const int r =
			add_step(steps, (struct step){ .kind = STEP_DELAY, .line = line }, error);

		if (r < 0)
			return r;
	}
	steps->list[steps->count - 1].delay_ms += (uint32_t)delay_ms;
	steps->delay_ms += (uint32_t)delay_ms;
	return 0;
}

bool steps_are_equal(const struct steps *a, const struct steps *b)
{
	bool equal = a->count == b->count && a->byte_count == b->byte_count &&
		     (a->byte_count == 0 || memcmp(a->bytes, b->bytes, a->byte_count) == 0);

	for (size_t i = 0; equal && i < a->count; i++)
		equal = a->list[i].length == b->list[i].length &&
			a->list[i].delay_ms == b->list[i].delay_ms;
	return equal;
}

void steps_free(struct steps *steps)
{
	free(steps->list);
	free(steps->bytes);
	*steps = (struct steps){ 0 };
}
