/* Who may change a series, and PATCH and DELETE of /v1/series/{name}. */
#pragma once

#include "api/format/row_json.h"
#include "api/http/request.h"

Handler patch_series, delete_series;

/* Whether the caller may move the baseline or the pin of a gate's series, given its row of
 * gates_select. If not, it answers 403. */
bool series_may_move_baseline(Request *request, Row gate);
