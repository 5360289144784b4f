/* What every POST that queues work does: it reads a draft and its uploads, stores them in one
 * transaction, holds the caller to their quotas, and makes a retry under an Idempotency-Key safe.
 */
#pragma once

#include "analysis/extras.h"
#include "api/http/request.h"
#include "api/submit/service.h"
#include "api/submit/uploads.h"

/* What the body held. It lasts until `store` has returned, and the steps may change it. */
typedef struct {
    cJSON *draft;
    cJSON *extras; /* an object */
    Uploads uploads;
} Posted;

/* A step that fails gives 422, 413 or 503 by the kind of its error, unless it has itself replied.
 */
typedef struct {
    const char *collection;   /* such as "/v1/experiments": Location is this and the id */
    const ExtraField *extras; /* NULL if the route takes a bare definition */
    /* Before the transaction. */
    bool (*check)(Request *request, void *state, Posted *posted, Error *error);
    /* Within the transaction, which has stored the uploads. It sets request->id. */
    bool (*store)(Request *request, void *state, Error *error);
    /* Answers for request->id, and may wait. For a repeated request, it alone is called. */
    Handler *show;
    /* After `check` alone: what would be made. Only creation_preview calls it. */
    cJSON *(*preview)(void *state);
} Creation;

/* The caller releases what `state` holds afterwards, whichever steps have run. */
void creation_handle(Request *request, const Creation *creation, void *state);

/* Likewise, but it only checks the request, and answers with the preview. */
void creation_preview(Request *request, const Creation *creation, void *state);
