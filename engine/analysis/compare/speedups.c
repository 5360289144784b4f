/* The tables by machine and by build. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "analysis/compare/tables.h"
#include "base/alloc.h"

typedef struct {
    const Run *run, *baseline;
    Contrast speedup;
    bool paired;
} Pair;

typedef struct {
    const Runs *runs;
    Axes axes;
    /* Work space for one row, zero between uses. */
    size_t *runs_of_workload;
    Contrast *sum_of_program;
} Table;

/* Machines run the same instructions, so their CPIs are in the ratio of their cycles. */
static Estimate estimate_of(const Figures *figures, bool same_instructions, bool paired)
{
    return (Estimate){.value = same_instructions ? figures->cpi.value : figures->cycles.value,
                      .confidence = figures->confidence,
                      .half_width = figures->estimated_error,
                      .sampling_error = figures->sampling_error,
                      .groups = paired ? &figures->error_groups : NULL,
                      .bias = figures->bias};
}

/* Only one version of one method, with one seed, makes runs choose the same samples. */
static Pair pair_up(const Run *run)
{
    const Run *baseline = run->counterpart;
    if (run == baseline)
        return (Pair){run, baseline, CONTRAST_ZERO, false};
    bool same_workload = run->kinds[FACET_WORKLOAD] == baseline->kinds[FACET_WORKLOAD];
    bool paired = same_workload && run->figures.has_error_groups &&
                  baseline->figures.has_error_groups && run->seed == baseline->seed &&
                  strcmp(run->figures.engine_version, baseline->figures.engine_version) == 0 &&
                  run->kinds[FACET_METHOD] == baseline->kinds[FACET_METHOD];
    Estimate before = estimate_of(&baseline->figures, same_workload, paired);
    Estimate after = estimate_of(&run->figures, same_workload, paired);
    return (Pair){run, baseline, contrast_of(&before, &after), paired};
}

static void match(const Runs *runs, Run *run, Axes axes, const Kind *baseline)
{
    const Run *other = run->counterpart = run_counterpart(runs, run, axes, baseline);
    bool of_builds = axes.compared == FACET_PROGRAM;
    if (!other)
        run_exclude(run, "the baseline, %s, has no CPI for this %s", baseline->title,
                    of_builds ? "input on this machine" : "workload");
    else if (run->kinds[FACET_TIMING] != other->kinds[FACET_TIMING])
        run_exclude(run, "its engine version is %s, but that of its baseline %" PRId64 " is %s",
                    run->figures.engine_version, other->id, other->figures.engine_version);
    else if (!of_builds && run->figures.instructions != other->figures.instructions)
        run_exclude(run,
                    "it ran %.0f instructions, but its baseline %" PRId64
                    " ran %.0f: their libraries or limits differ",
                    run->figures.instructions, other->id, other->figures.instructions);
    else if (fabs(run->figures.exit_code - other->figures.exit_code) > 0)
        run_exclude(run, "it exited with code %.0f, but its baseline %" PRId64 " with code %.0f",
                    run->figures.exit_code, other->id, other->figures.exit_code);
}

void match_speedups(Runs *runs, Axes axes, const Kind *baseline)
{
    for (Run *run = runs->items; run < runs->items + runs->count; run++)
        if (!run->exclusion)
            match(runs, run, axes, baseline);
}

static cJSON *speedup_to_json(Contrast contrast)
{
    RatioInterval interval = contrast_interval(contrast);
    cJSON *speedup = cJSON_CreateObject();
    json_set_number(speedup, "value", interval.value);
    json_set_number(speedup, "low", interval.low);
    json_set_number(speedup, "high", interval.high);
    json_set_number(speedup, "confidence", contrast.confidence);
    json_set(speedup, "significant",
             isnan(interval.low) ? cJSON_CreateNull()
                                 : cJSON_CreateBool(interval.low > 1 || interval.high < 1));
    return speedup;
}

static cJSON *pair_to_json(const Table *table, const Pair *pair)
{
    const Figures *ours = &pair->run->figures, *theirs = &pair->baseline->figures;
    cJSON *json = run_heading(table->runs, pair->run, table->axes.compared);
    if (table->axes.compared == FACET_PROGRAM)
        json_set_text(json, "input", runs_kind(table->runs, pair->run, FACET_INPUT)->title);
    json_set_count(json, "seed", pair->run->seed);
    json_set_count(json, "baseline_id", (uint64_t)pair->baseline->id);
    json_set_number(json, "cpi", ours->cpi.value);
    json_set_number(json, "baseline_cpi", theirs->cpi.value);
    json_set_number(json, "cycles", ours->cycles.value);
    json_set_number(json, "baseline_cycles", theirs->cycles.value);
    json_set_number(json, "instructions", ours->instructions);
    json_set_number(json, "baseline_instructions", theirs->instructions);
    json_set(json, "speedup", speedup_to_json(pair->speedup));
    cJSON_AddBoolToObject(json, "paired", pair->paired);
    run_add_standing(json, pair->run);
    return json;
}

/* Each workload counts once, however many runs it has. Runs of one program may sample the same
 * instructions or share a baseline, so only between programs does chance average out. */
static void add_mean(cJSON *row, const Table *table, const Pair *pairs, size_t count)
{
    size_t workloads = 0;
    for (const Pair *pair = pairs; pair < pairs + count; pair++) {
        workloads += table->runs_of_workload[pair->run->kinds[table->axes.within]]++ == 0;
        table->sum_of_program[pair->run->kinds[FACET_PROGRAM]] = CONTRAST_ZERO;
    }
    for (const Pair *pair = pairs; pair < pairs + count; pair++) {
        size_t alike = table->runs_of_workload[pair->run->kinds[table->axes.within]];
        contrast_add(&table->sum_of_program[pair->run->kinds[FACET_PROGRAM]], pair->speedup,
                     1 / (double)(workloads * alike), false);
    }
    Contrast mean = CONTRAST_ZERO;
    for (const Pair *pair = pairs; pair < pairs + count; pair++) {
        Contrast *sum = &table->sum_of_program[pair->run->kinds[FACET_PROGRAM]];
        contrast_add(&mean, *sum, 1, true);
        *sum = CONTRAST_ZERO;
        table->runs_of_workload[pair->run->kinds[table->axes.within]] = 0;
    }
    json_set_count(row, "workloads", workloads);
    json_set(row, "speedup", speedup_to_json(mean));
}

static void add_row(cJSON *rows, const Table *table, const Kind *kind)
{
    if (!kind_count_runs(kind, run_is_counted))
        return;
    cJSON *row = row_start(rows, kind), *listed = cJSON_CreateArray();
    Pair *in_mean = alloc_zeroed(kind->count, sizeof *in_mean);
    size_t count = 0;
    for (size_t i = 0; i < kind->count; i++) {
        if (kind->runs[i]->exclusion)
            continue;
        in_mean[count] = pair_up(kind->runs[i]);
        cJSON_AddItemToArray(listed, pair_to_json(table, &in_mean[count]));
        count += kind->runs[i]->in_mean;
    }
    add_mean(row, table, in_mean, count);
    json_set(row, "runs", listed);
    free(in_mean);
}

cJSON *compare_speedups(const Runs *runs, Axes axes, const Kind *baseline)
{
    Table table = {runs, axes, alloc_zeroed(runs->count, sizeof(size_t)),
                   alloc_zeroed(runs->count, sizeof(Contrast))};
    cJSON *rows = cJSON_CreateArray();
    const Facet *facet = &runs->facets[axes.compared];
    if (baseline)
        add_row(rows, &table, baseline);
    for (const Kind *kind = facet->kinds; kind < facet->kinds + facet->count; kind++)
        if (kind != baseline)
            add_row(rows, &table, kind);
    free(table.runs_of_workload);
    free(table.sum_of_program);
    return rows;
}
