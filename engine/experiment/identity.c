/* Identities are hashes of a definition, less all that cannot change a number. Databases hold them,
 * so the text that is hashed must stay byte for byte the same for a definition that means the same:
 * see Option.released. */
#include <inttypes.h>

#include "base/alloc.h"
#include "experiment/definition.h"
#include "experiment/version.h"
#include "policy/registry.h"

/* What is hashed of a definition. */
typedef struct {
    Digest binary;
    const char *libraries;
    cJSON *machine;
    cJSON *program; /* input and region */
    cJSON *method;  /* policy, budget, seed and clock_check */
    cJSON *others;  /* every other top-level field, which is taken to be part of the workload */
} Parts;

Digest definition_binary_digest(const Definition *definition)
{
    Bytes example;
    if (definition_example(definition, &example))
        return hash_bytes(example);
    Digest digest = {0};
    digest_parse(definition->binary, &digest);
    return digest;
}

static cJSON *detach_members(cJSON *object, const char *const *names)
{
    cJSON *detached = cJSON_CreateObject();
    for (; *names; names++)
        if (json_get(object, *names))
            json_set(detached, *names, cJSON_DetachItemFromObjectCaseSensitive(object, *names));
    return detached;
}

static Parts parts_of(const Definition *definition, const char *libraries)
{
    static const char *const program[] = {"input", "region", NULL};
    static const char *const method[] = {"policy", "budget", "seed", "clock_check", NULL};
    static const char *const hashed_apart[] = {"binary", "config", NULL};
    static const char *const ignored[] = {"name", "labels", "reference", "fresh", "priority", NULL};
    cJSON *fields = options_identity(definition_options, definition);
    cJSON_Delete(detach_members(fields, hashed_apart));
    cJSON_Delete(detach_members(fields, ignored));
    return (Parts){.binary = definition_binary_digest(definition),
                   .libraries = libraries,
                   .machine = options_identity(machine_options, &definition->config),
                   .program = detach_members(fields, program),
                   .method = detach_members(fields, method),
                   .others = fields};
}

static void parts_free(Parts *parts)
{
    cJSON_Delete(parts->machine);
    cJSON_Delete(parts->program);
    cJSON_Delete(parts->method);
    cJSON_Delete(parts->others);
}

static Digest hash_and_free(char *text)
{
    Digest digest = hash_bytes(bytes_of_text(text));
    free(text);
    return digest;
}

static void borrow_members(cJSON *object, const cJSON *from)
{
    for (cJSON *member = from ? from->child : NULL; member; member = member->next)
        cJSON_AddItemReferenceToObject(object, member->string, member);
}

/* `setting` is what the program runs on, and `method` may be NULL. */
static Digest hash_run(const Parts *parts, const char *version, cJSON *setting, const cJSON *method)
{
    cJSON *run = cJSON_CreateObject();
    json_set_text(run, "engine_version", version);
    json_set_text(run, "libraries", parts->libraries);
    json_set_text(run, "binary", parts->binary.hex);
    cJSON_AddItemReferenceToObject(run, "machine", setting);
    borrow_members(run, parts->program);
    borrow_members(run, method);
    borrow_members(run, parts->others);
    Digest digest = hash_and_free(json_print(run));
    cJSON_Delete(run);
    return digest;
}

/* Of `prefix`, the values of the first two `members`, and `others` unless it is NULL or empty. */
static Digest hash_pair(const char *prefix, const cJSON *members, const cJSON *others)
{
    char *first = json_print(members->child), *second = json_print(members->child->next);
    char *rest = others && others->child ? json_print(others) : NULL;
    Digest digest =
        hash_and_free(alloc_format("%s %s %s%s", prefix, first, second, rest ? rest : ""));
    free(first);
    free(second);
    free(rest);
    return digest;
}

const char *definition_engine_version(const Definition *definition)
{
    const Policy *policy = policy_of(&definition->policy);
    bool estimates =
        policy != &functional_policy && policy != &cache_policy && policy != &detailed_policy;
    const char *const versions[] = {[false] = TIMING_VERSION, [true] = ENGINE_VERSION};
    return versions[estimates];
}

Identities definition_identities(const Definition *definition, const char *libraries,
                                 const Limits *limits)
{
    Parts parts = parts_of(definition, libraries);
    Digest run =
        hash_run(&parts, definition_engine_version(definition), parts.machine, parts.method);
    Identities identities = {
        .workload = hash_pair(parts.binary.hex, parts.program, parts.others),
        .machine = hash_and_free(json_print(parts.machine)),
        .method = hash_pair("", parts.method, NULL),
        .work = hash_run(&parts, TIMING_VERSION, parts.machine, NULL),
        .result = hash_and_free(alloc_format("%s %" PRIu64 " %" PRIu64, run.hex,
                                             limits->guest_memory, limits->guest_output)),
    };
    parts_free(&parts);
    return identities;
}

Digest definition_work_id(const Definition *definition, const char *libraries)
{
    Parts parts = parts_of(definition, libraries);
    Digest work = hash_run(&parts, TIMING_VERSION, parts.machine, NULL);
    parts_free(&parts);
    return work;
}

Digest definition_execution_id(const Definition *definition, const char *libraries,
                               const Limits *limits)
{
    Parts parts = parts_of(definition, libraries);
    cJSON *bounds = cJSON_CreateObject();
    json_set_count(bounds, "memory", limits->guest_memory);
    json_set_count(bounds, "output", limits->guest_output);
    Digest execution = hash_run(&parts, ENGINE_VERSION, bounds, NULL);
    cJSON_Delete(bounds);
    parts_free(&parts);
    return execution;
}
