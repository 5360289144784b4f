#include <inttypes.h>
#include <math.h>

#include "api/compare/tables.h"
#include "experiment/measured.h"

enum { CPI, FIGURES = 7 };

static const struct {
    const char *name, *column;
} figures[FIGURES] = {
    [CPI] = {"cpi", "cpi"},         {"l1i", "l1i_miss_rate"},   {"l1d", "l1d_miss_rate"},
    {"l2", "l2_miss_rate"},         {"itlb", "itlb_miss_rate"}, {"dtlb", "dtlb_miss_rate"},
    {"branch", "branch_miss_rate"},
};

/* A run against its reference. What is not known is not finite. */
typedef struct {
    const Run *run, *reference; /* NULL if the run is excluded */
    double errors[FIGURES];
    double held; /* 1 or 0 */
    double detailed, reduction, speedup;
} Trial;

/* Of the terms that are finite. */
typedef struct {
    double sum, count, most;
} Tally;

static void tally(Tally *tally, double term)
{
    if (isfinite(term))
        *tally = (Tally){tally->sum + term, tally->count + 1, fmax(tally->most, term)};
}

static double mean(Tally tally)
{
    return tally.count ? tally.sum / tally.count : NAN;
}

static Trial trial_of(const Run *run, const Run *reference)
{
    Row ours = run->row, theirs = reference->row;
    double truth = row_number(theirs, "cpi"), low = row_number(ours, "cpi_low");
    bool held = low <= truth && truth <= row_number(ours, "cpi_high");
    Trial trial = {run,
                   reference,
                   .held = isnan(low + truth) ? NAN : (double)held,
                   .detailed = row_number(ours, "detailed_instructions"),
                   .reduction = row_number(ours, "reduction"),
                   .speedup = row_number(theirs, "cpu_seconds") / row_number(ours, "cpu_seconds")};
    for (int i = 0; i < FIGURES; i++)
        trial.errors[i] = relative_error(row_number(ours, figures[i].column),
                                         row_number(theirs, figures[i].column));
    return trial;
}

static cJSON *figures_to_json(const double *values)
{
    cJSON *json = cJSON_CreateObject();
    for (int i = 0; i < FIGURES; i++)
        cJSON_AddItemToObjectCS(json, figures[i].name, json_number(values[i]));
    return json;
}

static cJSON *trial_to_json(const Runs *runs, const Trial *trial)
{
    Row row = trial->run->row;
    cJSON *json = run_heading(runs, trial->run, FACET_METHOD);
    json_set_count(json, "seed", trial->run->seed);
    json_set_count(json, "reference_id", (uint64_t)trial->reference->id);
    json_set_number(json, "cpi", row_number(row, "cpi"));
    json_set_number(json, "reference_cpi", row_number(trial->reference->row, "cpi"));
    json_set(json, "error", figures_to_json(trial->errors));
    json_set_number(json, "estimated_error", row_number(row, "estimated_error"));
    json_set(json, "held",
             isnan(trial->held) ? cJSON_CreateNull() : cJSON_CreateBool(trial->held > 0));
    row_copy_count(json, row, "detailed_instructions");
    json_set_number(json, "reduction", trial->reduction);
    json_set_number(json, "speedup", trial->speedup);
    return json;
}

typedef struct {
    const Runs *runs;
    Trial *trials; /* one for each run */
    Cost cost;
    const Kind **last_to_run; /* work space: for each work, the latest method that marked it */
} Table;

/* The trial of a method's run, or NULL. */
static const Trial *trial_at(const Table *table, const Kind *method, size_t index)
{
    const Trial *trial = &table->trials[method->runs[index]->row.index];
    return trial->run ? trial : NULL;
}

typedef struct {
    Tally error, saving;
} Standing;

/* How `method` did on the work for which `rival` also gave a CPI. */
static Standing standing_beside(const Table *table, const Kind *method, const Kind *rival)
{
    for (size_t i = 0; i < rival->count; i++)
        if (trial_at(table, rival, i) && isfinite(trial_at(table, rival, i)->errors[CPI]))
            table->last_to_run[rival->runs[i]->kinds[FACET_WORK]] = rival;
    Standing standing = {0};
    for (size_t i = 0; i < method->count; i++) {
        const Trial *trial = trial_at(table, method, i);
        if (trial && table->last_to_run[trial->run->kinds[FACET_WORK]] == rival) {
            tally(&standing.error, fabs(trial->errors[CPI]));
            tally(&standing.saving,
                  log(table->cost == COST_TIME ? trial->speedup : trial->reduction));
        }
    }
    return standing;
}

/* Two methods are judged on the same work, so a rival must have run most of this one's. */
static bool is_on_frontier(const Table *table, const Kind *method)
{
    const Facet *methods = &table->runs->facets[FACET_METHOD];
    double timed = standing_beside(table, method, method).error.count;
    for (const Kind *rival = methods->kinds; rival < methods->kinds + methods->count; rival++) {
        Standing ours = standing_beside(table, method, rival);
        if (ours.error.count <= timed / 2)
            continue;
        Standing theirs = standing_beside(table, rival, method);
        double closer = mean(ours.error) - mean(theirs.error);
        double cheaper = mean(theirs.saving) - mean(ours.saving);
        if (closer >= 0 && cheaper >= 0 && closer + cheaper > 0)
            return false;
    }
    return timed > 0;
}

static void add_errors(cJSON *row, const Tally *errors)
{
    double means[FIGURES], worst[FIGURES];
    for (int i = 0; i < FIGURES; i++) {
        means[i] = mean(errors[i]);
        worst[i] = errors[i].count ? errors[i].most : NAN;
    }
    json_set(row, "mean_error", figures_to_json(means));
    json_set(row, "worst_error", figures_to_json(worst));
}

static void add_row(cJSON *rows, const Table *table, const Kind *method)
{
    Tally errors[FIGURES] = {0}, held = {0}, detailed = {0}, reduction = {0}, speedup = {0};
    cJSON *listed = cJSON_CreateArray();
    for (size_t i = 0; i < method->count; i++) {
        const Trial *trial = trial_at(table, method, i);
        if (!trial)
            continue;
        for (int figure = 0; figure < FIGURES; figure++)
            tally(&errors[figure], fabs(trial->errors[figure]));
        tally(&held, trial->held);
        tally(&detailed, trial->detailed);
        tally(&reduction, log(trial->reduction));
        tally(&speedup, log(trial->speedup));
        cJSON_AddItemToArray(listed, trial_to_json(table->runs, trial));
    }
    if (!listed->child) {
        cJSON_Delete(listed);
        return;
    }
    cJSON *row = cJSON_CreateObject();
    cJSON_AddItemToArray(rows, row);
    json_set_text(row, "title", method->title);
    json_set(row, "policy", cJSON_Duplicate(json_get(method->definition, "policy"), true));
    json_set(row, "budget", cJSON_Duplicate(json_get(method->definition, "budget"), true));
    add_errors(row, errors);
    json_set_number(row, "intervals", held.count);
    json_set_number(row, "held", held.sum);
    json_set_number(row, "detailed_instructions", round(mean(detailed)));
    json_set_number(row, "reduction", exp(mean(reduction)));
    json_set_number(row, "speedup", exp(mean(speedup)));
    cJSON_AddBoolToObject(row, "frontier", is_on_frontier(table, method));
    json_set(row, "runs", listed);
}

static int64_t measured_against(const Run *run)
{
    return db_integer(run->row.rows, run->row.index, "measured_against");
}

static bool read_references(Runs *references, const Runs *runs, Db *db, Error *error)
{
    Buffer ids = {0};
    for (const Run *run = runs->items; run < runs->items + runs->count; run++)
        if (measured_against(run))
            buffer_printf(&ids, "%s%" PRId64, ids.size ? "," : "", measured_against(run));
    ExperimentFilter filter = {.ids = buffer_text(&ids), .limit = runs->count};
    bool read = runs_read(references, db, &filter, error);
    buffer_free(&ids);
    return read;
}

/* NULL if it has excluded the run. */
static const Run *find_reference(const Runs *runs, Run *run, const Runs *references,
                                 const Kind *baseline)
{
    bool is_reference = run->exact && db_boolean(run->row.rows, run->row.index, "detailed");
    const Run *other = baseline ? run_counterpart(runs, run, FACET_WORK, FACET_METHOD, baseline)
                       : is_reference ? run
                                      : runs_find(references, measured_against(run));
    if (!other && baseline)
        run_exclude(run, "the baseline, %s, has no result for the same work", baseline->title);
    else if (!other)
        run_exclude(run,
                    "no detailed run of the same work has finished; reference=true queues one");
    return other;
}

static bool has_figures(const Run *run)
{
    for (int i = 0; i < FIGURES; i++)
        if (*run_text(run, figures[i].column))
            return true;
    return false;
}

cJSON *compare_policies(Runs *runs, Db *db, const Kind *baseline, Cost cost, Error *error)
{
    Runs references = {0};
    if (!baseline && !read_references(&references, runs, db, error))
        return NULL;
    for (Run *run = runs->items; run < runs->items + runs->count; run++)
        if (!has_figures(run))
            run_exclude(run, "it has neither a CPI nor miss rates");
    Table table = {runs, alloc_zeroed(runs->count, sizeof(Trial)), cost,
                   alloc_zeroed(runs->count, sizeof(Kind *))};
    for (size_t i = 0; i < runs->count; i++) {
        Run *run = &runs->items[i];
        const Run *other = run->exclusion ? NULL : find_reference(runs, run, &references, baseline);
        if (other)
            table.trials[i] = trial_of(run, other);
    }
    cJSON *rows = cJSON_CreateArray();
    for (size_t i = 0; i < runs->facets[FACET_METHOD].count; i++)
        add_row(rows, &table, &runs->facets[FACET_METHOD].kinds[i]);
    free(table.trials);
    free(table.last_to_run);
    runs_free(&references);
    return rows;
}
