#include "checkpoint/replayer.h"

#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

#include "base/alloc.h"
#include "base/counts.h"
#include "checkpoint/live_point.h"
#include "isa/interpreter.h"

#define FIRST_ADDRESS MEMORY_PAGE_SIZE
#define USABLE_SIZE (MEMORY_SIZE - 2 * MEMORY_PAGE_SIZE)

/* Host memory is mapped by chunks as the guest's ranges reach them, since a host with strict
 * overcommit or `ulimit -v` would refuse the whole address space. */
enum { CHUNK_PAGES = 1024 };

typedef struct {
    uint64_t first, end; /* pages */
} Span;

struct Replayer {
    /* The host allows any access to a mapped chunk. Only memory.rights follows the guest's ranges.
     */
    Memory memory;
    bool mapped[MEMORY_PAGES / CHUNK_PAGES];
    Span spans[MEMORY_MAX_RANGES];
    size_t span_count;
    Code *code;
    uint64_t code_count; /* of the stored pages that it has */
    Tracer *tracer;      /* made when first needed */
    Cpu cpu;
    uint64_t end_hash;
    uint64_t *lines; /* that the current segment has set */
    size_t line_count, line_capacity;
    uint64_t used, memory_limit;       /* bytes */
    uint64_t pages[MEMORY_PAGES / 64]; /* a bit for each that is used */
};

Replayer *replayer_create(uint64_t memory_limit)
{
    Replayer *replayer = alloc_zeroed(1, sizeof *replayer);
    replayer->memory_limit = memory_limit;
    replayer->code = code_create();
    Memory *memory = &replayer->memory;
    if (!memory_create(memory, MEMORY_SIZE, NULL)) {
        replayer_destroy(replayer);
        return NULL;
    }
    madvise(memory->base, MEMORY_SIZE, MADV_NOHUGEPAGE);
    return replayer;
}

void replayer_destroy(Replayer *replayer)
{
    if (!replayer)
        return;
    memory_destroy(&replayer->memory);
    code_destroy(replayer->code);
    free(replayer->tracer);
    free(replayer->lines);
    free(replayer);
}

/* A refusal ends the process, as it does for the heap: to go on without the library would make the
 * result depend on the host. */
static void map_chunk(Replayer *replayer, uint64_t chunk)
{
    Memory *memory = &replayer->memory;
    uint64_t first = larger(chunk * CHUNK_PAGES, 1);
    uint64_t count = smaller((chunk + 1) * CHUNK_PAGES, MEMORY_PAGES - 1) - first;
    uint8_t rights[CHUNK_PAGES];
    Error error;
    memcpy(rights, memory->rights + first, count);
    if (!memory_map(memory, first * MEMORY_PAGE_SIZE, count * MEMORY_PAGE_SIZE, MEMORY_WRITE,
                    &error)) {
        fprintf(stderr, "axpsim: %s\n", error.message);
        abort();
    }
    memcpy(memory->rights + first, rights, count);
    replayer->mapped[chunk] = true;
}

static void map_pages(Replayer *replayer, Span span)
{
    for (uint64_t chunk = span.first / CHUNK_PAGES; chunk * CHUNK_PAGES < span.end; chunk++)
        if (!replayer->mapped[chunk])
            map_chunk(replayer, chunk);
}

static void read_ranges(Replayer *replayer, RecordReader *reader)
{
    size_t count = record_count_to(reader, MEMORY_MAX_RANGES + 1);
    if (!count)
        return;
    uint8_t *rights = replayer->memory.rights;
    for (const Span *span = replayer->spans; span < replayer->spans + replayer->span_count; span++)
        memset(rights + span->first, 0, span->end - span->first);
    replayer->span_count = 0;
    for (uint64_t lowest = 1; replayer->span_count < count - 1;) {
        Span span = {.first = record_count(reader)};
        span.end = record_count_to(reader, MEMORY_PAGES - 1);
        if (span.first < lowest || span.end <= span.first) {
            record_give_up(reader);
            return;
        }
        memset(rights + span.first, (uint8_t)record_count(reader), span.end - span.first);
        if (rights[span.first] & MEMORY_ANY_ACCESS)
            map_pages(replayer, span);
        replayer->spans[replayer->span_count++] = span;
        lowest = span.end;
    }
}

/* The words go straight into a decoded page, as memory is to hold data alone. */
static void decode_page(Replayer *replayer, const CodeWords *stored)
{
    uint64_t number = stored->address >> MEMORY_PAGE_BITS;
    map_pages(replayer, (Span){number, number + 1});
    uint8_t *rights = &replayer->memory.rights[number];
    uint8_t given = *rights;
    *rights = MEMORY_EXECUTE;
    code_fetch(replayer->code, &replayer->memory, stored->address);
    *rights = given;
    CodePage *page = replayer->code->pages[number];
    for (size_t i = 0; i < COUNT_OF(stored->words); i++)
        page->instructions[i] = instruction_decode(stored->words[i]);
}

/* It has just the pages that the segment knows, whichever segments it has run before. */
static void read_code(Replayer *replayer, RecordReader *reader, const StoredCode *page)
{
    uint64_t count = record_count_to(reader, page ? page->number : 0);
    if (count < replayer->code_count) {
        code_destroy(replayer->code);
        replayer->code = code_create();
        replayer->code_count = 0;
    }
    size_t missing = count - replayer->code_count;
    const CodeWords **pages = alloc_zeroed(missing + 1, sizeof *pages);
    for (; page && page->number > replayer->code_count; page = page->previous)
        if (page->number <= count)
            pages[page->number - replayer->code_count - 1] = &page->page;
    for (size_t i = 0; i < missing; i++)
        decode_page(replayer, pages[i]);
    replayer->code_count = count;
    free(pages);
}

static void use_line(Replayer *replayer, uint64_t address)
{
    replayer->lines[replayer->line_count++] = address;
    uint64_t page = address >> MEMORY_PAGE_BITS, bit = UINT64_C(1) << page % 64;
    replayer->used += replayer->pages[page / 64] & bit ? 0 : MEMORY_PAGE_SIZE;
    replayer->pages[page / 64] |= bit;
}

static void read_lines(Replayer *replayer, RecordReader *reader)
{
    size_t count = record_list_length(reader);
    replayer->lines =
        alloc_grow(replayer->lines, &replayer->line_capacity, count + 1, sizeof *replayer->lines);
    for (uint64_t address = 0; count && !reader->broken; count--) {
        address += record_count(reader) * SEGMENT_LINE;
        if (!memory_allows(&replayer->memory, address, MEMORY_READ)) {
            record_give_up(reader);
            return;
        }
        use_line(replayer, address);
        uint8_t nonzero;
        record_copy(reader, &nonzero, 1);
        for (uint8_t *line = replayer->memory.base + address; nonzero; nonzero &= nonzero - 1)
            record_copy(reader, line + sizeof(uint64_t) * __builtin_ctz(nonzero), sizeof(uint64_t));
    }
}

LivePointSegment replayer_load(Replayer *replayer, RecordReader *reader, uint64_t length,
                               const StoredCode *code)
{
    uint64_t offset = record_count_to(reader, length);
    uint64_t count = record_count_to(reader, length - offset);
    record_copy(reader, &replayer->cpu, sizeof replayer->cpu);
    replayer->cpu.reg[REG_ZERO] = 0;
    if (!count || replayer->cpu.pc % 4)
        record_give_up(reader);
    read_ranges(replayer, reader);
    read_code(replayer, reader, code);
    read_lines(replayer, reader);
    replayer->end_hash = record_count(reader);
    return reader->broken ? (LivePointSegment){0} : (LivePointSegment){offset, count};
}

bool replayer_time(Replayer *replayer, Detail *detail, uint64_t count)
{
    uint64_t end = replayer->cpu.retired + count;
    detail_run(detail, &replayer->cpu, &replayer->memory, replayer->code, count);
    return replayer->cpu.retired == end;
}

bool replayer_warm(Replayer *replayer, Machine *machine, uint64_t count)
{
    if (!replayer->tracer)
        replayer->tracer = alloc_zeroed(1, sizeof *replayer->tracer);
    Cpu *cpu = &replayer->cpu;
    Interpreter interpreter = {cpu, &replayer->memory, replayer->code, replayer->tracer};
    TraceShape shape = machine_trace_shape(machine);
    tracer_init(replayer->tracer, &shape);
    uint64_t end = cpu->retired + count;
    for (TrapKind trap = TRAP_NONE; cpu->retired != end && trap == TRAP_NONE;) {
        Trace *batch = &replayer->tracer->batch;
        tracer_begin(replayer->tracer, cpu->pc, cpu->retired,
                     smaller(end - cpu->retired, TRACER_BATCH));
        while (batch->instructions < batch->limit && trap == TRAP_NONE) {
            trap = interpreter_run_block(&interpreter, batch->limit - batch->instructions).kind;
            batch->instructions = cpu->retired - batch->position;
        }
        machine_warm(machine, batch);
    }
    return cpu->retired == end;
}

/* A segment that diverged from its recording may have stored anywhere. */
bool replayer_unload(Replayer *replayer)
{
    bool matches = segment_end_hash(&replayer->cpu) == replayer->end_hash;
    while (replayer->line_count)
        memset(replayer->memory.base + replayer->lines[--replayer->line_count], 0, SEGMENT_LINE);
    if (!matches || replayer->used > replayer->memory_limit) {
        memory_discard(&replayer->memory, FIRST_ADDRESS, USABLE_SIZE);
        memset(replayer->pages, 0, sizeof replayer->pages);
        replayer->used = 0;
    }
    return matches;
}
