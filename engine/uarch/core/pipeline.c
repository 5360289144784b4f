#include "uarch/core/pipeline.h"

#include <string.h>

#include "base/alloc.h"

enum { WINDOW_SLACK = 512 }; /* instructions between slides, at least */

static size_t most_in_flight(const Pipeline *pipeline)
{
    return pipeline->config.fetch_queue + pipeline->config.reorder_buffer;
}

static void start_empty(Pipeline *pipeline)
{
    const CoreConfig *config = &pipeline->config;
    pipeline->front = (FrontEnd){.cursor.current = pipeline->window + most_in_flight(pipeline),
                                 .access = pipeline->access_commits + config->load_store_queue};
    pipeline_hold_fetch(core_of(pipeline), 0);
    pipeline->accounted = pipeline->line_arrival = 0;
    memset(pipeline->window, 0, most_in_flight(pipeline) * sizeof(Releases));
    memset(pipeline->access_commits, 0, config->load_store_queue * sizeof(Slot));
    memset(pipeline->ready, 0, sizeof pipeline->ready);
    store_queue_clear(&pipeline->stores);
    reservations_clear(&pipeline->reservations);
    issue_queue_init(&pipeline->queues[QUEUE_INTEGER], config->integer_queue);
    issue_queue_init(&pipeline->queues[QUEUE_FLOAT], config->float_queue);
    memory_timing_init(&pipeline->memory, &pipeline->machine->hierarchy,
                       &pipeline->machine->config);
}

static void take_constants(Pipeline *pipeline, const MachineConfig *config)
{
    const CoreConfig *core = &config->core;
    const Side *fetch = &pipeline->machine->hierarchy.sides[SIDE_FETCH];
    pipeline->config = *core;
    pipeline->layout = config->layout;
    pipeline->fetch_step = stage_step(core->fetch_width);
    pipeline->dispatch_step = stage_step(core->decode_width);
    pipeline->commit_step = stage_step(core->commit_width);
    pipeline->fetch_queue_back = -(ptrdiff_t)(core->fetch_queue * sizeof(Releases));
    pipeline->reorder_buffer_back = -(ptrdiff_t)(core->reorder_buffer * sizeof(Releases));
    pipeline->load_store_queue_back = -(ptrdiff_t)core->load_store_queue;
    pipeline->run_mask =
        fetch->l1->cache.line_mask & fetch->tlb->cache.line_mask & (4 * LONGEST_RUN - 1);
    pipeline->address_latency = !core->split_address;
    pipeline->update_stage = config->branch.update;
    pipeline->quirks = config->quirks == QUIRKS_SIMPLESCALAR;
    pipeline->issues_in_order = core->in_order && !pipeline->quirks;
    pipeline->dispatches_when_ready = core->in_order && pipeline->quirks;
    pipeline->predicts_targets =
        pipeline->machine->branches.direction->targets == TARGETS_PREDICTED;
    pipeline->config.branches_first &= !pipeline->issues_in_order;
    /* A pipelined instruction cache shows its latency only when fetch starts afresh. */
    pipeline->refetch_delay =
        config->branch.penalty + (pipeline->quirks ? 0 : config->levels[fetch->l1->id].latency - 1);
}

/* It has what CORE_CONSTANT is told of SHAPE_PLAIN, no issue queues, and ALUs enough. */
static bool is_plain(const Pipeline *pipeline)
{
    const CoreConfig *core = &pipeline->config;
    return pipeline->machine->config.units.integer_alus >= core->issue_width &&
           !core->integer_queue && !core->float_queue && !core->in_order && core->split_address &&
           core->branches_first && core->fetch_branches == 1 &&
           core->load_ordering == LOADS_CONSERVATIVE && pipeline->predicts_targets &&
           pipeline->update_stage == UPDATE_AT_COMMIT && pipeline->simple_class == CLASS_INTEGER;
}

static Shape shape_of(const Pipeline *pipeline)
{
    const CoreConfig *core = &pipeline->config;
    if (pipeline->issues_in_order || core->fetch_width < core->decode_width ||
        core->fetch_queue < core->decode_width || !host_is_fast() || pipeline->layout ||
        pipeline->machine->config.disabled_fast_paths == FAST_ALL)
        return SHAPE_ANY;
    if (pipeline->reservations.lane_shift == WIDE_LANE_SHIFT)
        return SHAPE_WIDE;
    return is_plain(pipeline) ? SHAPE_PLAIN : SHAPE_NARROW;
}

void pipeline_init(Pipeline *pipeline, Machine *machine)
{
    const MachineConfig *config = &machine->config;
    pipeline->machine = machine;
    take_constants(pipeline, config);

    /* Both have room for a full wrong path as well as a full right one. */
    size_t in_flight = most_in_flight(pipeline), slides_at = 3 * in_flight + WINDOW_SLACK;
    size_t length = slides_at + LONGEST_RUN + in_flight + 1;
    pipeline->window = alloc_zeroed(length, sizeof(Releases));
    pipeline->window_limit = pipeline->window + slides_at;
    pipeline->access_commits = alloc_zeroed(length + config->core.load_store_queue, sizeof(Slot));

    update_queue_init(&pipeline->updates, &machine->branches, in_flight);
    reservations_init(&pipeline->reservations, config);
    store_queue_init(&pipeline->stores, config->core.load_store_queue);
    operation_timings_init(&pipeline->timings, config);
    const Instruction add = {OP_ADDQ, .class = CLASS_INTEGER};
    bool simple = operation_timing_of(&pipeline->timings, &add)->timed_as == TIMED_SIMPLE;
    pipeline->simple_class = simple ? CLASS_INTEGER : CLASS_COUNT;
    pipeline->shape = shape_of(pipeline);
    /* Those of an earlier stage are not due in order, and so hold each other back. */
    if (pipeline->update_stage == UPDATE_AT_COMMIT)
        pipeline->updates_lazily = lazy_updates_init(&pipeline->lazy_updates, &machine->branches);
    start_empty(pipeline);
}

void pipeline_free(Pipeline *pipeline)
{
    update_queue_free(&pipeline->updates);
    reservations_clear(&pipeline->reservations);
    store_queue_free(&pipeline->stores);
    free(pipeline->window);
    free(pipeline->access_commits);
}

void pipeline_drain(Pipeline *pipeline)
{
    update_queue_drain(&pipeline->updates, UINT64_MAX);
    start_empty(pipeline);
}

void pipeline_observe(Pipeline *pipeline, PipelineObserver observer)
{
    pipeline->observer = observer;
    pipeline->shape = SHAPE_ANY;
}

void pipeline_slide(Pipeline *pipeline)
{
    FrontEnd *front = &pipeline->front;
    size_t kept = most_in_flight(pipeline), accesses = pipeline->config.load_store_queue;
    memcpy(pipeline->window, front->cursor.current - kept, kept * sizeof(Releases));
    front->cursor.current = pipeline->window + kept;
    memmove(pipeline->access_commits, front->access - accesses, accesses * sizeof(Slot));
    front->access = pipeline->access_commits + accesses;
    pipeline->reservations.now = cycle_of(front->cursor.current[-1].dispatch);
    reservations_recycle(&pipeline->reservations);
}

void pipeline_wait_for_line(Pipeline *pipeline, uint64_t pc, Cycle now, bool right_path)
{
    Core core = core_of(pipeline);
    Port *port = &pipeline->memory.ports[SIDE_FETCH];
    uint64_t place = core_place(core, pc);
    if (!right_path && port_is_blocked(port, place, now, now + 1)) {
        pipeline_hold_fetch(core, STAGE_LAST_CYCLE / 2); /* until it is redirected */
        return;
    }
    Cycle translated = port_try_translate(port, pc, now)
                           ? now
                           : port_translate(port, (Access){place, pc, FOR_FETCH}, now).arrival;
    if (hierarchy_enter_line(&pipeline->machine->hierarchy, place))
        pipeline->line_arrival = port_access(port, (Access){place, place, FOR_FETCH}, now).arrival;
    Cycle arrived = pipeline->line_arrival;
    pipeline_hold_fetch(core, later(translated, arrived));
    if (right_path) {
        pipeline_stall(core, STACK_ITLB, now + PIPELINE_DEPTH, translated + PIPELINE_DEPTH);
        pipeline_stall(core, STACK_L1I, 0, arrived + PIPELINE_DEPTH);
    }
}
