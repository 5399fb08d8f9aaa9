/* Gives one filter readings that are made by hand. For the suites of the filter and its parts. */
#pragma once

#include "engine/filter.h"
#include "support/harness.h"

#define SCAN MSEC(10)

/* The range is 800x800, so a step may be 100, and the edge ends at 849. */
#define NONE ((struct frame){ 0 })
#define AT(x, y, ...) ((struct frame){ .count = 1, .contacts = { { 0, x, y } }, __VA_ARGS__ })
#define TWO(x, y, id2, x2, y2, ...)                                                                \
	((struct frame){ .count = 2, .contacts = { { 0, x, y }, { id2, x2, y2 } }, __VA_ARGS__ })
#define ODD .flags = FRAME_ODD_BITS

#define EXPECT ck_assert_str_eq

extern struct filter filter;
extern struct filter_result result; /* of the latest reading */
extern usec_t now;
extern usec_t healthy_at;

/* As after an init of the chip. Button 1 and the tap gesture have keys. */
void restart(void);

/* Restarts, and gives an empty report. */
void start(void);

/* Starts, and lands a finger at 100,100. */
void start_touched(void);

/* The health check passes between two reads. */
void pass_health_check(void);

/*
 * Each of these gives one reading. It returns the frames that were passed on, such as
 * "10,10 20,20;30,30 -" with "-" for an empty one, or "end" if the touch was ended.
 */
const char *apply(struct reading reading, usec_t after);
const char *read_frame(struct frame frame, enum irq_evidence irq, usec_t after);
const char *edge(struct frame frame);
const char *timed(struct frame frame);
const char *without_frame(enum read_status status, usec_t after);
const char *garbage(uint32_t hash, usec_t after);
const char *all_ones(usec_t after);
