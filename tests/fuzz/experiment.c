#include "tests/fuzz/experiment.h"

#include "tests/support/expect.h"
#include "tests/support/wild_calls.h"

enum { MOST_REPORTS = 2000 };

typedef struct {
    Bytes binary, module;
    unsigned reports;
} Host;

static bool lend_file(void *context, const Digest *digest, Bytes *contents, Error *error)
{
    (void)error;
    const Host *host = context;
    *contents = strstr(FUZZ_MODULE, digest->hex) ? host->module : host->binary;
    return true;
}

/* A forged profile may make a run long, as long as it can be cancelled. */
static bool has_patience(void *host, const Progress *progress)
{
    (void)progress;
    return ++((Host *)host)->reports < MOST_REPORTS;
}

static Trial run(Host host, const char *settings, Store store, bool interpret)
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
    RunSpec spec = {.definition = definition,
                    .limits = &limits,
                    .interpret = interpret,
                    .store = store,
                    .host = {.artifact = lend_file, .progress = has_patience, .context = &host}};
    Trial trial = {0};
    if (!experiment_run(&spec, &trial.outcome))
        assert_true(*trial.outcome.failure.error.message);
    definition_free(definition);
    return trial;
}

Trial fuzz_experiment(Bytes binary, const char *settings, Store store, bool interpret)
{
    return run((Host){.binary = binary}, settings, store, interpret);
}

Trial fuzz_with_module(Bytes binary, Bytes module, const char *settings)
{
    return run((Host){.binary = binary, .module = module}, settings, (Store){0}, false);
}
