/* A sweep's bundle, and the way from one to a new sweep. docs/reference/bundles.md has the format.
 */
#pragma once

#include "api/submit/sweep_submission.h"

enum { BUNDLE_FORMAT = 1 };

#define BUNDLE_MANIFEST "sweep.json"
#define BUNDLE_RUNS "runs/"
#define BUNDLE_ARTIFACTS "artifacts/"
#define BUNDLE_EXAMPLES "examples/"

/* In place of sweep_submission_check. `reference` is the bundle's "sha256:HEX". */
bool bundle_check(SweepSubmission *sweep, const cJSON *reference, Error *error);
