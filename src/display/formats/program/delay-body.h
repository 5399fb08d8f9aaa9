/* Finds the unit of time of a delay function from its body. */
#pragma once

#include "display/formats/program/definition.h"

/* Sets call_info.delay_unit, using the units found so far for the functions that it calls. */
void delay_body_measure(const struct function *function);

/*
 * Records an error if the unit is unknown or ambiguous. Call it after all functions are measured.
 * Returns true if the error is new.
 */
bool delay_body_check(const struct function *function);

/* Returns the unit of the delay call at `name` in milliseconds, or 0 if it is unknown. */
double delay_unit_of(const struct source *source, const struct token *name);

/*
 * For vTaskDelay(), narrows the argument to its milliseconds part, as in pdMS_TO_TICKS(120).
 * Returns false if the argument is a plain number of ticks.
 */
bool delay_unwrap_ticks(const struct token *name, const struct token **at,
			const struct token **end);
