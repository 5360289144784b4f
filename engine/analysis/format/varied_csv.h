/* The columns `vary.PATH` of a sweep's CSV files. `fields` is the list of its paths. */
#pragma once

#include "base/json.h"

void varied_csv_append_heading(Buffer *out, const cJSON *fields);

/* A quantity such as 256KB is written as its number, and an upload as its name. */
void varied_csv_append_values(Buffer *out, const cJSON *fields, const cJSON *varied,
                              const cJSON *file_names);
