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
    reference_id bigint REFERENCES experiments ON DELETE SET NULL,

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
CREATE INDEX ON experiments (status, id);
CREATE INDEX ON experiments (policy, id);
CREATE INDEX ON experiments (program, id);
CREATE INDEX ON experiments USING hash (name);
CREATE INDEX ON experiments USING gin (labels jsonb_path_ops);
CREATE INDEX ON experiments (work) WHERE policy = 'detailed';
CREATE INDEX ON experiments (reference_id) WHERE reference_id IS NOT NULL;

CREATE TABLE experiment_artifacts (
    experiment_id bigint REFERENCES experiments ON DELETE CASCADE,
    sha256        text REFERENCES artifacts,
    PRIMARY KEY (experiment_id, sha256)
);
CREATE INDEX ON experiment_artifacts (sha256);

-- Every column after `result` is read out of it when the row is made.
CREATE TABLE results (
    experiment_id         bigint PRIMARY KEY REFERENCES experiments ON DELETE CASCADE,
    result                json NOT NULL,
    complete              boolean GENERATED ALWAYS AS ((result #>> '{complete}')::boolean) STORED,
    exact                 boolean GENERATED ALWAYS AS ((result #>> '{exact}')::boolean) STORED,
    instructions          bigint GENERATED ALWAYS AS ((result #>> '{instructions}')::bigint) STORED,
    cycles                float8 GENERATED ALWAYS AS ((result #>> '{cycles,value}')::float8) STORED,
    cpi                   float8 GENERATED ALWAYS AS ((result #>> '{cpi,value}')::float8) STORED,
    cpi_low               float8 GENERATED ALWAYS AS ((result #>> '{cpi,low}')::float8) STORED,
    cpi_high              float8 GENERATED ALWAYS AS ((result #>> '{cpi,high}')::float8) STORED,
    confidence            float8
                          GENERATED ALWAYS AS ((result #>> '{cpi,confidence}')::float8) STORED,
    l1i_miss_rate         float8
                          GENERATED ALWAYS AS ((result #>> '{miss_rates,l1i,value}')::float8) STORED,
    l1i_mpki              float8
                          GENERATED ALWAYS AS ((result #>> '{miss_rates,l1i,mpki}')::float8) STORED,
    l1d_miss_rate         float8
                          GENERATED ALWAYS AS ((result #>> '{miss_rates,l1d,value}')::float8) STORED,
    l1d_mpki              float8
                          GENERATED ALWAYS AS ((result #>> '{miss_rates,l1d,mpki}')::float8) STORED,
    l2_miss_rate          float8
                          GENERATED ALWAYS AS ((result #>> '{miss_rates,l2,value}')::float8) STORED,
    l2_mpki               float8
                          GENERATED ALWAYS AS ((result #>> '{miss_rates,l2,mpki}')::float8) STORED,
    itlb_miss_rate        float8
                          GENERATED ALWAYS AS ((result #>> '{miss_rates,itlb,value}')::float8) STORED,
    itlb_mpki             float8
                          GENERATED ALWAYS AS ((result #>> '{miss_rates,itlb,mpki}')::float8) STORED,
    dtlb_miss_rate        float8
                          GENERATED ALWAYS AS ((result #>> '{miss_rates,dtlb,value}')::float8) STORED,
    dtlb_mpki             float8
                          GENERATED ALWAYS AS ((result #>> '{miss_rates,dtlb,mpki}')::float8) STORED,
    branch_miss_rate      float8
                          GENERATED ALWAYS AS ((result #>> '{miss_rates,branch,value}')::float8) STORED,
    branch_mpki           float8
                          GENERATED ALWAYS AS ((result #>> '{miss_rates,branch,mpki}')::float8) STORED,
    estimated_error       float8
                          GENERATED ALWAYS AS ((result #>> '{error,estimated}')::float8) STORED,
    reduction             float8
                          GENERATED ALWAYS AS ((result #>> '{speedup,reduction}')::float8) STORED,
    estimated_speedup     float8
                          GENERATED ALWAYS AS ((result #>> '{speedup,estimated}')::float8) STORED,
    detailed_instructions bigint
                          GENERATED ALWAYS AS ((result #>> '{cost,detailed}')::bigint) STORED,
    cpu_seconds           float8
                          GENERATED ALWAYS AS ((result #>> '{cost,cpu_seconds}')::float8) STORED,
    wall_seconds          float8
                          GENERATED ALWAYS AS ((result #>> '{cost,wall_seconds}')::float8) STORED,
    exit_code             integer
                          GENERATED ALWAYS AS ((result #>> '{guest,exit_code}')::integer) STORED,
    engine_version        text GENERATED ALWAYS AS (result ->> 'engine_version') STORED
);

-- What a run leaves besides its result: 'stdout', 'stderr', 'samples' and 'files/PATH'.
CREATE TABLE outputs (
    experiment_id bigint REFERENCES experiments ON DELETE CASCADE,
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

-- The finished detailed run that each result is measured against. It is found when asked for, so
-- the order in which the two finished cannot matter.
CREATE VIEW measurements AS
SELECT run.id AS experiment_id,
       (SELECT reference.id
        FROM experiments reference JOIN results ON results.experiment_id = reference.id
        WHERE reference.policy = 'detailed' AND reference.work = run.work
          AND results.complete AND results.exact
          AND (reference.id <> run.id OR reference.id = run.reference_id)
        ORDER BY reference.id IS DISTINCT FROM run.reference_id, reference.id
        LIMIT 1) AS measured_against
FROM experiments run;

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
       e.failure ->> 'message' AS failure, e.created_at, e.finished_at
FROM experiments e
LEFT JOIN results r ON r.experiment_id = e.id
LEFT JOIN LATERAL (
    SELECT results.* FROM measurements m JOIN results ON results.experiment_id = m.measured_against
    WHERE m.experiment_id = e.id AND r.complete
    LIMIT 1) reference ON true;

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
    ELSIF NEW.status <> 'running' THEN
        PERFORM pg_notify('axpsim', 'experiment ' || id)
        FROM experiments WHERE id = NEW.id OR reference_id = NEW.id;
    END IF;
    RETURN NULL;
END
$$;
CREATE TRIGGER announce AFTER INSERT OR UPDATE OF status, reference_id OR DELETE ON experiments
    FOR EACH ROW EXECUTE FUNCTION announce_experiment();
