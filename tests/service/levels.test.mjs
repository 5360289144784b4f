// The L3 and the shared TLB in sweeps, exports, comparisons and gates.

import assert from 'node:assert/strict';
import { before, describe, it } from 'node:test';

import { parseCsv } from './csv.mjs';
import { useService } from './lib/service.mjs';

const WORK = { binary: 'example:join', region: { length: '400K' } };
const SMALL = { l2: { size: '128KB' }, dtlb: { entries: 8, ways: 8 } };
const DEEP = { ...SMALL, l3: { size: '8MB' }, stlb: { entries: 1024 } };

describe('a machine with an L3 and a shared TLB', () => {
    const service = useService();
    const read = async (path) => {
        const response = await service.get(path);
        assert.equal(response.status, 200, response.text);
        return response.json ?? response.text;
    };
    const post = async (collection, fields) => {
        const body = JSON.stringify({ ...WORK, ...fields });
        const response = await service.post(`/v1/${collection}?wait=120`, body);
        assert.equal(response.status, 201, response.text);
        return response.json;
    };

    let sweep, plain, deep, sampled;
    before(async () => {
        const methods = [
            { policy: 'detailed' },
            { policy: 'smarts', 'budget.instructions': '100K' },
        ];
        sweep = (await post('sweeps', { vary: { '@method': methods, config: [SMALL, DEEP] } })).id;
        [plain, deep, , sampled] = (await read(`/v1/experiments?sweep=${sweep}&sort=id`)).items;
    });

    it('has their miss rates after the first release\'s columns of an export', async () => {
        const addedColumns = (row) => {
            const first = Object.keys(row).indexOf('reused') + 1;
            return Object.entries(row).slice(first, first + 4);
        };
        const [without, within] = parseCsv(await read(`/v1/sweeps/${sweep}?format=csv`));
        const { l3, stlb } = deep.result.miss_rates;
        assert.ok(l3.mpki > 0 && stlb.mpki > 0);
        assert.deepEqual(
            addedColumns(within).map(([name, cell]) => [name, Number(cell)]),
            [
                ['l3_miss_rate', l3.value],
                ['l3_mpki', l3.mpki],
                ['stlb_miss_rate', stlb.value],
                ['stlb_mpki', stlb.mpki],
            ],
        );
        assert.deepEqual(addedColumns(without).map(([, cell]) => cell), ['', '', '', '']);
    });

    it('has IPC, prefetchers, DRAM and storage in an export as in the result', async () => {
        const config = { ...DEEP, l2: { prefetcher: 'spp' }, memory: { model: 'dram' } };
        const { id, result } = await post('experiments', { config, policy: 'detailed' });
        const rows = parseCsv(await read('/v1/experiments?format=csv'));
        const row = (wanted) => rows.find((each) => Number(each.id) === wanted);
        const { ipc } = sampled.result;
        assert.ok(ipc.low < ipc.value && ipc.value < ipc.high);
        const cells = [
            [row(sampled.id).ipc, ipc.value],
            [row(sampled.id).ipc_low, ipc.low],
            [row(sampled.id).ipc_high, ipc.high],
            [row(id).l2_prefetch_accuracy, result.prefetchers.l2.accuracy],
            [row(id).l2_prefetch_coverage, result.prefetchers.l2.coverage],
            [row(id).l2_prefetch_lateness, result.prefetchers.l2.lateness],
            [row(id).row_hit_rate, result.dram.row_hit_rate],
            [row(id).l3_storage_bits, result.storage_bits.l3.total],
            [row(id).branch_storage_bits, result.storage_bits.branch.total],
        ];
        for (const [cell, figure] of cells)
            assert.ok(Math.abs(cell / figure - 1) < 1e-12, `${cell} is not ${figure}`);
        assert.deepEqual([row(id).l1d_prefetch_accuracy, row(deep.id).row_hit_rate], ['', '']);
    });

    it('has their misses and cycles in the last columns of the table of functions', async () => {
        const rows = parseCsv(await read(`/v1/experiments/${deep.id}/functions?format=csv`));
        const columns = Object.keys(rows[0]).slice(-5);
        assert.equal(columns.join(), 'stack.dtlb,misses.l3,misses.stlb,stack.l3,stack.stlb');
        const total = (column) => rows.reduce((sum, row) => sum + Number(row[column]), 0);
        const { counters } = deep.result;
        assert.deepEqual(columns.slice(1).map(total), [
            counters['l3.misses'],
            counters['stlb.misses'],
            counters['stack.l3'],
            counters['stack.stlb'],
        ]);
    });

    it('is told from one without them, and has their errors measured', async () => {
        const configs = await read(`/v1/compare?ids=${plain.id},${deep.id}`);
        assert.deepEqual(
            configs.rows.map(({ title }) => title),
            ['ev6 (l3.size=none, stlb.entries=none)', 'ev6 (l3.size=8MB, stlb.entries=1024)'],
        );
        const [without, within] = (await read(`/v1/compare?sweep=${sweep}`)).rows[1].runs;
        assert.deepEqual([without.error.l3, without.error.stlb], [null, null]);
        for (const name of ['l3', 'stlb']) {
            const [estimate, truth] = [sampled, deep].map(({ result }) => result.miss_rates[name]);
            assert.equal(typeof within.error[name], 'number');
            assert.ok(Math.abs(within.error[name] - (estimate.value / truth.value - 1)) < 1e-9);
        }
        const markdown = await read(`/v1/compare?sweep=${sweep}&format=markdown`);
        assert.match(markdown, /\| L2 \| L3 \| ITLB \| DTLB \| STLB \| branch \|/);
    });

    it('is gated on their misses, and one without them says what to set', async () => {
        const misses = deep.result.counters['l3.misses'];
        const gate = (config, ceiling) =>
            post('gates', {
                series: 'levels',
                policy: 'detailed',
                config,
                layouts: 'none',
                metrics: 'stlb_mpki',
                ceilings: { l3_misses: ceiling },
            });
        const first = await gate(DEEP, misses);
        assert.equal(first.verdict, 'pass', first.summary);
        assert.equal(first.checks[0].candidate.value, deep.result.miss_rates.stlb.mpki);
        const over = await gate(DEEP, misses - 1);
        assert.deepEqual([over.verdict, over.runs.length], ['fail', 1]);
        assert.match(over.summary, RegExp(`^l3_misses is ${misses}, over the ceiling`));
        const lacking = await gate(SMALL, misses);
        assert.equal(lacking.verdict, 'incomparable');
        assert.match(lacking.summary, /has no stlb, so set config.stlb.*has no l3, so set/);
    });
});
