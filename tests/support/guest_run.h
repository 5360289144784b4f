/* Runs the programs of tests/guests on the interpreter, or under QEMU, and keeps what they print.
 */
#pragma once

#include "guest/guest.h"
#include "isa/code.h"

typedef struct {
    Buffer binary;
    Sysroot *sysroot;
    GuestSpec spec; /* may be changed before guest_run_start */
    const char *args[2];
    Guest *guest;
    Code *code;
    Buffer out, err;
} GuestRun;

/* The bytes of build/guests/NAME. */
Buffer guest_program(const char *name);

/* `argument` may be NULL. */
GuestRun *guest_run_prepare(const char *name, const char *argument);
void guest_run_start(GuestRun *run);

/* Runs `count` more instructions, or to the end. */
void guest_run_for(GuestRun *run, uint64_t count);

/* Starts the guest if need be, and fails the test unless it ends. */
void guest_run_finish(GuestRun *run);

/* Prepares and finishes. */
GuestRun *guest_run(const char *name, const char *argument);
void guest_run_free(GuestRun *run);

/* Fails the test, showing what the program said, unless it exited with 0. */
void guest_run_assert_success(const GuestRun *run);

/* Each warning and a newline. */
Buffer guest_run_warnings(const GuestRun *run);

/* Runs the program under qemu-alpha in an empty folder, and gives its wait status. */
int guest_run_under_qemu(const char *name, const char *argument, Buffer *out);

/* Ends the test if the guest runs under QEMU, as it must then run here too: its toolchain is free
 * of the fault that the test is about. */
void guest_run_skip_unless_mislinked(const char *name);
