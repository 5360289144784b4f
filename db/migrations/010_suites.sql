-- Gates of several benchmarks, gates with no series, base commits, and the members of a series.

ALTER TABLE series ADD members text[] NOT NULL DEFAULT '{}';

-- Those who have accepted a run. Who set a pin is not on record, but it took that gate's owner.
UPDATE series s SET members = ARRAY(
    SELECT DISTINCT name
    FROM (SELECT accepted_by FROM gates WHERE series_id = s.id
          UNION SELECT owner FROM gates WHERE id = s.pinned_id) changers (name)
    WHERE name NOT IN ('', s.owner) ORDER BY name);

CREATE TABLE gate_benchmarks (
    gate_id      bigint REFERENCES gates ON DELETE CASCADE,
    position     integer,
    -- Both are NULL unless the gate is a suite.
    name         text,
    varied       json,
    -- Which of a suite's programs it runs, in any commit; empty if the gate has one.
    program      text NOT NULL DEFAULT '',
    cap          bigint,

    -- The latest run of each side.
    candidate_id bigint REFERENCES experiments ON DELETE SET NULL,
    baseline_id  bigint REFERENCES experiments ON DELETE SET NULL,
    -- It stays true if that run is deleted.
    has_baseline boolean NOT NULL DEFAULT false,
    round        integer NOT NULL DEFAULT 1,
    -- What a side was run again to match.
    matched      text,
    PRIMARY KEY (gate_id, position)
);

INSERT INTO gate_benchmarks (gate_id, position, cap, candidate_id, baseline_id, has_baseline, round,
                             matched)
SELECT id, 0, cap, candidate_id, baseline_id, baseline_source IS NOT NULL, round, matched FROM gates;
CREATE INDEX ON gate_benchmarks (candidate_id);
CREATE INDEX ON gate_benchmarks (baseline_id);

ALTER TABLE gate_runs ADD position integer NOT NULL DEFAULT 0;

DROP VIEW due_gates;
ALTER TABLE gates
    DROP cap,
    DROP candidate_id,
    DROP baseline_id,
    DROP round,
    DROP matched,
    ALTER series_id DROP NOT NULL,
    ADD by_admin boolean NOT NULL DEFAULT false,
    ADD base_commit text,
    ADD warnings jsonb NOT NULL DEFAULT '[]',
    DROP CONSTRAINT gates_baseline_source_check,
    ADD CHECK (baseline_source IN ('latest', 'pinned', 'given', 'commit'));
