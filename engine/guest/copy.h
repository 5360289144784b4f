/* Copies the memory of one guest to another of the same program. Files, signals and threads stay.
 */
#pragma once

#include "guest/guest.h"

/* A page that neither can write is taken to be the same in both, if it is mapped alike. */
bool guest_copy_memory(Guest *guest, const Guest *source, Error *error);

/* How many bytes that copies from this guest. */
size_t guest_copy_size(const Guest *guest);
