#include <math.h>
#include <string.h>

#include "analysis/gate/growth.h"
#include "analysis/gate/reports.h"

/* XML 1.0 cannot hold other control characters, U+FFFE or U+FFFF, not even as references. */
static void append_text(Buffer *out, const char *text)
{
    for (; *text; text++) {
        bool is_noncharacter =
            strncmp(text, "\xEF\xBF\xBE", 3) == 0 || strncmp(text, "\xEF\xBF\xBF", 3) == 0;
        if (strchr("<>&\"'\t\n\r", *text))
            buffer_printf(out, "&#%d;", *text);
        else if ((unsigned char)*text < ' ' || is_noncharacter)
            buffer_append_text(out, "\uFFFD");
        else
            buffer_append(out, text, 1);
        text += is_noncharacter ? 2 : 0;
    }
}

static void append_attribute(Buffer *out, const char *name, const char *value)
{
    buffer_printf(out, " %s=\"", name);
    append_text(out, value);
    buffer_append_text(out, "\"");
}

typedef struct {
    const char *series;
    Buffer cases;
    unsigned tests, failures, errors;
} Suite;

/* What is neither a pass nor a fail is an error: a skipped test would leave a build green. */
static void add_case(Suite *suite, const char *name, const char *outcome, const char *message,
                     const char *details)
{
    Buffer *out = &suite->cases;
    bool passed = strcmp(outcome, "pass") == 0, failed = strcmp(outcome, "fail") == 0;
    const char *element = passed ? "system-out" : failed ? "failure" : "error";
    suite->tests++;
    suite->failures += failed;
    suite->errors += !passed && !failed;
    buffer_append_text(out, "    <testcase");
    append_attribute(out, "classname", suite->series);
    append_attribute(out, "name", name);
    buffer_printf(out, ">\n      <%s", element);
    if (!passed) {
        append_attribute(out, "type", outcome);
        append_attribute(out, "message", message);
    }
    buffer_append_text(out, ">");
    append_text(out, message);
    append_text(out, details);
    buffer_printf(out, "</%s>\n    </testcase>\n", element);
}

static void append_benchmark(Buffer *out, const cJSON *row)
{
    if (json_get_text(row, "benchmark"))
        buffer_printf(out, "%s: ", json_get_text(row, "benchmark"));
}

static void append_growth(Buffer *out, const char *title, const cJSON *parts)
{
    for (const cJSON *part = parts->child; part; part = part->next) {
        buffer_append_text(out, "\n");
        append_benchmark(out, part);
        buffer_printf(out, "%s %s%s: from %.0f to %.0f %s", title, json_get_text(part, "name"),
                      growth_remark(part), json_get_number(part, "baseline"),
                      json_get_number(part, "candidate"), json_get_text(part, "metric"));
    }
}

static void add_cases(Suite *suite, const cJSON *gate)
{
    Buffer text = {0};
    const cJSON *item;
    cJSON_ArrayForEach(item, json_get(gate, "warnings"))
        buffer_printf(&text, "\nWarning: %s", item->valuestring);
    append_growth(&text, "function", json_get(gate, "functions"));
    append_growth(&text, "CPI stack", json_get(gate, "cpi_stack"));
    cJSON_ArrayForEach(item, json_get(gate, "notes"))
        buffer_printf(&text, "\n%s", item->valuestring);
    add_case(suite, "verdict", report_outcome(gate), json_get_text(gate, "summary"),
             buffer_text(&text));
    for (item = json_get(gate, "benchmarks")->child; item && json_get_text(item, "verdict");
         item = item->next)
        add_case(suite, json_get_text(item, "name"), json_get_text(item, "verdict"),
                 json_get_text(item, "summary"), "");
    for (const cJSON *check = json_get(gate, "checks")->child; check; check = check->next) {
        buffer_clear(&text);
        append_benchmark(&text, check);
        buffer_printf(&text, "%s %s", json_get_text(check, "metric"), json_get_text(check, "kind"));
        add_case(suite, buffer_text(&text), json_get_text(check, "verdict"),
                 json_get_text(check, "summary"), "");
    }
    buffer_free(&text);
}

static void append_property(Buffer *out, const char *name, const char *value)
{
    if (!value)
        return;
    buffer_printf(out, "      <property name=\"%s\"", name);
    append_attribute(out, "value", value);
    buffer_append_text(out, "/>\n");
}

void report_junit(const cJSON *gate, Buffer *out)
{
    Suite suite = {.series = report_subject(gate)};
    add_cases(&suite, gate);
    buffer_append_text(out,
                       "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite");
    append_attribute(out, "name", suite.series);
    buffer_printf(out, " tests=\"%u\" failures=\"%u\" errors=\"%u\">\n    <properties>\n",
                  suite.tests, suite.failures, suite.errors);
    if (!isnan(json_get_number(gate, "id")))
        buffer_printf(out, "      <property name=\"gate\" value=\"%.0f\"/>\n",
                      json_get_number(gate, "id"));
    append_property(out, "name", json_get_text(gate, "name"));
    append_property(out, "branch", json_get_text(gate, "branch"));
    append_property(out, "commit", json_get_text(gate, "commit"));
    buffer_printf(out, "    </properties>\n%s  </testsuite>\n</testsuites>\n",
                  buffer_text(&suite.cases));
    buffer_free(&suite.cases);
}
