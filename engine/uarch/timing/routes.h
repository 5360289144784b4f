/* How each kind of instruction other than a branch goes from dispatch to commit. */
#pragma once

#include "uarch/timing/pipeline.h"

/* An instruction that has been executed and dispatched. */
typedef struct {
    const Instruction *instruction;
    const Recipe *recipe;
    uint64_t pc;
    Cycle fetch, dispatch;
    bool usual, lean; /* see pipeline_is_usual */
} Visit;

HOT_INLINE QueueName visit_queue(const Visit *visit)
{
    return visit->lean ? QUEUE_NONE : visit->recipe->queue;
}

HOT_INLINE Cycle route_issue(Pipeline *pipeline, const Visit *visit, Pool pool, Cycle earliest)
{
    return pipeline_issue_by(pipeline, visit->usual, pool, earliest, NEVER);
}

HOT_INLINE Cycle operands_ready(const Cycle *ready, const Instruction *instruction)
{
    return later(ready[instruction->ra], ready[instruction->rb]);
}

HOT_INLINE void route_simple(Pipeline *pipeline, const Visit *visit)
{
    Cycle ready = operands_ready(pipeline->ready, visit->instruction);
    pipeline_note_operands(pipeline, ready);
    Cycle issue = route_issue(pipeline, visit, POOL_INTEGER, later(ready, visit->dispatch + 1));
    pipeline_leave_queue(pipeline, visit_queue(visit), issue);
    pipeline->ready[visit->instruction->rc] = issue + 1;
    pipeline_commit(pipeline, issue + 1);
}

/* Keeps a unit that is not pipelined for the rest of its interval, and gives the cycle at which the
 * operation in effect began: older operations may have booked some of those cycles already. */
Cycle route_keep_unit(Pipeline *pipeline, const Recipe *recipe, Cycle issue);

HOT_INLINE Cycle route_finish(Pipeline *pipeline, const Recipe *recipe, Cycle issue)
{
    if (RARELY(recipe->interval > 1))
        issue = route_keep_unit(pipeline, recipe, issue);
    return issue + recipe->latency;
}

HOT_INLINE void route_complex(Pipeline *pipeline, const Visit *visit)
{
    const Recipe *recipe = visit->recipe;
    Cycle *result = &pipeline->ready[visit->instruction->rc];
    Cycle ready = later(operands_ready(pipeline->ready, visit->instruction),
                        *result & -(Cycle)recipe->reads_result);
    pipeline_note_operands(pipeline, ready);
    Cycle issue = route_issue(pipeline, visit, recipe->pool, later(ready, visit->dispatch + 1));
    pipeline_leave_queue(pipeline, recipe->queue, issue);
    Cycle finish = *result = route_finish(pipeline, recipe, issue);
    pipeline_pass(pipeline, issue + 1);
    pipeline_stall(pipeline, STACK_EXECUTE, finish);
    pipeline_commit(pipeline, finish);
}

/* The first cycle in which an access can issue, as far as its address goes. Unless the address is
 * an operation of its own, the access spends its first cycle on it. */
HOT_INLINE Cycle route_address(Pipeline *pipeline, const Visit *visit)
{
    Cycle ready = later(pipeline->ready[visit->instruction->rb], visit->dispatch + 1);
    return pipeline->core.split_address ? route_issue(pipeline, visit, POOL_INTEGER, ready) + 1
                                        : ready;
}

HOT_INLINE Cycle route_access_start(const Pipeline *pipeline, Cycle issue)
{
    return issue + !pipeline->core.split_address;
}

/* Holds a load back for an older store to its address: gives the cycle in which it may issue. */
HOT_INLINE Cycle route_await_store(const Pipeline *pipeline, const StoreInFlight *store,
                                   uint64_t address, Cycle earliest)
{
    Cycle available = pipeline->core.forwarding ? store->value_ready : store->commit;
    return later(earliest, available & -(Cycle)(store->address == address));
}

/* The slow cases of an access that starts at `now`. Each gives the cycle in which it finishes, and
 * charges the wait beyond `hit`. */
Cycle route_load_slowly(Pipeline *pipeline, uint64_t pc, uint64_t address, Cycle now, Cycle hit,
                        bool needs_line);
Cycle route_translate_slowly(Pipeline *pipeline, uint64_t address, Cycle now, Cycle hit);
Cycle route_store_slowly(Pipeline *pipeline, uint64_t pc, uint64_t address, Cycle now);

/* `readable` is false only for a prefetch of an address that the guest may not read. */
HOT_INLINE void route_load(Pipeline *pipeline, const Visit *visit, uint64_t address, bool readable)
{
    Port *port = &pipeline->memory.ports[SIDE_DATA];
    const StoreInFlight *store = pipeline_store_slot(pipeline, address);
    Cycle addressed = route_address(pipeline, visit);
    pipeline_note_operands(pipeline, addressed);
    Cycle earliest =
        route_await_store(pipeline, store, address, later(addressed, pipeline->front.loads_from));
    Cycle issue = route_issue(pipeline, visit, POOL_MEMORY, earliest);
    pipeline_leave_queue(pipeline, visit_queue(visit), issue);
    if (RARELY(pipeline->core.load_ordering == LOADS_IN_ORDER))
        pipeline->front.loads_from = issue;

    Cycle start = route_access_start(pipeline, issue);
    bool forwarded = (store->address == address) & (store->commit > issue);
    Cycle finish = start + (forwarded ? pipeline->core.forward_latency : port->l1_latency);
    if (readable && RARELY(!port_try_translate(port, address, start) ||
                           !port_try_access(port, address, false, start)))
        finish = route_load_slowly(pipeline, visit->pc, address, start, finish,
                                   !forwarded && visit->recipe->route != ROUTE_PREFETCH);
    pipeline->ready[visit->instruction->rc] = finish;
    pipeline_release_access(pipeline, pipeline_commit(pipeline, finish));
}

/* A store issues into its queue entry, and goes to the cache as it commits. */
HOT_INLINE void route_store(Pipeline *pipeline, const Visit *visit, uint64_t address)
{
    Port *port = &pipeline->memory.ports[SIDE_DATA];
    Cycle addressed = route_address(pipeline, visit);
    Cycle value_ready = later(addressed, pipeline->ready[visit->instruction->ra]);
    pipeline_note_operands(pipeline, value_ready);
    Cycle issue = route_issue(pipeline, visit, POOL_ISSUE, value_ready);
    pipeline_leave_queue(pipeline, visit_queue(visit), issue);
    if (pipeline->core.load_ordering != LOADS_ORACLE)
        pipeline->front.loads_from =
            later(pipeline->front.loads_from, route_access_start(pipeline, addressed));

    Cycle finish = route_access_start(pipeline, issue);
    if (RARELY(!port_try_translate(port, address, finish)))
        finish = route_translate_slowly(pipeline, address, finish, finish);
    pipeline->ready[visit->instruction->rc] = finish;

    Cycle write = later(finish + 1, pace_peek(&pipeline->commit));
    write =
        calendar_book(&pipeline->calendar, visit->usual, POOL_MEMORY, POOL_MEMORY, write, NEVER);
    if (RARELY(!port_try_access(port, address, true, write)))
        write = route_store_slowly(pipeline, visit->pc, address, write);
    Cycle commit = pipeline_commit(pipeline, write - 1);
    *pipeline_store_slot(pipeline, address) =
        (StoreInFlight){address, route_access_start(pipeline, value_ready), commit};
    pipeline_release_access(pipeline, commit);
}

HOT_INLINE void route_nop(Pipeline *pipeline, const Visit *visit)
{
    pipeline_commit(pipeline, visit->dispatch + PIPELINE_DEPTH - 1);
}
