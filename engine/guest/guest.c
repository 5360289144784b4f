#include "guest/guest.h"

#include "base/alloc.h"
#include "guest/calls/calls.h"
#include "guest/eio/eio.h"
#include "guest/files/file_tree.h"
#include "guest/loader/loader.h"
#include "guest/process.h"
#include "guest/signals/faults.h"

Guest *guest_create(const GuestSpec *spec, GuestOutput output, Error *error)
{
    Executable program = {.format = BINARY_TRU64_ECOFF};
    if (!spec->trace && !executable_parse(spec->binary, &program, error))
        return NULL;
    Guest *guest = alloc_zeroed(1, sizeof *guest);
    Process *process = guest->process = alloc_zeroed(1, sizeof *process);
    process->output = output;
    process->trace = spec->trace;
    process->source = spec->source;
    process->format = program.format;
    process->limits = spec->limits;
    process->umask = 022;
    process->clock.shift = spec->clock_shift;
    guest->interrupt_at = CLOCK_NEVER;
    thread_table_init(&process->threads);
    timers_init(&process->timers);
    calls_init_resources(process);
    calls_init_float_control(&guest->cpu);

    /* A static program runs the same whether or not the libraries are available. */
    GuestSpec visible = *spec;
    if (!program.interpreter)
        visible.sysroot = NULL;
    if (memory_create(&guest->memory, spec->limits.memory, error) &&
        file_tree_build(guest, &visible, error) &&
        (spec->trace ? eio_start(guest, spec->trace, error)
                     : loader_start(guest, spec, &program, error)))
        return guest;
    guest_destroy(guest);
    return NULL;
}

void guest_destroy(Guest *guest)
{
    if (!guest)
        return;
    symbols_free(&guest->process->symbols);
    filesystem_free(&guest->process->files);
    thread_table_free(&guest->process->threads);
    memory_destroy(&guest->memory);
    free(guest->process);
    free(guest);
}

void guest_take_trap(Guest *guest, const Trap *trap)
{
    bool for_kernel =
        trap->kind != TRAP_NONE && trap->kind != TRAP_CODE_BARRIER && trap->kind != TRAP_REGION;
    if (guest_has_ended(guest) || (!for_kernel && guest->cpu.retired < guest->interrupt_at))
        return;
    guest->cpu.lock_address = 0;
    const EioTrace *trace = guest->process->trace;
    if (trace && eio_take_trap(guest, trace, trap))
        return;
    if (trap->kind == TRAP_SYSTEM_CALL)
        calls_dispatch(guest);
    else
        faults_take(guest, trap);
    scheduler_return_to_program(guest);
}

const char *guest_function_at(const Guest *guest, uint64_t pc)
{
    Process *process = guest->process;
    const Module *module = modules_find(&process->modules, pc);
    const Symbol *function = module ? symbols_function_at(&process->symbols, module, pc) : NULL;
    return function ? function->name : NULL;
}

const Modules *guest_modules(const Guest *guest)
{
    return &guest->process->modules;
}

int guest_thread_id(const Guest *guest)
{
    return thread_running(guest)->id;
}

int guest_threads_started(const Guest *guest)
{
    return guest->process->threads.next_id - GUEST_PROCESS_ID;
}

bool guest_has_thread(const Guest *guest, int id)
{
    return thread_find(guest, id) != NULL;
}

uint64_t guest_stack_top(const Guest *guest)
{
    const Thread *thread = thread_running(guest);
    return thread->id == GUEST_PROCESS_ID ? guest->process->space.stack_top : thread->stack_top;
}
