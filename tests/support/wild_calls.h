/* Random system calls that often succeed, and what must hold of a guest after any of them. */
#pragma once

#include "base/random.h"
#include "guest/guest.h"

#define WILD_LIMITS ((GuestLimits){.memory = 24 << 20, .output = 1 << 20})

uint64_t wild_call_number(Random *random);

/* An argument: an edge, a flag, a small number, or an address in the arena. */
uint64_t wild_value(Random *random);

/* Maps the arena if it is not there, and fills it with paths and wild values. */
void wild_refill_arena(Guest *guest, Random *random);

/* For a guest with WILD_LIMITS. */
void assert_guest_sound(const Guest *guest);
