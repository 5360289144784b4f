/* Bytes, a borrowed view, and Buffer, an owned run of bytes that grows. A zeroed Buffer is empty.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

typedef struct {
    const uint8_t *data;
    size_t size;
} Bytes;

typedef struct {
    uint8_t *data; /* followed by a NUL once anything has been appended */
    size_t size;
    size_t capacity;
} Buffer;

void buffer_append(Buffer *buffer, const void *bytes, size_t size);
void buffer_append_text(Buffer *buffer, const char *text);
void buffer_printf(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2);
void buffer_clear(Buffer *buffer);
void buffer_free(Buffer *buffer);

/* The contents as a C string, valid until the buffer changes. */
const char *buffer_text(const Buffer *buffer);
Bytes buffer_bytes(const Buffer *buffer);
Bytes bytes_of_text(const char *text);

/* Appends a host file, or fails with ERROR_LIMIT if it holds more than `limit` bytes. */
bool buffer_read_file(Buffer *buffer, const char *path, size_t limit, Error *error);
