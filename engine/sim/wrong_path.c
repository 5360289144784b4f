#include "sim/wrong_path.h"

#include "base/alloc.h"
#include "isa/execute.h"

enum { SHADOW_STORE_BITS = 6 };

/* A wrong-path store, kept only to forward its value. */
typedef struct {
    uint64_t path; /* the number of the wrong path that made it */
    uint64_t address, value;
    Cycle value_ready;
} ShadowStore;

struct WrongPath {
    Pipeline *pipeline;
    const Memory *memory;
    uint64_t number;
    Cycle deadline;   /* nothing happens from this cycle on */
    Cycle loads_from; /* as the pipeline's */
    uint64_t waiting; /* instructions that will never leave the issue queues */
    uint64_t queue_room;
    WrongPathCounters counts;
    Cycle ready[REG_COUNT];
    Cpu cpu;
    ShadowStore stores[1 << SHADOW_STORE_BITS];
};

WrongPath *wrong_path_create(Pipeline *pipeline)
{
    WrongPath *path = alloc_zeroed(1, sizeof *path);
    path->pipeline = pipeline;
    path->queue_room = pipeline->core.integer_queue ? pipeline->core.integer_queue : UINT64_MAX;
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

/* As pipeline_issue. What cannot issue before the deadline takes nothing. */
HOT_INLINE Cycle try_issue(WrongPath *path, Pool pool, Cycle earliest)
{
    Pipeline *pipeline = path->pipeline;
    if (RARELY(pipeline->issues_in_order))
        earliest = later(earliest, pipeline->last_issue);
    if (earliest < path->deadline)
        earliest = calendar_book_by(&pipeline->calendar, pool, POOL_ISSUE, earliest, path->deadline - 1);
    return pipeline->last_issue = earliest;
}

HOT_INLINE Cycle time_address(WrongPath *path, const Instruction *instruction, Cycle dispatch)
{
    Cycle ready = later(path->ready[instruction->rb], dispatch + 1);
    pipeline_release_access(path->pipeline, path->deadline);
    return path->pipeline->core.split_address ? try_issue(path, POOL_INTEGER, ready) + 1 : ready;
}

static Cycle load_slowly(WrongPath *path, uint64_t pc, uint64_t address, Cycle now)
{
    Port *port = &path->pipeline->memory.ports[SIDE_DATA];
    Cycle translated = port_translate(port, address, now);
    if (port_is_blocked(port, address, now, path->deadline))
        return path->deadline;
    return later(translated, port_access(port, pc, address, false, now).arrival);
}

/* The load has read memory as the right path left it. Gives the cycle in which it finishes. */
HOT_INLINE Cycle time_load(WrongPath *path, const Instruction *instruction, uint64_t pc,
                           uint64_t address, Cycle dispatch)
{
    Pipeline *pipeline = path->pipeline;
    Port *port = &pipeline->memory.ports[SIDE_DATA];
    Cycle issue = time_address(path, instruction, dispatch);
    pipeline_note_operands(pipeline, issue);
    issue = route_await_store(pipeline, pipeline_store_slot(pipeline, address), address,
                              later(issue, path->loads_from));
    Cycle start = route_access_start(pipeline, try_issue(path, POOL_MEMORY, issue));

    const ShadowStore *store = shadow_slot(path, address);
    if (RARELY((store->path == path->number) & (store->address == address))) {
        path->cpu.reg[instruction->rc] = store->value;
        return later(start, store->value_ready) + pipeline->core.forward_latency;
    }
    if (start >= path->deadline || !memory_allows(path->memory, address, MEMORY_READ))
        return start + 1;
    path->counts.loads++;
    if (port_try_translate(port, address, start) && port_try_access(port, address, false, start))
        return start + port->l1_latency;
    return later(start + port->l1_latency, load_slowly(path, pc, address, start));
}

HOT_INLINE Cycle time_store(WrongPath *path, const Instruction *instruction, uint64_t address,
                            Cycle dispatch)
{
    Pipeline *pipeline = path->pipeline;
    Cycle addressed = time_address(path, instruction, dispatch);
    Cycle value_ready = later(addressed, path->ready[instruction->ra]);
    pipeline_note_operands(pipeline, value_ready);
    if (pipeline->core.load_ordering != LOADS_ORACLE)
        path->loads_from = later(path->loads_from, route_access_start(pipeline, addressed));
    *shadow_slot(path, address) =
        (ShadowStore){path->number, address, path->cpu.reg[instruction->ra], value_ready};
    return value_ready + 1;
}

/* A trap would wait for commit, which never comes; until then the result is simply wrong. */
HOT_INLINE void execute(WrongPath *path, const Instruction *instruction, const Recipe *recipe,
                        uint64_t pc, Cycle dispatch)
{
    uint64_t address = instruction_address(instruction, &path->cpu);
    Cycle finish;
    if (recipe->route == ROUTE_STORE) {
        finish = time_store(path, instruction, address, dispatch);
    } else {
        Effect effect;
        isa_execute(&path->cpu, path->memory, instruction, pc, &effect);
        if (recipe->route == ROUTE_LOAD || recipe->route == ROUTE_PREFETCH) {
            finish = time_load(path, instruction, pc, address, dispatch);
        } else {
            Cycle ready = operands_ready(path->ready, instruction);
            pipeline_note_operands(path->pipeline, ready);
            finish = later(ready, dispatch + 1);
 if (recipe->route != ROUTE_NOP) finish = try_issue(path, recipe->pool, finish) + recipe->latency;
        }
    }
    path->ready[instruction->rc] = finish;
    path->counts.executed++;
    path->waiting += finish > path->deadline;
    if (RARELY(path->waiting >= path->queue_room))
        pace_hold(&path->pipeline->front.dispatch, path->deadline);
}

/* Fetch follows the forecast, right or wrong. Gives the next pc, which is 0 if there is none. */
HOT_INLINE uint64_t follow_forecast(Pipeline *pipeline, const Instruction *instruction, uint64_t pc,
                                    Cycle fetch, Cycle dispatch)
{
    if (RARELY(pipeline->forecaster.unit->predictor->targets != TARGETS_PREDICTED))
        return pc + 4;
    Forecast forecast = forecaster_predict(&pipeline->forecaster, pc, instruction->branch, fetch);
    if (!forecast.taken)
        return pc + 4;
    pipeline_follow_branch(pipeline, fetch);
    if (forecast.target || !branch_is_direct(instruction->branch))
        return forecast.target;
    pace_hold(&pipeline->front.fetch, dispatch + pipeline->refetch_delay);
    return pc + instruction->immediate;
}

/* Runs up to `count` instructions of one fetch line. Gives the next pc, or 0 when time is up. */
HOT_INLINE uint64_t run_line(WrongPath *path, Pipeline *pipeline, const Instruction *instruction,
                             uint64_t pc, uint64_t count)
{
    for (const Instruction *end = instruction + count; instruction < end; instruction++, pc += 4) {
        Cycle fetch = pipeline_fetch(pipeline);
        if (fetch >= path->deadline)
            return 0;
        const Recipe *recipe = recipe_of(&pipeline->recipes, instruction);
        if (RARELY(recipe->route == ROUTE_SERIAL))
            pace_hold(&pipeline->front.dispatch, path->deadline);
        Cycle dispatch = pipeline_dispatch(pipeline, QUEUE_NONE, fetch);
        pipeline->front.instructions++;
        if (dispatch < path->deadline)
            execute(path, instruction, recipe, pc, dispatch);
        if (recipe->route == ROUTE_BRANCH) {
            uint64_t next_pc = follow_forecast(pipeline, instruction, pc, fetch, dispatch);
            if (next_pc != pc + 4)
                return next_pc;
        }
    }
    return pc;
}

/* Decoding a page would fix its contents before the other gears do, so a wrong path that comes to
 * new code decodes one instruction at a time. */
static const Instruction *decode_aside(const Memory *memory, uint64_t pc, Instruction *aside)
{
    uint32_t word;
    if (!memory_allows(memory, pc, MEMORY_EXECUTE))
        return NULL;
    memcpy(&word, memory->base + pc, sizeof word);
    *aside = instruction_decode(word);
    return aside;
}

static void run_lines(WrongPath *restrict path, Pipeline *restrict pipeline, const Code *code,
                      uint64_t pc)
{
    while (pc && pipeline_next_fetch(pipeline) < path->deadline) {
        Instruction aside;
        const Instruction *first = code_peek(code, pc);
        uint64_t count = first ? pipeline_run_length(pipeline, pc) : 1;
        if (RARELY(!first) && !(first = decode_aside(path->memory, pc, &aside)))
            return;
        pipeline_fetch_line(pipeline, pc, false);
        pc = run_line(path, pipeline, first, pc, count);
    }
}

/* Called with -1 before a wrong path and +1 after it, this counts the misses in between. */
static void count_misses(Counters *counters, uint64_t sign)
{
    counters->l1i.wrong_path_misses += sign * counters->l1i.misses;
    counters->l1d.wrong_path_misses += sign * counters->l1d.misses;
    counters->l2.wrong_path_misses += sign * counters->l2.misses;
    counters->itlb.wrong_path_misses += sign * counters->itlb.misses;
    counters->dtlb.wrong_path_misses += sign * counters->dtlb.misses;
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
    path->loads_from = path->pipeline->loads_from;
    path->waiting = 0;
    path->counts = (WrongPathCounters){0};
    path->cpu = *cpu;
    memcpy(path->ready, path->pipeline->ready, sizeof path->ready);
}

void wrong_path_run(WrongPath *path, const Cpu *cpu, const Memory *memory, const Code *code,
                    const Detour *detour)
{
    Pipeline *pipeline = path->pipeline;
    /* Without wrong-path execution, sim-outorder still fills its fetch queue. */
    if (!pipeline->core.wrong_path && !pipeline->quirks)
        return;
    Counters *counters = &pipeline->machine->counters;
    FrontEnd front = pipeline->front;
    Cycle last_issue = pipeline->last_issue;
    if (!pipeline->core.wrong_path)
        pace_hold(&pipeline->front.dispatch, detour->resolved);

    begin(path, cpu, memory, detour->resolved);
    count_misses(counters, -UINT64_C(1));
    run_lines(path, pipeline, code, detour->pc);
    count_misses(counters, 1);
    path->counts.fetched = pipeline->front.instructions - front.instructions;
    count_work(counters, path->counts);
    pipeline->front = front;
    pipeline->last_issue = last_issue;
}
