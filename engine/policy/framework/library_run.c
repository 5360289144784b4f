#include "policy/framework/library_run.h"

#include "base/counts.h"
#include "sim/owner.h"

enum { USUAL_AUDITS = 24 };

const char *library_run_obstacle(const PolicyRun *run)
{
    const SimSpec *spec = sim_spec(run->sim);
    if (run->budget->seconds)
        return "budget.seconds might end the run before a library is whole";
    if (sim_region_has_visits(&spec->region))
        return "a library needs a region in one piece, not one of a function or of marks";
    if (spec->config->layout)
        return "a library holds the program as it was linked, and layouts moves it";
    if (spec->region.warm && spec->region.skip)
        return "a library has no history from before the region, which region.warm asks for";
    return library_cannot_serve(spec->config);
}

size_t library_run_audits(PointShape shape, uint64_t room)
{
    return smaller(room / point_shape_audit_cost(shape), USUAL_AUDITS);
}

static bool begin_building(void *run)
{
    return policy_begin_pass(run, "building a library");
}

static bool build(PolicyRun *run, Library *library)
{
    return !library->cancelled && library_build(library, begin_building, run);
}

static bool replay(PolicyRun *run, Library *library)
{
    run->phase = "replaying a library";
    run->passes++;
    bool replayed = library_replay(library);
    run->passes -= !replayed;
    return replayed;
}

static void count_cost(PolicyRun *run, const Measurements *measured)
{
    sim_add_cost(run->sim, &measured->cost);
    run->measured += (double)measured->cost.detailed;
    run->measuring_seconds += measured->seconds;
}

static void describe(PolicyResult *result, const Library *library)
{
    const Measurements *measured = &library->measured;
    size_t of_history = 0;
    for (size_t i = 0; i < library->design->audits; i++)
        of_history += measured->audits[i].after_longer_history.instructions != 0;
    cJSON *audits = json_set(result->details, "audits", cJSON_CreateObject());
    json_set_count(audits, "of_timing", library->design->audits);
    json_set_count(audits, "of_warmup", of_history);
    json_set_count(audits, "detailed", measured->cost.audited);
    function_costs_append(&result->function_counts, &library->index.function_counts);
}

/* The recorded output is delivered last, since a fall-back to a full pass would produce it too. */
static const char *sample(PolicyRun *run, Library *library, const LibraryRequest *request)
{
    const char *too_shallow = "the program touches more memory between two live-points than a "
                              "library keeps, and this machine's caches would hold it";
    bool stored = library_load_index(library);
    if (stored && library_is_too_shallow(library))
        return too_shallow;
    stored = stored && replay(run, library);
    bool measured = stored || build(run, library);
    if (library->cancelled || sim_status(run->sim) == SIM_INTERRUPTED ||
        sim_status(run->sim) == SIM_FAILED)
        return NULL;
    if (!measured)
        return "the library's samples could not be replayed";
    if (library_is_too_shallow(library))
        return too_shallow;
    count_cost(run, &library->measured);
    const char *reason = request->report(request->context, library);
    if (reason)
        return reason;
    describe(&run->result, library);
    OutputSink sink = {run->take_file, run->file_context, &run->result.warnings};
    if (sim_status(run->sim) != SIM_ENDED && !library_replay_output(library, sink))
        build(run, library);
    else if (stored)
        text_list_add(&run->profiles.reused, request->name);
    return NULL;
}

const char *library_run(PolicyRun *run, const LibraryRequest *request)
{
    Library library = library_open(run->sim, &run->profiles, run->threads, request->design);
    library.space = request->space;
    const char *reason = sample(run, &library, request);
    library_close(&library);
    return reason;
}
