-- Tokens, and the keys that make a retried request safe.

CREATE TABLE tokens (
    -- The `owner` of what is made with it.
    name              text PRIMARY KEY CHECK (name <> ''),
    -- Of the secret, which is 256 random bits and so needs no salt and no slow hash.
    sha256            text NOT NULL UNIQUE,
    role              text NOT NULL CHECK (role IN ('read', 'submit', 'admin')),
    -- Those that it has in place of the server's.
    quotas            jsonb NOT NULL,
    output_bytes      bigint NOT NULL DEFAULT 0,
    outputs_summed_at timestamptz NOT NULL DEFAULT '-infinity',
    created_at        timestamptz NOT NULL DEFAULT now()
);

-- Whose quota it counts against: the token that was the first to store it, if any.
ALTER TABLE artifacts ADD owner text;
CREATE INDEX ON artifacts (owner) INCLUDE (size) WHERE owner IS NOT NULL;

CREATE TABLE idempotency_keys (
    owner      text,
    key        text,
    -- A digest of the route and of what was sent.
    request    text NOT NULL,
    -- The experiment, sweep or gate.
    made_id    bigint NOT NULL,
    expires_at timestamptz NOT NULL,
    PRIMARY KEY (owner, key)
);
CREATE INDEX ON idempotency_keys (expires_at);
