#include "api/submit/identities.h"

#include "experiment/sharing.h"

_Static_assert((int)SHARED_LEVELS == SHARE_COUNT, "an experiment has room for each share");

void identities_describe(NewExperiment *experiment, const Definition *definition,
                         const Limits *limits, const char *libraries)
{
    Identities identities = definition_identities(definition, libraries, limits);
    experiment->dynamic = libraries != NULL;
    experiment->workload = identities.workload;
    experiment->machine = identities.machine;
    experiment->method = identities.method;
    experiment->work = identities.work;
    experiment->identity = identities.result;
    experiment->engine_version = definition_engine_version(definition);
    definition_shares(definition, &identities, limits, experiment->shares);
}
