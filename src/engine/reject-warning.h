/* Warns once when touches keep being rejected, and names the setting that fixes it. */
#pragma once

#include "chips/family.h"
#include "engine/filter.h"

/* Starts as all zeros. */
struct reject_warning {
	unsigned int counts[REJECTION_COUNT];
	usec_t first_at[REJECTION_COUNT];
	usec_t counted_at[REJECTION_COUNT];
	bool warned[REJECTION_COUNT];
	struct error text; /* empty until there is a warning */
};

/* `reason` is why the report was rejected. Returns true if warning->text is new. */
bool reject_warning_update(struct reject_warning *warning, const struct filter_result *result,
			   const struct chip *chip, const char *reason);
