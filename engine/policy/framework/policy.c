#include "policy/framework/policy.h"

#include <math.h>

#include "base/clock.h"
#include "base/counts.h"
#include "sim/sampling.h"
#include "store/record.h"

enum { LENGTH_STEP = 1 << 26, LENGTH_FORMAT = 1 };

PolicyResult policy_result_create(void)
{
    return (PolicyResult){.half_width = NAN, .details = cJSON_CreateObject()};
}

void policy_result_free(PolicyResult *result)
{
    samples_free(&result->samples);
    function_costs_free(&result->function_counts);
    cJSON_Delete(result->details);
    text_list_free(&result->warnings);
    text_map_free(&result->files);
}

bool policy_begin_pass(PolicyRun *run, const char *phase)
{
    run->phase = phase;
    run->passes++;
    return sim_start(run->sim);
}

static bool skip_to_the_end(PolicyRun *run)
{
    if (!policy_begin_pass(run, "measuring length"))
        return false;
    while (!run->cut_short && sim_fast_forward(run->sim, LENGTH_STEP))
        run->cut_short = run->time_spent > 0.5;
    run->length = sim_position(run->sim);
    return sim_status(run->sim) == SIM_ENDED || sim_status(run->sim) == SIM_RUNNING;
}

bool policy_measure_length(PolicyRun *run)
{
    ProfileKey key = profile_key(&run->profiles, "length", LENGTH_FORMAT, NULL);
    Buffer record = {0};
    bool known = profile_load(&run->profiles, &key, &record);
    if (known) {
        run->length = record_count(&(RecordReader){.rest = buffer_bytes(&record)});
    } else if ((known = skip_to_the_end(run)) && !run->cut_short) {
        record_put_count(&record, run->length);
        profile_save(&run->profiles, &key, buffer_bytes(&record));
    }
    buffer_free(&record);
    run->result.counters.instructions = run->length;
    return known;
}

double policy_error_goal(const Budget *budget)
{
    return budget->error ? budget->error : DEFAULT_ERROR_GOAL;
}

bool policy_time(PolicyRun *run, uint64_t count, Counters *measured)
{
    double began = clock_seconds(CLOCK_THREAD_CPUTIME_ID);
    bool whole = sim_detail(run->sim, count, measured);
    run->measuring_seconds += clock_seconds(CLOCK_THREAD_CPUTIME_ID) - began;
    run->measured += (double)measured->instructions;
    return whole;
}

bool policy_measure(PolicyRun *run, uint64_t count, double weight, Samples *samples)
{
    uint64_t start = sim_position(run->sim);
    Counters measured;
    bool whole = policy_time(run, count, &measured);
    if (measured.instructions) {
        samples_add(samples, start, weight, &measured, NULL);
        function_sums_add(&samples->functions, weight, sim_costs(run->sim));
    }
    return whole;
}

WarmCounts warm_counts_so_far(const Sim *sim)
{
    return (WarmCounts){*sim_counters(sim), sim_memory_reads(sim)};
}

void warm_counts_add(WarmCounts *sum, int sign, const WarmCounts *term)
{
    (sign > 0 ? counters_add : counters_subtract)(&sum->counters, &term->counters);
    MemoryReads reads = term->reads;
    for (size_t i = 0; i < MEMORY_READ_COUNTS; i++)
        *memory_reads_at(&sum->reads, i) += sign * *memory_reads_at(&reads, i);
}

WarmCounts warm_counts_since(const Sim *sim, const WarmCounts *before)
{
    WarmCounts warm_counts = warm_counts_so_far(sim);
    warm_counts_add(&warm_counts, -1, before);
    return warm_counts;
}

bool policy_time_on_copy(PolicyRun *run, uint64_t count, double weight, Unit *unit)
{
    Sim *sim = run->sim;
    sim_set_copy(sim, COPY_FOR_SAMPLES, COPY_DETAIL);
    const MachineCopy *copy = sim_copy(sim, COPY_FOR_SAMPLES);
    double began = machine_copy_seconds(copy);
    WarmCounts before = warm_counts_so_far(sim);
    unit->start = sim_position(sim);
    bool whole = sim_detail_on_copy(sim, count, &unit->timed);
    unit->warmed = warm_counts_since(sim, &before);
    run->measuring_seconds += weight * (machine_copy_seconds(copy) - began);
    run->measured += weight * (double)unit->timed.instructions;
    return whole;
}

uint64_t policy_allowance(const PolicyRun *run)
{
    uint64_t cap = run->budget->instructions;
    const SimCost *cost = sim_cost(run->sim);
    uint64_t kept = run->audit_reserve - smaller(run->audit_reserve, cost->audited);
    return cap ? cap - smaller(cap, cost->detailed + kept) : UINT64_MAX;
}

void policy_explain_cost(PolicyRun *run, const char *reason)
{
    cJSON *reasons = json_get(run->result.details, "slowed_by");
    if (!reasons)
        reasons = json_set(run->result.details, "slowed_by", cJSON_CreateArray());
    cJSON_AddItemToArray(reasons, json_text(reason));
}

void policy_refuse_error_budget(PolicyRun *run)
{
    if (run->budget->error)
        text_list_add(&run->result.warnings,
                      "budget.error does not apply, because this policy gives no interval.");
}
