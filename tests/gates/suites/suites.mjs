// Gates of several benchmarks, and gates that are in no series.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { it } from 'node:test';

import { parseCsv } from '../../service/csv.mjs';
import { assertProblem, upload } from '../../service/lib/service.mjs';
import { program, Series } from '../client.mjs';

const verdictsOf = (gate) => gate.benchmarks.map(({ name, verdict }) => `${name}: ${verdict}`);
const counted = { metrics: 'instructions', policy: 'functional' };

export function testSuites(service) {
    async function stored(stamp, query = '') {
        return (await service.post(`/v1/artifacts${query}`, program(stamp).contents)).json.id;
    }

    it('pairs each benchmark with its own baseline, whatever their order', async () => {
        const [plain, padded, crashing] = await Promise.all(
            ['ordinary', 'padded', 'crashing'].map((stamp) => stored(stamp)),
        );
        const series = new Series(service, counted);
        const suite = (binaries) => ({
            vary: JSON.stringify({
                '@programs': Object.entries(binaries).map(([name, binary]) => ({ name, binary })),
            }),
        });
        const first = await series.expect('pass', suite({ a: plain, b: padded }), /^2 of 2/);
        for (const { experiment_id } of first.benchmarks) {
            const refusal = await service.request('DELETE', `/v1/experiments/${experiment_id}`);
            assertProblem(refusal, 409, /baseline of the series/);
        }

        const next = suite({ b: padded, new: plain, a: padded, broken: crashing });
        const gate = await series.expect('fail', next, /^2 of 4 benchmarks: fail. a: instructions/);
        assert.deepEqual(verdictsOf(gate), ['b: pass', 'new: pass', 'a: fail', 'broken: fail']);
        assert.match(gate.warnings[0], /lacks new, which had only its ceilings/);
        assert.deepEqual([gate.name, gate.checks[2].benchmark], ['a.out', 'a']);
        assertProblem(await series.act('accept', gate), 409, /crashed/);

        const { text } = await service.get(`/v1/gates/${gate.id}?format=markdown`);
        assert.match(text, /^\| a \| `instructions` .* fail \|\n\| broken [| ]+fail \|$/m);
        const csv = parseCsv((await service.get(`${series.path}?format=csv`)).text);
        assert.equal(csv.map((row) => row.benchmark).join(' '), 'b new a a b');
    });

    it('names programs after their files, whether they are sent or stored', async () => {
        const series = new Series(service, { ...counted, binary: undefined });
        const file = (name, stamp) => upload(name, program(stamp).contents);
        const first = await series.expect('pass', {
            'vary.binary': [file('small', 'rebuilt'), file('large', 'padded')],
        });
        assert.deepEqual(verdictsOf(first), ['small: pass', 'large: pass']);
        const binary = [
            await stored('padded', '?name=large'),
            await stored('ordinary', '?name=small'),
        ];
        const next = await series.expect('pass', { vary: JSON.stringify({ binary }) });
        assert.deepEqual([verdictsOf(next), next.warnings], [['large: pass', 'small: pass'], []]);
        const renamed = { 'vary.binary': file('small-4f2a9c1', 'padded') };
        await series.expect('incomparable', renamed, /no program of this name/);
    });

    it('tells apart programs that are crossed with named cases', async () => {
        const series = new Series(service, { ...counted, binary: undefined });
        const file = (name, stamp) => upload(name, program(stamp).contents);
        const suite = (...files) => ({ 'vary.binary': files, 'vary.@cases': '[{"name": "one"}]' });
        await series.expect('pass', suite(file('a', 'rebuilt'), file('b', 'padded')));
        const gate = await series.expect('pass', suite(file('b', 'padded'), file('a', 'rebuilt')));
        assert.deepEqual(verdictsOf(gate), ['b, one: pass', 'a, one: pass']);
    });

    it('runs the baseline on arguments that are new to the series', async () => {
        const series = new Series(service, counted);
        await series.expect('pass');
        const fields = { binary: program('padded'), 'vary.args': '["1", "2"]' };
        const gate = await series.expect('fail', fields);
        assert.deepEqual(verdictsOf(gate), ['args=1: fail', 'args=2: fail']);
        assert.equal(gate.runs.filter(({ side }) => side === 'baseline').length, 2);
    });

    it('takes uploads as baselines, and keeps all that its rules name', async () => {
        const { contents } = program('padded');
        const gate = await new Series(service, { ...counted, series: '' }).expect('pass', {
            'vary.baseline': upload('old', contents),
            'vary.binary': upload('new', contents),
            'vary.archive': upload('in.tar', execFileSync('tar', ['-c', 'Makefile'])),
        });
        const kept = `SELECT string_agg(name, ' ' ORDER BY name) FROM artifacts
                      JOIN named_artifacts USING (sha256) WHERE gate_id = ${gate.id}`;
        assert.equal(service.sql(kept), 'in.tar new');
    });

    it('needs no series if its baseline is a program, and can then be deleted', async () => {
        const none = new Series(service, { ...counted, series: '', baseline: program() });
        const gate = await none.expect('pass', { binary: program('rebuilt') });
        assert.deepEqual([gate.series, gate.set_baseline], ['', false]);
        assertProblem(await none.act('pin', gate), 409, /in no series/);
        const { items } = (await service.get('/v1/gates?series=')).json;
        assert.deepEqual([items[0].id, items.filter(({ series }) => series)], [gate.id, []]);
        assert.equal((await service.request('DELETE', `/v1/gates/${gate.id}`)).status, 204);
        assertProblem(await service.get(`/v1/gates/${gate.id}`), 404, /no gate/);

        const ceiling = { baseline: undefined, metrics: 'none', 'ceilings.instructions': 1 };
        await none.expect('fail', ceiling, /over the ceiling/);

        const kept = await new Series(service, counted).expect('pass');
        assertProblem(await service.request('DELETE', `/v1/gates/${kept.id}`), 409, /history/);
    });
}
