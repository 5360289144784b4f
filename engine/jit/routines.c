#include "jit/routines.h"

#include "base/alloc.h"
#include "jit/function_counts.h"
#include "jit/prediction.h"
#include "jit/software_float.h"

static const Gpr callee_saved[] = {RBX, RBP, R12, R13, R14, R15};

static Operand branches_home(const CodeCache *cache)
{
    return cache->branches ? IN_FRAME(prediction.tables) : IN_FRAME(tracer.batch.branches.end);
}

static void emit_leave(Assembler *out, const CodeCache *cache)
{
    RegisterMap none = registers_none();
    registers_switch(out, &cache->standard, &none);
    x86_move(out, IN_FRAME(budget), reg(BUDGET_REGISTER));
    if (cache->traces_branches)
        x86_move(out, branches_home(cache), reg(BRANCHES_REGISTER));
    if (cache->tracing) {
        x86_vex(out, VEX_STORE_VECTOR | YMM, CLASSES_REGISTER, 0, IN_FRAME(classes));
        x86_zero_upper(out);
    }
    if (cache->frame->tracer.buffered)
        x86_move(out, IN_FRAME(tracer.batch.addresses.end), reg(BUFFER_REGISTER));
    x86_move(out, reg(RSP), IN_FRAME(host_stack));
    for (size_t i = COUNT_OF(callee_saved); i-- > 0;)
        x86_pop(out, callee_saved[i]);
    x86_return(out);
}

static void emit_missed(Assembler *out, const Routines *routines)
{
    x86_alu(out, ALU_AND, WIDE, reg(RAX), immediate(-4));
    x86_move(out, IN_FRAME(cpu.pc), reg(RAX));
    x86_move(out, reg(RAX), immediate(0));
    x86_jump(out, ALWAYS, routines->leave);
}

void routines_emit_probe(Assembler *out, const CodeCache *cache)
{
    x86(out, X86_LOAD, RCX, reg(RAX));
    x86_alu(out, ALU_AND, 0, reg(RCX), immediate(4 * (JUMP_CACHE_SIZE - 1)));
    x86_alu(out, ALU_CMP, WIDE, reg(RAX), JUMP_CACHE_FIELD(pc));
    x86_jump(out, IF_NOT_EQUAL, cache->routines.missed);
    function_counts_emit_arrival(out, cache);
}

static void emit_enter(Assembler *out, const CodeCache *cache)
{
    for (size_t i = 0; i < COUNT_OF(callee_saved); i++)
        x86_push(out, callee_saved[i]);
    x86(out, X86_LEA | WIDE, FRAME_REGISTER, at(RDI, FRAME_BIAS));
    x86_move(out, reg(RAX), reg(RSI));
    x86_move(out, IN_FRAME(host_stack), reg(RSP));
    x86_move(out, reg(MEMORY_REGISTER), IN_FRAME(memory.base));
    x86_move(out, reg(BUDGET_REGISTER), IN_FRAME(budget));
    if (cache->traces_branches)
        x86_move(out, reg(BRANCHES_REGISTER), branches_home(cache));
    if (cache->tracing)
        x86_vex(out, VEX_XOR, CLASSES_REGISTER, CLASSES_REGISTER, reg(CLASSES_REGISTER));
    if (cache->frame->tracer.buffered)
        x86_move(out, reg(BUFFER_REGISTER), IN_FRAME(tracer.batch.addresses.end));
    RegisterMap none = registers_none();
    registers_switch(out, &none, &cache->standard);
    x86_call_through(out, reg(RAX));

    /* Guest calls and returns are host calls and returns, for the host's predictor's sake. A
     * return with no call to match comes back here, with its target in RAX. If that is not
     * translated, the host's calls still balance, and so it predicts the returns that follow. */
    const uint8_t *again = out->at;
    routines_emit_probe(out, cache);
    x86_call_through(out, JUMP_CACHE_FIELD(entry));
    x86_jump(out, ALWAYS, again);
}

const Filter *routines_filter(const Tracer *tracer, NoteKind kind)
{
    return kind == NOTE_FETCH_LINE   ? &tracer->fetch_lines
           : kind == NOTE_FETCH_PAGE ? &tracer->fetch_pages
           : kind == NOTE_DATA_PAGE  ? &tracer->data_pages
                                     : &tracer->data_lines;
}

int32_t routines_filter_table(NoteKind kind)
{
    static const int32_t tables[NOTE_KINDS] = {
        [NOTE_FETCH_LINE] = FRAME_OFFSET(tracer.fetch_lines.recent),
        [NOTE_FETCH_PAGE] = FRAME_OFFSET(tracer.fetch_pages.recent),
        [NOTE_LOADED_LINE] = FRAME_OFFSET(tracer.data_lines.recent),
        [NOTE_STORED_LINE] = FRAME_OFFSET(tracer.stored_lines),
        [NOTE_DATA_PAGE] = FRAME_OFFSET(tracer.data_pages.recent),
    };
    return tables[kind];
}

void routines_emit_set(Assembler *out, Gpr set, const Filter *filter)
{
    if (filter->shape.set_bits == 8) {
        x86(out, X86_MOVZX_BYTE, set, reg(RAX));
        return;
    }
    x86(out, X86_LOAD, set, reg(RAX));
    x86_alu(out, ALU_AND, 0, reg(set), immediate((int64_t)filter_set(filter, UINT64_MAX)));
}

static void emit_remember_line(Assembler *out, const Filter *filter, NoteKind kind)
{
    routines_emit_set(out, RCX, filter);
    x86_move(out, indexed(FRAME_REGISTER, RCX, 8, routines_filter_table(kind)), reg(RAX));
    if (kind == NOTE_LOADED_LINE)
        x86_move(out, indexed(FRAME_REGISTER, RCX, 8, routines_filter_table(NOTE_STORED_LINE)),
                 immediate((int64_t)TRACER_NO_LINE));
    if (kind == NOTE_STORED_LINE)
        x86_move(out, indexed(FRAME_REGISTER, RCX, 8, routines_filter_table(NOTE_LOADED_LINE)),
                 reg(RAX));
}

/* The site in RCX counts the instructions left in its block; the budget supplies the rest. Where
 * the filter is off, RAX is the address itself. RAX survives. */
static void emit_note(Assembler *out, const Tracer *tracer, NoteKind kind)
{
    const Filter *filter = routines_filter(tracer, kind);
    bool filtered = filter->shape.mode == FILTER_REPEATS;
    Operand end = kind == NOTE_FETCH_PAGE || kind == NOTE_DATA_PAGE
                      ? IN_FRAME(tracer.batch.pages.end)
                      : IN_FRAME(tracer.batch.lines.end);

    x86_push(out, RDX);
    x86_vex_with(out, VEX_RORX, RDX, 0, reg(BUDGET_REGISTER), 64 - SITE_NOTE_SHIFT);
    x86_alu(out, ALU_ADD, WIDE, reg(RCX), reg(RDX));
    x86_move(out, reg(RDX), end);
    x86_move(out, at(RDX, offsetof(Event, site)), reg(RCX));
    x86_vex_with(out, VEX_RORX, RCX, 0, reg(RAX), filtered ? -filter->shape.line_bits & 63 : 0);
    x86_move(out, at(RDX, offsetof(Event, address)), reg(RCX));
    x86_alu(out, ALU_ADD, WIDE, reg(RDX), immediate(sizeof(Event)));
    x86_move(out, end, reg(RDX));
    x86_pop(out, RDX);
    if (filtered)
        emit_remember_line(out, filter, kind);
    x86_return(out);
}

/* RAX += amount, and return. */
static void emit_move_by(Assembler *out, uint64_t amount)
{
    x86_move(out, reg(RCX), immediate((int64_t)amount));
    x86_alu(out, ALU_ADD, WIDE, reg(RAX), reg(RCX));
    x86_return(out);
}

static uint8_t *jump_if_from(Assembler *out, uint64_t border)
{
    x86_move(out, reg(RCX), immediate((int64_t)border));
    x86_alu(out, ALU_CMP, WIDE, reg(RAX), reg(RCX));
    return x86_jump(out, IF_ABOVE_OR_EQUAL, out->at);
}

static void emit_place(Assembler *out, const Layout *layout)
{
    uint8_t *not_stack = jump_if_from(out, layout->image_start);
    emit_move_by(out, layout->stack_shift);
    x86_retarget(not_stack, out->at);
    uint8_t *not_image = jump_if_from(out, layout->image_start + layout->image_size);

    x86_push(out, RDX);
    x86_move(out, reg(RCX), immediate(-(int64_t)layout->image_start));
    x86_alu(out, ALU_ADD, WIDE, reg(RCX), reg(RAX));
    x86_shift(out, SHIFT_RIGHT, WIDE, reg(RCX), layout->block_bits);
    x86_move(out, reg(RDX), immediate((int64_t)layout->blocks));
    x86_move(out, reg(RCX), indexed(RDX, RCX, sizeof(const LayoutPiece *), 0));
    x86_pop(out, RDX);
    const uint8_t *again = out->at;
    x86_alu(out, ALU_ADD, WIDE, reg(RCX), immediate(sizeof(LayoutPiece)));
    x86_alu(out, ALU_CMP, WIDE, reg(RAX), at(RCX, offsetof(LayoutPiece, start)));
    x86_jump(out, IF_ABOVE_OR_EQUAL, again);
    x86_alu(out, ALU_ADD, WIDE, reg(RAX),
            at(RCX, (int32_t)offsetof(LayoutPiece, shift) - (int32_t)sizeof(LayoutPiece)));
    x86_return(out);

    x86_retarget(not_image, out->at);
    uint8_t *not_heap = jump_if_from(out, LAYOUT_MAPPINGS_BASE);
    emit_move_by(out, layout->heap_shift);
    x86_retarget(not_heap, out->at);
    x86_return(out);
}

static const uint8_t *begin_routine(Assembler *out)
{
    x86_align(out, 32);
    return out->at;
}

void routines_emit(CodeCache *cache)
{
    Assembler *out = &cache->arena.hot;
    Routines *routines = &cache->routines;

    routines->leave = begin_routine(out);
    emit_leave(out, cache);
    routines->missed = begin_routine(out);
    emit_missed(out, routines);
    routines->lookup = begin_routine(out);
    routines_emit_probe(out, cache);
    x86_jump_through(out, JUMP_CACHE_FIELD(entry));
    routines->enter = begin_routine(out);
    emit_enter(out, cache);
    routines->software_float = begin_routine(out);
    software_float_emit_routine(out, cache);
    if (cache->branches) {
        routines->update_btb = begin_routine(out);
        prediction_emit_btb_routine(out, &cache->branches->btb);
    }
    if (cache->frame->tracer.layout) {
        routines->place = begin_routine(out);
        emit_place(out, cache->frame->tracer.layout);
    }
    for (NoteKind kind = 0; cache->tracing && kind < NOTE_KINDS; kind++) {
        routines->note[kind] = begin_routine(out);
        emit_note(out, &cache->frame->tracer, kind);
    }
}
