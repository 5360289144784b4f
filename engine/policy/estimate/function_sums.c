#include "policy/estimate/function_sums.h"

#include "base/alloc.h"

FunctionSum *function_sums_at(FunctionSums *sums, uint64_t function)
{
    size_t number = key_index_number(&sums->index, function);
    if (number == sums->count) {
        sums->items = alloc_grow(sums->items, &sums->capacity, number + 1, sizeof(FunctionSum));
        sums->items[sums->count++] = (FunctionSum){.function = function};
    }
    return &sums->items[number];
}

static void add_products(Products *sum, const Products *part, double factor)
{
    sum->yy += factor * part->yy;
    sum->yn += factor * part->yn;
    sum->nn += factor * part->nn;
    sum->yl += factor * part->yl;
}

static void add_costs(FunctionSum *sum, double weight, Costs costs, double length)
{
    uint64_t *base = &costs.at[COST_STACK + STACK_BASE];
    *base = costs.at[COST_CYCLES];
    for (int part = STACK_BASE + 1; part < STACK_COUNT; part++)
        *base -= costs.at[COST_STACK + part];
    for (int i = 0; i < COST_COUNT; i++)
        sum->totals[i] += weight * (double)costs.at[i];

    double y = (double)costs.at[COST_CYCLES], n = (double)costs.at[COST_INSTRUCTIONS];
    Products products = {y * y, y * n, n * n, y * length};
    add_products(&sum->by_weight, &products, weight);
    add_products(&sum->by_squared_weight, &products, weight * weight);
    sum->samples++;
}

void function_sums_add(FunctionSums *sums, double weight, const FunctionCosts *sample)
{
    double length = 0;
    for (size_t i = 0; i < sample->count; i++)
        length += (double)sample->items[i].costs.at[COST_INSTRUCTIONS];
    for (size_t i = 0; i < sample->count; i++)
        add_costs(function_sums_at(sums, sample->items[i].function), weight, sample->items[i].costs,
                  length);
    site_counts_add(&sums->sites, weight, &sample->sites);
    sums->ll_by_weight += weight * length * length;
    sums->ll_by_squared_weight += weight * weight * length * length;
}

void function_sums_merge(FunctionSums *sums, const FunctionSums *more, double scale)
{
    for (size_t index = 0; index < more->count; index++) {
        const FunctionSum *part = &more->items[index];
        FunctionSum *sum = function_sums_at(sums, part->function);
        for (int i = 0; i < COST_COUNT; i++)
            sum->totals[i] += scale * part->totals[i];
        add_products(&sum->by_weight, &part->by_weight, scale);
        add_products(&sum->by_squared_weight, &part->by_squared_weight, scale * scale);
        sum->samples += part->samples;
    }
    site_counts_add(&sums->sites, scale, &more->sites);
    sums->ll_by_weight += scale * more->ll_by_weight;
    sums->ll_by_squared_weight += scale * scale * more->ll_by_squared_weight;
}

void function_sums_free(FunctionSums *sums)
{
    free(sums->items);
    key_index_free(&sums->index);
    site_counts_free(&sums->sites);
    *sums = (FunctionSums){0};
}
