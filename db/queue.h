/* Experiments as workers see them: claimed under a lease, kept alive, and ended once.
 *
 *     queued  -> running     queue_claim
 *     running -> done        queue_finish
 *     running -> failed      queue_fail; queue_retry or queue_expire, the third time
 *     running -> queued      queue_release; queue_retry or queue_expire
 *
 * A user may cancel or delete an experiment at any moment. */
#pragma once

#include "base/hash.h"
#include "db/db.h"

/* The right to run an experiment. A later claim, a cancellation or a deletion voids it. */
typedef struct {
    int64_t id; /* 0 when there was nothing to claim */
    int64_t attempt;
    char *definition, *limits; /* JSON */
} Claim;

/* Takes the oldest queued experiment, and drops what earlier attempts wrote. */
bool queue_claim(Db *db, int64_t worker, unsigned lease_seconds, Claim *claim, Error *error);
void claim_free(Claim *claim);

/* The fence. It extends the lease, and keeps the claim from being voided until the transaction
 * ends; a void claim fails with ERROR_CANCELLED. `progress` is JSON, or NULL to keep the last. */
bool queue_renew(Db *db, const Claim *claim, unsigned lease_seconds, const char *progress,
                 Error *error);

/* Each ends the attempt, and comes after queue_renew in one transaction. */
bool queue_finish(Db *db, const Claim *claim, const char *result, const Digest *work, Error *error);
bool queue_fail(Db *db, const Claim *claim, const char *failure, Error *error);
bool queue_retry(Db *db, const Claim *claim, const char *failure, Error *error);
bool queue_release(Db *db, const Claim *claim, Error *error);

/* Does as queue_retry for every experiment whose lease has run out. */
bool queue_expire(Db *db, const char *failure, Error *error);
