/* Nothing is skipped: the reference that other warm-ups are judged by. */
#include "warmup/registry.h"

static void size_full(WarmupJob *job, const void *options)
{
    (void)options;
    warmup_set_all(job, WARMUP_WHOLE_GAP);
}

const Warmup full_warmup = {
    {.name = "full",
     .help = "Keeps caches and predictors warm all the time, so that miss rates are those of the "
             "whole run."},
    size_full,
};
