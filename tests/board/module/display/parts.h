/* What the files of the display board's module share. */
#pragma once

#include <linux/device.h>

#include "board.h"

/* Adds the event to the trace, with the current time. */
void display_trace(struct display_event event);

/* Sets a signal's level, and traces it if it changed. */
void display_drive(enum display_signal signal, enum display_level level);
enum display_level display_level_of(enum display_signal signal);

int display_spi_fit(struct device *parent, const struct display_parts *parts);
int display_gpio_fit(void);
