-- Priorities, fair shares and the collection of artifacts.

-- Who submitted it: a token's name, or '' where the server demands none.
ALTER TABLE experiments ADD owner text NOT NULL DEFAULT '';
-- 0 is low, 1 normal and 2 high.
ALTER TABLE experiments ADD priority smallint NOT NULL DEFAULT 1;
-- It is not claimed until that experiment has ended, since that one stores what this one needs.
ALTER TABLE experiments ADD after_id bigint REFERENCES experiments ON DELETE SET NULL;
