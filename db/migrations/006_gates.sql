-- Gates and their series. Whoever changes a gate first locks its series, so within a series gates
-- are numbered in the order of their commits, and move one at a time.

CREATE TABLE series (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name        text NOT NULL UNIQUE,
    owner       text NOT NULL,
    -- NULL until a gate shows what it is. 'main' stands in.
    base_branch text,
    pinned_id   bigint,
    created_at  timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE gates (
    id               bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    series_id        bigint NOT NULL REFERENCES series ON DELETE CASCADE,
    owner            text NOT NULL,
    rules            json NOT NULL,
    base_branch      text NOT NULL,
    -- These four come from the candidate's definition, and outlast it.
    name             text,
    branch           text,
    commit           text,
    cap              bigint,
    on_base          boolean GENERATED ALWAYS AS (branch IS NULL OR branch = base_branch) STORED,

    -- The latest run of each side.
    candidate_id     bigint REFERENCES experiments ON DELETE SET NULL,
    baseline_id      bigint REFERENCES experiments ON DELETE SET NULL,
    -- NULL until a baseline is chosen, and on a first run.
    baseline_source  text CHECK (baseline_source IN ('latest', 'pinned', 'given')),
    baseline_gate_id bigint,
    round            integer NOT NULL DEFAULT 1,
    -- What a side was run again to match.
    matched          text,

    status           text NOT NULL DEFAULT 'running'
                     CHECK (status IN ('running', 'done', 'cancelled')),
    verdict          text CHECK (verdict IN ('pass', 'fail', 'inconclusive', 'incomparable')),
    summary          text,
    -- All the figures behind the verdict, so that it needs no experiment to explain it.
    findings         json,
    set_baseline     boolean NOT NULL DEFAULT false,

    -- Its place among the accepted: its own id, or if by hand the series' newest at that time.
    accepted_rank    bigint,
    accepted_at      timestamptz,
    accepted_by      text,

    created_at       timestamptz NOT NULL DEFAULT now(),
    finished_at      timestamptz,
    CHECK ((status = 'done') = (verdict IS NOT NULL))
);
CREATE INDEX ON gates (series_id, id);
CREATE INDEX ON gates (id) WHERE status = 'running';
CREATE INDEX ON gates (series_id, id) WHERE status = 'running';
CREATE INDEX ON gates (series_id, base_branch, accepted_rank, accepted_at)
    WHERE accepted_rank IS NOT NULL;
CREATE INDEX ON gates (series_id, accepted_rank, accepted_at) WHERE accepted_rank IS NOT NULL;
CREATE INDEX ON gates (verdict, id);
CREATE INDEX ON gates (coalesce(branch, base_branch), id);
CREATE INDEX ON gates (series_id, coalesce(branch, base_branch), id);
CREATE INDEX ON gates (commit, id);
CREATE INDEX ON gates (candidate_id);
CREATE INDEX ON gates (baseline_id);

-- The experiments that a gate queued. One that is deleted keeps its row.
CREATE TABLE gate_runs (
    gate_id       bigint REFERENCES gates ON DELETE CASCADE,
    experiment_id bigint,
    side          text NOT NULL CHECK (side IN ('candidate', 'baseline')),
    round         integer NOT NULL,
    PRIMARY KEY (gate_id, experiment_id)
);

-- The gate with the latest accepted run on a base branch, or failing that on any. `below` leaves out
-- the gates from that id on; adding 0 keeps the planner from searching by id.
CREATE FUNCTION latest_accepted(within bigint, base text, below bigint DEFAULT 9223372036854775807)
RETURNS bigint LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN coalesce(
        (SELECT id FROM gates
         WHERE series_id = within AND base_branch = base AND accepted_rank IS NOT NULL
           AND id + 0 < below
         ORDER BY accepted_rank DESC, accepted_at DESC LIMIT 1),
        (SELECT id FROM gates
         WHERE series_id = within AND accepted_rank IS NOT NULL AND id + 0 < below
         ORDER BY accepted_rank DESC, accepted_at DESC LIMIT 1));
END
$$;

-- The first earlier gate that may yet move this one's baseline. Judging that one first gives gates
-- that race the history that they would have had one after the other.
CREATE FUNCTION gate_ahead_of(gate gates) RETURNS bigint LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF gate.status <> 'running' OR (gate.baseline_source IS NOT NULL AND NOT gate.on_base) THEN
        RETURN NULL;
    END IF;
    RETURN (SELECT id FROM gates
            WHERE series_id = gate.series_id AND status = 'running' AND id < gate.id
              AND ((on_base AND base_branch = gate.base_branch)
                   OR (SELECT latest_accepted(gate.series_id, gate.base_branch, gate.id) IS NULL))
            ORDER BY id LIMIT 1);
END
$$;

-- The gates that can take a step. A candidate that did not end well needs no baseline and no turn.
CREATE VIEW due_gates AS
SELECT g.id, g.series_id
FROM gates g
LEFT JOIN experiments candidate ON candidate.id = g.candidate_id
LEFT JOIN results ON results.experiment_id = g.candidate_id
LEFT JOIN experiments baseline ON baseline.id = g.baseline_id
WHERE g.status = 'running'
  AND CASE WHEN candidate.status IN ('queued', 'running') THEN false
           WHEN results.complete IS NOT TRUE OR results.exit_code > 0 THEN true
           WHEN baseline.status IN ('queued', 'running') THEN false
           ELSE gate_ahead_of(g) IS NULL END;

-- The series whose baseline or pin an experiment is, if any.
CREATE FUNCTION series_resting_on(experiment bigint) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT s.name FROM gates g JOIN series s ON s.id = g.series_id
            WHERE g.candidate_id = experiment
              AND (g.id = s.pinned_id OR g.id = latest_accepted(s.id, g.base_branch))
            LIMIT 1);
END
$$;

-- The API asks first and explains. This holds against a race, and against SQL by hand.
CREATE FUNCTION keep_baselines() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF series_resting_on(OLD.id) IS NOT NULL THEN
        RAISE 'experiment % is the baseline of a series', OLD.id;
    END IF;
    RETURN OLD;
END
$$;
CREATE TRIGGER keep_baselines BEFORE DELETE ON experiments
    FOR EACH ROW EXECUTE FUNCTION keep_baselines();

-- Sends the topic 'gate ID' when a gate is made, ends or is deleted.
CREATE FUNCTION announce_gate() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP <> 'DELETE' OR OLD.status = 'running' THEN
        PERFORM pg_notify('axpsim', 'gate ' || coalesce(NEW.id, OLD.id));
    END IF;
    RETURN NULL;
END
$$;
CREATE TRIGGER announce AFTER INSERT OR UPDATE OF status OR DELETE ON gates
    FOR EACH ROW EXECUTE FUNCTION announce_gate();
