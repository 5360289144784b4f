/* Linear equations whose matrix is symmetric and positive definite, as those of least squares are.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Replaces `vector` by the x with matrix * x = vector. It reads, and overwrites, only the lower
 * triangle of the matrix, which is stored row by row. False if that is not positive definite. */
bool cholesky_solve(double *matrix, double *vector, size_t size);
