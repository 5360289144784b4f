/* The two passes that profile a program's branches. Each may use part of budget.seconds: past that
 * it cuts the run short. They return false if the run has stopped. */
#pragma once

#include "policy/expert/timeline.h"
#include "policy/framework/policy.h"

/* From the store if it is there. Sets run->length. The caller frees the profile in any case. */
bool profiling_calls(PolicyRun *run, CallProfile *profile);

/* Likewise, for the partition that was made from that profile. It may lower run->length. */
bool profiling_instances(PolicyRun *run, const Partition *partition, Timeline *timeline);

/* The same two for an auxiliary pass on a training input; never stored. */
bool profiling_training_calls(PolicyRun *run, CallProfile *profile);
bool profiling_training_instances(PolicyRun *run, const Partition *partition, Timeline *timeline);
