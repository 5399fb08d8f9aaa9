#include "control/recorder.h"

#include <stdlib.h>

struct recorder {
	recorder_sink sink;
	void *context;
	FILE *stream;
	struct recording_writer writer; /* has no stream until the header is written */
};

static ssize_t write_to_sink(void *cookie, const char *text, size_t length)
{
	const struct recorder *recorder = cookie;

	for (size_t done = 0; done < length; done += BUFSIZ)
		recorder->sink(recorder->context, text + done,
			       length - done < BUFSIZ ? length - done : BUFSIZ);
	return (ssize_t)length;
}

struct recorder *recorder_new(recorder_sink sink, void *context)
{
	struct recorder *recorder = malloc(sizeof(*recorder));

	if (!recorder)
		return NULL;
	*recorder = (struct recorder){
		.sink = sink,
		.context = context,
		.stream = fopencookie(recorder, "w",
				      (cookie_io_functions_t){ .write = write_to_sink }),
	};
	if (recorder->stream)
		return recorder;
	free(recorder);
	return NULL;
}

void recorder_free(struct recorder *recorder)
{
	if (recorder)
		fclose(recorder->stream);
	free(recorder);
}

void recorder_handle_status(struct recorder *recorder, const struct engine_status *status)
{
	if (recorder && recorder->writer.out)
		recording_add_state(&recorder->writer, status);
}

void recorder_handle_step(struct recorder *recorder, const struct session *session)
{
	if (!recorder)
		return;
	/* The header is written once the first init has succeeded or failed. */
	if (recorder->writer.out)
		recording_add_step(&recorder->writer, &session->capture);
	else if (engine_state(&session->engine) != STATE_STARTING)
		recording_begin(&recorder->writer, recorder->stream, session->config,
				&session->engine, &session->capture);
	fflush(recorder->stream);
}
