/* A module of every kind, which goes wrong after 500 calls in the way that `fault` says. */
#include <sys/mman.h>

#include "../../../include/axpsim_module.h"

enum { NONE, CRASH, HANG, NONSENSE, EXIT, UNMAP, CRASH_AT_START, BAD_NAME, CRASH_IN_TRAIN };

static int fault, calls;
static int *volatile nowhere;
static uint64_t *trained, *unpaired, predicted_pc;

__attribute__((noinline)) static int go_wrong(void)
{
    if (++calls < 500)
        return 0;
    if (fault && calls == 500)
        printf("about to fail\n");
    if (fault == CRASH)
        return *nowhere;
    while (fault == HANG)
        nowhere = 0;
    if (fault == EXIT)
        exit(3);
    if (fault == UNMAP)
        mprotect((char *)axp_mailbox.calls + 8192 - (uintptr_t)axp_mailbox.calls % 8192, 8192,
                 PROT_READ);
    return fault == NONSENSE ? 77 : 0;
}

void axp_init(void)
{
    fault = (int)axp_parameter("fault", NONE);
    printf("%d sets of %d lines of %d\n", axp_sets(), axp_ways(), axp_line_size());
    trained = axp_counter(fault == BAD_NAME ? "a.b" : "trained");
    unpaired = axp_counter("unpaired");
    if (fault == CRASH_AT_START)
        *nowhere = 1;
}

int axp_predict(uint64_t pc)
{
    predicted_pc = pc;
    return go_wrong();
}

void axp_train(uint64_t pc, uint64_t next, int kind, int taken)
{
    ++*trained;
    *unpaired += (kind == AXP_CONDITIONAL && pc != predicted_pc) || (!taken && next != pc + 4);
    predicted_pc = 0;
    if (fault == CRASH_IN_TRAIN && *trained == 500)
        *nowhere = 1;
}

void axp_insert(int set, int way, uint64_t pc, uint64_t address, int type)
{
    (void)set, (void)way, (void)pc, (void)address, (void)type;
}

int axp_victim(int set, uint64_t pc, uint64_t address, int type)
{
    (void)set, (void)pc, (void)address, (void)type;
    return go_wrong();
}
