/* Experiments as a download of CSV, read from the database in batches as the client takes it. */
#pragma once

#include "api/format/row_json.h"
#include "api/http/request.h"
#include "api/resources/list_query.h"

/* Takes over `query`, whose limit may be 0 for all, and `fields`: NULL, or a list of paths that a
 * sweep varies, which each get a column. `name` is the file's, and is not a user's text. */
void export_reply(Request *request, const char *name, ListQuery *query, cJSON *fields);

/* The cells of those columns, from a row in VIEW_VARIED. */
void export_append_varied(Buffer *out, const cJSON *fields, Row row);
