#include "warmup/reuse.h"

#include <string.h>

#include "base/alloc.h"
#include "stats/occupancy.h"

ReuseTracker *reuse_create(const ReuseShape *shape)
{
    ReuseTracker *tracker = alloc_zeroed(1, sizeof *tracker);
    tracker->shape = *shape;
    for (Stream stream = 0; stream < STREAM_COUNT; stream++)
        tracker->last_use[stream] = last_use_create(shape->line_bits[stream]);
    return tracker;
}

void reuse_destroy(ReuseTracker *tracker)
{
    for (Stream stream = 0; stream < STREAM_COUNT; stream++)
        last_use_free(&tracker->last_use[stream]);
    free(tracker);
}

void reuse_begin(ReuseTracker *tracker, uint64_t gap_start, uint64_t window_start)
{
    tracker->gap_start = gap_start;
    tracker->window_start = window_start;
    memset(tracker->lines_by_set, 0, sizeof tracker->lines_by_set);
    memset(tracker->unreported, 0, sizeof tracker->unreported);
    memset(&tracker->found, 0, sizeof tracker->found);
}

static inline void note_reference(ReuseTracker *tracker, Stream stream, uint64_t address,
                                  uint64_t position)
{
    StreamReuse *found = &tracker->found.streams[stream];
    uint64_t line = address >> tracker->shape.line_bits[stream];
    uint64_t *last_use = last_use_of(&tracker->last_use[stream], line);
    bool is_reuse = *last_use > tracker->gap_start;
    uint64_t previous = *last_use - 1;
    uint64_t boundary = tracker->window_start;
    *last_use = position + 1;

    if (position < boundary) {
        found->recency.counts[distance_bucket(boundary - position)]++;
        if (is_reuse)
            found->recency.counts[distance_bucket(boundary - previous)]--;
        else
            tracker->lines_by_set[stream][line % REUSE_SETS]++;
    } else if (is_reuse && previous < boundary) {
        found->crossings.counts[distance_bucket(boundary - previous)]++;
    }
    if (tracker->shape.resolution) {
        found->latencies.counts[distance_bucket(position - previous)] += is_reuse;
        tracker->unreported[stream]--;
    }
}

void reuse_consume(void *context, const Trace *trace)
{
    ReuseTracker *tracker = context;
    const uint64_t *classes = trace->classes;
    tracker->unreported[STREAM_FETCH] += trace->instructions;
    tracker->unreported[STREAM_DATA] +=
        classes[CLASS_LOAD] + classes[CLASS_STORE] + classes[CLASS_PREFETCH];
    for (const Event *access = trace->lines.start; access < trace->lines.end; access++)
        note_reference(tracker, event_kind(access) == ACCESS_FETCH ? STREAM_FETCH : STREAM_DATA,
                       access->address, trace_access_position(trace, access));
}

const WindowReuse *reuse_finish(ReuseTracker *tracker)
{
    uint64_t resolution = tracker->shape.resolution;
    for (Stream stream = 0; stream < STREAM_COUNT; stream++) {
        StreamReuse *found = &tracker->found.streams[stream];
        found->uniformity = occupancy_chi_squared(tracker->lines_by_set[stream], REUSE_SETS);
        /* An access that traps is reported again when it is retried, so there can be a surplus. */
        if (resolution && (int64_t)tracker->unreported[stream] > 0)
            found->latencies.counts[distance_bucket(resolution)] += tracker->unreported[stream];
    }
    return &tracker->found;
}
