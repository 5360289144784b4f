#include "policy/auto/windows.h"

#include <math.h>

#include "base/alloc.h"
#include "base/counts.h"

typedef enum {
    INSTRUCTIONS,
    LOADS,
    STORES,
    BRANCHES,
    FLOAT_ADDS,
    MULTIPLIES,
    DIVIDES,
    IDLE,
    FIRST_REFERENCE,
    REFERENCE_LOADS = FIRST_REFERENCE + REFERENCE_CACHES,
    REFERENCE_LEADING_LOADS,
    FIRST_GROUP, /* of reference loads. Only some of these, and of the loops, are selected. */
    FIRST_LOOP = FIRST_GROUP + CODE_GROUPS,
} MixCovariate;

enum { SELECTED = SURVEY_COVARIATES - FIRST_GROUP, LOOP_PRICE = 4, WINDOWS_TO_KNOW_A_LOOP = 3 };

#define WINDOW_MODEL                                                                            \
    ((SurveyModel){SURVEY_COVARIATES, .noise = 0.2, .calibrated = true, .relative_bound = 0.25, \
                   .disjoint = SELECTED})

void windows_free(Windows *windows)
{
    for (size_t i = 0; i < windows->count; i++)
        free(windows->items[i].counts);
    free(windows->items);
    free(windows->covariates);
}

static uint64_t count_of_classes(const Counters *counted, MixCovariate covariate)
{
    static const MixCovariate covariates[CLASS_COUNT] = {[CLASS_MULTIPLY] = MULTIPLIES,
                                                         [CLASS_LOAD] = LOADS,
                                                         [CLASS_STORE] = STORES,
                                                         [CLASS_BRANCH] = BRANCHES,
                                                         [CLASS_FLOAT_ADD] = FLOAT_ADDS,
                                                         [CLASS_FLOAT_COMPARE] = FLOAT_ADDS,
                                                         [CLASS_FLOAT_CONVERT] = FLOAT_ADDS,
                                                         [CLASS_FLOAT_MULTIPLY] = MULTIPLIES,
                                                         [CLASS_FLOAT_DIVIDE] = DIVIDES,
                                                         [CLASS_FLOAT_ROOT] = DIVIDES,
                                                         [CLASS_PREFETCH] = IDLE,
                                                         [CLASS_NOP] = IDLE};
    uint64_t count = 0;
    for (size_t class = 0; class < CLASS_COUNT; class ++)
        if (covariate == INSTRUCTIONS || covariates[class] == covariate)
            count += counted->classes[class];
    return count;
}

static uint64_t count_so_far(const Windows *windows, size_t index)
{
    const WindowCovariate *covariate = &windows->covariates[index];
    if (covariate->loop)
        return covariate->loop->executed - covariate->omitted;
    if (index < FIRST_REFERENCE)
        return count_of_classes(sim_counters(windows->sim), index) - covariate->omitted;
    ReferenceCacheCounts reference = sim_reference_counts(windows->sim);
    return (index >= FIRST_GROUP               ? reference.reads.by_group[index - FIRST_GROUP]
            : index == REFERENCE_LOADS         ? reference.reads.loads
            : index == REFERENCE_LEADING_LOADS ? reference.reads.leading_loads
                                               : reference.misses[index - FIRST_REFERENCE]) -
           covariate->omitted;
}

/* Gives each new loop the covariate of its number. */
static void list_covariates(Windows *windows)
{
    const FunctionMap *map = sim_function_map(windows->sim);
    size_t count = FIRST_LOOP + map->count;
    if (count == windows->covariate_count)
        return;
    windows->covariates = alloc_grow(windows->covariates, &windows->covariate_capacity, count,
                                     sizeof(WindowCovariate));
    while (windows->covariate_count < count)
        windows->covariates[windows->covariate_count++] = (WindowCovariate){0};
    for (size_t i = 0; i < map->count; i++)
        windows->covariates[FIRST_LOOP + map->extents[i]->number].loop = map->extents[i];
}

void windows_open(Windows *windows, uint64_t start)
{
    list_covariates(windows);
    windows->open = (MeasuredWindow){start, .warmed = warm_counts_so_far(windows->sim)};
    for (size_t i = 0; i < windows->covariate_count; i++)
        windows->covariates[i].opened_at = count_so_far(windows, i);
}

void windows_add_unit(Windows *windows, double weight, const SurveyUnit *unit)
{
    SurveyUnit *sum = &windows->open.units;
    for (size_t i = 0; i < SURVEY_COVARIATES; i++)
        sum->x.at[i] += weight * unit->x.at[i];
    sum->y += weight * unit->y;
}

static void record_counts(Windows *windows, MeasuredWindow *window)
{
    size_t capacity = 0;
    uint64_t since =
        count_so_far(windows, INSTRUCTIONS) - windows->covariates[INSTRUCTIONS].closed_at;
    double scale = (double)window->warmed.counters.instructions / (double)since;
    uint64_t in_new_code = 0;
    for (size_t i = 0; i < windows->covariate_count; i++) {
        WindowCovariate *covariate = &windows->covariates[i];
        uint64_t now = count_so_far(windows, i), count = now - covariate->opened_at;
        uint64_t ran = now - covariate->closed_at;
        covariate->closed_at = now;
        covariate->seen += count;
        if (covariate->loop &&
            (double)covariate->seen < WINDOWS_TO_KNOW_A_LOOP * scale * (double)ran)
            in_new_code += ran;
        if (!count)
            continue;
        covariate->sampled += window->weight * (double)count;
        window->counts =
            alloc_grow(window->counts, &capacity, window->count_count + 1, sizeof(WindowCount));
        window->counts[window->count_count++] = (WindowCount){(uint32_t)i, (uint32_t)count};
    }
    windows->new_code = (double)in_new_code / (double)since;
}

void windows_close(Windows *windows, double weight)
{
    list_covariates(windows);
    MeasuredWindow window = {windows->open.start, weight, windows->has_reference,
                             .warmed = warm_counts_since(windows->sim, &windows->open.warmed),
                             windows->open.units};
    if (!weight) {
        for (size_t i = 0; i < windows->covariate_count; i++)
            windows->covariates[i].omitted +=
                count_so_far(windows, i) - windows->covariates[i].opened_at;
        warm_counts_add(&windows->other_warmed, 1, &window.warmed);
    } else if (window.warmed.counters.instructions) {
        record_counts(windows, &window);
        windows->items =
            alloc_grow(windows->items, &windows->capacity, windows->count + 1, sizeof window);
        windows->items[windows->count++] = window;
    }
}

/* Over the part that has reference caches, or over the other. */
static uint64_t total_of(const Windows *windows, size_t index, bool has_reference)
{
    const WindowCovariate *covariate = &windows->covariates[index];
    bool is_current = has_reference == windows->has_reference;
    return covariate->parts[has_reference] +
           (is_current ? count_so_far(windows, index) - covariate->changed_at : 0);
}

void windows_use_reference(Windows *windows, bool use)
{
    list_covariates(windows);
    for (size_t i = 0; i < windows->covariate_count; i++) {
        WindowCovariate *covariate = &windows->covariates[i];
        covariate->parts[windows->has_reference] = total_of(windows, i, windows->has_reference);
        covariate->changed_at = count_so_far(windows, i);
    }
    windows->has_reference = use;
    sim_run_reference_caches(windows->sim, use);
}

/* The covariates of one part's regression, with SIZE_MAX for none. */
typedef struct {
    bool has_reference;
    size_t indexes[SURVEY_COVARIATES];
} Selection;

static bool is_reference(size_t index)
{
    return index >= FIRST_REFERENCE && index < FIRST_LOOP;
}

typedef struct {
    size_t index;
    double score;
    uint64_t address;
} RankedLoop;

/* Ties go by address, since the order in which loops were found depends on the translator. */
static bool outranks(const RankedLoop *loop, const RankedLoop *other)
{
    return loop->score != other->score ? loop->score > other->score
                                       : loop->address < other->address;
}

/* Relative to that of any instruction. */
static double price_of(const Windows *windows, size_t index)
{
    return is_reference(index)   ? fmax(1, sim_config(windows->sim)->memory.latency)
           : index >= FIRST_LOOP ? LOOP_PRICE
                                 : 1;
}

/* It takes the loops and code groups whose totals the windows alone would get most wrong, in
 * expectation or in fact. A loop of n instructions is expected to be off by up to sqrt(n period).
 */
static Selection select_covariates(const Windows *windows, bool has_reference)
{
    RankedLoop best[SELECTED + 1] = {0};
    double period = windows->covariates[INSTRUCTIONS].sampled / (double)windows->count;
    for (size_t i = has_reference ? FIRST_GROUP : FIRST_LOOP; i < windows->covariate_count; i++) {
        const WindowCovariate *covariate = &windows->covariates[i];
        double scale = price_of(windows, i) / LOOP_PRICE;
        double total = scale * (double)count_so_far(windows, i);
        double excess = scale * covariate->sampled - total;
        RankedLoop loop = {i, total * period + excess * excess,
                           covariate->loop ? covariate->loop->start : i};
        size_t place = SELECTED;
        for (; place && outranks(&loop, &best[place - 1]); place--)
            best[place] = best[place - 1];
        best[place] = loop;
    }
    Selection selection = {.has_reference = has_reference};
    for (size_t i = 0; i < FIRST_GROUP; i++)
        selection.indexes[i] = has_reference || !is_reference(i) ? i : SIZE_MAX;
    for (size_t i = 0; i < SELECTED; i++)
        selection.indexes[FIRST_GROUP + i] = best[i].score ? best[i].index : SIZE_MAX;
    return selection;
}

static double count_in(const MeasuredWindow *window, size_t covariate)
{
    const WindowCount *found = window->counts;
    for (size_t left = window->count_count; left > 1; left -= left / 2)
        found += found[left / 2].covariate <= covariate ? left / 2 : 0;
    return found->covariate == covariate ? found->count : 0;
}

/* The other part's windows inform the regression of the part without reference caches, with a
 * weight of 1. A weight of 0 leaves a window out. */
static SurveyUnit unit_of(const MeasuredWindow *window, const Selection *selection)
{
    SurveyUnit unit = {.weight = window->has_reference == selection->has_reference
                                     ? window->weight
                                     : window->has_reference};
    for (size_t i = 0; unit.weight && i < SURVEY_COVARIATES; i++)
        unit.x.at[i] = count_in(window, selection->indexes[i]);
    return unit;
}

static bool is_empty(const Windows *windows, bool has_reference)
{
    return has_reference != windows->has_reference &&
           !windows->covariates[INSTRUCTIONS].parts[has_reference];
}

/* An instruction of any kind may move the response by about as much as the mean one adds, one of a
 * loop by LOOP_PRICE times as much, and a miss by that times its latency. Prices in proportion to
 * the response give every response the same calibration weights. The caller frees the survey. */
static SurveyEstimate fit(const Windows *windows, bool has_reference, WindowResponse *response,
                          const void *context, double confidence, Survey *survey)
{
    *survey = (Survey){.model = WINDOW_MODEL};
    Selection selection = select_covariates(windows, has_reference);
    Covariates totals = {0};
    for (size_t i = 0; i < SURVEY_COVARIATES; i++)
        if (selection.indexes[i] != SIZE_MAX)
            totals.at[i] = (double)total_of(windows, selection.indexes[i], has_reference);
    double squared_sizes = 0;
    for (const MeasuredWindow *window = windows->items; window < windows->items + windows->count;
         window++) {
        SurveyUnit unit = unit_of(window, &selection);
        if (!unit.weight)
            continue;
        unit.y = response(context, window);
        survey_add(survey, &unit);
        for (size_t i = 0; window->has_reference != has_reference && i < SURVEY_COVARIATES; i++)
            totals.at[i] += unit.x.at[i];
        squared_sizes += unit.weight * unit.x.at[0] * unit.x.at[0];
    }
    for (size_t i = 0; i < SURVEY_COVARIATES; i++)
        survey->prices.at[i] = sqrt((1 + survey->squared_sum) / squared_sizes) *
                               price_of(windows, selection.indexes[i]);
    return survey_estimate(survey, &totals, confidence);
}

static double instructions_of(const void *context, const MeasuredWindow *window)
{
    (void)context;
    return (double)window->warmed.counters.instructions;
}

/* WarmCounts as real numbers. */
typedef struct {
    Counts counts;
    double reads[MEMORY_READ_COUNTS];
} WarmSums;

static void add_warmed(WarmSums *sums, double weight, const WarmCounts *warmed)
{
    Counts counts = counts_of(&warmed->counters);
    counts_add(&sums->counts, weight, &counts);
    MemoryReads reads = warmed->reads;
    for (size_t i = 0; i < MEMORY_READ_COUNTS; i++)
        sums->reads[i] += weight * (double)*memory_reads_at(&reads, i);
}

static WarmCounts rounded(const WarmSums *sums)
{
    WarmCounts warmed = {.counters = counts_round(&sums->counts)};
    for (size_t i = 0; i < MEMORY_READ_COUNTS; i++)
        *memory_reads_at(&warmed.reads, i) = (uint64_t)fmax(0, sums->reads[i]);
    return warmed;
}

WarmCounts windows_weighted_sum(const Windows *windows)
{
    WarmSums sums = {0};
    add_warmed(&sums, 1, &windows->other_warmed);
    for (size_t i = 0; i < windows->count; i++)
        add_warmed(&sums, windows->items[i].weight, &windows->items[i].warmed);
    return rounded(&sums);
}

WarmCounts windows_estimate(const Windows *windows)
{
    WarmSums sums = {0};
    add_warmed(&sums, 1, &windows->other_warmed);
    for (int has_reference = 0; has_reference <= 1; has_reference++) {
        if (is_empty(windows, has_reference))
            continue;
        Survey survey;
        SurveyEstimate estimate = fit(windows, has_reference, instructions_of, NULL, 0.5, &survey);
        survey_free(&survey);
        Selection selection = select_covariates(windows, has_reference);
        for (size_t i = 0; i < windows->count; i++) {
            const MeasuredWindow *window = &windows->items[i];
            SurveyUnit unit = unit_of(window, &selection);
            if (unit.weight)
                add_warmed(&sums,
                           survey_calibrated_weight(&estimate, &unit) -
                               (window->has_reference != has_reference),
                           &window->warmed);
        }
    }
    /* Every mode counts what follows from the classes. */
    Counters exact = {0};
    counters_retire(&exact, sim_counters(windows->sim)->classes);
    for (size_t i = 0; i < COUNTER_COUNT; i++)
        if (counters_at(&exact, i) || i < COUNTER_INDEX(caches))
            sums.counts.at[i] = (double)counters_at(&exact, i);
    return rounded(&sums);
}

static void group_errors(const Windows *windows, bool has_reference, const Survey *survey,
                         const SurveyEstimate *estimate, ErrorGroups *groups)
{
    double *errors = alloc_zeroed(survey->drawn_count + 1, sizeof *errors), *error = errors;
    survey_errors(survey, estimate, errors);
    for (size_t i = 0; i < windows->count; i++)
        if (windows->items[i].has_reference == has_reference && windows->items[i].weight > 1)
            error_groups_add(groups, ~windows->items[i].start, *error++);
    free(errors);
}

/* It is the current part's, with the errors of both. */
SurveyEstimate windows_error(const Windows *windows, WindowResponse *response, const void *context,
                             double confidence, ErrorGroups *groups)
{
    SurveyEstimate estimate = {0};
    double added = 0, sampling = 0, unseen = 0;
    for (int is_current = 0; is_current <= 1; is_current++) {
        bool has_reference = windows->has_reference == is_current;
        if (is_empty(windows, has_reference))
            continue;
        Survey survey;
        estimate = fit(windows, has_reference, response, context, confidence, &survey);
        added += estimate.total - survey.y_sum;
        sampling += estimate.critical * estimate.critical * estimate.variance;
        unseen += estimate.unseen * estimate.unseen;
        if (groups)
            group_errors(windows, has_reference, &survey, &estimate, groups);
        survey_free(&survey);
    }
    estimate.variance = sampling / (estimate.critical * estimate.critical);
    estimate.total = added;
    estimate.unseen = sqrt(unseen);
    return estimate;
}

double windows_variance_without_reference(const Windows *windows, WindowResponse *response,
                                          const void *context)
{
    Survey survey;
    double variance = fit(windows, false, response, context, 0.5, &survey).recent_variance;
    survey_free(&survey);
    return variance;
}
