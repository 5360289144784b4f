#include "sim/detail.h"

#include "base/alloc.h"
#include "isa/execute.h"
#include "sim/wrong_path.h"

/* Even the slowest machine takes so few instructions through a small part of the clock's range. */
enum { STRETCH = 1 << 20 };

struct Detail {
    Pipeline *pipeline;
    WrongPath *wrong_path;
    bool in_flight;
};

Detail *detail_create(Machine *machine)
{
    Detail *detail = alloc_zeroed(1, sizeof *detail);
    detail->pipeline = pipeline_create(machine);
    detail->wrong_path = wrong_path_create(detail->pipeline);
    return detail;
}

void detail_destroy(Detail *detail)
{
    if (!detail)
        return;
    wrong_path_destroy(detail->wrong_path);
    pipeline_destroy(detail->pipeline);
    free(detail);
}

void detail_drain(Detail *detail)
{
    if (detail->in_flight)
        pipeline_drain(detail->pipeline);
    detail->in_flight = false;
}

/* What stays the same through one stretch of instructions. */
typedef struct {
    Cpu *cpu;
    const Memory *memory;
    const Code *code;
    WrongPath *wrong_path;
    uint64_t classes[CLASS_COUNT];
} Stretch;

/* Gives whether fetch has left its line. */
HOT_INLINE bool time_branch(Pipeline *pipeline, const Stretch *stretch, const Visit *visit,
                            const Effect *effect)
{
    Detour detour = branch_route(pipeline, visit, effect->taken, effect->next_pc);
    if (RARELY(detour.resolved)) {
        wrong_path_run(stretch->wrong_path, stretch->cpu, stretch->memory, stretch->code, &detour);
        branch_route_recover(pipeline, &detour);
    }
    return effect->taken || detour.resolved;
}

/* Takes an instruction that has just executed from fetch to commit. Gives whether fetch has left
 * its line. */
HOT_INLINE bool time_instruction(Pipeline *pipeline, const Stretch *stretch,
                                 const Instruction *instruction, uint64_t pc, uint64_t address,
                                 const Effect *effect)
{
    const Recipe *recipe = recipe_of(&pipeline->recipes, instruction);
    Route route = recipe->route;
    if (RARELY(route == ROUTE_SERIAL))
        pace_hold(&pipeline->front.dispatch, pipeline_releases(pipeline, 1)->commit);
    Visit visit = {instruction, recipe, pc, .fetch = pipeline_fetch(pipeline)};
    visit.dispatch = pipeline_dispatch(pipeline, recipe->queue, visit.fetch);

    if (route == ROUTE_SIMPLE)
        route_simple(pipeline, &visit);
    else if (route == ROUTE_LOAD || route == ROUTE_PREFETCH)
        route_load(pipeline, &visit, address,
                   instruction->class == CLASS_LOAD ||
                       memory_allows(stretch->memory, address, MEMORY_READ));
    else if (route == ROUTE_BRANCH)
        return time_branch(pipeline, stretch, &visit, effect);
    else if (route == ROUTE_STORE)
        route_store(pipeline, &visit, address);
    else if (route == ROUTE_NOP)
        route_nop(pipeline, &visit);
    else
        route_complex(pipeline, &visit);
    return false;
}

/* Runs up to `count` instructions of one fetch line. */
HOT_INLINE Trap run_line(Pipeline *pipeline, Stretch *stretch, const Instruction *instruction,
                         uint64_t count)
{
    Cpu *cpu = stretch->cpu;
    uint64_t pc = cpu->pc;
    for (const Instruction *end = instruction + count;; pc += 4) {
        uint64_t address = instruction_address(instruction, cpu);
        Effect effect;
        TrapKind trap = isa_execute(cpu, stretch->memory, instruction, pc, &effect);
        if (RARELY(!trap_retires(trap))) {
            cpu->pc = pc;
            return (Trap){trap, pc, effect.detail};
        }
        cpu->retired++;
        stretch->classes[instruction->class]++;
        bool left_line = time_instruction(pipeline, stretch, instruction, pc, address, &effect);
        if (++instruction == end || left_line || trap != TRAP_NONE) {
            cpu->pc = effect.next_pc;
            return (Trap){trap, pc, effect.detail};
        }
    }
}

static Trap run_lines(Pipeline *restrict pipeline, Stretch *stretch, Code *code, uint64_t limit)
{
    const Cpu *cpu = stretch->cpu;
    for (uint64_t end = cpu->retired + limit; cpu->retired != end;) {
        const Instruction *first = code_fetch(code, stretch->memory, cpu->pc);
        if (RARELY(!first))
            return (Trap){TRAP_EXECUTE, cpu->pc, cpu->pc};
        pipeline_fetch_line(pipeline, cpu->pc, true);
        uint64_t count = earlier(pipeline_run_length(pipeline, cpu->pc), end - cpu->retired);
        Trap trap = run_line(pipeline, stretch, first, count);
        if (RARELY(trap.kind != TRAP_NONE))
            return trap;
    }
    return (Trap){TRAP_NONE, cpu->pc, 0};
}

static uint64_t stack_total(const Counters *counters)
{
    uint64_t total = 0;
    for (int part = 0; part < STACK_COUNT; part++)
        total += counters->stack[part];
    return total;
}

static Trap run_stretch(Detail *detail, Cpu *cpu, const Memory *memory, Code *code, uint64_t limit)
{
    Pipeline *pipeline = detail->pipeline;
    if (pipeline->clock > PACE_LAST_CYCLE / 2)
        detail_drain(detail);
    detail->in_flight = true;
    late_warming_settle(&pipeline->machine->late);

    Counters *counters = &pipeline->machine->counters;
    Cycle start = pipeline->clock;
    uint64_t charged_before = stack_total(counters);
    Stretch stretch = {cpu, memory, code, .wrong_path = detail->wrong_path};
    Trap trap = run_lines(pipeline, &stretch, code, limit);

    uint64_t cycles = pipeline->clock - start;
    counters->cycles += cycles;
    counters->stack[STACK_BASE] += cycles - (stack_total(counters) - charged_before);
    counters_retire(counters, stretch.classes);
    return trap;
}

Trap detail_run(Detail *detail, Cpu *cpu, Memory *memory, Code *code, uint64_t limit)
{
    Trap trap = {TRAP_NONE, cpu->pc, 0};
    while (limit && trap.kind == TRAP_NONE) {
        uint64_t count = earlier(limit, STRETCH);
        trap = run_stretch(detail, cpu, memory, code, count);
        limit -= count;
    }
    return trap;
}
