#include "stats/occupancy.h"

#include <math.h>
#include <stdbool.h>

#include "base/alloc.h"
#include "base/counts.h"
#include "stats/portable.h"

enum { LEAST_EXPECTED_IN_A_BIN = 5 };

/* Terms this far below a sum, as natural logarithms, no longer change it. */
#define NEGLIGIBLE (-50.0)

typedef struct {
    uint64_t sets, wanted, depth;
    double probability;
} Goal;

typedef bool Meets(const Goal *goal, double references); /* is monotonic */

/* The least count from `least` to `enough` that meets the goal. */
static uint64_t bisect(const Goal *goal, uint64_t least, uint64_t enough, Meets *meets)
{
    while (least < enough) {
        uint64_t middle = least + (enough - least) / 2;
        if (meets(goal, (double)middle))
            enough = middle;
        else
            least = middle + 1;
    }
    return enough;
}

static uint64_t least_meeting(const Goal *goal, uint64_t least, Meets *meets)
{
    uint64_t enough = least;
    for (; !meets(goal, (double)enough); enough *= 2)
        least = enough + 1;
    return bisect(goal, least, enough, meets);
}

/* 1 / p is the sum of the terms over the last one. Each follows from the one above it, and they
 * have a single peak, so the sum can stop once they are negligible. */
static bool direct_mapped_meets(const Goal *goal, double references)
{
    double sum = 1, log_term = 0;
    for (uint64_t k = goal->wanted; k > 1 && log_term > NEGLIGIBLE; k--) {
        log_term += portable_log((double)k / (double)(goal->sets - k + 1)) +
                    references * portable_log((double)(k - 1) / (double)k);
        sum += portable_exp(log_term);
        if (sum * goal->probability > 1)
            return false;
    }
    return true;
}

uint64_t occupancy_direct_mapped(uint64_t sets, uint64_t wanted, double probability)
{
    return least_meeting(&(Goal){sets, wanted, 1, probability}, wanted, direct_mapped_meets);
}

/* A distribution over the counts up to `most`, given by P(count) / P(count - 1). */
typedef struct {
    double (*ratio)(uint64_t count, double parameter, uint64_t most);
    double parameter;
    uint64_t mode, most;
} Distribution;

static double poisson_ratio(uint64_t count, double mean, uint64_t most)
{
    (void)most;
    return mean / (double)count;
}

static double binomial_ratio(uint64_t count, double odds, uint64_t trials)
{
    return odds * (double)(trials - count + 1) / (double)count;
}

/* P(X < bound). It sums outwards from the mode, so that nothing overflows. */
static double probability_below(const Distribution *of, uint64_t bound)
{
    const double negligible = portable_exp(NEGLIGIBLE);
    double sums[2] = {0}; /* not below, below */
    double term = 1;
    for (uint64_t count = of->mode; term > negligible; count++) {
        sums[count < bound] += term;
        term = count < of->most ? term * of->ratio(count + 1, of->parameter, of->most) : 0;
    }
    term = 1;
    for (uint64_t count = of->mode; count > 0 && term > negligible; count--) {
        term /= of->ratio(count, of->parameter, of->most);
        sums[count - 1 < bound] += term;
    }
    return sums[true] / (sums[false] + sums[true]);
}

static bool poisson_meets(const Goal *goal, double references)
{
    double mean = references / (double)goal->sets;
    Distribution in_a_set = {poisson_ratio, mean, (uint64_t)mean, UINT64_MAX};
    double lacking = probability_below(&in_a_set, goal->depth);
    if (lacking == 1)
        return false;
    Distribution lacking_sets = {binomial_ratio, lacking / (1 - lacking),
                                 (uint64_t)(lacking * (double)(goal->sets + 1)), goal->sets};
    return probability_below(&lacking_sets, goal->sets - goal->wanted + 1) >= goal->probability;
}

uint64_t occupancy_poisson(uint64_t sets, uint64_t wanted, uint64_t depth, double probability)
{
    /* One set gets every reference, so nothing is random. */
    if (sets == 1)
        return depth;
    return least_meeting(&(Goal){sets, wanted, depth, probability}, wanted * depth, poisson_meets);
}

/* Writes the binomial distribution of `trials` at `odds`, outwards from its mode. Only the counts
 * from `*first` to the one that it returns are not negligible. */
static uint64_t tabulate_binomial(uint64_t trials, double odds, double *terms, uint64_t *first)
{
    const double negligible = portable_exp(NEGLIGIBLE);
    uint64_t low = smaller((uint64_t)(odds / (1 + odds) * (double)(trials + 1)), trials),
             high = low;
    double sum = terms[low] = 1;
    for (; high < trials && terms[high] > negligible; high++)
        sum += terms[high + 1] = terms[high] * binomial_ratio(high + 1, odds, trials);
    for (; low > 0 && terms[low] > negligible; low--)
        sum += terms[low - 1] = terms[low] / binomial_ratio(low, odds, trials);
    for (uint64_t count = low; count <= high; count++)
        terms[count] /= sum;
    *first = low;
    return high;
}

/* The paper sums over every way to deal the references. This deals them a set at a time: of r that
 * are left for n sets, the next gets a binomial share. `chances` is indexed by r, and then by how
 * many sets have fallen short so far. */
double occupancy_exact_probability(uint64_t sets, uint64_t wanted, uint64_t depth,
                                   uint64_t references)
{
    const double negligible = portable_exp(NEGLIGIBLE);
    size_t width = sets - wanted + 1;
    double *chances = alloc_zeroed((references + 1) * width, sizeof *chances);
    double *terms = alloc_zeroed(references + 1, sizeof *terms);
    double *row = alloc_zeroed(width, sizeof *row);
    chances[references * width] = 1;
    for (; sets > 1; sets--) {
        for (uint64_t left = 0; left <= references; left++) {
            double mass = 0;
            for (size_t lacking = 0; lacking < width; lacking++) {
                mass += row[lacking] = chances[left * width + lacking];
                chances[left * width + lacking] = 0;
            }
            if (mass < negligible)
                continue;
            uint64_t count, last = tabulate_binomial(left, 1 / (double)(sets - 1), terms, &count);
            for (; count <= last; count++)
                for (size_t from = 0, to = count < depth; to < width; from++, to++)
                    chances[(left - count) * width + to] += row[from] * terms[count];
        }
    }
    double probability = 0;
    for (uint64_t left = 0; left <= references; left++)
        for (size_t lacking = 0; lacking + (left < depth) < width; lacking++)
            probability += chances[left * width + lacking];
    free(chances);
    free(terms);
    free(row);
    return probability;
}

static bool exact_meets(const Goal *goal, double references)
{
    return occupancy_exact_probability(goal->sets, goal->wanted, goal->depth,
                                       (uint64_t)references) >= goal->probability;
}

/* The search starts from the Poisson answer, which is close. */
uint64_t occupancy_exact(uint64_t sets, uint64_t wanted, uint64_t depth, double probability)
{
    enum { MOST_STEPS = 1 << 20 };
    Goal goal = {sets, wanted, depth, probability};
    uint64_t high = occupancy_poisson(sets, wanted, depth, probability), low = high;
    /* For each set: the likely values of r, times those of its share, times the width. */
    if (sqrt((double)sets) * (double)high * (double)(sets - wanted + 1) > MOST_STEPS)
        return 0;
    for (uint64_t step = 1; !exact_meets(&goal, (double)high); step *= 2)
        high += step;
    for (uint64_t step = 1; exact_meets(&goal, (double)low); step *= 2)
        low -= smaller(step, low);
    return bisect(&goal, low + 1, high, exact_meets);
}

double occupancy_chi_squared(const uint64_t *counts, size_t sets)
{
    uint64_t total = 0;
    for (size_t set = 0; set < sets; set++)
        total += counts[set];
    size_t bins = sets;
    while (bins && total < LEAST_EXPECTED_IN_A_BIN * bins)
        bins /= 2;
    if (bins < 3)
        return NAN;

    size_t width = sets / bins;
    double expected = (double)total / (double)bins;
    double sum = 0;
    for (size_t first = 0; first < sets; first += width) {
        double deviation = -expected;
        for (size_t set = first; set < first + width; set++)
            deviation += (double)counts[set];
        sum += deviation * deviation / expected;
    }
    /* The paper takes two degrees of freedom off, for the total and for the mean. */
    return sum / (double)(bins - 2);
}
