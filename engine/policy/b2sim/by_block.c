/* The model as published: one figure of on-chip cycles for each block, plus for each miss its
 * latency less the block's mean distance from a load to its use. */
#include "policy/b2sim/model.h"

static bool reads(const Instruction *instruction, uint8_t reg)
{
    return instruction->ra == reg || instruction->rb == reg ||
           (instruction->flags & INSTRUCTION_READS_RESULT && instruction->rc == reg);
}

/* The instructions that can run behind a load: up to its first use, the block's end or a full
 * window. */
static uint32_t distance_to_use(const Walk *walk, const BlockVisit *visit, uint32_t load)
{
    uint8_t result = walk_instruction(walk, visit, load).rc;
    uint32_t window = sim_config(walk->sim)->core.reorder_buffer;
    uint32_t next = load + 1;
    for (; next < visit->length && next - load < window; next++) {
        Instruction instruction = walk_instruction(walk, visit, next);
        if (reads(&instruction, result))
            break;
    }
    return next - load - 1;
}

static uint16_t mean_distance(const Walk *walk, const BlockVisit *visit)
{
    uint32_t loads = 0;
    uint32_t total = 0;
    for (uint32_t i = 0; i < visit->length; i++) {
        if (walk_instruction(walk, visit, i).class == CLASS_LOAD) {
            loads++;
            total += distance_to_use(walk, visit, i);
        }
    }
    return loads ? (uint16_t)((total + loads / 2) / loads) : 0;
}

static bool has_instruction_miss(const Walk *walk, const BlockVisit *visit)
{
    const MissFlags *miss_flags = walk_miss_flags(walk, visit);
    for (uint32_t i = 0; i < visit->length; i++)
        if (miss_flags_of_fetch(miss_flags[i]))
            return true;
    return false;
}

/* An instruction miss hides dependences, so such a visit counts only if no better one comes. Data
 * misses are timed as hits: the paper takes off only the cycles in which the whole pipeline stalls,
 * and so what runs under a miss is on-chip time too. */
static bool characterise(Model *model, const Walk *walk, const BlockVisit *visit,
                         BlockRecord *block)
{
    Timing timing;
    if (!block_timer_time(&model->timer, walk, &timing))
        return false;
    block->timing = (Timing){.stack = {[STACK_BASE] = timing.stack[STACK_BASE],
                                       [STACK_EXECUTE] = timing.stack[STACK_EXECUTE]}};
    block->distance = mean_distance(walk, visit);
    block->characterised = ++block->timings == model->visits || !has_instruction_miss(walk, visit);
    return true;
}

static void add_delay(Timing *timing, Delay delay, uint32_t hidden)
{
    timing->stack[delay.part] += delay.cycles > hidden ? delay.cycles - hidden : 0;
}

/* Whether a load that misses comes before the first use of an earlier one that did. */
static bool overlaps(Model *model, const Walk *walk, const BlockVisit *visit, uint32_t load)
{
    uint64_t position = visit->position + load;
    if (position < model->overlaps_until)
        return true;
    if (model->joins_stalls)
        model->overlaps_until = position + 1 + distance_to_use(walk, visit, load);
    return false;
}

/* Nothing waits for the line of a store or a prefetch. */
static void add_off_chip(Model *model, const Walk *walk, const BlockVisit *visit, uint32_t distance,
                         Timing *timing)
{
    const Replay *replay = model->timer.replay;
    const MissFlags *miss_flags = walk_miss_flags(walk, visit);
    for (uint32_t i = 0; i < visit->length; i++) {
        if (!miss_flags[i])
            continue;
        add_delay(timing, replay_access_delay(replay, true, miss_flags_of_fetch(miss_flags[i])), 0);
        unsigned data = miss_flags_of_data(miss_flags[i]);
        if (data && walk_instruction(walk, visit, i).class != CLASS_LOAD)
            model->uncharged += replay_access_delay(replay, false, data).cycles;
        else if (data && !overlaps(model, walk, visit, i))
            add_delay(timing, replay_access_delay(replay, false, data), distance);
        timing->stack[STACK_BRANCH] += replay_branch_delay(replay, miss_flags[i]);
    }
}

void model_by_block(void *context, const Walk *walk, const BlockVisit *visit)
{
    Model *model = context;
    uint64_t hash = block_hash(block_hash(0, visit->pc), visit->length);
    BlockRecord *block = block_table_find(&model->table, hash);
    if (!block->characterised && !characterise(model, walk, visit, block))
        return;
    Timing timing = block->timing;
    add_off_chip(model, walk, visit, block->distance, &timing);
    model_charge(model, walk, visit, &timing);
}
