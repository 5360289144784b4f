#include "analysis/compare/error_matrix.h"

#include <math.h>
#include <string.h>

#include "analysis/format/markdown.h"
#include "base/alloc.h"
#include "base/text_list.h"

/* Runs that differ only in their seeds share a cell. */
typedef struct {
    double sum, count;
} Cell;

typedef struct {
    size_t columns;
    TextList lines;  /* their titles */
    TextMap numbers; /* of the lines, by title */
    Cell *cells;     /* by line, with the reference's CPI in the first column */
    size_t capacity;
} Matrix;

enum { MOST_METHODS = 64 }; /* a wider table could not be read */

static bool has_several_machines(const cJSON *rows)
{
    const char *first = json_get_text(json_get(rows->child, "runs")->child, "config");
    for (const cJSON *row = rows->child; row; row = row->next)
        for (const cJSON *run = json_get(row, "runs")->child; run; run = run->next)
            if (strcmp(json_get_text(run, "config"), first) != 0)
                return true;
    return false;
}

static Cell *line_of(Matrix *matrix, const char *title)
{
    size_t line = text_map_number(&matrix->numbers, title);
    if (line == matrix->lines.count) {
        text_list_add(&matrix->lines, title);
        matrix->cells = alloc_grow(matrix->cells, &matrix->capacity, (line + 1) * matrix->columns,
                                   sizeof(Cell));
        memset(matrix->cells + line * matrix->columns, 0, matrix->columns * sizeof(Cell));
    }
    return matrix->cells + line * matrix->columns;
}

static void add_to(Cell *cell, double value)
{
    if (isfinite(value))
        *cell = (Cell){cell->sum + value, cell->count + 1};
}

static void gather(Matrix *matrix, const cJSON *rows)
{
    bool names_machines = has_several_machines(rows);
    size_t column = 1;
    for (const cJSON *row = rows->child; row; row = row->next, column++) {
        for (const cJSON *run = json_get(row, "runs")->child; run; run = run->next) {
            char *title =
                alloc_format("%s%s%s", json_get_text(run, "workload"), names_machines ? " on " : "",
                             names_machines ? json_get_text(run, "config") : "");
            Cell *line = line_of(matrix, title);
            add_to(&line[0], json_get_number(run, "reference_cpi"));
            add_to(&line[column], json_get_number(run, "error.cpi"));
            free(title);
        }
    }
}

static void append_heading(Buffer *out, const cJSON *rows)
{
    buffer_append_text(out, "| workload | reference CPI ");
    for (const cJSON *row = rows->child; row; row = row->next) {
        buffer_append_text(out, "| ");
        markdown_append_text(out, json_get_text(row, "title"));
        buffer_append_text(out, " ");
    }
    buffer_append_text(out, "|\n| --- | ---: ");
    for (const cJSON *row = rows->child; row; row = row->next)
        buffer_append_text(out, "| ---: ");
    buffer_append_text(out, "|\n");
}

static void append_line(Buffer *out, const Matrix *matrix, size_t line)
{
    buffer_append_text(out, "| ");
    markdown_append_text(out, matrix->lines.items[line]);
    for (size_t column = 0; column < matrix->columns; column++) {
        Cell cell = matrix->cells[line * matrix->columns + column];
        buffer_append_text(out, " | ");
        if (cell.count && column)
            buffer_printf(out, "%+.2f%%", 100 * cell.sum / cell.count);
        else if (cell.count)
            buffer_printf(out, "%.4f", cell.sum / cell.count);
    }
    buffer_append_text(out, " |\n");
}

static void append_means(Buffer *out, const cJSON *rows)
{
    buffer_append_text(out, "| mean of absolute values | ");
    for (const cJSON *row = rows->child; row; row = row->next) {
        double mean = json_get_number(row, "mean_error.cpi");
        buffer_append_text(out, " | ");
        if (!isnan(mean))
            buffer_printf(out, "%.2f%%", 100 * mean);
    }
    buffer_append_text(out, " |\n");
}

void error_matrix_append(Buffer *out, const cJSON *rows)
{
    size_t methods = (size_t)cJSON_GetArraySize(rows);
    if (!methods || methods > MOST_METHODS)
        return;
    Matrix matrix = {.columns = 1 + methods};
    gather(&matrix, rows);
    buffer_append_text(out, "\n### Error in CPI, workloads by methods\n\n");
    append_heading(out, rows);
    for (size_t line = 0; line < matrix.lines.count; line++)
        append_line(out, &matrix, line);
    append_means(out, rows);
    text_list_free(&matrix.lines);
    text_map_free(&matrix.numbers);
    free(matrix.cells);
}
