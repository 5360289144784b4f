/* CSV (RFC 4180) that a spreadsheet opens without running anything that a user wrote: text that
 * would be taken for a formula gets a leading apostrophe. */
#pragma once

#include "base/json.h"

/* Each of these appends one cell and a comma, and csv_end_row replaces the last comma. */
void csv_append_text(Buffer *out, const char *text);
void csv_append_json(Buffer *out, const cJSON *value);  /* a list or an object as its JSON */
void csv_append_texts(Buffer *out, const cJSON *texts); /* a list's, or an object's as NAME=TEXT */
void csv_end_row(Buffer *out);
