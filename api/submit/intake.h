/* Turns a request's body into a draft and its uploads, whichever way it came: as JSON, as a
 * multipart form, or as a URL-encoded form. */
#pragma once

#include "analysis/extras.h"
#include "api/http/body.h"
#include "api/submit/uploads.h"
#include "base/options/limits.h"

/* The caller owns the draft. The uploads borrow the body. The fields of `table`, which a route
 * takes beside a definition, go into the object `extras`. */
cJSON *intake_read(const Body *body, const Limits *limits, Uploads *uploads,
                   const ExtraField *table, cJSON *extras, Error *error);
