/* B2Sim (Lee, Patel and Pedram, CODES+ISSS 2006): a basic block takes the same on-chip cycles on
 * every visit, so time it once in the pipeline, and from then on simulate only the caches and
 * predictors, which give its off-chip cycles. docs/methods/b2sim.md has our interpretation. */
#include "base/alloc.h"
#include "policy/b2sim/model.h"
#include "policy/registry.h"

typedef enum { BY_PATH, BY_BLOCK } ModelName;
static const char *const model_names[] = {"path", "block", NULL};

typedef struct {
    ModelName model;
    unsigned visits, context;
    bool overlap;
    uint64_t detailed_warming, records, opening;
} B2sim;

static const Option b2sim_options[] = {
    {OPTION_FIELD(B2sim, model), OPTION_CHOICE, .initial = "path", .choices = model_names,
     .help = "`block` times each block once and charges a miss its latency less the mean distance "
             "from load to use, as the paper does. `path` times it once for each path to it and "
             "each pattern of misses."},
    {OPTION_FIELD(B2sim, visits), OPTION_COUNT, .initial = "3", .min = 1, .max = 1000,
     .help = "For `block`: the visit that counts if all so far had instruction misses."},
    {OPTION_FIELD(B2sim, overlap), OPTION_FLAG, .initial = "true", .released = "false",
     .help = "For `block`: a load that misses before the first use of an earlier miss shares its "
             "stall. Otherwise each is charged, as in the paper's sum."},
    {OPTION_FIELD(B2sim, context), OPTION_COUNT, .initial = "8", .min = 1, .max = 64,
     .unit = "instructions", .help = "For `path`: how far back paths are told apart."},
    {OPTION_NAMED("lead_in", B2sim, detailed_warming), OPTION_COUNT, .initial = "64",
     .max = WALK_HISTORY, .unit = "instructions",
     .help = "Detailed warming before a block is timed."},
    {OPTION_FIELD(B2sim, records), OPTION_COUNT, .initial = "1M", .min = 1, .max = 1e7,
     .help = "Size of the table of blocks. When it is full, it starts afresh."},
    {OPTION_FIELD(B2sim, opening), OPTION_COUNT, .initial = "100K", .max = 1e8,
     .unit = "instructions",
     .help = "The start of the run, where nearly every block is new, runs in detail."},
    {0},
};

enum { FIRST_INTERVAL = 100000, MOST_INTERVALS = 2048 };

static uint64_t total_cycles(const Model *model)
{
    return model_costs(model).at[COST_CYCLES];
}

/* Walks to the end, and records the CPI of each interval. Intervals double when there are too
 * many. */
static void walk_in_intervals(Walk *walk, const Model *model, Samples *samples)
{
    uint64_t interval = FIRST_INTERVAL;
    for (bool goes_on = true; goes_on;) {
        if (samples->count == MOST_INTERVALS) {
            samples_join_pairs(samples);
            interval *= 2;
        }
        uint64_t start = sim_position(walk->sim) - walk->open.length;
        Counters before = {.instructions = model->instructions, .cycles = total_cycles(model)};
        goes_on = walk_on(walk, interval);
        Counters during = {.instructions = model->instructions, .cycles = total_cycles(model)};
        counters_subtract(&during, &before);
        if (during.instructions)
            samples_add(samples, start, 1, &during, NULL);
    }
}

/* Adds the model's cycles to those of the detailed start. Instructions that the budget left untimed
 * get the mean CPI of the others. */
static void add_up(PolicyRun *run, const Model *model, uint64_t opening)
{
    Counters *counters = &run->result.counters;
    uint64_t known = opening + model->instructions;
    run->result.known = known ? KNOWN_CYCLES : KNOWN_EVENTS;
    run->result.fixed_latencies = true;
    counters->cycles = 0;
    for (int part = 0; part < STACK_COUNT && known; part++) {
        unsigned __int128 cycles = counters->stack[part] + model->stack[part];
        counters->stack[part] = (uint64_t)(cycles * counters->instructions / known);
        counters->cycles += counters->stack[part];
    }
    if (known < counters->instructions)
        text_list_printf(&run->result.warnings,
                         "budget.instructions ran out before every block was timed, so %.3g%% of "
                         "the instructions were given the mean CPI of the others.",
                         100 - 100 * (double)known / (double)counters->instructions);
}

static void report(PolicyRun *run, const Model *model, const Walk *walk)
{
    cJSON *details = run->result.details;
    const uint64_t *stack = run->result.counters.stack;
    uint64_t on_chip = stack[STACK_BASE] + stack[STACK_EXECUTE] + stack[STACK_BRANCH];
    json_set_count(details, "visits", walk->visit_count);
    json_set_count(details, "timed_visits", model->timer.timed);
    json_set_count(details, "records", model->table.added);
    json_set_count(details, "on_chip_cycles", on_chip);
    json_set_count(details, "off_chip_cycles", run->result.counters.cycles - on_chip);
    if (!sim_config(run->sim)->core.in_order)
        text_list_add(&run->result.warnings,
                      "b2sim models an in-order core, and this one is out of order: a block's "
                      "cycles depend on more than it knows, so the CPI may be far off.");
    double uncharged = (double)model->uncharged / (double)run->result.counters.cycles;
    if (uncharged > DEFAULT_ERROR_GOAL)
        text_list_printf(&run->result.warnings,
                         "model=block charges nothing for the misses of stores and prefetch "
                         "instructions. Their latencies come to %.0f%% of the cycles, so the CPI "
                         "may be too low; model=path times them.",
                         100 * uncharged);
    uint64_t useful_prefetches = 0;
    for (CacheId id = 0; id < CACHE_COUNT; id++)
        useful_prefetches += run->result.counters.caches[id].useful_prefetches;
    if (useful_prefetches)
        text_list_add(&run->result.warnings,
                      "b2sim takes every prefetch to arrive in time and to delay nothing, so the "
                      "CPI may be too low.");
}

static void model_the_rest(PolicyRun *run, const B2sim *options)
{
    uint64_t opening = sim_position(run->sim);
    Model model = {
        .timer = {run, replay_create(sim_config(run->sim)),
                  .detailed_warming = options->detailed_warming,
                  .ignored =
                      options->model == BY_BLOCK ? MISS_FLAGS_OF_ACCESS << MISS_DATA_SHIFT : 0},
        .table = block_table_create(options->records),
        .visits = options->visits,
        .joins_stalls = options->overlap,
        .path_shift = (64 + options->context - 1) / options->context,
        .function_profile = function_profile_create(guest_modules(sim_guest(run->sim))),
    };
    for (SideName side = 0; side < SIDE_COUNT; side++) {
        model.caches[side] = cache_path(sim_config(run->sim), side);
        model.tlbs[side] = tlb_path(sim_config(run->sim), side);
    }
    Walk *walk =
        walk_create(run->sim, options->model == BY_PATH ? model_by_path : model_by_block, &model);
    walk_in_intervals(walk, &model, &run->result.samples);
    Costs all = model_costs(&model);
    function_profile_close(model.function_profile, &all);
    function_sums_add(&run->result.samples.functions, 1, &model.function_profile->costs);
    function_profile_destroy(model.function_profile);
    run->result.counters = *sim_counters(run->sim);
    add_up(run, &model, opening);
    report(run, &model, walk);
    free(walk);
    block_table_free(&model.table);
    replay_destroy(model.timer.replay);
}

static void run_b2sim(PolicyRun *run, const void *values)
{
    const B2sim *options = values;
    if (sim_config(run->sim)->memory.model == MEMORY_DRAM) {
        error_in_field(&run->failure, "policy",
                       "b2sim charges every miss to memory the same latency, but in DRAM that "
                       "depends on open rows and busy banks; use another policy, or set "
                       "config.memory.model=fixed");
        return;
    }
    json_set_text(run->result.details, "model", model_names[options->model]);
    if (policy_begin_pass(run, "simulating by block") &&
        policy_open_in_detail(run, options->opening, FIRST_INTERVAL)) {
        policy_refuse_error_budget(run);
        model_the_rest(run, options);
    }
}

const Policy b2sim_policy = {
    {"b2sim",
     "B2Sim: times each basic block once in the pipeline, and then simulates only caches and "
     "predictors. For in-order cores. No interval.",
     b2sim_options, sizeof(B2sim)},
    .run = run_b2sim,
};
