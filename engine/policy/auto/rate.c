#include "policy/auto/rate.h"

#include <math.h>

#include "base/counts.h"
#include "base/random.h"
#include "policy/framework/audit_control.h"
#include "stats/distribution.h"

/* The share of the error goal that is aimed at. The rest covers changes between rate updates. */
#define AIM 0.8

/* The least share of that aim left for sampling error. If bias leaves less, a run with budget.error
 * continues in detail, and any other misses its goal. */
#define LEAST_ROOM 0.75
#define LEAST_ROOM_WITH_ERROR 0.2

/* The remaining cap falls about as position^-SPENDING: without an error goal, and with one. */
#define SPENDING_ALONE 0.35
#define SPENDING_WITH_ERROR 0.5

enum {
    SHORTEST_UNIT = 1 << 10,
    USUAL_UNIT = 1 << 11,
    SMALL_CAP = 1 << 22,         /* below this, units are the shortest */
    BYTES_PER_INSTRUCTION = 256, /* of the machine, that a unit may copy */
    MOST_LOOK_AHEAD = 8,         /* planned length <= position * this */
    SHORTEST_WINDOW = 1 << 17,
    FEWEST_WINDOWS = 256,       /* in the run so far, for the usual goal */
    FEWEST_COSTLY_WINDOWS = 64, /* likewise, once the warm-up is over twice a window */
    WARMED_PARTS = 16,          /* such windows thin out until 1 / this of the run is warmed */
    WINDOWS_IN_A_UNIT = 8,     /* reorder buffers, at least, for its detailed warming to fill one */
    UNITS_OF_A_SIZE = 1 << 14, /* at most, which bounds memory */
    FEWEST_PERIODS = 128,      /* in the run so far, however steady it looks */
    PERIODS_IN_THE_GOAL = 4,   /* period <= position * goal / this */
    SHORTEST_PERIOD = 4,       /* in units; any shorter would leave nothing to warm */
    OPENING_PARTS = 16,        /* the first cap / this instructions run in detail */
    UPDATES = 16,              /* the rate is updated after each position / this instructions */
};

uint64_t rate_sample_position(uint64_t seed, uint64_t position, uint64_t period)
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

/* A program may well end before region.length, so only half of that is expected. If it ends sooner
 * still, it may need another pass, for which a cap or a deadline leaves nothing. */
RateController rate_controller_create(const Budget *budget, const Sim *sim, uint64_t length)
{
    uint64_t horizon = sim_spec(sim)->region.length;
    bool expects = horizon != SIM_TO_END && !budget->instructions && !budget->seconds;
    RateController controller = {budget,
                                 horizon,
                                 length    ? length
                                 : expects ? horizon / 2
                                           : 0,
                                 {1, 1},
                                 .period_for_error = INFINITY,
                                 .period_alone = INFINITY,
                                 .window_period_for_error = INFINITY};
    uint64_t cap = budget->instructions;
    uint64_t unit = cap && cap < SMALL_CAP ? SHORTEST_UNIT : USUAL_UNIT;
    if (!rate_error_goal(&controller))
        unit = larger(unit, cap / UNITS_OF_A_SIZE);
    uint64_t filled = (uint64_t)WINDOWS_IN_A_UNIT * sim_config(sim)->core.reorder_buffer;
    unit = larger(unit, sim_fork_size(sim) / BYTES_PER_INSTRUCTION);
    controller.unit = power_of_two_within((double)larger(unit, 2 * filled - 1));
    controller.detailed_warming =
        power_of_two_within((double)larger(SHORTEST_UNIT, 2 * filled - 1));
    controller.window = larger(SHORTEST_WINDOW, 2 * SHORTEST_PERIOD * controller.unit);
    return controller;
}

/* A pass that was sampled for too great a length only has to know the true one. Bias is far dearer
 * to reduce than sampling error, so the next pass aims at less of it only if it took the aim. After
 * one that was a third exact, a denser one would save little, and might miss again. */
RateController rate_controller_retry(const RateController *last, const Sim *sim,
                                     const RunEstimate *estimate, uint64_t exact)
{
    RateController next = rate_controller_create(last->budget, sim, sim_position(sim));
    next.safety = last->safety;
    if (next.expected < last->expected)
        return next;
    if (exact > next.expected / 3)
        next.safety.whole = INFINITY;
    else if (run_estimate_bias(estimate) > AIM * policy_error_goal(last->budget))
        next.safety.whole *= 2;
    else
        next.safety.sampling *= 2;
    return next;
}

uint64_t rate_planned_length(const RateController *controller, uint64_t position)
{
    bool is_opening = position < SMALL_CAP;
    return larger(position,
                  smaller(controller->expected, is_opening ? 0 : MOST_LOOK_AHEAD * position));
}

double rate_error_goal(const RateController *controller)
{
    const Budget *budget = controller->budget;
    return budget->instructions ? budget->error : policy_error_goal(budget);
}

bool rate_update_is_due(const RateController *controller, uint64_t position)
{
    return position > controller->next_update && position % (2 * controller->unit) == 0;
}

/* The relative error that the goal leaves for sampling; 0 to go on in detail. What audits and
 * samples have left uncertain so far weighs less as the run grows, so that alone is no reason for
 * detail. Where the default goal is out of reach, little is gained by a sampling error far below
 * the bias that will be left when the run has grown by a factor g. */
static double room_for_sampling(const RateController *controller, const RunEstimate *estimate,
                                double g)
{
    double aim = AIM * policy_error_goal(controller->budget) / controller->safety.whole;
    double room = run_estimate_room_for_sampling(estimate, aim);
    const EstimandErrors *errors = &estimate->errors[ESTIMAND_CPI];
    double cycles = COUNT_AT(estimate->counts, cycles);
    if (controller->budget->error) {
        double left = aim - errors->remainder / cycles;
        if (left >= aim / 2)
            return fmax(room, left * LEAST_ROOM);
        return room < aim * LEAST_ROOM_WITH_ERROR ? 0 : room;
    }
    double lasting = (errors->remainder + errors->audit / g) / cycles;
    return fmax(room, fmin(fmax(lasting, aim * LEAST_ROOM), aim / AIM));
}

/* What a phase of the sample would add to the error. */
typedef struct {
    double ahead; /* squared cycles, to the expected length, for each unit of weight above 1 */
    double size;  /* of a unit or a window */
    double cost;  /* of one, in instructions of detailed simulation */
    double longest_period;
} PhaseErrors;

/* The rate is best in proportion to the present deviation, not to its square. So the variance to
 * come is taken as that times the mean deviation. */
static double forecast_variance(MeanDeviation *mean, double recent_variance, uint64_t position)
{
    if (!recent_variance)
        return 0;
    mean->sum += sqrt(recent_variance) * (double)position;
    mean->instructions += (double)position;
    return sqrt(recent_variance) * mean->sum / mean->instructions;
}

static double squared_error(const SurveyEstimate *phase)
{
    return phase->critical * phase->critical * phase->variance;
}

static double period_within(const PhaseErrors *phase, double spare)
{
    return phase->size * (phase->ahead ? 1 + spare / phase->ahead : INFINITY);
}

/* Neyman's allocation: each phase adds variance in proportion to its deviation, times the root of
 * its cost. What the other cannot use within its longest period is left to this one. */
static double period_beside(const PhaseErrors *phase, const PhaseErrors *other, double spare)
{
    double own = sqrt(phase->ahead * phase->cost / phase->size);
    double others = sqrt(other->ahead * other->cost / other->size);
    double taken = others ? fmin(spare * others / (own + others),
                                 other->ahead * fmax(0, other->longest_period / other->size - 1))
                          : 0;
    return period_within(phase, spare - taken);
}

/* The sampling error e is to fill the room once the run has grown by a factor g, which takes it to
 * its expected length and is at least 1.25:
 *
 *     spare = max(room g^2 - e^2, room (g^2 - 1) / 4)
 *
 * The second term reduces an excess of variance gradually. Such an excess is mostly a few early
 * samples, and costly to make up for. So without budget.error that term is twice as large, and the
 * rate is set for the many degrees of freedom that further samples will bring. */
void rate_update(RateController *controller, uint64_t position, const TwoPhaseEstimate *estimate,
                 size_t drawn, uint64_t warmup)
{
    controller->warmup = warmup;
    if (drawn - controller->drawn_by_then >= UNITS_OF_A_SIZE && rate_error_goal(controller) &&
        2 * SHORTEST_PERIOD * controller->unit < controller->window) {
        controller->unit *= 2;
        controller->drawn_by_then = drawn;
    }
    controller->next_update = position + position / UPDATES;
    double cycles = COUNT_AT(estimate->whole.counts, cycles);
    double g = fmax(1.25, (double)controller->expected / (double)position);
    double room =
        room_for_sampling(controller, &estimate->whole, g) * cycles / controller->safety.sampling;
    room *= room;
    const Budget *budget = controller->budget;
    double critical = budget->error
                          ? fmax(estimate->of_units.critical, estimate->of_windows.critical)
                          : normal_critical(budget->confidence);
    double ahead = critical * critical * (g - 1) * (double)position;
    RateLimits limits = rate_limits(controller, position);

    PhaseErrors units = {ahead * forecast_variance(&controller->of_units,
                                                   estimate->of_units.recent_variance, position),
                         (double)controller->unit,
                         (double)(controller->unit + controller->detailed_warming), limits.period};
    PhaseErrors windows = {
        ahead * forecast_variance(&controller->of_windows, estimate->of_windows.recent_variance,
                                  position),
        (double)controller->window, (double)(warmup + controller->window) / WARMING_SPEEDUP,
        limits.window_period};
    PhaseErrors without_reference = windows;
    without_reference.ahead =
        ahead * forecast_variance(&controller->without_reference,
                                  estimate->variance_without_reference, position);

    double so_far = squared_error(&estimate->of_units) + squared_error(&estimate->of_windows);
    double spare = fmax(room * g * g - so_far, room * (g * g - 1) / (budget->error ? 4 : 2));
    controller->period_alone = room ? period_within(&units, spare) : 0;
    controller->period_for_error = room ? period_beside(&units, &windows, spare) : 0;
    controller->window_period_for_error = room ? period_beside(&windows, &units, spare) : 0;
    controller->period_without_reference =
        room ? period_beside(&without_reference, &units, spare) : 0;
}

/* The remaining cap falls as a power of the position, so no length of run exhausts it. With a known
 * horizon it is spread evenly instead. */
static double period_for_cap(const RateController *controller, uint64_t position,
                             uint64_t allowance)
{
    uint64_t cap = controller->budget->instructions;
    uint64_t ahead = controller->horizon - position;
    if (position < cap / OPENING_PARTS || position < controller->unit || ahead <= allowance)
        return 0;
    double spending = rate_error_goal(controller) ? SPENDING_WITH_ERROR : SPENDING_ALONE;
    double span = fmin(((double)position + 2 * (double)cap) / spending, (double)ahead);
    return sqrt(2) * 2 * (double)controller->unit * span / (double)larger(allowance, 1);
}

RateLimits rate_limits(const RateController *controller, uint64_t position)
{
    double goal = policy_error_goal(controller->budget);
    double safety = controller->safety.whole * controller->safety.sampling;
    double length = (double)rate_planned_length(controller, position) / (safety * safety);
    double warmed = (double)(controller->warmup + controller->window);
    double window_period = length / FEWEST_WINDOWS;
    if (controller->warmup > 2 * controller->window)
        window_period =
            fmax(window_period, fmin(length / FEWEST_COSTLY_WINDOWS, WARMED_PARTS * warmed));
    return (RateLimits){
        length * fmin(1.0 / FEWEST_PERIODS, rate_error_goal(controller) / PERIODS_IN_THE_GOAL),
        window_period * fmin(1, goal / DEFAULT_ERROR_GOAL)};
}

uint64_t rate_period(const RateController *controller, uint64_t position, uint64_t allowance,
                     bool in_windows)
{
    double period = fmin(in_windows ? controller->period_for_error : controller->period_alone,
                         rate_limits(controller, position).period);
    if (controller->budget->instructions)
        period = fmax(period, period_for_cap(controller, position, allowance));
    return period < (double)(SHORTEST_PERIOD * controller->unit) ? controller->unit
                                                                 : power_of_two_within(period);
}

/* Windows and their warm-ups take a part of budget.error, so units must then be denser. That is
 * repaid only where units cost much less than the warming that is saved. */
static bool skipping_pays(const RateController *controller, uint64_t period)
{
    uint64_t unit_cost = controller->unit + controller->detailed_warming;
    return period >
           (controller->budget->error ? 4 * WARMING_SPEEDUP * unit_cost : controller->unit);
}

/* Under a cap, each window must have a unit that the cap pays for. */
bool rate_window_period(const RateController *controller, uint64_t position, uint64_t period,
                        uint64_t shortest, uint64_t *window_period)
{
    double wanted =
        fmin(rate_limits(controller, position).window_period, controller->window_period_for_error);
    if (controller->budget->instructions)
        wanted = fmax(wanted, (double)period);
    uint64_t aligned = position ? position & -position : UINT64_MAX;
    *window_period = smaller(power_of_two_within(wanted), aligned);
    if (skipping_pays(controller, period) && *window_period / 2 >= controller->window &&
        *window_period >= shortest)
        return true;
    uint64_t whole = power_of_two_within(fmax((double)position / FEWEST_WINDOWS, wanted));
    *window_period = larger(smaller(whole, aligned), controller->window);
    return false;
}

uint64_t rate_period_in_window(const RateController *controller, uint64_t period, uint64_t weight)
{
    return smaller(larger(period / weight, SHORTEST_PERIOD * controller->unit), controller->window);
}

uint64_t rate_shorten_period(const RateController *controller, uint64_t period, double phase_change)
{
    return larger(smaller(period, SHORTEST_PERIOD * controller->unit),
                  period / power_of_two_within(phase_change));
}
