#include "engine/debounce.h"

#include <stdlib.h>

/* A finger that comes back within this fraction of each axis is the same finger. */
enum {
	NEAR_DIVISOR = 8
};

void debounce_init(struct debounce *debounce, usec_t delay)
{
	*debounce = (struct debounce){ .delay = delay };
}

static bool is_lifted(const struct debounced_contact *known)
{
	return known->lift_at != NEVER;
}

static void remove_lifted(struct debounce *debounce, usec_t due_by)
{
	uint8_t kept = 0;

	for (uint8_t i = 0; i < debounce->count; i++)
		if (!is_lifted(&debounce->contacts[i]) || debounce->contacts[i].lift_at > due_by)
			debounce->contacts[kept++] = debounce->contacts[i];
	debounce->count = kept;
}

/* Returns the contact that `reported` continues: the one with its id, or the nearest lifted one. */
static struct debounced_contact *find_known(struct debounce *debounce,
					    const struct contact *reported,
					    const struct chip_geometry *range)
{
	struct debounced_contact *nearest = NULL;
	int32_t nearest_distance = INT32_MAX;

	for (uint8_t i = 0; i < debounce->count; i++) {
		struct debounced_contact *known = &debounce->contacts[i];
		const int32_t dx = abs(known->contact.x - reported->x);
		const int32_t dy = abs(known->contact.y - reported->y);

		if (!is_lifted(known) && known->chip_id == reported->id)
			return known;
		if (is_lifted(known) && dx <= range->size_x / NEAR_DIVISOR &&
		    dy <= range->size_y / NEAR_DIVISOR && dx + dy < nearest_distance) {
			nearest = known;
			nearest_distance = dx + dy;
		}
	}
	return nearest;
}

static void set_contact(struct debounced_contact *known, const struct contact *reported, uint8_t id)
{
	*known = (struct debounced_contact){ *reported, reported->id, NEVER };
	known->contact.id = id;
}

static void list_contacts(const struct debounce *debounce, struct frame *frame)
{
	frame->count = 0;
	for (uint8_t i = 0; i < debounce->count; i++)
		frame_add(frame, debounce->contacts[i].contact);
}

/*
 * A landing at another place ends all delayed lifts. Otherwise two quick taps would overlap, and
 * programs would see a gesture of two fingers.
 */
static void add_contacts(struct debounce *debounce, const struct frame *landed)
{
	struct frame before = { 0 };

	list_contacts(debounce, &before);
	remove_lifted(debounce, NEVER);
	for (uint8_t i = 0; i < landed->count; i++) {
		while (frame_find(&before, debounce->next_id))
			debounce->next_id++;
		set_contact(&debounce->contacts[debounce->count++], &landed->contacts[i],
			    debounce->next_id++);
	}
}

void debounce_apply(struct debounce *debounce, struct frame *frame,
		    const struct chip_geometry *range, usec_t now)
{
	if (!debounce->delay)
		return;

	struct frame landed = { 0 };

	remove_lifted(debounce, now);
	for (uint8_t i = 0; i < debounce->count; i++) {
		struct debounced_contact *known = &debounce->contacts[i];

		if (!is_lifted(known) && !frame_find(frame, known->chip_id))
			known->lift_at = now + debounce->delay;
	}
	for (uint8_t i = 0; i < frame->count; i++) {
		struct debounced_contact *known = find_known(debounce, &frame->contacts[i], range);

		if (known)
			set_contact(known, &frame->contacts[i], known->contact.id);
		else
			frame_add(&landed, frame->contacts[i]);
	}
	if (landed.count)
		add_contacts(debounce, &landed);
	debounce->buttons = frame->buttons;
	debounce->flags = frame->flags;
	list_contacts(debounce, frame);
}

usec_t debounce_deadline(const struct debounce *debounce)
{
	usec_t deadline = NEVER;

	for (uint8_t i = 0; i < debounce->count; i++)
		deadline = usec_min(deadline, debounce->contacts[i].lift_at);
	return deadline;
}

struct frame debounce_expire(struct debounce *debounce, usec_t time)
{
	struct frame frame = { .buttons = debounce->buttons, .flags = debounce->flags };

	remove_lifted(debounce, time);
	list_contacts(debounce, &frame);
	return frame;
}
