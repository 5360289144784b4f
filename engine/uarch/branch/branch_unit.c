#include "uarch/branch/branch_unit.h"

#include "base/alloc.h"
#include "base/counts.h"
#include "uarch/branch/counter_tables.h"
#include "uarch/registry.h"

static void lay_out_tables(BranchUnit *unit, const MachineConfig *machine, Counters *counters)
{
    const BranchConfig *config = &machine->branch;
    Tables *tables = &unit->tables;
    tables->size = 0;
    unit->btb = (Btb){tables_take(tables, config->btb_entries, sizeof(uint64_t)),
                      config->btb_entries / config->btb_ways - 1, config->btb_ways};
    /* The spare entry takes the pushes of a machine that has no stack. */
    unit->returns = (ReturnStack){tables_take(tables, config->return_stack + 1, sizeof(uint64_t)),
                                  .size = config->return_stack};
    if (unit->direction->init)
        unit->direction->init(
            unit->direction_self,
            &(PartSetup){&config->predictor_options[config->predictor],
                         machine_part_counters(machine, "branch", &unit->direction->part, counters),
                         tables},
            config);
    if (unit->indirect->init)
        unit->indirect->init(
            unit->indirect_self,
            &(PartSetup){&config->indirect_options[config->indirect],
                         machine_part_counters(machine, "branch", &unit->indirect->part, counters),
                         tables},
            config);
}

void branch_unit_init(BranchUnit *unit, const MachineConfig *config, Counters *counters)
{
    const DirectionPredictor *direction = direction_predictors[config->branch.predictor];
    const TargetPredictor *indirect = target_predictors[config->branch.indirect];
    size_t note_words = divide_up(larger(direction->note_size, indirect->note_size), 8);
    *unit = (BranchUnit){
        direction,
        indirect,
        alloc_zeroed(1, direction->part.size),
        alloc_zeroed(1, indirect->part.size),
        .note_size = 8 * note_words,
        .note = alloc_zeroed(note_words, 8),
        .fast_paths =
            direction->part.fast_paths & indirect->part.fast_paths & ~config->disabled_fast_paths,
        .keeps_history = direction->update_history || indirect->update_history,
    };
    lay_out_tables(unit, config, counters);
    unit->tables.block = alloc_zeroed(1, unit->tables.size);
    lay_out_tables(unit, config, counters);
}

void branch_unit_free(BranchUnit *unit)
{
    free(unit->direction_self);
    free(unit->indirect_self);
    free(unit->note);
    tables_free(&unit->tables);
}

void branch_unit_clear(BranchUnit *unit)
{
    tables_clear(&unit->tables);
    unit->returns.top = 0;
}

void branch_unit_copy_state(BranchUnit *unit, const BranchUnit *source)
{
    tables_copy(&unit->tables, &source->tables);
    unit->returns.top = source->returns.top;
}

static uint64_t bits_to_count(uint64_t values)
{
    return values > 1 ? 64 - __builtin_clzll(values - 1) : 0;
}

/* An entry has a valid bit, a tag, a target and its place in the LRU order. */
uint64_t btb_storage_bits(const BranchConfig *config)
{
    uint64_t tag = 64 - BTB_TARGET_BITS - bits_to_count(config->btb_entries / config->btb_ways);
    return config->btb_entries * (1 + tag + BTB_TARGET_BITS + bits_to_count(config->btb_ways));
}

uint64_t return_stack_storage_bits(const BranchConfig *config)
{
    return (uint64_t)config->return_stack * BTB_TARGET_BITS + bits_to_count(config->return_stack);
}

void branch_unit_tell_histories(const BranchUnit *unit, uint64_t pc, uint64_t target,
                                BranchKind kind, bool taken)
{
    const Branch branch = {pc, target, kind, taken};
    if (unit->direction->update_history)
        unit->direction->update_history(unit->direction_self, &branch);
    if (unit->indirect->update_history)
        unit->indirect->update_history(unit->indirect_self, &branch);
}

const Bimodal *branch_unit_plain_bimodal(const BranchUnit *unit)
{
    if (!(unit->fast_paths & FAST_IN_PLACE) || !unit->direction->counter_tables)
        return NULL;
    CounterTables tables = unit->direction->counter_tables(unit->direction_self);
    return tables.two_level ? NULL : tables.bimodal;
}
