// Gives every stored experiment a gate, and gives the calls that read series.

import { createHash } from 'node:crypto';

const FINDINGS = JSON.stringify({
    checks: [
        {
            metric: 'cycles',
            kind: 'threshold',
            verdict: 'pass',
            threshold: 0.02,
            limit: 8592480000,
            candidate: { value: 8426000000, low: 8381000000, high: 8471000000 },
            baseline: { value: 8424000000, low: 8379000000, high: 8469000000 },
            change: { value: 0.000237416904, low: -0.007290118203, high: 0.007821964127 },
            summary: 'cycles changed by +0.02% (-0.73% to +0.78%), within the threshold of 2%.',
        },
    ],
    notes: [],
});

const RULES = JSON.stringify({
    series: 'a series',
    threshold: 0.02,
    metrics: ['cycles'],
    baseline: null,
    base_branch: 'main',
    rounds: 4,
    ceilings: {},
});

/**
 * The first hundred are of a series that has been quiet since. Half of the others are of one
 * series, and the rest of 200.
 */
const FILL = `
    INSERT INTO series (name, owner)
    SELECT unnest(ARRAY['quiet', 'busy'] || ARRAY(SELECT 'other ' || generate_series(1, 200))), '';

    ALTER TABLE gates DISABLE TRIGGER ALL;
    INSERT INTO gates (series_id, owner, rules, base_branch, branch, commit,
                       baseline_source, baseline_gate_id, status, verdict, summary,
                       findings, set_baseline, accepted_rank, accepted_at, finished_at)
    SELECT CASE WHEN n <= 100 THEN 1 WHEN n % 2 = 0 THEN 2 ELSE 3 + n / 2 % 200 END, '',
           '${RULES}', 'main', CASE WHEN n % 3 = 0 THEN 'main' ELSE 'topic ' || n / 50 END,
           md5(n::text), 'latest', n - 1, 'done',
           CASE WHEN n % 97 = 0 THEN 'fail' ELSE 'pass' END, 'cycles changed by +0.02%.',
           '${FINDINGS}', n % 3 = 0, CASE WHEN n % 3 = 0 THEN n END, now(), now()
    FROM (SELECT id, row_number() OVER (ORDER BY id) AS n FROM experiments) numbered ORDER BY n;
    ALTER TABLE gates ENABLE TRIGGER ALL;

    INSERT INTO gate_benchmarks (gate_id, position, candidate_id, baseline_id, has_baseline)
    SELECT row_number() OVER (ORDER BY id), 0, id, id, true FROM experiments;
    INSERT INTO gate_runs SELECT gate_id, candidate_id, 'candidate', 1 FROM gate_benchmarks;`;

export async function fill(service, count) {
    service.sql(FILL);
    const busy = '/v1/series/busy';
    const commit = (round) =>
        createHash('md5')
            .update(String(1 + round))
            .digest('hex');
    return {
        'list of series': () => '/v1/series',
        series: (round) => `${busy}?before=${count - ((round * 997) % count)}`,
        'series, long quiet': () => '/v1/series/quiet',
        'series on its base branch': (round) =>
            `/v1/series/other%20${1 + (round % 200)}?branch=main`,
        'series on an old branch': (round) => `${busy}?branch=topic%20${round}`,
        'failures of a series': () => `${busy}?verdict=fail`,
        'a page of a series as CSV': () => `${busy}?format=csv&limit=50`,
        'gates of a commit': (round) => `/v1/gates?commit=${commit(round)}`,
    };
}
