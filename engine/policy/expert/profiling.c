#include "policy/expert/profiling.h"

#include "base/alloc.h"
#include "base/counts.h"
#include "store/record.h"

enum { CALLS_FORMAT = 1, INSTANCES_FORMAT = 1, STEP = 1 << 22 };

/* The shares of budget.seconds by which each pass ends. */
#define CALLS_DEADLINE 0.2
#define INSTANCES_DEADLINE 0.4
#define TRAINING_DEADLINE 0.5

/* Follows at most `most` instructions, and sets run->length to those that it did. */
static bool follow(PolicyRun *run, const char *phase, FlowListener listener, uint64_t most,
                   double deadline)
{
    Flow *flow = flow_create(listener);
    SimProfiler profiler = {.consume = flow_consume, .context = flow};
    bool going = policy_begin_pass(run, phase);
    while (going && flow->position < most) {
        going = sim_profile(run->sim, smaller(most - flow->position, STEP), &profiler);
        if (going && run->time_spent > deadline) {
            run->cut_short = true;
            break;
        }
    }
    run->length = flow_finish(flow);
    return sim_status(run->sim) == SIM_RUNNING || sim_status(run->sim) == SIM_ENDED;
}

static void save(PolicyRun *run, const ProfileKey *key, Buffer *record)
{
    if (!run->cut_short)
        profile_save(&run->profiles, key, buffer_bytes(record));
    buffer_free(record);
}

static void save_calls(PolicyRun *run, const ProfileKey *key, const CallProfile *profile)
{
    Buffer record = {0};
    record_put_count(&record, run->length);
    record_put_count(&record, profile->count);
    for (const StreamCount *item = profile->items; item < profile->items + profile->count; item++) {
        const InstructionStream *stream = &item->stream;
        const uint64_t fields[] = {stream->subroutine, stream->start, stream->end,
                                   stream->callee,     stream->next,  item->count,
                                   item->inclusive};
        for (size_t i = 0; i < COUNT_OF(fields); i++)
            record_put_count(&record, fields[i]);
    }
    save(run, key, &record);
}

static bool load_calls(PolicyRun *run, const ProfileKey *key, CallProfile *profile)
{
    Buffer record = {0};
    if (!profile_load(&run->profiles, key, &record))
        return false;
    RecordReader reader = {.rest = buffer_bytes(&record)};
    uint64_t length = record_count(&reader);
    profile->count = record_list_length(&reader);
    profile->items = alloc_zeroed(profile->count, sizeof *profile->items);
    for (StreamCount *item = profile->items; item < profile->items + profile->count; item++) {
        InstructionStream *stream = &item->stream;
        uint64_t *fields[] = {&stream->subroutine, &stream->start, &stream->end,    &stream->callee,
                              &stream->next,       &item->count,   &item->inclusive};
        for (size_t i = 0; i < COUNT_OF(fields); i++)
            *fields[i] = record_count(&reader);
    }
    buffer_free(&record);
    if (record_finished(&reader) && call_profile_is_ordered(profile)) {
        run->length = length;
        return true;
    }
    call_profile_free(profile);
    return profile_reject(&run->profiles);
}

static bool record_calls(PolicyRun *run, CallProfile *profile, double deadline)
{
    *profile = (CallProfile){0};
    bool going =
        follow(run, "profiling calls", call_profile_listener(profile), SIM_TO_END, deadline);
    call_profile_finish(profile);
    return going;
}

bool profiling_calls(PolicyRun *run, CallProfile *profile)
{
    *profile = (CallProfile){0};
    ProfileKey key = profile_key(&run->profiles, "calls", CALLS_FORMAT, NULL);
    if (load_calls(run, &key, profile))
        return true;
    bool going = record_calls(run, profile, CALLS_DEADLINE);
    if (going)
        save_calls(run, &key, profile);
    return going;
}

static void save_timeline(PolicyRun *run, const ProfileKey *key, const Timeline *timeline)
{
    Buffer record = {0};
    record_put_count(&record, timeline->count);
    for (size_t i = 0; i < timeline->count; i++) {
        record_put_count(&record, timeline->segments[i].length);
        record_put_count(&record, timeline->segments[i].section);
        record_put_count(&record, timeline->segments[i].instance);
    }
    save(run, key, &record);
}

static bool load_timeline(PolicyRun *run, const ProfileKey *key, size_t sections,
                          Timeline *timeline)
{
    Buffer record = {0};
    if (run->cut_short || !profile_load(&run->profiles, key, &record))
        return false;
    RecordReader reader = {.rest = buffer_bytes(&record)};
    timeline->count = record_list_length(&reader);
    timeline->segments = alloc_zeroed(timeline->count, sizeof *timeline->segments);
    for (size_t i = 0; i < timeline->count; i++) {
        timeline->segments[i].length = record_count(&reader);
        timeline->segments[i].section = (uint32_t)record_count(&reader);
        timeline->segments[i].instance = (uint32_t)record_count(&reader);
    }
    buffer_free(&record);
    if (record_finished(&reader) && timeline_covers(timeline, sections, run->length))
        return true;
    timeline_free(timeline);
    return profile_reject(&run->profiles);
}

static bool record_timeline(PolicyRun *run, const Partition *partition, Timeline *timeline,
                            uint64_t most, double deadline)
{
    TimelineRecorder *recorder = timeline_begin(partition);
    bool going = follow(run, "finding instances", timeline_listener(recorder), most, deadline);
    *timeline = timeline_finish(recorder, run->length);
    return going;
}

/* All that shapes a timeline. */
static cJSON *parameters_of(const Partition *partition)
{
    cJSON *parameters = cJSON_CreateObject();
    json_set_count(parameters, "lower", partition->grain.lower);
    json_set_count(parameters, "upper", partition->grain.upper);
    json_set_count(parameters, "longest", partition->grain.longest);
    return parameters;
}

bool profiling_instances(PolicyRun *run, const Partition *partition, Timeline *timeline)
{
    *timeline = (Timeline){0};
    ProfileKey key =
        profile_key(&run->profiles, "instances", INSTANCES_FORMAT, parameters_of(partition));
    if (load_timeline(run, &key, partition->section_count, timeline))
        return true;
    if (!record_timeline(run, partition, timeline, run->length, INSTANCES_DEADLINE))
        return false;
    save_timeline(run, &key, timeline);
    return true;
}

bool profiling_training_calls(PolicyRun *run, CallProfile *profile)
{
    return record_calls(run, profile, TRAINING_DEADLINE);
}

bool profiling_training_instances(PolicyRun *run, const Partition *partition, Timeline *timeline)
{
    return record_timeline(run, partition, timeline, run->length, TRAINING_DEADLINE);
}
