#include "analysis/gate/reports.h"

#include <stdlib.h>

const char *const report_formats[] = {[REPORT_JSON] = "json",
                                      [REPORT_MARKDOWN] = "markdown",
                                      [REPORT_JUNIT] = "junit",
                                      [REPORT_BENCHER] = "bencher",
                                      [REPORT_ACTION_BENCHMARK] = "github-action-benchmark",
                                      NULL};

void report_write(const cJSON *gate, ReportFormat format, Buffer *out)
{
    if (format == REPORT_MARKDOWN || format == REPORT_JUNIT) {
        (format == REPORT_MARKDOWN ? report_markdown : report_junit)(gate, out);
        return;
    }
    cJSON *figures = format == REPORT_JSON      ? NULL
                     : format == REPORT_BENCHER ? report_bencher(gate)
                                                : report_action_benchmark(gate);
    char *text = json_print_indented(figures ? figures : gate);
    buffer_printf(out, "%s\n", text);
    free(text);
    cJSON_Delete(figures);
}

const char *report_outcome(const cJSON *gate)
{
    const char *verdict = json_get_text(gate, "verdict");
    return verdict                                  ? verdict
           : cJSON_IsTrue(json_get(gate, "queued")) ? "queued"
                                                    : json_get_text(gate, "status");
}

const char *report_subject(const cJSON *gate)
{
    const char *series = json_get_text(gate, "series"), *name = json_get_text(gate, "name");
    return *series ? series : name ? name : "axpsim";
}
