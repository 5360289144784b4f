#include "api/submit/sweep_submission.h"

#include "db/queries/sweeps.h"

static bool check_run(void *runs, const cJSON *draft, const cJSON *values, Error *error)
{
    return submission_check_varied(runs, draft, values, NULL, error);
}

bool sweep_submission_check(SweepSubmission *sweep, const cJSON *draft, cJSON *extras, Error *error)
{
    SweepPlan *plan = &sweep->plan;
    Uploads *uploads = sweep->runs.uploads;
    if (!sweep_plan_make(plan, draft, json_get(extras, "vary"), sweep->runs.service->limits.sweep,
                         error))
        return false;
    plan->file_names = &uploads->names;
    /* A run's definition names an archive's files, but the sweep's names the archive. */
    return sweep_plan_read_options(plan, extras, error) &&
           sweep_plan_each_run(plan, check_run, &sweep->runs, error) &&
           uploads_keep_archives(uploads, error);
}

bool sweep_submission_store(SweepSubmission *sweep, int64_t *id, Error *error)
{
    Submission *submission = &sweep->runs;
    const SweepPlan *plan = &sweep->plan;
    cJSON *heading = sweep_plan_heading(plan);
    char *texts[] = {json_print(json_get(heading, "labels")),
                     json_print(plan->draft),
                     json_print(plan->vary),
                     json_print(plan->shape.fields),
                     json_print(plan->skipped),
                     sweep->origin ? json_print(sweep->origin) : NULL};
    NewSweep row = {submission->owner, json_get_text(heading, "name"),
                    texts[0],          texts[1],
                    texts[2],          texts[3],
                    texts[4],          texts[5]};
    bool created = sweeps_create(submission->db, &row, id, error);
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        free(texts[i]);
    cJSON_Delete(heading);
    int64_t first;
    submission->experiments.sweep = *id;
    return created && submission_queue(submission, &first, error);
}

void sweep_submission_free(SweepSubmission *sweep)
{
    submission_free(&sweep->runs);
    sweep_plan_free(&sweep->plan);
    cJSON_Delete(sweep->manifest);
    cJSON_Delete(sweep->origin);
}
