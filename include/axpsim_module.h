/* Makes one C or C++ file a part of axpsim's machine: a branch predictor, a prefetcher or a
 * replacement policy. Define the functions of its kind, which are declared below, and no main.
 *
 *     alpha-linux-gnu-gcc -O2 -static -Iinclude mine.c -o mine
 *     axpsim run --set-file config.branch.predictor=mine example:chess
 *
 * It keeps its state in globals or on the heap, and may print. In a module of several files, all
 * but one define AXP_DECLARATIONS_ONLY first. docs/guides/modules.md has the rest. */
#ifndef AXPSIM_MODULE_H
#define AXPSIM_MODULE_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define AXP_YOURS __attribute__((weak))

/* Optional, for any kind. It is called once, before all else. */
void axp_init(void) AXP_YOURS;

/* Call these two from axp_init or from a constructor. The first gives the experiment's value of a
 * parameter, or else `usual`. What the module adds to a counter is reported under its name. */
double axp_parameter(const char *name, double usual);
uint64_t *axp_counter(const char *name);

/* Of the cache that a prefetcher or a replacement policy serves. A TLB's line is a page. */
int axp_sets(void);
int axp_ways(void);
int axp_line_size(void);

/* A predictor. Each conditional branch of the right path gets axp_predict, which gives 1 for taken
 * and 0 for not, and then axp_train with no call between. Other branches get axp_train alone. A
 * wrong path gets axp_predict alone, which therefore must train nothing. `next` is the address that
 * followed the branch. */
enum {
    AXP_CONDITIONAL,
    AXP_JUMP,
    AXP_CALL,
    AXP_INDIRECT_JUMP,
    AXP_INDIRECT_CALL,
    AXP_RETURN,
    AXP_COROUTINE
};
int axp_predict(uint64_t pc) AXP_YOURS;
void axp_train(uint64_t pc, uint64_t next, int kind, int taken) AXP_YOURS;

/* The `type` of an access. A miss keeps its type on the way down the levels. */
enum { AXP_LOAD, AXP_STORE, AXP_FETCH, AXP_PREFETCH, AXP_WRITEBACK };

/* A prefetcher. It is told of each access to its cache, and may then call axp_prefetch for up to 64
 * addresses. A prefetch hit is the first use of a prefetched line. axp_fill is optional: `own` says
 * that this prefetcher asked for the line, and `evicted` is the line that it replaced, or 0. */
enum { AXP_MISS, AXP_PREFETCH_HIT, AXP_HIT };
void axp_access(uint64_t pc, uint64_t address, int type, int result) AXP_YOURS;
void axp_fill(uint64_t pc, uint64_t address, int own, uint64_t evicted) AXP_YOURS;
void axp_prefetch(uint64_t address);

/* A replacement policy. A cache fills its empty ways in order. For a full set, axp_victim gives the
 * way to evict, or AXP_BYPASS to keep the line out. axp_hit is optional. */
enum { AXP_BYPASS = -1 };
void axp_hit(int set, int way, uint64_t pc, uint64_t address, int type) AXP_YOURS;
void axp_insert(int set, int way, uint64_t pc, uint64_t address, int type) AXP_YOURS;
int axp_victim(int set, uint64_t pc, uint64_t address, int type) AXP_YOURS;

/* All that follows is between this header and the simulator. That leaves calls in a mailbox, and
 * then runs its `serve`. */

#define AXP_SIGNATURE "This is a module of version 1, for axpsim's config and not for its binary.\n"

enum {
    AXP_SIMULATOR = 8, /* a jump to this address goes back to it */
    AXP_MOST_CALLS = 256,
    AXP_MOST_PREFETCHES = 64,
    AXP_MOST_COUNTERS = 16,
    AXP_MOST_PARAMETERS = 64
};

/* The functions, in the order above. AXP_DO_BRANCH is axp_predict and then axp_train. */
enum {
    AXP_DO_PREDICT,
    AXP_DO_TRAIN,
    AXP_DO_ACCESS,
    AXP_DO_FILL,
    AXP_DO_HIT,
    AXP_DO_INSERT,
    AXP_DO_VICTIM,
    AXP_DO_BRANCH
};

typedef struct {
    uint64_t pc, address, other;
    int32_t function, kind, way, answer;
} AxpCall;

typedef struct {
    uint64_t serve, defined; /* the second has a bit for each function */
    uint64_t count, current; /* of the calls */
    uint64_t prefetch_count, counter_count, parameter_count;
    uint64_t counters[AXP_MOST_COUNTERS];
    uint64_t counter_names[AXP_MOST_COUNTERS], parameter_names[AXP_MOST_PARAMETERS];
    uint64_t prefetches[AXP_MOST_PREFETCHES];
    AxpCall calls[AXP_MOST_CALLS];
} AxpMailbox;

#ifdef __cplusplus
}
#endif

#ifndef AXP_DECLARATIONS_ONLY

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static AxpMailbox axp_mailbox;

static void axp_note_name(uint64_t *names, uint64_t *count, uint64_t most, const char *name)
{
    char *copy = *count < most ? (char *)malloc(strlen(name) + 1) : NULL;
    if (copy)
        names[*count] = (uintptr_t)memcpy(copy, name, strlen(name) + 1);
    ++*count;
}

static double axp_setting(const char *prefix, const char *name, double usual)
{
    char key[128];
    snprintf(key, sizeof key, "%s%s", prefix, name);
    const char *text = getenv(key);
    return text ? strtod(text, NULL) : usual;
}

double axp_parameter(const char *name, double usual)
{
    axp_note_name(axp_mailbox.parameter_names, &axp_mailbox.parameter_count, AXP_MOST_PARAMETERS,
                  name);
    return axp_setting("parameter.", name, usual);
}

uint64_t *axp_counter(const char *name)
{
    uint64_t *counter = &axp_mailbox.counters[axp_mailbox.counter_count % AXP_MOST_COUNTERS];
    axp_note_name(axp_mailbox.counter_names, &axp_mailbox.counter_count, AXP_MOST_COUNTERS, name);
    return counter;
}

int axp_sets(void)
{
    return (int)axp_setting("cache.", "sets", 0);
}

int axp_ways(void)
{
    return (int)axp_setting("cache.", "ways", 0);
}

int axp_line_size(void)
{
    return (int)axp_setting("cache.", "line", 0);
}

void axp_prefetch(uint64_t address)
{
    if (axp_mailbox.prefetch_count < AXP_MOST_PREFETCHES)
        axp_mailbox.prefetches[axp_mailbox.prefetch_count++] = address;
}

static void axp_serve_cache(AxpCall *call)
{
    if (call->function == AXP_DO_ACCESS) {
        axp_mailbox.prefetch_count = 0;
        axp_access(call->pc, call->address, call->kind, (int)call->other);
    } else if (call->function == AXP_DO_HIT) {
        axp_hit((int)call->other, call->way, call->pc, call->address, call->kind);
    } else if (call->function == AXP_DO_INSERT) {
        axp_insert((int)call->other, call->way, call->pc, call->address, call->kind);
    } else if (call->function == AXP_DO_VICTIM) {
        call->answer = axp_victim((int)call->other, call->pc, call->address, call->kind);
    } else {
        axp_fill(call->pc, call->address, call->kind, call->other);
    }
}

/* The simulator names the call that has failed by `current`, and by its `function`. */
static void axp_serve(void)
{
    for (uint64_t i = 0; i < axp_mailbox.count; i++) {
        AxpCall *call = &axp_mailbox.calls[i];
        *(volatile uint64_t *)&axp_mailbox.current = i;
        if (call->function == AXP_DO_PREDICT) {
            call->answer = axp_predict(call->pc);
        } else if (call->function == AXP_DO_TRAIN) {
            axp_train(call->pc, call->address, call->kind, (int)call->other);
        } else if (call->function == AXP_DO_BRANCH) {
            call->answer = axp_predict(call->pc);
            call->function = AXP_DO_TRAIN;
            axp_train(call->pc, call->address, call->kind, (int)call->other);
        } else {
            axp_serve_cache(call);
        }
    }
}

int main(void)
{
    if (!getenv("cache.sets")) {
        fputs(AXP_SIGNATURE, stderr);
        return 2;
    }
    setvbuf(stdout, NULL, _IONBF, 0);
    volatile uintptr_t functions[] = {
        (uintptr_t)axp_predict, (uintptr_t)axp_train,  (uintptr_t)axp_access, (uintptr_t)axp_fill,
        (uintptr_t)axp_hit,     (uintptr_t)axp_insert, (uintptr_t)axp_victim, (uintptr_t)axp_init};
    for (int i = 0; i <= AXP_DO_VICTIM; i++)
        axp_mailbox.defined |= (uint64_t)(functions[i] != 0) << i;
    if (functions[AXP_DO_VICTIM + 1])
        axp_init();
    axp_mailbox.serve = (uintptr_t)axp_serve;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the address is a part of the protocol
    void (*volatile simulator)(AxpMailbox *) = (void (*)(AxpMailbox *))AXP_SIMULATOR;
    simulator(&axp_mailbox);
    return 0;
}

#endif
#endif
