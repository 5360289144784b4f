#include "analysis/compare/function_changes.h"

#include <math.h>
#include <string.h>

#include "base/alloc.h"

#define STANDARD_ERRORS 2.0

static int length_before_clone(const char *name)
{
    static const char *const marks[] = {" [clone .", ".constprop.", ".isra.",     ".part.",
                                        ".cold",     ".lto_priv.",  ".localalias"};
    size_t length = strlen(name);
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        const char *mark = memmem(name, length, marks[i], strlen(marks[i]));
        length = mark ? (size_t)(mark - name) : length;
    }
    return (int)length;
}

int function_change_by_name(const void *first, const void *second)
{
    const FunctionChange *a = first, *b = second;
    int order = strncmp(a->name, b->name, (size_t)(a->length < b->length ? a->length : b->length));
    order = order ? order : a->length - b->length;
    return order ? order : strcmp(a->module, b->module);
}

double function_change_noise(const FunctionChange *change)
{
    return STANDARD_ERRORS * sqrt(change->variance);
}

/* Every count of a function comes from the samples that its cycles do, so it errs in proportion. */
static void add_table(FunctionChanges *changes, const cJSON *table, const char *count_path,
                      bool is_baseline)
{
    const cJSON *row;
    cJSON_ArrayForEach(row, json_get(table, "items"))
    {
        const char *name = json_get_text(row, "name"), *module = json_get_text(row, "module");
        if (!name)
            continue;
        FunctionSide side = {fmax(json_get_number(row, count_path), 0),
                             json_get_number(row, "instructions"), true};
        double cycles_error = json_get_number(row, "cycles_error");
        double error = side.count * cycles_error / json_get_number(row, "cycles");
        FunctionChange change = {name, module ? module : "", length_before_clone(name),
                                 .variance = isfinite(error) ? error * error : 0,
                                 .has_no_error = isnan(cycles_error)};
        *(is_baseline ? &change.baseline : &change.candidate) = side;
        changes->items =
            alloc_grow(changes->items, &changes->capacity, changes->count + 1, sizeof change);
        changes->items[changes->count++] = change;
    }
}

static FunctionSide sum_of(FunctionSide a, FunctionSide b)
{
    return (FunctionSide){a.count + b.count, a.instructions + b.instructions, a.listed || b.listed};
}

static void join_by_name(FunctionChanges *changes)
{
    if (!changes->count)
        return;
    qsort(changes->items, changes->count, sizeof *changes->items, function_change_by_name);
    FunctionChange *last = changes->items;
    for (const FunctionChange *next = last + 1; next < changes->items + changes->count; next++) {
        if (function_change_by_name(next, last) != 0) {
            *++last = *next;
            continue;
        }
        last->candidate = sum_of(last->candidate, next->candidate);
        last->baseline = sum_of(last->baseline, next->baseline);
        last->variance += next->variance;
        last->has_no_error |= next->has_no_error;
    }
    changes->count = (size_t)(last - changes->items) + 1;
}

static bool has_symbol(const FunctionChange *change)
{
    return *change->name != '[';
}

/* A table also lacks all the names of a stripped program, and code that too few samples met. */
static void mark_inlined(FunctionChanges *changes)
{
    FunctionChange *end = changes->items + changes->count;
    bool names_agree = false;
    for (const FunctionChange *change = changes->items; change < end; change++)
        names_agree |= !*change->module && has_symbol(change) && change->candidate.listed &&
                       change->baseline.listed;
    for (FunctionChange *change = changes->items; names_agree && change < end; change++)
        change->probably_inlined =
            has_symbol(change) && change->candidate.listed != change->baseline.listed &&
            fabs(function_change_rise(change)) >= function_change_noise(change);
}

FunctionChanges function_changes(const cJSON *candidate, const cJSON *baseline,
                                 const char *count_path, bool two_builds)
{
    FunctionChanges changes = {0};
    if (!cJSON_GetArraySize(json_get(candidate, "items")) ||
        !cJSON_GetArraySize(json_get(baseline, "items")))
        return changes;
    add_table(&changes, candidate, count_path, false);
    add_table(&changes, baseline, count_path, true);
    join_by_name(&changes);
    if (two_builds)
        mark_inlined(&changes);
    return changes;
}
