#include <stdio.h>
#include <string.h>

#include "analysis/format/markdown.h"
#include "analysis/gate/checks.h"
#include "analysis/gate/growth.h"
#include "analysis/gate/reports.h"
#include "base/alloc.h"

static void append_member(Buffer *out, const char *before, const cJSON *object, const char *path)
{
    const char *text = json_get_text(object, path);
    if (!text)
        return;
    buffer_append_text(out, before);
    markdown_append_text(out, text);
}

static void append_figure(Buffer *out, const cJSON *object, const char *path)
{
    buffer_append_text(out, " | ");
    if (!isnan(json_get_number(object, path)))
        figure_append(out, json_get_number(object, path));
}

static void append_interval(Buffer *out, const cJSON *interval)
{
    double half_width = interval_half_width((Interval){.value = json_get_number(interval, "value"),
                                                       .high = json_get_number(interval, "high")});
    append_figure(out, interval, "value");
    if (half_width > 0)
        buffer_printf(out, " ± %.2f%%", 100 * half_width);
}

static void append_change(Buffer *out, double change, double low, double high)
{
    buffer_append_text(out, " | ");
    if (!isnan(change))
        buffer_printf(out, "%+.2f%%", 100 * change);
    if (low < high)
        buffer_printf(out, " (%+.2f%% to %+.2f%%)", 100 * low, 100 * high);
}

/* A suite's tables start with a column for the benchmark. */
static bool is_of_suite(const cJSON *rows)
{
    return json_get_text(rows->child, "benchmark") != NULL;
}

static void begin_table(Buffer *out, const cJSON *rows, const char *titles, const char *alignments)
{
    if (rows->child)
        buffer_printf(out, "\n|%s %s |\n|%s %s |\n", is_of_suite(rows) ? " benchmark |" : "",
                      titles, is_of_suite(rows) ? " --- |" : "", alignments);
}

static void begin_row(Buffer *out, const cJSON *row)
{
    append_member(out, "| ", row, "benchmark");
    buffer_append_text(out, json_get_text(row, "benchmark") ? " | " : "| ");
}

static bool has_checks(const cJSON *checks, const char *benchmark)
{
    for (const cJSON *check = checks->child; check; check = check->next)
        if (strcmp(json_get_text(check, "benchmark"), benchmark) == 0)
            return true;
    return false;
}

/* One that crashed has no figures, and must still be in the table. */
static void append_unchecked(Buffer *out, const cJSON *gate)
{
    const cJSON *checks = json_get(gate, "checks"), *benchmark;
    cJSON_ArrayForEach(benchmark, json_get(gate, "benchmarks"))
    {
        if (!checks->child || has_checks(checks, json_get_text(benchmark, "name")))
            continue;
        append_member(out, "| ", benchmark, "name");
        append_member(out, " | | | | | | ", benchmark, "verdict");
        buffer_append_text(out, " |\n");
    }
}

static void append_checks(Buffer *out, const cJSON *checks)
{
    begin_table(out, checks, "metric | baseline | candidate | change | allowed | verdict",
                "--- | ---: | ---: | ---: | ---: | ---");
    for (const cJSON *check = checks->child; check; check = check->next) {
        begin_row(out, check);
        buffer_printf(out, "`%s`", json_get_text(check, "metric"));
        append_interval(out, json_get(check, "baseline"));
        append_interval(out, json_get(check, "candidate"));
        append_change(out, json_get_number(check, "change.value"),
                      json_get_number(check, "change.low"), json_get_number(check, "change.high"));
        double threshold = json_get_number(check, "threshold");
        if (isnan(threshold))
            append_figure(out, check, "limit");
        else
            buffer_printf(out, " | +%g%%", 100 * threshold);
        buffer_printf(out, " | %s |\n", json_get_text(check, "verdict"));
    }
}

static void append_growth(Buffer *out, const char *title, const cJSON *parts)
{
    if (!parts->child)
        return;
    char *titles = alloc_format("%s | baseline | candidate | rise, of all `%s`", title,
                                json_get_text(parts->child, "metric"));
    begin_table(out, parts, titles, "--- | ---: | ---: | ---:");
    free(titles);
    for (const cJSON *part = parts->child; part; part = part->next) {
        begin_row(out, part);
        append_member(out, "", part, "name");
        buffer_append_text(out, growth_remark(part));
        append_figure(out, part, "baseline");
        append_figure(out, part, "candidate");
        append_change(out, json_get_number(part, "growth"), NAN, NAN);
        buffer_append_text(out, " |\n");
    }
}

static void append_origin(Buffer *out, const char *title, const cJSON *side)
{
    double experiment = json_get_number(side, "experiment_id");
    if (isnan(experiment))
        buffer_printf(out, "- %s: a deleted experiment", title);
    else
        buffer_printf(out, "- %s: experiment %.0f", title, experiment);
    append_member(out, ", named ", side, "name");
    append_member(out, ", branch ", side, "branch");
    append_member(out, ", commit ", side, "commit");
    buffer_append_text(out, "\n");
}

static void append_origins(Buffer *out, const cJSON *gate)
{
    append_origin(out, "Candidate", gate);
    const char *source = json_get_text(gate, "baseline.source");
    if (source) {
        char title[32];
        snprintf(title, sizeof title, "Baseline (%s)", source);
        append_origin(out, title, json_get(gate, "baseline"));
    }
}

static void append_each(Buffer *out, const char *before, const cJSON *texts)
{
    const cJSON *text;
    cJSON_ArrayForEach(text, texts)
    {
        buffer_append_text(out, before);
        markdown_append_text(out, text->valuestring);
        buffer_append_text(out, "\n");
    }
}

void report_markdown(const cJSON *gate, Buffer *out)
{
    double id = json_get_number(gate, "id");
    buffer_append_text(out, "### Gate");
    if (!isnan(id))
        buffer_printf(out, " %.0f", id);
    if (*json_get_text(gate, "series"))
        append_member(out, " of ", gate, "series");
    buffer_printf(out, ": %s\n", report_outcome(gate));
    append_each(out, "\n**Warning:** ", json_get(gate, "warnings"));
    append_member(out, "\n", gate, "summary");
    buffer_append_text(out, "\n");
    append_checks(out, json_get(gate, "checks"));
    append_unchecked(out, gate);
    append_growth(out, "function", json_get(gate, "functions"));
    append_growth(out, "CPI stack", json_get(gate, "cpi_stack"));

    if (!isnan(id) || json_get(gate, "notes")->child)
        buffer_append_text(out, "\n");
    if (!isnan(id))
        append_origins(out, gate);
    append_each(out, "- ", json_get(gate, "notes"));
}
