#include "tests/support/guest_run.h"

#include <stdio.h>

#include "guest/loader/sysroot.h"
#include "tests/support/expect.h"
#include "tests/support/interpreter_run.h"

enum { MEGABYTE = 1 << 20, MAX_INSTRUCTIONS = 500000000 };

Buffer guest_program(const char *name)
{
    char *path = alloc_format("build/guests/%s", name);
    Buffer binary = {0};
    Error error;
    if (!buffer_read_file(&binary, path, SIZE_MAX, &error))
        fail_msg("%s", error.message);
    free(path);
    return binary;
}

GuestRun *guest_run_prepare(const char *name, const char *argument)
{
    GuestRun *run = alloc_zeroed(1, sizeof *run);
    Error error;
    run->binary = guest_program(name);
    run->sysroot = sysroot_load(SYSROOT_DEFAULT_FOLDER, &error);
    if (!run->sysroot)
        fail_msg("%s", error.message);
    run->args[0] = argument;
    run->spec = (GuestSpec){.binary = buffer_bytes(&run->binary),
                            .args = run->args,
                            .sysroot = run->sysroot,
                            .limits = {.memory = 512 * MEGABYTE, .output = 16 * MEGABYTE}};
    return run;
}

static void collect(void *context, int stream, uint64_t offset, Bytes bytes)
{
    GuestRun *run = context;
    (void)offset;
    buffer_append(stream == 1 ? &run->out : &run->err, bytes.data, bytes.size);
}

void guest_run_start(GuestRun *run)
{
    Error error;
    run->guest = guest_create(&run->spec, (GuestOutput){collect, run}, &error);
    if (!run->guest)
        fail_msg("%s", error.message);
    run->code = code_create();
}

void guest_run_for(GuestRun *run, uint64_t count)
{
    Guest *guest = run->guest;
    Interpreter interpreter = {.cpu = &guest->cpu, .memory = &guest->memory, .code = run->code};
    uint64_t end = guest->cpu.retired + count, epoch = guest->memory.code_epoch;
    code_refresh(run->code, &guest->memory, false);
    while (guest->ending.state == GUEST_RUNNING && guest->cpu.retired < end) {
        Trap trap = interpreter_run(&interpreter, guest_run_limit(guest, end - guest->cpu.retired));
        guest_take_trap(guest, &trap);
        if (trap.kind == TRAP_CODE_BARRIER || epoch != guest->memory.code_epoch)
            code_refresh(run->code, &guest->memory, false);
        epoch = guest->memory.code_epoch;
    }
}

void guest_run_finish(GuestRun *run)
{
    if (!run->guest)
        guest_run_start(run);
    guest_run_for(run, MAX_INSTRUCTIONS);
    assert_int_not_equal(run->guest->ending.state, GUEST_RUNNING);
}

GuestRun *guest_run(const char *name, const char *argument)
{
    GuestRun *run = guest_run_prepare(name, argument);
    guest_run_finish(run);
    return run;
}

void guest_run_free(GuestRun *run)
{
    if (run->code)
        code_destroy(run->code);
    guest_destroy(run->guest);
    sysroot_free(run->sysroot);
    buffer_free(&run->binary);
    buffer_free(&run->out);
    buffer_free(&run->err);
    free(run);
}

void guest_run_assert_success(const GuestRun *run)
{
    const GuestEnding *ending = &run->guest->ending;
    if (ending->state != GUEST_EXITED || ending->exit_code != 0)
        fail_msg("exit code %d. %s\n%s", ending->exit_code, ending->error.message,
                 buffer_text(&run->err));
}

static void append_line(void *context, const char *text)
{
    buffer_printf(context, "%s\n", text);
}

Buffer guest_run_warnings(const GuestRun *run)
{
    Buffer warnings = {0};
    guest_each_warning(run->guest, append_line, &warnings);
    return warnings;
}

int guest_run_under_qemu(const char *name, const char *argument, Buffer *out)
{
    char *command = alloc_format(
        "top=$PWD; folder=$(mktemp -d) && cd \"$folder\" || exit; ulimit -c 0; umask 022; "
        "env -i qemu-alpha -L %s \"$top/build/guests/%s\" %s </dev/null; "
        "status=$?; rm -rf \"$folder\"; exit $status",
        SYSROOT_DEFAULT_FOLDER, name, argument ? argument : "");
    FILE *pipe = popen(command, "r");
    assert_non_null(pipe);
    char block[4096];
    for (size_t size; (size = fread(block, 1, sizeof block, pipe)) > 0;)
        buffer_append(out, block, size);
    free(command);
    return pclose(pipe);
}

void guest_run_skip_unless_mislinked(const char *name)
{
    Buffer out = {0};
    int status = guest_run_under_qemu(name, "2>/dev/null", &out);
    buffer_free(&out);
    if (status != 0)
        return;
    GuestRun *run = guest_run(name, NULL);
    guest_run_assert_success(run);
    guest_run_free(run);
    print_message("this toolchain links %s soundly\n", name);
    skip();
}
