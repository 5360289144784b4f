/* Moves a Sim forward: a batch at a time in any mode, serving traps and the watcher in between. */
#include <string.h>

#include "base/clock.h"
#include "base/counts.h"
#include "sim/sim_internals.h"

/* A step is a batch of any mode, or less if it traps: at most about a millisecond. */
enum { DETAIL_BATCH = 1 << 15, STEPS_PER_POLL = 16 };
/* In a shorter call, the Sim would only wait for the consumer thread: where that works a batch
 * behind, and where both work on the same batch. */
enum { SHORTEST_PIPELINED = 3 * TRACER_BATCH, SHORTEST_SHARED = TRACER_BATCH / 8 };
enum { BATCHES_PER_TIMING = 128 };
_Static_assert((int)MACHINE_COPY_BATCH <= (int)TRACER_BATCH,
               "one warming batch must cover a batch on the copy");

void sim_refresh_code(Sim *sim, bool only_writable)
{
    code_refresh(sim->code, &sim->guest->memory, only_writable);
    sim->code_epoch = sim->guest->memory.code_epoch;
}

/* What sim_counted is at the end of the region. */
static uint64_t region_end(const Sim *sim)
{
    const SimRegion *region = &sim->spec.region;
    return region->length > UINT64_MAX - region->skip ? UINT64_MAX : region->skip + region->length;
}

void sim_update_status(Sim *sim)
{
    const GuestEnding *ending = &sim->guest->ending;
    if (ending->state == GUEST_SIGNALLED || ending->state == GUEST_STOPPED) {
        sim->status = SIM_FAILED;
        sim->error = ending->error;
    } else if (ending->state == GUEST_EXITED || sim_counted(sim) == region_end(sim)) {
        sim->status = SIM_ENDED;
    }
}

/* Every thread switch and every timer happens here, so the modes know nothing of them. */
static void serve_trap(Sim *sim, const Trap *trap)
{
    Guest *guest = sim->guest;
    if (trap->kind == TRAP_REGION)
        visits_take_breakpoint(sim->visits, guest, (BreakpointKind)trap->detail);
    if (trap->kind == TRAP_CODE_BARRIER) {
        guest->cpu.lock_address = 0;
        sim_refresh_code(sim, true);
    }
    int thread = guest_thread_id(guest);
    guest_take_trap(guest, trap);
    if (sim->visits && guest_thread_id(guest) != thread)
        visits_switch_thread(sim->visits, guest, thread);
    if (sim->visits && trap->kind != TRAP_REGION)
        visits_follow_modules(sim->visits, guest_modules(guest));
    if (guest->memory.code_epoch != sim->code_epoch)
        sim_refresh_code(sim, false);
}

static bool warms_in_place(SimMode mode)
{
    return mode == MODE_WARM || mode == MODE_BETWEEN_VISITS;
}

static TraceShape shape_for(const Sim *sim, SimMode mode)
{
    return mode == MODE_PROFILE              ? sim->profiler.shape
           : mode == MODE_COUNT_INSTRUCTIONS ? (TraceShape){.omits_branches = true}
           : mode == MODE_WARM_FROM_LOG      ? machine_log_shape(sim->machine)
           : warms_in_place(mode)            ? machine_quickest_shape(sim->machine)
                                             : machine_trace_shape(sim->machine);
}

static Jit *jit_for(Sim *sim, SimMode mode)
{
    if (sim->jits[mode])
        return sim->jits[mode];
    if (mode == MODE_COUNT_MISSES)
        return jit_for(sim, MODE_WARM_FROM_LOG);
    TraceShape shape = shape_for(sim, mode);
    if (mode == MODE_WARM_WITH_COPIES && !machine_inline_branches(sim->machine) &&
        !shape_for(sim, MODE_WARM).buffered)
        return jit_for(sim, MODE_WARM);
    bool counts_functions = (mode >= MODE_COUNT_INSTRUCTIONS && mode <= MODE_WARM_WITH_COPIES) ||
                            (mode == MODE_PROFILE && sim->profiler.counts_functions);
    return sim->jits[mode] = jit_create(&(JitSpec){
               .code = sim->code,
               .shape = mode == MODE_FAST_FORWARD ? NULL : &shape,
               .threshold = sim->spec.interpret ? JIT_NEVER : JIT_USUAL_THRESHOLD,
               .branches = warms_in_place(mode) ? machine_inline_branches(sim->machine) : NULL,
               .branch_counts = &machine_counters(sim->machine)->branch,
               .layout = mode == MODE_PROFILE ? NULL : sim->spec.config->layout,
               .functions = counts_functions ? &sim->function_profile->map : NULL,
           });
}

/* How many copies have a mode from `least` to `most`. */
static unsigned count_copies(const Sim *sim, CopyMode least, CopyMode most)
{
    unsigned count = 0;
    for (CopyId id = 0; id < COPY_COUNT; id++) {
        CopyMode mode = machine_copy_mode(sim->copies[id]);
        count += least <= mode && mode <= most;
    }
    return count;
}

static void annotate_batch(Sim *sim, const Trace *batch)
{
    machine_annotate(sim->machine, batch, sim->annotator->miss_flags);
    sim->annotator->consume(sim->annotator->context, batch);
}

static void run_reference_caches(void *context, const Trace *batch)
{
    const Sim *sim = context;
    if (sim->runs_reference_caches)
        reference_caches_run(sim->reference_caches, batch);
}

static void warm_caches(void *context, const Trace *batch)
{
    const Sim *sim = context;
    machine_warm_caches(sim->machine, batch);
    run_reference_caches(context, batch);
}

static void warm_predictors(void *context, const Trace *batch)
{
    const Sim *sim = context;
    machine_warm_predictors(sim->machine, batch);
}

static void hand_over(Sim *sim, BatchConsumer consumer, const Trace *batch)
{
    if (sim->uses_consumer_thread)
        consumer_thread_submit(sim->consumer_thread, consumer, batch, sim->threads);
    else if (consumer.consume)
        consumer.consume(consumer.context, batch);
}

/* Warms both halves here, and notes which took longer. */
static void time_halves(Sim *sim, const Trace *batch)
{
    consumer_thread_wait(sim->consumer_thread);
    double began = clock_seconds(CLOCK_MONOTONIC);
    warm_caches(sim, batch);
    double between = clock_seconds(CLOCK_MONOTONIC);
    warm_predictors(sim, batch);
    double lead = clock_seconds(CLOCK_MONOTONIC) - between - (between - began);
    sim->predictors_lead += (lead - sim->predictors_lead) / 4;
}

/* The consumer thread takes the costlier half. */
static void warm_batch(Sim *sim, const Trace *batch)
{
    bool predicted = machine_inline_branches(sim->machine) != NULL;
    if (sim->uses_consumer_thread && !predicted &&
        sim->shared_batches++ % BATCHES_PER_TIMING == 0) {
        time_halves(sim, batch);
        return;
    }
    bool hands_predictors = sim->predictors_lead > 0;
    hand_over(
        sim,
        (BatchConsumer){hands_predictors ? warm_predictors : warm_caches, sim, hands_predictors},
        batch);
    (hands_predictors ? warm_caches : warm_predictors)(sim, batch);
}

static void consume_batch(Sim *sim, SimMode mode, const Trace *batch)
{
    if (mode <= MODE_WARM_FROM_LOG) {
        counters_retire(machine_counters(sim->machine), batch->classes);
        if (mode != MODE_COUNT_INSTRUCTIONS)
            hand_over(
                sim,
                (BatchConsumer){mode == MODE_COUNT_MISSES ? run_reference_caches : warm_caches,
                                .context = sim},
                batch);
    } else if (mode == MODE_PROFILE) {
        hand_over(sim, sim->profiler.concurrent, batch);
        sim->profiler.consume(sim->profiler.context, batch);
    } else if (mode == MODE_ANNOTATE) {
        annotate_batch(sim, batch);
    } else {
        warm_batch(sim, batch);
    }

    CopyMode most = mode == MODE_BETWEEN_VISITS_WITH_COPIES ? COPY_DETAIL : COPY_WARM;
    for (MachineCopy **copy = sim->copies; copy < sim->copies + COPY_COUNT; copy++)
        if (machine_copy_mode(*copy) >= COPY_LOG && machine_copy_mode(*copy) <= most)
            machine_copy_warm(*copy, batch, mode == MODE_WARM_FROM_LOG);
}

/* Returns the length of the batch, which then runs with functional warming. All stop at the same
 * trap. */
static uint64_t time_on_copies(Sim *sim, uint64_t limit)
{
    Guest *guest = sim->guest;
    for (CopyId id = 0; id < COPY_COUNT; id++) {
        MachineCopy *copy = sim->copies[id];
        if (machine_copy_mode(copy) != COPY_DETAIL ||
            (id == COPY_FOR_SAMPLES && sim->warms_through_sample &&
             !machine_copy_measures_lags(copy)))
            continue;
        limit = smaller(limit, MACHINE_COPY_BATCH);
        machine_copy_time(copy, &guest->cpu, &guest->memory, sim->code, limit);
    }
    return limit;
}

static bool is_functional_warming(SimMode mode)
{
    return mode == MODE_WARM || mode == MODE_WARM_WITH_COPIES;
}

static Trap run_batch(Sim *sim, SimMode mode, uint64_t limit)
{
    Guest *guest = sim->guest;
    if (mode == MODE_DETAIL)
        return detail_run(sim->detail, &guest->cpu, &guest->memory, sim->code,
                          smaller(limit, DETAIL_BATCH));
    if (is_functional_warming(mode))
        limit = time_on_copies(sim, limit);
    Jit *jit = jit_for(sim, mode);
    uint64_t position = sim_position(sim);
    Trap trap = jit_run(jit, &guest->cpu, &guest->memory, limit);
    if (mode != MODE_FAST_FORWARD) {
        jit_tracer(jit)->batch.position = position;
        consume_batch(sim, mode, &jit_tracer(jit)->batch);
    }
    return trap;
}

static void count_cost(Sim *sim, SimMode mode, uint64_t ran)
{
    SimCost *cost = &sim->cost;
    bool samples = false;
    if (is_functional_warming(mode)) {
        samples = machine_copy_mode(sim->copies[COPY_FOR_SAMPLES]) == COPY_DETAIL;
        uint64_t audited = ran * (count_copies(sim, COPY_DETAIL, COPY_DETAIL) - samples);
        cost->audited += audited;
        cost->detailed += audited;
    }
    *(mode <= MODE_WARM_FROM_LOG       ? &cost->skipped
      : mode == MODE_PROFILE           ? &cost->observed
      : mode == MODE_DETAIL || samples ? &cost->detailed
                                       : &cost->warmed) += ran;
}

bool sim_poll(Sim *sim)
{
    const SimWatcher *watcher = &sim->spec.watcher;
    bool may_go_on = sim->status == SIM_RUNNING || sim->status == SIM_ENDED;
    if (may_go_on && watcher->poll &&
        !watcher->poll(watcher->context, sim_position(sim), &sim->cost))
        sim->status = SIM_INTERRUPTED;
    return sim->status != SIM_INTERRUPTED;
}

static void step(Sim *sim, SimMode mode, uint64_t limit)
{
    uint64_t before = sim->guest->cpu.retired;
    limit = guest_run_limit(sim->guest, limit);
    Trap trap = run_batch(sim, mode, limit);
    uint64_t ran = sim->guest->cpu.retired - before;
    count_cost(sim, mode, ran);
    if (visits_are_between(sim->visits))
        visits_count_outside(sim->visits, ran);
    thread_counts_advance(&sim->thread_counts, guest_thread_id(sim->guest), sim_position(sim));
    if (trap.kind != TRAP_NONE || sim->guest->cpu.retired == sim->guest->interrupt_at)
        serve_trap(sim, &trap);
    sim_update_status(sim);
    if (++sim->steps % STEPS_PER_POLL == 0 && sim->status == SIM_RUNNING)
        sim_poll(sim);
}

/* Drains the pipeline when detailed simulation ends, and resets a warming mode's hit filters if the
 * caches have changed since it last ran. */
static void enter_mode(Sim *sim, SimMode mode)
{
    if (mode == MODE_DETAIL)
        sim->valid_filters = NULL;
    else
        detail_drain(sim->detail);
    if (mode == MODE_FAST_FORWARD || mode == MODE_PROFILE || mode == MODE_DETAIL)
        return;
    Jit *jit = jit_for(sim, mode);
    if (jit != sim->valid_filters)
        tracer_reset_filters(jit_tracer(jit));
    sim->valid_filters = jit;
}

/* Runs on to the next visit, if none is under way, and counts no event. `mode` is the visit's. */
static void reach_visit(Sim *sim, SimMode mode)
{
    if (!visits_are_between(sim->visits))
        return;
    SimMode between = mode == MODE_FAST_FORWARD || mode == MODE_PROFILE ? MODE_FAST_FORWARD
                      : count_copies(sim, COPY_LOG, COPY_DETAIL) ? MODE_BETWEEN_VISITS_WITH_COPIES
                                                                 : MODE_BETWEEN_VISITS;
    Counters counted = *sim_counters(sim);
    MemoryReads reads = sim_memory_reads(sim);
    enter_mode(sim, between);
    while (sim->status == SIM_RUNNING && visits_are_between(sim->visits))
        step(sim, between, SIM_TO_END);
    *machine_counters(sim->machine) = counted;
    *machine_memory_reads(sim->machine) = reads;
}

/* A region of visits reads the machine's counters too often for a second thread to pay, and copies
 * share the machine's caches. */
static bool wants_consumer_thread(Sim *sim, SimMode mode, uint64_t count)
{
    bool has_two_halves = (mode >= MODE_COUNT_MISSES && mode <= MODE_WARM) ||
                          (mode == MODE_PROFILE && sim->profiler.concurrent.consume);
    bool shares_batches = mode == MODE_WARM && !machine_inline_branches(sim->machine);
    if (!has_two_halves || count < (shares_batches ? SHORTEST_SHARED : SHORTEST_PIPELINED) ||
        sim->visits || sim->threads.most < 2 || count_copies(sim, COPY_FAST_FORWARD, COPY_DETAIL))
        return false;
    if (!sim->consumer_thread)
        sim->consumer_thread = consumer_thread_create();
    return true;
}

/* `end` is a value of sim_counted. */
static void run_until(Sim *sim, SimMode mode, uint64_t end)
{
    if (mode == MODE_WARM && count_copies(sim, COPY_LOG, COPY_WARM))
        mode = MODE_WARM_WITH_COPIES;
    sim->uses_consumer_thread = wants_consumer_thread(sim, mode, end - sim_counted(sim));
    while (sim->status == SIM_RUNNING && sim_counted(sim) != end) {
        reach_visit(sim, mode);
        enter_mode(sim, mode);
        if (sim->status == SIM_RUNNING)
            step(sim, mode, end - sim_counted(sim));
    }
    if (sim->uses_consumer_thread)
        consumer_thread_wait(sim->consumer_thread);
    sim->uses_consumer_thread = false;
}

/* The instructions that may run before the breakpoint, after serving any that is due. */
static uint64_t serve_breakpoint(Sim *sim)
{
    while (sim->breakpoint.call && sim->breakpoint.position <= sim_position(sim)) {
        void (*call)(void *) = sim->breakpoint.call;
        sim->breakpoint.call = NULL;
        call(sim->breakpoint.context);
    }
    return sim->breakpoint.call ? sim->breakpoint.position - sim_position(sim) : SIM_TO_END;
}

static bool run_for(Sim *sim, SimMode mode, uint64_t count)
{
    if (sim->status != SIM_RUNNING || count == 0)
        return sim->status == SIM_RUNNING;
    uint64_t start = sim_counted(sim);
    uint64_t end = count < region_end(sim) - start ? start + count : region_end(sim);
    while (sim->status == SIM_RUNNING && sim_counted(sim) != end)
        run_until(sim, mode,
                  sim_counted(sim) + smaller(end - sim_counted(sim), serve_breakpoint(sim)));
    if (sim->status == SIM_RUNNING)
        serve_breakpoint(sim);
    return sim_counted(sim) - start == count &&
           (sim->status == SIM_RUNNING || sim->status == SIM_ENDED);
}

/* For every call but those of a sample on the copy, which it therefore ends. */
static bool advance(Sim *sim, SimMode mode, uint64_t count)
{
    if (count)
        sim_set_copy(sim, COPY_FOR_SAMPLES, COPY_NONE);
    return run_for(sim, mode, count);
}

void sim_reach_region(Sim *sim)
{
    SimMode mode = sim->spec.region.warm ? MODE_WARM : MODE_FAST_FORWARD;
    advance(sim, mode, sim->spec.region.skip);
    reach_visit(sim, mode);
}

bool sim_fast_forward(Sim *sim, uint64_t count)
{
    return advance(sim, MODE_FAST_FORWARD, count);
}

bool sim_count_instructions(Sim *sim, uint64_t count)
{
    return advance(sim, sim->runs_reference_caches ? MODE_COUNT_MISSES : MODE_COUNT_INSTRUCTIONS,
                   count);
}

bool sim_warm_from_log(Sim *sim, uint64_t count)
{
    sim->valid_filters = NULL; /* they may hold lines that only the reference caches have seen */
    return advance(sim, MODE_WARM_FROM_LOG, count);
}

bool sim_warm(Sim *sim, uint64_t count)
{
    return advance(sim, MODE_WARM, count);
}

static void set_difference(Counters *difference, const Counters *after, const Counters *before)
{
    if (!difference)
        return;
    *difference = *after;
    counters_subtract(difference, before);
}

bool sim_detail(Sim *sim, uint64_t count, Counters *measured)
{
    Counters before = *sim_counters(sim);
    if (!sim->pools_costs)
        function_profile_clear(sim->function_profile);
    bool ran_all = advance(sim, MODE_DETAIL, count);
    if (!sim->pools_costs)
        function_profile_count_executed(sim->function_profile);
    set_difference(measured, sim_counters(sim), &before);
    return ran_all;
}

void sim_begin_pooling_costs(Sim *sim)
{
    function_profile_clear(sim->function_profile);
    sim->pools_costs = true;
}

void sim_end_pooling_costs(Sim *sim)
{
    function_profile_count_executed(sim->function_profile);
    sim->pools_costs = false;
}

bool sim_detail_on_copy(Sim *sim, uint64_t count, Counters *measured)
{
    sim_set_copy(sim, COPY_FOR_SAMPLES, COPY_DETAIL);
    const Counters *totals = machine_copy_counters(sim->copies[COPY_FOR_SAMPLES]);
    Counters before = *totals;
    function_profile_clear(sim->function_profile);
    bool ran_all = run_for(sim, MODE_WARM, count);
    set_difference(measured, totals, &before);
    return ran_all;
}

bool sim_warm_through_sample(Sim *sim, uint64_t count)
{
    sim->warms_through_sample = true;
    bool ran_all = sim_detail_on_copy(sim, count, NULL);
    sim->warms_through_sample = false;
    return ran_all;
}

bool sim_profile(Sim *sim, uint64_t count, const SimProfiler *profiler)
{
    if (memcmp(&sim->profiler.shape, &profiler->shape, sizeof profiler->shape) != 0 ||
        sim->profiler.counts_functions != profiler->counts_functions) {
        jit_destroy(sim->jits[MODE_PROFILE]);
        sim->jits[MODE_PROFILE] = NULL;
    }
    sim->profiler = *profiler;
    tracer_reset_filters(jit_tracer(jit_for(sim, MODE_PROFILE)));
    return advance(sim, MODE_PROFILE, count);
}

bool sim_annotate(Sim *sim, uint64_t count, const SimAnnotator *annotator)
{
    sim->annotator = annotator;
    sim->valid_filters = NULL;
    return advance(sim, MODE_ANNOTATE, count);
}
