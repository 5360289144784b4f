/* What a run leaves besides its result, as named runs of bytes that grow while it runs. */
#pragma once

#include "db/client/db.h"

#define OUTPUT_STDOUT "stdout"
#define OUTPUT_STDERR "stderr"
#define OUTPUT_SAMPLES "samples"
#define OUTPUT_FUNCTIONS "functions"
#define OUTPUT_FILES "files/" /* and the file's path */

/* Adds `chunk` to the output that the run calls `number`, which is created, even empty, on first
 * use. Call it after queue_renew, in one transaction. */
bool outputs_append(Db *db, int64_t experiment, uint32_t number, const char *name, uint64_t start,
                    Bytes chunk, Error *error);

/* An output as it stood at one moment. */
typedef struct {
    int64_t experiment; /* 0 if there is no such experiment */
    int64_t attempt;
    bool ended; /* the experiment has, and its worker has stored all that it will */
    bool done;
    bool exists;
    int64_t number;
    uint64_t size;
} Output;

bool outputs_find(Db *db, int64_t experiment, const char *name, Output *output, Error *error);

/* Appends the chunk that begins at `start`: nothing, if a later attempt has replaced the output. */
bool outputs_read_chunk(Db *db, const Output *output, uint64_t start, Buffer *chunk, Error *error);

/* Fills an empty buffer with all of it. */
bool outputs_read_whole(Db *db, const Output *output, Buffer *contents, Error *error);

/* The files that the guest wrote, in order, with the columns name and size. */
DbRows *outputs_list_files(Db *db, int64_t experiment, Error *error);
