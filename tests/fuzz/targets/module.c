/* A user's own part that scribbles on its mailbox, names anything and answers anything: the run
 * ends with a result or with a message, which blames the module and not the host. */
#include "tests/fuzz/experiment.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/expect.h"
#include "tests/support/guest_run.h"

#define MARKER "script follows:"

enum { STEP_SIZE = 16, SCRIPT_SIZE = 64 * STEP_SIZE };

static const char *const fields[] = {"config.branch.predictor", "config.l1d.prefetcher",
                                     "config.l1d.replacement"};

/* The input picks the part and the policy, and the rest of it is scripted_module.c's script. */
static int run_module(const uint8_t *data, size_t size)
{
    static const char *const policies[] = {"detailed", "cache",
                                           "periodic policy.samples=3 policy.window=300"};
    Bytes input = {data, size};
    const char *field = fields[fuzz_take(&input, 1) % COUNT_OF(fields)];
    const char *policy = policies[fuzz_take(&input, 1) % COUNT_OF(policies)];
    Buffer binary = guest_program("hello-stripped");
    Buffer module = guest_program("experiment/scripted_module");
    uint8_t *marker = memmem(module.data, module.size, MARKER, sizeof MARKER);
    assert_non_null(marker);
    if (input.size)
        memcpy(marker + sizeof MARKER, input.data,
               input.size < SCRIPT_SIZE ? input.size : SCRIPT_SIZE);

    char *settings = alloc_format("config.l1d=1KB config.l2=4KB region.length=5000 policy=%s "
                                  "%s=" FUZZ_MODULE,
                                  policy, field);
    Trial trial = fuzz_with_module(buffer_bytes(&binary), buffer_bytes(&module), settings);
    bool finished = trial.outcome.result;
    if (!finished) {
        assert_int_not_equal(trial.outcome.failure.error.kind, ERROR_SYSTEM);
        assert_string_equal(trial.outcome.failure.error.field, field);
    }
    trial_free(&trial);
    free(settings);
    buffer_free(&module);
    buffer_free(&binary);
    return finished;
}

/* One harmless step of each action: see the module. */
static void seed_scripts(Corpus *corpus)
{
    static const uint8_t steps[][STEP_SIZE] = {{3, 0, 5, [8] = 'h', 'i', 't', 's'},
                                               {4, 0, [8] = 'b', 'i', 't', 's'},
                                               {2, 0, 7, [8] = 9},
                                               {6, 1, [8] = 'l', 'o', 'g', '\n'},
                                               {1, 2, [8] = 1},
                                               {5, 3, [9] = 1, [12] = 1},
                                               {7, 4, 200, [8] = 3},
                                               {8, 5, 0, 200}};
    for (size_t field = 0; field < COUNT_OF(fields); field++) {
        Buffer input = {0};
        buffer_append(&input, (uint8_t[]){(uint8_t)field, (uint8_t)field}, 2);
        buffer_append(&input, steps, sizeof steps);
        corpus_add(corpus, input);
    }
}

const FuzzTarget module_target = {"module", run_module, seed_scripts, 20};
