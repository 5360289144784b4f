#include "tests/support/rig.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static MachineConfig changed(MachineConfig config, const char *settings)
{
    Error error;
    if (!options_set_all(machine_options, &config, settings, &error) ||
        !machine_config_check(&config, "", &error))
        fail_msg("%s", error.message);
    return config;
}

MachineConfig rig_config(const char *settings)
{
    return changed(machine_config_default(), settings);
}

MachineConfig rig_ideal_config(const char *settings)
{
    return changed(rig_config("core.fetch_width=8 core.decode_width=8 core.issue_width=8 "
                              "core.commit_width=8 core.integer_queue=none core.float_queue=none "
                              "units.integer_alus=8 units.integer_multipliers=8 "
                              "units.memory_ports=8 units.float_adders=8 units.float_multipliers=8 "
                              "branch.predictor=perfect l1i.size=none l1i.latency=1 l1d.size=none "
                              "itlb.entries=none dtlb.entries=none memory.contention=false"),
                   settings);
}

Rig rig_open(MachineConfig config)
{
    Rig rig = {.machine = machine_create(&config), .code = code_create()};
    rig.detail = detail_create(rig.machine);
    rig.cpu = (Cpu){.reg[RIG_BASE] = RIG_DATA, .pc = RIG_CODE, .fpcr = FPCR_DYN_NEAREST};
    assert_true(memory_create(&rig.memory, 2 * RIG_DATA_SIZE, NULL));
    assert_true(memory_map(&rig.memory, RIG_CODE, MEMORY_PAGE_SIZE,
                           MEMORY_READ | MEMORY_WRITE | MEMORY_EXECUTE, NULL));
    assert_true(memory_map(&rig.memory, RIG_DATA, RIG_DATA_SIZE, MEMORY_READ | MEMORY_WRITE, NULL));
    return rig;
}

void rig_close(Rig *rig)
{
    detail_destroy(rig->detail);
    machine_destroy(rig->machine);
    code_destroy(rig->code);
    memory_destroy(&rig->memory);
}

void rig_emit(Rig *rig, unsigned count, uint32_t word)
{
    for (unsigned i = 0; i < count; i++)
        assert_true(memory_write(&rig->memory, RIG_CODE + 4 * rig->length++, &word, sizeof word));
}

void rig_poke(Rig *rig, uint64_t address, uint64_t value)
{
    assert_true(memory_write(&rig->memory, address, &value, sizeof value));
}

uint64_t rig_stack_total(const Counters *counters)
{
    uint64_t total = 0;
    for (int part = 0; part < STACK_COUNT; part++) {
        assert_in_range(counters->stack[part], 0, counters->cycles);
        total += counters->stack[part];
    }
    return total;
}

Counters rig_run(Rig *rig, uint64_t count)
{
    Counters *counters = machine_counters(rig->machine);
    *counters = (Counters){0};
    detail_drain(rig->detail);
    rig->cpu.pc = RIG_CODE;
    Trap trap = detail_run(rig->detail, &rig->cpu, &rig->memory, rig->code, count);
    assert_int_equal(trap.kind, TRAP_NONE);
    assert_int_equal(counters->instructions, count);
    assert_int_equal(rig_stack_total(counters), counters->cycles);
    return *counters;
}

uint64_t rig_finish(Rig *rig)
{
    uint64_t cycles = rig_run(rig, rig->length).cycles;
    rig_close(rig);
    return cycles;
}
