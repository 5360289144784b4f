#include <string.h>

#include "analysis/compare/comparison.h"
#include "analysis/format/csv.h"

typedef enum { LINE_RUN, LINE_MEAN, LINE_WORST, LINE_EXCLUDED, LINE_KINDS } Line;

static const char *const line_names[LINE_KINDS] = {"run", "mean", "worst", "excluded"};

/* The path of a cell's value in each kind of line, or NULL for none. A run takes "title" from its
 * row. A column of miss rates stands for one for each structure, whose name goes before the heading
 * and after the path. */
typedef struct {
    const char *heading;
    const char *paths[LINE_KINDS];
    enum { SINGLE, RATES, ADDED_RATES } repeat;
} Column;

// clang-format off
#define OF_RUNS(name) {name, {name, NULL, NULL, name}, SINGLE}
#define WITH_MEAN(name) {name, {name, name}, SINGLE}
#define ERRORS(repeat) {"_error", {"error", "mean_error", "worst_error"}, repeat}
#define SPEEDUP(heading, name) {heading, {"speedup." name, "speedup." name}, SINGLE}
#define SPEEDUPS WITH_MEAN("workloads"), SPEEDUP("speedup", "value"), SPEEDUP("speedup_low", "low"), \
    SPEEDUP("speedup_high", "high"), SPEEDUP("confidence", "confidence"), \
    SPEEDUP("significant", "significant")
#define COUNTS OF_RUNS("cycles"), OF_RUNS("baseline_cycles"), OF_RUNS("instructions"), \
    OF_RUNS("baseline_instructions")
#define STANDING OF_RUNS("in_mean"), OF_RUNS("exit_code"), OF_RUNS("engine_version")
// clang-format on

static const Column policy_columns[] = {
    {"policy", {"title", "title", "title", "policy"}, SINGLE},
    OF_RUNS("workload"),
    OF_RUNS("config"),
    OF_RUNS("seed"),
    OF_RUNS("id"),
    OF_RUNS("name"),
    OF_RUNS("reference_id"),
    OF_RUNS("cpi"),
    OF_RUNS("reference_cpi"),
    {"cpi_error", {"error.cpi", "mean_error.cpi", "worst_error.cpi"}, SINGLE},
    ERRORS(RATES),
    OF_RUNS("estimated_error"),
    WITH_MEAN("intervals"),
    WITH_MEAN("held"),
    WITH_MEAN("detailed_instructions"),
    WITH_MEAN("reduction"),
    WITH_MEAN("speedup"),
    WITH_MEAN("frontier"),
    OF_RUNS("reason"),
    ERRORS(ADDED_RATES),
    STANDING,
    {0},
};

static const Column config_columns[] = {
    {"config", {"title", "title", NULL, "config"}, SINGLE},
    OF_RUNS("workload"),
    OF_RUNS("policy"),
    OF_RUNS("seed"),
    OF_RUNS("id"),
    OF_RUNS("name"),
    OF_RUNS("baseline_id"),
    OF_RUNS("cpi"),
    OF_RUNS("baseline_cpi"),
    SPEEDUPS,
    OF_RUNS("paired"),
    OF_RUNS("reason"),
    COUNTS,
    STANDING,
    {0},
};

static const Column binary_columns[] = {
    {"binary", {"title", "title", NULL, "binary"}, SINGLE},
    OF_RUNS("input"),
    OF_RUNS("config"),
    OF_RUNS("policy"),
    OF_RUNS("seed"),
    OF_RUNS("id"),
    OF_RUNS("name"),
    OF_RUNS("baseline_id"),
    COUNTS,
    OF_RUNS("cpi"),
    OF_RUNS("baseline_cpi"),
    SPEEDUPS,
    OF_RUNS("reason"),
    STANDING,
    {0},
};

typedef struct {
    Buffer *out;
    const Column *columns;
    const cJSON *untold; /* the comparison, until a line has given what holds for all of it */
} Table;

static bool has_structure(const Column *column, size_t structure)
{
    return column->repeat == (structure_is_added(structure_name(structure)) ? ADDED_RATES : RATES);
}

static void append_header(Buffer *out, const Column *columns)
{
    csv_append_text(out, "kind");
    for (const Column *column = columns; column->heading; column++) {
        if (column->repeat == SINGLE)
            csv_append_text(out, column->heading);
        for (size_t i = 0; column->repeat != SINGLE && i < STRUCTURE_COUNT; i++) {
            if (has_structure(column, i)) {
                buffer_append_text(out, structure_name(i));
                csv_append_text(out, column->heading);
            }
        }
    }
    csv_append_text(out, "shared");
    csv_append_text(out, "warnings");
    csv_end_row(out);
}

static void append_line(Table *table, Line line, const cJSON *row, const cJSON *item)
{
    Buffer *out = table->out;
    csv_append_text(out, line_names[line]);
    for (const Column *column = table->columns; column->heading; column++) {
        const char *path = column->paths[line];
        const cJSON *value = path ? json_get_path(strcmp(path, "title") ? item : row, path) : NULL;
        if (column->repeat == SINGLE)
            csv_append_json(out, value);
        for (size_t i = 0; column->repeat != SINGLE && i < STRUCTURE_COUNT; i++)
            if (has_structure(column, i))
                csv_append_json(out, json_get(value, structure_name(i)));
    }
    csv_append_texts(out, json_get(table->untold, "shared"));
    csv_append_texts(out, json_get(table->untold, "warnings"));
    table->untold = NULL;
    csv_end_row(out);
}

void comparison_to_csv(Buffer *out, const cJSON *comparison)
{
    static const Column *const columns[] = {
        [BY_POLICY] = policy_columns, [BY_CONFIG] = config_columns, [BY_BINARY] = binary_columns};
    ComparisonBy by = comparison_by(comparison);
    Table table = {out, columns[by], comparison};
    append_header(out, table.columns);
    for (const cJSON *row = json_get(comparison, "rows")->child; row; row = row->next) {
        append_line(&table, LINE_MEAN, row, row);
        if (by == BY_POLICY)
            append_line(&table, LINE_WORST, row, row);
        for (const cJSON *run = json_get(row, "runs")->child; run; run = run->next)
            append_line(&table, LINE_RUN, row, run);
    }
    for (const cJSON *run = json_get(comparison, "excluded")->child; run; run = run->next)
        append_line(&table, LINE_EXCLUDED, NULL, run);
}
