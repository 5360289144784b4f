/* Identities are hashes of the canonical definition, less all that cannot change a number. */
#include "base/alloc.h"
#include "experiment/definition.h"
#include "experiment/version.h"

/* An example counts by its bytes, like the same program uploaded. */
static Digest binary_digest(const Definition *definition)
{
    Bytes example;
    if (definition_example(definition, &example))
        return hash_bytes(example);
    Digest digest = {0};
    digest_parse(definition->binary, &digest);
    return digest;
}

/* It takes over `setting`, which is what the program runs on. */
static Digest hash_fields(const Definition *definition, const char *libraries, cJSON *setting,
                          const char *const *fields)
{
    cJSON *identity = cJSON_CreateObject();
    json_set_text(identity, "engine_version", ENGINE_VERSION);
    json_set_text(identity, "libraries", libraries);
    json_set_text(identity, "binary", binary_digest(definition).hex);
    json_set(identity, "machine", setting);
    cJSON *canonical = definition_to_json(definition);
    for (; *fields; fields++)
        json_set(identity, *fields, cJSON_DetachItemFromObjectCaseSensitive(canonical, *fields));

    char *text = json_print(identity);
    Digest digest = hash_bytes(bytes_of_text(text));
    free(text);
    cJSON_Delete(canonical);
    cJSON_Delete(identity);
    return digest;
}

static cJSON *machine_of(const Definition *definition)
{
    return options_to_json(machine_options, &definition->config);
}

Digest definition_work_id(const Definition *definition, const char *libraries)
{
    static const char *const fields[] = {"input", "region", NULL};
    return hash_fields(definition, libraries, machine_of(definition), fields);
}

Digest definition_id(const Definition *definition, const char *libraries)
{
    static const char *const fields[] = {"input", "region", "policy", "budget", "seed", NULL};
    return hash_fields(definition, libraries, machine_of(definition), fields);
}

Digest definition_execution_id(const Definition *definition, const char *libraries,
                               const Limits *limits)
{
    static const char *const fields[] = {"input", "region", NULL};
    cJSON *bounds = cJSON_CreateObject();
    json_set_count(bounds, "memory", limits->guest_memory);
    json_set_count(bounds, "output", limits->guest_output);
    return hash_fields(definition, libraries, bounds, fields);
}
