#include <stdio.h>

#include "analysis/format/markdown.h"
#include "analysis/gate/checks.h"
#include "analysis/gate/growth.h"
#include "analysis/gate/reports.h"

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

static void append_checks(Buffer *out, const cJSON *checks)
{
    if (checks->child)
        buffer_append_text(out, "\n| metric | baseline | candidate | change | allowed | verdict |\n"
                                "| --- | ---: | ---: | ---: | ---: | --- |\n");
    for (const cJSON *check = checks->child; check; check = check->next) {
        buffer_printf(out, "| `%s`", json_get_text(check, "metric"));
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
    if (parts->child)
        buffer_printf(out,
                      "\n| %s | baseline | candidate | rise, of all `%s` |\n"
                      "| --- | ---: | ---: | ---: |\n",
                      title, json_get_text(parts->child, "metric"));
    for (const cJSON *part = parts->child; part; part = part->next) {
        append_member(out, "| ", part, "name");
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

void report_markdown(const cJSON *gate, Buffer *out)
{
    buffer_printf(out, "### Gate %.0f", json_get_number(gate, "id"));
    append_member(out, " of ", gate, "series");
    buffer_printf(out, ": %s\n", report_outcome(gate));
    append_member(out, "\n", gate, "summary");
    buffer_append_text(out, "\n");
    append_checks(out, json_get(gate, "checks"));
    append_growth(out, "function", json_get(gate, "functions"));
    append_growth(out, "CPI stack", json_get(gate, "cpi_stack"));

    buffer_append_text(out, "\n");
    append_origin(out, "Candidate", gate);
    const char *source = json_get_text(gate, "baseline.source");
    if (source) {
        char title[32];
        snprintf(title, sizeof title, "Baseline (%s)", source);
        append_origin(out, title, json_get(gate, "baseline"));
    }
    for (const cJSON *note = json_get(gate, "notes")->child; note; note = note->next) {
        buffer_append_text(out, "- ");
        markdown_append_text(out, note->valuestring);
        buffer_append_text(out, "\n");
    }
}
