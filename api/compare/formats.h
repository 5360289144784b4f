/* A comparison's JSON in its other forms. */
#pragma once

#include "base/json.h"

/* One table, whose first column tells a summary from a run and from an excluded run. */
void comparison_to_csv(Buffer *out, const cJSON *comparison);

void comparison_to_markdown(Buffer *out, const cJSON *comparison);
