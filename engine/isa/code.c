#include "isa/code.h"

#include <string.h>

#include "base/alloc.h"

/* 32 MiB of guest code, far beyond any real program's. It bounds what a hostile one can cost. */
enum { MOST_DECODED_PAGES = 4096 };

Code *code_create(void)
{
    Code *code = alloc_zeroed(1, sizeof *code);
    code->pages = alloc_zeroed(MEMORY_PAGES, sizeof *code->pages);
    return code;
}

static void drop_page(Code *code, CodePage **link)
{
    CodePage *page = *link;
    *link = page->next;
    code->pages[page->address >> MEMORY_PAGE_BITS] = NULL;
    code->decoded_count--;
    code->generation += page->translated;
    free(page);
}

static void drop_all_pages(Code *code)
{
    while (code->decoded)
        drop_page(code, &code->decoded);
}

void code_destroy(Code *code)
{
    if (!code)
        return;
    drop_all_pages(code);
    free(code->pages);
    free(code);
}

static uint32_t word_at(const Memory *memory, uint64_t address)
{
    uint32_t word;
    memcpy(&word, memory->base + address, sizeof word);
    return word;
}

const Instruction *code_decode_page(Code *code, const Memory *memory, uint64_t pc)
{
    if (!memory_allows(memory, pc, MEMORY_EXECUTE))
        return NULL;
    if (code->decoded_count == MOST_DECODED_PAGES)
        drop_all_pages(code);

    CodePage *page = alloc_resize(NULL, 1, sizeof *page);
    page->address = pc & ~(MEMORY_PAGE_SIZE - 1);
    page->translated = false;
    for (size_t i = 0; i < CODE_PAGE_INSTRUCTIONS; i++)
        page->instructions[i] = instruction_decode(word_at(memory, page->address + 4 * i));
    for (size_t i = 0; code->clock_shift && i < CODE_PAGE_INSTRUCTIONS; i++)
        if (page->instructions[i].operation == OP_RPCC)
            page->instructions[i].immediate = (int32_t)code->clock_shift;
    if (code->breakpoints)
        breakpoints_flag(code->breakpoints, page->address, page->instructions,
                         CODE_PAGE_INSTRUCTIONS);

    page->next = code->decoded;
    code->decoded = code->pages[pc >> MEMORY_PAGE_BITS] = page;
    code->decoded_count++;
    return code_peek(code, pc);
}

static bool page_matches(const CodePage *page, const Memory *memory)
{
    if (!memory_allows(memory, page->address, MEMORY_EXECUTE))
        return false;
    for (size_t i = 0; i < CODE_PAGE_INSTRUCTIONS; i++)
        if (page->instructions[i].word != word_at(memory, page->address + 4 * i))
            return false;
    return true;
}

void code_refresh(Code *code, const Memory *memory, bool only_writable)
{
    for (CodePage **link = &code->decoded; *link;) {
        bool suspect = !only_writable || memory_allows(memory, (*link)->address, MEMORY_WRITE);
        if (suspect && !page_matches(*link, memory))
            drop_page(code, link);
        else
            link = &(*link)->next;
    }
}
