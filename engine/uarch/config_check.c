/* The rules that tie several options of a machine together. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/options/quantity.h"
#include "uarch/cache/levels.h"
#include "uarch/registry.h"

/* It bounds the host memory that one cache takes to about 50 MB. */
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

/* As it would be typed: a size with its suffix, and entries in full. */
static QuantityText amount_of(uint64_t amount, const char *unit)
{
    if (strcmp(unit, "bytes") == 0)
        return quantity_format_size(amount);
    QuantityText plain;
    snprintf(plain.text, sizeof plain.text, "%" PRIu64, amount);
    return plain;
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
                          "%s is %s, which does not divide into a power of two of sets of %" PRIu64
                          " %s; use %s or %s, or change the number of ways",
                          path.text, amount_of(total, unit).text, set_size, unit,
                          amount_of(fitting, unit).text, amount_of(fitting * 2, unit).text);
}

static bool check_level(const MachineConfig *config, LevelId id, const char *prefix, Error *error)
{
    const CacheConfig *cache = &config->levels[id];
    const char *name = level_info[id].name;
    if (!cache->size)
        return true;
    if (level_info[id].is_tlb)
        return check_sets(path_of(prefix, name, "entries"), cache->entries, cache->ways, "entries",
                          error);
    Path size = path_of(prefix, name, "size");
    if (cache->size / cache->line > MAX_CACHE_LINES)
        return error_in_field(error, size.text,
                              "%s makes %u lines, and the limit is %d; use a smaller cache or "
                              "longer lines",
                              size.text, cache->size / cache->line, MAX_CACHE_LINES);
    return check_sets(size, cache->size, (uint64_t)cache->ways * cache->line, "bytes", error);
}

static bool check_instruction_l2(const MachineConfig *config, const char *prefix, Error *error)
{
    if (!config->l2i.size || config->unified == UNIFIED_NONE)
        return true;
    Path size = path_of(prefix, "l2i", "size");
    return error_in_field(error, size.text,
                          "%s is set, but instructions share the second level with data; set "
                          "`unified` to `none`",
                          size.text);
}

static bool check_part_counters(const MachineConfig *config, const char *prefix, Error *error)
{
    size_t count = machine_chosen_parts(config).counter_count;
    return count <= MOST_PART_COUNTERS ||
           error_in_field(error, prefix,
                          "the machine's parts have %zu counters of their own, and the limit is "
                          "%d; use simpler parts at some levels",
                          count, MOST_PART_COUNTERS);
}

static bool check_dram_lines(const MachineConfig *config, SideName side, const char *prefix,
                             Error *error)
{
    LevelPath path = cache_path(config, side);
    for (unsigned i = 1; i < path.depth; i++) {
        LevelId above = path.levels[i - 1], id = path.levels[i];
        Path line = path_of(prefix, level_info[id].name, "line");
        if (config->levels[id].line < config->levels[above].line)
            return error_in_field(error, line.text,
                                  "%s is %u bytes, but with DRAM no line may be shorter than the "
                                  "one above it; use %u, as %s does",
                                  line.text, config->levels[id].line, config->levels[above].line,
                                  level_info[above].name);
    }
    return true;
}

static bool check_dram(const MachineConfig *config, const char *prefix, Error *error)
{
    if (config->memory.model != MEMORY_DRAM)
        return true;
    Path row = path_of(prefix, "memory.dram", "row_size");
    if (config->memory.dram.row_size < longest_line(config))
        return error_in_field(error, row.text,
                              "%s is %s, which does not hold a line; use %s or more", row.text,
                              quantity_format_size(config->memory.dram.row_size).text,
                              quantity_format_size(longest_line(config)).text);
    return check_dram_lines(config, SIDE_DATA, prefix, error) &&
           check_dram_lines(config, SIDE_FETCH, prefix, error);
}

static bool check_module_update(const MachineConfig *config, const char *prefix, Error *error)
{
    Path update = path_of(prefix, "branch", "update");
    return config->branch.predictor != PREDICT_BY_MODULE ||
           config->branch.update == UPDATE_AT_FETCH ||
           error_in_field(error, update.text,
                          "%s must be `fetch` for a predictor of your own, which is trained "
                          "straight after each prediction",
                          update.text);
}

bool machine_config_check(const MachineConfig *config, const char *prefix, Error *error)
{
    if (!check_instruction_l2(config, prefix, error) || !check_module_update(config, prefix, error))
        return false;
    for (LevelId id = 0; id < LEVEL_COUNT; id++)
        if (!check_level(config, id, prefix, error))
            return false;
    return check_dram(config, prefix, error) && check_part_counters(config, prefix, error) &&
           check_sets(path_of(prefix, "branch", "btb_entries"), config->branch.btb_entries,
                      config->branch.btb_ways, "entries", error);
}

/* The latency that a miss in `id` takes, and the option that sets it. */
static uint32_t latency_below(const MachineConfig *config, LevelId id, Path *option)
{
    LevelId next = level_next(config, id);
    if (next != LEVEL_NONE) {
        *option = path_of("", level_info[next].name, "latency");
        return config->levels[next].latency;
    }
    if (!level_info[id].is_tlb) {
        *option = path_of("", "memory", "latency");
        return config->memory.latency;
    }
    *option = path_of("", level_info[config->levels[id].miss_latency ? id : LEVEL_DTLB].name,
                      "miss_latency");
    return page_walk_latency(config, SIDE_DATA);
}

void machine_config_warn(const MachineConfig *config, TextList *warnings)
{
    for (LevelId id = 0; id < LEVEL_COUNT; id++) {
        const CacheConfig *level = &config->levels[id];
        Path option;
        uint32_t below = latency_below(config, id, &option);
        bool unused = !level->size || (id == LEVEL_L1I && config->unified == UNIFIED_L1);
        if (!unused && below < level->latency)
            text_list_printf(warnings,
                             "%s is %u cycles, less than %s.latency's %u, so a miss there is "
                             "quicker than a hit. A latency is that of the whole access, the "
                             "levels above included.",
                             option.text, below, level_info[id].name, level->latency);
    }
}
