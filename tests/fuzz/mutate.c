#include "tests/fuzz/mutate.h"

#include <string.h>

#include "base/alloc.h"

enum { LONGEST_PIECE = 32, HEADERS = 512, TABLES = 2048 };

/* Files keep their headers at the start and their tables at the end. */
static size_t pick_place(size_t size, Random *random)
{
    switch (random_below(random, 3)) {
    case 0:
        return random_below(random, size < HEADERS ? size : HEADERS);
    case 1:
        return size - random_below(random, size < TABLES ? size : TABLES);
    default:
        return random_below(random, size);
    }
}

/* Replaces up to `length` bytes at `place`. `piece` may lie within the input. */
static void splice(Buffer *input, size_t place, size_t length, Bytes piece)
{
    size_t end = length < input->size - place ? place + length : input->size;
    Buffer changed = {0};
    buffer_append(&changed, buffer_text(input), place);
    buffer_append(&changed, piece.data, piece.size);
    buffer_append(&changed, buffer_text(input) + end, input->size - end);
    buffer_free(input);
    *input = changed;
}

static Bytes pick_piece(const Corpus *corpus, Random *random)
{
    const Buffer *source = &corpus->items[random_below(random, corpus->count)];
    size_t start = random_below(random, source->size), left = source->size - start;
    return (Bytes){(const uint8_t *)buffer_text(source) + start,
                   random_below(random, 1 + (left < LONGEST_PIECE ? left : LONGEST_PIECE))};
}

static void change_once(Buffer *input, const Corpus *corpus, Random *random)
{
    static const uint64_t edges[] = {
        0, 1, INT32_MAX, UINT32_MAX, INT64_MAX, (uint64_t)INT64_MIN, UINT64_MAX};
    static const char *const tokens[] = {"0",    "9",    "-",        "e99", "18446744073709551615",
                                         "\"",   "'",    "\\",       "{",   "[",
                                         ",",    ":",    ".",        "#",   "\r\n",
                                         "null", "none", "\xc2\xa0", "\xff"};
    size_t place = pick_place(input->size, random);
    size_t width = (size_t)1 << random_below(random, 4);
    uint64_t value = random_next(random);
    switch (random_below(random, 16)) {
    case 0:
        splice(input, place, SIZE_MAX, bytes_of_text(""));
        break;
    case 1:
    case 2:
        splice(input, place, random_below(random, LONGEST_PIECE), pick_piece(corpus, random));
        break;
    case 3 ... 7:
        splice(input, place, value & 1,
               bytes_of_text(tokens[random_below(random, COUNT_OF(tokens))]));
        break;
    case 8 ... 10:
        value = edges[random_below(random, COUNT_OF(edges))];
        splice(input, place & -width, width, (Bytes){(const uint8_t *)&value, width});
        break;
    default:
        if (place < input->size)
            input->data[place] ^= value & 1 ? 1U << random_below(random, 8) : value >> 8;
    }
}

Buffer mutate(const Corpus *corpus, Random *random)
{
    const Buffer *original = &corpus->items[random_below(random, corpus->count)];
    Buffer input = {0};
    buffer_append(&input, buffer_text(original), original->size);
    do
        change_once(&input, corpus, random);
    while (random_below(random, 2));
    return input;
}
