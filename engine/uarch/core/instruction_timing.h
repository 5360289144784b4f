/* How each kind of instruction other than a branch goes from dispatch to commit. */
#pragma once

#include "uarch/core/pipeline.h"

/* An instruction that has been executed, and is on its way. */
typedef struct {
    const Instruction *instruction;
    const OperationTiming *timing;
    IssueQueue *queue; /* that it waits in, or NULL */
    Cycle fetch, dispatch;
} DynamicInstruction;

/* Takes an instruction through fetch and dispatch. `integer` is a promise that it uses an integer
 * unit or a memory port, which spares looking up its queue. */
HOT_INLINE void time_front_end(Core core, DynamicInstruction *dynamic, bool integer)
{
    QueueName name = integer ? QUEUE_INTEGER : dynamic->timing->queue;
    bool waits = integer ? core.pipeline->config.integer_queue : name != QUEUE_NONE;
    dynamic->queue = core.shape != SHAPE_PLAIN && waits ? &core.pipeline->queues[name] : NULL;
    dynamic->fetch = pipeline_fetch(core);
    dynamic->dispatch = pipeline_dispatch(core, dynamic->queue);
}

/* Takes an issue slot and a unit, and leaves the issue queue. */
HOT_INLINE Cycle time_issue(Core core, const DynamicInstruction *dynamic, Pool pool, Cycle earliest)
{
    Cycle issue = pipeline_issue(core, pool, earliest);
    if (core_is_observed(core))
        core.pipeline->observed.issue = issue;
    if (dynamic->queue)
        issue_queue_enter(dynamic->queue, dynamic->dispatch, issue);
    return issue;
}

HOT_INLINE Cycle operands_ready(const Cycle *ready, const Instruction *instruction)
{
    return later(ready[instruction->ra], ready[instruction->rb]);
}

HOT_INLINE void time_simple(Core core, const DynamicInstruction *dynamic)
{
    Cycle ready = operands_ready(core.pipeline->ready, dynamic->instruction);
    pipeline_note_operands(core, ready);
    Cycle issue =
        time_issue(core, dynamic, pipeline_integer_pool(core), later(ready, dynamic->dispatch + 1));
    core.pipeline->ready[dynamic->instruction->rc] = issue + 1;
    pipeline_commit(core, issue + 1);
}

/* Keeps a unit that is not pipelined for the rest of its interval, and gives the cycle at which the
 * operation in effect began: older operations may have booked some of those cycles already. */
Cycle occupy_unit(Pipeline *pipeline, const OperationTiming *timing, Cycle issue);

HOT_INLINE Cycle time_finish(Core core, const OperationTiming *timing, Cycle issue)
{
    if (RARELY(timing->interval > 1))
        issue = occupy_unit(core_save(core), timing, issue);
    return issue + timing->latency;
}

HOT_INLINE void time_complex(Core core, const DynamicInstruction *dynamic)
{
    const OperationTiming *timing = dynamic->timing;
    Cycle *result = &core.pipeline->ready[dynamic->instruction->rc];
    Cycle ready = later(operands_ready(core.pipeline->ready, dynamic->instruction),
                        *result & -(Cycle)timing->reads_result);
    pipeline_note_operands(core, ready);
    Cycle issue = time_issue(core, dynamic, timing->pool, later(ready, dynamic->dispatch + 1));
    Cycle finish = *result = time_finish(core, timing, issue);
    pipeline_stall(core, STACK_EXECUTE, issue + 1, finish);
    pipeline_commit(core, finish);
}

/* The first cycle in which an access can issue, as far as its address goes. Unless the address is
 * an operation of its own, the access spends its first cycle on it. */
HOT_INLINE Cycle time_address(Core core, const DynamicInstruction *dynamic)
{
    Cycle ready = later(core.pipeline->ready[dynamic->instruction->rb], dynamic->dispatch + 1);
    return CORE_CONSTANT(core, address_latency, 0)
               ? ready
               : pipeline_issue(core, pipeline_integer_pool(core), ready) + 1;
}

HOT_INLINE Cycle time_access_start(Core core, Cycle issue)
{
    return issue + CORE_CONSTANT(core, address_latency, 0);
}

/* The cycle from which a load may issue after an older store to its address. */
HOT_INLINE Cycle store_available(Core core, const StoreInFlight *store)
{
    return core.pipeline->config.forwarding ? store->value_ready : store->commit;
}

/* Holds back younger loads, if they wait for the addresses of older stores. */
HOT_INLINE void order_loads_after_store(Core core, Cycle addressed)
{
    FrontEnd *front = &core.pipeline->front;
    if (CORE_CONSTANT(core, config.load_ordering, LOADS_CONSERVATIVE) != LOADS_ORACLE)
        front->loads_from = later(front->loads_from, time_access_start(core, addressed));
}

/* The slow cases of an access that starts at `now`. Each gives the cycle in which it finishes, and
 * charges the wait beyond `hit`. */
Cycle time_translation_slowly(Pipeline *pipeline, const Instruction *instruction, uint64_t address,
                              AccessType type, Cycle now, Cycle hit);
Cycle time_load_slowly(Pipeline *pipeline, const Instruction *instruction, uint64_t address,
                       Cycle now, Cycle hit, bool forwarded);
Cycle time_store_slowly(Pipeline *pipeline, const Instruction *instruction, uint64_t address,
                        Cycle now);

/* `readable` is false only for a prefetch of an address that the guest may not read. */
HOT_INLINE void time_load(Core core, const DynamicInstruction *dynamic, uint64_t address,
                          bool readable)
{
    Pipeline *pipeline = core.pipeline;
    Port *port = &pipeline->memory.ports[SIDE_DATA];
    Cycle addressed = time_address(core, dynamic);
    pipeline_note_operands(core, addressed);
    Cycle earliest = later(addressed, pipeline->front.loads_from);
    const StoreInFlight *store = store_queue_find(&pipeline->stores, address, addressed);
    if (store)
        earliest = later(earliest, store_available(core, store));
    Cycle issue = time_issue(core, dynamic, POOL_MEMORY, earliest);
    if (RARELY(CORE_CONSTANT(core, config.load_ordering, LOADS_CONSERVATIVE) == LOADS_IN_ORDER))
        pipeline->front.loads_from = issue;

    Cycle start = time_access_start(core, issue);
    bool forwarded = store && store->commit > issue;
    if (core_is_observed(core))
        pipeline->observed.forwarded = forwarded;
    Cycle finish = start + (forwarded ? pipeline->config.forward_latency : port->l1_latency);
    if (readable && RARELY(!port_try_translate(port, address, start)))
        finish = time_translation_slowly(core_save(core), dynamic->instruction, address, FOR_LOAD,
                                         start, finish);
    if (readable && RARELY(!port_try_access(port, core_place(core, address), false, start)))
        finish = time_load_slowly(core_save(core), dynamic->instruction, address, start, finish,
                                  forwarded);
    pipeline->ready[dynamic->instruction->rc] = finish;
    pipeline_release_access(core, pipeline_commit(core, finish));
}

/* A store issues into its queue entry, and goes to the cache as it commits. */
HOT_INLINE void time_store(Core core, const DynamicInstruction *dynamic, uint64_t address)
{
    Pipeline *pipeline = core.pipeline;
    Port *port = &pipeline->memory.ports[SIDE_DATA];
    Cycle addressed = time_address(core, dynamic);
    Cycle value_ready = later(addressed, pipeline->ready[dynamic->instruction->ra]);
    pipeline_note_operands(core, value_ready);
    order_loads_after_store(core, addressed);
    Cycle finish = time_access_start(core, time_issue(core, dynamic, POOL_ISSUE, value_ready));
    if (RARELY(!port_try_translate(port, address, finish)))
        finish = time_translation_slowly(core_save(core), dynamic->instruction, address, FOR_STORE,
                                         finish, finish);
    pipeline->ready[dynamic->instruction->rc] = finish;

    Cycle write = later(finish + 1, cycle_of(core.cursor->commit));
    write = pipeline_book(core, POOL_MEMORY, POOL_MEMORY, write, NEVER);
    if (RARELY(!port_try_access(port, core_place(core, address), true, write)))
        write = time_store_slowly(core_save(core), dynamic->instruction, address, write);
    Slot commit = pipeline_commit(core, write - 1);
    store_queue_add(&pipeline->stores, address, dynamic->dispatch,
                    time_access_start(core, value_ready), cycle_of(commit));
    pipeline_release_access(core, commit);
}

HOT_INLINE void time_nop(Core core, const DynamicInstruction *dynamic)
{
    pipeline_commit(core, dynamic->dispatch + PIPELINE_DEPTH - 1);
}
