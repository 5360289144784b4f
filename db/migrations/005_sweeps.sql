-- Sweeps, the reuse of results, and what lists and comparisons read.

CREATE TABLE sweeps (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    owner      text NOT NULL,
    name       text,
    labels     json NOT NULL,
    -- What its runs share and what they vary, as given, and a list of the varied paths.
    definition json NOT NULL,
    vary       json NOT NULL,
    fields     json NOT NULL,
    cancelled  boolean NOT NULL DEFAULT false,
    created_at timestamptz NOT NULL DEFAULT now()
);

ALTER TABLE experiments
    ADD sweep_id bigint REFERENCES sweeps ON DELETE CASCADE,
    -- The values that its sweep gave it, by path.
    ADD varied json,
    -- Hashes of what runs (binary, input and region), on which machine, and how (policy and budget).
    ADD workload text COLLATE "C" NOT NULL DEFAULT '',
    ADD machine text COLLATE "C" NOT NULL DEFAULT '',
    ADD method text COLLATE "C" NOT NULL DEFAULT '',
    ADD seed numeric NOT NULL DEFAULT 1,
    -- A hash of all that decides its result, on the engine of the server that accepted it. Two are
    -- identical if they also agree in `work`, which tells the engine that really ran.
    ADD identity text COLLATE "C",
    ADD fresh boolean NOT NULL DEFAULT false,
    -- The experiment that really ran, and under whose id the outputs are. It may be gone.
    ADD reused_from bigint,
    ADD pass_started_at timestamptz;

CREATE INDEX ON experiments (identity, status, id);
CREATE INDEX ON experiments (reused_from) WHERE reused_from IS NOT NULL;
CREATE INDEX ON experiments (sweep_id, id)
    INCLUDE (status, reused_from, reference_id, started_at, finished_at) WHERE sweep_id IS NOT NULL;
CREATE INDEX ON experiments (workload) WHERE status = 'done';
CREATE INDEX ON experiments (owner, id);
CREATE INDEX ON results (instructions, experiment_id);
CREATE INDEX ON results (cpi, experiment_id);
CREATE INDEX ON results (estimated_error, experiment_id);
CREATE INDEX ON results (estimated_speedup, experiment_id);
CREATE INDEX ON results (cpu_seconds, experiment_id);

-- From the usual 100 names, the planner takes a rare text for a common one, and reads every
-- experiment in order in place of the index.
ALTER TABLE experiments ALTER name SET STATISTICS 1000;

DO $$
BEGIN
    CREATE EXTENSION IF NOT EXISTS pg_trgm;
    CREATE INDEX ON experiments USING gin (name gin_trgm_ops);
EXCEPTION WHEN feature_not_supported OR undefined_file OR undefined_object OR insufficient_privilege THEN
    RAISE WARNING 'without the extension pg_trgm, a search of names reads every experiment';
END
$$;

-- One row of typed columns for each experiment: what analysts query, and what CSV exports hold.
CREATE VIEW metrics AS
SELECT e.id, e.name, e.status, e.program, e.preset, e.policy, e.labels,
       r.complete, r.instructions, r.cycles, r.cpi, r.cpi_low, r.cpi_high, r.confidence,
       r.l1i_miss_rate, r.l1d_miss_rate, r.l2_miss_rate,
       r.itlb_miss_rate, r.dtlb_miss_rate, r.branch_miss_rate,
       r.l1i_mpki, r.l1d_mpki, r.l2_mpki, r.itlb_mpki, r.dtlb_mpki, r.branch_mpki,
       r.estimated_error,
       r.cpi / nullif(reference.cpi, 0) - 1 AS measured_error,
       r.reduction, r.estimated_speedup,
       reference.cpu_seconds / nullif(r.cpu_seconds, 0) AS measured_speedup,
       reference.experiment_id AS measured_against,
       r.detailed_instructions, r.cpu_seconds, r.wall_seconds, r.exit_code, r.engine_version,
       e.failure ->> 'message' AS failure, e.created_at, e.finished_at,
       e.started_at, e.owner, e.sweep_id, e.reused_from IS NOT NULL AS reused
FROM experiments e
LEFT JOIN results r ON r.experiment_id = e.id
LEFT JOIN LATERAL (
    SELECT results.* FROM measurements m JOIN results ON results.experiment_id = m.measured_against
    WHERE m.experiment_id = e.id AND r.complete
    LIMIT 1) reference ON true;

-- A whole result also ends the identical experiments that are still queued. One that is locked is
-- being claimed or cancelled.
CREATE FUNCTION share_result() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    WITH twins AS MATERIALIZED (
        SELECT id FROM experiments
        WHERE identity = NEW.identity AND status = 'queued' AND work = NEW.work AND NOT fresh
          AND (SELECT complete FROM results WHERE experiment_id = NEW.id)
        FOR NO KEY UPDATE SKIP LOCKED),
    ended AS (
        UPDATE experiments SET status = 'done', reused_from = NEW.id, finished_at = now()
        WHERE id = ANY (ARRAY(SELECT id FROM twins)))
    INSERT INTO results (experiment_id, result)
    SELECT id, (SELECT result FROM results WHERE experiment_id = NEW.id) FROM twins;
    RETURN NULL;
END
$$;
CREATE TRIGGER share_result AFTER UPDATE OF status ON experiments FOR EACH ROW
    WHEN (NEW.status = 'done' AND NEW.reused_from IS NULL) EXECUTE FUNCTION share_result();

-- Outputs go with the last experiment that reads them. Locking them first makes two deletions take
-- turns, so that the second sees the first.
CREATE FUNCTION drop_outputs() RETURNS trigger LANGUAGE plpgsql AS $$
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
CREATE TRIGGER drop_outputs AFTER DELETE ON experiments REFERENCING OLD TABLE AS gone
    FOR EACH STATEMENT EXECUTE FUNCTION drop_outputs();

CREATE FUNCTION note_pass() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NEW.pass_started_at := CASE WHEN OLD.progress IS NULL THEN NEW.started_at ELSE now() END;
    RETURN NEW;
END
$$;
CREATE TRIGGER note_pass BEFORE UPDATE OF progress ON experiments FOR EACH ROW
    WHEN (NEW.progress ->> 'pass' IS DISTINCT FROM OLD.progress ->> 'pass')
    EXECUTE FUNCTION note_pass();
