/* Affine transforms of the plane. */
#pragma once

#include <stdbool.h>

enum {
	MATRIX_SIZE = 6
};

/* x' = m[0] x + m[1] y + m[2] and y' = m[3] x + m[4] y + m[5] */
struct matrix {
	double m[MATRIX_SIZE];
};

extern const struct matrix matrix_identity;

/* Returns the matrix that applies `first`, and then `second`. */
struct matrix matrix_then(struct matrix first, struct matrix second);

/* `matrix` must not be singular. */
struct matrix matrix_inverse(struct matrix matrix);

bool matrix_is_identity(const struct matrix *matrix);
