#include "guest/memory/host_pages.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/counts.h"
#include "guest/memory/ranges.h"

#define RESERVATION (MEMORY_SIZE + 2 * MEMORY_GUARD)
#define HOST_HUGE_PAGE (UINT64_C(2) << 20)

/* `ulimit -v` counts even addresses that are only reserved. Under it, an address space is sparse:
 * it takes a slot, in which only the charged pages are mapped. The slots lie tens of terabytes from
 * where Linux places anything of its own accord, in either of its layouts. */
#define FIRST_SLOT (UINT64_C(1) << 46)
#define SLOT_SIZE (2 * MEMORY_SIZE)
enum { SLOTS = 128 };

typedef struct {
    uint64_t start, end;
} Extent;

static uint64_t host_page(void)
{
    return larger((uint64_t)sysconf(_SC_PAGESIZE), MEMORY_PAGE_SIZE);
}

static uint64_t page_floor(uint64_t address)
{
    return address & -host_page();
}

static uint64_t page_ceiling(uint64_t address)
{
    return page_floor(address + host_page() - 1);
}

bool host_pages_mirror_rights(void)
{
    return host_page() == MEMORY_PAGE_SIZE;
}

static uint8_t *map_inaccessible(void *where, size_t size, int flags)
{
    void *start =
        mmap(where, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | flags, -1, 0);
    return start == MAP_FAILED ? NULL : start;
}

/* Aligned, so that the guest's 2 MiB boundaries are those of the host's huge pages. */
static uint8_t *reserve_whole(void)
{
    uint8_t *start = map_inaccessible(NULL, RESERVATION + HOST_HUGE_PAGE, 0);
    if (!start)
        return NULL;
    size_t slack = -(uintptr_t)start % HOST_HUGE_PAGE;
    if (slack)
        munmap(start, slack);
    munmap(start + slack + RESERVATION, HOST_HUGE_PAGE - slack);
    madvise(start + slack, RESERVATION, MADV_HUGEPAGE);
    return start + slack + MEMORY_GUARD;
}

/* A slot belongs to whoever has mapped its first page. */
static uint8_t *reserve_slot(void)
{
    for (uintptr_t slot = FIRST_SLOT; slot < FIRST_SLOT + SLOTS * SLOT_SIZE; slot += SLOT_SIZE) {
        uint8_t *start = map_inaccessible((void *)slot, host_page(), 0);
        if (!start || (uintptr_t)start == slot)
            return start ? start + MEMORY_GUARD : NULL;
        munmap(start, host_page());
    }
    errno = ENOMEM;
    return NULL;
}

static bool is_sparse(const Memory *memory)
{
    return (uintptr_t)memory->base - FIRST_SLOT < SLOTS * SLOT_SIZE;
}

uint8_t *host_pages_reserve(void)
{
    struct rlimit addresses;
    bool limited = getrlimit(RLIMIT_AS, &addresses) == 0 && addresses.rlim_cur < SLOTS * SLOT_SIZE;
    uint8_t *base = limited ? NULL : reserve_whole();
    return base ? base : reserve_slot();
}

void host_pages_release(uint8_t *base)
{
    munmap(base - MEMORY_GUARD, RESERVATION);
}

static bool is_charged(const Memory *memory, uint64_t start, uint64_t end)
{
    return ranges_charged_within(memory, start, end) != 0;
}

/* The host pages of these guest pages, without those that also hold a charged neighbour. */
static Extent unshared(const Memory *memory, uint64_t start, uint64_t end)
{
    uint64_t first =
        is_charged(memory, page_floor(start), start) ? page_ceiling(start) : page_floor(start);
    uint64_t last =
        is_charged(memory, end, page_ceiling(end)) ? page_floor(end) : page_ceiling(end);
    return (Extent){first, larger(first, last)};
}

static bool map_gap(const Memory *memory, uint64_t start, uint64_t end)
{
    Extent pages = unshared(memory, start, end);
    return start == end || pages.start == pages.end ||
           map_inaccessible(memory->base + pages.start, pages.end - pages.start, MAP_FIXED);
}

static bool map_gaps(const Memory *memory, uint64_t start, uint64_t end)
{
    for (MemoryRange part = {0}; ranges_next_part(memory, start, end, &part);) {
        if (!part.charged)
            continue;
        if (!map_gap(memory, start, part.start))
            return false;
        start = part.end;
    }
    return map_gap(memory, start, end);
}

bool host_pages_protect(const Memory *memory, uint64_t start, uint64_t end, unsigned rights)
{
    if (!host_pages_mirror_rights())
        rights = MEMORY_ANY_ACCESS;
    int protection = (rights & MEMORY_READ ? PROT_READ : PROT_NONE) |
                     (rights & MEMORY_WRITE ? PROT_WRITE : PROT_NONE);
    start = page_floor(start);
    return mprotect(memory->base + start, page_ceiling(end) - start, protection) == 0;
}

bool host_pages_assign(const Memory *memory, MemoryRange range)
{
    if (range.charged)
        return (!is_sparse(memory) || map_gaps(memory, range.start, range.end)) &&
               host_pages_protect(memory, range.start, range.end, range.rights);
    Extent pages = unshared(memory, range.start, range.end);
    uint8_t *start = memory->base + pages.start;
    size_t size = pages.end - pages.start;
    return !size ||
           (is_sparse(memory) ? munmap(start, size) : mprotect(start, size, PROT_NONE)) == 0;
}

void host_pages_zero(const Memory *memory, uint64_t start, uint64_t end)
{
    uint64_t first = smaller(page_ceiling(start), end), last = larger(page_floor(end), first);
    memset(memory->base + start, 0, first - start);
    if (first < last)
        madvise(memory->base + first, last - first, MADV_DONTNEED);
    memset(memory->base + last, 0, end - last);
}
