#include "support/viewer.h"

#include <libevdev/libevdev.h>

#include "base/str.h"

static void check(struct viewer *viewer, bool condition, const char *violation)
{
	if (!condition && !viewer->violation)
		viewer->violation = violation;
}

static void handle_tracking_id(struct viewer *viewer, struct seen_contact *contact, int32_t id)
{
	check(viewer, contact->down == (id < 0), "a slot was assigned twice, or released twice");
	if (id < 0) {
		viewer->ups++;
		viewer->cancels += contact->cancelled;
		contact->down = false;
		return;
	}
	check(viewer, id <= UINT16_MAX, "a tracking id is out of range");
	for (int32_t i = 0; i < viewer->slots; i++)
		check(viewer, !viewer->contacts[i].down || viewer->contacts[i].tracking_id != id,
		      "two contacts have one tracking id");
	viewer->id_wraps += viewer->last_id == UINT16_MAX && id == 0;
	viewer->last_id = id;
	check(viewer, contact->tool == MT_TOOL_FINGER, "a finger lands as a palm");
	contact->down = true;
	contact->cancelled = false;
	contact->tracking_id = id;
	contact->order = ++viewer->downs;
}

static void end_frame(struct viewer *viewer)
{
	const struct seen_contact *oldest = NULL;

	viewer->frames++;
	viewer->count = 0;
	for (int32_t i = 0; i < viewer->slots; i++) {
		struct seen_contact *contact = &viewer->contacts[i];

		if (!contact->down)
			continue;
		contact->cancelled |= contact->tool == MT_TOOL_PALM;
		viewer->count++;
		if (!oldest || contact->order < oldest->order)
			oldest = contact;
		check(viewer,
		      contact->x >= 0 && contact->x < viewer->size_x && contact->y >= 0 &&
			      contact->y < viewer->size_y,
		      "a point is out of range");
	}
	check(viewer, viewer->button == (oldest != NULL), "BTN_TOUCH disagrees with the slots");
	check(viewer, !oldest || (viewer->pointer_x == oldest->x && viewer->pointer_y == oldest->y),
	      "ABS_X and ABS_Y are not those of the oldest contact");
}

static void handle_axis(struct viewer *viewer, uint16_t code, int32_t value)
{
	struct seen_contact *contact = &viewer->contacts[viewer->slot];

	switch (code) {
	case ABS_MT_SLOT:
		check(viewer, value >= 0 && value < viewer->slots, "a slot is out of range");
		viewer->slot = value >= 0 && value < MODEL_FINGERS ? value : 0;
		break;
	case ABS_MT_TRACKING_ID:
		handle_tracking_id(viewer, contact, value);
		break;
	case ABS_MT_POSITION_X:
	case ABS_MT_POSITION_Y:
		check(viewer, contact->down, "a free slot moved");
		*(code == ABS_MT_POSITION_X ? &contact->x : &contact->y) = value;
		break;
	case ABS_MT_TOOL_TYPE:
		contact->tool = value;
		break;
	case ABS_MT_PRESSURE:
		check(viewer, contact->down && value > 0, "a wrong pressure");
		contact->pressure = value;
		break;
	case ABS_X:
	case ABS_Y:
		*(code == ABS_X ? &viewer->pointer_x : &viewer->pointer_y) = value;
		break;
	default:
		check(viewer, false, "an unexpected axis");
	}
}

void viewer_handle_event(struct viewer *viewer, const struct input_event *event)
{
	if (event->type == EV_ABS)
		handle_axis(viewer, event->code, event->value);
	else if (event->type == EV_KEY && event->code == BTN_TOUCH)
		viewer->button = event->value;
	else if (event->type == EV_SYN && event->code == SYN_REPORT)
		end_frame(viewer);
	else
		check(viewer, false, "an unexpected event");
}

const struct seen_contact *viewer_find(const struct viewer *viewer, int32_t x, int32_t y)
{
	for (int32_t i = 0; i < viewer->slots; i++)
		if (viewer->contacts[i].down && viewer->contacts[i].x == x &&
		    viewer->contacts[i].y == y)
			return &viewer->contacts[i];
	return NULL;
}

static bool shows_with_drift(const struct viewer *viewer, const struct hand *hand, int32_t drift)
{
	for (uint8_t i = 0; i < hand->count; i++)
		if (!viewer_find(viewer, hand->fingers[i].x + drift, hand->fingers[i].y))
			return false;
	return viewer->count == hand->count;
}

bool viewer_shows(const struct viewer *viewer, const struct hand *hand)
{
	for (int32_t drift = 0; drift < (hand->drifts ? MODEL_DRIFT_STEPS : 1); drift++)
		if (shows_with_drift(viewer, hand, drift))
			return true;
	return false;
}

void keys_seen_handle_event(struct keys_seen *keys, const struct input_event *event)
{
	if (event->type != EV_KEY)
		return;
	if (strlen(keys->text) > sizeof(keys->text) / 2)
		keys->text[0] = '\0';
	keys->down += event->value ? 1 : -1;
	str_append(keys->text, sizeof(keys->text), "%c%s ", event->value ? '+' : '-',
		   libevdev_event_code_get_name(EV_KEY, event->code));
}
