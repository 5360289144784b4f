/* Reads a tar or zip archive of input files. It touches no host file and starts no program. */
#pragma once

#include "experiment/archive/listing.h"

/* Takes the files' contents in pieces, one file after the other. */
typedef struct {
    bool (*write)(void *context, Bytes piece, Error *error);
    void *context;
} UnpackSink;

/* Fills in a new listing, which the caller frees even if this fails. The error names no field. */
bool unpack_archive(Bytes archive, UnpackSink sink, Listing *listing, Error *error);

/* The size of the largest archive that could be within the limits. */
uint64_t unpack_largest_archive(const Limits *limits);
