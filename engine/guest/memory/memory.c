#include "guest/memory/memory.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/mman.h>

#include "base/alloc.h"
#include "guest/memory/host_pages.h"
#include "guest/memory/ranges.h"

static bool host_refused(Error *error)
{
    return error_set(error, ERROR_SYSTEM,
                     "The host refused memory for the program: %s. Raise `ulimit -v` and "
                     "`ulimit -d`, or the host's limit on committed memory.",
                     strerror(errno));
}

bool memory_create(Memory *memory, uint64_t limit, Error *error)
{
    void *rights = mmap(NULL, MEMORY_PAGES, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    *memory = (Memory){.base = host_pages_reserve(),
                       .rights = rights == MAP_FAILED ? NULL : rights,
                       .limit = limit,
                       .max_ranges = MEMORY_MAX_RANGES};
    if (memory->base && memory->rights)
        return true;
    host_refused(error);
    memory_destroy(memory);
    return false;
}

void memory_destroy(Memory *memory)
{
    if (memory->base)
        host_pages_release(memory->base);
    if (memory->rights)
        munmap(memory->rights, MEMORY_PAGES);
    free(memory->ranges);
    *memory = (Memory){0};
}

static void insert_range(Memory *memory, size_t index, MemoryRange range)
{
    memory->ranges =
        alloc_grow(memory->ranges, &memory->range_capacity, memory->range_count + 1, sizeof range);
    memmove(&memory->ranges[index + 1], &memory->ranges[index],
            (memory->range_count++ - index) * sizeof range);
    memory->ranges[index] = range;
}

static void remove_ranges(Memory *memory, size_t first, size_t end)
{
    if (first == end)
        return;
    memmove(&memory->ranges[first], &memory->ranges[end],
            (memory->range_count - end) * sizeof(MemoryRange));
    memory->range_count -= end - first;
}

static bool is_inside_range(const Memory *memory, uint64_t address)
{
    size_t index = ranges_first_above(memory, address);
    return index < memory->range_count && memory->ranges[index].start < address;
}

/* Makes `address` a boundary, and gives the index of the first range above it. */
static size_t split_at(Memory *memory, uint64_t address)
{
    size_t index = ranges_first_above(memory, address);
    if (!is_inside_range(memory, address))
        return index;
    insert_range(memory, index, memory->ranges[index]);
    memory->ranges[index].end = memory->ranges[index + 1].start = address;
    return index + 1;
}

static void merge_with_previous(Memory *memory, size_t index)
{
    if (index == 0 || index >= memory->range_count)
        return;
    MemoryRange *range = &memory->ranges[index], *previous = range - 1;
    if (previous->end == range->start && previous->rights == range->rights &&
        previous->charged == range->charged && previous->on_demand == range->on_demand &&
        previous->reserved == range->reserved) {
        previous->end = range->end;
        remove_ranges(memory, index, index + 1);
    }
}

/* Sets the access rights of pages, or unmaps them, on the host and in our own tables. */
static bool assign(Memory *memory, MemoryRange range, Error *error)
{
    uint64_t size = range.end - range.start;
    if (!host_pages_assign(memory, range))
        return host_refused(error);
    memset(memory->rights + (range.start >> MEMORY_PAGE_BITS), range.rights,
           size >> MEMORY_PAGE_BITS);

    memory->charged +=
        (range.charged ? size : 0) - ranges_charged_within(memory, range.start, range.end);
    size_t first = split_at(memory, range.start), end = split_at(memory, range.end);
    for (size_t i = first; i < end; i++)
        memory->code_epoch += (memory->ranges[i].rights & MEMORY_EXECUTE) != 0;
    remove_ranges(memory, first, end);
    if (range.rights) {
        insert_range(memory, first, range);
        merge_with_previous(memory, first + 1);
        merge_with_previous(memory, first);
    }
    return true;
}

static MemoryRange range_of(uint64_t start, uint64_t end, unsigned rights)
{
    rights &= MEMORY_ANY_ACCESS;
    return (MemoryRange){start, end, MEMORY_MAPPED | rights | (rights ? MEMORY_READ : 0),
                         .charged = rights != 0};
}

static bool check_range(const Memory *memory, uint64_t address, uint64_t size, Error *error)
{
    if (!memory_is_mappable(address, size))
        return error_set(error, ERROR_INPUT,
                         "The program wants %" PRIu64 " bytes at 0x%" PRIx64
                         ", outside the 32 GiB of addresses that it can have.",
                         size, address);
    size_t splits = is_inside_range(memory, address) + is_inside_range(memory, address + size);
    size_t added = memory_is_free(memory, address, size) ? 1 : splits;
    if (added && memory->range_count + added > memory->max_ranges)
        return error_set(error, ERROR_INPUT, "The program wants more than %zu memory mappings.",
                         memory->max_ranges);
    return true;
}

static bool check_limit(const Memory *memory, MemoryRange range, Error *error)
{
    uint64_t wanted = memory->charged + (range.end - range.start) -
                      ranges_charged_within(memory, range.start, range.end);
    if (range.charged && wanted > memory->limit)
        return error_set(error, ERROR_LIMIT,
                         "The program wants %" PRIu64
                         " bytes of memory, past the guest memory limit of %" PRIu64 " bytes.",
                         wanted, memory->limit);
    return true;
}

static void release(Memory *memory, MemoryRange part)
{
    if (part.charged)
        host_pages_zero(memory, part.start, part.end);
}

bool memory_map(Memory *memory, uint64_t address, uint64_t size, unsigned rights, Error *error)
{
    MemoryRange range = range_of(address, address + size, rights);
    if (!check_range(memory, address, size, error) || !check_limit(memory, range, error))
        return false;
    for (MemoryRange part = {0}; ranges_next_part(memory, range.start, range.end, &part);)
        release(memory, part);
    return assign(memory, range, error);
}

static MemoryRange reservation_of(uint64_t start, uint64_t end, unsigned rights)
{
    return (MemoryRange){start, end, MEMORY_MAPPED, .on_demand = true,
                         .reserved = range_of(start, end, rights).rights & MEMORY_ANY_ACCESS};
}

bool memory_reserve(Memory *memory, uint64_t address, uint64_t size, unsigned rights, Error *error)
{
    return memory_map(memory, address, size, 0, error) &&
           assign(memory, reservation_of(address, address + size, rights), error);
}

bool memory_protect(Memory *memory, uint64_t address, uint64_t size, unsigned rights, Error *error)
{
    MemoryRange range = range_of(address, address + size, rights);
    if (!check_range(memory, address, size, error))
        return false;
    if (!memory_span(memory, address, size, MEMORY_MAPPED))
        return error_set(error, ERROR_INPUT, "Not all the pages at 0x%" PRIx64 " are mapped.",
                         address);
    if (range.charged)
        return check_limit(memory, range, error) && assign(memory, range, error);

    /* Pages that lose all access keep their data, so they still count against the limit. */
    for (MemoryRange part = {0}; ranges_next_part(memory, range.start, range.end, &part);) {
        part.rights = range.rights;
        part.reserved = 0;
        if (!assign(memory, part, error))
            return false;
    }
    return true;
}

bool memory_protect_on_demand(Memory *memory, uint64_t address, uint64_t size, unsigned rights,
                              Error *error)
{
    bool done = check_range(memory, address, size, error);
    for (MemoryRange part = {0}; done && ranges_next_part(memory, address, address + size, &part);)
        done = part.on_demand
                   ? assign(memory, reservation_of(part.start, part.end, rights), error)
                   : memory_protect(memory, part.start, part.end - part.start, rights, error);
    return done;
}

const MemoryRange *memory_find_reserved(const Memory *memory, uint64_t address, uint64_t size)
{
    for (size_t i = ranges_first_above(memory, address); i < memory->range_count; i++) {
        const MemoryRange *range = &memory->ranges[i];
        if (range->start >= address && range->start - address >= size)
            break;
        if (range->reserved)
            return range;
    }
    return NULL;
}

bool memory_unmap(Memory *memory, uint64_t address, uint64_t size, Error *error)
{
    if (memory_is_free(memory, address, size))
        return true;
    if (!check_range(memory, address, size, error))
        return false;
    for (MemoryRange part = {0}; ranges_next_part(memory, address, address + size, &part);) {
        release(memory, part);
        if (!assign(memory, (MemoryRange){.start = part.start, .end = part.end}, error))
            return false;
    }
    return true;
}

void memory_discard(Memory *memory, uint64_t address, uint64_t size)
{
    for (MemoryRange part = {0}; ranges_next_part(memory, address, address + size, &part);) {
        if (part.rights & MEMORY_WRITE) {
            release(memory, part);
            memory->code_epoch += (part.rights & MEMORY_EXECUTE) != 0;
        }
    }
}

bool memory_is_mappable(uint64_t address, uint64_t size)
{
    uint64_t top = MEMORY_SIZE - MEMORY_PAGE_SIZE;
    return (address | size) % MEMORY_PAGE_SIZE == 0 && address > 0 && address < top && size > 0 &&
           size <= top - address;
}

bool memory_is_free(const Memory *memory, uint64_t address, uint64_t size)
{
    return memory_is_mappable(address, size) &&
           !ranges_next_part(memory, address, address + size, &(MemoryRange){0});
}

uint64_t memory_find_free(const Memory *memory, uint64_t from, uint64_t size)
{
    for (size_t i = ranges_first_above(memory, from); i < memory->range_count; i++) {
        const MemoryRange *range = &memory->ranges[i];
        if (range->start >= from && range->start - from >= size)
            break;
        from = range->end;
    }
    return memory_is_mappable(from, size) ? from : 0;
}

uint8_t *memory_span(const Memory *memory, uint64_t address, uint64_t size, unsigned right)
{
    if (size == 0)
        return memory->base;
    if (address >= MEMORY_SIZE || size > MEMORY_SIZE - address)
        return NULL;
    uint64_t covered = address;
    for (MemoryRange part = {0}; ranges_next_part(memory, address, address + size, &part);) {
        if (part.start != covered || !(part.rights & right))
            return NULL;
        covered = part.end;
    }
    return covered == address + size ? memory->base + address : NULL;
}

bool memory_read(const Memory *memory, uint64_t address, void *bytes, size_t size)
{
    const uint8_t *span = memory_span(memory, address, size, MEMORY_READ);
    if (span && size)
        memcpy(bytes, span, size);
    return span != NULL;
}

bool memory_write(Memory *memory, uint64_t address, const void *bytes, size_t size)
{
    uint8_t *span = memory_span(memory, address, size, MEMORY_WRITE);
    if (span && size)
        memcpy(span, bytes, size);
    return span != NULL;
}

bool memory_patch(Memory *memory, uint64_t address, const void *bytes, size_t size)
{
    uint64_t page = memory_page_floor(address);
    if (!memory_allows(memory, address, MEMORY_READ) || size > page + MEMORY_PAGE_SIZE - address)
        return false;
    bool read_only = !memory_allows(memory, address, MEMORY_WRITE);
    if (read_only && !host_pages_protect(memory, page, page + MEMORY_PAGE_SIZE, MEMORY_ANY_ACCESS))
        return false;
    memcpy(memory->base + address, bytes, size);
    memory->code_epoch += memory_allows(memory, address, MEMORY_EXECUTE);
    return !read_only || host_pages_protect(memory, page, page + MEMORY_PAGE_SIZE, MEMORY_READ);
}
