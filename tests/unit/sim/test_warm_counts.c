/* Functional warming, with its translated filters and batches, against a plain reference model: one
 * instruction at a time, every access, time stamps for LRU, and textbook predictors. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "base/alloc.h"
#include "base/random.h"
#include "examples/examples.h"
#include "isa/code.h"
#include "isa/execute.h"
#include "tests/support/example_run.h"
#include "uarch/machine.h"
#include "uarch/registry.h"

enum { INSTRUCTIONS = 1500000, MOST_ENTRIES = 1 << 14 };

typedef struct {
    uint64_t key, used, value;
} Entry;

typedef struct {
    uint64_t sets, ways, line, clock;
    Entry entries[MOST_ENTRIES];
} Table;

typedef struct {
    BranchConfig config;
    Table l1i, l1d, l2, itlb, dtlb, btb;
    int bimodal[MOST_ENTRIES], chooser[MOST_ENTRIES], patterns[MOST_ENTRIES]; /* from -1 to 2 */
    unsigned histories[MOST_ENTRIES];
    uint64_t returns[MOST_ENTRIES], top;
    Counters counts;
    MemoryReads reads;
    uint64_t pc, position, window,
        last_lead; /* `last_lead` is 0 for none, as positions start at 1 */
} Model;

static void shape_table(Table *table, uint64_t entries, uint64_t ways, uint64_t line)
{
    assert_true(entries <= MOST_ENTRIES);
    table->sets = entries / ways;
    table->ways = ways;
    table->line = line;
}

/* The entry for an address. On a miss, `evicted` is what it held before. */
static Entry *look_up(Table *table, uint64_t address, bool *missed, Entry *evicted)
{
    uint64_t key = address / table->line;
    Entry *set = &table->entries[key % table->sets * table->ways];
    Entry *found = NULL, *oldest = set;
    for (Entry *entry = set; entry < set + table->ways; entry++) {
        found = entry->used && entry->key == key ? entry : found;
        oldest = entry->used < oldest->used ? entry : oldest;
    }
    *missed = !found;
    *evicted = found ? (Entry){0} : *oldest;
    if (!found)
        *(found = oldest) = (Entry){.key = key};
    found->used = ++table->clock;
    return found;
}

static bool access_table(Table *table, CacheCounters *counts, uint64_t address, bool store,
                         Entry *evicted)
{
    bool missed;
    look_up(table, address, &missed, evicted)->value |= store;
    counts->misses += missed;
    counts->writebacks += evicted->value;
    return missed;
}

static void access_memory(Model *model, bool fetch, uint64_t address, bool store)
{
    Counters *counts = &model->counts;
    Table *l1 = fetch ? &model->l1i : &model->l1d;
    Entry evicted, ignored;
    access_table(fetch ? &model->itlb : &model->dtlb, fetch ? &counts->itlb : &counts->dtlb,
                 address, false, &ignored);
    if (!access_table(l1, fetch ? &counts->l1i : &counts->l1d, address, store, &evicted))
        return;
    if (evicted.value)
        access_table(&model->l2, &counts->l2, evicted.key * l1->line, true, &ignored);
    counts->l2.accesses += 1 + evicted.value;
    if (!access_table(&model->l2, &counts->l2, address, false, &ignored) || store)
        return;
    *(fetch ? &model->reads.fetches : &model->reads.loads) += 1;
    model->reads.by_group[code_group(model->pc)] += !fetch;
    if (!fetch && (!model->last_lead || model->position - model->last_lead >= model->window)) {
        model->reads.leading_loads++;
        model->last_lead = model->position;
    }
}

static void train(int *counter, bool up)
{
    if (up ? *counter < 2 : *counter > -1)
        *counter += up ? 1 : -1;
}

static void predict_direction(Model *model, uint64_t pc, bool taken)
{
    const BranchConfig *config = &model->config;
    unsigned *history = &model->histories[pc / 4 % config->history_entries];
    int *simple = &model->bimodal[pc / 4 % config->bimodal_entries];
    int *chooser = &model->chooser[pc / 4 % config->chooser_entries];
    int *pattern =
        &model->patterns[(pc / 4 << config->history_bits | *history) % config->pattern_entries];

    model->counts.branch.conditional++;
    model->counts.branch.misses += (*(*chooser > 0 ? pattern : simple) > 0) != taken;
    if ((*simple > 0) != (*pattern > 0))
        train(chooser, (*pattern > 0) == taken);
    train(simple, taken);
    train(pattern, taken);
    *history = (*history * 2 + taken) % (1U << config->history_bits);
}

static void predict_target(Model *model, BranchKind kind, uint64_t pc, uint64_t target)
{
    BranchCounters *counts = &model->counts.branch;
    uint64_t depth = model->config.return_stack;
    counts->taken++;
    if (kind == BRANCH_RETURN) {
        counts->return_misses += model->returns[model->top] != target;
        model->top = (model->top + depth - 1) % depth;
        return;
    }
    if (kind == BRANCH_CALL || kind == BRANCH_INDIRECT_CALL) {
        model->top = (model->top + 1) % depth;
        model->returns[model->top] = pc + 4;
    }
    bool missed;
    Entry *entry = look_up(&model->btb, pc, &missed, &(Entry){0});
    *(kind <= BRANCH_CALL ? &counts->target_misses : &counts->indirect_misses) +=
        entry->value != target;
    entry->value = target;
}

static void step(Model *model, Guest *guest, Code *code)
{
    Cpu *cpu = &guest->cpu;
    uint64_t pc = cpu->pc;
    const Instruction *instruction = code_fetch(code, &guest->memory, pc);
    uint64_t address = instruction_address(instruction, cpu);
    InstructionClass class = instruction->class;
    Effect effect;
    TrapKind trap = isa_execute(cpu, &guest->memory, instruction, pc, &effect);

    model->position = cpu->retired + 1;
    model->pc = cpu->pc;
    access_memory(model, true, pc, false);
    if (trap_retires(trap)) {
        cpu->pc = effect.next_pc;
        cpu->retired++;
        model->counts.classes[class]++;
        if (class == CLASS_LOAD || class == CLASS_STORE ||
            (class == CLASS_PREFETCH && memory_allows(&guest->memory, address, MEMORY_READ)))
            access_memory(model, false, address, class == CLASS_STORE);
        if (class == CLASS_BRANCH && instruction->branch == BRANCH_CONDITIONAL)
            predict_direction(model, pc, effect.taken);
        if (effect.taken)
            predict_target(model, instruction->branch, pc, effect.next_pc);
    }
    guest_take_trap(guest, &(Trap){trap, pc, effect.detail});
}

static Counters count_plainly(const ExampleRun *run, MemoryReads *reads)
{
    const MachineConfig *config = &run->config;
    Model *model = alloc_zeroed(1, sizeof *model);
    model->config = config->branch;
    model->window = config->core.reorder_buffer;
    shape_table(&model->l1i, config->l1i.size / config->l1i.line, config->l1i.ways,
                config->l1i.line);
    shape_table(&model->l1d, config->l1d.size / config->l1d.line, config->l1d.ways,
                config->l1d.line);
    shape_table(&model->l2, config->l2.size / config->l2.line, config->l2.ways, config->l2.line);
    shape_table(&model->itlb, config->itlb.entries, config->itlb.ways, config->itlb.page);
    shape_table(&model->dtlb, config->dtlb.entries, config->dtlb.ways, config->dtlb.page);
    shape_table(&model->btb, config->branch.btb_entries, config->branch.btb_ways, 4);

    Guest *guest = guest_create(&run->guest, run->spec.output, NULL);
    Code *code = code_create();
    while (guest->cpu.retired < INSTRUCTIONS)
        step(model, guest, code);
    Counters counts = model->counts;
    *reads = model->reads;
    code_destroy(code);
    guest_destroy(guest);
    free(model);
    return counts;
}

/* Small structures of odd shapes, so that everything misses often. */
static void shrink(MachineConfig *config, Random *random)
{
    CacheConfig *caches[] = {&config->l1i, &config->l1d, &config->l2};
    for (size_t i = 0; i < COUNT_OF(caches); i++) {
        caches[i]->line = i == 2 ? 128 : 16 << random_below(random, 3);
        caches[i]->ways = 1 + random_below(random, 4);
        caches[i]->size = caches[i]->line * caches[i]->ways << random_below(random, 9);
    }
    CacheConfig *tlbs[] = {&config->itlb, &config->dtlb};
    for (size_t i = 0; i < COUNT_OF(tlbs); i++) {
        tlbs[i]->page = 1024 << random_below(random, 4);
        tlbs[i]->ways = 1 + random_below(random, 4);
        tlbs[i]->entries = tlbs[i]->ways << random_below(random, 3);
    }
    config->branch.btb_entries = 32;
    config->branch.return_stack = 1 + random_below(random, 4);
    config->branch.history_bits = 1 + random_below(random, 8);
    assert_true(machine_config_check(config, "", NULL));
}

static void assert_same_counts(const Counters *warm, Counters plain)
{
    /* These follow from the classes, which are compared. */
    plain.instructions = INSTRUCTIONS;
    plain.l1i.accesses = plain.itlb.accesses = INSTRUCTIONS;
    plain.l1d.accesses = plain.dtlb.accesses =
        plain.classes[CLASS_LOAD] + plain.classes[CLASS_STORE] + plain.classes[CLASS_PREFETCH];
    plain.branch.branches = plain.classes[CLASS_BRANCH];
    for (size_t i = 0; i < COUNTER_COUNT; i++)
        if (counters_at(warm, i) != counters_at(&plain, i))
            fail_msg("%s is %lu, not %lu", counter_names[i], counters_at(warm, i),
                     counters_at(&plain, i));
}

static void warm_with_events(void *context, const Trace *trace)
{
    machine_warm(context, trace);
}

/* Translated code updates most predictors in place. Their own loops, fed events, must agree. */
static void every_predictor_counts_the_same_in_place_as_from_events(void **state)
{
    (void)state;
    Random random = {2};
    for (size_t i = 0; direction_choices.names[i / 3]; i++) {
        ExampleRun run;
        example_run_prepare(&run, example_at(i % example_count()).name);
        shrink(&run.config, &random);
        BranchConfig *branch = &run.config.branch;
        branch->predictor = i / 3;
        branch->history_xor = i % 2;
        branch->pattern_entries = 16 << random_below(&random, 8);
        branch->btb_ways = 1 << random_below(&random, 3);
        branch->return_stack = random_below(&random, 4);
        assert_true(example_run_start(&run) && sim_warm(run.sim, INSTRUCTIONS));
        Counters in_place = *sim_counters(run.sim);

        Machine *machine = machine_create(&run.config);
        SimProfiler profiler = {machine_trace_shape(machine), warm_with_events, .context = machine};
        assert_true(sim_start(run.sim) && sim_profile(run.sim, INSTRUCTIONS, &profiler));
        assert_memory_equal(&in_place, machine_counters(machine), sizeof in_place);
        machine_destroy(machine);
        example_run_free(&run);
    }
}

static void warm_counts_equal_the_plain_models(void **state)
{
    (void)state;
    Random random = {1};
    for (size_t i = 0; i < example_count(); i++) {
        ExampleRun run;
        example_run_prepare(&run, example_at(i).name);
        if (i % 3)
            shrink(&run.config, &random);
        assert_true(example_run_start(&run));
        for (uint64_t left = INSTRUCTIONS, piece; left > 0; left -= piece) {
            piece = 1 + random_below(&random, left < 200000 ? left : 200000);
            assert_true(sim_warm(run.sim, piece));
        }
        MemoryReads warmed = sim_memory_reads(run.sim), plain;
        assert_same_counts(sim_counters(run.sim), count_plainly(&run, &plain));
        assert_memory_equal(&warmed, &plain, sizeof plain);
        example_run_free(&run);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(warm_counts_equal_the_plain_models),
        cmocka_unit_test(every_predictor_counts_the_same_in_place_as_from_events),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
