-- Tokens, and the keys that make a retried request safe.

SELECT;
