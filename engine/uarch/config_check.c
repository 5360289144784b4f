/* The rules that tie several options of a machine together. */
#include <inttypes.h>
#include <stdio.h>

#include "uarch/config.h"

/* It bounds the host memory that one cache takes to 32 MB. */
enum { MAX_CACHE_LINES = 1 << 22 };

typedef struct {
    char text[128];
} Path;

static Path path_of(const char *prefix, const char *group, const char *field)
{
    Path path;
    snprintf(path.text, sizeof path.text, "%s%s%s.%s", prefix, *prefix ? "." : "", group, field);
    return path;
}

/* A table of `total` bytes or entries must split into a power of two of sets of `set_size`. */
static bool check_sets(Path path, uint64_t total, uint64_t set_size, const char *unit, Error *error)
{
    uint64_t fitting = set_size;
    while (fitting * 2 <= total)
        fitting *= 2;
    if (fitting == total)
        return true;
    return error_in_field(error, path.text,
                          "%s is %" PRIu64 " %s, which does not divide into a power of two of "
                          "sets of %" PRIu64 " %s; use %" PRIu64 " or %" PRIu64
                          ", or change the number of ways",
                          path.text, total, unit, set_size, unit, fitting, fitting * 2);
}

static bool check_cache(const CacheConfig *cache, const char *prefix, const char *name,
                        Error *error)
{
    if (!cache->size)
        return true;
    Path size = path_of(prefix, name, "size");
    if (cache->size / cache->line > MAX_CACHE_LINES)
        return error_in_field(error, size.text,
                              "%s makes %u lines, and the limit is %d; use a smaller cache or "
                              "longer lines",
                              size.text, cache->size / cache->line, MAX_CACHE_LINES);
    return check_sets(size, cache->size, (uint64_t)cache->ways * cache->line, "bytes", error);
}

static bool check_tlb(const TlbConfig *tlb, const char *prefix, const char *name, Error *error)
{
    return !tlb->entries ||
           check_sets(path_of(prefix, name, "entries"), tlb->entries, tlb->ways, "entries", error);
}

static bool check_instruction_l2(const MachineConfig *config, const char *prefix, Error *error)
{
    if (!config->l2i.size || config->unified == UNIFIED_NONE)
        return check_cache(&config->l2i, prefix, "l2i", error);
    Path size = path_of(prefix, "l2i", "size");
    return error_in_field(error, size.text,
                          "%s is set, but instructions share the second level with data; set "
                          "`unified` to `none`",
                          size.text);
}

bool machine_config_check(const MachineConfig *config, const char *prefix, Error *error)
{
    return check_cache(&config->l1i, prefix, "l1i", error) &&
           check_cache(&config->l1d, prefix, "l1d", error) &&
           check_cache(&config->l2, prefix, "l2", error) &&
           check_instruction_l2(config, prefix, error) &&
           check_tlb(&config->itlb, prefix, "itlb", error) &&
           check_tlb(&config->dtlb, prefix, "dtlb", error) &&
           check_sets(path_of(prefix, "branch", "btb_entries"), config->branch.btb_entries,
                      config->branch.btb_ways, "entries", error);
}
