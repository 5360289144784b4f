#include "sim/detail.h"

#include "base/alloc.h"
#include "base/counts.h"
#include "sim/execute_group.h"
#include "sim/wrong_path.h"

/* Even the slowest machine takes so few instructions through a small part of the clock's range. */
enum { LONGEST_BATCH = 1 << 20 };

/* The host's window holds only a few of the guest's instructions, so it overlaps none of their
 * misses, and its prefetchers see all loads come from one place. This many bytes ahead serves most
 * streams. */
enum { HOST_PREFETCH_DISTANCE = 256 };

/* Alpha programs are linked above this address, and so their heaps are too. */
#define LEAST_POINTER (UINT64_C(1) << 32)

struct Detail {
    Pipeline pipeline;
    /* For the batch that is running. These are copies, so that one host register reaches all that
     * an instruction needs. */
    Cpu cpu;
    Memory memory;
    Code *code;
    uint64_t end; /* of cpu.retired */
    /* Instructions are counted by how far they move the window. */
    const Releases *counted; /* where it was when cpu.retired was last brought up to date */
    const Releases *limit;   /* beyond this, the window may be full or the batch about to end */
    Trap trap;
    uint64_t classes[CLASS_COUNT]; /* but for CLASS_INTEGER, which is the rest */
    /* The instructions around the pc that are in one page and one function. */
    uint64_t span_start, span_size;
    const Instruction *span; /* its first */

    WrongPath *wrong_path;
    UndoLog *undo_log;        /* NULL for none */
    FunctionProfile *profile; /* likewise */
    bool in_flight;
};

Detail *detail_create(Machine *machine)
{
    Detail *detail = alloc_zeroed(1, sizeof *detail);
    pipeline_init(&detail->pipeline, machine);
    detail->wrong_path = wrong_path_create(&detail->pipeline);
    return detail;
}

void detail_destroy(Detail *detail)
{
    if (!detail)
        return;
    wrong_path_destroy(detail->wrong_path);
    pipeline_free(&detail->pipeline);
    free(detail);
}

void detail_keep_undo_log(Detail *detail, UndoLog *undo_log)
{
    detail->undo_log = undo_log;
}

void detail_keep_function_profile(Detail *detail, FunctionProfile *profile)
{
    detail->profile = profile;
    detail->pipeline.sites = profile ? &profile->costs.sites : NULL;
}

void detail_observe(Detail *detail, PipelineObserver observer)
{
    pipeline_observe(&detail->pipeline, observer);
}

void detail_drain(Detail *detail)
{
    if (detail->in_flight)
        pipeline_drain(&detail->pipeline);
    detail->in_flight = false;
}

HOT_INLINE uint64_t pc_of(const Detail *detail, const Instruction *instruction)
{
    return pipeline_pc_of(&detail->pipeline, instruction);
}

HOT_INLINE void count_retired(Detail *detail, Core core)
{
    detail->cpu.retired += core.cursor->current - detail->counted;
    detail->counted = core.cursor->current;
}

/* Takes an instruction that has executed through fetch and dispatch. */
HOT_INLINE void dispatch(Detail *detail, Core core, DynamicInstruction *dynamic, bool integer)
{
    time_front_end(core, dynamic, integer);
    if (!core_is_observed(core))
        return;
    uint64_t pc = pc_of(detail, dynamic->instruction);
    core.pipeline->observed = (TimedInstruction){
        dynamic->instruction, pc, pc + 4, pc + 4, dynamic->fetch, .dispatch = dynamic->dispatch};
}

/* Of the instruction that committed last, unless it has been told already. */
HOT_INLINE void tell_observer(Core core)
{
    Pipeline *pipeline = core.pipeline;
    if (!core_is_observed(core) || !pipeline->observed.instruction)
        return;
    pipeline->observed.leave = cycle_of(core.cursor->current[-1].commit);
    pipeline->observer.observe(pipeline->observer.context, &pipeline->observed);
    pipeline->observed.instruction = NULL;
}

static void stop_with(Detail *detail, Trap trap)
{
    detail->trap = trap;
    detail->end = 0;
    detail->span_size = 0;
}

/* Runs the wrong path, if there is one. Gives whether there was none. */
HOT_INLINE bool steer_fetch(Detail *detail, Core core, const DynamicInstruction *dynamic,
                            Branch outcome, Cycle finish)
{
    Misprediction misprediction;
    if (core_has_layout(core))
        outcome = branch_placed(core.pipeline->layout, outcome);
    if (!RARELY(branch_steer_fetch(core, dynamic, outcome, finish, &misprediction)))
        return true;
    tell_observer(core);
    wrong_path_run(detail->wrong_path, &detail->cpu, &detail->memory, detail->code, &misprediction);
    branch_recover(core.pipeline, &misprediction);
    core_reload(core);
    return false;
}

/* Gives whether fetch stays in its line. */
HOT_INLINE bool follow_outcome(Detail *detail, Core core, const DynamicInstruction *dynamic,
                               Branch outcome, Cycle finish)
{
    bool falls_through = !outcome.taken;
    if (outcome.taken) {
        core.pipeline->machine->counters.branch.taken++;
        detail->cpu.pc = outcome.target;
        if (core_is_observed(core))
            core.pipeline->observed.next_pc = outcome.target;
        /* sim-outorder takes a branch to the next instruction for one that was not taken. */
        outcome.taken = !(RARELY(outcome.target == outcome.pc + 4) && core.pipeline->quirks);
    }
    if (steer_fetch(detail, core, dynamic, outcome, finish))
        return falls_through;
    if (falls_through)
        detail->cpu.pc = outcome.pc + 4;
    return false;
}

/* Likewise. The common, `integer` branches get a copy of the code for each direction. */
HOT_INLINE bool run_branch(Detail *detail, Core core, DynamicInstruction *dynamic, BranchKind kind,
                           bool integer, Effect effect)
{
    BranchCounters *counts = &core.pipeline->machine->counters.branch;
    uint64_t pc = pc_of(detail, dynamic->instruction);
    uint64_t target =
        kind == BRANCH_CONDITIONAL ? pc + dynamic->instruction->immediate : effect.next_pc;
    detail->classes[CLASS_BRANCH]++;
    counts->conditional += kind == BRANCH_CONDITIONAL;
    dispatch(detail, core, dynamic, integer);
    Cycle finish = branch_execute(core, dynamic, integer);
    if (integer && !effect.taken)
        return follow_outcome(detail, core, dynamic, (Branch){pc, target, kind, false}, finish);
    return follow_outcome(detail, core, dynamic, (Branch){pc, target, kind, effect.taken}, finish);
}

HOT_INLINE void run_other(Detail *detail, Core core, DynamicInstruction *dynamic)
{
    detail->classes[dynamic->instruction->class]++;
    if (RARELY(dynamic->timing->timed_as == TIMED_SERIAL))
        pipeline_serialise(core);
    dispatch(detail, core, dynamic, false);
    if (dynamic->timing->timed_as == TIMED_NOP)
        time_nop(core, dynamic);
    else
        time_complex(core, dynamic);
}

/* For an instruction that has retired. Detailed simulation runs only inside the region. */
HOT_INLINE bool stop_at_breakpoint(Detail *detail, const DynamicInstruction *dynamic)
{
    if (!RARELY(dynamic->instruction->flags) ||
        !breakpoint_after(detail->code->breakpoints, dynamic->instruction, &detail->cpu))
        return false;
    stop_with(detail,
              breakpoint_trap_after(dynamic->instruction, pc_of(detail, dynamic->instruction)));
    return true;
}

HOT_INLINE DynamicInstruction dynamic_of(const Detail *detail, const Instruction *instruction)
{
    return (DynamicInstruction){
        instruction, .timing = operation_timing_of(&detail->pipeline.timings, instruction)};
}

__attribute__((noinline)) static void take_trap(Detail *detail, const Instruction *instruction,
                                                TrapKind kind, uint64_t cause)
{
    DynamicInstruction dynamic = dynamic_of(detail, instruction);
    Core core = core_of(&detail->pipeline);
    if (trap_retires(kind))
        run_other(detail, core, &dynamic);
    uint64_t pc = pc_of(detail, instruction);
    detail->cpu.pc = trap_retires(kind) ? pc + 4 : pc;
    stop_with(detail, (Trap){kind, pc, cause});
}

/* A no-op or a prefetch that is timed as a load. */
HOT_INLINE void run_idle_load(Detail *detail, Core core, DynamicInstruction *dynamic)
{
    uint64_t address = instruction_address(dynamic->instruction, &detail->cpu);
    detail->classes[dynamic->instruction->class]++;
    dispatch(detail, core, dynamic, true);
    time_load(core, dynamic, address, memory_allows(&detail->memory, address, MEMORY_READ));
}

HOT_INLINE void note_store(Detail *detail, const Instruction *instruction)
{
    if (RARELY(detail->undo_log))
        undo_log_note(detail->undo_log, &detail->memory,
                      instruction_address(instruction, &detail->cpu));
}

/* What looks like a pointer will soon be followed. For any other value this asks for `cached`, as
 * the host could not predict a branch, and is slow to find that an address is not mapped. */
HOT_INLINE void prefetch_if_pointer(const Detail *detail, uint64_t value, uint64_t cached)
{
    bool is_pointer = value - LEAST_POINTER < MEMORY_SIZE - LEAST_POINTER;
    __builtin_prefetch(detail->memory.base + (is_pointer ? value : cached));
}

#define EXECUTE_THEN(name, timing)                                        \
    {                                                                     \
        trap = execute_##name(&detail->cpu, &detail->memory, instruction, \
                              pc_of(detail, instruction), &effect);       \
        if (RARELY(trap != TRAP_NONE))                                    \
            goto trapped;                                                 \
        goto timing;                                                      \
    }

/* sim-outorder serialises rduniq, and no other operate. rpcc reads the count of instructions. */
// clang-format off
#define RARE_CASE(name, ...) case OP_##name:
#define OPERATE_CASE(name, ...) case OP_##name: \
    if (OP_##name == OP_RPCC) count_retired(detail, core); \
    if (OP_##name == OP_RDUNIQ) EXECUTE_THEN(name, other) else EXECUTE_THEN(name, operate)
#define LOAD_CASE(name, ...) case OP_##name: if (OP_##name == OP_LDQ) EXECUTE_THEN(name, pointer_load) else EXECUTE_THEN(name, load)
#define STORE_CASE(name, ...) case OP_##name: note_store(detail, instruction); EXECUTE_THEN(name, store)
#define FLOAT_CASE(name, ...) case OP_##name: EXECUTE_THEN(name, other)
#define JUMP_CASE(name, ...) case OP_##name: EXECUTE_THEN(name, other_branch)
#define CONDITION_CASES(move, opcode, function, branch, branch_opcode, operands, class, ...) \
    case OP_##move: EXECUTE_THEN(move, other) \
    case OP_##branch: if (CLASS_##class == CLASS_INTEGER) EXECUTE_THEN(branch, integer_branch) else EXECUTE_THEN(branch, other_branch)
// clang-format on

/* Executes and times one instruction. It gives whether the next in memory follows; if not, it has
 * set cpu.pc. Each operation goes straight to its timing, so the host has one jump to predict. */
HOT_INLINE bool step(Detail *detail, Core core, const Instruction *instruction)
{
    DynamicInstruction dynamic;
    Effect effect, rare_effect;
    TrapKind trap;
    switch (instruction->operation) {
        ISA_OPERATES(OPERATE_CASE)
        ISA_CONDITIONS(CONDITION_CASES)
        ISA_LOADS(LOAD_CASE)
        ISA_STORES(STORE_CASE)
        ISA_FLOATS(FLOAT_CASE)
        ISA_JUMPS(JUMP_CASE)
    case OP_UNOP:
    case OP_PREFETCH:
        dynamic = dynamic_of(detail, instruction);
        if (dynamic.timing->timed_as == TIMED_NOP)
            goto other;
        run_idle_load(detail, core, &dynamic);
        return true;
        ISA_CHECKED_OPERATES(RARE_CASE)
        ISA_ACTIONS(RARE_CASE)
    case OP_ILLEGAL:
        trap = execute_any(&detail->cpu, &detail->memory, instruction, pc_of(detail, instruction),
                           &rare_effect);
        effect.detail = rare_effect.detail;
        if (trap != TRAP_NONE)
            goto trapped;
        goto other;
    default:
        __builtin_unreachable();
    }

operate:
    if (RARELY(instruction->class != CORE_CONSTANT(core, simple_class, CLASS_INTEGER)))
        goto other;
    dynamic = dynamic_of(detail, instruction);
    dispatch(detail, core, &dynamic, true);
    time_simple(core, &dynamic);
    return true;
pointer_load:
    prefetch_if_pointer(detail, detail->cpu.reg[instruction->rc], effect.detail);
load:
    dynamic = dynamic_of(detail, instruction);
    detail->classes[CLASS_LOAD]++;
    __builtin_prefetch(detail->memory.base + effect.detail + HOST_PREFETCH_DISTANCE);
    dispatch(detail, core, &dynamic, true);
    time_load(core, &dynamic, effect.detail, true);
    return true;
store:
    dynamic = dynamic_of(detail, instruction);
    detail->classes[CLASS_STORE]++;
    dispatch(detail, core, &dynamic, true);
    time_store(core, &dynamic, effect.detail);
    return true;
integer_branch:
    dynamic = dynamic_of(detail, instruction);
    return run_branch(detail, core, &dynamic, BRANCH_CONDITIONAL, true, effect);
other_branch:
    dynamic = dynamic_of(detail, instruction);
    if (run_branch(detail, core, &dynamic, instruction->branch, false, effect))
        return true;
    stop_at_breakpoint(detail, &dynamic);
    return false;
other:
    dynamic = dynamic_of(detail, instruction);
    run_other(detail, core, &dynamic);
    if (!stop_at_breakpoint(detail, &dynamic))
        return true;
    detail->cpu.pc = pc_of(detail, instruction) + 4;
    return false;
trapped:
    core_save(core);
    take_trap(detail, instruction, trap, effect.detail);
    core_reload(core);
    return false;
}

/* Finds the instructions around the pc, and tells the profile if they are another function's. */
HOT_INLINE bool enter_span(Detail *detail)
{
    uint64_t pc = detail->cpu.pc, start = memory_page_floor(pc), end = start + MEMORY_PAGE_SIZE;
    const Instruction *instruction = code_fetch(detail->code, &detail->memory, pc);
    if (RARELY(!instruction)) {
        detail->trap = (Trap){TRAP_EXECUTE, pc, pc};
        return false;
    }
    FunctionProfile *profile = detail->profile;
    if (profile) {
        if (!extent_holds(profile->open, pc))
            function_profile_switch_quickly(profile, pc, &detail->pipeline.machine->counters,
                                            detail->cpu.retired,
                                            pipeline_clock(core_of(&detail->pipeline)));
        start = later(start, profile->open->start);
        end = earlier(end, profile->open->start + profile->open->size);
    }
    uint64_t before = (pc - start) / 4, after = divide_up(end - pc, 4);
    detail->span_start = pc - 4 * before;
    detail->span_size = 4 * (before + after);
    detail->span = instruction - before;
    pipeline_set_pc(&detail->pipeline, instruction, pc);
    return true;
}

/* Does all that most runs can do without. It gives false at the end of the batch. */
__attribute__((noinline)) static bool prepare_run(Detail *detail)
{
    Core core = core_of(&detail->pipeline);
    count_retired(detail, core);
    if (detail->cpu.retired >= detail->end || !enter_span(detail))
        return false;
    if (!RARELY(detail->counted >= detail->limit))
        return true;
    pipeline_make_room(core);
    detail->counted = core.cursor->current;
    uint64_t left = detail->end - detail->cpu.retired;
    detail->limit = detail->counted + earlier(core.pipeline->window_limit + 1 - detail->counted,
                                              later(left, LONGEST_RUN) - LONGEST_RUN);
    if (left < LONGEST_RUN)
        detail->span_size =
            earlier(detail->span_size, detail->cpu.pc - detail->span_start + 4 * left);
    return true;
}

HOT_INLINE const Instruction *instruction_after(const Instruction *instruction, uint64_t code_bytes)
{
    return (const Instruction *)((const char *)instruction +
                                 code_bytes * (sizeof *instruction / 4));
}

/* Runs until `end` instructions have retired, a run at a time: within one fetch line and one
 * function, and as far as a taken branch. */
HOT_INLINE void run_lines(Detail *detail, Shape shape, uint64_t end)
{
    Cursor cursor = detail->pipeline.front.cursor;
    Core core = {&detail->pipeline, &cursor, shape};
    Cpu *cpu = &detail->cpu;
    detail->end = end;
    detail->counted = detail->limit = cursor.current;
    for (;;) {
        if (RARELY(cpu->pc - detail->span_start >= detail->span_size) ||
            RARELY(cursor.current >= detail->limit)) {
            core_save(core);
            if (!prepare_run(detail))
                return;
            core_reload(core);
        }
        pipeline_fetch_line(core, cpu->pc, true);

        uint64_t offset = cpu->pc - detail->span_start;
        uint64_t size = earlier(pipeline_run_size(core, cpu->pc), detail->span_size - offset);
        const Instruction *instruction = instruction_after(detail->span, offset);
        const Instruction *stop = instruction_after(instruction, size);
        cpu->pc += size;
        while (step(detail, core, instruction) && ++instruction != stop)
            tell_observer(core);
        tell_observer(core);
    }
}

#define DEFINE_LOOP(name, shape, attributes)                        \
    attributes static void run_##name(Detail *detail, uint64_t end) \
    {                                                               \
        run_lines(detail, shape, end);                              \
    }
EACH_SHAPE(DEFINE_LOOP)

#define NAME_LOOP(name, shape, attributes) [shape] = run_##name,
static void (*const loops[])(Detail *, uint64_t) = {EACH_SHAPE(NAME_LOOP)};

static void count_classes(Counters *counters, uint64_t classes[CLASS_COUNT], uint64_t instructions)
{
    classes[CLASS_INTEGER] = 0;
    for (int i = 0; i < CLASS_COUNT; i++)
        instructions -= classes[i];
    classes[CLASS_INTEGER] = instructions;
    counters_retire(counters, classes);
}

static uint64_t stack_total(const Counters *counters)
{
    uint64_t total = 0;
    for (int part = 0; part < STACK_COUNT; part++)
        total += counters->stack[part];
    return total;
}

static Trap run_batch(Detail *detail, uint64_t limit)
{
    Pipeline *pipeline = &detail->pipeline;
    if (pipeline_clock(core_of(pipeline)) > STAGE_LAST_CYCLE / 2)
        detail_drain(detail);
    detail->in_flight = true;
    machine_flush_warming(pipeline->machine);

    Counters *counters = &pipeline->machine->counters;
    Cycle start = pipeline_clock(core_of(pipeline));
    uint64_t charged_before = stack_total(counters);
    uint64_t retired_before = detail->cpu.retired;
    memset(detail->classes, 0, sizeof detail->classes);
    detail->trap = (Trap){TRAP_NONE, 0, 0};
    loops[pipeline->shape](detail, retired_before + limit);

    Cycle now = pipeline_clock(core_of(pipeline));
    if (detail->profile) {
        Costs costs = costs_of(counters, detail->cpu.retired, now);
        function_profile_close(detail->profile, &costs);
    }
    counters->cycles += now - start;
    counters->stack[STACK_BASE] += now - start - (stack_total(counters) - charged_before);
    count_classes(counters, detail->classes, detail->cpu.retired - retired_before);
    return detail->trap;
}

Trap detail_run(Detail *detail, Cpu *cpu, Memory *memory, Code *code, uint64_t limit)
{
    Trap trap = {TRAP_NONE, cpu->pc, 0};
    detail->cpu = *cpu;
    detail->cpu.pc &= ~UINT64_C(3); /* a program may start anywhere */
    detail->memory = *memory;
    detail->code = code;
    while (limit && trap.kind == TRAP_NONE) {
        uint64_t count = earlier(limit, LONGEST_BATCH);
        trap = run_batch(detail, count);
        limit -= count;
    }
    machine_flush_parts(detail->pipeline.machine);
    *cpu = detail->cpu;
    return trap;
}
