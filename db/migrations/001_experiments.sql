-- Artifacts, experiments and their queue, results, outputs and workers.

CREATE TABLE artifacts (
    sha256     text PRIMARY KEY CHECK (sha256 ~ '^[0-9a-f]{64}$'),
    size       bigint NOT NULL CHECK (size >= 0),
    created_at timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE artifact_chunks (
    sha256 text REFERENCES artifacts ON DELETE CASCADE,
    start  bigint,
    data   bytea NOT NULL,
    PRIMARY KEY (sha256, start)
);
-- Uncompressed: the built-in compression would be the slowest step of an upload.
ALTER TABLE artifact_chunks ALTER data SET STORAGE EXTERNAL;

CREATE TABLE workers (
    id             bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    host           text NOT NULL,
    pid            integer NOT NULL,
    engine_version text NOT NULL,
    started_at     timestamptz NOT NULL DEFAULT now(),
    seen_at        timestamptz NOT NULL DEFAULT now(),
    expires_at     timestamptz NOT NULL
);

CREATE TABLE experiments (
    id           bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    status       text NOT NULL DEFAULT 'queued'
                 CHECK (status IN ('queued', 'running', 'done', 'failed', 'cancelled')),

    -- json, unlike jsonb, keeps the order of keys. The columns below it repeat parts of it.
    definition   json NOT NULL,
    name         text,
    labels       jsonb NOT NULL,
    program      text NOT NULL,
    preset       text,
    policy       text NOT NULL,
    -- The operator's limits at submission, so that every worker applies the same.
    limits       json NOT NULL,

    -- What a run shares with its reference. The worker corrects it for its own engine and libraries.
    work         text NOT NULL,
    -- A detailed run with no budget to cut it short, and so fit to be a reference.
    exhaustive   boolean NOT NULL,
    -- Queued only to be the reference of others.
    implicit     boolean NOT NULL,
    reference_id bigint CONSTRAINT experiments_reference
                 REFERENCES experiments ON DELETE SET NULL DEFERRABLE,

    -- Each claim raises `attempt`, and a worker writes only while that number is its own.
    attempt      integer NOT NULL DEFAULT 0,
    -- Attempts lost to the machinery rather than to the guest.
    faults       integer NOT NULL DEFAULT 0,
    worker_id    bigint,
    lease_until  timestamptz,
    progress     json,
    failure      json,

    created_at   timestamptz NOT NULL DEFAULT now(),
    started_at   timestamptz,
    finished_at  timestamptz,
    CHECK ((status = 'failed') = (failure IS NOT NULL))
);
-- Out of line, so that the rows which lists scan and heartbeats rewrite stay short.
ALTER TABLE experiments ALTER definition SET STORAGE EXTERNAL;
CREATE INDEX ON experiments (status, id);
CREATE INDEX ON experiments (policy, id);
CREATE INDEX ON experiments (program, id);
CREATE INDEX ON experiments (preset, id);
CREATE INDEX ON experiments (name, id) WHERE name IS NOT NULL;
CREATE INDEX ON experiments USING gin (labels jsonb_path_ops);
CREATE INDEX ON experiments (work, id) WHERE policy = 'detailed';
CREATE INDEX ON experiments (reference_id) WHERE reference_id IS NOT NULL;

CREATE TABLE experiment_artifacts (
    experiment_id bigint REFERENCES experiments ON DELETE CASCADE,
    sha256        text REFERENCES artifacts,
    PRIMARY KEY (experiment_id, sha256)
);
CREATE INDEX ON experiment_artifacts (sha256);

-- Every column after `result` is read out of it.
CREATE TABLE results (
    experiment_id         bigint PRIMARY KEY REFERENCES experiments ON DELETE CASCADE,
    result                json NOT NULL,
    complete              boolean,
    exact                 boolean,
    instructions          bigint,
    cycles                float8,
    cpi                   float8,
    cpi_low               float8,
    cpi_high              float8,
    confidence            float8,
    l1i_miss_rate         float8,
    l1i_mpki              float8,
    l1d_miss_rate         float8,
    l1d_mpki              float8,
    l2_miss_rate          float8,
    l2_mpki               float8,
    itlb_miss_rate        float8,
    itlb_mpki             float8,
    dtlb_miss_rate        float8,
    dtlb_mpki             float8,
    branch_miss_rate      float8,
    branch_mpki           float8,
    estimated_error       float8,
    sampling_error        float8,
    bias                  float8,
    error_groups          json,
    reduction             float8,
    estimated_speedup     float8,
    detailed_instructions bigint,
    cpu_seconds           float8,
    wall_seconds          float8,
    exit_code             integer,
    engine_version        text
);
ALTER TABLE results ALTER result SET STORAGE EXTERNAL;

-- Generated columns would each parse the result again.
CREATE FUNCTION read_result() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    r jsonb := NEW.result;
BEGIN
    NEW.complete := r #>> '{complete}';
    NEW.exact := r #>> '{exact}';
    NEW.instructions := r #>> '{instructions}';
    NEW.cycles := r #>> '{cycles,value}';
    NEW.cpi := r #>> '{cpi,value}';
    NEW.cpi_low := r #>> '{cpi,low}';
    NEW.cpi_high := r #>> '{cpi,high}';
    NEW.confidence := r #>> '{cpi,confidence}';
    NEW.l1i_miss_rate := r #>> '{miss_rates,l1i,value}';
    NEW.l1i_mpki := r #>> '{miss_rates,l1i,mpki}';
    NEW.l1d_miss_rate := r #>> '{miss_rates,l1d,value}';
    NEW.l1d_mpki := r #>> '{miss_rates,l1d,mpki}';
    NEW.l2_miss_rate := r #>> '{miss_rates,l2,value}';
    NEW.l2_mpki := r #>> '{miss_rates,l2,mpki}';
    NEW.itlb_miss_rate := r #>> '{miss_rates,itlb,value}';
    NEW.itlb_mpki := r #>> '{miss_rates,itlb,mpki}';
    NEW.dtlb_miss_rate := r #>> '{miss_rates,dtlb,value}';
    NEW.dtlb_mpki := r #>> '{miss_rates,dtlb,mpki}';
    NEW.branch_miss_rate := r #>> '{miss_rates,branch,value}';
    NEW.branch_mpki := r #>> '{miss_rates,branch,mpki}';
    NEW.estimated_error := r #>> '{error,estimated}';
    NEW.sampling_error := r #>> '{policy,sampling_error}';
    NEW.bias := r #>> '{policy,bias}';
    NEW.error_groups := r #>> '{policy,error_groups}';
    NEW.reduction := r #>> '{speedup,reduction}';
    NEW.estimated_speedup := r #>> '{speedup,estimated}';
    NEW.detailed_instructions := r #>> '{cost,detailed}';
    NEW.cpu_seconds := r #>> '{cost,cpu_seconds}';
    NEW.wall_seconds := r #>> '{cost,wall_seconds}';
    NEW.exit_code := r #>> '{guest,exit_code}';
    NEW.engine_version := r #>> '{engine_version}';
    RETURN NEW;
END
$$;
CREATE TRIGGER read_result BEFORE INSERT OR UPDATE OF result ON results
    FOR EACH ROW EXECUTE FUNCTION read_result();

-- What a run leaves besides its result: 'stdout', 'stderr', 'samples' and 'files/PATH'.
-- They outlive the experiment that wrote them while another reuses them: see drop_outputs.
CREATE TABLE outputs (
    experiment_id bigint,
    number        integer,
    name          text NOT NULL,
    size          bigint NOT NULL,
    PRIMARY KEY (experiment_id, number)
);

CREATE TABLE output_chunks (
    experiment_id bigint,
    number        integer,
    start         bigint,
    data          bytea NOT NULL,
    PRIMARY KEY (experiment_id, number, start),
    FOREIGN KEY (experiment_id, number) REFERENCES outputs ON DELETE CASCADE
);
ALTER TABLE output_chunks ALTER data SET STORAGE EXTERNAL;

-- The finished detailed run that each result is measured against: the one that it asked for, or else
-- the first. It is found when asked for, so the order in which the two finished cannot matter.
CREATE VIEW measurements AS
SELECT run.id AS experiment_id, coalesce(
    (SELECT e.id FROM experiments e JOIN results r ON r.experiment_id = e.id
     WHERE e.id = run.reference_id AND e.work = run.work AND r.complete AND r.exact),
    (SELECT e.id FROM experiments e
     WHERE e.policy = 'detailed' AND e.work = run.work AND e.id <> run.id
       AND (SELECT complete AND exact FROM results WHERE experiment_id = e.id)
     ORDER BY e.work, e.id LIMIT 1)) AS measured_against
FROM experiments run;

CREATE FUNCTION rfc3339(moment timestamptz) RETURNS text LANGUAGE sql STABLE AS $$
    SELECT to_char(moment AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')
$$;

-- Sends the topic 'queue' when there is work to claim, and 'experiment ID' when an experiment or
-- its reference has ended.
CREATE FUNCTION announce_experiment() RETURNS trigger LANGUAGE plpgsql AS $$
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
CREATE TRIGGER announce AFTER INSERT OR UPDATE OF status, reference_id OR DELETE ON experiments
    FOR EACH ROW EXECUTE FUNCTION announce_experiment();
