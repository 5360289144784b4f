/* Finds the parts of a multipart/form-data body (RFC 7578) as it streams by, without keeping their
 * contents. libmicrohttpd's own post processor will not do: it does not reliably tell where a part
 * begins, and takes a wrong boundary for an empty form. */
#pragma once

#include "base/buffer.h"

typedef struct {
    char *name;
    char *filename;       /* NULL unless the part is an upload */
    uint64_t start, size; /* of its contents, within the body */
} Part;

typedef struct {
    Part *parts;
    size_t count;

    size_t capacity, most_parts;
    enum { MULTIPART_CONTENTS, MULTIPART_HEADERS, MULTIPART_ENDED } state;
    char *delimiter;
    Buffer window;  /* what has come and is not yet understood */
    uint64_t taken; /* bytes of the body so far */
} Multipart;

/* Call multipart_free even if it fails. */
bool multipart_start(Multipart *form, const char *content_type, size_t most_parts, Error *error);
bool multipart_feed(Multipart *form, Bytes bytes, Error *error);
bool multipart_finish(const Multipart *form, Error *error);
void multipart_free(Multipart *form);
