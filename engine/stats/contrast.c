#include "stats/contrast.h"

#include <math.h>

#include "base/random.h"
#include "stats/distribution.h"

enum { FEWEST_DEGREES = 3 };

void error_groups_add(ErrorGroups *groups, uint64_t place, double error)
{
    groups->sums[random_below(&(Random){place}, ERROR_GROUPS)] += error;
}

/* Two machines may differ in only a few samples, and then the variance is itself uncertain:
 * Satterthwaite's degrees of freedom widen the interval for that. They are a third of what normal
 * errors would earn, since such differences are skewed too, and a policy that takes differences
 * between neighbours shows each of them twice. */
static double paired_half_width(const ErrorGroups *a, const ErrorGroups *b, double confidence)
{
    double squares = 0, fourths = 0;
    for (int group = 0; group < ERROR_GROUPS; group++) {
        double difference = a->sums[group] - b->sums[group];
        squares += difference * difference;
        fourths += difference * difference * difference * difference;
    }
    if (!fourths)
        return 0;
    double degrees = fmax(squares * squares / fourths, FEWEST_DEGREES);
    return student_critical(confidence, (uint64_t)degrees) *
           sqrt(squares * ERROR_GROUPS / (ERROR_GROUPS - 1));
}

/* The factor that turns a relative half-width h into the longer side in logarithms, -log(1 - h). */
static double stretch_of(const Estimate *estimate)
{
    double half_width = estimate->half_width;
    return half_width == 0 ? 1 : half_width < 1 ? -log1p(-half_width) / half_width : NAN;
}

/* A contrast's parts add in quadrature. A half-width may have room for sampling error s and bias b
 * in full, and then (s + b)^2 - b^2 of its square is there for chance. */
static double chance_of(const Estimate *estimate)
{
    double sampling = estimate->sampling_error, bias = estimate->bias;
    if (isnan(sampling))
        return 0;
    bool in_full = sampling + bias <= estimate->half_width * (1 + 1e-9);
    return fmin(in_full ? sqrt(sampling * (sampling + 2 * bias)) : sampling, estimate->half_width);
}

static double bias_of(const Estimate *estimate)
{
    double chance = chance_of(estimate);
    return sqrt(estimate->half_width * estimate->half_width - chance * chance);
}

Contrast contrast_of(const Estimate *numerator, const Estimate *denominator)
{
    const Estimate *a = numerator, *b = denominator;
    Contrast contrast = {log(a->value / b->value), NAN, NAN, NAN};
    if (isnan(stretch_of(a) + stretch_of(b)))
        return contrast;
    double stretch = fmax(stretch_of(a), stretch_of(b));
    contrast.confidence = fmin(a->confidence, b->confidence);
    contrast.bias = stretch * hypot(bias_of(a), bias_of(b));
    /* However the errors are related, their difference is within the sum of their bounds. */
    contrast.chance =
        stretch * (a->groups && b->groups
                       ? fmin(paired_half_width(a->groups, b->groups, contrast.confidence),
                              chance_of(a) + chance_of(b))
                       : hypot(chance_of(a), chance_of(b)));
    return contrast;
}

void contrast_add(Contrast *sum, Contrast term, double weight, bool independent)
{
    double chance = weight * term.chance;
    sum->log_ratio += weight * term.log_ratio;
    sum->chance = independent ? hypot(sum->chance, chance) : sum->chance + chance;
    sum->bias += weight * term.bias;
    sum->confidence = isnan(sum->bias) ? NAN : fmin(sum->confidence, term.confidence);
}

RatioInterval contrast_interval(Contrast contrast)
{
    double half_width = hypot(contrast.chance, contrast.bias);
    return (RatioInterval){exp(contrast.log_ratio), exp(contrast.log_ratio - half_width),
                           exp(contrast.log_ratio + half_width)};
}
