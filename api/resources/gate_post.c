#include "api/resources/gate_post.h"

#include <string.h>

#include "analysis/gate/plan.h"
#include "api/auth/caller.h"
#include "api/resources/gate.h"
#include "api/submit/creation.h"
#include "api/submit/submission.h"
#include "db/queries/gate_steps.h"
#include "db/queries/gates.h"
#include "db/queries/series.h"

typedef struct {
    GatePlan plan;
    Submission (*runs)[GATE_SIDES]; /* for each benchmark's drafts; NULL until it is planned */
} GateSubmission;

/* A suite's benchmarks are named after their files, also those that were stored earlier. */
static bool recall_names(Db *db, Uploads *uploads, const cJSON *vary, Error *error)
{
    Digest digest;
    for (const cJSON *item = vary ? vary->child : NULL; item; item = item->next) {
        bool recalled = cJSON_IsString(item) && digest_parse(item->valuestring, &digest)
                            ? uploads_recall_name(uploads, db, &digest, error)
                            : recall_names(db, uploads, item, error);
        if (!recalled)
            return false;
    }
    return true;
}

static bool check(Request *request, void *state, Posted *posted, Error *error)
{
    GateSubmission *submitted = state;
    const GatePlan *plan = &submitted->plan;
    if (!recall_names(request->db, &posted->uploads, json_get(posted->extras, "vary"), error) ||
        !gate_plan_make(&submitted->plan, posted->draft, posted->extras, &posted->uploads.names,
                        &request->service->limits, error))
        return false;
    submitted->runs = alloc_zeroed(plan->count, sizeof *submitted->runs);
    for (size_t i = 0; i < plan->count; i++) {
        const PlannedBenchmark *benchmark = &plan->items[i];
        for (GateSide side = 0; side < GATE_SIDES && benchmark->drafts[side]; side++) {
            Submission *run = &submitted->runs[i][side];
            *run = (Submission){.service = request->service,
                                .db = request->db,
                                .uploads = &posted->uploads,
                                .owner = request->owner};
            if (!submission_check(run, benchmark->drafts[side], error))
                return gate_plan_blame(benchmark, side, error);
        }
    }
    /* A suite's rules may name an archive, and its runs only the files. */
    return !plan->rules.vary || uploads_keep_archives(&posted->uploads, error);
}

/* What a gate shows of its series' base branch: the one that it names, or a usual one that it is
 * on. */
static const char *base_branch_shown(const GatePlan *plan)
{
    const char *branch = json_get_text(plan->heading, "labels.branch");
    if (plan->rules.base_branch)
        return plan->rules.base_branch;
    return branch && (strcmp(branch, "main") == 0 || strcmp(branch, "master") == 0) ? branch : NULL;
}

static bool open_series(Request *request, GatePlan *plan, int64_t *id, Error *error)
{
    Rules *rules = &plan->rules;
    if (!rules->series)
        return true;
    DbRows *rows =
        series_open(request->db, rules->series, request->owner, base_branch_shown(plan), error);
    if (!rows)
        return false;
    *id = db_integer(rows, 0, "id");
    if (!rules->base_branch)
        rules->base_branch = alloc_text(db_text(rows, 0, "base_branch"));
    db_rows_free(rows);
    return true;
}

static bool hold_baseline(Db *db, int64_t id, Error *error)
{
    bool exists = true;
    if (id && !gates_hold_experiment(db, id, &exists, error))
        return false;
    return exists ||
           error_in_field(error, "baseline", "baseline: there is no experiment %" PRId64, id);
}

static bool store_gate(Request *request, const GatePlan *plan, int64_t series, Error *error)
{
    bool all_given = true;
    for (size_t i = 0; i < plan->count; i++)
        all_given &= plan->items[i].drafts[SIDE_BASELINE] || plan->rules.baseline_id;
    cJSON *rules = rules_to_json(&plan->rules), *warnings = cJSON_CreateArray();
    for (size_t i = 0; i < plan->rules.warnings.count; i++)
        cJSON_AddItemToArray(warnings, json_text(plan->rules.warnings.items[i]));
    char *rules_text = json_print(rules), *warnings_text = json_print(warnings);
    NewGate gate = {.series = series,
                    .owner = request->owner,
                    .by_admin = request->caller->role == ROLE_ADMIN,
                    .rules = rules_text,
                    .warnings = warnings_text,
                    .name = json_get_text(plan->heading, "name"),
                    .branch = json_get_text(plan->heading, "labels.branch"),
                    .commit = json_get_text(plan->heading, "labels.commit"),
                    .base_branch = plan->rules.base_branch,
                    .base_commit = plan->rules.base_commit,
                    .baseline_is_given = all_given};
    bool stored = gates_create(request->db, &gate, &request->id, error);
    free(rules_text);
    free(warnings_text);
    cJSON_Delete(rules);
    cJSON_Delete(warnings);
    return stored;
}

static bool store_benchmark(Request *request, GateSubmission *submitted, size_t position,
                            Error *error)
{
    const PlannedBenchmark *planned = &submitted->plan.items[position];
    char *varied = planned->varied ? json_print(planned->varied) : NULL;
    NewBenchmark benchmark = {request->id,
                              position,
                              planned->name,
                              planned->program,
                              varied,
                              planned->cap,
                              submitted->plan.rules.baseline_id};
    bool stored = gates_add_benchmark(request->db, &benchmark, error);
    free(varied);
    for (GateSide side = GATE_SIDES; stored && side-- > 0;) {
        int64_t run;
        stored = !planned->drafts[side] ||
                 (submission_queue(&submitted->runs[position][side], &run, error) &&
                  gate_steps_add_run(request->db, request->id, position, side == SIDE_BASELINE, run,
                                     error));
    }
    return stored;
}

static bool store(Request *request, void *state, Error *error)
{
    GateSubmission *submitted = state;
    GatePlan *plan = &submitted->plan;
    int64_t series = 0;
    bool stored = open_series(request, plan, &series, error) &&
                  hold_baseline(request->db, plan->rules.baseline_id, error) &&
                  store_gate(request, plan, series, error);
    for (size_t i = 0; stored && i < plan->count; i++)
        stored = store_benchmark(request, submitted, i, error);
    return stored;
}

void post_gate(Request *request)
{
    static const Creation creation = {"/v1/gates", gate_fields, check, store,
                                      .show = show_created_gate};
    GateSubmission submitted = {0};
    if (gate_query_is_valid(request))
        creation_handle(request, &creation, &submitted);
    for (size_t i = 0; submitted.runs && i < submitted.plan.count; i++)
        for (GateSide side = 0; side < GATE_SIDES; side++)
            submission_free(&submitted.runs[i][side]);
    free(submitted.runs);
    gate_plan_free(&submitted.plan);
}
