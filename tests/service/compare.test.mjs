// Comparisons: of results that the test makes up, whose answers are known, and of real runs.

import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { before, describe, it } from 'node:test';

import { parseCsv } from './csv.mjs';
import { guest } from './lib/paths.mjs';
import { assertProblem, encodeForm, FORM_TYPE, probe, upload, useService } from './lib/service.mjs';

const AWKWARD = '=cmd|<b>*x*</b> [a](http://b) @all\n# `é`';

const assertClose = (actual, expected, tolerance = 1e-9) =>
    assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not ${expected}`);

describe('comparisons', () => {
    const service = useService({ args: ['--workers=0'] });
    const compare = async (query) => {
        const response = await service.get(`/v1/compare?${query}`);
        assert.equal(response.status, 200, response.text);
        return response.json ?? response.text;
    };
    const sweep = async (fields) => {
        const response = await service.post('/v1/sweeps', JSON.stringify(fields));
        assert.equal(response.status, 201, response.text);
        return response.json.id;
    };
    const reasons = ({ excluded }) => excluded.map(({ reason }) => reason);

    /** Ends a sweep's runs, in order, with these results. The rest are cancelled. */
    function makeUp(id, figures) {
        const results = figures.map(({ cpi, bound = null, l1d = 0.1, seconds = 1, ...rest }) => ({
            instructions: 1000,
            cycles: { value: cpi * (rest.instructions ?? 1000) },
            cpi: {
                value: cpi,
                ...(bound !== null && {
                    low: cpi * (1 - bound),
                    high: cpi * (1 + bound),
                    confidence: bound ? 0.95 : 1,
                }),
            },
            miss_rates: { l1d: { value: l1d } },
            error: { estimated: bound },
            speedup: { reduction: 1000 / (rest.detailed ?? 1000) },
            cost: { detailed: rest.detailed ?? 1000, cpu_seconds: seconds },
            exact: bound === 0,
            complete: true,
            engine_version: '1',
            ...rest,
        }));
        service.sql(`
            INSERT INTO results SELECT id, '${JSON.stringify(results)}'::json -> (rank() OVER (ORDER BY id))::int - 1
            FROM experiments WHERE sweep_id = ${id} ORDER BY id LIMIT ${results.length};
            UPDATE experiments SET finished_at = now(), status = CASE
                WHEN id IN (SELECT experiment_id FROM results) THEN 'done' ELSE 'cancelled' END
            WHERE sweep_id = ${id}`);
    }

    let policies;
    before(async () => {
        const methods = [
            { policy: 'detailed' },
            { policy: 'smarts' },
            { policy: 'smarts', 'policy.unit': 500, 'budget.instructions': '1M' },
            { policy: 'simpoint' },
            { policy: 'beers' },
        ];
        const vary = { '@method': methods, args: ['1', [AWKWARD]] };
        policies = await sweep({ binary: 'example:chess', name: AWKWARD, vary });
        makeUp(policies, [
            { cpi: 1, bound: 0, seconds: 100 },
            { cpi: 2, bound: 0, seconds: 100 },
            { cpi: 1.01, bound: 0.02, seconds: 50, detailed: 500, l1d: 0.11 },
            { cpi: 1.94, bound: 0.02, seconds: 12.5, detailed: 125, l1d: 0.07 },
            { cpi: 1.05, bound: 0.1, seconds: 50, detailed: 10 },
            { cpi: 2.1, bound: 0.1, seconds: 50, detailed: 10 },
            { cpi: 1.1, seconds: 1, detailed: 100 },
            { cpi: 2.2, seconds: 1, detailed: 100 },
            { cpi: 9, seconds: 1, complete: false },
        ]);
    });

    it('by policy: errors, intervals, means, and a row for each variant', async () => {
        const comparison = await compare(`sweep=${policies}`);
        const [, smarts, , simpoint] = comparison.rows;
        assert.deepEqual(
            comparison.rows.map(({ title }) => title),
            [
                'detailed',
                'smarts (budget.instructions=none, unit=1000)',
                'smarts (budget.instructions=1M, unit=500)',
                'simpoint',
            ],
        );
        assertClose(smarts.runs[1].error.cpi, -0.03);
        assertClose(smarts.mean_error.cpi, 0.02);
        assertClose(smarts.worst_error.cpi, 0.03);
        assertClose(smarts.mean_error.l1d, 0.2);
        assertClose(smarts.speedup, 4);
        assertClose(smarts.reduction, 4);
        assert.deepEqual([smarts.intervals, smarts.held, smarts.mean_error.l2], [2, 1, null]);
        assert.deepEqual(
            smarts.runs.map(({ held }) => held),
            [true, false],
        );
        assertClose(simpoint.worst_error.cpi, 0.1);
        assert.deepEqual([simpoint.intervals, simpoint.runs[0].held], [0, null]);
        assert.deepEqual(reasons(comparison), ['budget.seconds cut it short', 'it was cancelled']);
    });

    it("one policy's budgets share a curve, and Markdown has workloads by methods", async () => {
        const vary = { 'budget.instructions': ['1M', '2M'], policy: ['smarts', 'beers'] };
        const id = await sweep({ binary: 'example:flow', vary });
        makeUp(id, [{ cpi: 2 }, { cpi: 2.1 }, { cpi: 1.98 }, { cpi: 2.02 }]);
        const { rows } = await compare(
            `sweep=${id}&baseline=${encodeURIComponent('smarts (budget.instructions=1M)')}`,
        );
        assert.deepEqual(rows.map(({ curve }) => curve).sort(), [
            'beers',
            'beers',
            'smarts',
            'smarts',
        ]);
        const markdown = await compare(`sweep=${policies}&format=markdown`);
        assert.match(markdown, /\| 1.0000 \| \+0.00% \| \+1.00% \| \+5.00% \| \+10.00% \|$/m);
    });

    it('the frontier follows the cost, and a baseline takes the place of `detailed`', async () => {
        const frontier = async (query) =>
            (await compare(`sweep=${policies}&${query}`)).rows.map((row) => row.frontier);
        assert.deepEqual(await frontier('cost=time'), [true, true, false, true]);
        assert.deepEqual(await frontier('cost=instructions'), [true, true, true, false]);
        const { baseline, rows } = await compare(`sweep=${policies}&baseline=smarts`);
        assert.equal(baseline, 'smarts (budget.instructions=none, unit=1000)');
        assertClose(rows[3].runs[0].error.cpi, 1.1 / 1.01 - 1);
        assertClose(rows[3].speedup, 25);
    });

    it('CSV and Markdown have the same figures, and what users wrote stays text', async () => {
        const lines = parseCsv(await compare(`sweep=${policies}&format=csv`));
        const [mean, worst, , run] = lines.filter(({ policy }) => policy.includes('unit=1000'));
        assert.deepEqual([mean.kind, worst.kind, run.kind], ['mean', 'worst', 'run']);
        assertClose(Number(worst.cpi_error), 0.03);
        assertClose(Number(run.cpi_error), -0.03);
        assert.deepEqual([run.name, lines.at(-1).reason], [`'${AWKWARD}`, 'it was cancelled']);

        const markdown = await compare(`sweep=${policies}&format=markdown`);
        assert.match(
            markdown,
            /^\| smarts .*1000\) \| 2 \| 2.00% \| 3.00% \| 1 of 2 \| 313 \| 4 \| 4 \| yes \|$/m,
        );
        const cell =
            '\\=cmd\\|&lt;b&gt;\\*x\\*&lt;/b&gt; \\[a\\](http:&#8288;//b) @&#8288;all \\#&#8288; \\`é\\`';
        assert.ok(markdown.includes(`| ${cell} |`), markdown);
        assert.match(markdown, /^(?:(?:#+ .*|\|.*\|)?\n)+$/);
    });

    it('by config: speed-ups, their geometric mean, and significance', async () => {
        const vary = {
            'config.l2.size': ['256KB', '512KB', '1MB', '4MB'],
            binary: ['example:flow', 'example:join'],
        };
        const id = await sweep({ policy: 'smarts', vary });
        makeUp(id, [
            { cpi: 4, bound: 0 },
            { cpi: 2, bound: 0 },
            { cpi: 1, bound: 0.2 },
            { cpi: 2, bound: 0.2 },
            { cpi: 2 },
            { cpi: 1, engine_version: '2' },
            { cpi: 1, instructions: 999 },
        ]);
        const comparison = await compare(`sweep=${id}`);
        const [base, half, whole] = comparison.rows;
        assert.deepEqual([comparison.by, comparison.baseline], ['config', 'ev6 (l2.size=256KB)']);
        assert.deepEqual(base.speedup, {
            value: 1,
            low: 1,
            high: 1,
            confidence: 1,
            significant: false,
        });
        assert.deepEqual(
            half.runs.map(({ speedup }) => speedup.significant),
            [true, false],
        );
        assertClose(half.runs[0].speedup.high, 4 / 0.8);
        assertClose(half.speedup.value, 4);
        assert.deepEqual([half.workloads, comparison.unshared], [1, ['join']]);
        assert.deepEqual(
            [whole.workloads, whole.speedup.low, whole.speedup.significant],
            [1, null, null],
        );
        assert.match(
            reasons(comparison).join('\n'),
            /engine version is 2.*\n.*999 instructions.*\nit was cancelled/,
        );

        const both = `ids=${[...base.runs, ...half.runs].map((run) => run.id)}`;
        const { speedup } = (await compare(both)).rows[1];
        assertClose(speedup.value, 2);
        assertClose(speedup.low, 2 * 0.8);
        const turned = await compare(`${both}&baseline=${half.runs[0].id}`);
        assertClose(turned.rows[1].speedup.value, 0.5);
        const [first, second] = [base.runs[0].id, half.runs[1].id];
        assert.match(
            reasons(await compare(`ids=${first},${second}`))[0],
            /has no CPI for this workload/,
        );
        assert.match(
            await compare(`${both}&format=markdown`),
            /^\| ev6 \(l2.size=512KB\) \| 2 \| 2.0000 \| 1.6000 to 2.5000 \| yes \|$/m,
        );
        assert.equal(parseCsv(await compare(`sweep=${id}&format=csv`))[3].significant, 'true');
    });

    it('real runs that share samples get a narrower interval, which holds the truth', async () => {
        const methods = [
            { policy: 'detailed' },
            { policy: 'smarts', 'budget.instructions': '1M' },
            { policy: { name: 'auto', library: false }, 'budget.instructions': '1M' },
            { policy: 'auto', 'budget.instructions': '800K' },
        ];
        const vary = { 'config.l1d.latency': [3, 4], '@method': methods };
        const id = await sweep({ binary: 'example:compress', region: { length: '4M' }, vary });
        const waiting = compare(`sweep=${id}&by=config&wait=60`);
        await service.drain();
        const [exact, ...sampled] = (await waiting).rows[1].runs;
        assert.deepEqual([exact.speedup.significant, sampled.length], [true, 3]);
        const { policy, cost, warnings } = (await service.experiment(sampled[2].id)).result;
        assert.deepEqual(
            [policy.library, cost.warmed + cost.skipped < 1e6],
            [true, true],
            `${warnings}`,
        );
        for (const { id: run, baseline_id, speedup, paired } of sampled) {
            const bound = async (one) => (await service.experiment(one)).result.error.estimated;
            const apart = Math.hypot(await bound(run), await bound(baseline_id));
            assert.ok(
                paired && speedup.high / speedup.value - 1 < 0.8 * apart,
                JSON.stringify([speedup, apart]),
            );
            assert.ok(speedup.low < exact.speedup.value && exact.speedup.value < speedup.high);
        }
    });

    it('by binary: builds have their file names, and lists sort by cycles', async () => {
        const build = (name) => upload(name, Buffer.concat([guest('probe'), Buffer.from(name)]));
        const form = encodeForm({
            'vary.binary': [build('-O2'), build('-Os')],
            policy: 'detailed',
        });
        const { id } = (await service.post('/v1/sweeps', form, FORM_TYPE)).json;
        makeUp(id, [
            { cpi: 1, bound: 0, instructions: 4000 },
            { cpi: 0.5, bound: 0, instructions: 10000 },
        ]);
        const { by, rows, warnings } = await compare(`sweep=${id}`);
        assert.deepEqual(
            [by, rows.map(({ title }) => title), warnings],
            ['binary', ['-O2', '-Os'], []],
        );
        assertClose(rows[1].speedup.value, 0.8);
        assert.match(
            await compare(`sweep=${id}&by=binary&format=markdown`),
            /^\| \\-Os \| 1 \| 0.8000 \| 0.8000 to 0.8000 \| yes \|$/m,
        );
        const line = parseCsv(await compare(`sweep=${id}&by=binary&format=csv`)).at(-1);
        assert.deepEqual([line.binary, line.cycles, line.engine_version], ["'-Os", '5000', '1']);
        const list = `/v1/experiments?sweep=${id}&view=summary&limit=1&sort=-cycles`;
        const first = (await service.get(list)).json;
        const pages = [first, (await service.get(first.next)).json];
        assert.deepEqual(
            pages.map(({ items }) => items[0].file_names.binary),
            ['-Os', '-O2'],
        );
    });

    it('runs that cannot be compared are listed with the reason', async () => {
        const labelled = (fields) =>
            service.submit({ binary: probe(), 'labels.set': 'odd', ...fields });
        await labelled({ args: 'null' });
        await labelled({ policy: 'functional' });
        const { id } = await labelled({ policy: 'cache' });
        await labelled({ policy: 'cache' });
        await service.drain();
        await labelled({ args: 'work 1' });
        const comparison = await compare('label=set=odd');
        assert.deepEqual(comparison.rows, []);
        const expected = [
            /^it failed: ./,
            /neither a CPI/,
            /no detailed run/,
            RegExp(`repeats experiment ${id}`),
            /still queued/,
        ];
        expected.forEach((reason, index) => assert.match(reasons(comparison)[index], reason));
        assert.match(
            await compare('label=set=none&by=config&format=markdown'),
            /No run can be compared/,
        );
    });

    it('a wrong question is refused with the cause', async () => {
        const ask = (query) => service.get(`/v1/compare?${query}`);
        assertProblem(await ask('by=policy'), 400, /say which runs/);
        assertProblem(await ask('sweep=1&by=polcy'), 400, /Did you mean "policy"/, 'by');
        assertProblem(
            await ask('sweep=1&baseline=simpont'),
            400,
            /Did you mean "simpoint"/,
            'baseline',
        );
        assertProblem(await ask('ids=1,,2'), 400, /a list such as/, 'ids');
        assertProblem(await ask('ids=1,9999'), 404, /no experiment 9999/);
        assertProblem(await ask('sweep=9999'), 404, /no sweep 9999/);
        const small = await service.sibling(['--limit', 'sweep=3']).start();
        assertProblem(await small.get('/v1/compare?status=done'), 413, /limit of 3 \(sweep\)/);
        await small.stop();
    });
});
