#include "checkpoint/builder.h"

#include "base/alloc.h"
#include "base/counts.h"
#include "checkpoint/history.h"
#include "checkpoint/recorder.h"
#include "sim/checkpoint_hooks.h"
#include "sim/sampling.h"

/* A chain ends once it has this many bytes, or instructions: a replay is polled between chains. */
enum { CHAIN_BYTES = 4 << 20, CHAIN_INSTRUCTIONS = 1 << 21 };

/* A live-point that has started, and is not yet in a chain. */
typedef struct {
    Buffer history, ending;
    Recording recording;
    ReferenceCounts before;
} OpenPoint;

struct Builder {
    Sim *sim;
    const Design *design;
    size_t written, opened; /* the points between these are open */
    OpenPoint **open;       /* of each point */
    ReferenceModels *reference;
    HistoryWriter *history;
    Recorder *recorder;
    Packer packer;
};

static void begin_gap(Builder *builder)
{
    if (builder->opened == builder->design->count)
        return;
    const DesignPoint *next = &builder->design->points[builder->opened];
    history_begin(builder->history, next->start - sim_position(builder->sim),
                  next->kind == POINT_AUDIT);
}

Builder *builder_create(Sim *sim, const Design *design)
{
    Builder builder = {sim,
                       design,
                       .open = alloc_zeroed(design->count, sizeof(OpenPoint *)),
                       reference_models_create(),
                       history_writer_create(),
                       .recorder = recorder_create()};
    begin_gap(&builder);
    return alloc_copy(&builder, sizeof builder);
}

static void drop_first_open(Builder *builder)
{
    OpenPoint *open = builder->open[builder->written++];
    buffer_free(&open->history);
    buffer_free(&open->ending);
    recording_free(&open->recording);
    free(open);
}

void builder_destroy(Builder *builder)
{
    while (builder->written < builder->opened)
        drop_first_open(builder);
    free(builder->open);
    reference_models_destroy(builder->reference);
    history_writer_destroy(builder->history);
    recorder_destroy(builder->recorder);
    packer_free(&builder->packer);
    free(builder);
}

static void consume(void *context, const Trace *trace)
{
    Builder *builder = context;
    reference_models_feed_rest(builder->reference, trace);
    if (builder->opened < builder->design->count)
        history_note(builder->history, trace);
}

static void feed_caches(void *reference, const Trace *trace)
{
    reference_models_feed_caches(reference, trace);
}

static bool run_for(Builder *builder, uint64_t count)
{
    if (builder->design->omits_history)
        return sim_count_instructions(builder->sim, count);
    SimProfiler profiler = {
        reference_models_trace_shape(), consume, builder, .counts_functions = true,
        .concurrent = {feed_caches, builder->reference, .reads_branches = false}};
    return sim_profile(builder->sim, count, &profiler);
}

static ReferenceCounts counts_so_far(const Builder *builder)
{
    ReferenceCounts counts = reference_models_read(builder->reference);
    if (builder->design->omits_history)
        memcpy(counts.classes, sim_counters(builder->sim)->classes, sizeof counts.classes);
    return counts;
}

/* Opens the points that start here, and returns how far the Sim may run for the next. */
static uint64_t open_points(Builder *builder)
{
    for (; builder->opened < builder->design->count; begin_gap(builder)) {
        const DesignPoint *point = &builder->design->points[builder->opened];
        if (point->start > sim_position(builder->sim))
            return history_next_stride(builder->history, point->start - sim_position(builder->sim));
        OpenPoint *open = builder->open[builder->opened++] = alloc_zeroed(1, sizeof *open);
        open->recording =
            (Recording){point_length(point), .is_thorough = point->kind == POINT_AUDIT};
        history_put(builder->history, &open->history);
    }
    return SIM_TO_END;
}

static void close_point(Builder *builder, OpenPoint *open)
{
    Sim *sim = builder->sim;
    Buffer packed = {0};
    module_list_put(&packed, guest_modules(sim_guest(sim)), sim_spec(sim)->guest);
    record_put_bytes(&open->ending, buffer_bytes(&packed));
    buffer_clear(&packed);
    packed_put(&builder->packer, &packed, buffer_bytes(&open->recording.segments));
    record_put_bytes(&open->ending, buffer_bytes(&packed));
    buffer_free(&packed);
    ReferenceCounts after = counts_so_far(builder);
    reference_counts_put(&open->ending, &open->before, &after);
}

/* Does what is due here for an open point, and returns how far the Sim may run for it. After each
 * segment is recorded, the Sim runs the same instructions and serves the trap that ends it. */
static uint64_t serve_point(Builder *builder, size_t index)
{
    const DesignPoint *point = &builder->design->points[index];
    OpenPoint *open = builder->open[index];
    uint64_t offset = sim_position(builder->sim) - point->start;
    if (offset == point->detailed_warming)
        open->before = counts_so_far(builder);
    if (offset == point_length(point) && !open->ending.size)
        close_point(builder, open);
    if (open->ending.size)
        return SIM_TO_END;
    if (offset == open->recording.done)
        recorder_run(builder->recorder, sim_guest(builder->sim), sim_code(builder->sim),
                     &open->recording);
    return (offset < point->detailed_warming
                ? smaller(point->detailed_warming, open->recording.done)
                : open->recording.done) -
           offset;
}

/* Returns their instructions. */
static uint64_t write_closed_points(Builder *builder, Buffer *chain)
{
    uint64_t instructions = 0;
    while (builder->written < builder->opened && builder->open[builder->written]->ending.size) {
        const OpenPoint *open = builder->open[builder->written];
        buffer_append(chain, open->history.data, open->history.size);
        recorder_put_code(builder->recorder, &builder->packer, chain);
        buffer_append(chain, open->ending.data, open->ending.size);
        instructions += open->recording.length;
        drop_first_open(builder);
    }
    return instructions;
}

bool builder_write_chain(Builder *builder, Buffer *chain)
{
    uint64_t instructions = 0;
    while (builder->written < builder->design->count && chain->size < CHAIN_BYTES &&
           instructions < CHAIN_INSTRUCTIONS) {
        uint64_t stride = open_points(builder);
        for (size_t i = builder->written; i < builder->opened; i++)
            stride = smaller(stride, serve_point(builder, i));
        instructions += write_closed_points(builder, chain);
        if (builder->written < builder->design->count && !run_for(builder, stride))
            return false;
    }
    return chain->size != 0;
}

bool builder_finish(Builder *builder, Index *index)
{
    if (builder->written < builder->design->count)
        return false;
    run_for(builder, SIM_TO_END);
    const Guest *guest = sim_guest(builder->sim);
    index->totals = counts_so_far(builder);
    index->guest_memory = guest->memory.charged;
    index->modules = *guest_modules(guest);
    index->largest_cache = history_largest_cache(builder->history);
    sim_function_counts(builder->sim, &index->function_counts);
    return sim_status(builder->sim) == SIM_ENDED;
}
