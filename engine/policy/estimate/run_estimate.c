#include "policy/estimate/run_estimate.h"

#include <math.h>

#include "stats/distribution.h"
#include "stats/portable.h"
#include "uarch/cache/levels.h"

/* Takes out what only a pipeline counts, which leaves functional warming's counts as they are. */
static Counts right_path_of(Counts counts, const MachineConfig *config)
{
    double wrong_accesses[CACHE_COUNT + 1] = {[CACHE_L1I] = COUNT_AT(counts, wrong_path.fetched),
                                              [CACHE_ITLB] = COUNT_AT(counts, wrong_path.fetched),
                                              [CACHE_L1D] = COUNT_AT(counts, wrong_path.loads),
                                              [CACHE_DTLB] = COUNT_AT(counts, wrong_path.loads)};
    for (CacheId id = 0; id < CACHE_COUNT; id++) {
        double wrong_misses = COUNT_AT(counts, caches[id].wrong_path_misses);
        wrong_accesses[cache_next(config, id)] += wrong_misses;
        COUNT_AT(counts, caches[id].accesses) -= wrong_accesses[id];
        COUNT_AT(counts, caches[id].misses) -= wrong_misses;
        COUNT_AT(counts, caches[id].wrong_path_misses) = 0;
        COUNT_AT(counts, caches[id].late_prefetches) = 0;
    }
    for (size_t i = COUNTER_INDEX(wrong_path); i < COUNTER_INDEX(stack) + STACK_COUNT; i++)
        counts.at[i] = 0;
    COUNT_AT(counts, cycles) = 0;
    return counts;
}

/* Nothing says which of a part's own counters bounds another, so they stay as warming counted. */
static Counts excess_of(const SampleSums *sums, const MachineConfig *config)
{
    Counts excess = sums->timed, warmed = right_path_of(sums->warmed, config);
    counts_add(&excess, -1, &warmed);
    for (size_t i = NAMED_COUNTER_COUNT; i < COUNTER_COUNT; i++)
        excess.at[i] = 0;
    return excess;
}

/* By the method of random groups. An event that no sample had may still be as frequent as the
 * Poisson bound for a count of zero, -log(1 - confidence), times the samples' weight. For the
 * cycles, that event is a miss to memory. */
static void add_errors(RunEstimate *estimate, const Samples *samples, bool of_excess, double scale,
                       const MachineConfig *config, double confidence)
{
    Counts groups[SAMPLE_GROUPS], sum = {0};
    double size = 0, used = 0;
    for (size_t i = 0; i < SAMPLE_GROUPS; i++) {
        const SampleSums *group = &samples->groups[i];
        groups[i] = of_excess ? excess_of(group, config) : group->timed;
        counts_add(&sum, 1, &groups[i]);
        size += COUNT_AT(group->timed, instructions);
        used += COUNT_AT(group->timed, instructions) > 0;
    }
    for (size_t i = 0; i < SAMPLE_GROUPS; i++)
        counts_add(&groups[i], -COUNT_AT(samples->groups[i].timed, instructions) / size, &sum);
    double unseen = -portable_log(1 - confidence) * scale * samples_typical_weight(samples);
    double critical = used > 1 ? student_critical(confidence, (uint64_t)used - 1) : NAN;
    for (Estimand estimand = 0; estimand < ESTIMAND_COUNT; estimand++) {
        double squares = 0;
        for (size_t i = 0; i < SAMPLE_GROUPS; i++) {
            double residual = estimand_change(estimand, &groups[i], &estimate->counts);
            squares += residual * residual;
        }
        estimate->errors[estimand].sampling = critical * scale * sqrt(squares * used / (used - 1));
        estimate->errors[estimand].unseen =
            unseen * (estimand == ESTIMAND_CPI ? config->memory.latency : 1);
    }
}

/* An LRU set forgets a wrong path once it has been filled over. Under another policy one wrong fill
 * changes later victims for good, so warming and a detailed run soon miss on different accesses. A
 * sample starts from warming's state, and cannot see that. The two counts are then as far apart as
 * two draws from one binomial distribution. */
static void allow_for_divergence(RunEstimate *estimate, const MachineConfig *config,
                                 double confidence)
{
    bool diverges[CACHE_COUNT] = {0};
    for (LevelId id = 0; id < LEVEL_COUNT; id++)
        diverges[level_info[id].counted_as] |=
            config->levels[id].size && config->levels[id].replacement != REPLACE_LRU;
    for (CacheId id = 0; id < CACHE_COUNT; id++) {
        double misses = COUNT_AT(estimate->counts, caches[id].misses);
        double accesses = COUNT_AT(estimate->counts, caches[id].accesses);
        if (!diverges[id] || misses <= 0 || accesses <= misses)
            continue;
        double margin = normal_critical(confidence) * sqrt(2 * misses * (1 - misses / accesses));
        estimate->errors[ESTIMAND_MISS_RATE + id].remainder += margin;
        estimate->errors[ESTIMAND_MPI + id].remainder += margin;
    }
}

RunEstimate run_estimate_of_samples(const Samples *samples, const Counts *warmed,
                                    uint64_t instructions, const MachineConfig *config,
                                    double confidence)
{
    RunEstimate estimate = {0};
    double scale = samples_scale_to(samples, instructions);
    Counts excess = excess_of(&samples->sums, config);
    if (warmed)
        estimate.counts = right_path_of(*warmed, config);
    counts_add(&estimate.counts, scale, warmed ? &excess : &samples->sums.timed);
    COUNT_AT(estimate.counts, instructions) = (double)instructions;
    for (CacheId id = 0; id < CACHE_COUNT; id++)
        estimate.added_misses[id] = scale * COUNT_AT(excess, caches[id].misses);
    if (samples->groups)
        add_errors(&estimate, samples, warmed != NULL, scale, config, confidence);
    if (warmed && COUNT_AT(estimate.counts, wrong_path.fetched))
        allow_for_divergence(&estimate, config, confidence);
    return estimate;
}

void run_estimate_set_cycles(RunEstimate *estimate, double cycles, double sampling_error)
{
    COUNT_AT(estimate->counts, cycles) = cycles;
    estimate->errors[ESTIMAND_CPI].sampling = sampling_error * cycles;
}

void run_estimate_allow_at_least(RunEstimate *estimate, double bias)
{
    estimate->errors[ESTIMAND_CPI].remainder +=
        fmax(0, bias - run_estimate_bias(estimate)) * COUNT_AT(estimate->counts, cycles);
}

double run_estimate_half_width(const RunEstimate *estimate, Estimand estimand)
{
    const EstimandErrors *errors = &estimate->errors[estimand];
    return errors->remainder +
           sqrt(errors->sampling * errors->sampling + errors->unseen * errors->unseen +
                errors->audit * errors->audit);
}

double run_estimate_bias(const RunEstimate *estimate)
{
    const EstimandErrors *errors = &estimate->errors[ESTIMAND_CPI];
    return (errors->audit + errors->remainder) / COUNT_AT(estimate->counts, cycles);
}

double run_estimate_room_for_sampling(const RunEstimate *estimate, double goal)
{
    const EstimandErrors *errors = &estimate->errors[ESTIMAND_CPI];
    double cycles = COUNT_AT(estimate->counts, cycles);
    double random = fmax(0, goal * cycles - errors->remainder);
    return sqrt(fmax(0, random * random - errors->unseen * errors->unseen -
                            errors->audit * errors->audit)) /
           cycles;
}

void run_estimate_report_counters(const RunEstimate *estimate, PolicyResult *result)
{
    Counts counts = estimate->counts;
    double *stack = &COUNT_AT(counts, stack), stacked = 0;
    for (size_t part = 0; part < STACK_COUNT; part++)
        stacked += stack[part] = fmax(0, stack[part]);
    for (size_t part = 0; stacked && part < STACK_COUNT; part++)
        stack[part] *= COUNT_AT(counts, cycles) / stacked;
    result->counters = counts_round(&counts);
    result->known = result->counters.cycles         ? KNOWN_CYCLES
                    : result->counters.l1i.accesses ? KNOWN_EVENTS
                                                    : KNOWN_INSTRUCTIONS;
}

void run_estimate_report_warmed_pass(PolicyRun *run)
{
    const Counters *counted = sim_counters(run->sim);
    Counts warmed = counts_of(counted);
    RunEstimate estimate =
        run_estimate_of_samples(&run->result.samples, &warmed, counted->instructions,
                                sim_config(run->sim), run->budget->confidence);
    run_estimate_report_counters(&estimate, &run->result);
}

void run_estimate_report(const RunEstimate *estimate, PolicyResult *result)
{
    run_estimate_report_counters(estimate, result);
    const EstimandErrors *errors = &estimate->errors[ESTIMAND_CPI];
    double cycles = COUNT_AT(estimate->counts, cycles);
    result->half_width = run_estimate_half_width(estimate, ESTIMAND_CPI) / cycles;
    for (Estimand estimand = 0; estimand < ESTIMAND_COUNT; estimand++)
        result->margins[estimand] = run_estimate_half_width(estimate, estimand);
    result->unseen_error = errors->unseen / cycles;
    json_set_number(result->details, "sampling_error", errors->sampling / cycles);
    json_set_number(result->details, "unseen_error", result->unseen_error);
    json_set_number(result->details, "bias", run_estimate_bias(estimate));
    json_set_number(result->details, "correction", estimate->correction / cycles);
    json_set_number(result->details, "audit_error", errors->audit / cycles);
    json_set_number(result->details, "unmeasured_bias", errors->remainder / cycles);
    json_set_number(result->details, "cache_bias", estimate->cache_remainder / cycles);
}
