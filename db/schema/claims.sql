-- Which worker runs which experiment: fair shares between owners, retries on other hosts, and
-- pre-emption. An experiment's row is locked before its row in `queue`.

CREATE OR REPLACE FUNCTION is_fit(worker workers) RETURNS boolean LANGUAGE sql STABLE AS $$
    SELECT worker.expires_at > now() AND worker.problem IS NULL
$$;

CREATE OR REPLACE FUNCTION can_run(worker workers, job queue) RETURNS boolean
LANGUAGE sql IMMUTABLE AS $$
    SELECT worker.id <> ALL (job.declined_by)
       AND (job.dynamic AND NOT worker.has_libraries) IS NOT TRUE
$$;

-- 2 if the job has had a fault on this worker, 1 if a fault or a lapse on its host, and else 0.
CREATE OR REPLACE FUNCTION nearness_to_faults(worker workers, job queue) RETURNS integer
LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE WHEN worker.id = ANY (job.faulted_workers) THEN 2
                WHEN worker.host = ANY (job.faulted_hosts) THEN 1 ELSE 0 END
$$;

CREATE OR REPLACE FUNCTION has_better_worker(worker workers, job queue) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (SELECT FROM workers other WHERE is_fit(other) AND can_run(other, job)
                   AND nearness_to_faults(other, job) < nearness_to_faults(worker, job));
END
$$;

CREATE OR REPLACE FUNCTION may_claim(worker workers, job queue) RETURNS boolean
LANGUAGE sql STABLE AS $$
    SELECT can_run(worker, job)
       AND (job.faulted_hosts = '{}' OR NOT has_better_worker(worker, job))
$$;

-- A worker that was silent for a lease has lost its row, until it next announces itself.
CREATE OR REPLACE FUNCTION find_worker(wanted bigint, OUT worker workers)
LANGUAGE plpgsql STABLE AS $$
BEGIN
    SELECT * INTO worker FROM workers WHERE id = wanted;
    worker.id := wanted;
END
$$;

-- Those with work to claim: first who holds the fewest workers, and of those who has waited
-- longest. It reads one index entry for each owner, and the running experiments.
CREATE OR REPLACE FUNCTION waiting_owners() RETURNS TABLE (owner text, held bigint)
LANGUAGE sql STABLE AS $$
    WITH RECURSIVE waiting AS (
        (SELECT owner FROM queue WHERE NOT running AND turn IS NOT NULL
         ORDER BY owner, turn LIMIT 1)
        UNION ALL
        SELECT (SELECT owner FROM queue
                WHERE NOT running AND turn IS NOT NULL AND owner > waiting.owner
                ORDER BY owner, turn LIMIT 1)
        FROM waiting WHERE owner IS NOT NULL)
    SELECT owner, (SELECT count(*) FROM queue WHERE running AND owner = waiting.owner) AS held
    FROM waiting WHERE owner IS NOT NULL
    ORDER BY held, (SELECT served_at FROM shares WHERE owner = waiting.owner) NULLS FIRST, owner
$$;

-- Gives the number of the attempt, or NULL if another is claiming or cancelling the job.
CREATE OR REPLACE FUNCTION start_attempt(job queue, worker bigint, lease interval,
                                         OUT started integer)
LANGUAGE plpgsql AS $$
BEGIN
    IF (SELECT status FROM experiments WHERE id = job.id FOR NO KEY UPDATE SKIP LOCKED)
       IS DISTINCT FROM 'queued' THEN
        RETURN;
    END IF;
    UPDATE experiments SET status = 'running', attempt = attempt + 1, worker_id = worker,
                           started_at = now(), lease_until = now() + lease
    WHERE id = job.id RETURNING attempt INTO started;
    DELETE FROM outputs WHERE experiment_id = job.id;

    -- A concurrent claim that holds the row is writing much the same, so this one need not wait.
    UPDATE shares SET clock = greatest(clock, job.turn), served_at = clock_timestamp()
    WHERE owner = (SELECT owner FROM shares WHERE owner = job.owner FOR NO KEY UPDATE SKIP LOCKED);
    IF NOT FOUND AND NOT EXISTS (SELECT FROM shares WHERE owner = job.owner) THEN
        INSERT INTO shares VALUES (job.owner, job.turn, clock_timestamp()) ON CONFLICT DO NOTHING;
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION undo_attempt(job bigint) RETURNS void LANGUAGE sql AS $$
    UPDATE experiments SET status = 'queued', attempt = attempt - 1, worker_id = NULL,
                           started_at = NULL, lease_until = NULL, progress = NULL
    WHERE id = job
$$;

CREATE OR REPLACE FUNCTION claim_next(worker bigint, lease interval,
                                      OUT claimed bigint, OUT claimed_attempt integer)
LANGUAGE plpgsql SET enable_seqscan = off AS $$
DECLARE
    me workers := find_worker(worker);
    chosen text;
    job queue;
BEGIN
    FOR chosen IN SELECT owner FROM waiting_owners() LOOP
        job.turn := -1;
        job.id := 0;
        LOOP
            SELECT * INTO job FROM queue next
            WHERE NOT running AND owner = chosen AND (turn, id) > (job.turn, job.id)
              AND turn IS NOT NULL AND may_claim(me, next)
            ORDER BY turn, id LIMIT 1;
            EXIT WHEN NOT FOUND;
            claimed_attempt := start_attempt(job, worker, lease);
            IF claimed_attempt IS NOT NULL THEN
                claimed := job.id;
                RETURN;
            END IF;
        END LOOP;
    END LOOP;
END
$$;

-- The running experiment that should make way for `job`, whose owner holds `held` workers.
--
-- Where each owner has one worker or none, any exchange only moves the shortfall. There the later
-- submission wins unless it alone is of low priority, so the worker is never taken back, and a
-- sweep does so only for its first run.
CREATE OR REPLACE FUNCTION preemption_victim(job queue, held bigint) RETURNS bigint
LANGUAGE plpgsql STABLE AS $$
DECLARE
    wins_ties boolean := held = 0 AND
        (job.opens OR (SELECT sweep_id IS NULL FROM experiments WHERE id = job.id));
BEGIN
    RETURN (
        SELECT victim.id
        FROM (SELECT *, count(*) OVER (PARTITION BY owner) AS share FROM queue WHERE running) victim,
             LATERAL (SELECT e.started_at FROM experiments e JOIN workers w ON w.id = worker_id
                      WHERE e.id = victim.id AND lease_until > now()
                        AND may_claim(w, job)) attempt
        WHERE preemptions < 2 AND CASE
            WHEN owner = job.owner THEN priority < job.priority
            ELSE share > held + 1
                 OR (wins_ties AND (job.priority > 0, job.id) > (priority > 0, victim.id)) END
        ORDER BY share DESC, priority, started_at DESC, victim.id DESC LIMIT 1);
END
$$;

CREATE OR REPLACE FUNCTION has_idle_worker(job queue) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (SELECT FROM workers w WHERE is_fit(w) AND may_claim(w, job) AND id NOT IN (
        SELECT worker_id FROM experiments WHERE status = 'running' AND worker_id IS NOT NULL));
END
$$;

-- For one that makes way for its own owner's `job`: a stride later, but still ahead of its equals.
-- With its old turn it would start again between the runs of that job's submission, and soon could
-- not be pre-empted.
CREATE OR REPLACE FUNCTION turn_after_preemption(victim queue, job queue) RETURNS bigint
LANGUAGE sql STABLE AS $$
    SELECT coalesce(min(turn), job.turn + stride_of(victim.priority)) FROM queue
    WHERE NOT running AND owner = victim.owner AND priority = victim.priority AND id <> victim.id
      AND turn < job.turn + stride_of(victim.priority)
$$;

-- Hands a worker's locked experiment back, if that should make way, and claims the one that waits.
-- A high priority is always near the head of its line, behind only those that were handed back.
CREATE OR REPLACE FUNCTION preempt(worker bigint, lease interval, own bigint,
                                   OUT claimed bigint, OUT claimed_attempt integer)
LANGUAGE plpgsql AS $$
DECLARE
    me workers := find_worker(worker);
    claimant record;
    job queue;
BEGIN
    FOR claimant IN SELECT * FROM waiting_owners() LOOP
        SELECT * INTO job FROM (
            SELECT * FROM queue next
            WHERE NOT running AND owner = claimant.owner AND turn IS NOT NULL
              AND may_claim(me, next)
            ORDER BY turn, id LIMIT 256) head
        ORDER BY priority DESC, turn, id LIMIT 1;
        CONTINUE WHEN NOT FOUND;
        CONTINUE WHEN preemption_victim(job, claimant.held) IS DISTINCT FROM own;
        CONTINUE WHEN has_idle_worker(job);
        claimed_attempt := start_attempt(job, worker, lease);
        IF claimed_attempt IS NOT NULL THEN
            claimed := job.id;
            PERFORM undo_attempt(own);
            UPDATE queue victim SET preemptions = preemptions + 1, turn = CASE
                WHEN owner = job.owner THEN turn_after_preemption(victim, job) ELSE turn END
            WHERE id = own;
            RETURN;
        END IF;
    END LOOP;
END
$$;
