/* Writes the pipeline in the Kanata log format, version 4, which the Konata viewer reads. Its
 * stages are F from fetch, Ds from dispatch, X from issue and Cm from the result until commit. */
#pragma once

#include "sim/sim.h"

typedef struct {
    void (*write)(void *context, Bytes text);
    void *context;
} KanataSink;

typedef struct Kanata Kanata;

/* Records `count` instructions of sim_detail after the next `skip`, with their wrong paths. */
Kanata *kanata_begin(Sim *sim, uint64_t skip, uint64_t count, KanataSink sink);

/* Writes what is left, and frees it. */
void kanata_finish(Kanata *kanata);
