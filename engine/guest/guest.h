/* A guest process: registers, memory and the operating system around them. It executes no
 * instruction itself: the interpreter or translated code does, and passes it each trap. System
 * calls are emulated, and none reaches the host. */
#pragma once

#include "base/buffer.h"
#include "guest/cpu.h"
#include "guest/memory/memory.h"

typedef struct {
    const char *path; /* relative to the working directory; may contain folders */
    Bytes contents;
} GuestFile;

typedef struct {
    uint64_t memory; /* bytes */
    uint64_t output; /* bytes of standard output, standard error and written files together */
} GuestLimits;

/* The shared libraries that dynamic programs see, read into memory once. */
typedef struct Sysroot Sysroot;

typedef struct EioTrace EioTrace; /* see eio/eio.h */

typedef struct {
    const char *path;
    bool is_folder;
} GuestEntry;

/* Host files that the guest sees at their own absolute paths. Guests on any thread call it, and all
 * must get the same answers, which must outlive them. */
typedef struct {
    const char *const *folders; /* NULL-terminated, the working directory first; or NULL */
    const char *standard_input; /* what to `read` when the guest first reads its input, or NULL */
    const GuestEntry *(*list)(void *context, const char *folder); /* the last has no path */
    bool (*read)(void *context, const char *path, Bytes *contents);
    void (*note_missing)(void *context, const char *path); /* optional: of a failed open */
    void *context;
} GuestFileSource;

/* Everything here is borrowed, and must outlive the guest. */
typedef struct {
    Bytes binary;
    const char *const *args; /* NULL-terminated, without argv[0] */
    const char *const *env;  /* NULL-terminated NAME=VALUE */
    Bytes standard_input;
    const GuestFile *files;
    size_t file_count;
    const Sysroot *sysroot; /* may be NULL for a static program */
    GuestLimits limits;
    const char *name;      /* argv[0]; NULL for "program" */
    const EioTrace *trace; /* the binary, parsed, if it is a trace */
    /* May be NULL. With its folders, the paths of written files start at the root. */
    const GuestFileSource *source;
    unsigned clock_shift; /* a nanosecond takes 2^this instructions */
} GuestSpec;

/* Receives what the guest writes to `stream` 1 or 2. `offset` counts that stream's bytes from the
 * start of the program, so that a second pass can be told from the first. */
typedef struct {
    void (*write)(void *context, int stream, uint64_t offset, Bytes bytes);
    void *context;
} GuestOutput;

typedef enum {
    GUEST_RUNNING,
    GUEST_EXITED,
    GUEST_SIGNALLED, /* killed by a signal */
    GUEST_STOPPED,   /* by us: a limit, or something unsupported such as a second process */
} GuestState;

typedef struct {
    GuestState state;
    int exit_code;
    int signal; /* in the Alpha's numbering */
    const char *signal_name;
    uint64_t pc;
    char function[256]; /* at pc; empty when the binary has no symbol for it */
    Error error;        /* when signalled or stopped: the message for the user */
} GuestEnding;

typedef struct Process Process;
typedef struct Modules Modules; /* see symbols.h */

typedef struct {
    Cpu cpu;
    Memory memory;
    GuestEnding ending;
    uint64_t interrupt_at; /* the value of cpu.retired at which a timer or the scheduler is due */
    Process *process;
} Guest;

/* The first thread has the ID of the process, and later ones count up from it. */
enum { GUEST_PROCESS_ID = 100, GUEST_MAX_THREADS = 1024 };

Guest *guest_create(const GuestSpec *spec, GuestOutput output, Error *error);
void guest_destroy(Guest *guest);

/* How many of `wanted` instructions may run before guest_take_trap is next called. */
static inline uint64_t guest_run_limit(const Guest *guest, uint64_t wanted)
{
    uint64_t left = guest->interrupt_at - guest->cpu.retired;
    return left < wanted ? left : wanted;
}

/* Call it whenever execution stops, with TRAP_NONE too. It emulates a system call, or turns a fault
 * into a signal, and takes an interrupt if one is due. Afterwards the guest has either ended or is
 * ready to go on at cpu.pc, perhaps in another thread. */
void guest_take_trap(Guest *guest, const Trap *trap);

/* Calls `visit` with each warning so far, such as an unknown system call or unaligned accesses. */
void guest_each_warning(const Guest *guest, void (*visit)(void *context, const char *text),
                        void *context);

/* Calls `visit` with each file that the guest has created or changed, in path order. */
void guest_each_written_file(const Guest *guest, void (*visit)(void *context, const GuestFile *),
                             void *context);

/* The name of the function that holds `pc`, or NULL. It lives as long as the guest. */
const char *guest_function_at(const Guest *guest, uint64_t pc);

/* The program and the libraries that are mapped. It stays current for the life of the guest. */
const Modules *guest_modules(const Guest *guest);

/* The ID of the running thread, and how many threads there have been. */
int guest_thread_id(const Guest *guest);
int guest_threads_started(const Guest *guest);
bool guest_has_thread(const Guest *guest, int id);

/* The end of the stack that the running thread was started on. */
uint64_t guest_stack_top(const Guest *guest);
