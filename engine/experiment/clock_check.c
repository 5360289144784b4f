#include "experiment/clock_check.h"

#include "sim/owner.h"

enum {
    /* The clock runs 16 times slower, which moves even a loop that calibrates itself in powers of
     * ten. A faster one would set off watchdogs. */
    CLOCK_SHIFT = 4,
    /* A program that times itself then runs for longer, and is stopped at this many lengths. */
    MOST_LENGTHS = 4,
    SHORTEST_CHECK = 1 << 20,
};

cJSON *clock_check_run(PolicyRun *run)
{
    SimSpec spec = *sim_spec(run->sim);
    GuestSpec guest = *spec.guest;
    guest.clock_shift = CLOCK_SHIFT;
    spec.guest = &guest;
    spec.output = (GuestOutput){0};
    spec.region.warm = false;
    Sim *sim = sim_create(&spec, &run->failure);
    if (!sim)
        return NULL;
    run->phase = "checking the clock";
    run->passes++;
    if (sim_start(sim))
        sim_fast_forward(sim, SHORTEST_CHECK + MOST_LENGTHS * run->result.counters.instructions);
    sim_add_cost(run->sim, sim_cost(sim));
    cJSON *check = sim_status(sim) == SIM_INTERRUPTED ? NULL : cJSON_CreateObject();
    if (check) {
        json_set_count(check, "instructions", sim_position(sim));
        json_set(check, "visits",
                 sim_region_has_visits(&spec.region) ? json_count(sim_visits(sim))
                                                     : cJSON_CreateNull());
        cJSON_AddBoolToObject(check, "ended", sim_status(sim) != SIM_RUNNING);
    }
    sim_destroy(sim);
    return check;
}
