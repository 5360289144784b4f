import assert from 'node:assert/strict';
import { chmod, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';

import { run } from '../lib/process.mjs';
import { withScratchFolder } from '../lib/scratch.mjs';
import { call, withService } from '../lib/service.mjs';
import { mergeJournals, openJournal } from './journal.mjs';
import { summarise, summariseCoverage } from './report.mjs';
import { ROWS } from './rows.mjs';

const AXPSIMD = join(process.env.AXPSIM_BUILD ?? 'build', 'axpsimd');

const measured = (figures) => ({ figures: { reduction: 1, speedup: 1, ...figures } });
const accuracy = (...flags) => run(['node', 'tests/bench/accuracy.mjs', ...flags]);

test('a row is met only within its mean, its worst and its speed-up, with no failure', () => {
    const entries = [measured({ error: -0.03, speedup: 2 }), measured({ error: 0, speedup: 8 })];
    const row = { mean: 0.015, worst: 0.03, speedup: 3.9 };
    assert.equal(summarise({ row, entries }).mean, 0.015);
    assert.equal(summarise({ row, entries }).met, true);
    for (const stricter of [{ mean: 0.014 }, { worst: 0.029 }, { speedup: 4.1 }]) {
        assert.equal(summarise({ row: { ...row, ...stricter }, entries }).met, false);
    }
    assert.equal(summarise({ row, entries: [...entries, { failure: 'x' }] }).met, false);
});

test('coverage needs 93 of 100 intervals to hold, and none too wide or missing', () => {
    const runs = (held, bound = 0.01) =>
        Array.from({ length: 100 }, (_, index) =>
            measured({ held: index < held, bound: index ? 0.005 : bound, wanted: 0.01 }),
        );
    assert.deepEqual(summariseCoverage(runs(93)), {
        held: 0.93,
        widest: 0.01,
        tooWide: 0,
        met: true,
    });
    for (const entries of [runs(92), runs(100, 0.011), runs(100, null)]) {
        assert.equal(summariseCoverage(entries).met, false);
    }
});

test('results survive, merge, and never overwrite a file of something else', () =>
    withScratchFolder(async (folder) => {
        const [first, second, other] = ['a', 'b', 'c'].map((name) => join(folder, name));
        openJournal(first).record({ program: 'chess', basis: 'old' });
        openJournal(first).record({ program: 'flow', basis: 'old' });
        openJournal(second).record({ program: 'chess', basis: 'new' });
        assert.deepEqual(mergeJournals([first, second]), [
            { program: 'chess', basis: 'new' },
            { program: 'flow', basis: 'old' },
        ]);
        await writeFile(other, '{"my": "notes"}');
        assert.throws(() => openJournal(other), /holds no results/);
    }));

test('a wrong choice is refused with the right ones', async () => {
    assert.match((await accuracy('--rows=smart')).stderr, /"smart" is not one of .*smarts/);
    assert.match((await accuracy('--rows=b2sim', '--configs=ev6')).stderr, /one of inorder/);
    assert.match((await accuracy('--mode=all')).stderr, /one of table, references/);
});

/** The rows of one sweep and one comparison, on a server that has run the same trials. */
async function compareSweep(address, flags) {
    const body = (await accuracy(...flags, '--mode=sweep')).stdout;
    const { id } = await call(`${address}/v1/sweeps`, { method: 'POST', body });
    const compare = (query) => call(`${address}/v1/compare?sweep=${id}&by=policy&wait=600${query}`);
    const [plain, warmed] = [await compare(''), await compare('&baseline=periodic')];
    assert.deepEqual(plain.excluded, []);
    const titles = plain.rows.map(({ title }) => title).filter((title) => title !== 'periodic');
    return ROWS.map(({ against }, index) =>
        (against ? warmed : plain).rows.find(({ title }) => title === titles[index]),
    );
}

function assertSameRow(compared, row, entries) {
    const { mean, worst, reduction, speedup } = summarise({ row, entries });
    const held = entries.filter(({ figures }) => figures.held).length;
    const { mean_error, worst_error } = compared;
    const given = [mean_error.cpi, worst_error.cpi, compared.reduction, compared.speedup];
    [mean, worst, reduction, speedup].forEach((figure, index) => {
        assert.ok(Math.abs(given[index] - figure) < 1e-9, `${row.name}: ${given} lacks ${figure}`);
    });
    assert.deepEqual([compared.policy.name, compared.held], [row.policy.name, held]);
}

test('the server runs every row once, unless redone, and a sweep gives the same table', () =>
    withScratchFolder(async (folder) => {
        // Under root, the database runs as another user.
        await chmod(folder, 0o755);
        const data = join(folder, 'data');
        const flags = [`--axpsimd=${AXPSIMD}`, `--data=${data}`, '--configs=ev6,inorder'];
        flags.push('--only=compress,sparse', '--size=1', '--length=1M');
        const readResults = () => readFile(join(data, 'results.json'), 'utf8');
        const first = await accuracy(...flags);
        const results = await readResults();
        const outcomes = JSON.parse(results).map(({ row, failure }) => failure ?? row);
        assert.deepEqual(outcomes.sort(), ROWS.flatMap(({ name }) => [name, name]).sort());
        assert.match(first.stdout, /Summary, on the examples at size 1/);

        assert.equal((await accuracy(...flags)).stdout, first.stdout);
        assert.equal(await readResults(), results);
        assert.equal((await accuracy(...flags, '--mode=print')).stdout, first.stdout);

        await accuracy(...flags, '--rows=smarts', '--configs=ev6', '--redo=yes');
        const entries = JSON.parse(await readResults());
        await withService({ axpsimd: AXPSIMD, data, workers: 1 }, async (address) => {
            const { items } = await call(`${address}/v1/experiments?policy=smarts`);
            assert.deepEqual(
                items.map(({ attempt }) => attempt),
                [1, 1, 1, 1],
            );
            for (const [index, compared] of (await compareSweep(address, flags)).entries()) {
                const row = ROWS[index];
                assertSameRow(
                    compared,
                    row,
                    entries.filter((entry) => entry.row === row.name),
                );
            }
        });
    }));
