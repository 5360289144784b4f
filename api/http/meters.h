/* Holds requests to the quotas that one server counts for itself: each token's rate and what it has
 * open, and the waits of all together. It belongs to the thread that serves the sockets. */
#pragma once

#include "api/http/request.h"

typedef struct Meter Meter;

/* Set `most_waits`, and zero the rest. */
typedef struct {
    size_t most_waits;
    _Atomic size_t waits; /* any thread may read it */
    Meter *first;
} Meters;

/* What one request has taken. Zeroed, it is nothing. */
typedef struct {
    Meter *meter; /* NULL without a token */
    bool waits;
    uint64_t bytes;
} Ticket;

/* These answer the request if they refuse it. `now` is by monotonic_milliseconds. */
bool meters_admit(Meters *meters, Request *request, int64_t now, Ticket *ticket);

/* Bodies that are still arriving fill the server's disk, so together they are held to `stored`.
 * `size` is how large this one is now known to be. */
bool meters_admit_body(Request *request, uint64_t size, Ticket *ticket);

void meters_release(Meters *meters, Ticket *ticket);
void meters_free(Meters *meters);
