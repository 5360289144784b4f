#include "jit/prediction.h"

#include "uarch/branch/counter_tables.h"

/* The counters that decide one branch, with the chooser, if any, last. */
typedef struct {
    Counter *items[3];
    unsigned count, predicting;
} BranchCounterSet;

/* A pattern counter is given for an empty history. */
static BranchCounterSet counters_of(const CounterTables *tables, uint64_t pc)
{
    BranchCounterSet found = {0};
    const TwoLevel *two_level = tables->two_level;
    if (two_level)
        found.items[found.count++] =
            &two_level->patterns[(uint32_t)(pc >> 2) * two_level->spread & two_level->pattern_mask];
    if (tables->bimodal)
        found.items[found.count++] = bimodal_counter(tables->bimodal, pc);
    found.predicting = found.count;
    if (tables->chooser)
        found.items[found.count++] = bimodal_counter(tables->chooser, pc);
    return found;
}

static CounterTables tables_of(const BranchUnit *unit)
{
    return unit->direction->counter_tables(unit->direction_self);
}

/* A state has two bits for each counter, the first highest. A transition has a byte for each
 * counter's new value, the first lowest, and then one that is 1 for a misprediction. */
static uint32_t try_transition(const BranchUnit *unit, const BranchCounterSet *used, unsigned state,
                               bool taken)
{
    for (unsigned i = 0; i < used->count; i++)
        *used->items[i] = state >> 2 * (used->count - 1 - i) & 3;
    ShortNote note;
    bool predicted = unit->direction->predict(unit->direction_self, 0, &note);
    unit->direction->train(unit->direction_self, 0, taken, &note);

    uint32_t transition = predicted != taken;
    for (unsigned i = used->count; i-- > 0;)
        transition = transition << 8 | *used->items[i];
    return transition;
}

void prediction_tabulate_transitions(Frame *frame, BranchUnit *unit)
{
    CounterTables tables = tables_of(unit);
    BranchCounterSet used = counters_of(&tables, 0);
    uint32_t *history = tables.two_level ? two_level_history(tables.two_level, 0) : &(uint32_t){0};
    uint32_t kept_history = *history;
    Counter kept[3];
    for (unsigned i = 0; i < used.count; i++)
        kept[i] = *used.items[i];

    for (unsigned taken = 0; taken < 2; taken++) {
        for (unsigned state = 0; state < 1U << 2 * used.count; state++) {
            *history = 0;
            frame->transitions[taken][state] = try_transition(unit, &used, state, taken);
        }
    }
    *history = kept_history;
    for (unsigned i = 0; i < used.count; i++)
        *used.items[i] = kept[i];
}

void prediction_enter(Frame *frame, const BranchUnit *unit)
{
    frame->prediction = (PredictionState){.tables = unit->tables.block, .top = unit->returns.top};
}

void prediction_leave(Frame *frame, BranchUnit *unit, BranchCounters *counts)
{
    const PredictionState *state = &frame->prediction;
    unit->returns.top = state->top;
    counts->conditional += state->outcomes[false] + state->outcomes[true];
    counts->taken += frame->classes[CLASS_BRANCH] - state->outcomes[false];
    counts->misses += state->misses;
    counts->target_misses += state->target_misses;
    counts->indirect_misses += state->indirect_misses;
    counts->return_misses += state->return_misses;
}

void prediction_emit_btb_routine(Assembler *out, const Btb *btb)
{
    /* RDX carries each entry back a way, until the one it displaces is of the same branch. */
    x86_push(out, RDX);
    x86_push(out, RBX);
    x86_push(out, RSI);
    x86(out, X86_LEA | WIDE, RSI, at(RAX, 8 * (int32_t)btb->ways));
    x86_move(out, reg(RDX), reg(RCX));
    const uint8_t *again = out->at;
    x86_move(out, reg(RBX), at(RAX, 0));
    x86_move(out, at(RAX, 0), reg(RDX));
    x86_move(out, reg(RDX), reg(RBX));
    x86_alu(out, ALU_XOR, WIDE, reg(RBX), reg(RCX));
    x86_shift(out, SHIFT_RIGHT, WIDE, reg(RBX), BTB_TARGET_BITS);
    uint8_t *found = x86_jump(out, IF_EQUAL, out->at);
    x86_alu(out, ALU_ADD, WIDE, reg(RAX), immediate(8));
    x86_alu(out, ALU_CMP, WIDE, reg(RAX), reg(RSI));
    x86_jump(out, IF_BELOW, again);

    x86_retarget(found, out->at);
    x86_alu(out, ALU_CMP, WIDE, reg(RDX), reg(RCX));
    x86_pop(out, RSI);
    x86_pop(out, RBX);
    x86_pop(out, RDX);
    x86_return(out);
}

static Operand in_tables(const Emitter *emitter, const void *item, int index, int scale)
{
    ptrdiff_t offset = (const uint8_t *)item - emitter->cache->branches->tables.block;
    return indexed(BRANCHES_REGISTER, index, scale, (int32_t)offset);
}

static Operand wrong_targets(BranchKind kind)
{
    return branch_is_direct(kind)  ? IN_FRAME(prediction.target_misses)
           : kind == BRANCH_RETURN ? IN_FRAME(prediction.return_misses)
                                   : IN_FRAME(prediction.indirect_misses);
}

/* Adds one to a count unless the zero flag is set. RCX is lost. */
static void count_if_different(Assembler *out, Operand count)
{
    x86_move(out, reg(RCX), immediate(0));
    x86_set_byte(out, IF_NOT_EQUAL, reg(RCX));
    x86_alu(out, ALU_ADD, 0, count, reg(RCX));
}

/* Starts a slow path that runs on `condition`: a jump out of hot code, or a skip within cold. */
static uint8_t *begin_slow_path(Emitter *emitter, Assembler *out, Condition condition)
{
    return out == emitter->hot ? x86_jump(out, condition, emitter->cold->at)
                               : x86_jump(out, condition ^ 1, out->at);
}

static void end_slow_path(Emitter *emitter, Assembler *out, uint8_t *jump)
{
    if (out == emitter->hot)
        x86_jump(emitter->cold, ALWAYS, out->at);
    else
        x86_retarget(jump, out->at);
}

static void update_btb(Emitter *emitter, Assembler *out)
{
    const Instruction *branch = emitter->instruction;
    uint64_t pc = emit_placed(emitter, emitter->pc);
    if (branch_is_direct(branch->branch)) {
        uint64_t target = emit_placed(emitter, emitter->pc + (uint64_t)(int64_t)branch->immediate);
        x86_move(out, reg(RCX), immediate((int64_t)btb_entry(pc, target)));
    } else {
        x86_vex_with(out, VEX_RORX, RCX, 0, reg(RAX), 2);
        x86_alu(out, ALU_AND, WIDE, reg(RCX), emit_constant(emitter, BTB_TARGET_MASK));
        x86_alu(out, ALU_OR, WIDE, reg(RCX), emit_constant(emitter, btb_entry(pc, 0)));
    }
    Operand set = in_tables(emitter, btb_set(&emitter->cache->branches->btb, pc), NO_REGISTER, 1);
    x86_alu(out, ALU_CMP, WIDE, reg(RCX), set);

    uint8_t *jump = begin_slow_path(emitter, out, IF_NOT_EQUAL);
    x86_push(emitter->cold, RAX);
    x86(emitter->cold, X86_LEA | WIDE, RAX, set);
    x86_call(emitter->cold, emitter->cache->routines.update_btb);
    x86_pop(emitter->cold, RAX);
    count_if_different(emitter->cold, wrong_targets(branch->branch));
    end_slow_path(emitter, out, jump);
}

/* Shifts the outcome into the branch's history, and leaves in RAX what the old one adds to the
 * pattern counter's index. */
static void advance_history(Emitter *emitter, Assembler *out, const TwoLevel *predictor, bool taken)
{
    uint64_t pc = emit_placed(emitter, emitter->pc);
    Operand history = in_tables(emitter, two_level_history(predictor, pc), NO_REGISTER, 1);
    uint32_t folded = (uint32_t)(pc >> 2) & predictor->xor_mask;
    x86(out, X86_LOAD, RAX, history);
    x86(out, X86_LEA, RCX, indexed(RAX, RAX, 1, taken));
    x86_alu(out, ALU_AND, 0, reg(RCX), immediate(predictor->history_mask));
    x86(out, X86_STORE, RCX, history);
    if (folded)
        x86_alu(out, ALU_XOR, 0, reg(RAX), immediate(folded));
    if (predictor->history_mask > predictor->pattern_mask)
        x86_alu(out, ALU_AND, 0, reg(RAX), immediate(predictor->pattern_mask));
}

static void apply_transition(Assembler *out, const Operand *counters, unsigned count, bool taken)
{
    x86(out, X86_MOVZX_BYTE, RCX, counters[0]);
    for (unsigned i = 1; i < count; i++) {
        x86_shift(out, SHIFT_LEFT, 0, reg(RCX), 2);
        x86(out, X86_OR_BYTE, RCX, counters[i]);
    }
    int32_t table = taken ? FRAME_OFFSET(transitions[1]) : FRAME_OFFSET(transitions[0]);
    x86(out, X86_LOAD, RCX, indexed(FRAME_REGISTER, RCX, 4, table));
    for (unsigned i = 0; i < count; i++) {
        x86(out, X86_STORE_BYTE, RCX, counters[i]);
        x86_shift(out, SHIFT_RIGHT, 0, reg(RCX), 8);
    }
    x86_alu(out, ALU_ADD, 0, IN_FRAME(prediction.misses), reg(RCX));
}

void prediction_emit_outcome(Emitter *emitter, Assembler *out, bool taken, bool usual)
{
    CounterTables tables = tables_of(emitter->cache->branches);
    BranchCounterSet used = counters_of(&tables, emit_placed(emitter, emitter->pc));
    Operand counters[3] = {0};
    for (unsigned i = 0; i < used.count; i++)
        counters[i] =
            in_tables(emitter, used.items[i], i == 0 && tables.two_level ? RAX : NO_REGISTER, 1);
    if (tables.two_level)
        advance_history(emitter, out, tables.two_level, taken);

    /* Counters that are all saturated towards this outcome predict it and stay as they are. */
    for (unsigned i = 0; usual && i < used.predicting; i++) {
        x86_compare_byte(out, counters[i], taken ? STRONGLY_YES : STRONGLY_NO);
        emit_slow_path(emitter, IF_NOT_EQUAL);
    }
    apply_transition(usual ? emitter->cold : out, counters, used.count, taken);
    if (usual)
        x86_jump(emitter->cold, ALWAYS, out->at);

    x86_alu(out, ALU_ADD, 0,
            taken ? IN_FRAME(prediction.outcomes[1]) : IN_FRAME(prediction.outcomes[0]),
            immediate(1));
    if (taken)
        update_btb(emitter, out);
}

/* Moves the top of the return stack, in ECX, one step round its ring. */
static void step_top(Emitter *emitter, uint32_t size, bool up)
{
    Assembler *out = emitter->hot;
    x86_alu(out, up ? ALU_ADD : ALU_SUB, 0, reg(RCX), immediate(1));
    if ((size & (size - 1)) == 0) {
        x86_alu(out, ALU_AND, 0, reg(RCX), immediate(size - 1));
    } else {
        x86_alu(out, ALU_CMP, 0, reg(RCX), immediate(size));
        uint8_t *jump = begin_slow_path(emitter, out, IF_ABOVE_OR_EQUAL);
        x86_move(emitter->cold, reg(RCX), immediate(up ? 0 : size - 1));
        end_slow_path(emitter, out, jump);
    }
    x86(out, X86_STORE, RCX, IN_FRAME(prediction.top));
}

/* An indirect jump has the place of its target in RAX. */
static void predict_jump(Emitter *emitter)
{
    Assembler *out = emitter->hot;
    const BranchUnit *unit = emitter->cache->branches;
    BranchKind kind = emitter->instruction->branch;
    Operand top = in_tables(emitter, unit->returns.addresses, RCX, 8);

    if (branch_pops(unit, kind)) {
        x86(out, X86_LOAD, RCX, IN_FRAME(prediction.top));
        x86_alu(out, ALU_CMP, WIDE, reg(RAX), top);
        uint8_t *jump = begin_slow_path(emitter, out, IF_NOT_EQUAL);
        x86_alu(emitter->cold, ALU_ADD, 0, wrong_targets(kind), immediate(1));
        end_slow_path(emitter, out, jump);
        step_top(emitter, unit->returns.size, false);
        return;
    }
    update_btb(emitter, out);
    if (branch_is_call(kind) && unit->returns.size) {
        x86(out, X86_LOAD, RCX, IN_FRAME(prediction.top));
        step_top(emitter, unit->returns.size, true);
        x86_vex(out, VEX_LOAD_DOUBLE, XMM0, 0,
                emit_constant(emitter, emit_placed(emitter, emitter->pc) + 4));
        x86_vex(out, VEX_STORE_DOUBLE, XMM0, 0, top);
    }
}

void prediction_emit_jump(Emitter *emitter)
{
    if (!emitter->cache->frame->tracer.layout || branch_is_direct(emitter->instruction->branch)) {
        predict_jump(emitter);
        return;
    }
    x86_push(emitter->hot, RAX);
    x86_call(emitter->hot, emitter->cache->routines.place);
    predict_jump(emitter);
    x86_pop(emitter->hot, RAX);
}
