// Fills the database with copies of one sweep, and gives the calls that list and compare them.

import assert from 'node:assert/strict';

const CONFIGS = ['ev6', 'beers', 'wide8'];
const POLICIES = 'detailed auto smarts autoregressive expert beers simpoint periodic'.split(' ');
const SORTS = ['name', 'policy', '-cpi', 'estimated_error', '-estimated_speedup', 'cpu_seconds'];

async function postSweep(service, sweep) {
    const response = await service.post('/v1/sweeps', JSON.stringify(sweep));
    assert.equal(response.status, 201, response.text);
    return response.json;
}

/** One real result of each policy, as the experiments 1 and up. */
async function runModels(service) {
    const work = { binary: 'example:compress', region: { length: '12M' } };
    await postSweep(service, { ...work, vary: { policy: POLICIES } });
    await service.drain();
}

/** Every example, preset and policy. Its runs are cancelled, and serve only to be copied. */
async function storePattern(service) {
    const examples = (await service.get('/v1/examples')).json.items;
    const binary = examples.map(({ name }) => `example:${name}`);
    const sweep = await postSweep(service, { vary: { binary, config: CONFIGS, policy: POLICIES } });
    await service.post(`/v1/sweeps/${sweep.id}/cancel`);
    return sweep;
}

/** Each copy is of other work, with other figures. One in a hundred runs has failed. */
function copyPattern(service, pattern, first, last) {
    service.sql(`
        INSERT INTO sweeps (id, owner, labels, definition, vary, fields) OVERRIDING SYSTEM VALUE
        SELECT copy, owner, labels, definition, vary, fields
        FROM sweeps, generate_series(${first}, ${last}) copy WHERE id = ${pattern.id};
        SELECT setval('sweeps_id_seq', ${last});
        WITH copies AS (
            INSERT INTO experiments (sweep_id, name, labels, owner, status, failure, definition,
                varied, program, preset, policy, limits, exhaustive, implicit, machine, method,
                work, workload, identity, started_at, finished_at)
            SELECT copy, format('%s on %s, build %s', program, preset, md5(copy::text)),
                jsonb_build_object('branch', 'topic-' || copy % 20, 'commit', md5(copy::text)),
                'user-' || copy % 10, CASE WHEN fails THEN 'failed' ELSE 'done' END,
                CASE WHEN fails THEN '{"kind": "guest", "message": "it crashed"}'::json END,
                definition, varied, program, preset, policy, limits, exhaustive, implicit, machine,
                method, encode(sha256((work || copy)::bytea), 'hex'),
                encode(sha256((workload || copy)::bytea), 'hex'),
                encode(sha256((identity || copy)::bytea), 'hex'), now(), now()
            FROM generate_series(${first}, ${last}) copy, experiments,
                 LATERAL (SELECT (id + copy) % 100 = 0 AS fails) chance
            WHERE sweep_id = ${pattern.id} ORDER BY copy, id
            RETURNING id, policy, status)
        INSERT INTO results (experiment_id, result)
        SELECT copies.id, replace(replace(result::text,
            '"cpi":{"value":', '"cpi":{"value":' || 1 + copies.id % 997),
            '"cpu_seconds":', '"cpu_seconds":' || 1 + copies.id % 991)::json
        FROM copies JOIN experiments model USING (policy) JOIN results ON experiment_id = model.id
        WHERE model.sweep_id = 1 AND copies.status = 'done'`);
}

/** It stays in the queue. */
async function timeLargeSweep(service, runs) {
    const vary = { seed: `1..${Math.ceil(runs / 10)}`, 'config.l2.latency': '11..20' };
    const start = performance.now();
    const { id, progress } = await postSweep(service, { binary: 'example:chess', vary });
    const seconds = (performance.now() - start) / 1000;
    console.log(`A sweep of ${progress.total} runs is accepted in ${seconds.toFixed(2)} s.\n`);
    return id;
}

export async function fill(service, count) {
    await runModels(service);
    const pattern = await storePattern(service);
    const size = pattern.progress.total;
    const queued = Math.min(10000, count / 10);
    const copies = Math.ceil((count - queued) / size);
    copyPattern(service, pattern, pattern.id + 1, pattern.id + copies);
    const large = await timeLargeSweep(service, queued);

    const sweep = (round) => pattern.id + 1 + ((round * 37) % copies);
    const id = (round) => (sweep(round) - pattern.id) * size + POLICIES.length + 1;
    const summary = '/v1/experiments?view=summary';
    return {
        list: (round) => `/v1/experiments?before=${id(round)}`,
        'list, summary': () => summary,
        'list by status': () => `${summary}&status=failed`,
        'list by label': (round) => `${summary}&label=branch=topic-${round % 20}`,
        'list by owner and policy': (round) => `${summary}&owner=user-${round % 10}&policy=smarts`,
        'list by sweep': (round) => `${summary}&sweep=${sweep(round)}`,
        'list by text in the name': (round) => `${summary}&search=${(4096 + round).toString(16)}`,
        'list, sorted': (round) => `${summary}&sort=${SORTS[round % SORTS.length]}`,
        'list, filtered and sorted': (round) =>
            `${summary}&binary=example:chess&sort=${SORTS[round % SORTS.length]}`,
        'list of the large sweep, sorted': (round) =>
            `${summary}&sweep=${large}&sort=${SORTS[round % SORTS.length]}`,
        'list of sweeps': () => '/v1/sweeps',
        'progress of the large sweep': () => `/v1/sweeps/${large}`,
        [`compare ${size} runs by policy`]: (round) =>
            `/v1/compare?sweep=${sweep(round)}&by=policy`,
        [`compare ${size} runs by config`]: (round) =>
            `/v1/compare?sweep=${sweep(round)}&by=config`,
        'compare two ids': (round) => `/v1/compare?ids=${id(round) + 1},${id(round) + 9}`,
    };
}
