-- Keeps the table `queue` in step with `experiments`, and gives each row its turn.
--
-- A function keeps its plans, and one that was made for an empty queue would scan a full one. Hence
-- enable_seqscan = off, here and in claims.sql.

CREATE OR REPLACE FUNCTION stride_of(level smallint) RETURNS integer LANGUAGE sql IMMUTABLE AS $$
    SELECT 512 >> (4 * level)
$$;

-- Stride scheduling within one owner's line. The experiments of a submission lie a stride apart,
-- so that submissions take turns whatever their sizes, and each step of priority makes the stride
-- 16 times shorter. A submission opens a stride after the clock, or after the last of its priority
-- that has yet to start; the -1 puts it ahead of those that are under way.
CREATE OR REPLACE FUNCTION next_turn(whose text, level smallint,
                                     OUT next bigint, OUT first boolean)
LANGUAGE plpgsql AS $$
DECLARE
    memory text := 'axpsim.turn_' || level || md5(whose);
    previous bigint := nullif(current_setting(memory, true), '');
BEGIN
    first := previous IS NULL;
    IF first THEN
        previous := greatest(0, (SELECT clock FROM shares WHERE owner = whose),
                             (SELECT turn FROM queue WHERE NOT running AND opens
                              AND owner = whose AND priority = level
                              ORDER BY turn DESC LIMIT 1)) - 1;
    END IF;
    next := previous + stride_of(level);
    PERFORM set_config(memory, next::text, true);
END
$$;

-- An experiment that waits for another, its leader, gets its turn when that one ends.
CREATE OR REPLACE FUNCTION enqueue() RETURNS trigger
LANGUAGE plpgsql SET enable_seqscan = off AS $$
DECLARE
    leader bigint;
    place bigint;
    first boolean := false;
BEGIN
    IF NEW.after_id IS NOT NULL THEN
        leader := (SELECT id FROM queue WHERE id = NEW.after_id);
    END IF;
    IF leader IS NULL THEN
        SELECT * INTO place, first FROM next_turn(NEW.owner, NEW.priority);
    END IF;
    IF TG_OP = 'INSERT' THEN
        INSERT INTO queue (id, owner, priority, dynamic, after_id, turn, opens)
        VALUES (NEW.id, NEW.owner, NEW.priority, NEW.dynamic, leader, place, first);
    ELSE
        UPDATE queue SET owner = NEW.owner, after_id = leader, turn = place, opens = first
        WHERE id = NEW.id;
    END IF;
    RETURN NULL;
END
$$;
DROP TRIGGER IF EXISTS enqueue ON experiments;
CREATE TRIGGER enqueue AFTER INSERT OR UPDATE OF after_id ON experiments
    FOR EACH ROW WHEN (NEW.status = 'queued') EXECUTE FUNCTION enqueue();

-- It runs before the update, so that a leader's followers that end with it are not first released.
CREATE OR REPLACE FUNCTION follow_status() RETURNS trigger
LANGUAGE plpgsql SET enable_seqscan = off AS $$
BEGIN
    IF NEW.status IN ('queued', 'running') THEN
        UPDATE queue SET running = (NEW.status = 'running') WHERE id = NEW.id;
    ELSE
        DELETE FROM queue WHERE id = NEW.id;
    END IF;
    -- A host whose workers die and restart would be the first to claim it again, every time.
    IF NEW.lapses > greatest(OLD.lapses, 1) THEN
        UPDATE queue SET faulted_hosts = faulted_hosts || (find_worker(OLD.worker_id)).host
        WHERE id = NEW.id;
    END IF;
    RETURN NEW;
END
$$;
DROP TRIGGER IF EXISTS follow_status ON experiments;
CREATE TRIGGER follow_status BEFORE UPDATE OF status ON experiments
    FOR EACH ROW EXECUTE FUNCTION follow_status();

-- It skips what is locked, or it could deadlock with the cancellation of a sweep.
CREATE OR REPLACE FUNCTION release_followers(leader bigint) RETURNS void
LANGUAGE plpgsql SET enable_seqscan = off AS $$
DECLARE
    follower bigint;
BEGIN
    FOR follower IN
        SELECT unnest(ARRAY(SELECT id FROM queue WHERE after_id = leader
                            FOR NO KEY UPDATE SKIP LOCKED)) ORDER BY 1
    LOOP
        UPDATE queue SET (turn, opens) = (SELECT * FROM next_turn(owner, priority)), after_id = NULL
        WHERE id = follower;
    END LOOP;
    IF FOUND THEN
        PERFORM pg_notify('axpsim', 'queue');
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION leader_has_ended() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM release_followers(NEW.id);
    RETURN NULL;
END
$$;
-- Triggers fire in the order of their names, and some followers may just take the leader's result.
DROP TRIGGER IF EXISTS wake_followers ON experiments;
CREATE TRIGGER wake_followers AFTER UPDATE OF status ON experiments
    FOR EACH ROW WHEN (NEW.status NOT IN ('queued', 'running'))
    EXECUTE FUNCTION leader_has_ended();
