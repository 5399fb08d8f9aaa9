/* What an engine is given: the panel's settings, and where its output goes. */
#pragma once

#include "engine/batch.h"
#include "engine/keys.h"
#include "engine/status.h"
#include "engine/transform.h"

/* How programs are told that a touch has been ended early. */
enum cancel_style {
	CANCEL_LIFT,
	CANCEL_PALM, /* with MT_TOOL_PALM, after which Weston takes no more touches */
};

struct engine_spec {
	const struct chip_family *family;
	struct chip_settings chip;
	struct axes_spec axes;
	struct key_map keys;
	int32_t poll_hz;
	int32_t jitter;
	int32_t debounce_ms;
	bool palm_rejection;
	enum cancel_style cancel;
	char name[UINPUT_MAX_NAME_SIZE];
};

/* Any member may be NULL. */
struct engine_listener {
	void *context;
	/* The chip has reported a new size. No finger is down. */
	void (*screen)(void *context, const struct screen *screen);
	void (*events)(void *context, const struct event_batch *batch);
	void (*key_events)(void *context, const struct event_batch *batch);
	/* A touch begins. Return true if it has lit a dark screen; it is then suppressed. */
	bool (*wake_screen)(void *context);
	void (*report)(void *context, const struct engine_report *report);
	/* The state, the INT mode or the warning has changed. */
	void (*status)(void *context, const struct engine_status *status);
	void (*pointer_events)(void *context, const struct event_batch *batch);
};
