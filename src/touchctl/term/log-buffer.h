/* Holds log messages back, while they would spoil a picture or belong in a report. */
#pragma once

void log_buffer_begin(void);

/* Both end the holding. This one logs what was held. */
void log_buffer_flush(void);

/* This one gives the first message, which lasts until the next begin, and the number of others. */
const char *log_buffer_end(unsigned int *others);
