/* Whether a sweep that ran again from its bundle gave the bundle's numbers. */
#pragma once

#include "base/json.h"
#include "base/text_list.h"

/* What is to be kept of a bundled result, which the caller owns. NULL for one that is not whole. */
cJSON *reproduction_expected(const cJSON *result);

/* Start it zeroed. */
typedef struct {
    uint64_t compared, differing;
    cJSON *differences;
    TextMap causes; /* sentences, as its keys */
} Reproduction;

/* `result` is NULL for a run that failed. One that was cut short is passed over. */
void reproduction_add(Reproduction *reproduction, int64_t id, const cJSON *expected,
                      const cJSON *result);

/* {agrees, summary, engine_versions, compared, differing, differences}, which the caller owns.
 * `bundle` is {engine_versions, results, missing}, with the numbers of its whole results and of the
 * runs that it lacks. Frees the rest. */
cJSON *reproduction_finish(Reproduction *reproduction, const cJSON *bundle, bool has_ended);
