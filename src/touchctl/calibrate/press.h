/* Waits for one touch, from touch down to touch up. */
#pragma once

#include "touchctl/calibrate/fit.h"
#include "touchctl/observer.h"

/*
 * Waits until one finger has touched and lifted. Asks again after several fingers, and after a
 * touch at the place of `previous`, which may be NULL. Fails as observer_read_reports() does.
 */
int press_wait(struct observer *observer, usec_t timeout, const struct point *previous,
	       struct point *touch, struct error *error);
