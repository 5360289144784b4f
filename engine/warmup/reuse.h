/* What the references before and in one window say about its warm-up, and the tracker that works
 * this out from a trace. Only uses since the previous window count as earlier ones. */
#pragma once

#include "isa/trace.h"
#include "warmup/distances.h"
#include "warmup/last_use.h"

typedef enum { STREAM_FETCH, STREAM_DATA, STREAM_COUNT } Stream;

/* The gap's lines are also counted by their low bits, which is by set in a cache of this many. */
enum { REUSE_SETS = 1024 };

typedef struct {
    Distances recency;   /* for each line of the gap: from its last use there to the window */
    Distances crossings; /* the same, for only the lines that the window uses too */
    Distances latencies; /* for each reference in the gap or the window: since its line's last */
    double uniformity;   /* reduced chi-squared of the gap's lines over sets; NAN if too few */
} StreamReuse;

typedef struct {
    StreamReuse streams[STREAM_COUNT];
} WindowReuse;

typedef struct {
    unsigned line_bits[STREAM_COUNT];
    /* The instructions to which latencies are resolved; 0 leaves them out, which is faster. */
    uint64_t resolution;
} ReuseShape;

typedef struct {
    ReuseShape shape;
    uint64_t gap_start, window_start; /* as a Trace counts positions */
    LastUse last_use[STREAM_COUNT];   /* the position after the instruction that made it */
    uint64_t lines_by_set[STREAM_COUNT][REUSE_SETS];
    uint64_t unreported[STREAM_COUNT]; /* references that the trace's filters dropped */
    WindowReuse found;
} ReuseTracker;

ReuseTracker *reuse_create(const ReuseShape *shape);
void reuse_destroy(ReuseTracker *tracker);

/* For each window in turn: begin, consume the gap's batches and then the window's, and finish. */
void reuse_begin(ReuseTracker *tracker, uint64_t gap_start, uint64_t window_start);
void reuse_consume(void *context, const Trace *trace); /* `context` is the tracker */
const WindowReuse *reuse_finish(ReuseTracker *tracker);
