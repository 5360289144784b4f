#include "policy/framework/sampler.h"

#include <math.h>

#include "base/alloc.h"
#include "base/counts.h"
#include "policy/framework/audit_control.h"

enum {
    JITTER_WINDOWS = 4 /* in reorder buffers */,
    SMALLEST_RESERVE = 1 << 16,
    LARGEST_RESERVE = 1 << 25
};

struct Sampler {
    PolicyRun *run;
    SamplerSpec spec;
    Auditor auditor;
    AuditControl control;
    bool is_warm;  /* it is not crossing a gap by fast-forwarding */
    bool is_exact; /* see sampler_set_exact */
    uint64_t exact_from;
    /* Instructions of this pass: those that are exact, and those that samples after an adaptive
     * warm-up stand for. */
    uint64_t exact, skipping;
    uint64_t reached; /* the latest position of sampler_reach */
    uint64_t logged;
    const Window *windows; /* see sampler_use_warmups */
    size_t window_count;
    bool flushes;
};

SamplerSpec sampler_spec(const PolicyRun *run, const Variant *warmup, uint64_t unit,
                         uint64_t detailed_warming)
{
    uint64_t jitter = JITTER_WINDOWS * (uint64_t)sim_config(run->sim)->core.reorder_buffer;
    jitter = smaller(jitter, detailed_warming / 2);
    /* A small cap has nothing to spare, so there the jitter shortens the detailed warming. */
    if (run->budget->instructions && !sampler_reserve(run->budget))
        detailed_warming -= jitter;
    return (SamplerSpec){{unit, detailed_warming, jitter},
                         warmup_of(warmup) == &adaptive_warmup,
                         .audits_timing = warmup_is_audited(warmup)};
}

/* The instructions of this pass that a kind of audit speaks for. */
static uint64_t affected(const Sampler *sampler, AuditKind kind)
{
    uint64_t until = sampler->is_exact ? sampler->exact_from : sim_position(sampler->run->sim);
    return kind == AUDIT_OF_TIMING ? until - sampler->exact : sampler->skipping;
}

/* Starts an audit of timing if one is due, or else waits for the next. */
static void watch_timing(void *context)
{
    Sampler *sampler = context;
    Sim *sim = sampler->run->sim;
    AuditControl *control = &sampler->control;
    if (!sampler->spec.audits_timing || sampler->auditor.end || !sampler->is_warm ||
        sampler->is_exact)
        return;
    if (control->series[AUDIT_OF_TIMING].due <= sim_position(sim)) {
        uint64_t length = audit_control_timing_length(control, &sampler->spec.shape);
        audit_control_schedule(control, AUDIT_OF_TIMING, sim_position(sim) + 1);
        if (length) {
            auditor_start_timing(&sampler->auditor, &sampler->spec.shape, length);
            return;
        }
    }
    sim_set_breakpoint(sim, control->series[AUDIT_OF_TIMING].due, watch_timing, sampler);
}

static void take_audit(void *context, AuditKind kind, Audit *audit, const Counts *careful,
                       const Counts *warmed)
{
    Sampler *sampler = context;
    audit->position = affected(sampler, kind);
    audit_control_add(&sampler->control, kind, audit, careful, warmed);
    watch_timing(sampler);
}

uint64_t sampler_reserve(const Budget *budget)
{
    uint64_t share = budget->instructions / 4;
    return share < SMALLEST_RESERVE ? 0 : smaller(share, LARGEST_RESERVE);
}

Sampler *sampler_create(PolicyRun *run, const SamplerSpec *spec)
{
    Sampler *sampler = alloc_zeroed(1, sizeof *sampler);
    sampler->run = run;
    sampler->spec = *spec;
    sampler->auditor = (Auditor){run->sim, take_audit, .context = sampler};
    sampler->control = audit_control_create(run, spec->length);
    sampler->spec.adaptive &= audit_control_allows_skipping(&sampler->control) &&
                              !sim_region_has_visits(&sim_spec(run->sim)->region);
    if (sampler->spec.adaptive || spec->audits_timing)
        run->audit_reserve = sampler_reserve(run->budget);
    return sampler;
}

static void withdraw_interval(PolicyResult *result)
{
    static const char *const unknown[] = {"bias", "correction", "audit_error", "unmeasured_bias",
                                          "cache_bias"};
    if (isnan(result->half_width))
        return;
    result->half_width = NAN;
    for (size_t i = 0; i < COUNT_OF(unknown); i++)
        json_set_number(result->details, unknown[i], NAN);
    text_list_add(&result->warnings,
                  "The CPI has no interval, because only the bias of the warm-ups `full` and "
                  "`adaptive` is measured. policy.sampling_error has that of sampling alone.");
}

void sampler_report(const Sampler *sampler)
{
    PolicyRun *run = sampler->run;
    const AuditControl *control = &sampler->control;
    if (sampler->windows && !run->result.exact)
        withdraw_interval(&run->result);
    if (sampler->windows && !run->result.exact && !sampler->skipping)
        text_list_add(&run->result.warnings, "The warm-up grew to the whole gap before every "
                                             "sample, so it saved nothing over `full`.");
    if (run->result.exact || !(sampler->spec.adaptive || sampler->spec.audits_timing))
        return;
    cJSON *audits = json_set(run->result.details, "audits", cJSON_CreateObject());
    json_set_count(audits, "of_timing", control->series[AUDIT_OF_TIMING].audits.count);
    json_set_count(audits, "of_warmup", control->series[AUDIT_OF_WARMUP].audits.count);
    json_set_count(audits, "length", control->timing_length);
    json_set_count(audits, "detailed", sim_cost(run->sim)->audited - control->earlier.audited);
    WarmupStages last = audit_control_warmup(control, 0, control->gap, 1);
    json_set_number(audits, "warming", sampler->skipping ? (double)(last.end - last.warming) : NAN);
    json_set_count(audits, "logged", sampler->logged);
    if (!control->series[AUDIT_OF_TIMING].audits.count && run->budget->instructions &&
        !isnan(run->result.half_width))
        text_list_add(&run->result.warnings,
                      "budget.instructions left nothing for audits, so the samples' bias was not "
                      "measured, and the interval may be too narrow.");
    audit_control_explain_cost(control, run);
    if (sampler->logged > sim_position(run->sim) / 2)
        policy_explain_cost(run, "Most of the run was logged, because the last cache keeps its "
                                 "lines for longer than the gaps between samples.");
}

void sampler_destroy(Sampler *sampler)
{
    auditor_abandon(&sampler->auditor);
    sampler->run->audit_reserve = 0;
    audit_control_free(&sampler->control);
    free(sampler);
}

UnitShape *sampler_shape(Sampler *sampler)
{
    return &sampler->spec.shape;
}

void sampler_use_warmups(Sampler *sampler, const Window *windows, size_t count, bool flushes)
{
    sampler->windows = windows;
    sampler->window_count = count;
    sampler->flushes = flushes;
}

void sampler_begin_pass(Sampler *sampler)
{
    uint64_t position = sim_position(sampler->run->sim);
    auditor_abandon(&sampler->auditor);
    sampler->exact = sampler->reached = position;
    sampler->skipping = 0;
    sampler->is_warm = true;
    sampler->is_exact = false;
    for (AuditKind kind = 0; kind < AUDIT_KINDS; kind++)
        sampler->control.series[kind].due = sampler->control.series[kind].period_end = 0;
    audit_control_schedule(&sampler->control, AUDIT_OF_TIMING, position);
    watch_timing(sampler);
}

void sampler_set_exact(Sampler *sampler, bool exact)
{
    uint64_t position = sim_position(sampler->run->sim);
    if (exact == sampler->is_exact)
        return;
    sampler->is_exact = exact;
    if (exact) {
        sampler->exact_from = position;
        auditor_abandon(&sampler->auditor);
    } else {
        sampler->exact += position - sampler->exact_from;
        watch_timing(sampler);
    }
}

bool sampler_has_skipped(const Sampler *sampler)
{
    return sampler->skipping != 0;
}

uint64_t sampler_shortest_skip(const Sampler *sampler)
{
    return sampler->spec.adaptive ? 2 * sampler->control.warming : UINT64_MAX;
}

bool sampler_logs_most_of(const Sampler *sampler, uint64_t gap)
{
    return audit_control_warmup(&sampler->control, 0, gap, 1).log < gap / 2;
}

static bool run_until(Sim *sim, bool (*mode)(Sim *, uint64_t), uint64_t position)
{
    return mode(sim, position - smaller(position, sim_position(sim)));
}

static bool skip(Sampler *sampler, uint64_t from, uint64_t to)
{
    Sim *sim = sampler->run->sim;
    AuditControl *control = &sampler->control;
    WarmupStages usual = audit_control_warmup(control, from, to, 1), stages = usual;
    uint64_t audit_length =
        control->series[AUDIT_OF_WARMUP].due <= to ? audit_control_warmup_length(control) : 0;
    if (audit_length) {
        stages = audit_control_warmup(control, from, to, AUDIT_FACTOR);
        control->log_fell_short = usual.log > from;
        audit_control_schedule(control, AUDIT_OF_WARMUP, to);
    }
    if (!run_until(sim, sim_count_instructions, stages.log))
        return false;
    if (audit_length)
        auditor_start_warmup(&sampler->auditor, usual, audit_length);
    WarmCounts before = warm_counts_so_far(sim);
    bool going = run_until(sim, sim_warm_from_log, stages.warming);
    sampler->logged += sim_position(sim) - stages.log;
    if (!going || !run_until(sim, sim_warm, to))
        return false;
    WarmCounts warmed = warm_counts_since(sim, &before);
    audit_control_note_warming(control, &warmed.counters, to - from);
    return true;
}

static bool count_instructions(Sim *sim, uint64_t count)
{
    return (sim_region_has_visits(&sim_spec(sim)->region) ? sim_fast_forward
                                                          : sim_count_instructions)(sim, count);
}

static bool reach_with_given_warmup(Sampler *sampler, uint64_t position)
{
    Sim *sim = sampler->run->sim;
    size_t low = 0;
    for (size_t high = sampler->window_count - 1; low < high;) {
        size_t middle = (low + high) / 2;
        if (sampler->windows[middle].start < position)
            low = middle + 1;
        else
            high = middle;
    }
    uint64_t gap = position - smaller(position, sim_position(sim));
    uint64_t skipped = gap - smaller(gap, sampler->windows[low].warmup);
    sampler->skipping += skipped;
    if (!count_instructions(sim, skipped))
        return false;
    if (skipped && sampler->flushes)
        sim_flush(sim);
    return run_until(sim, sim_warm, position);
}

/* An audit that is under way needs warming to its end, and no other starts meanwhile. */
bool sampler_reach(Sampler *sampler, uint64_t position)
{
    if (sampler->windows)
        return reach_with_given_warmup(sampler, position);
    Sim *sim = sampler->run->sim;
    uint64_t from = larger(sim_position(sim), sampler->auditor.end), previous = sampler->reached;
    sampler->reached = position;
    if (position <= from || position - from < sampler_shortest_skip(sampler))
        return run_until(sim, sim_warm, position);

    sampler->is_warm = false;
    if (!run_until(sim, sim_warm, from))
        return false;
    sampler->skipping += position - previous;
    if (!skip(sampler, from, position)) {
        sampler->skipping -= position - sim_position(sim);
        return false;
    }
    sampler->is_warm = true;
    watch_timing(sampler);
    return true;
}

void sampler_end_pass(Sampler *sampler, uint64_t position)
{
    Sim *sim = sampler->run->sim;
    if (sampler->skipping) {
        auditor_abandon(&sampler->auditor);
        sampler->is_warm = false;
    }
    run_until(sim, sampler->skipping ? count_instructions : sim_warm, position);
    auditor_abandon(&sampler->auditor);
}

bool sampler_measure(Sampler *sampler, uint64_t start, double weight, Samples *samples)
{
    PolicyRun *run = sampler->run;
    const UnitShape *shape = &sampler->spec.shape;
    uint64_t warming = smaller(unit_detailed_warming(shape, start), start - sim_position(run->sim));
    if (!sampler_reach(sampler, start - warming) || !sim_detail_on_copy(run->sim, warming, NULL))
        return false;
    Unit unit;
    bool whole = policy_time_on_copy(run, shape->unit, weight, &unit);
    if (unit.timed.instructions) {
        samples_add(samples, start, weight, &unit.timed, &unit.warmed.counters);
        function_sums_add(&samples->functions, weight, sim_costs(run->sim));
    }
    return whole;
}

/* Every mode of a pass counts these, but for fast-forwarding through visits. */
static void take_exact_counts(Counts *counts, const Counters *counted)
{
    for (size_t class = 0; class < CLASS_COUNT; class ++)
        COUNT_AT(*counts, classes[class]) = (double)counted->classes[class];
    COUNT_AT(*counts, branch.branches) = (double)counted->branch.branches;
}

RunEstimate sampler_estimate(const Sampler *sampler, const Samples *samples, const Counts *warmed)
{
    const PolicyRun *run = sampler->run;
    const Counters *counted = sim_counters(run->sim);
    Counts all = counts_of(counted);
    RunEstimate estimate =
        run_estimate_of_samples(samples, sampler->skipping ? warmed : &all, sim_position(run->sim),
                                sim_config(run->sim), run->budget->confidence);
    if (counted->instructions == sim_position(run->sim))
        take_exact_counts(&estimate.counts, counted);
    return estimate;
}

void sampler_correct(const Sampler *sampler, RunEstimate *estimate)
{
    const AuditSeries *series = sampler->control.series;
    for (AuditKind kind = 0; kind < AUDIT_KINDS; kind++)
        bias_correct(estimate, &series[kind].audits, affected(sampler, kind),
                     sampler->run->budget->confidence);
    bias_allow_for_pollution(estimate, &series[AUDIT_OF_TIMING].audits,
                             affected(sampler, AUDIT_OF_TIMING), sampler->run->budget->confidence);
}
