/* Random faults, for the property tests and the soak. */
#pragma once

#include "model/model.h"

/* One fault of any kind, or now and then two at once. */
struct model_faults random_faults(uint64_t *seed);
