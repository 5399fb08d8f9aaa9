/* A position on the picture. Both axes run from 0 to 1, from the top left. */
#pragma once

struct position {
	double x;
	double y;
};
