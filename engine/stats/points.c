#include "stats/points.h"

#include <math.h>
#include <string.h>

#include "base/alloc.h"
#include "base/random.h"

static size_t row_size(const Points *points)
{
    return (points->dimensions + 1) * sizeof(double);
}

double *points_add(Points *points, const double *coordinates, double weight)
{
    points->rows = alloc_grow(points->rows, &points->capacity, points->count + 1, row_size(points));
    *points_weight(points, points->count) = weight;
    double *added = points_at(points, points->count++);
    for (unsigned i = 0; i < points->dimensions; i++)
        added[i] = coordinates ? coordinates[i] : 0;
    return added;
}

void points_remove(Points *points, size_t index)
{
    memmove(points_weight(points, index), points_weight(points, --points->count), row_size(points));
}

void points_free(Points *points)
{
    free(points->rows);
    *points = (Points){.dimensions = points->dimensions};
}

void points_absorb(Points *points, size_t index, const double *coordinates, double weight)
{
    double share = weight / (*points_weight(points, index) += weight);
    double *point = points_at(points, index);
    for (unsigned i = 0; i < points->dimensions; i++)
        point[i] += share * (coordinates[i] - point[i]);
}

double points_squared_distance(const Points *points, size_t index, const double *coordinates)
{
    const double *point = points_at(points, index);
    double sum = 0;
    for (unsigned i = 0; i < points->dimensions; i++)
        sum += (point[i] - coordinates[i]) * (point[i] - coordinates[i]);
    return sum;
}

Nearest points_nearest(const Points *points, const double *coordinates, size_t except)
{
    Nearest nearest = {0, INFINITY};
    for (size_t i = 0; i < points->count; i++) {
        double squared_distance = points_squared_distance(points, i, coordinates);
        if (squared_distance < nearest.squared_distance && i != except)
            nearest = (Nearest){i, squared_distance};
    }
    return nearest;
}

void point_project(double *coordinates, unsigned dimensions, uint64_t axis, double amount)
{
    Random direction = {random_next(&(Random){axis})};
    for (unsigned i = 0; i < dimensions; i++)
        coordinates[i] += amount * (2 * random_unit(&direction) - 1);
}
