-- A table for the queue, the faults of hosts, and pre-emption.

-- Whether it needs the Alpha libraries; NULL if an earlier release accepted it.
ALTER TABLE experiments ADD dynamic boolean;

ALTER TABLE workers
    ADD has_libraries boolean NOT NULL DEFAULT true,
    -- Why it claims nothing for now.
    ADD problem text;

-- A row for each unfinished experiment, which triggers add and remove. The lease stays in
-- `experiments`, where a worker of the first release renews it until its last job has ended.
CREATE TABLE queue (
    id              bigint PRIMARY KEY REFERENCES experiments ON DELETE CASCADE,
    owner           text NOT NULL,
    priority        smallint NOT NULL,
    dynamic         boolean,
    running         boolean NOT NULL DEFAULT false,

    -- It has either an experiment to wait for, or a place in its owner's line.
    after_id        bigint,
    turn            bigint,
    -- It is the first of its submission: of all that one transaction queued.
    opens           boolean NOT NULL DEFAULT false,

    -- The workers that cannot read it, and those on which its simulator has failed.
    declined_by     bigint[] NOT NULL DEFAULT '{}',
    faulted_workers bigint[] NOT NULL DEFAULT '{}',
    faulted_hosts   text[] NOT NULL DEFAULT '{}',
    preemptions     integer NOT NULL DEFAULT 0,
    -- When its lease was first seen to have run out. It is void once the lease ends later.
    overdue_since   timestamptz NOT NULL DEFAULT '-infinity'
-- Each claim leaves a dead entry at the head of a line, which later claims step over.
) WITH (autovacuum_vacuum_scale_factor = 0.02);

INSERT INTO queue (id, owner, priority, running, after_id, turn, opens, declined_by)
SELECT id, owner, priority, status = 'running', CASE WHEN turn IS NULL THEN after_id END, turn,
       opens, declined_by
FROM experiments WHERE status IN ('queued', 'running');

CREATE INDEX ON queue (owner, turn, id) WHERE NOT running AND turn IS NOT NULL;
CREATE INDEX ON queue (owner, priority, turn) WHERE NOT running AND opens;
CREATE INDEX ON queue (after_id) WHERE after_id IS NOT NULL;
CREATE INDEX ON queue (owner) WHERE running;

DROP FUNCTION IF EXISTS assign_turn CASCADE;
ALTER TABLE experiments DROP turn, DROP opens, DROP declined_by;
