import assert from 'node:assert/strict';
import { chmod, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';

import { run } from '../lib/process.mjs';
import { withScratchFolder } from '../lib/scratch.mjs';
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

test('the server runs every row, and a second invocation measures nothing again', () =>
    withScratchFolder(async (folder) => {
        // Under root, the database runs as another user.
        await chmod(folder, 0o755);
        const data = join(folder, 'data');
        const flags = [`--axpsimd=${AXPSIMD}`, `--data=${data}`, '--configs=ev6,inorder'];
        flags.push('--only=compress', '--size=1', '--length=200K');
        const first = await accuracy(...flags);
        const results = await readFile(join(data, 'results.json'), 'utf8');
        const outcomes = JSON.parse(results).map(({ row, failure }) => failure ?? row);
        assert.deepEqual(outcomes.sort(), ROWS.map(({ name }) => name).sort());
        assert.match(first.stdout, /Summary, on the examples at size 1/);

        assert.equal((await accuracy(...flags)).stdout, first.stdout);
        assert.equal(await readFile(join(data, 'results.json'), 'utf8'), results);
        assert.equal((await accuracy(...flags, '--mode=print')).stdout, first.stdout);
    }));
