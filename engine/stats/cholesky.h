/* Linear equations whose matrix is symmetric and positive definite, as those of least squares are.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Replaces `vector` by the x with matrix * x = vector. It reads only the lower
 * triangle of the matrix, which is stored row by row, and overwrites all of it. False if that is
 * not positive definite. */
bool cholesky_solve(double *matrix, double *vector, size_t size);

/* Given the triangle L that cholesky_solve left, replaces `vector` by the x with L * x = vector.
 * The squares of that x sum to transpose(vector) * inverse(matrix) * vector. */
void cholesky_forward(const double *lower, double *vector, size_t size);
