#include "uarch/lag_book.h"

#include <string.h>

#include "base/counts.h"

void lag_book_note(LagBook *book, const Trail *trail, uint64_t pc, uint64_t lag)
{
    uint8_t newest = smaller(lag, LAG_MOST);
    for (int view = 0; view < LAG_VIEWS; view++) {
        LagKey key = lag_key(trail, view, pc);
        LagEntry *entry = &book->entries[view][key.index];
        *entry = entry->tag == key.tag
                     ? (LagEntry){key.tag, {newest, entry->lags[0], entry->lags[1]}}
                     : (LagEntry){key.tag, {newest, newest, newest}};
    }
    book->written = true;
}

void lag_book_clear(LagBook *book)
{
    if (book->written)
        memset(book, 0, sizeof *book);
}
