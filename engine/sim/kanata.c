#include "sim/kanata.h"

#include <inttypes.h>

#include "base/alloc.h"
#include "base/counts.h"
#include "isa/disassemble.h"
#include "sim/inspection.h"

enum { EVENTS_SORTED_AT_ONCE = 1 << 15 };

typedef enum { FETCH, DISPATCH, ISSUE, FINISH, COMMIT, SQUASH } Stage;

typedef struct {
    uint64_t cycle, id, retired, pc;
    Stage stage;
    Instruction instruction;
} StageEvent;

/* The observer gets an instruction's stages together, and the log has them in order of time. */
struct Kanata {
    Sim *sim;
    KanataSink sink;
    uint64_t skip, count;
    uint64_t fetched, committed;
    uint64_t origin, latest_fetch, latest_leave; /* a drained pipeline starts again at cycle 0 */
    uint64_t written_cycle;
    StageEvent *pending;
    size_t pending_count, capacity, kept;
};

static int compare_events(const void *left, const void *right)
{
    const StageEvent *a = left, *b = right;
    if (a->cycle != b->cycle)
        return a->cycle < b->cycle ? -1 : 1;
    return a->id != b->id ? (a->id < b->id ? -1 : 1) : (int)a->stage - (int)b->stage;
}

static void print_labels(const Kanata *kanata, const StageEvent *event, Buffer *out)
{
    buffer_printf(out, "I\t%" PRIu64 "\t%" PRIu64 "\t0\nL\t%" PRIu64 "\t0\t%" PRIx64 ": ",
                  event->id, event->id, event->id, event->pc);
    disassemble(&event->instruction, event->pc, out);
    const char *function = guest_function_at(sim_guest(kanata->sim), event->pc);
    if (function)
        buffer_printf(out, "\nL\t%" PRIu64 "\t1\t%.*s", event->id, (int)strcspn(function, "\t\r\n"),
                      function);
    buffer_append_text(out, "\n");
}

static void print_event(Kanata *kanata, const StageEvent *event, Buffer *out)
{
    static const char *const names[] = {"F", "Ds", "X", "Cm"};
    if (event->stage == FETCH && !event->id)
        buffer_printf(out, "C=\t%" PRIu64 "\n", event->cycle);
    else if (event->cycle != kanata->written_cycle)
        buffer_printf(out, "C\t%" PRIu64 "\n", event->cycle - kanata->written_cycle);
    kanata->written_cycle = event->cycle;
    if (event->stage == FETCH)
        print_labels(kanata, event, out);
    if (event->stage < COMMIT)
        buffer_printf(out, "S\t%" PRIu64 "\t0\t%s\n", event->id, names[event->stage]);
    else
        buffer_printf(out, "R\t%" PRIu64 "\t%" PRIu64 "\t%d\n", event->id, event->retired,
                      event->stage == SQUASH);
}

static void write_events_before(Kanata *kanata, uint64_t cycle)
{
    if (!kanata->pending_count)
        return;
    qsort(kanata->pending, kanata->pending_count, sizeof(StageEvent), compare_events);
    Buffer text = {0};
    size_t done = 0;
    for (; done < kanata->pending_count && kanata->pending[done].cycle < cycle; done++)
        print_event(kanata, &kanata->pending[done], &text);
    kanata->sink.write(kanata->sink.context, buffer_bytes(&text));
    buffer_free(&text);
    kanata->kept = kanata->pending_count -= done;
    memmove(kanata->pending, kanata->pending + done, kanata->kept * sizeof(StageEvent));
}

static void observe(void *context, const TimedInstruction *timed)
{
    Kanata *kanata = context;
    uint64_t number = kanata->committed - timed->wrong_path;
    kanata->committed += !timed->wrong_path;
    if (number < kanata->skip || number - kanata->skip >= kanata->count)
        return;
    if (kanata->origin + timed->fetch < kanata->latest_fetch)
        kanata->origin = kanata->latest_leave;
    uint64_t cycle = kanata->latest_fetch = kanata->origin + timed->fetch;
    uint64_t leave = larger(cycle, kanata->origin + timed->leave);
    kanata->latest_leave = larger(kanata->latest_leave, leave);
    kanata->pending = alloc_grow(kanata->pending, &kanata->capacity, kanata->pending_count + SQUASH,
                                 sizeof(StageEvent));
    StageEvent event = {cycle, kanata->fetched++,  number - kanata->skip, timed->pc,
                        FETCH, *timed->instruction};
    const Cycle starts[] = {timed->fetch, timed->dispatch, timed->issue, timed->finish};
    for (; event.stage < COMMIT; event.stage++) {
        event.cycle = kanata->origin + starts[event.stage];
        if (event.stage == FETCH ||
            (starts[event.stage] && event.cycle >= cycle && event.cycle < leave)) {
            kanata->pending[kanata->pending_count++] = event;
            cycle = event.cycle;
        }
    }
    event.cycle = leave;
    event.stage = timed->wrong_path ? SQUASH : COMMIT;
    kanata->pending[kanata->pending_count++] = event;
    if (kanata->pending_count > kanata->kept + EVENTS_SORTED_AT_ONCE)
        write_events_before(kanata, kanata->latest_fetch);
}

Kanata *kanata_begin(Sim *sim, uint64_t skip, uint64_t count, KanataSink sink)
{
    Kanata *kanata = alloc_copy(&(Kanata){sim, sink, skip, .count = count}, sizeof *kanata);
    sink.write(sink.context, bytes_of_text("Kanata\t0004\n"));
    sim_observe_pipeline(sim, (PipelineObserver){observe, kanata});
    return kanata;
}

void kanata_finish(Kanata *kanata)
{
    sim_observe_pipeline(kanata->sim, (PipelineObserver){0});
    write_events_before(kanata, UINT64_MAX);
    free(kanata->pending);
    free(kanata);
}
