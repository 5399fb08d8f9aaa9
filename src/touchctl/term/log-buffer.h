/*
 * Buffers log messages, so that they do not corrupt a full-screen display, or so that the caller
 * can include them in its own output.
 */
#pragma once

void log_buffer_begin(void);

/* Stops buffering, and logs the buffered messages. */
void log_buffer_flush(void);

/*
 * Stops buffering without logging. Returns the first message, or "", and sets `others` to the
 * number of further messages. The text is valid until the next log_buffer_begin().
 */
const char *log_buffer_end(unsigned int *others);
