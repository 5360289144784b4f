-- What keeps an artifact from being collected.

CREATE OR REPLACE FUNCTION artifacts_named_in(document text) RETURNS SETOF text
LANGUAGE sql STABLE AS $$
    SELECT sha256 FROM artifacts WHERE sha256 = ANY (ARRAY(
        SELECT lower(found[1]) FROM regexp_matches(document, '[0-9a-fA-F]{64}', 'g') AS found))
$$;

CREATE OR REPLACE FUNCTION keep_named_artifacts() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_TABLE_NAME = 'sweeps' THEN
        INSERT INTO named_artifacts (sha256, sweep_id)
        SELECT artifacts_named_in(NEW.definition::text || NEW.vary::text), NEW.id;
    ELSE
        INSERT INTO named_artifacts (sha256, gate_id)
        SELECT artifacts_named_in(NEW.rules::text), NEW.id;
    END IF;
    RETURN NULL;
END
$$;
DROP TRIGGER IF EXISTS keep_named_artifacts ON sweeps;
CREATE TRIGGER keep_named_artifacts AFTER INSERT ON sweeps
    FOR EACH ROW EXECUTE FUNCTION keep_named_artifacts();
DROP TRIGGER IF EXISTS keep_named_artifacts ON gates;
CREATE TRIGGER keep_named_artifacts AFTER INSERT ON gates
    FOR EACH ROW EXECUTE FUNCTION keep_named_artifacts();

-- An artifact's time in store counts from when anything last referred to it.
CREATE OR REPLACE FUNCTION touch_artifact() RETURNS trigger
LANGUAGE plpgsql SET enable_seqscan = off AS $$
BEGIN
    UPDATE artifacts SET used_at = now()
    WHERE sha256 = (SELECT sha256 FROM artifacts
                    WHERE sha256 = OLD.sha256 AND used_at < now() - interval '1 minute'
                    FOR NO KEY UPDATE SKIP LOCKED);
    RETURN NULL;
END
$$;
DROP TRIGGER IF EXISTS touch_artifact ON experiment_artifacts;
CREATE TRIGGER touch_artifact AFTER DELETE ON experiment_artifacts
    FOR EACH ROW EXECUTE FUNCTION touch_artifact();
DROP TRIGGER IF EXISTS touch_artifact ON named_artifacts;
CREATE TRIGGER touch_artifact AFTER DELETE ON named_artifacts
    FOR EACH ROW EXECUTE FUNCTION touch_artifact();
