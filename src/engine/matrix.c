#include "engine/matrix.h"

#include <stddef.h>

const struct matrix matrix_identity = { { 1, 0, 0, 0, 1, 0 } };

struct matrix matrix_then(struct matrix first, struct matrix second)
{
	const double *a = second.m;
	const double *b = first.m;

	return (struct matrix){ {
		a[0] * b[0] + a[1] * b[3],
		a[0] * b[1] + a[1] * b[4],
		a[0] * b[2] + a[1] * b[5] + a[2],
		a[3] * b[0] + a[4] * b[3],
		a[3] * b[1] + a[4] * b[4],
		a[3] * b[2] + a[4] * b[5] + a[5],
	} };
}

struct matrix matrix_inverse(struct matrix matrix)
{
	const double *m = matrix.m;
	const double determinant = m[0] * m[4] - m[1] * m[3];
	const struct matrix shift = { { 1, 0, -m[2], 0, 1, -m[5] } };
	const struct matrix linear = { { m[4] / determinant, -m[1] / determinant, 0,
					 -m[3] / determinant, m[0] / determinant, 0 } };

	return matrix_then(shift, linear);
}

bool matrix_is_identity(const struct matrix *matrix)
{
	for (size_t i = 0; i < MATRIX_SIZE; i++)
		if (matrix->m[i] != matrix_identity.m[i])
			return false;
	return true;
}
