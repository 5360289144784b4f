/* Inline tracing for functional warming and profilers, specialised to the hit filters' shapes. It
 * mirrors tracer_note_access: a repeat costs a compare, and anything else calls a shared
 * routine. */
#include "jit/emit/emitters.h"
#include "jit/routines.h"

void emit_trace_block(Emitter *emitter, const Block *block)
{
    _Static_assert(CLASS_COUNT <= 16 && TRACER_BATCH <= UINT16_MAX, "counts fit one vector");
    if (!emitter->cache->tracing)
        return;
    uint16_t counts[16] = {0};
    for (unsigned i = 0; i < block->length; i++)
        counts[block->instructions[i].class]++;
    x86_vex(emitter->hot, VEX_PADDW | YMM, CLASSES_REGISTER, CLASSES_REGISTER,
            arena_constant(&emitter->cache->arena, counts, sizeof counts));
}

static const Filter *filter_of(const Emitter *emitter, NoteKind note)
{
    return routines_filter(&emitter->cache->frame->tracer, note);
}

static void call_note(Emitter *emitter, Assembler *out, NoteKind note, AccessKind kind)
{
    uint64_t pc = emit_placed(emitter, emitter->pc);
    x86_move(out, reg(RCX), immediate((int64_t)tracer_access_site(pc, kind, emitter->left)));
    x86_call(out, emitter->cache->routines.note[note]);
}

static void append_to_address_buffer(Assembler *out)
{
    x86_move(out, at(BUFFER_REGISTER, 0), reg(RAX));
    x86(out, X86_LEA | WIDE, BUFFER_REGISTER, at(BUFFER_REGISTER, sizeof(uint64_t)));
}

/* The line and its set are constants, and a line fetched just before needs no code at all. */
static void filter_fetch(Emitter *emitter, NoteKind note)
{
    const Filter *filter = filter_of(emitter, note);
    uint64_t address = note == NOTE_FETCH_LINE ? emit_placed(emitter, emitter->pc) : emitter->pc;
    uint64_t line = address >> filter->shape.line_bits;
    if (filter->shape.mode == FILTER_DROP_ALL || emitter->facts.fetched[note] == line + 1)
        return;
    emitter->facts.fetched[note] = line + 1;

    Operand wanted = immediate((int64_t)line);
    Operand recent =
        at(FRAME_REGISTER, routines_filter_table(note) + 8 * (int32_t)filter_set(filter, line));
    x86_alu(emitter->hot, ALU_CMP, WIDE, recent,
            fits_32_bits(wanted.value) ? wanted : reg(emit_in_register(emitter, wanted, RAX)));
    const uint8_t *back = emit_slow_path(emitter, IF_NOT_EQUAL);
    x86_move(emitter->cold, reg(RAX), wanted);
    if (note == NOTE_FETCH_LINE && emitter->cache->frame->tracer.buffered) {
        x86_move(emitter->cold, recent, reg(RAX));
        x86_move(emitter->cold, reg(RAX),
                 immediate((int64_t)(line << filter->shape.line_bits << BUFFERED_ADDRESS_SHIFT |
                                     BUFFERED_FETCH)));
        append_to_address_buffer(emitter->cold);
    } else {
        call_note(emitter, emitter->cold, note, ACCESS_FETCH);
    }
    x86_jump(emitter->cold, ALWAYS, back);
}

void emit_trace_fetch(Emitter *emitter)
{
    if (!emitter->cache->tracing)
        return;
    filter_fetch(emitter, NOTE_FETCH_LINE);
    filter_fetch(emitter, NOTE_FETCH_PAGE);
}

static unsigned shift_of(const Filter *filter)
{
    return filter->shape.mode == FILTER_REPEATS ? filter->shape.line_bits : 0;
}

/* RAX holds the address shifted right by `shifted` bits. Returns how far it is shifted after. */
static unsigned filter_data(Emitter *emitter, NoteKind note, AccessKind kind, unsigned shifted)
{
    const Filter *filter = filter_of(emitter, note);
    if (filter->shape.mode == FILTER_PASS_ALL)
        call_note(emitter, emitter->hot, note, kind);
    if (filter->shape.mode != FILTER_REPEATS)
        return shifted;

    x86_shift(emitter->hot, SHIFT_RIGHT, WIDE, reg(RAX), shift_of(filter) - shifted);
    routines_emit_set(emitter->hot, RCX, filter);
    x86_alu(emitter->hot, ALU_CMP, WIDE, reg(RAX),
            indexed(FRAME_REGISTER, RCX, 8, routines_filter_table(note)));
    const uint8_t *back = emit_slow_path(emitter, IF_NOT_EQUAL);
    call_note(emitter, emitter->cold, note, kind);
    x86_jump(emitter->cold, ALWAYS, back);
    return shift_of(filter);
}

/* left = budget + emitter->left, since the whole block was taken from the budget on entry. */
static void buffer_access(Emitter *emitter, AccessKind kind)
{
    int32_t rest = (int32_t)(access_note(emitter->pc, emitter->left) << BUFFERED_NOTE_SHIFT |
                             (kind == ACCESS_STORE));
    x86_vex_with(emitter->hot, VEX_RORX, RAX, 0, reg(RAX), 64 - BUFFERED_ADDRESS_SHIFT);
    x86(emitter->hot, X86_LEA | WIDE, RAX,
        indexed(RAX, BUDGET_REGISTER, 1 << BUFFERED_NOTE_SHIFT, rest));
    append_to_address_buffer(emitter->hot);
}

/* Replaces the address in RAX by its place. The stack and the heap each move as one, so the one
 * that the base register suggests is tried first. */
static void place_address(Emitter *emitter)
{
    const Layout *layout = emitter->cache->frame->tracer.layout;
    Assembler *out = emitter->hot;
    if (emitter->instruction->rb == REG_GP) {
        x86_call(out, emitter->cache->routines.place);
        return;
    }
    bool in_stack = emitter->instruction->rb == REG_SP;
    uint64_t start = in_stack ? 0 : layout->image_start + layout->image_size;
    uint64_t end = in_stack ? layout->image_start : LAYOUT_MAPPINGS_BASE;
    x86_move(out, reg(RCX), reg(RAX));
    x86_alu(out, ALU_SUB, WIDE, reg(RCX), emit_constant(emitter, start));
    x86_alu(out, ALU_CMP, WIDE, reg(RCX), emit_constant(emitter, end - start));
    emit_slow_path(emitter, IF_ABOVE_OR_EQUAL);
    x86_alu(out, ALU_ADD, WIDE, reg(RAX),
            emit_constant(emitter, in_stack ? layout->stack_shift : layout->heap_shift));
    x86_call(emitter->cold, emitter->cache->routines.place);
    x86_jump(emitter->cold, ALWAYS, out->at);
}

/* The page is of the address as linked, and the line of its place. */
static void filter_placed_data(Emitter *emitter, NoteKind line, AccessKind kind)
{
    if (filter_of(emitter, NOTE_DATA_PAGE)->shape.mode != FILTER_DROP_ALL) {
        x86_push(emitter->hot, RAX);
        filter_data(emitter, NOTE_DATA_PAGE, kind, 0);
        x86_pop(emitter->hot, RAX);
    }
    place_address(emitter);
    filter_data(emitter, line, kind, 0);
}

bool emit_traces_access(const Emitter *emitter)
{
    return emitter->cache->tracing && tracer_wants_data(&emitter->cache->frame->tracer);
}

void emit_trace_access(Emitter *emitter, AccessKind kind)
{
    if (!emit_traces_access(emitter))
        return;
    if (emitter->cache->frame->tracer.buffered) {
        buffer_access(emitter, kind);
        return;
    }
    NoteKind line = kind == ACCESS_STORE ? NOTE_STORED_LINE : NOTE_LOADED_LINE;
    if (emitter->cache->frame->tracer.layout) {
        filter_placed_data(emitter, line, kind);
        return;
    }
    bool line_first =
        shift_of(filter_of(emitter, line)) <= shift_of(filter_of(emitter, NOTE_DATA_PAGE));
    unsigned shifted = filter_data(emitter, line_first ? line : NOTE_DATA_PAGE, kind, 0);
    filter_data(emitter, line_first ? NOTE_DATA_PAGE : line, kind, shifted);
}

void emit_trace_branch(Emitter *emitter, Condition taken)
{
    if (!emitter->cache->traces_branches)
        return;
    Assembler *out = emitter->hot;
    const Instruction *branch = emitter->instruction;
    Event event = {tracer_branch_site(emitter->pc, branch->branch, true),
                   emitter->pc + (uint64_t)(int64_t)branch->immediate};

    if (branch->branch >= BRANCH_INDIRECT_JUMP) {
        x86_move(out, reg(RCX), immediate((int64_t)event.site));
        x86_move(out, at(BRANCHES_REGISTER, offsetof(Event, site)), reg(RCX));
        x86_move(out, at(BRANCHES_REGISTER, offsetof(Event, address)), reg(RAX));
    } else {
        x86_vex(out, VEX_LOAD_VECTOR, XMM0, 0,
                arena_constant(&emitter->cache->arena, &event, sizeof event));
        x86_vex(out, VEX_STORE_VECTOR, XMM0, 0, at(BRANCHES_REGISTER, 0));
    }
    if (taken != ALWAYS)
        x86_set_byte(out, taken, at(BRANCHES_REGISTER, SITE_TAKEN_SHIFT / 8));
    x86(out, X86_LEA | WIDE, BRANCHES_REGISTER, at(BRANCHES_REGISTER, sizeof(Event)));
}
