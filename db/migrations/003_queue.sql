-- Priorities, fair shares, the workers' machines and the collection of artifacts.

-- Who submitted it: a token's name, or '' where the server demands none.
ALTER TABLE experiments ADD owner text NOT NULL DEFAULT '';
-- 0 is low, 1 normal and 2 high.
ALTER TABLE experiments ADD priority smallint NOT NULL DEFAULT 1 CHECK (priority BETWEEN 0 AND 2);
-- It is not claimed until that experiment has ended, since that one stores what this one needs.
ALTER TABLE experiments ADD after_id bigint REFERENCES experiments ON DELETE SET NULL;
-- Its place in its owner's line. A queued experiment has none while it waits for `after_id`.
ALTER TABLE experiments ADD turn bigint;
-- It is the first of its submission: of all that one transaction queued.
ALTER TABLE experiments ADD opens boolean NOT NULL DEFAULT false;
-- Attempts lost with their worker, which says less against the experiment than `faults` do.
ALTER TABLE experiments ADD lapses integer NOT NULL DEFAULT 0;
UPDATE experiments SET turn = 0 WHERE status IN ('queued', 'running');

CREATE INDEX experiments_in_line ON experiments (owner, turn, id)
    WHERE status = 'queued' AND turn IS NOT NULL;
CREATE INDEX experiments_opening ON experiments (owner, priority, turn)
    WHERE status = 'queued' AND opens;
CREATE INDEX experiments_held ON experiments (after_id) WHERE status = 'queued' AND turn IS NULL;
CREATE INDEX ON experiments (after_id) WHERE after_id IS NOT NULL;
-- Each claim leaves a dead entry at the head of a line, which later claims step over.
ALTER TABLE experiments SET (autovacuum_vacuum_scale_factor = 0.02);

CREATE TABLE shares (
    owner     text PRIMARY KEY,
    -- The latest turn that has been served.
    clock     bigint NOT NULL,
    served_at timestamptz NOT NULL
);

-- A function keeps its plans, and those made for an empty queue would scan a full one. Hence the
-- settings on the functions below.

-- Stride scheduling within one owner's line. The experiments of a submission lie a stride apart,
-- so that submissions take turns whatever their sizes, and each step of priority makes the stride
-- 16 times shorter. A submission opens a stride after the clock, or after the last of its priority
-- that has yet to start; the -1 puts it ahead of those that are under way.
CREATE FUNCTION next_turn(whose text, level smallint, OUT next bigint, OUT first boolean)
LANGUAGE plpgsql SET enable_seqscan = off SET enable_sort = off AS $$
DECLARE
    memory text := 'axpsim.turn_' || level || md5(whose);
    previous bigint := nullif(current_setting(memory, true), '');
BEGIN
    first := previous IS NULL;
    IF first THEN
        previous := greatest(0, (SELECT clock FROM shares WHERE owner = whose),
                             (SELECT turn FROM experiments WHERE status = 'queued' AND opens
                              AND owner = whose AND priority = level
                              ORDER BY turn DESC LIMIT 1)) - 1;
    END IF;
    next := previous + (512 >> (4 * level));
    PERFORM set_config(memory, next::text, true);
END
$$;

CREATE FUNCTION join_line() RETURNS trigger LANGUAGE plpgsql SET enable_seqscan = off AS $$
BEGIN
    IF NEW.after_id IS NULL
       OR (SELECT status NOT IN ('queued', 'running') FROM experiments WHERE id = NEW.after_id) THEN
        SELECT * INTO NEW.turn, NEW.opens FROM next_turn(NEW.owner, NEW.priority);
    ELSE
        NEW.turn := NULL;
        NEW.opens := false;
    END IF;
    RETURN NEW;
END
$$;
CREATE TRIGGER join_line BEFORE INSERT OR UPDATE OF after_id ON experiments
    FOR EACH ROW WHEN (NEW.status = 'queued') EXECUTE FUNCTION join_line();

-- It skips what is locked, or it could deadlock with the cancellation of a sweep.
CREATE FUNCTION release_followers(leader bigint) RETURNS void
LANGUAGE plpgsql SET enable_seqscan = off AS $$
DECLARE
    follower bigint;
BEGIN
    FOR follower IN
        SELECT unnest(ARRAY(SELECT id FROM experiments
                            WHERE after_id = leader AND status = 'queued' AND turn IS NULL
                            FOR NO KEY UPDATE SKIP LOCKED)) ORDER BY 1
    LOOP
        UPDATE experiments SET (turn, opens) = (SELECT * FROM next_turn(owner, priority))
        WHERE id = follower;
    END LOOP;
    IF FOUND THEN
        PERFORM pg_notify('axpsim', 'queue');
    END IF;
END
$$;

CREATE FUNCTION leader_has_ended() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM release_followers(NEW.id);
    RETURN NULL;
END
$$;
-- Triggers fire in the order of their names, and some followers may just take the leader's result.
CREATE TRIGGER wake_followers AFTER UPDATE OF status ON experiments
    FOR EACH ROW WHEN (NEW.status NOT IN ('queued', 'running'))
    EXECUTE FUNCTION leader_has_ended();

-- Takes the head of one owner's line: the owner who holds the fewest workers, and of those the one
-- who has waited longest. It reads one index entry for each owner, and the running experiments.
CREATE FUNCTION claim_experiment(worker bigint, lease interval, OUT claimed bigint,
                                 OUT claimed_attempt integer)
LANGUAGE plpgsql SET enable_seqscan = off SET enable_bitmapscan = off SET enable_sort = off
SET enable_incremental_sort = off SET jit = off SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    chosen text;
    served bigint;
BEGIN
    FOR chosen IN
        WITH RECURSIVE waiting AS (
            (SELECT owner FROM experiments WHERE status = 'queued' AND turn IS NOT NULL
             ORDER BY owner, turn LIMIT 1)
            UNION ALL
            SELECT (SELECT owner FROM experiments
                    WHERE status = 'queued' AND turn IS NOT NULL AND owner > waiting.owner
                    ORDER BY owner, turn LIMIT 1)
            FROM waiting WHERE owner IS NOT NULL)
        SELECT owner FROM waiting
        LEFT JOIN shares USING (owner)
        LEFT JOIN (SELECT owner, count(*) FROM experiments WHERE status = 'running'
                   GROUP BY owner) AS held USING (owner)
        WHERE owner IS NOT NULL
        ORDER BY coalesce(held.count, 0), served_at NULLS FIRST, owner
    LOOP
        SELECT id INTO claimed FROM experiments
        WHERE status = 'queued' AND turn IS NOT NULL AND owner = chosen
        ORDER BY turn, id LIMIT 1 FOR NO KEY UPDATE SKIP LOCKED;
        EXIT WHEN claimed IS NOT NULL;
    END LOOP;
    IF claimed IS NULL THEN
        RETURN;
    END IF;

    UPDATE experiments SET status = 'running', attempt = attempt + 1, worker_id = worker,
                           started_at = now(), lease_until = now() + lease
    WHERE id = claimed RETURNING attempt, turn INTO claimed_attempt, served;
    IF claimed_attempt > 1 THEN
        DELETE FROM outputs WHERE experiment_id = claimed;
    END IF;

    -- A rival claim that holds the row is writing much the same, so this one need not wait.
    UPDATE shares SET clock = greatest(clock, served), served_at = clock_timestamp()
    WHERE owner = (SELECT owner FROM shares WHERE owner = chosen FOR NO KEY UPDATE SKIP LOCKED);
    IF NOT FOUND AND NOT EXISTS (SELECT FROM shares WHERE owner = chosen) THEN
        INSERT INTO shares VALUES (chosen, served, clock_timestamp()) ON CONFLICT DO NOTHING;
    END IF;
END
$$;

-- Equal for workers that draw on the same cores, and for those that see the same process ids.
ALTER TABLE workers ADD core_pool text NOT NULL DEFAULT '';
ALTER TABLE workers ADD pid_space text NOT NULL DEFAULT '';

-- To within a minute, when it was last uploaded, asked for, or let go by an experiment.
ALTER TABLE artifacts ADD used_at timestamptz NOT NULL DEFAULT now();

CREATE FUNCTION let_artifact_go() RETURNS trigger LANGUAGE plpgsql SET enable_seqscan = off AS $$
BEGIN
    UPDATE artifacts SET used_at = now()
    WHERE sha256 = (SELECT sha256 FROM artifacts
                    WHERE sha256 = OLD.sha256 AND used_at < now() - interval '1 minute'
                    FOR NO KEY UPDATE SKIP LOCKED);
    RETURN NULL;
END
$$;
CREATE TRIGGER let_go AFTER DELETE ON experiment_artifacts
    FOR EACH ROW EXECUTE FUNCTION let_artifact_go();
