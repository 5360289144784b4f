/* A gate in JSON, as in the schema Gate of openapi.yaml, turned into what CI systems read. */
#pragma once

#include "base/json.h"

typedef enum {
    REPORT_JSON,
    REPORT_MARKDOWN,
    REPORT_JUNIT,
    REPORT_BENCHER,
    REPORT_ACTION_BENCHMARK,
} ReportFormat;

extern const char *const report_formats[]; /* NULL-terminated */

/* Appends the report, with a line end. */
void report_write(const cJSON *gate, ReportFormat format, Buffer *out);

/* For a pull request, or a build's log. */
void report_markdown(const cJSON *gate, Buffer *out);

/* One test case for the verdict, and one for each check. */
void report_junit(const cJSON *gate, Buffer *out);

/* The candidate's figures in Bencher Metric Format, and as github-action-benchmark's
 * customSmallerIsBetter. The caller owns them. */
cJSON *report_bencher(const cJSON *gate);
cJSON *report_action_benchmark(const cJSON *gate);

/* Its verdict; or if it has none, "queued" or its status. */
const char *report_outcome(const cJSON *gate);

/* What its figures are filed under: its series, or else its name. */
const char *report_subject(const cJSON *gate);
