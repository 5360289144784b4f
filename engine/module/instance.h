/* One machine's copy of a module, with a guest and translated code of its own.
 *
 * Entering the guest costs more than a simple call does. So calls wait in the mailbox until one
 * needs an answer, which the module cannot tell from being called at once. */
#pragma once

#include "guest/guest.h"
#include "jit/jit.h"
#include "module/module.h"
#include "module/protocol.h"

typedef struct {
    ModuleImage *image;
    Guest *guest; /* NULL if the host refused one */
    Code *code;
    uint64_t code_epoch;
    Jit *jit;
    Cpu *cpu; /* the translator's. The guest's own holds the registers only during a trap. */
    /* In the guest, so nothing in it can be trusted. After a failure it is `spare`. */
    AxpMailbox *mailbox;
    uint64_t mailbox_address, serve;
    unsigned defined, waiting;
    uint64_t *counters; /* the machine's */
    uint64_t counted[AXP_MOST_COUNTERS];
    AxpMailbox spare;
} ModuleInstance;

/* Runs the module until axp_init has returned. */
ModuleInstance *instance_start(ModuleImage *image);

/* In the state of the image's started instance. The module's counters add to `counters`. */
ModuleInstance *instance_create(ModuleImage *image, uint64_t *counters);
void instance_destroy(ModuleInstance *instance);

/* Neither has a call waiting. */
void instance_copy(ModuleInstance *instance, const ModuleInstance *source);

/* Makes the calls that wait. Their answers stay in the mailbox until the next is posted. */
void instance_serve(ModuleInstance *instance);

/* Gives the call's index in the mailbox. */
HOT_INLINE unsigned instance_post(ModuleInstance *instance, AxpCall call)
{
    if (instance->waiting == AXP_MOST_CALLS)
        instance_serve(instance);
    AxpCall *posted = &instance->mailbox->calls[instance->waiting];
    /* Copying it whole would wait for the stores that made it. */
    posted->pc = call.pc;
    posted->address = call.address;
    posted->other = call.other;
    posted->function = call.function;
    posted->kind = call.kind;
    posted->way = call.way;
    return instance->waiting++;
}

HOT_INLINE int instance_ask(ModuleInstance *instance, AxpCall call)
{
    unsigned index = instance_post(instance, call);
    instance_serve(instance);
    return instance->mailbox->calls[index].answer;
}

/* Of an AXP_DO_ constant. */
const char *instance_function_name(int function);
