/* A simulated touch sensor that is not glued on straight. */
#pragma once

#include "touchctl/calibrate/target-fit.h"

enum {
	ORIENTATIONS = 8
};

struct skewed_sensor {
	int32_t width; /* of the framebuffer */
	int32_t height;
	struct chip_geometry range;
	unsigned int orientation; /* bit 0 mirrors x, bit 1 mirrors y, and then bit 2 swaps them */
	struct matrix skew;	  /* applies before the orientation, on axes from 0 to 1 */
	double noise;		  /* each scan is off by up to so many pixels, on each axis */
	uint64_t seed;
};

/* Returns a number from -limit to limit. */
double random_within(uint64_t *seed, double limit);

/* The picture covers 84% to 92% of each axis, and is sheared and shifted by up to 2%. */
struct matrix random_skew(uint64_t *seed);

/* Returns one scan of a finger at that place on the framebuffer. */
struct point sensor_scan(struct skewed_sensor *sensor, double x, double y);
