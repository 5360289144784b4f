#include "policy/framework/audit_control.h"

#include <math.h>

#include "base/counts.h"
#include "uarch/cache/levels.h"

enum {
    FIRST_TIMING_LENGTH = 1 << 17,
    FIRST_WARMING = 1 << 18,
    WARMUP_AUDIT_LENGTH = 1 << 16,
    SHORTEST_WARMUP_AUDIT = 1 << 13,
    LONGEST_STAGE = 1 << 30,
    SMALLEST_CAP_FOR_SKIPPING = 1 << 23,
    SHORTEST_PERIOD = 1 << 16,
    PERIODS_SO_FAR = 8,   /* period <= position / this, so there are as many audits in a doubling */
    PERIODS_IN_ALL = 32,  /* or, from some point on, length / this, where that is known */
    EFFECTIVE_COUNT = 24, /* Kish's, of audits so spaced */
    MOST_DOUBLINGS = 3,
    WARMUPS_PER_AUDIT = 32, /* denser audits are at least so many careful warm-ups apart */
    CHEAP_WARMUP = 16,      /* is at most the gap over this */
    FEWEST_JUDGED = 4,
    MOST_JUDGED = 16,
    JUDGED_SPAN = 1 << 20,
    AVERAGED = 8,                /* the memory of a moving average */
    SHORT_RUNS_AUDITS = 1 << 24, /* instructions */
};

/* The shares of the error goal that bias and the audits' own error may take, and that of an effect
 * which is not worth its cost. */
#define BIAS_SHARE 0.25
#define AUDIT_ERROR_SHARE 0.5
#define NEGLIGIBLE_SHARE 0.125

/* Confidences. */
#define ONE_DEVIATION 0.6827
#define SIGNIFICANT 0.95

AuditControl audit_control_create(const PolicyRun *run, uint64_t length)
{
    return (AuditControl){run,
                          {~run->random.state},
                          length,
                          *sim_cost(run->sim),
                          .timing_length = FIRST_TIMING_LENGTH,
                          .warming = FIRST_WARMING,
                          .turnovers = 2};
}

void audit_control_free(AuditControl *control)
{
    for (AuditKind kind = 0; kind < AUDIT_KINDS; kind++)
        audits_free(&control->series[kind].audits);
}

static uint64_t period_at(const AuditControl *control, AuditKind kind, uint64_t position)
{
    uint64_t period =
        larger(position / PERIODS_SO_FAR, smaller(position / 2, control->length / PERIODS_IN_ALL));
    uint64_t shortest =
        kind == AUDIT_OF_TIMING ? 0 : control->warming * AUDIT_FACTOR * WARMUPS_PER_AUDIT;
    period = larger(period >> control->series[kind].doublings, smaller(period, shortest));
    return larger(period, SHORTEST_PERIOD);
}

void audit_control_schedule(AuditControl *control, AuditKind kind, uint64_t position)
{
    AuditSeries *series = &control->series[kind];
    uint64_t start = larger(series->period_end, position), period = period_at(control, kind, start);
    series->due = start + random_below(&control->random, period);
    series->period_end = start + period;
}

/* Under a cap, audits keep pace with the samples within their reserve. Otherwise they may take half
 * as long as the rest of the run, and on a long one little more than half as long as
 * fast-forwarding it. budget.error buys more. */
static uint64_t affordable(const AuditControl *control)
{
    const PolicyRun *run = control->run;
    const SimCost *cost = sim_cost(run->sim), *earlier = &control->earlier;
    uint64_t audited = cost->audited - earlier->audited;
    uint64_t sampled = cost->detailed - earlier->detailed - audited;
    uint64_t rest = sampled + (cost->warmed - earlier->warmed) / WARMING_SPEEDUP +
                    (cost->skipped - earlier->skipped) / FAST_FORWARD_SPEEDUP;
    uint64_t earned = run->budget->instructions ? smaller(sampled / 3, run->audit_reserve)
                      : run->budget->error
                          ? 4 * rest
                          : smaller(rest / 2, SHORT_RUNS_AUDITS + sim_position(run->sim) /
                                                                      FAST_FORWARD_SPEEDUP / 2);
    return earned - smaller(earned, audited);
}

/* A cap alone is there to be spent. Once the run fast-forwards, each kind takes half of what can be
 * afforded. */
uint64_t audit_control_timing_length(const AuditControl *control, const UnitShape *shape)
{
    uint64_t period = period_at(control, AUDIT_OF_TIMING, sim_position(control->run->sim));
    const Budget *budget = control->run->budget;
    uint64_t wanted = budget->instructions && !budget->error
                          ? period / 2
                          : smaller(control->timing_length, period / 8);
    wanted = larger(wanted, 4 * unit_cost(shape));
    uint64_t cost = affordable(control) / (control->series[AUDIT_OF_WARMUP].audits.count ? 2 : 1);
    return smaller(wanted, auditor_timing_length(shape, cost));
}

uint64_t audit_control_warmup_length(const AuditControl *control)
{
    uint64_t length = smaller(affordable(control) / 2, WARMUP_AUDIT_LENGTH);
    return length < SHORTEST_WARMUP_AUDIT ? 0 : length;
}

bool audit_control_allows_skipping(const AuditControl *control)
{
    uint64_t cap = control->run->budget->instructions;
    return !cap || cap >= SMALLEST_CAP_FOR_SKIPPING;
}

/* An estimate of a run of `instructions` that is like the recent audits. */
static RunEstimate typical_run(const AuditControl *control, uint64_t instructions)
{
    RunEstimate estimate = {0};
    counts_add(&estimate.counts, (double)instructions, &control->careful);
    for (CacheId id = 0; id < CACHE_COUNT; id++)
        estimate.added_misses[id] =
            (double)instructions * (COUNT_AT(control->careful, caches[id].misses) -
                                    COUNT_AT(control->warmed, caches[id].misses));
    return estimate;
}

/* The cycles that are `share` of the error goal. */
static double allowed(const AuditControl *control, const RunEstimate *estimate, double share)
{
    return share * policy_error_goal(control->run->budget) * COUNT_AT(estimate->counts, cycles);
}

/* The latest audits of the present length, each standing for JUDGED_SPAN instructions. */
static Audits recent_audits(const AuditSeries *series, Audit items[MOST_JUDGED])
{
    size_t count = smaller(series->audits.count - series->settled, MOST_JUDGED);
    for (size_t i = 0; i < count; i++) {
        items[i] = series->audits.items[series->audits.count - count + i];
        items[i].position = i * JUDGED_SPAN + JUDGED_SPAN / 2;
    }
    return (Audits){items, count < FEWEST_JUDGED ? 0 : count, 0};
}

/* Audits that are held short by their period or the budget say nothing against their length. */
static void adapt_timing_length(AuditControl *control)
{
    AuditSeries *series = &control->series[AUDIT_OF_TIMING];
    Audit items[MOST_JUDGED];
    Audits recent = recent_audits(series, items);
    RunEstimate estimate = typical_run(control, JUDGED_SPAN * recent.count);
    bias_correct(&estimate, &recent, JUDGED_SPAN * recent.count, ONE_DEVIATION);
    bias_allow_for_pollution(&estimate, &recent, JUDGED_SPAN * recent.count, ONE_DEVIATION);
    uint64_t period = period_at(control, AUDIT_OF_TIMING, sim_position(control->run->sim));
    if (estimate.errors[ESTIMAND_CPI].remainder > allowed(control, &estimate, BIAS_SHARE) &&
        control->timing_length <= period / 8 && control->timing_length < affordable(control)) {
        control->timing_length *= 2;
        series->settled = series->audits.count;
    }
}

static void adapt_density(AuditControl *control, AuditSeries *series, uint64_t instructions)
{
    const Audits *audits = &series->audits;
    if (audits->count < series->density_set_at + ((size_t)PERIODS_SO_FAR << series->doublings))
        return;
    RunEstimate estimate = typical_run(control, instructions);
    bias_correct(&estimate, audits, instructions, control->run->budget->confidence);
    double excess =
        estimate.errors[ESTIMAND_CPI].audit / allowed(control, &estimate, AUDIT_ERROR_SHARE);
    series->doublings += excess > 1 && series->doublings < MOST_DOUBLINGS;
    series->doublings -= excess < 0.5 && series->doublings;
    series->density_set_at = audits->count;
}

static CacheId last_cache(const MachineConfig *config)
{
    return level_info[path_last(cache_path(config, SIDE_DATA))].counted_as;
}

static uint64_t warming_for(const AuditControl *control, uint64_t gap)
{
    return larger(control->warming, smaller(control->cheap_warming, gap / CHEAP_WARMUP));
}

/* The log grows where most of the bias is in the last cache, and otherwise the warming. Differences
 * that are not significant may only be noise, which no warm-up removes, so they lengthen it only
 * for gaps in which that is cheap. */
static void adapt_warmup(AuditControl *control)
{
    AuditSeries *series = &control->series[AUDIT_OF_WARMUP];
    Audit items[MOST_JUDGED];
    Audits recent = recent_audits(series, items);
    if (!recent.count)
        return;
    RunEstimate estimate = typical_run(control, JUDGED_SPAN * recent.count);
    RunEstimate tested = estimate;
    bias_correct(&estimate, &recent, JUDGED_SPAN * recent.count, ONE_DEVIATION);
    bias_correct(&tested, &recent, JUDGED_SPAN * recent.count, SIGNIFICANT);
    const EstimandErrors *errors = &estimate.errors[ESTIMAND_CPI];
    double limit = allowed(control, &estimate, BIAS_SHARE), excess = errors->remainder / limit;
    double noise = 2 * errors->audit * sqrt((double)recent.count / EFFECTIVE_COUNT);
    /* The audits' error is that of the difference and the trend together, so of twice the bias. */
    bool is_shown = excess > 1 && errors->remainder > tested.errors[ESTIMAND_CPI].audit / 2;
    uint64_t warming = warming_for(control, control->gap);
    bool is_cheap = 2 * warming * CHEAP_WARMUP <= control->gap;
    if (errors->remainder + noise <= limit)
        return;

    double in_last_cache = 0, in_all = 0;
    StackPart part = cache_stack_parts[last_cache(sim_config(control->run->sim))];
    for (const Audit *audit = items; audit < items + recent.count; audit++) {
        in_last_cache += fabs(COUNT_AT(audit->difference, stack[part]));
        in_all += fabs(COUNT_AT(audit->difference, cycles));
    }
    unsigned growth = excess > 4 ? 4 : 2;
    if (in_last_cache > in_all / 2 && control->log_fell_short && (is_cheap || excess > 1))
        control->turnovers *= 2 * growth;
    else if (is_shown)
        control->warming = smaller(warming * growth, LONGEST_STAGE);
    else if (is_cheap)
        control->cheap_warming = warming * growth;
    else
        return;
    series->settled = series->audits.count;
}

static void average_in(Counts *average, const Counts *latest, double weight)
{
    Counts before = *average;
    counts_add(average, -weight, &before);
    counts_add(average, weight, latest);
}

void audit_control_add(AuditControl *control, AuditKind kind, const Audit *audit,
                       const Counts *careful, const Counts *warmed)
{
    audits_add(&control->series[kind].audits, audit);
    size_t count = control->series[0].audits.count + control->series[1].audits.count;
    average_in(&control->careful, careful, 1 / (double)smaller(count, AVERAGED));
    average_in(&control->warmed, warmed, 1 / (double)smaller(count, AVERAGED));
    (kind == AUDIT_OF_WARMUP ? adapt_warmup : adapt_timing_length)(control);
    adapt_density(control, &control->series[kind], audit->position);
}

void audit_control_explain_cost(const AuditControl *control, PolicyRun *run)
{
    if (control->timing_length > FIRST_TIMING_LENGTH)
        policy_explain_cost(run, "Audits had to be longer, because wrong paths or late predictor "
                                 "updates affect this machine for long.");
    if (control->series[AUDIT_OF_TIMING].doublings || control->series[AUDIT_OF_WARMUP].doublings)
        policy_explain_cost(run, "There had to be more audits, because the samples' bias varies.");
    if (larger(control->warming, control->cheap_warming) > FIRST_WARMING)
        policy_explain_cost(run, "Warm-ups had to be longer, because audits found the predictors "
                                 "or caches still stale after shorter ones.");
}

/* A stale cache can do no more harm than its misses cost. */
static bool log_pays(const AuditControl *control)
{
    const MachineConfig *config = sim_config(control->run->sim);
    double cpi = fmax(COUNT_AT(control->careful, cycles), 1.0 / config->core.commit_width);
    return control->miss_rate * config->memory.latency >
           NEGLIGIBLE_SHARE * policy_error_goal(control->run->budget) * cpi;
}

/* Until the last cache's turnover is known, and in an audit, the log is always kept. */
WarmupStages audit_control_warmup(const AuditControl *control, uint64_t from, uint64_t to,
                                  uint64_t factor)
{
    uint64_t gap = to - from, warming = smaller(factor * warming_for(control, gap), gap);
    double log = !control->turnover ? (double)gap
                 : factor > 1 || log_pays(control)
                     ? (double)factor * control->turnovers * control->turnover
                     : 0;
    return (WarmupStages){to - larger((uint64_t)fmin(log, (double)gap), warming), to - warming, to};
}

void audit_control_note_warming(AuditControl *control, const Counters *warmed, uint64_t gap)
{
    const MachineConfig *config = sim_config(control->run->sim);
    const CacheCounters *cache = &warmed->caches[last_cache(config)];
    double lines = level_capacity(config, path_last(cache_path(config, SIDE_DATA)));
    double instructions = (double)warmed->instructions;
    double fills = fmax(1, (double)(cache->misses + cache->prefetches));
    double turnover = fmax(1, fmin(lines * instructions / fills, (double)gap));
    control->gap = gap;
    double weight = control->turnover ? 1.0 / AVERAGED : 1;
    control->turnover += weight * (turnover - control->turnover);
    control->miss_rate += weight * ((double)cache->misses / instructions - control->miss_rate);
}
