#include "analysis/gate/reruns.h"

#include <string.h>

#include "analysis/stored_definition.h"
#include "base/alloc.h"
#include "base/counts.h"
#include "base/options/option_row.h"
#include "experiment/draft.h"
#include "experiment/version.h"
#include "policy/registry.h"

/* Below this, samples and their audits cost about as much as running everything in detail. */
#define FINEST_TARGET 0.0015
#define COARSEST_TARGET 0.01
#define EXACT 0.0

/* A run is worth repeating only with this many times its detailed instructions. */
#define LEAST_GAIN 1.5

#define MOST_CONFIDENCE 0.999999

enum { FIRST_LAYOUTS = 4 };

/* Two half-widths of a third of the threshold come to under half of it in quadrature. */
static double first_target(const Rules *rules)
{
    return fmin(fmax(rules_tightest(rules) / 3, FINEST_TARGET), COARSEST_TARGET);
}

/* Every layout pays for a finer target, so their mean starts at half of the threshold. It gives 0
 * where each layout would have the policy's own goal, which never forces a run into detail. */
static double first_target_of_layouts(const Rules *rules, unsigned layouts)
{
    double target = fmax(rules_tightest(rules) / 2, FINEST_TARGET);
    return target * sqrt(layouts) < COARSEST_TARGET ? target : 0;
}

static void set_number(cJSON *draft, const char *path, double number)
{
    cJSON *value = json_number(number);
    draft_set_json(draft, path, value, NULL);
    cJSON_Delete(value);
}

void reruns_prepare_first(const Rules *rules, const Definition *candidate, size_t benchmarks,
                          cJSON *draft)
{
    bool watches_time = false, watches_misses = false;
    for (size_t i = 0; i < rules->count; i++) {
        watches_time |= metric_is_timed(rules->items[i].metric);
        watches_misses |= rules->items[i].metric->kind >= METRIC_MISSES;
    }
    const Policy *policy = policy_of(&candidate->policy);
    unsigned layouts = candidate->layouts;
    if (!cJSON_GetObjectItem(draft, "layouts") && (watches_time || watches_misses) &&
        policy != &functional_policy)
        set_number(draft, "layouts", layouts = FIRST_LAYOUTS);
    draft_set(draft, "clock_check", "true", NULL);
    /* Bonferroni's correction. */
    if (benchmarks > 1)
        set_number(
            draft, "budget.confidence",
            fmin(1 - (1 - candidate->budget.confidence) / (double)benchmarks, MOST_CONFIDENCE));
    if (policy != &auto_policy)
        return;
    double target = layouts ? first_target_of_layouts(rules, layouts) : first_target(rules);
    if (watches_time && !candidate->budget.error && target)
        set_number(draft, "budget.error", target);
    /* That counts the right path's misses exactly. */
    if (watches_misses)
        draft_set(draft, "policy.warmup", "full", NULL);
}

/* One group of a definition's options as text, which is the same whichever release wrote them out.
 * A machine is also the same whichever preset or flags set it. Options that this release cannot
 * read stay as they are written. */
static char *identity_of(const GateRun *run, const char *group, const Option *table)
{
    cJSON *options = cJSON_Duplicate(json_get(run->definition, group), true);
    cJSON_DeleteItemFromObjectCaseSensitive(options, "preset");
    cJSON_DeleteItemFromObjectCaseSensitive(options, "simplescalar");
    void *values = options_create(table);
    if (options_read(table, values, options, "", NULL)) {
        cJSON_Delete(options);
        options = options_identity(table, values);
    }
    char *text = json_print(options);
    options_free(table, values);
    free(values);
    cJSON_Delete(options);
    return text;
}

static bool same_group(const GateRun *a, const GateRun *b, const char *group)
{
    const Option *table = strcmp(group, "config") == 0
                              ? machine_options
                              : option_find(definition_options, group)->members;
    char *first = identity_of(a, group, table), *second = identity_of(b, group, table);
    bool same = strcmp(first, second) == 0;
    free(first);
    free(second);
    return same;
}

static const char *mismatch_of_request(const GateRun *candidate, const GateRun *baseline)
{
    if (!same_group(candidate, baseline, "config"))
        return "configuration";
    if (!same_group(candidate, baseline, "input"))
        return "input";
    if (!same_group(candidate, baseline, "region"))
        return "region";
    if (!baseline->figures.complete)
        return "coverage of the program";
    /* Only a policy that times counts the wrong path's misses. */
    if (figures_are_timed(&candidate->figures) != figures_are_timed(&baseline->figures) ||
        candidate->figures.has_miss_rates != baseline->figures.has_miss_rates)
        return "kind of policy";
    if (gate_run_layouts(candidate) != gate_run_layouts(baseline))
        return "layouts";
    if (json_get(candidate->result, "clock_check") && !json_get(baseline->result, "clock_check"))
        return "check of the clock";
    if (baseline->figures.confidence < json_get_number(candidate->definition, "budget.confidence"))
        return "confidence";
    return NULL;
}

/* An exact run and an estimate may differ in the estimators' version, and both be current. */
static const char *mismatch_of_host(const GateRun *candidate, const GateRun *baseline)
{
    const char *own = candidate->figures.engine_version, *other = baseline->figures.engine_version;
    if (version_same_timing(own, other) && candidate->current == baseline->current)
        return NULL;
    return strcmp(own, other) != 0 ? "engine version" : "set of libraries";
}

const char *reruns_find_mismatch(const GateState *state)
{
    const GateRun *candidate = state->runs[SIDE_CANDIDATE];
    const GateRun *baseline = state->runs[SIDE_BASELINE];
    const char *mismatch = mismatch_of_request(candidate, baseline);
    return mismatch ? mismatch : mismatch_of_host(candidate, baseline);
}

static void copy_member(cJSON *to, const cJSON *from, const char *key)
{
    json_set(to, key, cJSON_Duplicate(json_get(from, key), true));
}

static cJSON *draft_of(const GateRun *run)
{
    cJSON *draft = cJSON_Duplicate(run->definition, true);
    stored_definition_complete(draft);
    json_set(draft, "reference", cJSON_CreateFalse());
    return draft;
}

void reruns_to_match(const GateState *state, cJSON *drafts[GATE_SIDES])
{
    const GateRun *candidate = state->runs[SIDE_CANDIDATE];
    const GateRun *baseline = state->runs[SIDE_BASELINE];
    bool other_host = mismatch_of_host(candidate, baseline);
    if (other_host && !candidate->current)
        drafts[SIDE_CANDIDATE] = draft_of(candidate);
    if (!drafts[SIDE_CANDIDATE] || !baseline->current || mismatch_of_request(candidate, baseline)) {
        cJSON *draft = drafts[SIDE_BASELINE] = draft_of(candidate);
        copy_member(draft, baseline->definition, "binary");
        copy_member(draft, baseline->definition, "name");
        copy_member(draft, baseline->definition, "labels");
    }
    /* Reuse would give back the very result that does not fit. */
    for (GateSide side = 0; other_host && side < GATE_SIDES; side++)
        if (drafts[side])
            json_set(drafts[side], "fresh", cJSON_CreateTrue());
}

/* Of sampling alone. A run with no interval is as wide as can be. */
static double width_of(const GateRun *run)
{
    const cJSON *sampled = gate_run_sampled(run);
    double width =
        gate_run_layouts(run)
            ? json_get_number(sampled, "cpi.high") / json_get_number(sampled, "cpi.value") - 1
            : run->figures.estimated_error;
    return isnan(width) ? INFINITY : width;
}

/* The half-width at which the check would be settled, if its estimates stayed where they are. */
static double width_to_settle(const GateCheck *check)
{
    const Rule *rule = &check->rule;
    return rule->is_ceiling ? fabs(rule->allowed / check->candidate.value - 1) / 2
                            : fabs(check->change.value - rule->allowed) / 3;
}

/* The estimates will move, so one round narrows by a bounded factor. Targets are powers of two
 * times the finest, so that later gates find the baseline's narrower runs already stored. */
static double next_target(const Rules *rules, double widest, double wanted)
{
    if (widest <= FINEST_TARGET)
        return EXACT;
    double most = fmin(fmin(fmax(wanted, widest / 4), widest * 0.7), first_target(rules));
    double target = FINEST_TARGET;
    while (2 * target <= most)
        target *= 2;
    return target;
}

static uint64_t budget_left(const GateState *state, GateSide side)
{
    return state->cap > state->spent[side] ? state->cap - state->spent[side] : 0;
}

/* What a further round changes. */
typedef struct {
    double target;    /* or EXACT; NAN to keep each side's policy and error */
    unsigned layouts; /* 0 for the program as linked */
} Round;

static bool can_afford(const GateState *state, GateSide side, Round round)
{
    const Figures *figures = &state->runs[side]->figures;
    double needed = round.target == EXACT ? figures->instructions * fmax(1, round.layouts)
                                          : LEAST_GAIN * figures->detailed_instructions;
    return !state->cap || (double)budget_left(state, side) > needed;
}

/* Only the default policy is sure to meet a target, whatever its options. Each side keeps its seed,
 * so that the new samples include the old. */
static cJSON *narrower_draft(const GateState *state, GateSide side, Round round)
{
    const GateRun *run = state->runs[side];
    const cJSON *request = state->runs[SIDE_CANDIDATE]->definition;
    cJSON *draft = draft_of(run);
    copy_member(draft, request, "priority");
    copy_member(draft, request, "fresh");
    copy_member(draft, request, "budget");
    if (round.layouts)
        json_set_count(draft, "layouts", round.layouts);
    cJSON *budget = json_get(draft, "budget");
    json_set(budget, "instructions",
             state->cap && round.target != EXACT ? json_count(budget_left(state, side))
                                                 : cJSON_CreateNull());
    if (isnan(round.target))
        return draft;
    json_set_number(budget, "error", round.target == EXACT ? NAN : round.target);
    if (round.target == EXACT)
        json_set_text(draft, "policy", detailed_policy.kind.name);
    else if (strcmp(json_get_text(draft, "policy.name"), DEFAULT_POLICY) != 0)
        json_set_text(draft, "policy", DEFAULT_POLICY);
    return draft;
}

/* What the inconclusive checks lack. */
typedef struct {
    bool samples;
    unsigned doublings;        /* of the layouts */
    double wanted;             /* the half-width of the CPI */
    double widths[GATE_SIDES]; /* 0 for a side that no such check uses */
} Lack;

/* The doublings of the layouts that are likely to settle the check, or 0. They cost far less than a
 * smaller error, which can run much of each layout in detail, but need a round to spare. */
static unsigned doublings_to_settle(const GateState *state, const GateCheck *check)
{
    double distance = fabs(check->change.value - check->rule.allowed);
    for (unsigned i = 0; state->round == 1 && state->rules->rounds > 2 && i < LAYOUT_DOUBLINGS; i++)
        if (check->with_more_layouts[i] > 0 && check->with_more_layouts[i] < distance)
            return i + 1;
    return 0;
}

/* A miss metric's interval narrows with the CPI's, so its goal is scaled to that. */
static Lack find_lack(const GateState *state, const GateCheck *checks, size_t count)
{
    Lack lack = {.wanted = INFINITY, .widths = {width_of(state->runs[SIDE_CANDIDATE])}};
    for (const GateCheck *check = checks; check < checks + count; check++) {
        if (check->verdict != VERDICT_INCONCLUSIVE)
            continue;
        unsigned sufficient = doublings_to_settle(state, check);
        bool scatters = check->from_layouts > check->from_sampling / 2;
        lack.doublings = (unsigned)larger(lack.doublings, larger(sufficient, scatters));
        if (sufficient || check->from_layouts > check->from_sampling)
            continue;
        lack.samples = true;
        double scale = metric_is_timed(check->rule.metric)
                           ? 1
                           : lack.widths[SIDE_CANDIDATE] / check->from_sampling;
        lack.wanted = fmin(lack.wanted, fmax(0, scale * width_to_settle(check)));
        if (!check->rule.is_ceiling)
            lack.widths[SIDE_BASELINE] = width_of(state->runs[SIDE_BASELINE]);
    }
    return lack;
}

const char *reruns_to_narrow(const GateState *state, const GateCheck *checks, size_t count,
                             cJSON *drafts[GATE_SIDES])
{
    if (state->round >= state->rules->rounds)
        return "The gate has used all its rounds; raise rounds to buy more samples.";
    Lack lack = find_lack(state, checks, count);
    const double *widths = lack.widths;
    GateSide widest =
        widths[SIDE_BASELINE] > widths[SIDE_CANDIDATE] ? SIDE_BASELINE : SIDE_CANDIDATE;
    unsigned layouts = gate_run_layouts(state->runs[SIDE_CANDIDATE]);
    Round round = {lack.samples ? next_target(state->rules, widths[widest], lack.wanted) : NAN,
                   layouts};
    /* Under a smaller error each layout may cost as much as a detailed run. */
    unsigned doublings = lack.samples ? lack.doublings > 0 : lack.doublings;
    round.layouts = (unsigned)smaller((uint64_t)layouts << doublings, MOST_LAYOUTS);
    bool adds_layouts = round.layouts != layouts;
    if (!lack.samples && !adds_layouts)
        return "The gate has used as many layouts as there can be.";

    bool runs[GATE_SIDES] = {0};
    for (GateSide side = 0; side < GATE_SIDES && state->runs[side]; side++) {
        bool must = side == widest || adds_layouts;
        bool may = (must || widths[side] > round.target) && can_afford(state, side, round);
        if (must && !may)
            return "The gate has spent its budget; raise budget.instructions to buy more samples.";
        runs[side] = may;
    }
    for (GateSide side = 0; side < GATE_SIDES; side++)
        if (runs[side])
            drafts[side] = narrower_draft(state, side, round);
    return NULL;
}
