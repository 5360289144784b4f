/* SHA-256, the identity of artifacts and of work. */
#pragma once

#include <sodium/crypto_hash_sha256.h>

#include "base/buffer.h"

enum { DIGEST_LENGTH = 64 };

typedef struct {
    char hex[DIGEST_LENGTH + 1]; /* lower case */
} Digest;

typedef struct {
    crypto_hash_sha256_state state;
} Hasher;

void hasher_init(Hasher *hasher);
void hasher_add(Hasher *hasher, Bytes bytes);
Digest hasher_finish(Hasher *hasher);

Digest hash_bytes(Bytes bytes);

/* Accepts 64 hexadecimal digits in either case, with or without "sha256:" before them. */
bool digest_parse(const char *text, Digest *digest);
