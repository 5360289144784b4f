/* One experiment: POST /v1/experiments and /v1/experiments/{id}. */
#pragma once

#include "api/format/row_json.h"
#include "api/http/request.h"
#include "db/queries/experiments.h"

Handler post_experiment, check_experiment, get_experiment, cancel_experiment, delete_experiment;

/* From a row in VIEW_FULL, for a list. Its definition, and most of its result, stay the text that
 * is stored. */
cJSON *experiment_to_item(Row row);

/* From a row in VIEW_FULL or VIEW_SUMMARY. */
cJSON *experiment_progress(Row row);

void reply_no_experiment(Request *request);

/* Whether the request is to wait, as it has time and one of these experiments or their references
 * has not ended. */
bool experiments_awaited(Request *request, const ExperimentFilter *filter);
