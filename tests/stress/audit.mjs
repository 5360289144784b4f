// A record of every change of status, kept by the database itself, and what it must show.

import assert from 'node:assert/strict';

export function startAudit(service) {
    service.sql(`
        CREATE TABLE audit (id bigint, was text, became text);
        CREATE FUNCTION audit() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
            INSERT INTO audit VALUES (NEW.id, OLD.status, NEW.status);
            RETURN NULL;
        END $$;
        CREATE TRIGGER audit AFTER UPDATE OF status ON experiments
            FOR EACH ROW EXECUTE FUNCTION audit()`);
}

/** Each experiment has ended once, and was claimed only while queued. Gives the claims made. */
export function assertAudit(service, ids) {
    const { endings, claims, strays } = JSON.parse(
        service.sql(`
            SELECT json_build_object(
                'endings', json_agg(id ORDER BY id) FILTER (WHERE became IN ('done', 'failed')),
                'claims', count(*) FILTER (WHERE became = 'running'),
                'strays', json_agg(audit) FILTER (
                    WHERE was <> CASE became WHEN 'running' THEN 'queued' ELSE 'running' END))
            FROM audit`),
    );
    const expected = [...ids].sort((a, b) => a - b);
    assert.deepEqual(endings, expected, 'an experiment was lost, made twice or ended twice');
    assert.equal(strays, null, `steps out of order: ${JSON.stringify(strays)}`);
    return claims;
}
