/* A random placement of a program's functions, data, stack and heap, as caches and predictors see
 * them (Curtsinger and Berger, Stabilizer, 2013). The guest keeps the addresses that it was linked
 * at, and so runs the same instructions. docs/methods/layouts.md has the method. */
#pragma once

#include "base/buffer.h"

#define LAYOUT_MAPPINGS_BASE UINT64_C(0x400000000) /* from here on, nothing moves */

/* The addresses from `start` to the next piece's move together. */
typedef struct {
    uint64_t start, shift;
} LayoutPiece;

typedef struct Layout {
    uint64_t image_start, image_size; /* of the program's segments */
    uint64_t stack_shift, heap_shift; /* of what lies below those, and above */
    unsigned block_bits;
    const LayoutPiece **blocks; /* the piece that holds the start of each block of the image */
    LayoutPiece *pieces;        /* in order, and then one that starts at the image's end */
    const LayoutPiece **placed; /* in the order of their places */
    size_t count;
} Layout;

/* A function or object has the same place in the layouts of one `number`, in any program. */
Layout *layout_create(Bytes binary, uint64_t number);
void layout_destroy(Layout *layout);

/* `address` is below MEMORY_SIZE, and so is its place. */
static inline uint64_t layout_place(const Layout *layout, uint64_t address)
{
    uint64_t offset = address - layout->image_start;
    if (offset >= layout->image_size)
        return address + (address < layout->image_start    ? layout->stack_shift
                          : address < LAYOUT_MAPPINGS_BASE ? layout->heap_shift
                                                           : 0);
    const LayoutPiece *piece = layout->blocks[offset >> layout->block_bits];
    while (piece[1].start <= address)
        piece++;
    return address + piece->shift;
}

/* The address that has this place, or 0 if none has. */
uint64_t layout_address_of(const Layout *layout, uint64_t place);
