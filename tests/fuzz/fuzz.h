/* Fuzz targets. Each takes any bytes, and fails a cmocka assertion or trips a sanitizer if they
 * break a promise. A new one is a row in registry.c. */
#pragma once

#include "base/buffer.h"

/* A zeroed one is empty. */
typedef struct {
    Buffer *items;
    size_t count, capacity;
} Corpus;

typedef struct {
    const char *name;
    /* Gives 1 if the input was accepted and 0 if it was refused. */
    int (*run)(const uint8_t *data, size_t size);
    void (*seed)(Corpus *corpus); /* adds inputs that are accepted */
    unsigned rounds;              /* of the short pass */
} FuzzTarget;

extern const FuzzTarget *const fuzz_targets[]; /* NULL-terminated */

/* It takes over `input`. */
void corpus_add(Corpus *corpus, Buffer input);
void corpus_add_text(Corpus *corpus, const char *text);
void corpus_add_file(Corpus *corpus, const char *path);
void corpus_free(Corpus *corpus);

/* Takes a little-endian number of `size` bytes off the input; zeros once that is used up. */
uint64_t fuzz_take(Bytes *input, size_t size);

/* A refusal blames the input, with a message fit to show. */
void assert_clear_refusal(const Error *error);
