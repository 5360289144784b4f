#include "isa/execute.h"

TrapKind isa_check_odd_access(Cpu *cpu, const Memory *memory, const Instruction *instruction,
                              uint64_t address)
{
    bool stores = instruction->class == CLASS_STORE;
    unsigned right = stores ? MEMORY_WRITE : MEMORY_READ;
    if (!memory_allows(memory, address, right) ||
        !memory_allows(memory, address + instruction->size - 1, right))
        return stores ? TRAP_WRITE : TRAP_READ;
    if (instruction->flags & INSTRUCTION_LOCKED)
        return TRAP_UNALIGNED;
    cpu->unaligned++;
    return TRAP_NONE;
}
