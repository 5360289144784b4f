-- The names of uploads, search, the artifacts that sweeps and gates name, and bundles.

-- The latest that it was uploaded under.
ALTER TABLE artifacts ADD name text;

ALTER TABLE experiments
    -- Of its uploads, by the paths of their fields.
    ADD file_names json NOT NULL DEFAULT '{}',
    -- db/schema/search.sql fills it in.
    ADD search_text text;

DROP INDEX IF EXISTS experiments_name_idx;
-- From the usual 100 texts, the planner takes a rare one for a common one.
ALTER TABLE experiments ALTER search_text SET STATISTICS 1000;
DO $$
BEGIN
    IF EXISTS (SELECT FROM pg_extension WHERE extname = 'pg_trgm') THEN
        CREATE INDEX ON experiments USING gin (search_text gin_trgm_ops);
    END IF;
END
$$;

CREATE INDEX ON results (cycles, experiment_id);
-- What a sweep warns of.
CREATE INDEX ON results (experiment_id) WHERE NOT complete OR exit_code > 0;

ALTER TABLE sweeps
    -- The combinations that were invalid.
    ADD skipped json NOT NULL DEFAULT '[]',
    -- If it came as a bundle: the engine versions of that one's results, and their number.
    ADD bundle json;

-- What a run gave on the server that its bundle came from.
CREATE TABLE bundled_results (
    experiment_id bigint PRIMARY KEY REFERENCES experiments ON DELETE CASCADE,
    figures       json NOT NULL
);

-- The artifacts that a sweep or a gate names itself, and that so outlast its experiments.
CREATE TABLE named_artifacts (
    sha256   text NOT NULL REFERENCES artifacts,
    sweep_id bigint REFERENCES sweeps ON DELETE CASCADE,
    gate_id  bigint REFERENCES gates ON DELETE CASCADE,
    CHECK (num_nonnulls(sweep_id, gate_id) = 1)
);
CREATE INDEX ON named_artifacts (sha256);
CREATE INDEX ON named_artifacts (sweep_id) WHERE sweep_id IS NOT NULL;
CREATE INDEX ON named_artifacts (gate_id) WHERE gate_id IS NOT NULL;

INSERT INTO named_artifacts
SELECT DISTINCT sha256, sweep_id, gate_id
FROM (SELECT id, NULL::bigint, definition::text || vary::text FROM sweeps
      UNION ALL SELECT NULL, id, rules::text FROM gates) AS stored (sweep_id, gate_id, document),
     regexp_matches(document, '[0-9a-fA-F]{64}', 'g') AS found
JOIN artifacts ON sha256 = lower(found[1]);
