#include "uarch/late_warming.h"

#include <string.h>

static uint64_t lag_of(const BranchUnit *unit, const MachineConfig *config)
{
    if (config->branch.update == UPDATE_AT_FETCH || !unit->predictor->uses_history)
        return 0;
    uint64_t window = config->core.fetch_queue;
    if (config->branch.update != UPDATE_AT_DECODE)
        window += config->core.reorder_buffer;
    return (window + 1) / 2;
}

void late_warming_init(LateWarming *late, BranchUnit *unit, const MachineConfig *config)
{
    *late =
        (LateWarming){.lag = lag_of(unit, config), .quirks = config->quirks == QUIRKS_SIMPLESCALAR};
    forecaster_init(&late->forecaster, unit, late->lag + 1);
}

void late_warming_free(LateWarming *late)
{
    forecaster_free(&late->forecaster);
}

void late_warming_copy_state(LateWarming *late, const LateWarming *source)
{
    const Forecaster *original = &source->forecaster;
    memcpy(late->forecaster.lessons, original->lessons, (original->mask + 1) * sizeof(Lesson));
    late->forecaster.first = original->first;
    late->forecaster.end = original->end;
    late->clock = source->clock;
}

void late_warming_settle(LateWarming *late)
{
    forecaster_catch_up(&late->forecaster, UINT64_MAX);
}

static Mishaps mishaps_of_wrong(Forecast forecast, Outcome outcome)
{
    if (!forecast.taken || !branch_is_direct(outcome.kind) || forecast.target == outcome.target)
        return MISHAP_MISPREDICTION;
    return outcome.taken ? MISHAP_MISFETCH : MISHAP_MISFETCH | MISHAP_MISPREDICTION;
}

void late_warming_run(LateWarming *late, const Trace *trace, BranchCounters *counts,
                      Mishaps *mishaps)
{
    Forecaster forecaster = late->forecaster;
    uint64_t now = late->clock, run_start = trace->first_pc;
    for (const Event *branch = trace->branches.start; branch < trace->branches.end; branch++) {
        Outcome outcome = {event_pc(branch), branch->address, event_kind(branch),
                           event_taken(branch)};
        now += (outcome.pc - run_start) / 4 + 1;
        run_start = outcome.taken ? outcome.target : outcome.pc + 4;
        uint32_t return_top = forecaster.unit->returns.top;
        Forecast forecast =
            forecaster_predict(&forecaster, outcome.pc, outcome.kind, outcome.taken, now);
        forecaster_postpone(&forecaster,
                            lesson_of(forecaster.unit, outcome, forecast, now + late->lag));
        counts->conditional += outcome.kind == BRANCH_CONDITIONAL;
        counts->taken += outcome.taken;
        if (RARELY(forecast_is_wrong(forecast, outcome))) {
            forecast_count_miss(forecast, outcome, counts);
            forecaster_catch_up(&forecaster, UINT64_MAX);
            /* sim-outorder undoes a mispredicted call's own push, or a return's pop. */
            if (mishaps && late->quirks && !branch_is_direct(outcome.kind))
                forecaster.unit->returns.top = return_top;
            if (mishaps)
                mishaps[now - late->clock - 1] |= mishaps_of_wrong(forecast, outcome);
        }
    }
    late->forecaster = forecaster;
    late->clock += trace->instructions;
}
