/* Our reading of IDDCA, the interleaved dynamical clustering of BeeRS, which finds the number of
 * clusters in one pass: a point joins the nearest centroid or, past a threshold, starts a cluster,
 * and centroids that come close merge. There must be at least one point. */
#pragma once

#include "stats/clusters.h"

typedef struct {
    /* The thresholds to start a cluster and to merge two, as shares of the distance from the centre
     * of all points to the farthest. */
    double split, merge;
    /* Each start makes the next harder by this share, and so does each merger. */
    double step;
    /* The points are cut into this many runs, which take turns. In their own order, a slow drift
     * would drag one centroid along all of it. */
    unsigned interleave;
} Iddca;

Clusters iddca_cluster(const Points *points, const Iddca *options);
