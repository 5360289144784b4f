/* Rows as CSV (RFC 4180) that a spreadsheet opens without running anything that a user wrote. */
#pragma once

#include "db/db.h"

#define TYPE_CSV "text/csv; charset=utf-8; header=present"

void csv_append_header(Buffer *out, const DbRows *rows);

/* NULL is an empty cell. Text that would be taken for a formula gets a leading apostrophe. */
void csv_append_rows(Buffer *out, const DbRows *rows);
