/* Lists of gates: GET /v1/gates, /v1/series and /v1/series/{name}. */
#pragma once

#include "api/format/row_json.h"
#include "api/http/request.h"

#define GATE_LIST_NAMES "verdict", "branch", "commit", "before", "limit"

Handler list_gates, list_series, get_series;

/* The series that the path names, as series_select gives it. If it gives NULL, it has answered. */
DbRows *series_find(Request *request);
cJSON *series_to_json(Row row);

/* Whether no series needs the experiment as its baseline or pin. If one does, it answers. */
bool series_can_spare(Request *request, int64_t experiment);
