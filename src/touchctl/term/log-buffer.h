/* Holds log messages back, while they would spoil a picture or belong in a report. */
#pragma once

void held_log_begin(void);

/* Both end the holding. This one logs what was held. */
void held_log_release(void);

/* This one gives the first message, which lasts until the next begin, and the number of others. */
const char *held_log_take(unsigned int *others);
