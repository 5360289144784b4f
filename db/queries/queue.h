/* Experiments as workers see them: claimed under a lease, kept alive, and ended once.
 *
 *     queued  -> running     queue_claim, queue_preempt
 *     running -> done        queue_finish
 *     running -> failed      queue_fail; queue_retry or queue_expire, once too often
 *     running -> queued      the same two; queue_release; and, with no attempt counted,
 *                            queue_decline, queue_undo and queue_preempt
 *
 * A user may cancel or delete an experiment at any moment. The order of claims is set by
 * schema/claims.sql; an experiment that comes back keeps its turn, and so goes next, unless it made
 * way for its own owner. */
#pragma once

#include "base/hash.h"
#include "db/client/db.h"

/* An experiment fails when this many of its simulators have died, or this many of its workers. */
enum { QUEUE_MOST_FAULTS = 3, QUEUE_MOST_LAPSES = 10 };

/* The right to run an experiment. A later claim or a deletion voids it, and a cancellation leaves
 * only the right to store output. */
typedef struct {
    int64_t id; /* 0 when there was nothing to claim */
    int64_t attempt, worker;
    bool faulted_elsewhere;    /* it has had a fault on another worker */
    char *definition, *limits; /* JSON */
    char *owner;
    char *engine_version; /* that the server which accepted it would give its result */
    Digest isolation_key; /* equal for experiments of one owner, binary and limits */
} Claim;

/* Takes the experiment whose turn it is, and drops what earlier attempts wrote. */
bool queue_claim(Db *db, int64_t worker, unsigned lease_seconds, Claim *claim, Error *error);
void claim_free(Claim *claim);

/* Undoes the claim, for a worker that cannot read the experiment. That worker is not offered it
 * again, and the attempt does not count. */
bool queue_decline(Db *db, const Claim *claim, Error *error);

/* Whether nothing is queued that `worker` could claim, now or once a running experiment has ended,
 * and no lease has run out. */
bool queue_is_drained(Db *db, int64_t worker, bool *drained, Error *error);

/* The fencing check. It extends the lease, and keeps the claim from being voided until the
 * transaction ends; a void claim fails with ERROR_CANCELLED. `progress` is JSON, or NULL to keep
 * the last. So that a frozen worker does not keep it for ever, give `db` a timeout of one lease. */
bool queue_renew(Db *db, const Claim *claim, unsigned lease_seconds, const char *progress,
                 Error *error);

/* In place of queue_renew, once the experiment was cancelled. `lease_seconds` is 0 with the last of
 * its output. */
bool queue_renew_cancelled(Db *db, const Claim *claim, unsigned lease_seconds, Error *error);

/* Each ends the attempt, and comes after queue_renew in one transaction. */
bool queue_finish(Db *db, const Claim *claim, const char *result, const Digest *work, Error *error);
bool queue_fail(Db *db, const Claim *claim, const char *failure, Error *error);
bool queue_retry(Db *db, const Claim *claim, const char *failure, Error *error);
bool queue_release(Db *db, const Claim *claim, Error *error);
bool queue_undo(Db *db, const Claim *claim, Error *error);

/* If the experiment should make way for one that waits, hands it back and claims that one. Else
 * `successor` has no id. */
bool queue_preempt(Db *db, const Claim *claim, unsigned lease_seconds, Claim *successor,
                   Error *error);

/* Takes back every experiment whose lease was already seen to have run out `grace_seconds` ago, and
 * that of `dead_worker` unless it is 0. After an outage of any kind, workers thus have that long to
 * renew. For the same reason, a connection that is younger than that takes back no lease. */
bool queue_expire(Db *db, int64_t dead_worker, unsigned grace_seconds, const char *failure,
                  Error *error);

/* Lets go the experiments that still wait for one that has ended. They are normally let go as it
 * ends, but not those that were then locked or not yet committed. */
bool queue_release_stragglers(Db *db, Error *error);
