#include "sim/execute_group.h"

TrapKind execute_any(Cpu *cpu, const Memory *memory, const Instruction *instruction, uint64_t pc,
                     Effect *effect)
{
    return isa_execute(cpu, memory, instruction, pc, effect);
}
