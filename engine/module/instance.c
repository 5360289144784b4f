#include "module/instance.h"

#include <inttypes.h>
#include <string.h>

#include "base/alloc.h"
#include "guest/copy.h"
#include "module/image.h"

/* Instructions, for a module's start and for one entry. */
#define LONGEST_START UINT64_C(4000000000)
#define LONGEST_ENTRY UINT64_C(200000000)

enum { TRAP_COST = 100 }; /* what one counts for against those */

const char *instance_function_name(int function)
{
    static const char *const names[] = {"axp_predict", "axp_train",  "axp_access", "axp_fill",
                                        "axp_hit",     "axp_insert", "axp_victim", "axp_predict"};
    return (unsigned)function < COUNT_OF(names) ? names[function] : "one of its functions";
}

static ModuleInstance *create(ModuleImage *image)
{
    ModuleInstance *instance = alloc_zeroed(1, sizeof *instance);
    Error error;
    instance->image = image;
    instance->mailbox = &instance->spare;
    instance->guest = guest_create(&image->spec, (GuestOutput){image_log, image}, &error);
    if (!instance->guest)
        image_fail(image, error.kind, "cannot be loaded: %s", error.message);
    instance->code = code_create();
    instance->jit = jit_create(&(JitSpec){
        instance->code, .threshold = image->interpret ? JIT_NEVER : JIT_USUAL_THRESHOLD});
    instance->cpu = jit_registers(instance->jit);
    return instance;
}

void instance_destroy(ModuleInstance *instance)
{
    if (!instance)
        return;
    jit_destroy(instance->jit);
    code_destroy(instance->code);
    guest_destroy(instance->guest);
    free(instance);
}

/* A system call may have unmapped the mailbox, or code. */
static void follow_memory(ModuleInstance *instance)
{
    const Memory *memory = &instance->guest->memory;
    if (memory->code_epoch != instance->code_epoch)
        code_refresh(instance->code, memory, false);
    instance->code_epoch = memory->code_epoch;
    void *mailbox =
        instance->mailbox_address % _Alignof(AxpMailbox)
            ? NULL
            : memory_span(memory, instance->mailbox_address, sizeof(AxpMailbox), MEMORY_WRITE);
    instance->mailbox = mailbox ? mailbox : &instance->spare;
}

static const char *running_function(const ModuleInstance *instance)
{
    const AxpMailbox *mailbox = instance->mailbox;
    if (!instance->serve)
        return "axp_init or a constructor";
    return instance_function_name(
        mailbox->current < instance->waiting ? mailbox->calls[mailbox->current].function : -1);
}

static void report_failure(const ModuleInstance *instance, uint64_t limit)
{
    const Guest *guest = instance->guest;
    const GuestEnding *ending = &guest->ending;
    const char *function = running_function(instance),
               *place = guest_function_at(guest, guest->cpu.pc);
    if (ending->state == GUEST_EXITED)
        image_fail(instance->image, ERROR_GUEST, "exited with code %d in %s.", ending->exit_code,
                   function);
    else if (ending->state != GUEST_RUNNING)
        image_fail(instance->image, ending->error.kind, "failed in %s. %s", function,
                   ending->error.message);
    else
        image_fail(instance->image, ERROR_GUEST,
                   "hangs: %s did not return within %" PRIu64
                   " instructions, and was at pc 0x%" PRIx64 "%s%s.",
                   function, limit, guest->cpu.pc, place ? " in " : "", place ? place : "");
}

static bool take_trap(ModuleInstance *instance, const Trap *trap, uint64_t limit)
{
    Guest *guest = instance->guest;
    guest->cpu = *instance->cpu;
    if (trap->kind == TRAP_CODE_BARRIER)
        code_refresh(instance->code, &guest->memory, true);
    guest_take_trap(guest, trap);
    follow_memory(instance);
    *instance->cpu = guest->cpu;
    /* A trap may retire nothing, and a handler of its signal return to it for ever. */
    instance->cpu->retired += TRAP_COST;
    bool going = guest->ending.state == GUEST_RUNNING && guest->cpu.retired < limit;
    if (!going)
        report_failure(instance, limit);
    return going;
}

/* Runs until the module comes to the simulator's address. */
HOT_INLINE bool run(ModuleInstance *instance, uint64_t limit)
{
    Trap trap;
    instance->cpu->retired = 0;
    while (!jit_run_to(instance->jit, &instance->guest->memory, AXP_SIMULATOR, limit, &trap))
        if (!take_trap(instance, &trap, limit))
            return false;
    return true;
}

static void check_mailbox(const ModuleInstance *instance)
{
    if (instance->mailbox == &instance->spare)
        image_fail(instance->image, ERROR_GUEST,
                   "has unmapped the memory through which it is called.");
}

ModuleInstance *instance_start(ModuleImage *image)
{
    ModuleInstance *instance = create(image);
    Cpu *cpu = instance->cpu;
    if (!instance->guest)
        return instance;
    *cpu = instance->guest->cpu;
    if (!run(instance, LONGEST_START))
        return instance;
    instance->mailbox_address = cpu->reg[REG_A0];
    follow_memory(instance);
    check_mailbox(instance);
    instance->serve = instance->mailbox->serve & ~UINT64_C(3);
    instance->defined = (unsigned)instance->mailbox->defined;
    return instance;
}

ModuleInstance *instance_create(ModuleImage *image, uint64_t *counters)
{
    ModuleInstance *instance = create(image);
    instance->counters = counters;
    instance_copy(instance, image->started);
    return instance;
}

void instance_copy(ModuleInstance *instance, const ModuleInstance *source)
{
    Error error;
    if (instance->image->failed)
        return;
    if (!guest_copy_memory(instance->guest, source->guest, &error))
        image_fail(instance->image, error.kind, "cannot be copied: %s", error.message);
    *instance->cpu = *source->cpu;
    instance->mailbox_address = source->mailbox_address;
    instance->serve = source->serve;
    instance->defined = source->defined;
    memcpy(instance->counted, source->counted, sizeof instance->counted);
    follow_memory(instance);
}

static void add_counts(ModuleInstance *instance)
{
    for (size_t i = 0; i < instance->image->counter_names.count; i++) {
        uint64_t count = instance->mailbox->counters[i];
        instance->counters[i] += count - instance->counted[i];
        instance->counted[i] = count;
    }
}

void instance_serve(ModuleInstance *instance)
{
    if (instance->waiting &&
        !atomic_load_explicit(&instance->image->failed, memory_order_relaxed)) {
        Cpu *cpu = instance->cpu;
        instance->mailbox->count = instance->waiting;
        cpu->pc = cpu->reg[REG_PV] = instance->serve;
        cpu->reg[REG_RA] = AXP_SIMULATOR;
        if (run(instance, LONGEST_ENTRY))
            check_mailbox(instance);
        add_counts(instance);
    }
    instance->waiting = 0;
}
