/* The socket that the server listens on, and addresses in the form HOST:PORT. */
#pragma once

#include "base/error.h"

typedef struct {
    int socket;
    bool on_loopback;
    char authority[96]; /* with the port that the system chose, if 0 was asked for */
} Listener;

/* `address` is HOST:PORT, [IPV6]:PORT, or a bare port on 127.0.0.1. */
bool listener_open(Listener *listener, const char *address, Error *error);

/* Whether HOST or HOST:PORT can only be this machine. No name is looked up. */
bool authority_is_loopback(const char *authority);
