#include "base/heap.h"

#include <malloc.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    HUGE_PAGE = 2 << 20,
    FIRST_GROWTH = 16 << 20,
    LARGEST_BLOCK = 16 << 20, /* larger ones are mapped apart */
    HEADER_ROOM = 256,
};

static void *volatile padding;

void heap_use_huge_pages(void)
{
    mallopt(M_MMAP_THRESHOLD, LARGEST_BLOCK);
    mallopt(M_TRIM_THRESHOLD, 2 * LARGEST_BLOCK);
    mallopt(M_TOP_PAD, FIRST_GROWTH);

    /* One block, never touched, makes the heap grow and takes it up to a boundary. Its end stays
     * just short of that, for a huge page cannot come where malloc has written a header. */
    char *end = sbrk(0);
    char *boundary = end + HUGE_PAGE + -(uintptr_t)end % HUGE_PAGE;
    padding = malloc(mallinfo2().keepcost + (size_t)(boundary - end) - HEADER_ROOM);
    end = sbrk(0);
    if (end > boundary)
        madvise(boundary, (size_t)(end - boundary), MADV_HUGEPAGE);
    mallopt(M_TOP_PAD, HUGE_PAGE);
}
