// What release 4691f86 stored opens whole, and still serves new work.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { after, before, describe, it } from 'node:test';
import { gunzipSync } from 'node:zlib';

import { parseCsv } from './csv.mjs';
import { axpsimd, psql } from './lib/paths.mjs';
import { Service, assertProblem } from './lib/service.mjs';
import { ANSWERS, BACKUP, PROFILES, secretOf } from './released/fixture.mjs';

const { ids, answers } = JSON.parse(readFileSync(ANSWERS, 'utf8'));
const stored = (name) => answers['/v1/experiments'].items.find(({ id }) => id === ids[name]);
const { binary } = stored('detailed').definition;

/** Every field of `released` is in `actual`, with the same value. */
function assertKeeps(actual, released, path) {
    if (released === null || typeof released !== 'object') {
        assert.equal(actual, released, `${path} was ${released}, and is ${actual}`);
        return;
    }
    assert.ok(actual, `${path} is missing`);
    if (Array.isArray(released)) assert.equal(actual.length, released.length, `${path}.length`);
    for (const [key, value] of Object.entries(released))
        assertKeeps(actual[key], value, `${path}.${key}`);
}

describe('a backup made by the first release', () => {
    const service = new Service({ args: ['--workers=0', '--require-tokens'] });
    const client = service.withToken(secretOf('submit'));
    let worker;
    // A new version in version.h rightly ends some reuse, and these tests then expect that.
    let sameTiming, sameEstimators;

    before(async () => {
        execFileSync(axpsimd, ['restore', BACKUP, '--data', service.data]);
        await service.start();
        const version = (await client.get('/healthz')).json.engine_version;
        sameTiming = version.split('.')[0] === '2';
        sameEstimators = version === '2';
    });
    after(async () => {
        await worker?.stop();
        await service.stop();
    });

    async function create(collection, fields) {
        const body = JSON.stringify({ binary, ...fields });
        const { json, text } = await client.post(`/v1/${collection}?wait=60`, body);
        assert.equal(json.status, 'done', text);
        return json;
    }

    /** With the changes that docs/upgrading.md lists. */
    function updated(released) {
        const text = JSON.stringify(released)
            .replaceAll(/(?<="(title|config)":"ev6)(?=")/g, ' (l2.size=1MB)')
            .replaceAll(/(?<=\\n\d+,)256KB/g, 262144)
            .replaceAll(/(?<=\\n\d+,)1MB/g, 1048576);
        return JSON.parse(text);
    }

    for (const [path, answer] of Object.entries(answers)) {
        const released = updated(answer);
        it(`gives all that ${path} gave`, async () => {
            const { json, text } = await client.get(path);
            if (path.includes('format=csv')) assertKeeps(parseCsv(text), parseCsv(released), 'csv');
            else assertKeeps(json ?? text, released, 'body');
        });
    }

    it('keeps the roles of its tokens', async () => {
        const pin = (role) =>
            service.withToken(secretOf(role)).post(`/v1/gates/${ids.firstGate}/pin`);
        assertProblem(await pin('unknown'), 401, /token/);
        assertProblem(await pin('read'), 403, /read/);
        assert.equal((await pin('admin')).status, 200);
    });

    it('runs what was queued, with the defaults of its release', async () => {
        const runs = answers['/v1/experiments'].items.map(({ definition }) => definition);
        const b2sim = runs.find(({ policy }) => policy.name === 'b2sim');
        const policy = { ...b2sim.policy, model: 'block' };
        const definition = { ...stored('queued').definition, policy };
        service.sql(
            `UPDATE experiments SET definition = '${JSON.stringify(definition)}' WHERE id = ${ids.queued}`,
        );
        worker = service.startWorker();
        const queued = await client.experiment(ids.queued, '?wait=60');
        const cpiWith = async (overlap) =>
            (await create('experiments', { ...definition, policy: { ...policy, overlap } })).result.cpi.value;
        assert.equal(queued.result.cpi.value, await cpiWith(false));
        assert.notEqual(queued.result.cpi.value, await cpiWith(true));
    });

    it('has results that are reused, with their outputs', async () => {
        const exact = await create('experiments', { policy: 'detailed' });
        assert.equal(exact.reused_from, sameTiming ? ids.detailed : null);
        const functions = await client.get(`/v1/experiments/${exact.id}/functions`);
        assert.equal(functions.json.items[0].name, 'round');

        const estimate = await create('experiments', { policy: 'simpoint' });
        assert.equal(estimate.reused_from, sameEstimators ? ids.simpoint : null);
    });

    it('has a reference that gives a new run its measured error', async () => {
        const run = await create('experiments', { policy: 'b2sim', reference: true });
        assert.equal(run.measured_against === ids.detailed, sameTiming);
        const truth = (await client.experiment(run.measured_against)).result.cpi.value;
        assert.equal(run.result.error.measured.cpi, (run.result.cpi.value - truth) / truth);
    });

    it('has runs of the same machine as a new run', async () => {
        const same = await create('experiments', { policy: 'detailed', fresh: true, seed: 2 });
        const other = await create('experiments', { policy: 'detailed', config: { l2: '4MB' } });
        const path = `/v1/compare?by=config&ids=${ids.detailed},${same.id},${other.id}`;
        const { rows } = (await client.get(path)).json;
        assert.deepEqual(
            rows.map(({ title }) => title),
            ['ev6 (l2.size=1MB)', 'ev6 (l2.size=4MB)'],
        );
        const members = rows[0].runs.map(({ id }) => id);
        if (sameTiming) assert.deepEqual(members, [ids.detailed, same.id]);
    });

    it('has runs that are set only against those of their own engine version', async () => {
        const fields = { ...answers['/v1/sweeps/1'].definition, policy: 'detailed' };
        const run = await create('experiments', { ...fields, config: { l2: '4MB' } });
        const [old] = answers['/v1/compare?sweep=1&by=config'].rows[1].runs;
        const comparison = (await client.get(`/v1/compare?ids=${old.id},${run.id}&baseline=ev6`))
            .json;
        const version = run.result.engine_version;
        assert.deepEqual([comparison.engine_versions, comparison.rows.length], [['2', version], 1]);
        assert.match(comparison.warnings.join(), RegExp(`engine versions 2 and ${version}`));
        assert.match(comparison.excluded[0].reason, /its engine version is .* is 2$/);
        const functions = `/v1/experiments/${run.id}/functions?baseline=${old.id}`;
        assert.match((await client.get(functions)).json.warnings.join(), /timing models differ/);
    });

    it('has a sweep that runs again from its bundle, and that search finds', async () => {
        const { bytes } = await client.get('/v1/sweeps/1/bundle');
        const { id: bundle } = (await client.post('/v1/artifacts', bytes, 'application/gzip')).json;
        const { id, reproduction } = await create('sweeps', { binary: undefined, bundle });
        const again = await client.get(`/v1/experiments?sweep=${id}&policy=b2sim`);
        assert.equal(again.json.items[0].definition.policy.overlap, false);
        assert.deepEqual([reproduction.compared, reproduction.engine_versions], [4, ['2']]);
        assert.match(reproduction.summary, /numbers differ.*version differs/);
        const found = (await client.get(`/v1/experiments?search=D%C3%89TAIL`)).json.items;
        assert.equal(found.at(-1).id, ids.detailed);
        assert.equal(service.sql('SELECT count(*) FROM named_artifacts WHERE sweep_id = 1'), '1');
    });

    it('has baselines that a new gate is judged against, without running them again', async () => {
        const cases = [
            [
                'pinned',
                ids.firstGate,
                sameTiming,
                { policy: 'detailed', region: { length: '300K' } },
            ],
            ['sampled', ids.sampledGate, sameEstimators, { metrics: 'cycles,l2_misses:10%' }],
        ];
        for (const [series, baseline, current, fields] of cases) {
            const gate = await create('gates', { series, fresh: true, ...fields });
            assert.equal(gate.verdict, 'pass', gate.summary);
            assert.equal(gate.baseline.gate_id, baseline);
            const ranAgain = gate.runs.some(({ side }) => side === 'baseline');
            assert.equal(ranAgain, !current, `${series}: ${gate.notes}`);
        }
    });

    it('gets the same numbers with its profiles and its library as without', async () => {
        async function runAll() {
            const numbers = {};
            const reused = [];
            for (const name of ['simpoint', 'beers', 'periodic', 'expert', 'library']) {
                const fields = { ...stored(name).definition, fresh: true };
                const { cpi, counters, cost } = (await create('experiments', fields)).result;
                numbers[name] = { cpi, counters };
                reused.push(...cost.reused_profiles);
            }
            return { numbers, reused };
        }

        service.sql('DELETE FROM profiles');
        const without = await runAll();
        service.sql('DELETE FROM profiles');
        const copy = 'COPY profiles (key, data, charge) FROM STDIN (FORMAT binary)';
        const input = gunzipSync(readFileSync(PROFILES));
        execFileSync(psql, ['-Xc', copy, service.databaseUrl], { input });
        const withThem = await runAll();
        assert.deepEqual(withThem.numbers, without.numbers);
        assert.equal(withThem.reused.includes('block vectors'), sameEstimators);
    });
});
