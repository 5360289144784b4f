#include "stats/cholesky.h"

#include <math.h>

static double less_products(double value, const double *left, const double *right, size_t count)
{
    for (size_t i = 0; i < count; i++)
        value -= left[i] * right[i];
    return value;
}

/* Leaves the L with L * transpose(L) = matrix, and its transpose above the diagonal. */
static bool factor(double *matrix, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        double *row = matrix + i * size;
        for (size_t j = 0; j < i; j++)
            matrix[j * size + i] = row[j] =
                less_products(row[j], row, matrix + j * size, j) / matrix[j * size + j];
        double pivot = less_products(row[i], row, row, i);
        if (!(pivot > 0))
            return false;
        row[i] = sqrt(pivot);
    }
    return true;
}

/* By columns, whose subtractions do not wait for one another. */
void cholesky_forward(const double *restrict lower, double *restrict vector, size_t size)
{
    for (size_t j = 0; j < size; j++) {
        double solved = vector[j] /= lower[j * size + j];
        for (size_t i = j + 1; solved && i < size; i++)
            vector[i] -= lower[j * size + i] * solved;
    }
}

bool cholesky_solve(double *matrix, double *vector, size_t size)
{
    if (!factor(matrix, size))
        return false;
    cholesky_forward(matrix, vector, size);
    for (size_t i = size; i-- > 0;) {
        vector[i] /= matrix[i * size + i];
        for (size_t j = 0; j < i; j++)
            vector[j] -= matrix[i * size + j] * vector[i];
    }
    return true;
}
