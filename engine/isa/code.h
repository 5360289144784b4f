/* The guest's instructions, decoded a page at a time when the page is first executed.
 *
 * Every mode fetches from here and never from memory. As on an Alpha, a store to code therefore
 * takes effect at the next imb or remap, and it does so at the same point in every mode. */
#pragma once

#include <stddef.h>

#include "isa/breakpoints.h"

#define CODE_PAGE_INSTRUCTIONS (MEMORY_PAGE_SIZE / 4)

typedef struct CodePage {
    Instruction instructions[CODE_PAGE_INSTRUCTIONS];
    uint64_t address;
    bool translated; /* something was derived from it; see Code.generation */
    struct CodePage *next;
} CodePage;

typedef struct {
    CodePage **pages; /* one for each of MEMORY_PAGES, or NULL */
    CodePage *decoded;
    size_t decoded_count;
    uint64_t generation; /* rises when a page marked `translated` is dropped */
    /* Borrowed, or NULL. It must know a function before the function's page is decoded. */
    const Breakpoints *breakpoints;
    unsigned clock_shift; /* the guest's, which becomes the immediate of each rpcc */
} Code;

Code *code_create(void);
void code_destroy(Code *code);

/* The instruction at `pc` if its page is decoded already, else NULL. The rest of the page follows
 * it in the array. Pointers last until code_refresh or code_fetch. */
static inline const Instruction *code_peek(const Code *code, uint64_t pc)
{
    const CodePage *page = pc < MEMORY_SIZE ? code->pages[pc >> MEMORY_PAGE_BITS] : NULL;
    return page ? &page->instructions[pc / 4 % CODE_PAGE_INSTRUCTIONS] : NULL;
}

const Instruction *code_decode_page(Code *code, const Memory *memory, uint64_t pc);

/* The instruction at `pc`, or NULL if it is not executable. A wrong path must not call this for a
 * writable page, as that would fix the page's contents earlier than the other modes do. */
static inline const Instruction *code_fetch(Code *code, const Memory *memory, uint64_t pc)
{
    const Instruction *instruction = code_peek(code, pc);
    return instruction ? instruction : code_decode_page(code, memory, pc);
}

/* How many instructions there are from `pc` to the end of its page. */
static inline uint64_t code_left_in_page(uint64_t pc)
{
    return CODE_PAGE_INSTRUCTIONS - pc / 4 % CODE_PAGE_INSTRUCTIONS;
}

/* Drops the pages that no longer match memory. After an imb only writable ones can differ. */
void code_refresh(Code *code, const Memory *memory, bool only_writable);
