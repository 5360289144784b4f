/* The reuse profile of a plan's windows: made in one pass on translated code, or found in the
 * store. It depends on the machine only through the line size that a method chooses. */
#pragma once

#include "warmup/reuse.h"
#include "warmup/warmup.h"

/* The row of a method's field `uint32_t line`. */
#define REUSE_LINE_OPTION(Struct)                                     \
    OPTION_FIELD(Struct, line), OPTION_SIZE,                          \
        .initial = "64", .min = 8, .max = 4096, .power_of_two = true, \
        .help = "Addresses within a line of this size count as one."

ReuseShape reuse_shape_of_lines(uint32_t line_size);

/* The streams are sized apart, so that the busier one cannot hide the other. */
uint64_t reuse_longer_percentile(const Distances *fetches, const Distances *data, double share);

/* Gives a window's warm-up. */
typedef uint64_t ReuseRule(void *context, const WindowReuse *reuse);

/* Sets each window's warm-up by `rule`, in order. */
void reuse_size_warmups(WarmupJob *job, const ReuseShape *shape, ReuseRule *rule, void *context);
