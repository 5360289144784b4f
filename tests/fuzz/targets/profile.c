/* Stored profiles, forged: any record with a valid checksum. The numbers may then be wrong, but the
 * run must end with a result or a stated failure. The input picks a policy and one of the entries
 * that it stores, and the rest of it is that entry's record. */
#include "store/profile.h"
#include "tests/fuzz/experiment.h"
#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/memory_store.h"
#include "tests/support/expect.h"
#include "tests/support/guest_run.h"

#define WORK SMALL_MACHINE "args='longjmp 1' "

static const char *const policies[] = {
    WORK
    "policy=simpoint policy.interval=10K policy.dimensions=3 policy.clusters=3 policy.warmup=blrl",
    WORK "policy=periodic policy.samples=3 policy.window=1K policy.warmup=mse",
    WORK "policy=beers policy.regions=10 policy.dimensions=3 policy.warmup=mrrl",
    WORK
    "policy=expert policy.mode=checkpoints policy.shortest=500 policy.maximum=3 policy.lead_in=50 "
    "policy.training_warmup=100 budget.instructions=10K",
};

static bool run_on(MemoryStore *memory, size_t policy)
{
    static Buffer binary;
    if (!binary.size)
        binary = guest_program("experiment/wander");
    Trial trial =
        fuzz_experiment(buffer_bytes(&binary), policies[policy], store_in_memory(memory), false);
    bool has_result = trial.outcome.result;
    trial_free(&trial);
    return has_result;
}

static MemoryStore *honest_store(size_t policy)
{
    static MemoryStore stores[COUNT_OF(policies)];
    if (!stores[policy].count)
        assert_true(run_on(&stores[policy], policy));
    assert_in_range(stores[policy].count, 2, MEMORY_STORE_ENTRIES - 1);
    return &stores[policy];
}

static int run_forged(const uint8_t *data, size_t size)
{
    Bytes input = {data, size};
    size_t policy = fuzz_take(&input, 1) % COUNT_OF(policies);
    const MemoryStore *honest = honest_store(policy);
    size_t forged = fuzz_take(&input, 1) % honest->count;
    MemoryStore memory = {0};
    profile_save(&(Profiles){.store = store_in_memory(&memory)},
                 &(ProfileKey){"", honest->keys[forged]}, input);
    for (size_t i = 0; i < honest->count; i++)
        if (i != forged)
            store_in_memory(&memory).put(&memory, &honest->keys[i],
                                         buffer_bytes(&honest->entries[i]));
    bool has_result = run_on(&memory, policy);
    memory_store_free(&memory);
    return has_result;
}

static void seed(Corpus *corpus)
{
    for (size_t policy = 0; policy < COUNT_OF(policies); policy++) {
        MemoryStore *memory = honest_store(policy);
        Profiles profiles = {.store = store_in_memory(memory)};
        for (size_t i = 0; i < memory->count; i++) {
            Buffer input = {0}, record = {0};
            assert_true(profile_load(&profiles, &(ProfileKey){"", memory->keys[i]}, &record));
            buffer_append(&input, (uint8_t[]){(uint8_t)policy, (uint8_t)i}, 2);
            buffer_append(&input, record.data, record.size);
            corpus_add(corpus, input);
            buffer_free(&record);
        }
        profiles_free(&profiles);
    }
}

const FuzzTarget profile_target = {"profile", run_forged, seed, 100};
