/* How long a delay function waits for each unit of its argument. */
#pragma once

#include "display/formats/program/definition.h"

/* Sets the unit in its meaning, as far as the functions that it calls are measured. */
void delay_body_measure(const struct function *function);

/* Once all are measured, notes a unit that is in doubt. Returns whether that is news. */
bool delay_body_check(const struct function *function);

/* For the name in a call: the milliseconds in one unit, or 0 if nothing says. */
double delay_unit_of(const struct source *source, const struct token *name);

/* Narrows vTaskDelay()'s argument to the milliseconds in it. Fails if it counts bare ticks. */
bool delay_unwrap_ticks(const struct token *name, const struct token **at,
			const struct token **end);
