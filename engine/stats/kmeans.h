/* k-means, with k chosen by the Bayesian information criterion as in SimPoint 3. There must be at
 * least one point. */
#pragma once

#include "base/random.h"
#include "stats/clusters.h"

typedef struct {
    unsigned most_clusters;
    unsigned seeds; /* starts for each k; the least distortion wins */
    unsigned iterations;
    double bic_threshold; /* the share of the scores' range that k must reach */
} KMeans;

/* At most `k` clusters: fewer where there are not that many distinct points. */
Clusters kmeans_cluster(const Points *points, size_t k, const KMeans *options, Random *random);

/* The score of Pelleg and Moore (2000), for spherical normal clusters that share one variance.
 * Higher is better. */
double kmeans_bic(const Clusters *clusters, const Points *points);

/* Finds by bisection the smallest k whose score reaches the threshold. */
Clusters kmeans_search(const Points *points, const KMeans *options, Random *random);
