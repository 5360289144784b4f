#include <ctype.h>
#include <math.h>
#include <string.h>

#include "analysis/compare/comparison.h"
#include "analysis/compare/error_matrix.h"
#include "analysis/format/markdown.h"
#include "base/options/quantity.h"

typedef enum {
    AS_TITLE, /* of the row, in a table of runs too */
    AS_TEXT,
    AS_MARKED, /* with what is amiss in the run */
    AS_FLAG,
    /* The rest are set to the right. */
    AS_LENGTH, /* of a list of runs: those in the mean */
    AS_WHOLE,
    AS_ROUNDED,
    AS_DECIMAL,
    AS_SPEEDUP,
    AS_PERCENT,
    AS_SIGNED_PERCENT,
    AS_HALF_WIDTH,
    AS_HELD,
    AS_INTERVAL,
} Style;

typedef struct {
    const char *heading, *path;
    Style style;
} Column;

/* A column with this heading stands for one for each structure, whose name ends its path. */
#define EACH_RATE ""

static const Column policy_summary[] = {
    {"policy", "title", AS_TITLE},
    {"runs", "runs", AS_LENGTH},
    {"mean error", "mean_error.cpi", AS_PERCENT},
    {"worst", "worst_error.cpi", AS_PERCENT},
    {"intervals held", "held", AS_HELD},
    {"in detail", "detailed_instructions", AS_ROUNDED},
    {"reduction", "reduction", AS_ROUNDED},
    {"speed-up", "speedup", AS_ROUNDED},
    {"frontier", "frontier", AS_FLAG},
    {0},
};

static const Column mean_rates[] = {
    {"policy", "title", AS_TITLE}, {EACH_RATE, "mean_error", AS_PERCENT}, {0}};
static const Column worst_rates[] = {
    {"policy", "title", AS_TITLE}, {EACH_RATE, "worst_error", AS_PERCENT}, {0}};

static const Column policy_runs[] = {
    {"policy", "title", AS_TITLE},
    {"workload", "workload", AS_MARKED},
    {"config", "config", AS_TEXT},
    {"id", "id", AS_WHOLE},
    {"CPI", "error.cpi", AS_SIGNED_PERCENT},
    {"interval", "estimated_error", AS_HALF_WIDTH},
    {"held", "held", AS_FLAG},
    {EACH_RATE, "error", AS_SIGNED_PERCENT},
    {"in detail", "detailed_instructions", AS_ROUNDED},
    {"reduction", "reduction", AS_ROUNDED},
    {"speed-up", "speedup", AS_ROUNDED},
    {0},
};

// clang-format off
#define SPEEDUP {"speed-up", "speedup.value", AS_SPEEDUP}, {"interval", "speedup.low", AS_INTERVAL}, \
    {"significant", "speedup.significant", AS_FLAG}
// clang-format on

static const Column config_summary[] = {
    {"config", "title", AS_TITLE}, {"workloads", "workloads", AS_WHOLE}, SPEEDUP, {0}};

static const Column config_runs[] = {
    {"config", "title", AS_TITLE}, {"workload", "workload", AS_MARKED},
    {"policy", "policy", AS_TEXT}, {"id", "id", AS_WHOLE},
    {"CPI", "cpi", AS_DECIMAL},    SPEEDUP,
    {"paired", "paired", AS_FLAG}, {0},
};

static const Column binary_summary[] = {
    {"build", "title", AS_TITLE}, {"inputs and machines", "workloads", AS_WHOLE}, SPEEDUP, {0}};

static const Column binary_runs[] = {
    {"build", "title", AS_TITLE},
    {"input", "input", AS_MARKED},
    {"config", "config", AS_TEXT},
    {"id", "id", AS_WHOLE},
    {"instructions", "instructions", AS_ROUNDED},
    {"cycles", "cycles", AS_ROUNDED},
    {"CPI", "cpi", AS_DECIMAL},
    SPEEDUP,
    {0},
};

static const Column excluded_runs[] = {
    {"id", "id", AS_WHOLE},
    {"name", "name", AS_TEXT},
    {"workload", "workload", AS_TEXT},
    {"config", "config", AS_TEXT},
    {"policy", "policy", AS_TEXT},
    {"reason", "reason", AS_TEXT},
    {0},
};

/* Enough that a significant speed-up and its interval do not read as 1. */
static int decimals_of_speedup(const cJSON *item)
{
    int decimals = 4;
    double nearest = fmin(fabs(json_get_number(item, "speedup.low") - 1),
                          fabs(json_get_number(item, "speedup.high") - 1));
    while (cJSON_IsTrue(json_get_path(item, "speedup.significant")) && decimals < 15 &&
           nearest < pow(10, -decimals))
        decimals++;
    return decimals;
}

static void append_number(Buffer *out, Style style, double number, const cJSON *item)
{
    switch (style) {
    case AS_ROUNDED:
        if (number < 999.5)
            buffer_printf(out, "%.3g", number);
        else
            buffer_append_text(out, quantity_format_rounded(number).text);
        break;
    case AS_DECIMAL:
        buffer_printf(out, "%.4f", number);
        break;
    case AS_SPEEDUP:
        buffer_printf(out, "%.*f", decimals_of_speedup(item), number);
        break;
    case AS_PERCENT:
    case AS_HALF_WIDTH:
        buffer_printf(out, "%s%.2f%%", style == AS_HALF_WIDTH ? "±" : "", 100 * number);
        break;
    case AS_SIGNED_PERCENT:
        buffer_printf(out, "%+.2f%%", 100 * number);
        break;
    case AS_HELD:
        if (json_get_number(item, "intervals") > 0)
            buffer_printf(out, "%.0f of %.0f", number, json_get_number(item, "intervals"));
        break;
    case AS_INTERVAL:
        buffer_printf(out, "%.*f to %.*f", decimals_of_speedup(item), number,
                      decimals_of_speedup(item), json_get_number(item, "speedup.high"));
        break;
    default:
        buffer_printf(out, "%.0f", number);
    }
}

typedef struct {
    Buffer *out;
    bool shown[STRUCTURE_COUNT];
} Report;

/* A structure that most machines lack gets a column only if some row has an error for it. */
static void choose_structures(Report *report, const cJSON *rows)
{
    for (size_t i = 0; i < STRUCTURE_COUNT; i++) {
        const char *name = structure_name(i);
        report->shown[i] = !structure_is_added(name);
        for (const cJSON *row = rows->child; row; row = row->next)
            report->shown[i] |= cJSON_IsNumber(json_get(json_get(row, "mean_error"), name));
    }
}

static int count_in_mean(const cJSON *runs)
{
    int count = 0;
    for (const cJSON *run = runs->child; run; run = run->next)
        count += cJSON_IsTrue(json_get(run, "in_mean"));
    return count;
}

static void append_marks(Buffer *out, const cJSON *run)
{
    if (json_get_number(run, "exit_code") > 0)
        buffer_printf(out, ", **exit code %.0f**", json_get_number(run, "exit_code"));
    if (cJSON_IsFalse(json_get(run, "in_mean")))
        buffer_append_text(out, ", *not in the mean*");
}

static void append_cell(Buffer *out, Style style, const cJSON *object, const char *path)
{
    const cJSON *value = json_get_path(object, path);
    buffer_append_text(out, "| ");
    if (cJSON_IsString(value))
        markdown_append_text(out, value->valuestring);
    else if (cJSON_IsBool(value))
        buffer_append_text(out, cJSON_IsTrue(value) ? "yes" : "no");
    else if (style == AS_LENGTH)
        buffer_printf(out, "%d", count_in_mean(value));
    else if (!isnan(json_get_number(object, path)))
        append_number(out, style, json_get_number(object, path), object);
    if (style == AS_MARKED)
        append_marks(out, object);
    buffer_append_text(out, " ");
}

static void append_line(const Report *report, const Column *columns, const cJSON *row,
                        const cJSON *item)
{
    for (const Column *column = columns; column->heading; column++) {
        if (*column->heading)
            append_cell(report->out, column->style, column->style == AS_TITLE ? row : item,
                        column->path);
        for (size_t i = 0; !*column->heading && i < STRUCTURE_COUNT; i++)
            if (report->shown[i])
                append_cell(report->out, column->style, json_get(item, column->path),
                            structure_name(i));
    }
    buffer_append_text(report->out, "|\n");
}

static void append_heading(Buffer *out, Buffer *rule, const char *text, bool capitals, Style style)
{
    buffer_append_text(out, "| ");
    for (; *text; text++)
        buffer_printf(out, "%c", capitals ? toupper((unsigned char)*text) : *text);
    buffer_append_text(out, " ");
    buffer_append_text(rule, style < AS_LENGTH ? "| --- " : "| ---: ");
}

static void append_header(const Report *report, const Column *columns)
{
    Buffer rule = {0};
    for (const Column *column = columns; column->heading; column++) {
        if (*column->heading)
            append_heading(report->out, &rule, column->heading, false, column->style);
        for (size_t i = 0; !*column->heading && i < STRUCTURE_COUNT; i++)
            if (report->shown[i])
                append_heading(report->out, &rule, structure_name(i), i != STRUCTURE_BRANCH,
                               column->style);
    }
    buffer_printf(report->out, "|\n%s|\n", buffer_text(&rule));
    buffer_free(&rule);
}

/* It has a line for each row, or with `of_runs` for each of their runs. */
static void append_table(const Report *report, const char *heading, const Column *columns,
                         const cJSON *rows, bool of_runs)
{
    if (!rows->child)
        return;
    buffer_printf(report->out, "\n### %s\n\n", heading);
    append_header(report, columns);
    for (const cJSON *row = rows->child; row; row = row->next) {
        if (!of_runs)
            append_line(report, columns, row, row);
        for (const cJSON *run = of_runs ? json_get(row, "runs")->child : NULL; run; run = run->next)
            append_line(report, columns, row, run);
    }
}

static void append_warnings(Buffer *out, const cJSON *warnings)
{
    if (warnings->child)
        buffer_append_text(out, "\n| warning |\n| --- |\n");
    for (const cJSON *warning = warnings->child; warning; warning = warning->next) {
        buffer_append_text(out, "| ");
        markdown_append_text(out, warning->valuestring);
        buffer_append_text(out, " |\n");
    }
}

static void append_shared(Buffer *out, const cJSON *comparison)
{
    const cJSON *versions = json_get(comparison, "engine_versions");
    if (!json_get(comparison, "shared")->child && !versions->child)
        return;
    buffer_append_text(out, "\n### Shared by all runs\n\n| setting | value |\n| --- | --- |\n");
    for (const cJSON *one = json_get(comparison, "shared")->child; one; one = one->next) {
        buffer_append_text(out, "| ");
        markdown_append_text(out, one->string);
        buffer_append_text(out, " | ");
        markdown_append_text(out, one->valuestring);
        buffer_append_text(out, " |\n");
    }
    for (const cJSON *version = versions->child; version; version = version->next) {
        buffer_append_text(out, version == versions->child ? "| engine version | " : ", ");
        markdown_append_text(out, version->valuestring);
        buffer_append_text(out, version->next ? "" : " |\n");
    }
}

void comparison_to_markdown(Buffer *out, const cJSON *comparison)
{
    static const char *const titles[] = {
        [BY_POLICY] = "Policies", [BY_CONFIG] = "Configurations", [BY_BINARY] = "Builds"};
    const cJSON *rows = json_get(comparison, "rows");
    const char *baseline = json_get_text(comparison, "baseline");
    ComparisonBy by = comparison_by(comparison);
    buffer_printf(out, "## %s%s", titles[by], baseline ? " against " : "");
    markdown_append_text(out, baseline ? baseline : "");
    buffer_append_text(out, rows->child ? "\n" : "\n\nNo run can be compared.\n");
    append_warnings(out, json_get(comparison, "warnings"));
    Report report = {.out = out};
    if (by == BY_POLICY) {
        choose_structures(&report, rows);
        append_table(&report, "CPI and cost", policy_summary, rows, false);
    } else {
        append_table(&report, "Geometric means", by == BY_CONFIG ? config_summary : binary_summary,
                     rows, false);
    }
    append_shared(out, comparison);
    if (by == BY_POLICY) {
        append_table(&report, "Mean error of miss rates", mean_rates, rows, false);
        append_table(&report, "Worst error of miss rates", worst_rates, rows, false);
        append_table(&report, "Errors by workload", policy_runs, rows, true);
        error_matrix_append(out, rows);
    } else {
        append_table(&report, "By workload", by == BY_CONFIG ? config_runs : binary_runs, rows,
                     true);
    }
    append_table(&report, "Not compared", excluded_runs, json_get(comparison, "excluded"), false);
}
