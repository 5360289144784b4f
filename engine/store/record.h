/* Numbers as bytes that mean the same on every host: counts in LEB128, so that small ones are
 * short, and floating-point numbers bit for bit. */
#pragma once

#include "base/buffer.h"

void record_put_count(Buffer *record, uint64_t count);
void record_put_number(Buffer *record, double number);
void record_put_bytes(Buffer *record, Bytes bytes);

/* Start one as {bytes}. Once a read has gone past the end, every read gives zero. */
typedef struct {
    Bytes rest;
    bool broken;
} RecordReader;

uint64_t record_count(RecordReader *reader);
double record_number(RecordReader *reader);

/* A count that breaks the reader if it is over `most`. */
uint64_t record_count_to(RecordReader *reader, uint64_t most);

/* What record_put_bytes wrote, borrowed from the record. */
Bytes record_bytes(RecordReader *reader);

/* Copies bytes that were appended as they are. */
void record_copy(RecordReader *reader, void *bytes, size_t size);

/* Breaks the reader, for a record that makes no sense. Returns zero, like every read from now on.
 */
uint64_t record_give_up(RecordReader *reader);

/* The count of a list that follows. Each item takes a byte at least, so it is safe to allocate. */
size_t record_list_length(RecordReader *reader);

/* Whether all of the record was read, and no more. */
bool record_finished(const RecordReader *reader);
