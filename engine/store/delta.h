/* A series of states in a record, each as its difference from the one before. The encoding is ours
 * rather than a compressor's because sizes steer where checkpoints go, and so must be the same on
 * every host. */
#pragma once

#include "store/record.h"

/* Writes what turns `previous` into `state`, and makes it so. Both start with an empty buffer. */
void delta_put(Buffer *record, Buffer *previous, Bytes state);
void delta_apply(RecordReader *reader, Buffer *state);
