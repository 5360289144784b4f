#include "tests/support/random_machine.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

#include "base/counts.h"
#include "base/options/option_row.h"
#include "uarch/cache/levels.h"
#include "uarch/registry.h"

static uint64_t count_choices(const Option *option)
{
    uint64_t count = 0;
    while (option->choices[count])
        count++;
    return count;
}

static uint64_t draw_value(const Option *option, bool extreme, Random *random)
{
    if (option->type == OPTION_FLAG)
        return random_below(random, 2);
    if (option->type == OPTION_CHOICE)
        return random_below(random, count_choices(option));
    if (option->optional && random_below(random, 5) == 0)
        return 0;
    uint64_t least = (uint64_t)option->min, most = (uint64_t)option->max;
    if (extreme)
        return random_below(random, 2) ? least : most;
    uint64_t value =
        option->power_of_two ? least << random_below(random, 6) : least + random_below(random, 12);
    return value < most ? value : most;
}

static void draw_options(const Option *table, char *values, bool extreme, Random *random)
{
    FOR_EACH_OPTION (option, table) {
        if (option->type == OPTION_GROUP) {
            draw_options(option->members, values + option->offset, extreme, random);
            continue;
        }
        if (option->type == OPTION_MAP)
            continue; /* the parameters of a module */
        uint64_t value = draw_value(option, extreme, random);
        memcpy(values + option->offset, &value, option->width);
    }
}

/* A total of at least one set, and of at most 2^most_set_bits. */
static uint32_t fit_sets(uint32_t total, uint32_t set_size, unsigned most_set_bits)
{
    uint32_t fitted = set_size;
    for (unsigned bits = 0; bits < most_set_bits && fitted <= total / 2; bits++)
        fitted *= 2;
    return total ? fitted : 0;
}

/* DRAM needs lines that grow outwards, and rows that hold one. */
static void fit_lines_to_dram(MachineConfig *config)
{
    config->l2.line = larger(config->l2.line, larger(config->l1i.line, config->l1d.line));
    config->l2i.line = larger(config->l2i.line, config->l1i.line);
    config->l3.line = larger(config->l3.line, larger(config->l2.line, config->l2i.line));
    config->memory.dram.row_size = larger(config->memory.dram.row_size, config->l3.line);
}

static MachineConfig draw_machine(bool extreme, Random *random)
{
    MachineConfig config = {0};
    draw_options(machine_options, (char *)&config, extreme, random);
    if (config.unified != UNIFIED_NONE)
        config.l2i.size = 0;
    if (config.memory.model == MEMORY_DRAM)
        fit_lines_to_dram(&config);

    unsigned set_bits = extreme ? 8 : random_below(random, 4);
    uint32_t growth = extreme ? 1 : 1 << 16;
    if (random_below(random, 2))
        config.l3.size = 0;
    if (random_below(random, 2))
        config.stlb.entries = 0;
    for (LevelId id = 0; id < LEVEL_COUNT; id++) {
        CacheConfig *level = &config.levels[id];
        const LevelInfo *info = &level_info[id];
        unsigned more_bits = extreme ? 0 : info->is_tlb ? !info->is_first : id;
        level->size = fit_sets(level->size * growth, level->ways * (info->is_tlb ? 1 : level->line),
                               set_bits + more_bits);
    }
    config.branch.btb_entries =
        fit_sets(config.branch.btb_entries * growth, config.branch.btb_ways, set_bits);

    Error error;
    if (!machine_config_check(&config, "", &error))
        fail_msg("%s", error.message);
    return config;
}

MachineConfig random_small_machine(Random *random)
{
    return draw_machine(false, random);
}

MachineConfig random_extreme_machine(Random *random)
{
    return draw_machine(true, random);
}

MachineConfig with_every_fast_path(MachineConfig config)
{
    config.unified = config.l2i.size ? UNIFIED_NONE : UNIFIED_L2;
    config.branch.predictor = config.branch.indirect = 0;
    config.branch.update = UPDATE_AT_FETCH;
    config.memory.page_placement = PAGES_CONTIGUOUS;
    config.stlb.page = 0;
    config.itlb.page = config.dtlb.page;
    for (LevelId id = 0; id < LEVEL_COUNT; id++) {
        CacheConfig *level = &config.levels[id];
        level->replacement = REPLACE_LRU;
        level->prefetcher = PREFETCH_NONE;
        if (!level_info[id].is_tlb) {
            level->size = level->size / level->line * config.l1d.line;
            level->line = config.l1d.line;
        }
    }
    return config;
}
