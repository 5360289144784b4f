-- What follows from a change to an experiment: notifications, progress, and the release of its
-- outputs.

CREATE OR REPLACE FUNCTION rfc3339(moment timestamptz) RETURNS text LANGUAGE sql STABLE AS $$
    SELECT to_char(moment AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')
$$;

-- Sends the topic 'queue' when there is work to claim, and 'experiment ID' when an experiment or
-- its reference has ended.
CREATE OR REPLACE FUNCTION announce_experiment() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP = 'DELETE' THEN
        PERFORM pg_notify('axpsim', 'experiment ' || OLD.id);
    ELSIF NEW.status = 'queued' THEN
        PERFORM pg_notify('axpsim', 'queue');
    ELSIF NEW.status <> 'running' AND TG_OP = 'UPDATE' THEN
        PERFORM pg_notify('axpsim', 'experiment ' || id)
        FROM experiments WHERE id = NEW.id OR reference_id = NEW.id;
    END IF;
    RETURN NULL;
END
$$;
DROP TRIGGER IF EXISTS announce ON experiments;
CREATE TRIGGER announce AFTER INSERT OR UPDATE OF status, reference_id OR DELETE ON experiments
    FOR EACH ROW EXECUTE FUNCTION announce_experiment();

CREATE OR REPLACE FUNCTION note_pass() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NEW.pass_started_at := CASE WHEN OLD.progress IS NULL THEN NEW.started_at ELSE now() END;
    RETURN NEW;
END
$$;
DROP TRIGGER IF EXISTS note_pass ON experiments;
CREATE TRIGGER note_pass BEFORE UPDATE OF progress ON experiments FOR EACH ROW
    WHEN (NEW.progress ->> 'pass' IS DISTINCT FROM OLD.progress ->> 'pass')
    EXECUTE FUNCTION note_pass();

-- Outputs go with the last experiment that reads them. Locking them first makes two deletions take
-- turns, so that the second sees the first.
CREATE OR REPLACE FUNCTION drop_outputs() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    writers bigint[] := ARRAY(SELECT id FROM gone UNION SELECT reused_from FROM gone);
BEGIN
    PERFORM FROM outputs WHERE experiment_id = ANY (writers)
    ORDER BY experiment_id, number FOR UPDATE;
    DELETE FROM outputs WHERE experiment_id = ANY (ARRAY(
        SELECT writer FROM unnest(writers) AS writer
        WHERE NOT EXISTS (SELECT FROM experiments WHERE id = writer AND reused_from IS NULL)
          AND NOT EXISTS (SELECT FROM experiments WHERE reused_from = writer)));
    RETURN NULL;
END
$$;
DROP TRIGGER IF EXISTS drop_outputs ON experiments;
CREATE TRIGGER drop_outputs AFTER DELETE ON experiments REFERENCING OLD TABLE AS gone
    FOR EACH STATEMENT EXECUTE FUNCTION drop_outputs();
