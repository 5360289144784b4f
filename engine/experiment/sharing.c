#include "experiment/sharing.h"

#include <inttypes.h>
#include <string.h>

#include "base/alloc.h"

static Digest hash_with(const Digest *workload, const char *text, uint64_t seed)
{
    char *joined = alloc_format("%s %s %" PRIu64, workload->hex, text, seed);
    Digest digest = hash_bytes(bytes_of_text(joined));
    free(joined);
    return digest;
}

static bool uses_library(const Variant *policy)
{
    cJSON *options = options_to_json(policy->kind->options, policy->values);
    bool uses = cJSON_IsTrue(json_get(options, "library"));
    cJSON_Delete(options);
    return uses;
}

/* Whether its run leaves a profile or a library that spares other runs a pass. */
static bool stores_for_others(const Variant *policy, const Limits *limits)
{
    static const char *const self_sufficient[] = {"functional", "cache", "detailed", "b2sim",
                                                  "autoregressive"};
    if (strcmp(policy->kind->name, "auto") == 0)
        return uses_library(policy);
    for (size_t i = 0; i < COUNT_OF(self_sufficient); i++)
        if (strcmp(policy->kind->name, self_sufficient[i]) == 0)
            return false;
    return limits->profiles > 0;
}

/* A library serves one budget and seed. Profiles mostly serve every run of their policy, but some
 * are shaped by its options. */
void definition_shares(const Definition *definition, const Identities *identities,
                       const Limits *limits, Digest shares[SHARE_COUNT])
{
    const char *policy = definition->policy.kind->name;
    if (!stores_for_others(&definition->policy, limits))
        return;
    shares[0] = hash_with(&identities->workload, identities->method.hex, definition->seed);
    if (strcmp(policy, "auto") != 0)
        shares[1] = hash_with(&identities->workload, policy, 0);
}

bool definition_is_exhaustive(const Definition *definition)
{
    return strcmp(definition->policy.kind->name, "detailed") == 0 &&
           !definition->budget.instructions && !(definition->budget.seconds > 0);
}
