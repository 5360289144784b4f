#include "api/gates/reruns.h"

#include <string.h>

#include "policy/registry.h"

/* Sampling policies allow a tenth of a percent for bias. Much nearer to that than this, running
 * everything in detail costs less. */
#define FINEST_AIM 0.0015
#define COARSEST_AIM 0.01
#define EXACT 0.0

/* A run is worth repeating only with this many times its detailed instructions. */
#define LEAST_GAIN 1.5

/* Two half-widths of a third of the threshold come to under half of it in quadrature. */
double reruns_first_aim(const Rules *rules)
{
    return fmin(fmax(rules_tightest(rules) / 3, FINEST_AIM), COARSEST_AIM);
}

static bool same_json(const cJSON *a, const cJSON *b)
{
    if (!a || !b)
        return a == b;
    char *first = json_print(a), *second = json_print(b);
    bool same = strcmp(first, second) == 0;
    free(first);
    free(second);
    return same;
}

static bool same_member(const cJSON *a, const cJSON *b, const char *key)
{
    return same_json(json_get(a, key), json_get(b, key));
}

/* A machine is its options, whichever preset or flags set them. */
static bool same_machine(const cJSON *a, const cJSON *b)
{
    for (const cJSON *option = a->child; option; option = option->next)
        if (strcmp(option->string, "preset") != 0 && strcmp(option->string, "simplescalar") != 0 &&
            !same_member(a, b, option->string))
            return false;
    return true;
}

static bool has(const GateRun *run, const char *figure)
{
    return cJSON_IsObject(json_get(run->result, figure));
}

static const char *mismatch_of_request(const GateRun *candidate, const GateRun *baseline)
{
    const cJSON *own = candidate->definition, *other = baseline->definition;
    if (!same_machine(json_get(own, "config"), json_get(other, "config")))
        return "configuration";
    if (!same_member(own, other, "input"))
        return "input";
    if (!same_member(own, other, "region"))
        return "region";
    if (!cJSON_IsTrue(json_get(baseline->result, "complete")))
        return "coverage of the program";
    /* Only a policy that times counts the wrong path's misses. */
    if (has(candidate, "cycles") != has(baseline, "cycles") ||
        has(candidate, "miss_rates") != has(baseline, "miss_rates"))
        return "kind of policy";
    if (json_get_number(baseline->result, "cpi.confidence") <
        json_get_number(own, "budget.confidence"))
        return "confidence";
    return NULL;
}

static const char *mismatch_of_host(const GateRun *candidate, const GateRun *baseline)
{
    if (!same_member(candidate->result, baseline->result, "engine_version"))
        return "engine version";
    return candidate->current != baseline->current ? "set of libraries" : NULL;
}

const char *reruns_find_mismatch(const Standing *standing)
{
    const GateRun *candidate = standing->runs[SIDE_CANDIDATE];
    const GateRun *baseline = standing->runs[SIDE_BASELINE];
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
    json_set(draft, "reference", cJSON_CreateFalse());
    return draft;
}

void reruns_to_match(const Standing *standing, cJSON *drafts[SIDE_COUNT])
{
    const GateRun *candidate = standing->runs[SIDE_CANDIDATE];
    const GateRun *baseline = standing->runs[SIDE_BASELINE];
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
    for (Side side = 0; other_host && side < SIDE_COUNT; side++)
        if (drafts[side])
            json_set(drafts[side], "fresh", cJSON_CreateTrue());
}

/* A run with no interval is as wide as can be. */
static double width_of(const GateRun *run)
{
    double width = json_get_number(run->result, "error.estimated");
    return isnan(width) ? INFINITY : width;
}

/* The half-width at which the check would be settled, if its estimates stayed where they are. */
static double width_to_settle(const GateCheck *check)
{
    const Rule *rule = &check->rule;
    return rule->is_ceiling ? fabs(rule->allowed / check->candidate.value - 1) / 2
                            : fabs(check->change.value - rule->allowed) / 3;
}

/* The estimates will move, so one round narrows by a bounded factor. Aims are powers of two times
 * the finest, so that later gates find the baseline's narrower runs already stored. */
static double next_aim(const Rules *rules, double widest, double wanted)
{
    if (widest <= FINEST_AIM)
        return EXACT;
    double most = fmin(fmin(fmax(wanted, widest / 4), widest * 0.7), reruns_first_aim(rules));
    double aim = FINEST_AIM;
    while (2 * aim <= most)
        aim *= 2;
    return aim;
}

static uint64_t allowance(const Standing *standing, Side side)
{
    return standing->cap > standing->spent[side] ? standing->cap - standing->spent[side] : 0;
}

static bool can_afford(const Standing *standing, Side side, double aim)
{
    const cJSON *result = standing->runs[side]->result;
    double needed = aim == EXACT ? json_get_number(result, "instructions")
                                 : LEAST_GAIN * json_get_number(result, "cost.detailed");
    return !standing->cap || (double)allowance(standing, side) > needed;
}

/* Only the default policy is sure to meet an aim, whatever its options. Each side keeps its seed,
 * so that the new samples include the old. */
static cJSON *narrower_draft(const Standing *standing, Side side, double aim)
{
    const GateRun *run = standing->runs[side];
    const cJSON *request = standing->runs[SIDE_CANDIDATE]->definition;
    cJSON *draft = draft_of(run);
    copy_member(draft, request, "priority");
    copy_member(draft, request, "fresh");
    copy_member(draft, request, "budget");
    cJSON *budget = json_get(draft, "budget");
    json_set_number(budget, "error", aim == EXACT ? NAN : aim);
    json_set(budget, "instructions",
             standing->cap && aim != EXACT ? json_count(allowance(standing, side))
                                           : cJSON_CreateNull());
    if (aim == EXACT)
        json_set_text(draft, "policy", detailed_policy.kind.name);
    else if (strcmp(json_get_text(draft, "policy.name"), DEFAULT_POLICY) != 0)
        json_set_text(draft, "policy", DEFAULT_POLICY);
    return draft;
}

const char *reruns_to_narrow(const Standing *standing, const GateCheck *checks, size_t count,
                             cJSON *drafts[SIDE_COUNT])
{
    if (standing->round >= standing->rules->rounds)
        return "The gate has used all its rounds; raise rounds to buy more samples.";
    double wanted = INFINITY;
    double widths[SIDE_COUNT] = {width_of(standing->runs[SIDE_CANDIDATE]), 0};
    for (const GateCheck *check = checks; check < checks + count; check++) {
        if (check->verdict != VERDICT_INCONCLUSIVE)
            continue;
        wanted = fmin(wanted, width_to_settle(check));
        if (!check->rule.is_ceiling)
            widths[SIDE_BASELINE] = width_of(standing->runs[SIDE_BASELINE]);
    }
    Side widest = widths[SIDE_BASELINE] > widths[SIDE_CANDIDATE] ? SIDE_BASELINE : SIDE_CANDIDATE;
    double aim = next_aim(standing->rules, widths[widest], wanted);
    if (!can_afford(standing, widest, aim))
        return "The gate has spent its budget; raise budget.instructions to buy more samples.";
    for (Side side = 0; side < SIDE_COUNT; side++)
        if (side == widest || (widths[side] > aim && can_afford(standing, side, aim)))
            drafts[side] = narrower_draft(standing, side, aim);
    return NULL;
}
