-- Which gate is a series' baseline, and which gates can be judged. Whoever changes a gate first
-- locks its series.

-- The gate with the latest accepted run of a base branch. A run from another branch counts only if
-- it was accepted by hand. `below` leaves out the gates from that id on; adding 0 keeps the planner
-- from searching by id.
CREATE OR REPLACE FUNCTION latest_accepted(within bigint, base text,
                                           below bigint DEFAULT 9223372036854775807)
RETURNS bigint LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT id FROM gates
            WHERE series_id = within AND base_branch = base AND accepted_rank IS NOT NULL
              AND (on_base OR accepted_by IS NOT NULL) AND id + 0 < below
            ORDER BY accepted_rank DESC, accepted_at DESC LIMIT 1);
END
$$;

-- Either may be abbreviated, as git allows.
CREATE OR REPLACE FUNCTION same_commit(one text, other text) RETURNS boolean
LANGUAGE sql IMMUTABLE AS $$
    SELECT one = other OR ((starts_with(one, other) OR starts_with(other, one))
                           AND one ~ '^[0-9a-f]{7,}$' AND other ~ '^[0-9a-f]{7,}$')
$$;

-- Whether an admin, the series' owner or one of its members posted the gate.
CREATE OR REPLACE FUNCTION gate_is_trusted(gate gates) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN gate.by_admin OR EXISTS (SELECT FROM series WHERE id = gate.series_id
                                    AND gate.owner = ANY (members || owner));
END
$$;

-- Whether all of a gate's candidates are there, and ended well enough to be baselines.
CREATE OR REPLACE FUNCTION gate_is_fit(gate bigint) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT bool_and((complete AND coalesce(exit_code, 0) = 0) IS TRUE)
            FROM gate_benchmarks LEFT JOIN results ON experiment_id = candidate_id
            WHERE gate_id = gate);
END
$$;

-- The gate that has the run of this one's base commit, whatever its verdict. A stranger's counts
-- only for that stranger, until it is accepted.
CREATE OR REPLACE FUNCTION gate_of_base_commit(gate gates) RETURNS bigint
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF gate.base_commit IS NULL THEN
        RETURN NULL;
    END IF;
    RETURN (WITH labelled AS MATERIALIZED (
                SELECT id, on_base, gate_is_trusted(g) AS trusted FROM gates g
                WHERE series_id = gate.series_id AND status = 'done'
                  AND same_commit(commit, gate.base_commit)
                  AND (accepted_rank IS NOT NULL OR owner = gate.owner OR gate_is_trusted(g)))
            SELECT id FROM labelled WHERE gate_is_fit(id)
            ORDER BY trusted DESC, on_base DESC, id DESC LIMIT 1);
END
$$;

-- The first earlier gate that may yet move this one's baseline. Judging that one first gives gates
-- that race the history that they would have had one after the other. A stranger's gate holds up
-- only that stranger's.
CREATE OR REPLACE FUNCTION gate_ahead_of(gate gates) RETURNS bigint LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF gate.status <> 'running' OR (gate.baseline_source IS NOT NULL AND NOT gate.on_base) THEN
        RETURN NULL;
    END IF;
    RETURN (SELECT id FROM gates g
            WHERE series_id = gate.series_id AND status = 'running' AND id < gate.id
              AND ((on_base AND base_branch = gate.base_branch)
                   OR same_commit(commit, gate.base_commit))
              AND (owner = gate.owner OR gate_is_trusted(g))
            ORDER BY id LIMIT 1);
END
$$;

-- The gates that can take a step. Candidates that did not end well need no baseline and no turn.
CREATE OR REPLACE VIEW due_gates AS
SELECT g.id, g.series_id
FROM gates g, LATERAL (
    SELECT bool_or(candidate.id IS NULL OR candidate.status = 'cancelled') AS has_lost_one,
           bool_or(candidate.status IN ('queued', 'running')) AS awaits_candidate,
           bool_and((results.complete IS NOT TRUE OR results.exit_code > 0) IS TRUE) AS ended_badly,
           bool_or(baseline.status IN ('queued', 'running')) AS awaits_baseline
    FROM gate_benchmarks b
    LEFT JOIN experiments candidate ON candidate.id = b.candidate_id
    LEFT JOIN results ON results.experiment_id = b.candidate_id
    LEFT JOIN experiments baseline ON baseline.id = b.baseline_id
    WHERE b.gate_id = g.id) runs
WHERE g.status = 'running'
  AND CASE WHEN has_lost_one THEN true
           WHEN awaits_candidate THEN false
           WHEN ended_badly THEN true
           WHEN awaits_baseline THEN false
           ELSE gate_ahead_of(g) IS NULL END;

-- The series whose baseline or pin an experiment is, if any.
CREATE OR REPLACE FUNCTION series_resting_on(experiment bigint) RETURNS text
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT s.name
            FROM gate_benchmarks b JOIN gates g ON g.id = gate_id JOIN series s ON s.id = series_id
            WHERE b.candidate_id = experiment
              AND (g.id = s.pinned_id OR g.id = latest_accepted(s.id, g.base_branch))
            LIMIT 1);
END
$$;

-- The API asks first and explains. This holds against a race, and against SQL by hand.
CREATE OR REPLACE FUNCTION keep_baselines() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF series_resting_on(OLD.id) IS NOT NULL THEN
        RAISE 'experiment % is the baseline of a series', OLD.id;
    END IF;
    RETURN OLD;
END
$$;
DROP TRIGGER IF EXISTS keep_baselines ON experiments;
CREATE TRIGGER keep_baselines BEFORE DELETE ON experiments
    FOR EACH ROW EXECUTE FUNCTION keep_baselines();

-- Sends the topic 'gate ID' when a gate is made, ends or is deleted.
CREATE OR REPLACE FUNCTION announce_gate() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP <> 'DELETE' OR OLD.status = 'running' THEN
        PERFORM pg_notify('axpsim', 'gate ' || coalesce(NEW.id, OLD.id));
    END IF;
    RETURN NULL;
END
$$;
DROP TRIGGER IF EXISTS announce ON gates;
CREATE TRIGGER announce AFTER INSERT OR UPDATE OF status OR DELETE ON gates
    FOR EACH ROW EXECUTE FUNCTION announce_gate();
