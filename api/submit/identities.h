/* The hashes by which the service tells what experiments have in common. */
#pragma once

#include "db/queries/submissions.h"
#include "experiment/definition.h"

/* Sets every digest of `experiment`, and its engine version. `canonical` is from
 * definition_to_json, and `libraries` is as for definition_identities. */
void identities_describe(NewExperiment *experiment, const Definition *definition,
                         const Limits *limits, const char *libraries);
