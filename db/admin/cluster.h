/* A private PostgreSQL in a folder of ours, reachable only through a Unix socket in that folder.
 *
 * The server is a child of the thread that starts it, and stops if that thread dies. Since
 * PostgreSQL refuses root, root runs it as the user `postgres`. Starting or visiting one removes
 * libpq's variables from the environment, so do that before there are other threads. */
#pragma once

#include "base/error.h"

typedef struct Cluster Cluster;

/* Creates the folder and the database if need be, and returns when it accepts connections. It
 * fails if another process is using the folder. */
Cluster *cluster_start(const char *folder, Error *error);

/* For a short command: joins the server that runs in the folder, or else does as cluster_start. */
Cluster *cluster_visit(const char *folder, Error *error);

/* It stops the server only if this process started it. */
void cluster_stop(Cluster *cluster);

bool cluster_exists(const char *folder);

/* Starts the server again if it has died. */
bool cluster_revive(Cluster *cluster, Error *error);

/* For libpq and psql, while the cluster runs. It is also in the folder's file `database-url`. */
const char *cluster_url(const Cluster *cluster);
