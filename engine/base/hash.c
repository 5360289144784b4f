#include "base/hash.h"

#include <ctype.h>
#include <sodium/utils.h>
#include <string.h>

void hasher_init(Hasher *hasher)
{
    crypto_hash_sha256_init(&hasher->state);
}

void hasher_add(Hasher *hasher, Bytes bytes)
{
    if (bytes.size)
        crypto_hash_sha256_update(&hasher->state, bytes.data, bytes.size);
}

Digest hasher_finish(Hasher *hasher)
{
    unsigned char hash[crypto_hash_sha256_BYTES];
    crypto_hash_sha256_final(&hasher->state, hash);
    Digest digest;
    sodium_bin2hex(digest.hex, sizeof digest.hex, hash, sizeof hash);
    return digest;
}

Digest hash_bytes(Bytes bytes)
{
    Hasher hasher;
    hasher_init(&hasher);
    hasher_add(&hasher, bytes);
    return hasher_finish(&hasher);
}

bool digest_parse(const char *text, Digest *digest)
{
    static const char prefix[] = "sha256:";
    if (strncasecmp(text, prefix, strlen(prefix)) == 0)
        text += strlen(prefix);
    if (strspn(text, "0123456789abcdefABCDEF") != DIGEST_LENGTH || text[DIGEST_LENGTH])
        return false;
    for (size_t i = 0; i <= DIGEST_LENGTH; i++)
        digest->hex[i] = (char)tolower(text[i]);
    return true;
}
