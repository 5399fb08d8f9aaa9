/* Delays that last at least the requested time. */
#pragma once

#include "base/clock.h"

void pause_for(usec_t time);
