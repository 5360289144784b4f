/* Single instructions that trap, from traps.S. */
#pragma once

long load_quadword(const void *address);
long load_locked(const void *address);
void store_quadword(void *address);
long add_trapping(long a, long b);
void run_illegal_opcode(void);
void run_breakpoint(void);
void run_software_trap(long code);
