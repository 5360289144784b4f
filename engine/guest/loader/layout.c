#include "guest/loader/layout.h"

#include "base/alloc.h"
#include "base/counts.h"
#include "base/random.h"
#include "guest/memory/address_space.h"
#include "guest/symbols/entry_points.h"
#include "guest/symbols/symbols.h"

_Static_assert(LAYOUT_MAPPINGS_BASE == MAPPINGS_BASE, "libraries and mappings stay in place");

/* Zones are so sparse that a piece rarely displaces another. Large objects would, so they have
 * their own. */
#define ZONE_SIZE (UINT64_C(1) << 30)
#define CODE_ZONE (1 * ZONE_SIZE)
#define DATA_ZONE (2 * ZONE_SIZE)
#define LARGE_ZONE (5 * ZONE_SIZE)
#define REST_ZONE (7 * ZONE_SIZE)
#define HEAP_ZONE (8 * ZONE_SIZE)

enum {
    ALIGNMENT = 16,       /* that compilers give functions, and the ABI the stack */
    WORD = 8,             /* data keeps its offset within one, so that no access spans two lines */
    SMALLEST_OBJECT = 64, /* a smaller one shares its line with its neighbours, and stays by them */
    LARGE_OBJECT = 1 << 20,
    LONGEST_PADDING = 64,
    STACK_RANGE = 1 << 24,
    SEGMENT_RANGE = 1 << 24,
    HASHED_WORDS = 256,
    LEAST_BLOCK_BITS = 5,
    MOST_BLOCKS = 1 << 18,
};

/* A function or an object. */
typedef struct {
    Symbol symbol; /* with no name if it was guessed */
    uint64_t key, place;
} Item;

typedef struct {
    const Executable *program;
    uint64_t number, bias;
    Item *items;
    size_t count, capacity;
} Placement;

static uint64_t mix(uint64_t hash, uint64_t word)
{
    return random_next(&(Random){hash ^ word});
}

/* What follows a dot numbers clones and static variables, and changes from build to build. */
static uint64_t key_of_name(const char *name)
{
    uint64_t key = mix(0, (unsigned char)*name);
    while (*name && *++name && *name != '.')
        key = mix(key, (unsigned char)*name);
    return key;
}

/* Its opcodes and first registers do not depend on where anything lies. */
static uint64_t key_of_code(const Segment *segment, const Symbol *function)
{
    enum { REGISTER_SHIFT = 21 };
    uint64_t key = 0, start = function->address - segment->address;
    uint32_t word;
    for (uint64_t at = 0; at < smaller(function->size, sizeof word * HASHED_WORDS) &&
                          file_read(segment->contents, start + at, &word, sizeof word);
         at += sizeof word)
        key = mix(key, word >> REGISTER_SHIFT);
    return key;
}

static const Segment *segment_at(const Executable *program, uint64_t address)
{
    for (size_t i = 0; i < program->segment_count; i++)
        if (address - program->segments[i].address < program->segments[i].size)
            return &program->segments[i];
    return NULL;
}

static void add_item(Placement *placement, Symbol symbol)
{
    placement->items =
        alloc_grow(placement->items, &placement->capacity, placement->count + 1, sizeof(Item));
    placement->items[placement->count++] = (Item){.symbol = symbol};
}

static void add_symbol(void *context, const Symbol *found)
{
    Placement *placement = context;
    Symbol symbol = *found;
    symbol.function &= executable_code_at(placement->program, symbol.address) != NULL;
    if (segment_at(placement->program, symbol.address) &&
        (symbol.function ? symbol.address % 4 == 0 : symbol.size >= SMALLEST_OBJECT))
        add_item(placement, symbol);
}

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* Of several symbols at one address, the first is the one to keep. */
static int by_address(const void *left, const void *right)
{
    const Symbol *a = left, *b = right;
    int order = COMPARE(a->address, b->address);
    order = order ? order : COMPARE(b->size, a->size);
    order = order ? order : COMPARE(!a->name, !b->name);
    order = order ? order : COMPARE(a->function, b->function);
    return order || !a->name ? order : strcmp(a->name, b->name);
}

static void find_symbols(Placement *placement)
{
    const Executable *program = placement->program;
    (program->format == BINARY_LINUX_ELF ? elf_each_symbol
                                         : ecoff_each_symbol)(program->file, add_symbol, placement);
    EntryPoints guesses = entry_points_guess(program);
    for (size_t i = 0; i < guesses.count; i++)
        add_symbol(placement, &(Symbol){.address = guesses.addresses[i], .function = true});
    free(guesses.addresses);
    if (placement->count)
        qsort(placement->items, placement->count, sizeof(Item), by_address);

    size_t kept = 0;
    for (size_t i = 0; i < placement->count; i++) {
        const Symbol *last = kept ? &placement->items[kept - 1].symbol : NULL;
        if (!last || placement->items[i].symbol.address - last->address >= larger(last->size, 1))
            placement->items[kept++] = placement->items[i];
    }
    placement->count = kept;
}

/* A function takes the padding after it, and one of unknown size all up to the next. */
static void settle_symbols(Placement *placement)
{
    for (Item *item = placement->items; item < placement->items + placement->count; item++) {
        Symbol *symbol = &item->symbol;
        const Segment *segment = segment_at(placement->program, symbol->address);
        uint64_t end = segment->address + segment->size;
        if (item + 1 < placement->items + placement->count)
            end = smaller(end, item[1].symbol.address);
        uint64_t room = end - symbol->address;
        if (!symbol->size || symbol->size > room ||
            (symbol->function && room - symbol->size < LONGEST_PADDING))
            symbol->size = room;
        item->key = symbol->name ? key_of_name(symbol->name) : key_of_code(segment, symbol);
    }
}

static uint64_t draw(const Placement *placement, uint64_t key, uint64_t range, uint64_t step)
{
    return mix(mix(0, placement->number), key) % (range / step) * step;
}

static int by_place(const void *left, const void *right)
{
    const Item *a = left, *b = right;
    int order = COMPARE(a->place, b->place);
    order = order ? order : COMPARE(a->symbol.size, b->symbol.size);
    return order ? order : by_address(left, right);
}

/* Gives the end of the last. An item that finds its place taken goes to the next that is free. */
static uint64_t place_items(Placement *placement)
{
    Item *items = placement->items, *end = items + placement->count;
    for (Item *item = items; item < end; item++)
        item->place = draw(placement, item->key, ZONE_SIZE, ALIGNMENT) +
                      (item->symbol.function              ? CODE_ZONE
                       : item->symbol.size < LARGE_OBJECT ? DATA_ZONE
                                                          : LARGE_ZONE);
    qsort(items, placement->count, sizeof *items, by_place);
    uint64_t taken = 0;
    for (Item *item = items; item < end; item++) {
        item->place = larger(item->place, divide_up(taken, ALIGNMENT) * ALIGNMENT) +
                      (item->symbol.function ? 0 : item->symbol.address % WORD);
        taken = item->place + item->symbol.size;
    }
    qsort(items, placement->count, sizeof *items, by_address);
    return taken;
}

static void add_piece(Layout *layout, uint64_t start, uint64_t place)
{
    layout->pieces[layout->count++] = (LayoutPiece){start, place - start};
}

/* Adds what lies between two items, up to `end`: constants, the GOT and small variables. In each
 * segment these close up, and move as one. `next` is where the last of them ended. */
static void add_rest(const Placement *placement, Layout *layout, uint64_t start, uint64_t end,
                     uint64_t *next)
{
    const Executable *program = placement->program;
    while (start < end) {
        uint64_t stop = end;
        for (size_t i = 0; i < program->segment_count; i++) {
            uint64_t border = program->segments[i].address;
            if (border == start)
                *next = divide_up(*next, SEGMENT_RANGE) * SEGMENT_RANGE +
                        draw(placement, i, SEGMENT_RANGE, ALIGNMENT);
            else if (border > start)
                stop = smaller(stop, border);
        }
        *next += (start - *next) % WORD;
        add_piece(layout, start + placement->bias, *next);
        *next += stop - start;
        start = stop;
    }
}

static void cut_pieces(const Placement *placement, Layout *layout, uint64_t free_place)
{
    layout->pieces =
        alloc_zeroed(2 * placement->count + EXECUTABLE_MAX_SEGMENTS + 2, sizeof *layout->pieces);
    uint64_t at = placement->program->start, next = larger(free_place, REST_ZONE);
    for (size_t i = 0; i < placement->count; i++) {
        const Item *item = &placement->items[i];
        add_rest(placement, layout, at, item->symbol.address, &next);
        add_piece(layout, item->symbol.address + placement->bias, item->place);
        at = item->symbol.address + item->symbol.size;
    }
    add_rest(placement, layout, at, placement->program->end, &next);
    layout->pieces[layout->count].start = layout->image_start + layout->image_size;
}

static uint64_t place_of(const LayoutPiece *piece)
{
    return piece->start + piece->shift;
}

static int by_piece_place(const void *left, const void *right)
{
    return COMPARE(place_of(*(const LayoutPiece *const *)left),
                   place_of(*(const LayoutPiece *const *)right));
}

static void index_pieces(Layout *layout)
{
    layout->block_bits = LEAST_BLOCK_BITS;
    while (layout->image_size >> layout->block_bits >= MOST_BLOCKS)
        layout->block_bits++;
    size_t blocks = divide_up(layout->image_size, UINT64_C(1) << layout->block_bits);
    layout->blocks = alloc_zeroed(blocks, sizeof(const LayoutPiece *));
    const LayoutPiece *piece = layout->pieces;
    for (size_t i = 0; i < blocks; i++) {
        while (piece[1].start <= layout->image_start + (i << layout->block_bits))
            piece++;
        layout->blocks[i] = piece;
    }
    layout->placed = alloc_zeroed(layout->count, sizeof(const LayoutPiece *));
    for (size_t i = 0; i < layout->count; i++)
        layout->placed[i] = &layout->pieces[i];
    qsort((void *)layout->placed, layout->count, sizeof(const LayoutPiece *), by_piece_place);
}

static void place_image(Placement *placement, Layout *layout)
{
    layout->image_start = placement->program->start + placement->bias;
    layout->image_size = placement->program->end - placement->program->start;
    find_symbols(placement);
    settle_symbols(placement);
    cut_pieces(placement, layout, placement->count ? place_items(placement) : 0);
    index_pieces(layout);
    free(placement->items);
}

/* A trace has no image, and neither has a program that lies among the mappings. */
Layout *layout_create(Bytes binary, uint64_t number)
{
    Layout *layout = alloc_copy(&(Layout){.image_start = PROGRAM_BASE}, sizeof *layout);
    Executable program;
    Placement placement = {&program, .number = number};
    if (executable_parse(binary, &program, NULL)) {
        placement.bias = program.relocatable ? PROGRAM_BASE : 0;
        if (program.end + placement.bias <= MAPPINGS_BASE)
            place_image(&placement, layout);
    }
    layout->stack_shift = draw(&placement, key_of_name("[stack]"), STACK_RANGE, ALIGNMENT);
    layout->heap_shift = HEAP_ZONE - memory_page_ceiling(layout->image_start + layout->image_size) +
                         draw(&placement, key_of_name("[heap]"), ZONE_SIZE, MEMORY_PAGE_SIZE);
    return layout;
}

void layout_destroy(Layout *layout)
{
    if (!layout)
        return;
    free((void *)layout->blocks);
    free(layout->pieces);
    free((void *)layout->placed);
    free(layout);
}

static int locate(const void *key, const void *element)
{
    const LayoutPiece *piece = *(const LayoutPiece *const *)element;
    uint64_t place = *(const uint64_t *)key;
    return place < place_of(piece) ? -1 : place - piece->shift >= piece[1].start;
}

uint64_t layout_address_of(const Layout *layout, uint64_t place)
{
    const LayoutPiece *const *piece =
        layout->count ? (const LayoutPiece *const *)bsearch(&place, (const void *)layout->placed,
                                                            layout->count, sizeof *piece, locate)
                      : NULL;
    if (piece)
        return place - (*piece)->shift;
    const uint64_t others[] = {place, place - layout->heap_shift, place - layout->stack_shift};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (others[i] < MEMORY_SIZE && layout_place(layout, others[i]) == place)
            return others[i];
    return 0;
}
