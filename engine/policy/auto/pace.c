#include "policy/auto/pace.h"

#include <math.h>

#include "base/counts.h"
#include "base/random.h"

#define DEFAULT_ERROR 0.01

/* The share of the goal that is aimed at. The rest is for what changes between reviews. */
#define AIM 0.8

/* The least share of the aim that is left for sampling error. Where bias leaves less, a run that
 * must meet its error goes on in detail, and any other misses its goal. */
#define LEAST_ROOM 0.5
#define LEAST_ROOM_WITH_ERROR 0.2

/* Of what a cap has left, the share spent each time that the run grows by a factor of e. */
#define SPENDING_ALONE 0.35
#define SPENDING_WITH_ERROR 0.5

enum {
    SHORTEST_UNIT = 1 << 10,
    USUAL_UNIT = 1 << 11,
    SMALL_CAP = 1 << 22, /* below this, units are the shortest */
    LONGEST_UNIT_FOR_BIAS = 1 << 17,
    WINDOWS_IN_A_UNIT = 8,   /* at least, so that its lead-in fills the reorder buffer */
    UNITS_OF_A_SIZE = 8192,  /* at most, which bounds memory */
    FEWEST_PERIODS = 128,    /* in the run so far, however even it looks */
    PERIODS_IN_THE_GOAL = 4, /* so that misjudging one period cannot miss it */
    SHORTEST_PERIOD = 4,     /* in units; any shorter would leave nothing to warm */
    OPENING_PARTS = 16,      /* one such part of a cap runs the program's start in detail */
    REVIEWS = 32,            /* as the run grows by a factor of e */
};

uint64_t pace_point(uint64_t seed, uint64_t position, uint64_t period)
{
    uint64_t point = position & ~(period - 1);
    for (uint64_t half = period / 2; half >= SHORTEST_UNIT; half /= 2) {
        Random coin = {seed ^ (point + half) * UINT64_C(0xd1342543de82ef95)};
        point += random_below(&coin, 2) * half;
    }
    return point;
}

static uint64_t power_of_two_within(double count)
{
    uint64_t whole = (uint64_t)fmin(fmax(count, 1), 0x1p60);
    return UINT64_C(1) << (63 - __builtin_clzll(whole));
}

Pacer pacer_create(const Budget *budget, const MachineConfig *config, uint64_t horizon,
                   double caution)
{
    Pacer pacer = {budget, horizon, caution, .period_for_error = INFINITY};
    uint64_t cap = budget->instructions;
    uint64_t unit = cap && cap < SMALL_CAP ? SHORTEST_UNIT : USUAL_UNIT;
    if (!pacer_goal(&pacer))
        unit = larger(unit, cap / UNITS_OF_A_SIZE);
    uint64_t filled = (uint64_t)WINDOWS_IN_A_UNIT * config->core.reorder_buffer;
    pacer.unit = power_of_two_within((double)larger(unit, 2 * filled - 1));
    return pacer;
}

double pacer_goal(const Pacer *pacer)
{
    const Budget *budget = pacer->budget;
    return budget->error || budget->instructions ? budget->error : DEFAULT_ERROR;
}

bool pacer_wants_review(const Pacer *pacer, uint64_t position)
{
    return position > pacer->next_review && position % (2 * pacer->unit) == 0;
}

/* A longer lead-in lets the pipeline retrain its predictor. Each size gets time to show. */
static bool unit_should_grow(const Pacer *pacer, uint64_t position, const Verdict *verdict,
                             size_t drawn)
{
    size_t of_this_size = drawn - pacer->drawn_by_then;
    bool biased = verdict->disputed > pacer_goal(pacer) / 2 &&
                  pacer->unit < LONGEST_UNIT_FOR_BIAS && !pacer->budget->instructions;
    return (of_this_size >= UNITS_OF_A_SIZE && pacer_goal(pacer)) ||
           (biased && of_this_size >= FEWEST_PERIODS && position >= 4 * pacer->grown_at);
}

/* The period at which the variance, a quarter further on, is what the aim leaves for sampling. A
 * variance already past that is worked off gradually. */
static double period_for_error(const Pacer *pacer, uint64_t position, const Verdict *verdict)
{
    const double growth = 1.25;
    double aim = AIM * pacer_goal(pacer) / pacer->caution;
    double for_chance = fmax(0, aim - verdict->bias);
    double room = for_chance * for_chance - verdict->unseen_error * verdict->unseen_error;
    double least = aim * (pacer->budget->error ? LEAST_ROOM_WITH_ERROR : LEAST_ROOM);
    if (pacer->budget->error && room < least * least)
        return 0;
    if (!verdict->estimate.recent_variance)
        return INFINITY;
    room = fmax(room, least * least);
    double spare = fmax(room * growth * growth - verdict->sampling_error * verdict->sampling_error,
                        room * (growth * growth - 1) / 4);
    double scale = verdict->cycles / verdict->estimate.critical;
    double unsampled_variance = verdict->estimate.recent_variance * (growth - 1) * (double)position;
    return (double)pacer->unit * (1 + spare * scale * scale / unsampled_variance);
}

void pacer_review(Pacer *pacer, uint64_t position, const Verdict *verdict, size_t drawn)
{
    if (unit_should_grow(pacer, position, verdict, drawn)) {
        pacer->unit *= 2;
        pacer->grown_at = position;
        pacer->drawn_by_then = drawn;
    }
    if (pacer_goal(pacer))
        pacer->period_for_error = period_for_error(pacer, position, verdict);
    pacer->next_review = position + position / REVIEWS;
}

/* What is left falls as a power of the position, so no length exhausts the cap. A horizon lets it
 * be spread evenly instead. */
static double period_for_cap(const Pacer *pacer, uint64_t position, uint64_t allowance)
{
    uint64_t cap = pacer->budget->instructions;
    uint64_t ahead = pacer->horizon - position;
    if (position < cap / OPENING_PARTS || position < pacer->unit || ahead <= allowance)
        return 0;
    double spending = pacer_goal(pacer) ? SPENDING_WITH_ERROR : SPENDING_ALONE;
    double span = fmin(((double)position + 2 * (double)cap) / spending, (double)ahead);
    return sqrt(2) * 2 * (double)pacer->unit * span / (double)larger(allowance, 1);
}

uint64_t pacer_period(const Pacer *pacer, uint64_t position, uint64_t allowance)
{
    double goal = pacer_goal(pacer);
    double longest = (double)position * fmin(1.0 / FEWEST_PERIODS, goal / PERIODS_IN_THE_GOAL);
    double period = fmin(pacer->period_for_error, longest / (pacer->caution * pacer->caution));
    if (pacer->budget->instructions)
        period = fmax(period, period_for_cap(pacer, position, allowance));
    return period < (double)(SHORTEST_PERIOD * pacer->unit) ? pacer->unit
                                                            : power_of_two_within(period);
}

uint64_t pacer_hasten(const Pacer *pacer, uint64_t period, double surge)
{
    return larger(smaller(period, SHORTEST_PERIOD * pacer->unit),
                  period / power_of_two_within(surge));
}
