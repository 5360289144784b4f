/* One experiment: POST /v1/experiments and /v1/experiments/{id}. */
#pragma once

#include "api/http/request.h"
#include "api/row_json.h"

Handler post_experiment, get_experiment, cancel_experiment, delete_experiment;

/* From a row of experiments_select. */
cJSON *experiment_to_json(Row row);

void reply_no_experiment(Request *request);
