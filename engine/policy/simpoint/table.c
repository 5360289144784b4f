#include "policy/simpoint/table.h"

#include <inttypes.h>
#include <string.h>

#include "base/alloc.h"
#include "base/options/quantity.h"
#include "base/text.h"
#include "base/text_list.h"

static bool read_interval(const char *text, Row *row, Error *error)
{
    return quantity_parse_count(text, &row->interval, error);
}

/* No weight is in the thousands, so a comma can only be a decimal one. */
static bool read_weight(const char *text, Row *row, Error *error)
{
    return quantity_parse_decimal(text, &row->weight, error) &&
           ((row->weight >= 0 && row->weight <= 1) ||
            error_set(error, ERROR_INPUT, "the weight %.60s is not from 0 to 1", text));
}

const TableFormat simpoints_format = {"policy.simpoints", "INTERVAL CLUSTER", read_interval};
const TableFormat weights_format = {"policy.weights", "WEIGHT CLUSTER", read_weight};

bool table_blame(const TableFormat *format, size_t line, Error *error)
{
    return error_in_field(error, format->field, "%s, line %zu: %s", format->field, line,
                          error->message);
}

/* Commas around a cell are separators, and one within it is part of a number. */
static void add_cell(TextList *cells, const char *text)
{
    char *cell = text_trim(text + strspn(text, ","));
    for (size_t length = strlen(cell); length && cell[length - 1] == ',';)
        cell[--length] = '\0';
    if (*cell)
        text_list_add(cells, cell);
    free(cell);
}

static TextList split_at(const char *line, const char *separators)
{
    TextList cells = {0};
    char *copy = alloc_text(line);
    for (char *rest = copy; rest;)
        add_cell(&cells, strsep(&rest, separators));
    free(copy);
    return cells;
}

/* Plain spaces and commas come last, because "12,5 %" holds both. */
static TextList split_line(const char *line)
{
    static const char *const separators[] = {"\t;|\"", " ", ","};
    TextList cells = split_at(line, separators[0]);
    for (size_t i = 1; i < COUNT_OF(separators) && cells.count == 1; i++) {
        TextList finer = split_at(cells.items[0], separators[i]);
        text_list_free(&cells);
        cells = finer;
    }
    return cells;
}

typedef struct {
    const TableFormat *format;
    Table *table;
    size_t columns;     /* of the first row */
    bool cluster_first; /* as a heading has said */
} Reader;

static bool is_numeric(const char *cell)
{
    return strpbrk(cell, "0123456789") && !cell[strspn(cell, "0123456789+-.,eE% ")];
}

/* Before the first row, a line may start with a word. One word and a number are a damaged row. */
static bool is_heading(const Reader *reader, const TextList *cells)
{
    return !reader->table->count && !is_numeric(cells->items[0]) &&
           (cells->count != 2 || !is_numeric(cells->items[1]));
}

static bool read_cluster(const char *text, Row *row, Error *error)
{
    uint64_t cluster;
    if (!quantity_parse_count(text, &cluster, error))
        return false;
    row->cluster = (uint32_t)cluster;
    return cluster <= UINT32_MAX ||
           error_set(error, ERROR_INPUT, "the cluster's number %.60s is too large", text);
}

/* Early versions of SimPoint wrote the values alone, in the order of their clusters. */
static bool read_row(Reader *reader, const TextList *cells, size_t line, Error *error)
{
    Table *table = reader->table;
    if (!table->count)
        reader->columns = cells->count;
    if (cells->count > 2)
        return error_set(error, ERROR_INPUT, "it has %zu values; write each line as %s",
                         cells->count, reader->format->layout);
    if (cells->count != reader->columns)
        return error_set(
            error, ERROR_INPUT, "it has %s values than line %zu; write each line as %s",
            cells->count == 1 ? "fewer" : "more", table->rows[0].line, reader->format->layout);
    Row row = {.line = line, .cluster = (uint32_t)table->count};
    size_t value = cells->count == 2 && reader->cluster_first;
    if (!reader->format->read_value(cells->items[value], &row, error) ||
        (cells->count == 2 && !read_cluster(cells->items[1 - value], &row, error)))
        return false;
    table->rows = alloc_grow(table->rows, &table->capacity, table->count + 1, sizeof row);
    table->rows[table->count++] = row;
    return true;
}

static bool read_line(Reader *reader, const char *text, size_t line, Error *error)
{
    TextList cells = split_line(text);
    bool read = true;
    if (cells.count && is_heading(reader, &cells))
        reader->cluster_first = cells.count == 2 && strcasestr(cells.items[0], "cluster") &&
                                !strcasestr(cells.items[1], "cluster");
    else if (cells.count)
        read = read_row(reader, &cells, line, error) || table_blame(reader->format, line, error);
    text_list_free(&cells);
    return read;
}

static uint64_t cluster_of(const Row *row)
{
    return row->cluster;
}

static uint64_t interval_of(const Row *row)
{
    return row->interval;
}

typedef struct {
    const char *name;
    uint64_t (*of)(const Row *row);
} Column;

static int compare_rows(const void *left, const void *right, void *context)
{
    const Column *column = context;
    const Row *a = left;
    const Row *b = right;
    if (column->of(a) != column->of(b))
        return column->of(a) < column->of(b) ? -1 : 1;
    return (a->line > b->line) - (a->line < b->line);
}

/* Fails if two rows are the same in that column. */
static bool sort_by(Column column, const TableFormat *format, Table *table, Error *error)
{
    qsort_r(table->rows, table->count, sizeof(Row), compare_rows, &column);
    for (const Row *row = table->rows + 1; row < table->rows + table->count; row++) {
        if (column.of(row) != column.of(row - 1))
            continue;
        error_format(error, ERROR_INPUT, "", "%s %" PRIu64 " is already on line %zu", column.name,
                     column.of(row), row[-1].line);
        return table_blame(format, row->line, error);
    }
    return true;
}

static bool settle_rows(const TableFormat *format, Table *table, Error *error)
{
    if (!table->count)
        return error_in_field(
            error, format->field,
            "%s has no line of the form %s. It takes a file's text, not its name: "
            "use --set-file %s=FILE, or curl -F %s=@FILE",
            format->field, format->layout, format->field, format->field);
    return (format != &simpoints_format ||
            sort_by((Column){"interval", interval_of}, format, table, error)) &&
           sort_by((Column){"cluster", cluster_of}, format, table, error);
}

bool table_read(const TableFormat *format, const char *text, Table *table, Error *error)
{
    Buffer decoded = {0};
    bool read = text_decode(bytes_of_text(text), &decoded, error) ||
                error_in_field(error, format->field, "%s: %s", format->field, error->message);
    Reader reader = {.format = format, .table = table};
    char *rest = (char *)decoded.data;
    for (size_t line = 1; read && rest; line++)
        read = read_line(&reader, text_take_table_line(&rest), line, error);
    buffer_free(&decoded);
    return read && settle_rows(format, table, error);
}
