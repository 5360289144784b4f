#include "tests/fuzz/experiment.h"

#include "tests/support/expect.h"
#include "tests/support/wild_calls.h"

enum { MOST_REPORTS = 2000 };

typedef struct {
    Bytes binary;
    unsigned reports;
} Host;

static bool lend_binary(void *host, const Digest *digest, Bytes *contents, Error *error)
{
    (void)digest, (void)error;
    *contents = ((Host *)host)->binary;
    return true;
}

/* A forged profile may make a run long, as long as it can be cancelled. */
static bool has_patience(void *host, const Progress *progress)
{
    (void)progress;
    return ++((Host *)host)->reports < MOST_REPORTS;
}

Trial fuzz_experiment(Bytes binary, const char *settings, Store store, bool interpret)
{
    Error error;
    char *all = alloc_format("binary=%064d %s", 0, settings);
    Definition *definition = definition_with(all, &error);
    free(all);
    if (!definition)
        fail_msg("%s", error.message);
    Limits limits = limits_default();
    limits.guest_memory = WILD_LIMITS.memory;
    limits.guest_output = WILD_LIMITS.output;
    RunSpec spec = {
        .definition = definition,
        .limits = &limits,
        .interpret = interpret,
        .store = store,
        .host = {.artifact = lend_binary, .progress = has_patience, .context = &(Host){binary, 0}}};
    Trial trial = {0};
    if (!experiment_run(&spec, &trial.outcome))
        assert_true(*trial.outcome.failure.error.message);
    definition_free(definition);
    return trial;
}
