#include "policy/estimate/function_estimates.h"

#include <math.h>

#include "base/alloc.h"
#include "stats/distribution.h"

enum {
    STACK_ROUNDS = 16,
    TRUSTED_INSTRUCTIONS =
        256, /* a rate from this many, sampled at the usual weight, gets trust 1/2 */
};

typedef struct {
    FunctionSum sum;
    double executed; /* its exact instruction count */
    double at[COST_COUNT];
    double variance; /* of the cycles */
} Row;

typedef struct {
    Row *rows;
    size_t count;
    double sampled[COST_COUNT]; /* the weighted sums of all functions */
    double scale;               /* makes a weight the inverse of a sample's probability */
    double usual_weight;        /* on that scale */
    Costs totals;
} Table;

static bool counts_are_complete(const PolicyResult *result)
{
    uint64_t executed = 0;
    for (size_t i = 0; i < result->function_counts.count; i++)
        executed += result->function_counts.items[i].costs.at[COST_INSTRUCTIONS];
    return executed == result->counters.instructions;
}

static int compare_functions(const void *left, const void *right)
{
    uint64_t a = ((const Row *)left)->sum.function, b = ((const Row *)right)->sum.function;
    return (a > b) - (a < b);
}

/* A row for each function that was sampled or counted, in address order. */
static Table gather(const PolicyResult *result, const FunctionCosts *function_counts)
{
    FunctionSums sums = {0};
    function_sums_merge(&sums, &result->samples.functions, 1);
    const Counters *counters = &result->counters;
    Table table = {alloc_zeroed(sums.count + function_counts->count, sizeof(Row)),
                   .totals = costs_of(counters, counters->instructions, counters->cycles)};
    for (size_t i = 0; i < function_counts->count; i++) {
        const FunctionSum *sum = function_sums_at(&sums, function_counts->items[i].function);
        table.rows[sum - sums.items].executed +=
            (double)function_counts->items[i].costs.at[COST_INSTRUCTIONS];
    }
    for (; table.count < sums.count; table.count++)
        table.rows[table.count].sum = sums.items[table.count];
    function_sums_free(&sums);

    qsort(table.rows, table.count, sizeof(Row), compare_functions);
    for (const Row *row = table.rows; row < table.rows + table.count; row++)
        for (int i = 0; i < COST_COUNT; i++)
            table.sampled[i] += row->sum.totals[i];
    table.scale = (double)counters->instructions / table.sampled[COST_INSTRUCTIONS];
    const FunctionSums *all = &result->samples.functions;
    table.usual_weight = table.scale * all->ll_by_squared_weight / all->ll_by_weight;
    return table;
}

/* The sum of w (w - 1) x, from the sums of w x and w^2 x. A sample of weight 1 adds no error. */
static double beyond_samples(const Table *table, double by_weight, double by_squared_weight)
{
    return table->scale * (table->scale * by_squared_weight - by_weight);
}

static Products products_beyond_samples(const Table *table, const FunctionSum *sum)
{
    const Products *once = &sum->by_weight, *twice = &sum->by_squared_weight;
    return (Products){
        beyond_samples(table, once->yy, twice->yy), beyond_samples(table, once->yn, twice->yn),
        beyond_samples(table, once->nn, twice->nn), beyond_samples(table, once->yl, twice->yl)};
}

/* Without exact instruction counts, a function's share of each total is its share of the
 * samples. */
static void estimate_by_share(const Table *table, const FunctionSums *sums, Row *row)
{
    for (int i = 0; i < COST_COUNT; i++)
        row->at[i] = table->scale * row->sum.totals[i];
    Products products = products_beyond_samples(table, &row->sum);
    double ll = beyond_samples(table, sums->ll_by_weight, sums->ll_by_squared_weight);
    double rate = row->sum.totals[COST_CYCLES] / table->sampled[COST_INSTRUCTIONS];
    row->variance = fmax(0, products.yy - 2 * rate * products.yl + rate * rate * ll);
}

/* The shrinkage weight, from 0 to 1, of a function's own rates for the instructions that its
 * samples do not represent. It may have been sampled only briefly, or only while cold. */
static double trust_in(const Table *table, const Row *row)
{
    double represented = table->scale * row->sum.totals[COST_INSTRUCTIONS];
    if (represented >= row->executed)
        return 1;
    double seen = represented / table->usual_weight;
    return seen * represented / (seen * represented + TRUSTED_INSTRUCTIONS * row->executed);
}

/* With exact instruction counts, the samples give only each function's rates per instruction, which
 * are shrunk towards the run's. A few samples can agree by chance, so the variance includes one
 * more sample with an error of 100%. */
static void estimate_by_rate(const Table *table, Row *row)
{
    const double *own = row->sum.totals, *all = table->sampled;
    double represented = table->scale * own[COST_INSTRUCTIONS];
    double rest = row->executed - represented, trust = trust_in(table, row);
    double growth = represented > 0 ? 1 + rest * trust / represented : 0;
    for (int i = 0; i < COST_COUNT; i++)
        row->at[i] =
            growth * table->scale * own[i] + rest * (1 - trust) * all[i] / all[COST_INSTRUCTIONS];

    Products products = products_beyond_samples(table, &row->sum);
    double cpi = represented > 0 ? own[COST_CYCLES] / own[COST_INSTRUCTIONS] : 0;
    double scatter = fmax(0, products.yy - 2 * cpi * products.yn + cpi * cpi * products.nn);
    double chance = row->at[COST_CYCLES] / fmax(1, (double)row->sum.samples);
    double guessed = rest * (1 - trust) * all[COST_CYCLES] / all[COST_INSTRUCTIONS];
    row->variance = scatter * growth * growth + fmax(chance * chance, guessed * guessed);
}

static double column_sum(const Table *table, int column)
{
    double sum = 0;
    for (size_t i = 0; i < table->count; i++)
        sum += table->rows[i].at[column];
    return sum;
}

/* Reconciles the rows' sum with the policy's total, a second estimate of it that has `variance`.
 * Row i takes this share of their difference:
 *
 *     (variance_i + variance * cycles_i / cycles) / (variance + the sum of all variance_i) */
static void meet_the_total(Table *table, double variance)
{
    double cycles = column_sum(table, COST_CYCLES), joint = variance;
    double difference = (double)table->totals.at[COST_CYCLES] - cycles;
    for (size_t i = 0; i < table->count; i++)
        joint += table->rows[i].variance;
    if (joint <= 0 || cycles <= 0)
        return;
    for (Row *row = table->rows; row < table->rows + table->count; row++) {
        double *own = &row->at[COST_CYCLES];
        double share = (row->variance + variance * *own / cycles) / joint;
        *own = fmax(*own + share * difference, *own / 2);
        row->variance = fmax(0, row->variance * (1 - 2 * share) + share * share * joint);
    }
}

/* Events that no sample had are a Poisson count, whose variance divides as the cycles do. */
static void allow_for_unseen(Table *table, double variance)
{
    double cycles = column_sum(table, COST_CYCLES);
    for (Row *row = table->rows; cycles > 0 && row < table->rows + table->count; row++)
        row->variance += variance * row->at[COST_CYCLES] / cycles;
}

/* Scales a column to its total. What no sample saw is spread like the instructions. */
static void fit_column(Table *table, int column)
{
    int model = column_sum(table, column) > 0 ? column : COST_INSTRUCTIONS;
    double factor = (double)table->totals.at[column] / column_sum(table, model);
    for (size_t i = 0; i < table->count; i++)
        table->rows[i].at[column] = factor * table->rows[i].at[model];
}

static void fit_stack(Row *row)
{
    double *stack = &row->at[COST_STACK], sum = 0;
    for (int part = 0; part < STACK_COUNT; part++)
        sum += stack[part];
    for (int part = 0; part < STACK_COUNT; part++)
        stack[part] = sum > 0 ? stack[part] * (row->at[COST_CYCLES] / sum) : 0;
}

/* Rounds running sums, so that each part is off by less than 1 and all of them by nothing. */
typedef struct {
    double exact;
    uint64_t given, total;
} Rounding;

static uint64_t round_next(Rounding *rounding, double value, bool is_last)
{
    uint64_t before = rounding->given, reached = (uint64_t)((rounding->exact += value) + 0.5);
    rounding->given = is_last || reached > rounding->total ? rounding->total : reached;
    return rounding->given - before;
}

static void round_table(const Table *table, FunctionEstimate *items)
{
    for (int column = 0; column < COST_STACK; column++) {
        Rounding rounding = {.total = table->totals.at[column]};
        for (size_t i = 0; i < table->count; i++)
            items[i].costs.at[column] =
                round_next(&rounding, table->rows[i].at[column], i + 1 == table->count);
    }
    for (size_t i = 0; i < table->count; i++) {
        Rounding rounding = {.total = items[i].costs.at[COST_CYCLES]};
        for (int part = STACK_COUNT; part-- > 0;)
            items[i].costs.at[COST_STACK + part] =
                round_next(&rounding, table->rows[i].at[COST_STACK + part], part == STACK_BASE);
    }
}

/* Iterative proportional fitting: the CPI stacks must sum correctly by row and by column. */
static void fit_table(Table *table)
{
    for (int column = 0; column < COST_STACK; column++)
        fit_column(table, column);
    for (int round = 0; round < STACK_ROUNDS; round++) {
        for (int column = COST_STACK; column < COST_COUNT; column++)
            fit_column(table, column);
        for (size_t i = 0; i < table->count; i++)
            fit_stack(&table->rows[i]);
    }
}

FunctionEstimates function_estimates(const PolicyResult *result, double confidence)
{
    const FunctionSums *sums = &result->samples.functions;
    if (result->known < KNOWN_CYCLES || !sums->count)
        return (FunctionEstimates){0};
    bool counted = !result->exact && counts_are_complete(result);
    Table table = gather(result, counted ? &result->function_counts : &(FunctionCosts){0});
    for (Row *row = table.rows; row < table.rows + table.count; row++) {
        if (counted)
            estimate_by_rate(&table, row);
        else
            estimate_by_share(&table, sums, row);
    }
    double to_standard_error = (double)result->counters.cycles / normal_critical(confidence);
    double error = result->half_width * to_standard_error;
    double unseen = result->unseen_error * to_standard_error;
    if (counted && !isnan(error))
        meet_the_total(&table, error * error);
    allow_for_unseen(&table, unseen * unseen);
    fit_table(&table);

    FunctionEstimate *items = alloc_zeroed(table.count, sizeof *items);
    round_table(&table, items);
    for (size_t i = 0; i < table.count; i++) {
        items[i].function = table.rows[i].sum.function;
        items[i].cycles_error = result->exact  ? 0
                                : isnan(error) ? NAN
                                               : sqrt(table.rows[i].variance);
    }
    free(table.rows);
    return (FunctionEstimates){items, table.count};
}
