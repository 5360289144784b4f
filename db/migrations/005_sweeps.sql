-- Sweeps, and the reuse of results.

SELECT;
