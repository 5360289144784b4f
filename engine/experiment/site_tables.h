/* The branches that were mispredicted most and the loads that missed most, for a result. */
#pragma once

#include "policy/framework/policy.h"

/* Both are null for a run that timed nothing. */
cJSON *site_table_of_branches(const PolicyRun *run);
cJSON *site_table_of_loads(const PolicyRun *run);
