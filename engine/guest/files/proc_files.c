#include "guest/files/proc_files.h"

#include <inttypes.h>

#include "base/alloc.h"
#include "guest/files/file_tree.h"
#include "guest/process.h"

enum { KILOBYTE = 1024, NAME_COLUMN = 73 };

/* Bytes. Memory is resident once it counts against the limit. */
typedef struct {
    uint64_t mapped, resident, code, data, stack;
} Usage;

static Usage usage_of(const Guest *guest)
{
    const Memory *memory = &guest->memory;
    const AddressSpace *space = &guest->process->space;
    Usage usage = {.resident = memory->charged, .stack = space->stack_top - space->stack_bottom};
    for (const MemoryRange *range = memory->ranges; range < memory->ranges + memory->range_count;
         range++) {
        uint64_t size = range->end - range->start;
        unsigned rights = range->rights | range->reserved;
        usage.mapped += size;
        usage.data += rights & MEMORY_WRITE ? size : 0;
        usage.code += rights & MEMORY_EXECUTE && !(rights & MEMORY_WRITE) ? size : 0;
    }
    return usage;
}

/* Gives where the thing that holds `address` ends, or `end` if that is sooner. */
static uint64_t name_mapping(const Guest *guest, uint64_t address, uint64_t end, Buffer *name)
{
    const AddressSpace *space = &guest->process->space;
    const Module *module = modules_find(&guest->process->modules, address);
    uint64_t heap = memory_page_ceiling(space->heap_start);
    if (address >= space->stack_bottom && address < space->stack_top) {
        buffer_append_text(name, "[stack]");
        return smaller(end, space->stack_top);
    }
    if (address >= heap && address < space->heap_end) {
        buffer_append_text(name, "[heap]");
        return smaller(end, space->heap_end);
    }
    if (!module)
        return end;
    buffer_printf(name, "%s%s", *module->name ? "/lib/" : FILE_TREE_PROGRAM, module->name);
    return smaller(end, memory_page_ceiling(module->end));
}

static void write_maps(const Guest *guest, Buffer *text)
{
    const Memory *memory = &guest->memory;
    Buffer name = {0};
    for (size_t i = 0; i < memory->range_count; i++) {
        const MemoryRange *range = &memory->ranges[i];
        unsigned rights = range->rights | range->reserved;
        for (uint64_t start = range->start, end; start < range->end; start = end) {
            size_t line = text->size;
            buffer_clear(&name);
            end = name_mapping(guest, start, range->end, &name);
            buffer_printf(text, "%08" PRIx64 "-%08" PRIx64 " %c%c%c%c 00000000 00:00 0 ", start,
                          end, rights & MEMORY_READ ? 'r' : '-', rights & MEMORY_WRITE ? 'w' : '-',
                          rights & MEMORY_EXECUTE ? 'x' : '-',
                          shared_mappings_find(guest, start) ? 's' : 'p');
            int padding = name.size ? NAME_COLUMN - (int)(text->size - line) : 0;
            buffer_printf(text, "%*s%s\n", padding, "", buffer_text(&name));
        }
    }
    buffer_free(&name);
}

static void write_statm(const Guest *guest, Buffer *text)
{
    Usage usage = usage_of(guest);
    buffer_printf(text, "%" PRIu64 " %" PRIu64 " 0 %" PRIu64 " 0 %" PRIu64 " 0\n",
                  usage.mapped >> MEMORY_PAGE_BITS, usage.resident >> MEMORY_PAGE_BITS,
                  usage.code >> MEMORY_PAGE_BITS, usage.data >> MEMORY_PAGE_BITS);
}

static const char *process_name(const Guest *guest)
{
    return guest->process->threads.items[0].name;
}

static void write_size(Buffer *text, const char *label, uint64_t bytes)
{
    buffer_printf(text, "%s:\t%8" PRIu64 " kB\n", label, bytes / KILOBYTE);
}

static void write_status(const Guest *guest, Buffer *text)
{
    const Process *process = guest->process;
    Usage usage = usage_of(guest);
    buffer_printf(text, "Name:\t%s\nUmask:\t%04o\nState:\tR (running)\n", process_name(guest),
                  process->umask);
    buffer_printf(text, "Tgid:\t%d\nPid:\t%d\nPPid:\t%d\n", GUEST_PROCESS_ID, GUEST_PROCESS_ID,
                  GUEST_PARENT_ID);
    buffer_append_text(text, "TracerPid:\t0\nUid:\t1000\t1000\t1000\t1000\n"
                             "Gid:\t1000\t1000\t1000\t1000\n");
    write_size(text, "VmPeak", larger(process->space.peak_mapped, usage.mapped));
    write_size(text, "VmSize", usage.mapped);
    write_size(text, "VmHWM", larger(process->space.peak_resident, usage.resident));
    write_size(text, "VmRSS", usage.resident);
    write_size(text, "VmData", usage.data - smaller(usage.data, usage.stack));
    write_size(text, "VmStk", usage.stack);
    write_size(text, "VmExe", usage.code);
    write_size(text, "VmSwap", 0);
    buffer_printf(text, "Threads:\t%zu\nCpus_allowed:\t1\nCpus_allowed_list:\t0\n",
                  process->threads.count);
}

/* The fields up to the resident size; the rest of Linux's 52 are 0. */
static void write_stat(const Guest *guest, Buffer *text)
{
    enum { FIELDS_GIVEN = 24, FIELDS = 52, USUAL_PRIORITY = 20 };
    const ThreadTable *threads = &guest->process->threads;
    Usage usage = usage_of(guest);
    buffer_printf(text,
                  "%d (%s) R %d %d %d 0 -1 0 0 0 0 0 %" PRIu64 " 0 0 0 %d %d %zu 0 %" PRIu64
                  " %" PRIu64 " %" PRIu64,
                  GUEST_PROCESS_ID, process_name(guest), GUEST_PARENT_ID, GUEST_PROCESS_ID,
                  GUEST_PROCESS_ID, clock_ticks_in(clock_cpu_time(guest)),
                  USUAL_PRIORITY + threads->items[0].nice, threads->items[0].nice, threads->count,
                  clock_ticks_in(CLOCK_START_UPTIME), usage.mapped,
                  usage.resident >> MEMORY_PAGE_BITS);
    for (int field = FIELDS_GIVEN; field < FIELDS; field++)
        buffer_append_text(text, " 0");
    buffer_append_text(text, "\n");
}

static void write_cmdline(const Guest *guest, Buffer *text)
{
    Bytes arguments = space_arguments(guest);
    buffer_append(text, arguments.data, arguments.size);
}

static void write_meminfo(const Guest *guest, Buffer *text)
{
    (void)guest;
    static const char *const whole[] = {"MemTotal", "MemFree", "MemAvailable"};
    static const char *const empty[] = {"Buffers", "Cached", "SwapTotal", "SwapFree"};
    for (size_t i = 0; i < COUNT_OF(whole); i++)
        write_size(text, whole[i], PROC_TOTAL_MEMORY);
    for (size_t i = 0; i < COUNT_OF(empty); i++)
        write_size(text, empty[i], 0);
}

static uint64_t idle_time(const Guest *guest)
{
    return clock_uptime(guest) - clock_cpu_time(guest);
}

static void write_uptime(const Guest *guest, Buffer *text)
{
    const uint64_t hundredth = NANOSECONDS_PER_SECOND / 100;
    uint64_t up = clock_uptime(guest) / hundredth, idle = idle_time(guest) / hundredth;
    buffer_printf(text, "%" PRIu64 ".%02d %" PRIu64 ".%02d\n", up / 100, (int)(up % 100),
                  idle / 100, (int)(idle % 100));
}

static void write_system_stat(const Guest *guest, Buffer *text)
{
    static const char *const labels[] = {"cpu ", "cpu0"};
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        buffer_printf(text, "%s %" PRIu64 " 0 0 %" PRIu64 " 0 0 0 0 0 0\n", labels[i],
                      clock_ticks_in(clock_cpu_time(guest)), clock_ticks_in(idle_time(guest)));
    buffer_printf(text, "ctxt %" PRIu64 "\nbtime %" PRIu64 "\n", guest->process->threads.switches,
                  (CLOCK_START_DATE - CLOCK_START_UPTIME) / NANOSECONDS_PER_SECOND);
}

/* Nothing here tells of the simulated machine, so a program runs the same on all of them. */
static const struct {
    const char *path;
    void (*write)(const Guest *guest, Buffer *text);
    const char *text; /* if there is no `write` */
} files[] = {
    [PROC_THREAD_NAME] = {.path = "proc/self/comm"},
    {"proc/self/cmdline", .write = write_cmdline},
    {"proc/self/maps", .write = write_maps},
    {"proc/self/stat", .write = write_stat},
    {"proc/self/statm", .write = write_statm},
    {"proc/self/status", .write = write_status},
    {"proc/meminfo", .write = write_meminfo},
    {"proc/stat", .write = write_system_stat},
    {"proc/uptime", .write = write_uptime},
    {"proc/cpuinfo", .text = "cpu\t\t\t: Alpha\ncpu model\t\t: EV67\n"
                             "cycle frequency [Hz]\t: 1000000000\ntimer frequency [Hz]\t: 1024.00\n"
                             "page size [bytes]\t: 8192\ncpus detected\t\t: 1\n"
                             "cpus active\t\t: 1\n"},
    {"proc/sys/kernel/ngroups_max", .text = "65536\n"},
    {"proc/sys/vm/overcommit_memory", .text = "0\n"},
    {"sys/devices/system/cpu/online", .text = "0\n"},
    {"sys/devices/system/cpu/possible", .text = "0\n"},
    {"sys/devices/system/cpu/present", .text = "0\n"},
    {"sys/devices/system/cpu/cpu0/topology/core_siblings_list", .text = "0\n"},
    {"sys/devices/system/cpu/cpu0/topology/thread_siblings_list", .text = "0\n"},
};

size_t proc_file_count(void)
{
    return COUNT_OF(files);
}

const char *proc_file_path(size_t index)
{
    return files[index].path;
}

void proc_file_write(const Guest *guest, const Node *file, Buffer *text)
{
    size_t index = file->proc.index;
    const Thread *thread = thread_find(guest, file->proc.thread);
    if (index == PROC_THREAD_NAME)
        buffer_printf(text, "%s\n", thread ? thread->name : process_name(guest));
    else if (files[index].write)
        files[index].write(guest, text);
    else
        buffer_append_text(text, files[index].text);
}
