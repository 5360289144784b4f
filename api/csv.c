#include "api/csv.h"

#include <string.h>

static void append_text(Buffer *out, const char *text)
{
    const char *start = text + strspn(text, " ");
    bool like_formula = *start && strchr("=+-@\t\r\n", *start);
    if (!like_formula && !strpbrk(text, "\",;\t\r\n")) {
        buffer_append_text(out, text);
        return;
    }
    buffer_append_text(out, like_formula ? "\"'" : "\"");
    for (; *text; text++)
        buffer_append(out, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    buffer_append_text(out, "\"");
}

static void end_cell(Buffer *out, const DbRows *rows, size_t column)
{
    buffer_append_text(out, column + 1 < db_column_count(rows) ? "," : "\r\n");
}

void csv_append_header(Buffer *out, const DbRows *rows)
{
    for (size_t column = 0; column < db_column_count(rows); column++) {
        append_text(out, db_column_name(rows, column));
        end_cell(out, rows, column);
    }
}

void csv_append_rows(Buffer *out, const DbRows *rows)
{
    for (size_t row = 0; row < db_row_count(rows); row++) {
        for (size_t column = 0; column < db_column_count(rows); column++) {
            const char *value = db_text(rows, row, db_column_name(rows, column));
            if (value && db_column_is_number(rows, column))
                buffer_append_text(out, value);
            else if (value)
                append_text(out, value);
            end_cell(out, rows, column);
        }
    }
}
