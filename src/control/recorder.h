/* Records a live session, and passes the new text to a sink after each step. */
#pragma once

#include "control/session.h"
#include "record/writer.h"

typedef void (*recorder_sink)(void *context, const char *text, size_t length);

struct recorder;

/* NULL if out of memory. */
struct recorder *recorder_new(recorder_sink sink, void *context);

/* These three accept NULL. */
void recorder_free(struct recorder *recorder);
void recorder_handle_status(struct recorder *recorder, const struct engine_status *status);
void recorder_handle_step(struct recorder *recorder, const struct session *session);
