/* What a profile says of its wiring and of a Raspberry Pi's config.txt, in words. */
#pragma once

#include "config/config.h"

/* Writes a text such as "bus /dev/spidev0.1, INT GPIO17". It is empty if nothing is named. */
void profile_describe_wiring(const struct wiring_spec *wiring, char *out, size_t size);

/* Prints the notes, one to a line. Prints nothing if the profile has none. */
void profile_notes_print(const struct panel_info *panel, FILE *out);

/* Appends the same notes to a message, as further sentences. */
void profile_notes_append(const struct panel_info *panel, char *message, size_t size);
