/* Every part, by kind. A configuration holds indexes into these lists. */
#pragma once

#include "uarch/branch/predictor.h"
#include "uarch/counters.h"
#include "uarch/prefetch/prefetcher.h"
#include "uarch/replacement/replacement.h"

extern const ReplacementPolicy *const replacement_policies[REPLACEMENT_COUNT + 1];
extern const Prefetcher *const prefetchers[PREFETCHER_COUNT + 1];
extern const DirectionPredictor *const direction_predictors[DIRECTION_PREDICTOR_COUNT + 1];
extern const TargetPredictor *const target_predictors[TARGET_PREDICTOR_COUNT];

enum { MOST_OF_A_KIND = 32 };

/* The values and the help of the option that chooses a part. Both are set before main. */
typedef struct {
    const char *names[MOST_OF_A_KIND + 1];
    char help[128 * MOST_OF_A_KIND];
} PartChoices;

extern PartChoices replacement_choices, prefetcher_choices, direction_choices, target_choices;

/* Rows to continue a table with: a group for each part that has options, named after the part. The
 * first two are for a CacheConfig, and the last for a BranchConfig. */
extern Option cache_part_groups[], tlb_part_groups[], branch_part_groups[];

/* A part that a machine has. */
typedef struct {
    const char *owner; /* its group of options, such as "l2" or "branch" */
    const PartInfo *part;
    const char *const *counters; /* their names, as in a PartInfo */
    size_t first_counter;        /* in Counters.parts */
} ChosenPart;

typedef struct {
    ChosenPart items[2 * LEVEL_COUNT + 2];
    size_t count, counter_count;
} ChosenParts;

ChosenParts machine_chosen_parts(const MachineConfig *config);

/* Where the part that this owner has counts. */
uint64_t *machine_part_counters(const MachineConfig *config, const char *owner,
                                const PartInfo *part, Counters *counters);

typedef enum { MODULE_PREDICTOR, MODULE_PREFETCHER, MODULE_REPLACEMENT } ModuleKind;

/* Where a machine has a user's module. It points into the configuration. */
typedef struct {
    ModuleKind kind;
    LevelId level;  /* unless it is a predictor */
    char field[32]; /* such as "config.l2.prefetcher" */
    struct ModuleChoice *choice;
    const TextMap *parameters;
} ModuleSite;

enum { MOST_MODULES = 2 * LEVEL_COUNT + 1 };

typedef struct {
    ModuleSite items[MOST_MODULES];
    size_t count;
} ModuleSites;

ModuleSites machine_module_sites(const MachineConfig *config);

/* Of a module's parameter or counter. */
#define MODULE_NAME_RULE "a name has 1 to 64 letters, digits and underscores"
bool module_name_is_valid(const char *name);
