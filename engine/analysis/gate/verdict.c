#include "analysis/gate/verdict.h"

#include <stddef.h>

const char *const verdict_names[] = {[VERDICT_PASS] = "pass",
                                     [VERDICT_INCONCLUSIVE] = "inconclusive",
                                     [VERDICT_INCOMPARABLE] = "incomparable",
                                     [VERDICT_FAIL] = "fail",
                                     NULL};

double interval_half_width(Interval interval)
{
    return interval.high == interval.value ? 0 : interval.high / interval.value - 1;
}

/* Fieller's interval of c / b for independent errors: the ratios r with
 * (c - r b)^2 <= dc^2 + r^2 db^2. Two runs of like programs err alike if at all, which only makes
 * it cautious. It has no bounds if the baseline's interval reaches 0. */
Interval verdict_change(Interval candidate, Interval baseline)
{
    if (baseline.value == 0)
        return candidate.value == 0 ? interval_exact(0) : INTERVAL_UNKNOWN;
    double change = (candidate.value - baseline.value) / baseline.value;
    double own = interval_half_width(candidate), other = interval_half_width(baseline);
    if (isnan(own) || !(other < 1))
        return (Interval){change, NAN, NAN};
    double room = 1 - other * other;
    double spread = sqrt(own * own * room + other * other);
    /* Written as offsets, so that exact figures give exactly the change. */
    double ratio = 1 + change;
    return (Interval){change, fmax(-1, change + ratio * (other * other - spread) / room),
                      change + ratio * (other * other + spread) / room};
}

GateVerdict verdict_of_ceiling(Interval figure, double ceiling)
{
    if (isnan(figure.value))
        return VERDICT_INCOMPARABLE;
    if (figure.high <= ceiling)
        return VERDICT_PASS;
    return figure.low > ceiling ? VERDICT_FAIL : VERDICT_INCONCLUSIVE;
}

GateVerdict verdict_of_threshold(Interval candidate, Interval baseline, double threshold)
{
    if (baseline.high == 0)
        return verdict_of_ceiling(candidate, 0);
    if (baseline.value == 0)
        return candidate.low > baseline.high * (1 + threshold) ? VERDICT_FAIL
                                                               : VERDICT_INCONCLUSIVE;
    return verdict_of_ceiling(verdict_change(candidate, baseline), threshold);
}
