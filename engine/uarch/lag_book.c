#include "uarch/lag_book.h"

#include <string.h>

#include "base/counts.h"

void lag_book_note(LagBook *book, const Trail *trail, uint64_t pc, uint64_t lag)
{
    for (int view = 0; view < LAG_VIEWS; view++) {
        LagKey key = lag_key(trail, view, pc);
        book->entries[view][key.index] = (LagEntry){key.tag, smaller(lag, LAG_MOST)};
    }
    book->written = true;
}

void lag_book_clear(LagBook *book)
{
    if (book->written)
        memset(book, 0, sizeof *book);
}
