#include "uarch/registry.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "base/options/option_row.h"
#include "uarch/cache/levels.h"

#define DECLARE_REPLACEMENT(name) extern const ReplacementPolicy name##_replacement;
#define DECLARE_PREFETCHER(name) extern const Prefetcher name##_prefetcher;
#define DECLARE_DIRECTION(name) extern const DirectionPredictor name##_predictor;
#define DECLARE_TARGET(name) extern const TargetPredictor name##_target_predictor;
EACH_REPLACEMENT(DECLARE_REPLACEMENT)
EACH_PREFETCHER(DECLARE_PREFETCHER)
EACH_DIRECTION_PREDICTOR(DECLARE_DIRECTION)
EACH_TARGET_PREDICTOR(DECLARE_TARGET)
/* In module/parts.c. */
DECLARE_REPLACEMENT(module)
DECLARE_PREFETCHER(module)
DECLARE_DIRECTION(module)

#define REPLACEMENT(name) &name##_replacement,
#define PREFETCHER(name) &name##_prefetcher,
#define DIRECTION(name) &name##_predictor,
#define TARGET(name) &name##_target_predictor,
const ReplacementPolicy *const replacement_policies[] = {EACH_REPLACEMENT(REPLACEMENT)
                                                             REPLACEMENT(module)};
const Prefetcher *const prefetchers[] = {EACH_PREFETCHER(PREFETCHER) PREFETCHER(module)};
const DirectionPredictor *const direction_predictors[] = {EACH_DIRECTION_PREDICTOR(DIRECTION)
                                                              DIRECTION(module)};
const TargetPredictor *const target_predictors[] = {EACH_TARGET_PREDICTOR(TARGET)};

PartChoices replacement_choices = {.help = "Which entry of a full set is evicted."};
PartChoices prefetcher_choices = {.help = "The hardware prefetcher."};
PartChoices direction_choices = {.help = "The direction predictor."};
PartChoices target_choices = {.help = "The target predictor of indirect jumps and calls."};

Option tlb_part_groups[REPLACEMENT_COUNT + 1];
Option cache_part_groups[PREFETCHER_COUNT + 1];
Option branch_part_groups[DIRECTION_PREDICTOR_COUNT + TARGET_PREDICTOR_COUNT + 1];

/* One kind of part, while its options are being registered. */
typedef struct {
    const char *choice; /* the option's name */
    PartChoices *choices;
    Option *next_group;
    size_t offset; /* of its array of PartOptions */
    size_t count;
} Kind;

static void register_part(Kind *kind, const PartInfo *part)
{
    assert(kind->count < MOST_OF_A_KIND);
    char *help = kind->choices->help;
    if (part->help)
        snprintf(help + strlen(help), sizeof kind->choices->help - strlen(help), " `%s` %s",
                 part->name, part->help);
    FOR_EACH_OPTION (row, part->options)
        assert(row->type <= OPTION_CHOICE && row->offset + row->width <= sizeof(PartOptions));
    if (part->options)
        *kind->next_group++ = (Option){part->name,
                                       kind->offset + kind->count * sizeof(PartOptions),
                                       sizeof(PartOptions),
                                       OPTION_GROUP,
                                       .chosen_by = kind->choice,
                                       .help = "This part's own options, while it is chosen.",
                                       .members = part->options};
    kind->choices->names[kind->count++] = part->name;
}

__attribute__((constructor)) static void register_parts(void)
{
    Kind kind = {"replacement", &replacement_choices, tlb_part_groups,
                 offsetof(CacheConfig, replacement_options), 0};
    while (kind.count < REPLACEMENT_COUNT)
        register_part(&kind, &replacement_policies[kind.count]->part);

    kind = (Kind){"prefetcher", &prefetcher_choices, cache_part_groups,
                  offsetof(CacheConfig, prefetcher_options), 0};
    while (kind.count < PREFETCHER_COUNT)
        register_part(&kind, &prefetchers[kind.count]->part);
    kind.next_group->members = tlb_part_groups;

    kind = (Kind){"predictor", &direction_choices, branch_part_groups,
                  offsetof(BranchConfig, predictor_options), 0};
    while (kind.count < DIRECTION_PREDICTOR_COUNT)
        register_part(&kind, &direction_predictors[kind.count]->part);

    kind = (Kind){"indirect", &target_choices, kind.next_group,
                  offsetof(BranchConfig, indirect_options), 0};
    while (kind.count < TARGET_PREDICTOR_COUNT)
        register_part(&kind, &target_predictors[kind.count]->part);
}

/* `options` is NULL unless the part is a module. */
static void choose(ChosenParts *parts, const char *owner, const PartInfo *part,
                   const PartOptions *options)
{
    const char *const *counters = options ? options->module.counters : part->counters;
    parts->items[parts->count++] = (ChosenPart){owner, part, counters, parts->counter_count};
    parts->counter_count += part_counter_count(counters);
}

/* The options of the module that an option chooses, or NULL. */
#define MODULE_OF(owner, option, index) \
    ((owner)->option == (index) ? &(owner)->option##_options[index] : NULL)

ChosenParts machine_chosen_parts(const MachineConfig *config)
{
    ChosenParts parts = {0};
    const BranchConfig *branch = &config->branch;
    choose(&parts, "branch", &direction_predictors[branch->predictor]->part,
           MODULE_OF(branch, predictor, PREDICT_BY_MODULE));
    choose(&parts, "branch", &target_predictors[branch->indirect]->part, NULL);
    for (LevelId id = 0; id < LEVEL_COUNT; id++) {
        const CacheConfig *level = &config->levels[id];
        if (!level->size)
            continue;
        choose(&parts, level_info[id].name, &replacement_policies[level->replacement]->part,
               MODULE_OF(level, replacement, REPLACE_BY_MODULE));
        choose(&parts, level_info[id].name, &prefetchers[level->prefetcher]->part,
               MODULE_OF(level, prefetcher, PREFETCH_BY_MODULE));
    }
    return parts;
}

static void add_site(ModuleSites *sites, ModuleSite site, const char *owner, const char *option,
                     const PartOptions *options)
{
    if (!options)
        return;
    snprintf(site.field, sizeof site.field, "config.%s.%s", owner, option);
    site.choice = (struct ModuleChoice *)&options->module;
    sites->items[sites->count++] = site;
}

ModuleSites machine_module_sites(const MachineConfig *config)
{
    ModuleSites sites = {0};
    add_site(&sites, (ModuleSite){MODULE_PREDICTOR, .parameters = &config->branch.parameters},
             "branch", "predictor", MODULE_OF(&config->branch, predictor, PREDICT_BY_MODULE));
    for (LevelId id = 0; id < LEVEL_COUNT; id++) {
        const CacheConfig *level = &config->levels[id];
        if (!level->size)
            continue;
        ModuleSite site = {MODULE_REPLACEMENT, id, .parameters = &level->parameters};
        add_site(&sites, site, level_info[id].name, "replacement",
                 MODULE_OF(level, replacement, REPLACE_BY_MODULE));
        site.kind = MODULE_PREFETCHER;
        add_site(&sites, site, level_info[id].name, "prefetcher",
                 MODULE_OF(level, prefetcher, PREFETCH_BY_MODULE));
    }
    return sites;
}

bool module_name_is_valid(const char *name)
{
    size_t length = strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_");
    return length >= 1 && length <= 64 && !name[length];
}

uint64_t *machine_part_counters(const MachineConfig *config, const char *owner,
                                const PartInfo *part, Counters *counters)
{
    ChosenParts parts = machine_chosen_parts(config);
    for (const ChosenPart *chosen = parts.items; chosen < parts.items + parts.count; chosen++)
        if (chosen->part == part && strcmp(chosen->owner, owner) == 0)
            return &counters->parts[chosen->first_counter];
    return NULL;
}
