/* The core's pipeline, and its stages. Each instruction is timed once, in program order, and is
 * given its cycles of fetch, dispatch, issue, finish and commit from those of older instructions:
 *
 *     dispatch > fetch     issue > dispatch     finish = issue + latency     commit > finish
 *
 * A dependent instruction may issue in its producer's finish cycle. An entry of a queue may be
 * taken in the cycle that it is released. */
#pragma once

#include "uarch/branch/lazy_updates.h"
#include "uarch/core/issue_queue.h"
#include "uarch/core/operation_timing.h"
#include "uarch/core/pipeline_observer.h"
#include "uarch/core/store_queue.h"
#include "uarch/machine_internals.h"
#include "uarch/memory/memory_timing.h"
#include "uarch/site_counts.h"

/* The last cycle in which an instruction that is fetched in cycle 0 cannot yet commit. */
enum { PIPELINE_DEPTH = 3 };

enum { LONGEST_RUN = 64 }; /* instructions between calls of pipeline_fetch_line */

/* When an instruction leaves the fetch queue, and the first slot of the cycle in which it leaves
 * the reorder buffer. */
typedef struct {
    Slot dispatch, commit;
} Releases;

/* What every instruction moves. */
typedef struct {
    Releases *current; /* in the window */
    Slot dispatch, commit;
} Cursor;

/* The state that a wrong path moves, and that recovery puts back. */
typedef struct {
    Cursor cursor;
    Slot fetch;
    Slot *access;            /* the next load's or store's place in `access_commits` */
    Cycle group_cycle;       /* the last cycle in which fetch met a taken branch, */
    uint32_t group_branches; /* and how many */
    Cycle last_issue;        /* kept only for in-order issue */
    Cycle loads_from;        /* what load ordering allows */
} FrontEnd;

/* The kinds of machine for which the inner loops are compiled, each without the cases that it
 * cannot meet. All but the last issue out of order, fetch as fast as they decode, and need a fast
 * host. */
typedef enum {
    SHAPE_PLAIN,  /* narrow, and organised as sim-outorder's default is; see is_plain */
    SHAPE_NARROW, /* no pool is wider than 8 */
    SHAPE_WIDE,
    SHAPE_ANY,
} Shape;

/* X(name, shape, attributes of its code) */
#define EACH_SHAPE(X)                              \
    X(plain, SHAPE_PLAIN, FOR_FAST_HOSTS_SCALAR)   \
    X(narrow, SHAPE_NARROW, FOR_FAST_HOSTS_SCALAR) \
    X(wide, SHAPE_WIDE, FOR_FAST_HOSTS_SCALAR)     \
    X(any, SHAPE_ANY, )

typedef struct {
    ReservationTable reservations;
    FrontEnd front;
    Cycle accounted;    /* the end of the last stall; see pipeline_clock */
    Cycle line_arrival; /* of the line that fetch is in */
    uintptr_t pc_bias;  /* see pipeline_pc_of */

    /* Constants of the machine. */
    CoreConfig config;
    Shape shape;
    Slot fetch_step, dispatch_step, commit_step;
    ptrdiff_t fetch_queue_back, reorder_buffer_back; /* in bytes, within the window */
    ptrdiff_t load_store_queue_back;                 /* in entries */
    uint64_t run_mask; /* fetch meets no new line or page while only these address bits change */
    Cycle refetch_delay;
    Cycle address_latency; /* 1, or 0 where the address is an operation of its own */
    uint8_t simple_class;  /* CLASS_INTEGER if its operates are TIMED_SIMPLE; otherwise no class */
    UpdateStage update_stage;
    bool quirks, issues_in_order, dispatches_when_ready, predicts_targets;
    bool updates_lazily;
    Machine *machine;

    /* One entry for each instruction, and one for each load or store. Sliding them now and then
     * costs less than indexing rings. */
    Releases *window, *window_limit;
    Slot *access_commits;
    Cycle ready[REG_COUNT];
    UpdateQueue updates;
    LazyUpdates lazy_updates;
    StoreQueue stores;
    IssueQueue queues[QUEUE_COUNT];
    MemoryTiming memory;
    OperationTimings timings;
    SiteCounts *sites;         /* borrowed, or NULL */
    PipelineObserver observer; /* zeroed for none */
    TimedInstruction observed; /* on the right path */
    const Layout *layout;      /* the machine's; only SHAPE_ANY can have one */
} Pipeline;

/* Makes a zeroed pipeline an empty one at cycle 0. It must stay where it is, and borrows the
 * machine. */
void pipeline_init(Pipeline *pipeline, Machine *machine);
void pipeline_free(Pipeline *pipeline);

/* Finishes whatever is in flight, and goes back to cycle 0. */
void pipeline_drain(Pipeline *pipeline);

/* From now on the pipeline takes SHAPE_ANY, the only one that tells an observer. */
void pipeline_observe(Pipeline *pipeline, PipelineObserver observer);

/* A pipeline as the stages see it. An inner loop gives a constant for the shape, and its own copy
 * of the cursor, which then stays in the host's registers. Code that is given the bare pipeline
 * needs core_save before it, and core_reload after it if it moves the cursor. */
typedef struct {
    Pipeline *pipeline;
    Cursor *cursor;
    Shape shape;
} Core;

HOT_INLINE Core core_of(Pipeline *pipeline)
{
    return (Core){pipeline, &pipeline->front.cursor, SHAPE_ANY};
}

HOT_INLINE Pipeline *core_save(Core core)
{
    core.pipeline->front.cursor = *core.cursor;
    return core.pipeline;
}

HOT_INLINE void core_reload(Core core)
{
    *core.cursor = core.pipeline->front.cursor;
}

HOT_INLINE bool core_is_observed(Core core)
{
    return core.shape == SHAPE_ANY && RARELY(core.pipeline->observer.observe);
}

HOT_INLINE bool core_has_layout(Core core)
{
    return core.shape == SHAPE_ANY && core.pipeline->layout;
}

/* Where caches and predictors see an address. Predictions are in those terms too. */
HOT_INLINE uint64_t core_place(Core core, uint64_t address)
{
    return core_has_layout(core) ? layout_place(core.pipeline->layout, address) : address;
}

/* The reverse, or 0. */
HOT_INLINE uint64_t core_address_of(Core core, uint64_t place)
{
    return core_has_layout(core) ? layout_address_of(core.pipeline->layout, place) : place;
}

HOT_INLINE bool core_updates_lazily(Core core)
{
    return core.shape <= SHAPE_NARROW && core.pipeline->updates_lazily;
}

/* A constant of the machine, which is `plain` in all of SHAPE_PLAIN. */
#define CORE_CONSTANT(core, member, plain) \
    ((core).shape == SHAPE_PLAIN ? (plain) : (core).pipeline->member)

/* Few instructions need their address, so it is not carried along. This gives that of one, and so
 * of those that follow it in its array. */
HOT_INLINE void pipeline_set_pc(Pipeline *pipeline, const Instruction *instruction, uint64_t pc)
{
    pipeline->pc_bias = pc - (uintptr_t)instruction / (sizeof *instruction / 4);
}

HOT_INLINE uint64_t pipeline_pc_of(const Pipeline *pipeline, const Instruction *instruction)
{
    return (uintptr_t)instruction / (sizeof *instruction / 4) + pipeline->pc_bias;
}

/* Moves the window's recent entries back to its start. */
void pipeline_slide(Pipeline *pipeline);

/* Makes room for a run on the right path, and for a wrong path after it. */
HOT_INLINE void pipeline_make_room(Core core)
{
    if (RARELY(core.cursor->current > core.pipeline->window_limit)) {
        pipeline_slide(core_save(core));
        core_reload(core);
    }
}

/* The cycle of the last commit, or the end of a later stall that is accounted for. */
HOT_INLINE Cycle pipeline_clock(Core core)
{
    return later(core.pipeline->accounted, cycle_of(core.cursor->current[-1].commit));
}

/* Leaves the cycles up to `from` to STACK_BASE, which gets whatever is not charged, and charges
 * `part` with those from there up to `until`. Nothing more will commit in any of them. */
HOT_INLINE void pipeline_stall(Core core, StackPart part, Cycle from, Cycle until)
{
    Cycle start = later(pipeline_clock(core), from), end = later(start, until);
    core.pipeline->machine->counters.stack[part] += end - start;
    core.pipeline->accounted = end;
}

HOT_INLINE const Releases *pipeline_look_back(Core core, ptrdiff_t bytes)
{
    return (const Releases *)((const char *)core.cursor->current + bytes);
}

/* The slot in which the fetch queue has room for the next instruction, to the nearest cycle. */
HOT_INLINE Slot pipeline_fetch_queue_room(Core core)
{
    return pipeline_look_back(core, core.pipeline->fetch_queue_back)->dispatch;
}

/* The cycle in which fetch could take the next instruction, if its line were there. */
HOT_INLINE Cycle pipeline_next_fetch(Core core)
{
    return cycle_of(later(core.pipeline->front.fetch, pipeline_fetch_queue_room(core)));
}

/* How many bytes of code from `pc` on need no further call of pipeline_fetch_line. */
HOT_INLINE uint64_t pipeline_run_size(Core core, uint64_t pc)
{
    uint64_t left = ~core_place(core, pc) & core.pipeline->run_mask;
    if (core_has_layout(core))
        left = earlier(left, ~pc & core.pipeline->memory.ports[SIDE_FETCH].pages.cache->line_mask);
    return left + 1;
}

void pipeline_wait_for_line(Pipeline *pipeline, uint64_t pc, Cycle now, bool right_path);

/* Sends fetch to the TLB and the cache for `pc`, and holds it until both have answered. */
HOT_INLINE void pipeline_fetch_line(Core core, uint64_t pc, bool right_path)
{
    Pipeline *pipeline = core.pipeline;
    Port *port = &pipeline->memory.ports[SIDE_FETCH];
    Cycle now = pipeline_next_fetch(core);
    uint64_t place = core_place(core, pc);
    if (RARELY(!port_try_translate(port, pc, now) || !port_try_access(port, place, false, now))) {
        pipeline_wait_for_line(core_save(core), pc, now, right_path);
        core_reload(core);
        return;
    }
    pipeline->machine->hierarchy.fetch.line = cache_tag(port->lines.cache, place);
    pipeline->line_arrival = now;
}

/* Lets nothing more be fetched before `cycle`. */
HOT_INLINE void pipeline_hold_fetch(Core core, Cycle cycle)
{
    stage_hold(&core.pipeline->front.fetch, first_slot(cycle));
    stage_hold(&core.cursor->dispatch, first_slot(cycle + 1));
}

HOT_INLINE void pipeline_hold_dispatch(Core core, Cycle cycle)
{
    stage_hold(&core.cursor->dispatch, first_slot(cycle));
}

/* Lets the next instruction dispatch only into an empty window. */
HOT_INLINE void pipeline_serialise(Core core)
{
    stage_hold(&core.cursor->dispatch, core.cursor->current[-1].commit);
}

HOT_INLINE Cycle pipeline_take_fetch_slot(Core core)
{
    return cycle_of(stage_take(&core.pipeline->front.fetch, core.pipeline->fetch_step,
                               slot_floor(pipeline_fetch_queue_room(core))));
}

/* Where fetch and its queue are as wide as decode, nothing but pipeline_hold_fetch delays dispatch,
 * and a full queue never delays a later fetch by more than it does by itself. Dispatch then does
 * not ask for the cycle, and only branches compute it. */
HOT_INLINE Cycle pipeline_fetch(Core core)
{
    if (core.shape == SHAPE_ANY) {
        Cycle cycle = pipeline_take_fetch_slot(core);
        pipeline_hold_dispatch(core, cycle + 1);
        return cycle;
    }
    Cycle cycle = pipeline_next_fetch(core);
    core.pipeline->front.fetch += core.pipeline->fetch_step;
    return cycle;
}

/* Fetch follows a taken branch, which may end its cycle. */
HOT_INLINE void pipeline_follow_branch(Core core, Cycle fetch)
{
    FrontEnd *front = &core.pipeline->front;
    if (CORE_CONSTANT(core, config.fetch_branches, 1) == 1) {
        pipeline_hold_fetch(core, fetch + 1);
        return;
    }
    front->group_branches = (front->group_branches & -(front->group_cycle == fetch)) + 1;
    front->group_cycle = fetch;
    pipeline_hold_fetch(core,
                        fetch + (front->group_branches >= core.pipeline->config.fetch_branches));
}

/* `queue` is the issue queue that the instruction waits in, or NULL. */
HOT_INLINE Cycle pipeline_dispatch(Core core, IssueQueue *queue)
{
    Cursor *cursor = core.cursor;
    Slot slot = later(cursor->dispatch,
                      pipeline_look_back(core, core.pipeline->reorder_buffer_back)->commit);
    if (queue && RARELY(!queue->free))
        slot = later(slot, first_slot(issue_queue_wait(queue, cycle_of(slot))));
    cursor->current->dispatch = slot;
    cursor->dispatch = slot + core.pipeline->dispatch_step;
    return cycle_of(slot);
}

/* sim-outorder's in-order mode: nothing dispatches until the last instruction has its operands. */
HOT_INLINE void pipeline_note_operands(Core core, Cycle ready)
{
    if (RARELY(CORE_CONSTANT(core, dispatches_when_ready, false)))
        pipeline_hold_dispatch(core, ready);
}

/* reservations_book, for the instruction that was dispatched last. */
HOT_INLINE Cycle pipeline_book(Core core, Pool first, Pool second, Cycle earliest, Cycle last)
{
    ReservationTable *reservations = &core.pipeline->reservations;
    unsigned lane_shift = core.shape == SHAPE_ANY    ? reservations->lane_shift
                          : core.shape == SHAPE_WIDE ? WIDE_LANE_SHIFT
                                                     : NARROW_LANE_SHIFT;
    if (reservations_try_book(reservations, lane_shift, first, second, &earliest, last))
        return earliest;
    reservations->now = cycle_of(core.cursor->current->dispatch);
    return reservations_book(reservations, first, second, earliest, last);
}

HOT_INLINE bool pipeline_issues_in_order(Core core)
{
    return core.shape == SHAPE_ANY && core.pipeline->issues_in_order;
}

/* The pool that limits integer operations. SHAPE_PLAIN has an ALU for every issue slot. */
HOT_INLINE Pool pipeline_integer_pool(Core core)
{
    return core.shape == SHAPE_PLAIN ? POOL_ISSUE : POOL_INTEGER;
}

/* Takes an issue slot and a unit, unless there is none by `last`. */
HOT_INLINE Cycle pipeline_issue_by(Core core, Pool pool, Cycle earliest, Cycle last)
{
    FrontEnd *front = &core.pipeline->front;
    if (pipeline_issues_in_order(core))
        earliest = later(earliest, front->last_issue);
    Cycle issue = pipeline_book(core, pool, POOL_ISSUE, earliest, last);
    if (pipeline_issues_in_order(core))
        front->last_issue = issue;
    return issue;
}

HOT_INLINE Cycle pipeline_issue(Core core, Pool pool, Cycle earliest)
{
    return pipeline_issue_by(core, pool, earliest, NEVER);
}

/* Notes when a load or store leaves its queue. Dispatch stops while that queue is full. */
HOT_INLINE void pipeline_release_access(Core core, Slot commit)
{
    Slot *access = core.pipeline->front.access++;
    *access = commit;
    stage_hold(&core.cursor->dispatch, access[1 + core.pipeline->load_store_queue_back]);
}

/* The last step in timing an instruction. It gives the first slot of the cycle. */
HOT_INLINE Slot pipeline_commit(Core core, Cycle finish)
{
    Cursor *cursor = core.cursor;
    if (core_is_observed(core))
        core.pipeline->observed.finish = finish;
    Slot slot = stage_take(&cursor->commit, core.pipeline->commit_step, first_slot(finish + 1));
    return cursor->current++->commit = slot_floor(slot);
}
