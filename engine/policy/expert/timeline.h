/* A run as a sequence of its sections' instances. An instance is one call of a subroutine, or a
 * chunk of a loop's iterations. Other sections may interrupt it, so it is made of segments. */
#pragma once

#include "policy/expert/partition.h"

typedef struct {
    uint64_t length;
    uint32_t section;
    uint32_t instance; /* counts within the section, from 0 */
} Segment;

/* The segments adjoin, and cover the run. */
typedef struct {
    Segment *segments;
    size_t count, capacity;
} Timeline;

typedef struct TimelineRecorder TimelineRecorder;

/* The partition, which may be that of another input, is borrowed until the recording ends. */
TimelineRecorder *timeline_begin(const Partition *partition);
FlowListener timeline_listener(TimelineRecorder *recorder);

/* Frees the recorder, whose flow has finished after `length` instructions. */
Timeline timeline_finish(TimelineRecorder *recorder, uint64_t length);
void timeline_free(Timeline *timeline);

/* Whether a recording of `length` instructions in that many sections could have given it. */
bool timeline_covers(const Timeline *timeline, size_t sections, uint64_t length);
