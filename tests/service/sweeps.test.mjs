// Sweeps. No worker runs until a test says so, which fixes the order.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, it } from 'node:test';

import { parseCsv } from './csv.mjs';
import { guest, scratchFolder } from './lib/paths.mjs';
import { until } from './lib/program.mjs';
import {
    assertProblem,
    encodeForm,
    FORM_TYPE,
    probe,
    sha256,
    upload,
    useService,
} from './lib/service.mjs';

const TINY = { binary: 'example:compress', policy: 'cache', region: { length: 1000 } };
const GSHARE = 'build/examples/modules/gshare';

describe('sweeps', () => {
    const service = useService({ args: ['--workers=0', '--limit', 'sweep=1000'] });
    const post = (sweep, query = '') => service.post(`/v1/sweeps${query}`, JSON.stringify(sweep));
    const postForm = (fields) => service.post('/v1/sweeps', encodeForm(fields), FORM_TYPE);
    const show = async (id, query = '') => (await service.get(`/v1/sweeps/${id}${query}`)).json;
    const runsOf = async (response) => {
        assert.equal(response.status, 201, response.text);
        return (await service.get(`/v1/experiments?sweep=${response.json.id}&sort=id`)).json.items;
    };
    const count = (condition) =>
        Number(service.sql(`SELECT count(*) FROM experiments WHERE ${condition}`));
    afterEach(() => service.sql('DELETE FROM sweeps; DELETE FROM experiments'));

    it('gives the samples of a run and of a sweep, as JSON and as CSV', async () => {
        const policy = { name: 'detailed', unit: 250 };
        const response = await post({ ...TINY, policy, vary: { name: ['=1+1', 'b,c'] } });
        const [run] = await runsOf(response);
        const path = `/v1/sweeps/${response.json.id}/samples`;
        assert.deepEqual((await service.get(path)).json.items, []);
        await service.drain();

        const { items } = (await service.get(`/v1/experiments/${run.id}/samples`)).json;
        assert.deepEqual(
            items.map(({ start }) => start),
            [0, 250, 500, 750],
        );
        const own = await service.get(`/v1/experiments/${run.id}/samples?format=csv`);
        assert.deepEqual(
            parseCsv(own.text).map((row) => [Number(row.cycles), Number(row['l1d.misses'])]),
            items.map(({ cycles, counters }) => [cycles, counters['l1d.misses']]),
        );
        const all = (await service.get(path)).json.items;
        assert.deepEqual(all[0], { id: run.id, varied: { name: '=1+1' }, samples: items });
        assert.deepEqual(
            parseCsv((await service.get(`${path}?format=csv`)).text).map((row) => row['vary.name']),
            [...Array(4).fill("'=1+1"), ...Array(4).fill('b,c')],
        );
        assertProblem(await service.get('/v1/sweeps/999999/samples'), 404, /sweep/);
    });

    it('runs the cross product, and gives progress and CSV', async () => {
        const vary = { 'config.l2.size': ['256KB', '1MB'], name: ['=1+1', 'b'], seed: [7] };
        const response = await post({
            ...TINY,
            name: 'L2',
            labels: { n: 1 },
            config: 'wide8',
            vary,
        });
        const { id, status, name, labels, progress } = response.json;
        assert.deepEqual([status, name, labels], ['queued', 'L2', { n: '1' }]);
        assert.deepEqual(
            [progress.total, progress.fraction, progress.remaining_seconds],
            [4, 0, null],
        );
        const runs = await runsOf(response);
        assert.deepEqual(runs[1].varied, { 'config.l2.size': '256KB', name: 'b', seed: 7 });
        assert.deepEqual(
            runs.map(
                ({ definition: { config, name } }) => `${config.preset} ${config.l2.size} ${name}`,
            ),
            ['wide8 262144 =1+1', 'wide8 262144 b', 'wide8 1048576 =1+1', 'wide8 1048576 b'],
        );

        const waiting = [show(id, '?wait=60'), service.get(`/v1/sweeps/${id}?format=csv&wait=60`)];
        await service.drain();
        const [ended, csv] = await Promise.all(waiting);
        assert.deepEqual(
            [ended.status, ended.progress.done, ended.progress.reused],
            ['done', 4, 2],
        );
        assert.deepEqual(
            parseCsv(csv.text).map(
                (row) => `${row['vary.config.l2.size']} ${row['vary.name']} ${row.instructions}`,
            ),
            ["262144 '=1+1 1000", '262144 b 1000', "1048576 '=1+1 1000", '1048576 b 1000'],
        );
        assertProblem(await service.post(`/v1/sweeps/${id}/cancel`), 409, /already ended/);

        const again = (await post({ ...TINY, config: 'wide8', vary })).json;
        assert.deepEqual([again.status, again.progress.reused], ['done', 4]);
        const page = (await service.get('/v1/sweeps?limit=1')).json;
        assert.deepEqual(
            [page.items[0].id, (await service.get(page.next)).json.items[0].id],
            [again.id, id],
        );
    });

    it('cases change several fields together, and may vary more', async () => {
        const cases = [
            { policy: 'smarts', 'budget.error': '2%', vary: { config: ['ev6', 'wide8'] } },
            { policy: { name: 'b2sim' }, config: 'inorder' },
        ];
        const response = await post({ binary: TINY.binary, vary: { '@how': cases, seed: [1, 2] } });
        assert.deepEqual(response.json.fields, ['policy', 'budget.error', 'config', 'seed']);
        assert.deepEqual(
            (await runsOf(response)).map(({ definition: { policy, budget, config, seed } }) =>
                [policy.name, budget.error, config.preset, seed].join(),
            ),
            ['smarts,0.02,ev6', 'smarts,0.02,wide8', 'b2sim,,inorder'].flatMap((how) => [
                `${how},1`,
                `${how},2`,
            ]),
        );
    });

    it('a form gives lists by commas, ranges, repeats and uploads', async () => {
        const runs = await runsOf(
            await postForm({
                'vary.binary': [probe(), probe('probe-dynamic')],
                'vary.config': upload('a.cfg', '-cache:dl1lat 2\n-mem:lat 50 2\n'),
                'vary.args': 'print a,b',
                'vary.policy': 'cache, smarts',
                'vary.seed': '1..2,9',
            }),
        );
        const { binary, input, policy, seed, config } = runs.at(-1).definition;
        assert.deepEqual(
            [runs.length, binary, input.args, policy.name, seed, config.l1d.latency],
            [12, `sha256:${sha256(guest('probe-dynamic'))}`, ['print', 'a,b'], 'smarts', 9, 2],
        );
    });

    it('uploads show their names, and all that it names outlasts its runs', async () => {
        const folder = scratchFolder();
        writeFileSync(join(folder, 'book.txt'), 'Call me Ishmael.');
        const tar = execFileSync('tar', ['-C', folder, '-c', 'book.txt']);
        const response = await postForm({
            binary: probe(),
            'config.branch.update': 'fetch',
            'vary.archive': upload('in.tar', tar),
            'vary.config': [upload('a.cfg', '-mem:lat 50 2\n'), upload('b.json', '{"l2": "4MB"}')],
            'vary.config.branch.predictor': upload('gshare', readFileSync(GSHARE)),
        });
        const { id, definition, vary } = response.json;
        assert.deepEqual((await runsOf(response))[1].file_names, {
            binary: 'a.out',
            archive: 'in.tar',
            'input.archive': 'in.tar',
            config: 'b.json',
            'config.branch.predictor': 'gshare',
        });
        const [row] = parseCsv((await service.get(`/v1/sweeps/${id}?format=csv`)).text);
        assert.deepEqual(Object.values(row).slice(1, 4), ['in.tar', 'a.cfg', 'gshare']);
        const { excluded, shared } = (await service.get(`/v1/compare?sweep=${id}`)).json;
        assert.deepEqual(
            [
                excluded.map(({ config }) => config),
                shared['config.branch.predictor'],
                shared['input.files'],
            ],
            [['a.cfg', 'b.json'], 'gshare', 'in.tar'],
        );

        service.sql(
            `DELETE FROM experiments; UPDATE artifacts SET used_at = now() - interval '1 year'`,
        );
        const collector = await service.sibling().start();
        const book = `SELECT FROM artifacts WHERE sha256 = '${sha256('Call me Ishmael.')}'`;
        await until('the rest is collected', () => service.sql(`SELECT EXISTS (${book})`) === 'f');
        await collector.stop();
        const [again] = await runsOf(await post({ ...definition, vary }));
        assert.deepEqual(
            [again.file_names.archive, again.file_names['config.branch.predictor']],
            ['in.tar', 'gshare'],
        );
    });

    it('skips and lists impossible combinations, and can be checked without running', async () => {
        const vary = { 'config.l1d.size': ['1KB', '64KB'], 'config.l1d.ways': [2, 64] };
        const sweep = { ...TINY, skip_invalid: true, vary };
        const before = service.stored();
        const { status, json: check } = await post(sweep, '/check');
        assert.deepEqual(
            [status, check.total, check.runs.length, service.stored()],
            [200, 3, 3, before],
        );
        assert.deepEqual(check.skipped[0].varied, {
            'config.l1d.size': '1KB',
            'config.l1d.ways': 64,
        });
        assert.match(check.skipped[0].reason, /config.l1d/);
        const { progress, skipped, warnings } = (await post(sweep)).json;
        assert.deepEqual([progress.total, progress.skipped, skipped], [3, 1, check.skipped]);
        assert.deepEqual(warnings, ['1 combination is invalid, and was skipped.']);

        assertProblem(await post({ ...TINY, vary }, '/check'), 422, /^run 2 of 4/);
        assertProblem(
            await post({ ...sweep, vary: { polcy: ['auto'] } }),
            422,
            /every .*"policy"/,
            'vary.polcy',
        );
        const missing = { binary: [TINY.binary, `sha256:${'0'.repeat(64)}`] };
        assertProblem(await post({ ...sweep, vary: missing }), 422, /no artifact/);
        assertProblem(
            await post({ ...sweep, skip_invalid: 'perhaps' }),
            422,
            /perhaps/,
            'skip_invalid',
        );
        const single = await service.postForm({ binary: probe(), config: 'wide8' }, '/check');
        assert.deepEqual([single.status, single.json.definition.config.preset], [200, 'wide8']);
    });

    it('warns of runs that exit with an error or are cut short', async () => {
        const cases = [{ args: 'complain 2' }, { args: 'spin', 'budget.seconds': 0.02 }];
        const form = {
            binary: probe(),
            policy: 'detailed',
            vary: JSON.stringify({ '@how': cases }),
        };
        const { id } = (await postForm(form)).json;
        await service.drain();
        const { progress, warnings } = await show(id);
        assert.deepEqual([progress.nonzero_exit, progress.cut_short], [1, 1]);
        assert.match(warnings.join(), /code other than 0.*cut short/);
        assert.deepEqual((await service.get('/v1/sweeps')).json.items[0].warnings, warnings);
        const [row] = parseCsv((await service.get(`/v1/sweeps/${id}?format=csv`)).text);
        const parts = Object.keys(row).filter((name) => name.startsWith('cpi_stack.'));
        const sum = parts.reduce((total, name) => total + Number(row[name]), 0);
        assert.ok(Math.abs(sum - row.cpi) < 1e-9 && sum > 0, `${sum} is not ${row.cpi}`);
    });

    it('a fault in any run is named, and nothing is stored', async () => {
        const before = service.stored();
        const refusals = [
            [undefined, 422, /vary must give/, 'vary'],
            [[1], 422, /vary must give/, 'vary'],
            [{ seed: [] }, 422, /empty/, 'vary.seed'],
            [{ '@a': ['smarts'] }, 422, /each case must be an object/, 'vary.@a'],
            [{ seed: [1], '@a': [{ seed: 2 }] }, 422, /two lists set this field/, 'vary.seed'],
            [{ polcy: ['auto'] }, 422, /Did you mean "policy"/, 'vary.polcy'],
            [
                { 'config.l2.ways': [2, 0], seed: [1, 2] },
                422,
                /^run 3 of 4, with config.l2.ways = 0: /,
                'vary.config.l2.ways',
            ],
            [{ args: ['a', '"b'] }, 422, /^run 2 of 2, with args = /, 'vary.args'],
            [{ stdin: [`sha256:${'0'.repeat(64)}`] }, 422, /has no artifact/, 'vary.stdin'],
            [{ seed: '1..501', args: ['a', 'b'] }, 413, /1002 runs .* 1000 \(sweep\)/, 'vary'],
            [{ seed: '0..18446744073709551615' }, 413, /\(sweep\)/, 'vary'],
        ];
        for (const [vary, ...problem] of refusals) {
            const response = await postForm({
                binary: probe(),
                definition: JSON.stringify({ vary }),
            });
            assertProblem(response, ...problem);
        }
        const small = await service.sibling(['--limit', 'json=4KB']).start();
        const bulky = JSON.stringify({ ...TINY, vary: { seed: '1..1000' } });
        assertProblem(await small.post('/v1/sweeps', bulky), 413, /256 times json/);
        await small.stop();
        const foreign = await postForm({ 'vary.binary': [probe(), upload('x', '#!/bin/sh\n')] });
        assertProblem(foreign, 422, /^run 2 of 2, with binary = x: .*script/, 'vary.binary');
        assert.deepEqual(
            [service.stored(), service.sql('SELECT count(*) FROM sweeps')],
            [before, '0'],
        );
    });

    it('runs that can use a profile or a library wait for the one that builds it', async () => {
        const leaders = async (fields) => {
            const vary = { seed: [1, 2], config: ['ev6', 'wide8'] };
            const [first] = await runsOf(await post({ binary: TINY.binary, ...fields, vary }));
            const waits = service.sql(`SELECT coalesce((after_id - ${first.id})::text, '-')
                                       FROM experiments WHERE id >= ${first.id} ORDER BY id`);
            return [waits.replaceAll('\n', ' '), first.definition.policy.library];
        };
        assert.deepEqual(await leaders({}), ['- 0 - 2', true]);
        assert.deepEqual(await leaders({ policy: { name: 'auto', library: false } }), [
            '- - - -',
            false,
        ]);
        assert.deepEqual(await leaders({ policy: 'simpoint' }), ['- 0 0 2', undefined]);
        assert.deepEqual(await leaders({ policy: 'detailed' }), ['- - - -', undefined]);
        const [run] = await runsOf(await post({ binary: TINY.binary, vary: { seed: [5] } }));
        assert.equal(run.definition.policy.library, false);
    });

    it('references are queued once for each work, and awaited', async () => {
        const vary = { policy: ['cache', 'smarts'], config: ['ev6', 'wide8'] };
        const response = await post({ ...TINY, reference: true, vary });
        assert.deepEqual([response.json.progress.references, count('implicit')], [2, 2]);
        const own = { policy: ['cache', 'detailed'] };
        const runs = await runsOf(
            await post({ ...TINY, config: 'beers', reference: true, vary: own }),
        );
        assert.deepEqual([runs[0].reference_id, count('implicit')], [runs[1].id, 2]);

        const waiting = show(response.json.id, '?wait=60');
        await service.drain();
        assert.equal((await waiting).progress.references, 0);
        assert.ok(
            (await runsOf(response)).every((run) => run.measured_against === run.reference_id),
        );
    });

    it('a large one is cancelled with its references, and deleted', async () => {
        const vary = { 'region.length': '1..500', policy: ['cache', 'smarts'] };
        const { id } = (await post({ binary: TINY.binary, reference: true, vary })).json;
        const other = await service.submit({
            binary: TINY.binary,
            'region.length': 9,
            reference: true,
        });
        assert.equal(count("status = 'queued'"), 1501);

        const waiting = show(id, '?wait=60');
        const { status, progress } = (await service.post(`/v1/sweeps/${id}/cancel`)).json;
        assert.deepEqual(
            [status, progress.cancelled, (await waiting).status],
            ['cancelled', 1000, 'cancelled'],
        );
        assert.equal(count("status = 'queued'"), 2);
        assert.equal((await service.experiment(other.reference_id)).status, 'queued');

        assert.equal((await service.request('DELETE', `/v1/sweeps/${id}`)).status, 204);
        assert.equal(count('sweep_id IS NOT NULL'), 0);
        assertProblem(await service.get(`/v1/sweeps/${id}?wait=60`), 404, /no sweep/);
    });

    it('only its owner or an admin changes a sweep or its runs', async () => {
        const guarded = await service.sibling(['--require-tokens']).start();
        const [ann, bob] = [guarded.as('ann'), guarded.as('bob')];
        const response = await ann.post(
            '/v1/sweeps',
            JSON.stringify({ ...TINY, vary: { seed: [1] } }),
        );
        const [run] = await runsOf(response);
        assert.deepEqual([response.json.owner, run.owner], ['ann', 'ann']);
        for (const path of [`/v1/sweeps/${response.json.id}`, `/v1/experiments/${run.id}`]) {
            assert.equal((await bob.post(`${path}/cancel`)).status, 403);
            assert.equal((await bob.request('DELETE', path)).status, 403);
        }
        assert.equal((await bob.get('/v1/sweeps?owner=bob')).json.items.length, 0);
        assert.equal((await bob.get('/v1/experiments?owner=ann')).json.items.length, 1);
        assert.equal((await ann.post(`/v1/sweeps/${response.json.id}/cancel`)).status, 200);
        await guarded.stop();
    });
});
