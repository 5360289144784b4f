/* A module of all three kinds that misbehaves as its script says. The fuzzer writes the script into
 * the binary, after the marker. */
#include <sys/mman.h>

#include "../../../include/axpsim_module.h"

enum { STEPS = 64, PAGE = 8192 };

typedef struct {
    uint8_t action;
    uint8_t wait; /* for so many calls; the first is axp_init */
    uint16_t offset;
    uint8_t unused[4];
    uint64_t value;
} Step;

static volatile struct {
    char marker[16];
    Step steps[STEPS];
} script = {"script follows:", {{0}}};

static size_t position, waited;
static int answer;

static void act(Step step)
{
    uint64_t *word = (uint64_t *)&axp_mailbox + step.offset % (sizeof axp_mailbox / sizeof *word);
    char *page = (char *)word - (uintptr_t)word % PAGE;
    char text[sizeof step.value + 1] = "";
    memcpy(text, &step.value, sizeof step.value);
    if (step.action == 1)
        answer = (int)step.value;
    else if (step.action == 2)
        *(volatile uint64_t *)word = step.value;
    else if (step.action == 3)
        *axp_counter(text) += step.offset;
    else if (step.action == 4)
        axp_parameter(text, 0);
    else if (step.action == 5)
        axp_prefetch(step.value);
    else if (step.action == 6)
        fputs(text, stderr);
    else if (step.action == 7)
        mprotect(page, PAGE, (int)step.value);
    else if (step.action == 8)
        free(calloc(step.offset, 64));
}

static int follow_script(void)
{
    for (; position < STEPS && waited >= script.steps[position].wait; position++, waited = 0)
        act(script.steps[position]);
    waited++;
    return answer;
}

void axp_init(void)
{
    follow_script();
}

int axp_predict(uint64_t pc)
{
    (void)pc;
    return follow_script();
}

void axp_train(uint64_t pc, uint64_t next, int kind, int taken)
{
    (void)pc, (void)next, (void)kind, (void)taken;
    follow_script();
}

void axp_access(uint64_t pc, uint64_t address, int type, int result)
{
    (void)pc, (void)address, (void)type, (void)result;
    follow_script();
}

void axp_insert(int set, int way, uint64_t pc, uint64_t address, int type)
{
    (void)set, (void)way, (void)pc, (void)address, (void)type;
    follow_script();
}

int axp_victim(int set, uint64_t pc, uint64_t address, int type)
{
    (void)set, (void)pc, (void)address, (void)type;
    return follow_script();
}
