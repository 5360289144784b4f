#include "sim/replay.h"

#include <string.h>

#include "base/alloc.h"
#include "uarch/core/branch_timing.h"
#include "uarch/registry.h"

/* Where accesses that hit go. Loads and stores differ, so that none waits for another. */
enum { LOAD_ADDRESS = 0, STORE_ADDRESS = 8 };

struct Replay {
    Machine *machine;
    Pipeline pipeline;
    uint64_t fresh_address, fresh_stride;
    Cycle taken_until;
};

/* Parts have already had their effect on what missed. A replacement policy stays only if it cannot
 * bypass, and so keeps each line that is put in a cache. */
static MachineConfig without_parts(MachineConfig config)
{
    for (CacheConfig *level = config.levels; level < config.levels + LEVEL_COUNT; level++) {
        level->prefetcher = PREFETCH_NONE;
        if (!(replacement_policies[level->replacement]->part.fast_paths & FAST_HIT_FILTER))
            level->replacement = REPLACE_LRU;
    }
    return config;
}

/* A page gives a new page, and the line on top of it another set. */
static uint64_t fresh_stride(const MachineConfig *config)
{
    uint64_t longest[2] = {0};
    for (LevelId id = 0; id < LEVEL_COUNT; id++)
        if (config->levels[id].size || id != LEVEL_L3)
            longest[level_info[id].is_tlb] =
                later(longest[level_info[id].is_tlb], level_line(config, id));
    return longest[false] + longest[true];
}

Replay *replay_create(const MachineConfig *config)
{
    MachineConfig plain = without_parts(*config);
    plain.layout = NULL; /* its addresses are made up */
    Replay *replay = alloc_zeroed(1, sizeof *replay);
    replay->machine = machine_create(&plain);
    pipeline_init(&replay->pipeline, replay->machine);
    replay->fresh_stride = fresh_stride(config);
    return replay;
}

void replay_destroy(Replay *replay)
{
    pipeline_free(&replay->pipeline);
    machine_destroy(replay->machine);
    free(replay);
}

static unsigned depth_of(const Level *level)
{
    return level ? 1 + depth_of(level->next) : 0;
}

/* Puts what `first` would ask for into the level that is to serve it, if any. */
static void put_below(const Level *first, unsigned levels_missed, uint64_t address)
{
    Level *level = level_below(first, levels_missed);
    if (!level)
        return;
    const Level *above = levels_missed ? level_below(first, levels_missed - 1) : level;
    uint64_t size = level_info[level->id].is_tlb ? 1 : above->line;
    for (uint64_t offset = 0; offset < size; offset += level->line)
        cache_access(&level->cache, (Access){.address = address + offset}, 0);
}

/* Gives an address that has exactly these misses, by putting it where it is to hit. */
static uint64_t prepare_access(Replay *replay, SideName name, uint64_t address, unsigned miss_flags)
{
    if (miss_flags) {
        replay->fresh_address = (replay->fresh_address + replay->fresh_stride) % MEMORY_SIZE;
        address = replay->fresh_address;
    }
    Side *side = &replay->machine->hierarchy.sides[name];
    unsigned tlbs = tlbs_missed(miss_flags);
    put_below(side->tlb, tlbs, tlbs ? address & ~side->tlb->cache.line_mask : address);
    put_below(side->l1, caches_missed(miss_flags, MOST_DEPTH), address);
    return address;
}

static void replay_fetch(Replay *replay, DynamicInstruction *dynamic, unsigned miss_flags)
{
    Core core = core_of(&replay->pipeline);
    pipeline_make_room(core);
    if (miss_flags)
        pipeline_fetch_line(core, prepare_access(replay, SIDE_FETCH, 0, miss_flags), true);
    if (dynamic->timing->timed_as == TIMED_SERIAL)
        pipeline_serialise(core);
    time_front_end(core, dynamic, false);
}

/* sim-outorder's decode knows the outcome of a branch as well as its target. */
static bool decode_redirects(const Pipeline *pipeline, MissFlags miss_flags)
{
    return miss_flags & MISS_MISFETCH && (pipeline->quirks || !(miss_flags & MISS_MISPREDICTION));
}

static void replay_branch(Pipeline *pipeline, const DynamicInstruction *dynamic,
                          MissFlags miss_flags, bool taken)
{
    Cycle finish = branch_execute(core_of(pipeline), dynamic, false);
    Resolution branch = resolution_of(dynamic, (Branch){.taken = taken}, finish);
    Misprediction misprediction = {0};
    if (!pipeline->predicts_targets)
        misprediction = branch_time_unpredicted(pipeline, &branch);
    else if (decode_redirects(pipeline, miss_flags))
        misprediction.resolved = dynamic->dispatch;
    else if (miss_flags & MISS_MISPREDICTION)
        misprediction.resolved = finish;
    else if (taken)
        pipeline_follow_branch(core_of(pipeline), dynamic->fetch);
    if (misprediction.resolved)
        branch_recover(pipeline, &misprediction);
}

void replay_instruction(Replay *replay, const Instruction *instruction, MissFlags miss_flags,
                        bool taken)
{
    Pipeline *pipeline = &replay->pipeline;
    Core core = core_of(pipeline);
    DynamicInstruction dynamic = {.instruction = instruction,
                                  .timing = operation_timing_of(&pipeline->timings, instruction)};
    pipeline_set_pc(pipeline, instruction, 0);
    replay_fetch(replay, &dynamic, miss_flags_of_fetch(miss_flags));
    unsigned data = miss_flags_of_data(miss_flags);
    switch (dynamic.timing->timed_as) {
    case TIMED_SIMPLE:
        time_simple(core, &dynamic);
        break;
    case TIMED_LOAD:
    case TIMED_IDLE_LOAD:
    case TIMED_PREFETCH:
        time_load(core, &dynamic, prepare_access(replay, SIDE_DATA, LOAD_ADDRESS, data), true);
        break;
    case TIMED_STORE:
        time_store(core, &dynamic, prepare_access(replay, SIDE_DATA, STORE_ADDRESS, data));
        break;
    case TIMED_CONDITIONAL:
    case TIMED_JUMP:
        replay_branch(pipeline, &dynamic, miss_flags, taken);
        break;
    case TIMED_NOP:
        time_nop(core, &dynamic);
        break;
    default:
        time_complex(core, &dynamic);
    }
}

Timing replay_take_timing(Replay *replay)
{
    Pipeline *pipeline = &replay->pipeline;
    uint64_t *charged = replay->machine->counters.stack;
    Timing timing = {.stack[STACK_BASE] =
                         (uint32_t)(pipeline_clock(core_of(pipeline)) - replay->taken_until)};
    for (int part = STACK_BASE + 1; part < STACK_COUNT; part++) {
        timing.stack[part] = (uint32_t)charged[part];
        timing.stack[STACK_BASE] -= timing.stack[part];
        charged[part] = 0;
    }
    if (pipeline_clock(core_of(pipeline)) > STAGE_LAST_CYCLE / 2)
        pipeline_drain(pipeline);
    replay->taken_until = pipeline_clock(core_of(pipeline));
    return timing;
}

Delay replay_access_delay(const Replay *replay, bool fetch, unsigned miss_flags)
{
    const Port *port = &replay->pipeline.memory.ports[fetch ? SIDE_FETCH : SIDE_DATA];
    const Side *side = port->side;
    unsigned caches = caches_missed(miss_flags, depth_of(side->l1)), tlbs = tlbs_missed(miss_flags);
    Response slowest = caches ? port_unloaded_miss(port, side->l1, caches) : (Response){0};
    slowest.arrival = later(slowest.arrival, port->l1_latency);
    Response translation = tlbs ? port_unloaded_miss(port, side->tlb, tlbs) : (Response){0};
    if (translation.arrival >= slowest.arrival)
        slowest = translation;
    return (Delay){slowest.part, (uint32_t)(slowest.arrival - port->l1_latency)};
}

uint32_t replay_branch_delay(const Replay *replay, MissFlags miss_flags)
{
    const Pipeline *pipeline = &replay->pipeline;
    if (decode_redirects(pipeline, miss_flags))
        return (uint32_t)pipeline->refetch_delay;
    return miss_flags & MISS_MISPREDICTION ? (uint32_t)pipeline->refetch_delay + PIPELINE_DEPTH - 1
                                           : 0;
}
