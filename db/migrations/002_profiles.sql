-- Profiles that workers share. It is a cache: any row may be deleted at any time.

CREATE TABLE profiles (
    key     text PRIMARY KEY CHECK (key ~ '^[0-9a-f]{64}$'),
    data    bytea NOT NULL,
    -- The bytes that it counts for against the limit.
    charge  bigint NOT NULL,
    used_at timestamptz NOT NULL DEFAULT clock_timestamp()
);
