#include "tests/support/trial.h"

#include "base/words.h"
#include "experiment/draft.h"
#include "policy/registry.h"
#include "tests/support/expect.h"

typedef struct {
    TrialSpec spec;
    Trial trial;
    Bytes artifacts[3];
    unsigned reports;
} Bench;

static bool lend(void *context, const Digest *digest, Bytes *contents, Error *error)
{
    const Bench *bench = context;
    for (size_t i = 0; i < COUNT_OF(bench->artifacts); i++) {
        *contents = bench->artifacts[i];
        if (strcmp(hash_bytes(*contents).hex, digest->hex) == 0)
            return true;
    }
    return error_set(error, ERROR_INPUT, "no such artifact");
}

static bool count_report(void *context, const Progress *progress)
{
    Bench *bench = context;
    assert_non_null(progress->phase);
    return ++bench->reports != bench->spec.cancel_at;
}

static void keep_output(void *context, int stream, Bytes bytes)
{
    (void)stream;
    buffer_append(&((Bench *)context)->trial.output, bytes.data, bytes.size);
}

static void keep_file(void *context, const GuestFile *file)
{
    char *text = alloc_format("%.*s", (int)file->contents.size, file->contents.data);
    text_map_set(&((Bench *)context)->trial.files, file->path, text);
    free(text);
}

const VariantKind *const *automatic_policies(void)
{
    static const VariantKind *kinds[32];
    size_t count = 0;
    for (const VariantKind *const *kind = policy_kinds; *kind; kind++)
        if (*kind != &plan_policy.kind)
            kinds[count++] = *kind;
    return kinds;
}

Definition *definition_with(const char *settings, Error *error)
{
    TextList words = {0};
    text_list_add(&words, "binary=example:compress");
    assert_true(words_split(settings, &words, NULL));
    cJSON *draft = cJSON_CreateObject();
    bool set = true;
    for (size_t i = 0; set && i < words.count; i++) {
        char *value = words.items[i];
        const char *path = strsep(&value, "=");
        set = draft_set(draft, path, value, error);
    }
    Limits limits = limits_default();
    Definition *definition = set ? definition_parse(draft, &limits, error) : NULL;
    cJSON_Delete(draft);
    text_list_free(&words);
    return definition;
}

static Definition *define(const Bench *bench)
{
    const char *field = bench->spec.module_field;
    char *settings = alloc_format(
        "binary=%s stdin=%s %s %s%s%s", hash_bytes(bench->artifacts[0]).hex,
        hash_bytes(bench->artifacts[1]).hex, bench->spec.settings ? bench->spec.settings : "",
        field ? field : "", field ? "=" : "", field ? hash_bytes(bench->artifacts[2]).hex : "");
    Error error;
    Definition *definition = definition_with(settings, &error);
    if (!definition)
        fail_msg("%s: %s", settings, error.message);
    free(settings);
    return definition;
}

Trial trial_run(TrialSpec spec)
{
    char *path = alloc_format("build/guests/experiment/%s", spec.guest);
    Buffer binary = {0}, module = {0};
    assert_true(!spec.module || buffer_read_file(&module, spec.module, SIZE_MAX, NULL));
    assert_true(buffer_read_file(&binary, path, SIZE_MAX, NULL));
    free(path);
    Limits limits = limits_default();
    assert_true(options_set_all(limit_options, &limits, spec.limits ? spec.limits : "", NULL));

    Bytes input = bytes_of_text(spec.standard_input ? spec.standard_input : "");
    Bench bench = {.spec = spec,
                   .artifacts = {buffer_bytes(&binary), input, buffer_bytes(&module)}};
    Definition *definition = define(&bench);
    RunSpec run = {.definition = definition,
                   .limits = &limits,
                   .host = {lend, count_report, keep_output, keep_file, &bench},
                   .store = spec.store,
                   .threads.most = spec.threads};
    experiment_run(&run, &bench.trial.outcome);
    definition_free(definition);
    buffer_free(&binary);
    buffer_free(&module);
    return bench.trial;
}

void trial_free(Trial *trial)
{
    outcome_free(&trial->outcome);
    buffer_free(&trial->output);
    text_map_free(&trial->files);
}

static const cJSON *result_of(const Trial *trial)
{
    if (!trial->outcome.result)
        fail_msg("the run failed: %s", trial->outcome.failure.error.message);
    return trial->outcome.result;
}

double trial_number(const Trial *trial, const char *path)
{
    return json_get_number(result_of(trial), path);
}

bool trial_warns(const Trial *trial, const char *part)
{
    char *warnings = json_print(json_get(result_of(trial), "warnings"));
    bool found = strstr(warnings, part);
    free(warnings);
    return found;
}

char *trial_statistics(const Trial *trial)
{
    cJSON *statistics = cJSON_Duplicate(result_of(trial), true);
    cJSON_DeleteItemFromObject(json_get(statistics, "cost"), "cpu_seconds");
    cJSON_DeleteItemFromObject(json_get(statistics, "cost"), "wall_seconds");
    cJSON_DeleteItemFromObject(json_get(statistics, "speedup"), "estimated");
    cJSON_DeleteItemFromObject(statistics, "binary_sha256");
    cJSON_DeleteItemFromObject(statistics, "libraries_sha256");
    json_set(statistics, "samples", cJSON_Duplicate(trial->outcome.samples, true));
    char *text = json_print(statistics);
    cJSON_Delete(statistics);
    return text;
}

char *trial_everything(Trial trial)
{
    char *statistics = trial_statistics(&trial), *functions = json_print(trial.outcome.functions);
    Buffer all = {0};
    buffer_printf(&all, "%s%s%s", statistics, functions, buffer_text(&trial.output));
    for (size_t i = 0; i < trial.files.count; i++)
        buffer_printf(&all, "%s=%s", trial.files.entries[i].key, trial.files.entries[i].value);
    free(statistics);
    free(functions);
    trial_free(&trial);
    return (char *)all.data;
}
