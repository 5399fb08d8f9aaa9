#include "fuzz/fuzz.h"

#include <stdlib.h>

#include "base/log.h"
#include "base/utf8.h"

void fuzz_require(bool condition, const char *failure)
{
	if (condition)
		return;
	fprintf(stderr, "%s\n", failure);
	abort();
}

static void check_message(enum log_level level, const char *message)
{
	fuzz_require(utf8_is_printable(message), "a message is not plain text");
}

FILE *fuzz_open(const void *data, size_t size)
{
	log_redirect(check_message);
	return size ? fmemopen((void *)data, size, "r") : fopen("/dev/null", "re");
}

static void on_screen(void *context, const struct screen *screen)
{
	struct viewer *viewer = context;

	fuzz_require(viewer->count == 0, "the screen changes under a finger");
	*viewer = (struct viewer){ screen->x.size, screen->y.size, screen->slots };
}

static void on_events(void *context, const struct event_batch *batch)
{
	struct viewer *viewer = context;

	for (size_t i = 0; i < batch->count; i++)
		viewer_handle_event(viewer, &batch->events[i]);
	fuzz_require(!viewer->violation, viewer->violation);
}

static void on_key_events(void *context, const struct event_batch *batch)
{
	struct keys_seen *keys = &CONTAINER_OF(context, struct checked_engine, viewer)->keys;

	for (size_t i = 0; i < batch->count; i++)
		keys_seen_handle_event(keys, &batch->events[i]);
	fuzz_require(keys->down >= 0, "a key was released twice");
}

void checked_engine_init(struct checked_engine *checked, const struct engine_spec *spec)
{
	const struct engine_listener listener = { &checked->viewer, on_screen, on_events,
						  on_key_events };

	checked->viewer = (struct viewer){ 0 };
	checked->keys = (struct keys_seen){ 0 };
	engine_init(&checked->engine, spec, &listener);
	on_screen(&checked->viewer, &checked->engine.pipeline.screen);
}
