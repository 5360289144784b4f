#include "sim/wrong_path.h"

#include "base/alloc.h"
#include "sim/execute_group.h"

enum { SHADOW_STORE_BITS = 6, KNOWN_PREDICTIONS = 64 };

/* A wrong-path store, kept only to forward its value. */
typedef struct {
    uint64_t path; /* the number of the wrong path that made it */
    uint64_t address, value;
    Cycle value_ready;
} ShadowStore;

/* A wrong path moves no history, so a conditional branch that it meets again gets the same
 * prediction, unless an update has come due meanwhile. */
typedef struct {
    uint64_t pc, stamp; /* the number of the path plus that of the updates; both only rise */
    Prediction prediction;
} KnownPrediction;

struct WrongPath {
    Pipeline *pipeline;
    const Memory *memory;
    uint64_t number;
    Cycle deadline;      /* nothing happens from this cycle on */
    uint64_t queue_room; /* for instructions that will never issue */
    WrongPathCounters counts;
    Cycle ready[REG_COUNT];
    Cpu cpu;
    ShadowStore stores[1 << SHADOW_STORE_BITS];
    KnownPrediction predictions[KNOWN_PREDICTIONS];
};

WrongPath *wrong_path_create(Pipeline *pipeline)
{
    WrongPath *path = alloc_zeroed(1, sizeof *path);
    path->pipeline = pipeline;
    return path;
}

void wrong_path_destroy(WrongPath *path)
{
    free(path);
}

HOT_INLINE ShadowStore *shadow_slot(WrongPath *path, uint64_t address)
{
    return &path->stores[hash_to_bits(address, SHADOW_STORE_BITS)];
}

/* Gives a cycle from the deadline on to what cannot issue before it. */
HOT_INLINE Cycle try_issue(WrongPath *path, Core core, Pool pool, Cycle earliest)
{
    if (!pipeline_issues_in_order(core) && earliest >= path->deadline)
        return earliest;
    return pipeline_issue_by(core, pool, earliest, path->deadline - 1);
}

/* Gives whether the instruction finishes too late for any other to use its result. */
HOT_INLINE bool finishes_too_late(WrongPath *path, Core core, const Instruction *instruction,
                                  Cycle finish)
{
    path->ready[instruction->rc] = finish;
    if (finish < path->deadline)
        return false;
    if (core.shape != SHAPE_PLAIN && RARELY(--path->queue_room == 0))
        pipeline_hold_dispatch(core, path->deadline);
    return true;
}

HOT_INLINE Cycle generate_address(WrongPath *path, Core core, const DynamicInstruction *dynamic)
{
    Cycle ready = later(path->ready[dynamic->instruction->rb], dynamic->dispatch + 1);
    pipeline_release_access(core, first_slot(path->deadline));
    return CORE_CONSTANT(core, address_latency, 0)
               ? ready
               : try_issue(path, core, pipeline_integer_pool(core), ready) + 1;
}

static Cycle read_slowly(WrongPath *path, uint64_t pc, uint64_t address, Cycle now)
{
    Port *port = &path->pipeline->memory.ports[SIDE_DATA];
    Core core = core_of(path->pipeline);
    Access access = {core_place(core, pc), address, FOR_LOAD};
    Cycle translated =
        port_try_translate(port, address, now) ? now : port_translate(port, access, now).arrival;
    access.address = core_place(core, address);
    if (port_try_access(port, access.address, false, now))
        return translated;
    if (port_is_blocked(port, access.address, now, path->deadline))
        return path->deadline;
    return later(translated, port_access(port, access, now).arrival);
}

/* Gives the cycle in which the load finishes. */
HOT_INLINE Cycle read_cache(WrongPath *path, Core core, uint64_t pc, uint64_t address, Cycle start)
{
    Port *port = &core.pipeline->memory.ports[SIDE_DATA];
    if (RARELY(!memory_allows(path->memory, address, MEMORY_READ)))
        return start + 1;
    path->counts.loads++;
    if (port_try_translate(port, address, start) &&
        port_try_access(port, core_place(core, address), false, start))
        return start + port->l1_latency;
    return later(start + port->l1_latency, read_slowly(path, pc, address, start));
}

#define EXECUTE_CASE(name, ...)                                             \
    case OP_##name:                                                         \
        execute_##name(&path->cpu, path->memory, instruction, pc, &effect); \
        break;

HOT_INLINE void execute_load(WrongPath *path, const Instruction *instruction, uint64_t pc)
{
    Effect effect;
    switch (instruction->operation) {
        ISA_LOADS(EXECUTE_CASE)
    default:
        break;
    }
}

HOT_INLINE void execute_operate(WrongPath *path, const Instruction *instruction, uint64_t pc)
{
    Effect effect;
    switch (instruction->operation) {
        ISA_OPERATES(EXECUTE_CASE)
    default:
        __builtin_unreachable();
    }
}

HOT_INLINE void run_load(WrongPath *path, Core core, const DynamicInstruction *dynamic, uint64_t pc)
{
    Pipeline *pipeline = core.pipeline;
    const Instruction *instruction = dynamic->instruction;
    uint64_t address = instruction_address(instruction, &path->cpu);
    Cycle addressed = generate_address(path, core, dynamic);
    pipeline_note_operands(core, addressed);
    Cycle earliest = later(addressed, pipeline->front.loads_from);
    const StoreInFlight *older = store_queue_find(&pipeline->stores, address, addressed);
    if (older)
        earliest = later(earliest, store_available(core, older));
    Cycle start = time_access_start(core, try_issue(path, core, POOL_MEMORY, earliest));
    if (finishes_too_late(path, core, instruction, start))
        return;

    const ShadowStore *store = shadow_slot(path, address);
    if (RARELY((store->path == path->number) & (store->address == address))) {
        path->cpu.reg[instruction->rc] = store->value;
        path->ready[instruction->rc] =
            later(start, store->value_ready) + pipeline->config.forward_latency;
        return;
    }
    path->ready[instruction->rc] = read_cache(path, core, pc, address, start);
    execute_load(path, instruction, pc);
}

HOT_INLINE void run_store(WrongPath *path, Core core, const DynamicInstruction *dynamic)
{
    const Instruction *instruction = dynamic->instruction;
    uint64_t address = instruction_address(instruction, &path->cpu);
    Cycle addressed = generate_address(path, core, dynamic);
    Cycle value_ready = later(addressed, path->ready[instruction->ra]);
    pipeline_note_operands(core, value_ready);
    order_loads_after_store(core, addressed);
    finishes_too_late(path, core, instruction, value_ready);
    *shadow_slot(path, address) =
        (ShadowStore){path->number, address, path->cpu.reg[instruction->ra], value_ready};
}

/* A trap would wait for commit, which never comes; until then the result is simply wrong. */
HOT_INLINE void run_arithmetic(WrongPath *path, Core core, const DynamicInstruction *dynamic,
                               uint64_t pc, TimingClass timed_as)
{
    const Instruction *instruction = dynamic->instruction;
    Cycle ready = operands_ready(path->ready, instruction);
    pipeline_note_operands(core, ready);
    Pool pool = timed_as == TIMED_SIMPLE ? pipeline_integer_pool(core) : dynamic->timing->pool;
    Cycle latency = timed_as == TIMED_SIMPLE ? 1 : dynamic->timing->latency;
    Cycle issue = try_issue(path, core, pool, later(ready, dynamic->dispatch + 1));
    if (finishes_too_late(path, core, instruction, issue + latency))
        return;
    Effect effect;
    if (timed_as == TIMED_SIMPLE)
        execute_operate(path, instruction, pc);
    else if (timed_as != TIMED_CONDITIONAL)
        execute_any(&path->cpu, path->memory, instruction, pc, &effect);
}

HOT_INLINE void run_instruction(WrongPath *path, Core core, const DynamicInstruction *dynamic,
                                uint64_t pc)
{
    TimingClass timed_as = dynamic->timing->timed_as;
    path->counts.executed++;
    if (timed_as == TIMED_SIMPLE)
        run_arithmetic(path, core, dynamic, pc, TIMED_SIMPLE);
    else if (timed_as == TIMED_LOAD || timed_as == TIMED_IDLE_LOAD || timed_as == TIMED_PREFETCH)
        run_load(path, core, dynamic, pc);
    else if (timed_as == TIMED_STORE)
        run_store(path, core, dynamic);
    else if (timed_as != TIMED_NOP)
        run_arithmetic(path, core, dynamic, pc, timed_as);
}

/* Gives the cycle of the dispatch, which may be too late to happen. */
HOT_INLINE Cycle dispatch_and_run(WrongPath *path, Core core, const Instruction *instruction,
                                  uint64_t pc, Cycle fetch)
{
    const OperationTiming *timing = operation_timing_of(&core.pipeline->timings, instruction);
    pipeline_hold_dispatch(core, fetch + 1);
    if (RARELY(timing->timed_as == TIMED_SERIAL))
        pipeline_hold_dispatch(core, path->deadline);
    Cycle dispatch = pipeline_dispatch(core, NULL);
    if (dispatch < path->deadline)
        run_instruction(path, core,
                        &(DynamicInstruction){instruction, timing, NULL, fetch, dispatch}, pc);
    return dispatch;
}

HOT_INLINE Prediction predict(WrongPath *path, Core core, uint64_t pc, BranchKind kind, Cycle now)
{
    UpdateQueue *updates = &core.pipeline->updates;
    if (core_updates_lazily(core))
        lazy_updates_catch_up(&core.pipeline->lazy_updates, updates, pc, now);
    else
        update_queue_drain(updates, now);
    if (kind != BRANCH_CONDITIONAL || core.shape == SHAPE_PLAIN || core_updates_lazily(core))
        return branch_predict(core, pc, kind, false);
    KnownPrediction *known = &path->predictions[pc / 4 % KNOWN_PREDICTIONS];
    uint64_t stamp = path->number + updates->first;
    if (known->pc != pc || known->stamp != stamp)
        *known = (KnownPrediction){pc, stamp, branch_predict(core, pc, kind, false)};
    return known->prediction;
}

/* Fetch follows the prediction, right or wrong. Gives the next pc, which is 0 if there is none. */
HOT_INLINE uint64_t follow_prediction(WrongPath *path, Core core, const Instruction *instruction,
                                      uint64_t pc, Cycle fetch, Cycle dispatch)
{
    Pipeline *pipeline = core.pipeline;
    if (RARELY(!CORE_CONSTANT(core, predicts_targets, true)))
        return pc + 4;
    Prediction prediction = predict(path, core, core_place(core, pc), instruction->branch, fetch);
    if (!prediction.taken)
        return pc + 4;
    pipeline_follow_branch(core, fetch);
    if (prediction.target || !branch_is_direct(instruction->branch))
        return core_address_of(core, prediction.target);
    stage_hold(&pipeline->front.fetch, first_slot(dispatch + pipeline->refetch_delay));
    return pc + instruction->immediate;
}

/* Runs up to `count` instructions of one fetch line. Gives the next pc, or 0 when time is up. */
HOT_INLINE uint64_t run_line(WrongPath *path, Core core, const Instruction *instruction,
                             uint64_t pc, uint64_t count)
{
    for (const Instruction *end = instruction + count; instruction < end; instruction++, pc += 4) {
        Cycle fetch = pipeline_take_fetch_slot(core);
        if (fetch >= path->deadline)
            return 0;
        Cycle dispatch = path->deadline;
        if (cycle_of(core.cursor->dispatch) < path->deadline)
            dispatch = dispatch_and_run(path, core, instruction, pc, fetch);
        else
            core.cursor->current->dispatch = core.cursor->dispatch;
        core.cursor->current++;
        if (core_is_observed(core))
            core.pipeline->observer.observe(core.pipeline->observer.context,
                                            &(TimedInstruction){instruction, pc, .fetch = fetch,
                                                                dispatch, path->deadline,
                                                                .wrong_path = true});
        if (instruction->class == CLASS_BRANCH) {
            uint64_t next_pc = follow_prediction(path, core, instruction, pc, fetch, dispatch);
            if (next_pc != pc + 4)
                return next_pc;
        }
    }
    return pc;
}

/* Decoding a page would fix its contents before the other modes do, so a wrong path that comes to
 * new code decodes one instruction at a time. */
static const Instruction *decode_uncached(const Memory *memory, uint64_t pc, Instruction *scratch)
{
    uint32_t word;
    if (!memory_allows(memory, pc, MEMORY_EXECUTE))
        return NULL;
    memcpy(&word, memory->base + pc, sizeof word);
    *scratch = instruction_decode(word);
    return scratch;
}

/* Gives how many instructions it fetched. */
HOT_INLINE uint64_t run_lines(WrongPath *path, Pipeline *pipeline, Shape shape, const Code *code,
                              uint64_t pc)
{
    Cursor cursor = pipeline->front.cursor;
    Core core = {pipeline, &cursor, shape};
    const Releases *start = cursor.current;
    while (pc && pipeline_next_fetch(core) < path->deadline) {
        Instruction scratch;
        const Instruction *first = code_peek(code, pc);
        uint64_t count = first ? pipeline_run_size(core, pc) / 4 : 1;
        if (RARELY(!first) && !(first = decode_uncached(path->memory, pc, &scratch)))
            break;
        pipeline_fetch_line(core, pc, false);
        pc = run_line(path, core, first, pc, count);
    }
    return cursor.current - start;
}

#define DEFINE_LOOP(name, shape, attributes)                                                     \
    attributes static uint64_t run_##name(WrongPath *restrict path, Pipeline *restrict pipeline, \
                                          const Code *code, uint64_t pc)                         \
    {                                                                                            \
        return run_lines(path, pipeline, shape, code, pc);                                       \
    }
EACH_SHAPE(DEFINE_LOOP)

#define NAME_LOOP(name, shape, attributes) [shape] = run_##name,
static uint64_t (*const loops[])(WrongPath *, Pipeline *, const Code *,
                                 uint64_t) = {EACH_SHAPE(NAME_LOOP)};

/* Called with -1 before a wrong path and +1 after it, this counts the misses in between. */
static void count_misses(Counters *counters, uint64_t sign)
{
#pragma GCC unroll 16
    for (CacheId id = 0; id < CACHE_COUNT; id++)
        counters->caches[id].wrong_path_misses += sign * counters->caches[id].misses;
}

static void count_work(Counters *counters, WrongPathCounters work)
{
    counters->wrong_path.fetched += work.fetched;
    counters->wrong_path.executed += work.executed;
    counters->wrong_path.loads += work.loads;
    counters->l1i.accesses += work.fetched;
    counters->itlb.accesses += work.fetched;
    counters->l1d.accesses += work.loads;
    counters->dtlb.accesses += work.loads;
}

static void begin(WrongPath *path, const Cpu *cpu, const Memory *memory, Cycle deadline)
{
    path->memory = memory;
    path->number++;
    path->deadline = deadline;
    uint32_t queue = path->pipeline->config.integer_queue;
    path->queue_room = queue ? queue : UINT64_MAX;
    path->counts = (WrongPathCounters){0};
    path->cpu = *cpu;
    memcpy(path->ready, path->pipeline->ready, sizeof path->ready);
}

void wrong_path_run(WrongPath *path, const Cpu *cpu, const Memory *memory, const Code *code,
                    const Misprediction *misprediction)
{
    Pipeline *pipeline = path->pipeline;
    /* Without wrong-path execution, sim-outorder still fills its fetch queue. */
    if (!pipeline->config.wrong_path && !pipeline->quirks)
        return;
    Counters *counters = &pipeline->machine->counters;
    FrontEnd front = pipeline->front;
    if (!pipeline->config.wrong_path)
        pipeline_hold_dispatch(core_of(pipeline), misprediction->resolved);

    begin(path, cpu, memory, misprediction->resolved);
    count_misses(counters, -UINT64_C(1));
    uint64_t pc = core_address_of(core_of(pipeline), misprediction->pc);
    path->counts.fetched = loops[pipeline->shape](path, pipeline, code, pc);
    count_misses(counters, 1);
    count_work(counters, path->counts);
    pipeline->front = front;
}
