#include "jit/jit.h"

#include <string.h>

#include "base/alloc.h"
#include "base/counts.h"
#include "isa/interpreter.h"
#include "jit/host.h"
#include "jit/prediction.h"
#include "jit/speculation.h"
#include "jit/translate.h"
#include "uarch/warming/branch_batch.h"

enum {
    /* Each guest call that has not returned holds 8 bytes of the host's stack until the batch ends,
     * so this bounds that at 2 MiB. */
    UNTRACED_BATCH = 1 << 18,
    /* An exact batch ends anywhere in a region. The blocks from there to the next entry are not hot
     * in their own right, so this many go uncounted. */
    UNCOUNTED_BLOCKS = 32,
    MOST_HOT_BLOCKS = 256,
    /* Hot blocks are translated once they have together run this * threshold more instructions. */
    TRANSLATION_DELAY = 64,
};

struct Jit {
    Frame frame;
    CodeCache cache;
    Interpreter interpreter;
    BranchUnit *branches;
    BranchCounters *branch_counts;
    FunctionMap *functions;
    unsigned threshold;
    unsigned uncounted;
    uint64_t hot[MOST_HOT_BLOCKS]; /* waiting to be translated */
    unsigned hot_count, hot_instructions;
    uint64_t code_generation;
    uint64_t translated_instructions;
};

Jit *jit_create(const JitSpec *spec)
{
    Jit *jit = alloc_zeroed(1, sizeof *jit);
    Frame *frame = &jit->frame;
    jit->interpreter = (Interpreter){&frame->cpu, &frame->memory, spec->code, NULL};
    if (spec->shape) {
        tracer_init(&frame->tracer, spec->shape);
        frame->tracer.layout = spec->layout;
        jit->interpreter.tracer = &frame->tracer;
    }
    jit->branches = spec->branches;
    jit->branch_counts = spec->branch_counts;
    jit->functions = spec->functions;
    if (spec->branches)
        prediction_tabulate_transitions(frame, spec->branches);
    jit->code_generation = spec->code->generation;
    frame->vector_count = spec->only_avx2 ? AVX2_VECTORS : host_vector_count();
    if (spec->threshold != JIT_NEVER && host_prepare() &&
        cache_create(&jit->cache, frame, spec->shape != NULL, spec->branches, spec->functions))
        jit->threshold = spec->threshold;
    return jit;
}

void jit_destroy(Jit *jit)
{
    if (jit)
        cache_destroy(&jit->cache);
    free(jit);
}

Tracer *jit_tracer(Jit *jit)
{
    return jit->interpreter.tracer;
}

uint64_t jit_translated_instructions(const Jit *jit)
{
    return jit->translated_instructions;
}

/* Drops all translations if there is no room for more, if their source has changed, or if they
 * assume too much. Should the host ever refuse executable memory, we carry on by interpreting. */
static bool cache_is_usable(Jit *jit)
{
    if (jit->threshold == JIT_NEVER)
        return false;
    uint64_t generation = jit->interpreter.code->generation;
    bool allowed = true;
    if (generation != jit->code_generation || cache_is_full(&jit->cache))
        allowed = cache_flush(&jit->cache);
    else if (speculation_calls_for_retranslation(&jit->cache))
        allowed = cache_flush_keeping_profile(&jit->cache, jit->threshold - 1);
    if (!allowed)
        jit->threshold = JIT_NEVER;
    jit->code_generation = generation;
    return jit->threshold != JIT_NEVER;
}

/* A block that an earlier region of this round includes has had its heat reset, and is skipped. */
static void translate_hot_blocks(Jit *jit)
{
    CodeCache *cache = &jit->cache;
    Code *code = jit->interpreter.code;
    bool allowed = arena_open(&cache->arena);
    for (size_t i = 0; allowed && i < jit->hot_count; i++) {
        BlockRecord *record = blocks_at(&cache->blocks, jit->hot[i]);
        if (record->heat < jit->threshold || record->entry)
            continue;
        record->heat = 0;
        if (code_peek(code, record->pc) && !cache_is_full(cache))
            allowed = translate_region(cache, code, record->pc);
    }
    if (!allowed || !arena_close(&cache->arena))
        jit->threshold = JIT_NEVER;
    jit->hot_count = 0;
    jit->hot_instructions = 0;
}

/* Making the arena writable costs as much as interpreting many blocks, so hot blocks are translated
 * in groups. */
static void note_heat(Jit *jit, BlockRecord *record, unsigned instructions)
{
    if (record->heat < jit->threshold && ++record->heat == jit->threshold)
        jit->hot[jit->hot_count++] = record->pc;
    jit->hot_instructions += record->heat == jit->threshold ? instructions : 0;
    if (jit->hot_count == MOST_HOT_BLOCKS ||
        jit->hot_instructions > TRANSLATION_DELAY * (jit->threshold - 1))
        translate_hot_blocks(jit);
}

/* A block's classes are counted on entry, so those that it did not reach are taken back. */
static void collect_classes(Jit *jit, const Exit *exit)
{
    Frame *frame = &jit->frame;
    const Instruction *unexecuted = code_peek(jit->interpreter.code, exit->pc);
    for (size_t i = 0; exit->kind == EXIT_INTERPRET && i < exit->unexecuted; i++)
        frame->classes[unexecuted[i].class]--;
    for (size_t i = 0; i < CLASS_COUNT; i++)
        frame->tracer.batch.classes[i] += frame->classes[i];
}

/* The branches that the interpreter recorded must reach the predictor before any later ones. */
static void catch_up_prediction(Jit *jit)
{
    EventList *recorded = &jit->frame.tracer.batch.branches;
    const Layout *layout = jit->frame.tracer.layout;
    for (Event *branch = recorded->start; layout && branch < recorded->end; branch++)
        *branch = branch_event_placed(layout, branch);
    if (recorded->end != recorded->start)
        branch_batch_warm(jit->branches, *recorded, jit->branch_counts);
    recorded->end = recorded->start;
    prediction_enter(&jit->frame, jit->branches);
}

/* The entry for the pc, if it has one. Indirect jumps will find it too. */
static const uint8_t *find_entry(Jit *jit)
{
    Frame *frame = &jit->frame;
    size_t slot = frame->cpu.pc / 4 % JUMP_CACHE_SIZE;
    const uint8_t *entry = blocks_at(&jit->cache.blocks, frame->cpu.pc)->entry;
    if (!entry)
        return NULL;
    frame->jump_cache[slot] = (JumpCacheEntry){frame->cpu.pc, entry};
    if (jit->functions)
        frame->jump_counts[slot] = &function_map_find(jit->functions, frame->cpu.pc)->executed;
    return entry;
}

/* A breakpoint comes before its instruction's fetch, which `resume` would record first. */
static void pause_at(Jit *jit, const Exit *exit)
{
    if (!(code_peek(jit->interpreter.code, exit->pc)->flags & INSTRUCTION_BREAKPOINTS))
        jit->cache.paused = (uint32_t)(exit - jit->cache.exits);
}

/* The code that goes on where the latest batch ended, which may be inside a region. That code may
 * take its first fetch for a repeat, although the hit filters may have been reset. */
static const uint8_t *resume(Jit *jit)
{
    const Exit *exit = &jit->cache.exits[jit->cache.paused];
    const Cpu *cpu = &jit->frame.cpu;
    jit->cache.paused = 0;
    if (jit->cache.tracing)
        tracer_note_access(&jit->frame.tracer, cpu->retired, cpu->pc, ACCESS_FETCH, cpu->pc);
    return exit->resume;
}

HOT_INLINE const Exit *run_translated(Jit *jit, const uint8_t *code, uint64_t limit)
{
    Frame *frame = &jit->frame;
    if (jit->functions)
        function_map_find(jit->functions, frame->cpu.pc)->executed += limit;
    frame->budget = limit;
    frame->end = frame->cpu.retired + limit;
    if (jit->branches)
        catch_up_prediction(jit);
    const Exit *exit = host_run(&jit->cache, code);

    uint64_t executed = limit - (frame->budget + exit->unexecuted);
    frame->cpu.retired += executed;
    jit->translated_instructions += executed;
    if (exit->kind != EXIT_LOOKUP)
        frame->cpu.pc = exit->pc;
    if (exit->kind != EXIT_LOOKUP && jit->functions)
        function_map_find(jit->functions, exit->pc)->executed -= limit - executed;
    if (jit->cache.tracing)
        collect_classes(jit, exit);
    if (jit->branches)
        prediction_leave(frame, jit->branches, jit->branch_counts);
    return exit;
}

/* Like a translated block, it also ends with its function. */
static Trap interpret_block(Jit *jit, uint64_t limit)
{
    if (!jit->functions)
        return interpreter_run_block(&jit->interpreter, limit);
    const Cpu *cpu = &jit->frame.cpu;
    CodeExtent *extent = function_map_find(jit->functions, cpu->pc);
    uint64_t retired = cpu->retired;
    Trap trap =
        interpreter_run_block(&jit->interpreter, smaller(limit, extent_left(extent, cpu->pc)));
    extent->executed += cpu->retired - retired;
    return trap;
}

static Trap interpret_and_count(Jit *jit, uint64_t limit)
{
    const Cpu *cpu = &jit->frame.cpu;
    uint64_t pc = cpu->pc, retired = cpu->retired;
    Trap trap = interpret_block(jit, limit);
    if (jit->uncounted) {
        jit->uncounted--;
    } else {
        BlockRecord *record = blocks_at(&jit->cache.blocks, pc);
        record->runs++;
        record->taken += cpu->pc != pc + 4 * (cpu->retired - retired);
        note_heat(jit, record, (unsigned)(cpu->retired - retired));
    }
    return trap;
}

static bool needs_interpreter(Jit *jit, const Exit *exit, bool progressed)
{
    return exit->kind == EXIT_INTERPRET &&
           !speculation_note_exit(&jit->cache, exit, progressed,
                                  code_peek(jit->interpreter.code, exit->pc), &jit->frame.cpu,
                                  jit->threshold);
}

/* Unless `exact`, it may stop short rather than split a block. `stop` is never translated. */
static Trap run_batch(Jit *jit, uint64_t limit, bool exact, uint64_t stop)
{
    const Cpu *cpu = &jit->frame.cpu;
    uint64_t end = cpu->retired + limit;
    Trap trap = {TRAP_NONE, cpu->pc, 0};
    while (trap.kind == TRAP_NONE && cpu->retired != end && cpu->pc != stop) {
        if (!cache_is_usable(jit)) {
            trap = interpret_block(jit, end - cpu->retired);
            continue;
        }
        const uint8_t *code = jit->cache.paused ? resume(jit) : find_entry(jit);
        if (!code) {
            trap = interpret_and_count(jit, end - cpu->retired);
            continue;
        }
        uint64_t entered = cpu->retired;
        const Exit *exit = run_translated(jit, code, end - cpu->retired);
        jit->uncounted = exit->kind == EXIT_BUDGET ? UNCOUNTED_BLOCKS : 0;
        if (exit->kind == EXIT_BUDGET && !exact) {
            pause_at(jit, exit);
            break;
        }
        if (exit->kind == EXIT_BUDGET || needs_interpreter(jit, exit, cpu->retired != entered))
            trap = interpret_block(jit, end - cpu->retired);
    }
    return trap;
}

Trap jit_run(Jit *jit, Cpu *cpu, const Memory *memory, uint64_t limit)
{
    Tracer *tracer = jit->interpreter.tracer;
    uint64_t most = tracer ? TRACER_BATCH : UNTRACED_BATCH;
    uint64_t batch = limit < most ? limit : most;
    if (jit->cache.paused && memcmp(&jit->frame.cpu, cpu, sizeof *cpu) != 0)
        jit->cache.paused = 0;
    jit->frame.cpu = *cpu;
    jit->frame.memory = *memory;
    if (tracer)
        tracer_begin(tracer, cpu->pc, cpu->retired, batch);

    Trap trap = run_batch(jit, batch, batch == limit, UINT64_MAX);
    if (tracer)
        tracer->batch.instructions = jit->frame.cpu.retired - cpu->retired;
    *cpu = jit->frame.cpu;
    return trap;
}

Cpu *jit_registers(Jit *jit)
{
    return &jit->frame.cpu;
}

__attribute__((noinline)) static TrapKind run_slowly_to(Jit *jit, const Memory *memory,
                                                        uint64_t stop, uint64_t limit, Trap *trap)
{
    const Cpu *cpu = &jit->frame.cpu;
    jit->frame.memory = *memory;
    *trap = (Trap){TRAP_NONE, cpu->pc, 0};
    while (trap->kind == TRAP_NONE && cpu->pc != stop && cpu->retired < limit)
        *trap = run_batch(jit, smaller(limit - cpu->retired, UNTRACED_BATCH), true, stop);
    return trap->kind;
}

/* Most calls run as translated code from end to end, and take a few dozen instructions. */
bool jit_run_to(Jit *jit, const Memory *memory, uint64_t stop, uint64_t limit, Trap *trap)
{
    const Cpu *cpu = &jit->frame.cpu;
    const JumpCacheEntry *known = &jit->frame.jump_cache[cpu->pc / 4 % JUMP_CACHE_SIZE];
    if (known->pc == cpu->pc && jit->threshold != JIT_NEVER &&
        jit->code_generation == jit->interpreter.code->generation) {
        const Exit *exit = run_translated(jit, known->entry, UNTRACED_BATCH);
        if (cpu->pc == stop)
            return true;
        needs_interpreter(jit, exit, true);
    }
    return run_slowly_to(jit, memory, stop, limit, trap) == TRAP_NONE && cpu->pc == stop;
}
