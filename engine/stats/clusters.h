/* A division of points into clusters, none of them empty. The points' weights must be positive. */
#pragma once

#include <stdbool.h>

#include "stats/points.h"

typedef struct {
    Points centroids; /* the centre of mass of each cluster, with its whole weight */
    size_t *cluster_of;
} Clusters;

/* Puts each point with the nearest of `centroids`, which it takes over and then moves. */
Clusters clusters_around(const Points *points, Points centroids);
void clusters_free(Clusters *clusters);

/* One step of Lloyd's algorithm. Returns whether any point changed its cluster. */
bool clusters_refine(Clusters *clusters, const Points *points);

/* The weighted mean of the squared distances from points to their centroids. */
double clusters_distortion(const Clusters *clusters, const Points *points);

/* The point nearest to each centroid. Of several that tie, it is the middle one: the first visit to
 * a loop is the least typical. The caller frees the array. */
size_t *clusters_representatives(const Clusters *clusters, const Points *points);
