#include "base/buffer.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/alloc.h"

static void reserve(Buffer *buffer, size_t extra)
{
    buffer->data = alloc_grow(buffer->data, &buffer->capacity, buffer->size + extra + 1, 1);
}

void buffer_append(Buffer *buffer, const void *bytes, size_t size)
{
    reserve(buffer, size);
    if (size)
        memcpy(buffer->data + buffer->size, bytes, size);
    buffer->size += size;
    buffer->data[buffer->size] = '\0';
}

void buffer_append_text(Buffer *buffer, const char *text)
{
    buffer_append(buffer, text, strlen(text));
}

void buffer_printf(Buffer *buffer, const char *format, ...)
{
    va_list measuring;
    va_list writing;
    va_start(measuring, format);
    va_copy(writing, measuring);
    int length = vsnprintf(NULL, 0, format, measuring);
    if (length >= 0) {
        reserve(buffer, (size_t)length);
        vsnprintf((char *)buffer->data + buffer->size, (size_t)length + 1, format, writing);
        buffer->size += (size_t)length;
    }
    va_end(writing);
    va_end(measuring);
}

void buffer_clear(Buffer *buffer)
{
    buffer->size = 0;
    if (buffer->data)
        buffer->data[0] = '\0';
}

void buffer_free(Buffer *buffer)
{
    free(buffer->data);
    *buffer = (Buffer){0};
}

const char *buffer_text(const Buffer *buffer)
{
    return buffer->data ? (const char *)buffer->data : "";
}

Bytes buffer_bytes(const Buffer *buffer)
{
    return (Bytes){(const uint8_t *)buffer_text(buffer), buffer->size};
}

Bytes bytes_of_text(const char *text)
{
    return (Bytes){(const uint8_t *)text, strlen(text)};
}

bool buffer_read_file(Buffer *buffer, const char *path, size_t limit, Error *error)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return error_set(error, ERROR_INPUT, "cannot open %s: %s", path, strerror(errno));

    uint8_t chunk[1 << 16];
    size_t total = 0;
    while (total <= limit && !feof(file) && !ferror(file)) {
        size_t size = fread(chunk, 1, sizeof chunk, file);
        buffer_append(buffer, chunk, size);
        total += size;
    }
    int cause = ferror(file) ? errno : 0;
    fclose(file);
    if (cause)
        return error_set(error, ERROR_INPUT, "cannot read %s: %s", path, strerror(cause));
    if (total > limit)
        return error_set(error, ERROR_LIMIT, "%s is over the limit of %zu bytes", path, limit);
    return true;
}
