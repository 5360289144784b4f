#include "isa/tracer.h"

#include <string.h>

static FilterShape bounded(FilterShape shape)
{
    shape.set_bits = shape.set_bits < TRACER_SET_BITS ? shape.set_bits : TRACER_SET_BITS;
    return shape;
}

/* Passing all but consecutive fetches from one line is what a filter of one set does. */
static FilterShape for_fetches(FilterShape shape)
{
    if (shape.mode == FILTER_PASS_ALL)
        return (FilterShape){FILTER_REPEATS, shape.line_bits, 0};
    return bounded(shape);
}

void tracer_init(Tracer *tracer, const TraceShape *shape)
{
    tracer->fetch_lines.shape = for_fetches(shape->fetch_lines);
    tracer->fetch_pages.shape = for_fetches(shape->fetch_pages);
    tracer->data_lines.shape = bounded(shape->data_lines);
    tracer->data_pages.shape = bounded(shape->data_pages);
    tracer->buffered = shape->buffered;
    tracer->unop_touches = shape->unop_touches;
    tracer->omits_branches = shape->omits_branches;
    tracer_reset_filters(tracer);
}

static void reset_lines(uint64_t *lines, const Filter *filter)
{
    memset(lines, (uint8_t)TRACER_NO_LINE, sizeof *lines << filter->shape.set_bits);
}

void tracer_reset_filters(Tracer *tracer)
{
    reset_lines(tracer->fetch_lines.recent, &tracer->fetch_lines);
    reset_lines(tracer->fetch_pages.recent, &tracer->fetch_pages);
    reset_lines(tracer->data_lines.recent, &tracer->data_lines);
    reset_lines(tracer->data_pages.recent, &tracer->data_pages);
    reset_lines(tracer->stored_lines, &tracer->data_lines);
}

void tracer_begin(Tracer *tracer, uint64_t pc, uint64_t position, uint64_t limit)
{
    TraceStorage *storage = &tracer->storage;
    uint64_t *addresses = tracer->buffered ? storage->addresses : NULL;
    tracer->batch = (Trace){
        .branches = {storage->branches, storage->branches},
        .lines = {storage->lines, storage->lines},
        .pages = {storage->pages, storage->pages},
        .addresses = {addresses, addresses},
        .first_pc = pc,
        .position = position,
        .limit = limit,
        .is_log = tracer->omits_branches,
    };
}

/* `stored` is NULL for a filter that treats stores as loads. A line that passes is cut to its
 * start.
 */
static inline bool passes(Filter *filter, uint64_t *stored, Event *event)
{
    if (filter->shape.mode != FILTER_REPEATS)
        return filter->shape.mode == FILTER_PASS_ALL;
    uint64_t line = event->address >> filter->shape.line_bits;
    uint64_t set = filter_set(filter, line);
    bool stores = stored && event_kind(event) == ACCESS_STORE;
    if ((stores ? stored : filter->recent)[set] == line)
        return false;
    filter->recent[set] = line;
    if (stored)
        stored[set] = stores ? line : TRACER_NO_LINE;
    event->address = line << filter->shape.line_bits;
    return true;
}

static inline void filter(Filter *filter, uint64_t *stored, Event event, EventList *list)
{
    if (passes(filter, stored, &event))
        *list->end++ = event;
}

void tracer_note_access(Tracer *tracer, uint64_t position, uint64_t pc, AccessKind kind,
                        uint64_t address)
{
    Trace *batch = &tracer->batch;
    uint64_t left = batch->position + batch->limit - position;
    Event page = {tracer_access_site(tracer_place(tracer, pc), kind, left), address};
    Event event = {page.site, tracer_place(tracer, address)};
    if (kind == ACCESS_FETCH) {
        filter(&tracer->fetch_pages, NULL, page, &batch->pages);
        if (!tracer->buffered)
            filter(&tracer->fetch_lines, NULL, event, &batch->lines);
        else if (passes(&tracer->fetch_lines, NULL, &event))
            *batch->addresses.end++ = event.address << BUFFERED_ADDRESS_SHIFT | BUFFERED_FETCH;
    } else if (tracer->buffered) {
        *batch->addresses.end++ = address << BUFFERED_ADDRESS_SHIFT |
                                  access_note(pc, left) << BUFFERED_NOTE_SHIFT |
                                  (kind == ACCESS_STORE);
    } else {
        filter(&tracer->data_lines, tracer->stored_lines, event, &batch->lines);
        filter(&tracer->data_pages, NULL, page, &batch->pages);
    }
}
