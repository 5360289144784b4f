/* Instructions as an assembler takes them, without the qualifiers of floating-point ones. */
#pragma once

#include "base/buffer.h"
#include "isa/instruction.h"

void disassemble(const Instruction *instruction, uint64_t pc, Buffer *out);
