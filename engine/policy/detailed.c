/* Detailed simulation throughout: the reference for the other policies. */
#include "base/counts.h"
#include "base/options/quantity.h"
#include "policy/estimate/run_estimate.h"
#include "policy/registry.h"
#include "sim/kanata.h"
#include "sim/owner.h"

enum { FIRST_INTERVAL = 1000, MOST_INTERVALS = 2048, MOST_UNITS = 100000, LONGEST_TRACE = 100000 };

typedef struct {
    uint64_t unit, trace_start, trace_length;
} Detailed;

static const Option detailed_options[] = {
    {OPTION_FIELD(Detailed, unit), OPTION_COUNT, .min = 10, .max = 1e12, .optional = true,
     .released = "none", .unit = "instructions",
     .help = "Give a sample for every unit of this length, up to 100,000 of them. With none, there "
             "are at most 2,048."},
    {OPTION_FIELD(Detailed, trace_length), OPTION_COUNT, .min = 1, .max = LONGEST_TRACE,
     .optional = true, .released = "none", .unit = "instructions",
     .help = "Write the pipeline of so many as the file `pipeline.kanata`, for the Konata viewer."},
    {OPTION_FIELD(Detailed, trace_start), OPTION_COUNT, .released = "0", .unit = "instructions",
     .help = "Where in the region that trace starts."},
    {0},
};

/* Records CPI along a run of unknown length: intervals double whenever there are too many. Returns
 * whether the program goes on past the budget's cap. */
static bool measure_intervals(PolicyRun *run, uint64_t unit, Samples *samples)
{
    uint64_t interval = unit ? unit : FIRST_INTERVAL;
    for (uint64_t left; (left = policy_allowance(run));) {
        if (samples->count == (unit ? MOST_UNITS : MOST_INTERVALS) &&
            sim_status(run->sim) == SIM_RUNNING) {
            samples_join_pairs(samples);
            interval *= 2;
        }
        uint64_t start = sim_position(run->sim);
        Counters measured;
        bool whole = policy_time(run, smaller(left, interval), &measured);
        if (measured.instructions)
            samples_add(samples, start, 1, &measured, NULL);
        if (!whole)
            return false;
    }
    return true;
}

static void run_in_units(PolicyRun *run, uint64_t unit)
{
    if (!policy_begin_pass(run, "simulating in detail"))
        return;
    Samples samples = {.is_listed_whole = true};
    sim_begin_pooling_costs(run->sim);
    bool goes_on = measure_intervals(run, unit, &samples);
    sim_end_pooling_costs(run->sim);
    function_sums_add(&samples.functions, 1, sim_costs(run->sim));
    if (goes_on)
        sim_warm(run->sim, SIM_TO_END);
    const Counters *counted = sim_counters(run->sim);

    PolicyResult *result = &run->result;
    samples_free(&result->samples);
    result->samples = samples;
    result->known = KNOWN_CYCLES;
    const Sample *last = samples.count ? &samples.items[samples.count - 1] : NULL;
    result->exact = !last || last->start + last->instructions == counted->instructions;
    result->counters = *counted;
    if (!result->exact)
        run_estimate_report_warmed_pass(run);
}

void policy_run_in_detail(PolicyRun *run)
{
    run_in_units(run, 0);
}

void policy_run_in_detail_instead(PolicyRun *run)
{
    text_list_printf(&run->result.warnings,
                     "Sampling %s instructions cannot pay under this budget, so all of them ran in "
                     "detail and the result is exact.",
                     quantity_format_rounded((double)run->length).text);
    policy_run_in_detail(run);
}

bool policy_open_in_detail(PolicyRun *run, uint64_t length, uint64_t unit)
{
    PolicyResult *result = &run->result;
    uint64_t left =
        smaller(length, run->budget->instructions ? run->budget->instructions / 4 : UINT64_MAX);
    while (left && policy_measure(run, smaller(left, unit), 1, &result->samples))
        left -= smaller(left, unit);
    if (sim_status(run->sim) == SIM_RUNNING)
        return true;
    result->known = KNOWN_CYCLES;
    result->exact = true;
    result->counters = *sim_counters(run->sim);
    text_list_printf(&result->warnings,
                     "The run was over after %s instructions, so all of them ran in detail and the "
                     "result is exact.",
                     quantity_format_rounded((double)result->counters.instructions).text);
    return false;
}

static void append_to(void *buffer, Bytes text)
{
    buffer_append(buffer, text.data, text.size);
}

static void run_and_trace(PolicyRun *run, const Detailed *options)
{
    Buffer text = {0};
    Kanata *kanata = kanata_begin(run->sim, options->trace_start, options->trace_length,
                                  (KanataSink){append_to, &text});
    run_in_units(run, options->unit);
    kanata_finish(kanata);
    text_map_set(&run->result.files, "pipeline.kanata", buffer_text(&text));
    buffer_free(&text);
    if (sim_cost(run->sim)->detailed <= options->trace_start)
        text_list_add(&run->result.warnings, "pipeline.kanata is empty, because detailed "
                                             "simulation ended before policy.trace_start.");
}

static void run_detailed(PolicyRun *run, const void *values)
{
    const Detailed *options = values;
    uint64_t unit = options->unit;
    if (options->trace_length)
        run_and_trace(run, options);
    else
        run_in_units(run, unit);
    const Samples *samples = &run->result.samples;
    if (unit && samples->count && samples->items[0].instructions > unit)
        text_list_printf(&run->result.warnings,
                         "policy.unit was raised to %s, because a run has at most %d units. Use "
                         "region.skip and region.length to record a part of it.",
                         quantity_format_count(samples->items[0].instructions).text, MOST_UNITS);
    if (run->result.known == KNOWN_CYCLES && !run->result.exact)
        text_list_printf(&run->result.warnings,
                         "budget.instructions allowed only the first %s instructions in detail. "
                         "The CPI is theirs, and has no interval: a sampling policy would spread "
                         "the same budget over the whole run.",
                         quantity_format_count(run->budget->instructions).text);
}

const Policy detailed_policy = {
    {.name = "detailed",
     .help = "Simulates every instruction in the pipeline. Exact, slow, and the reference for all "
             "other policies.",
     .options = detailed_options,
     .size = sizeof(Detailed)},
    .run = run_detailed,
};
