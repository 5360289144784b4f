/* A plan is the list of windows that a two-pass policy wants measured, and one runner executes any.
 *
 *     Plan plan = plan_create(run, options->detailed_warming);
 *     for (each sample) plan_add(&plan, (Window){.start = ..., .length = ..., .weight = ...});
 *     plan_run(run, &plan, &options->warmup);
 *     plan_free(&plan);
 *
 * The policy sets run->length first. */
#pragma once

#include "policy/framework/sampler.h"

typedef struct {
    Window *windows;
    size_t count, capacity;
    uint64_t detailed_warming; /* instructions before each window, to fill the pipeline */
    bool grouped;              /* the windows' groups are shown with the samples */
    bool warms_in_detail;      /* all of each warm-up is detailed warming, and counts as such */
    bool flushes;  /* caches and predictors are emptied wherever a gap is fast-forwarded */
    bool adaptive; /* the warm-up is, and so each window's says only that it may fill its gap */

    bool means_to_skip; /* the warm-up method is neither that nor `full` */

    /* Unless it is 0, plan_execute takes a long run's samples from checkpoints, and keeps those if
     * they fit in so many bytes. A plan that warms in detail has its warm-ups in them, and any
     * other gets their history in place of its warm-ups. */
    uint64_t checkpoint_space;

    /* If set, plan_execute has the timing audited, and gives this the corrected estimate, before it
     * reports that. Returning false says that it has no interval. */
    bool (*bound)(void *context, RunEstimate *estimate);
    void *bound_context;

    /* Set by plan_execute unless the plan warms in detail. Windows are then sampled on a copy of
     * the machine, while functional warming carries the original through them. So those that share
     * no pipeline can run concurrently: see scheduler.h. */
    bool isolated;

    /* If set, gets the counters of each window that was measured, in order. */
    void (*visit)(void *context, const Window *window, const Counters *measured);
    void *context;
} Plan;

/* Rows for a policy's option table, for its fields `Variant warmup`, `uint64_t detailed_warming`
 * and `uint64_t checkpoint_space`. */
#define PLAN_WARMUP_OPTION(Struct, method)                                                       \
    OPTION_FIELD(Struct, warmup), OPTION_VARIANT,                                                \
        .initial = (method), .variants = warmup_kinds,                                           \
        .help = "How caches and predictors are warmed before each sample: a name, or an object " \
                "with the method's options."
#define PLAN_DETAILED_WARMING_OPTION(Struct)                                                   \
    OPTION_NAMED("lead_in", Struct, detailed_warming), OPTION_COUNT,                           \
        .initial = "2000", .max = 1e9, .unit = "instructions",                                 \
        .help = "Detailed warming before each sample. Unless it is 0, it is at least 8 times " \
                "the reorder buffer's size."

#define PLAN_CHECKPOINTS_OPTION(Struct)                                                        \
    OPTION_FIELD(Struct, checkpoint_space), OPTION_SIZE,                                       \
        .initial = "1GB", .released = "0", .max = 0x1p40,                                      \
        .help = "Room for a long run's checkpoints, from which further machines run only the " \
                "samples. If they take more they are not kept, and with 0 none are made."

/* An empty plan, whose detailed warming is long enough for the run's machine. */
Plan plan_create(const PolicyRun *run, uint64_t detailed_warming);
void plan_add(Plan *plan, Window window);
void plan_free(Plan *plan);

/* Sorts the windows, and cuts each short where the next starts or the region ends. Of two with one
 * start, the first takes the weight of both. */
void plan_normalise(Plan *plan, uint64_t region_length);

/* What runs from the end of one window to the end of the next, in order: fast-forwarding, a flush,
 * functional warming, detailed warming and the window. Steps depend on the plan alone, and one that
 * flushes depends on no earlier step. */
typedef struct {
    uint64_t skipped;
    bool flushes;
    uint64_t warmed, detailed_warming, measured;
} PlanStep;

/* These two need a normalised plan. */
PlanStep plan_step(const Plan *plan, size_t index);
uint64_t plan_detailed_cost(const Plan *plan);

/* The length of unit by which audits imitate its windows. */
uint64_t plan_audited_unit(const Plan *plan);

/* Shortens, and if need be thins out, a normalised plan until it costs at most `allowance` in
 * detail. */
void plan_fit(Plan *plan, uint64_t allowance);

/* Sizes the warm-ups and executes the plan. */
void plan_run(PolicyRun *run, Plan *plan, const Variant *warmup);

/* The first half of plan_run, for a policy that then adjusts the warm-ups. It normalises the plan,
 * and sets each window's warm-up, at most its gap. It may make a pass; false means that the run has
 * stopped. The method's details go to result.policy.warmup. */
bool plan_size_warmups(PolicyRun *run, Plan *plan, const Variant *warmup);

/* The same for a policy that takes its samples with a Sampler, and whose windows only say where to
 * size the warm-ups. They are in order, and a warm-up may reach past its gap. */
bool plan_ask_warmups(PolicyRun *run, Plan *plan, const Variant *warmup);

/* The second half. It holds the plan to budget.instructions, makes one pass to the region's end,
 * and sets the result's samples, in the plan's order, and counters. A region
 * that the plan would not shorten runs in detail instead, with a note and result.exact. */
void plan_execute(PolicyRun *run, Plan *plan);

/* Only the pass, for a normalised plan as it stands. It adds to `samples`, and does not change the
 * run's result. */
void plan_measure(PolicyRun *run, const Plan *plan, Samples *samples);
