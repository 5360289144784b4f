import assert from 'node:assert/strict';
import { describe, it } from 'node:test';

import { frontierChart } from '../src/pages/compare/ByPolicy';
import { entryOf } from '../src/pages/compare/BySpeedup';
import { Outcome } from '../src/pages/compare/Comparison';
import { Changes } from '../src/pages/compare/FunctionsPage';
import { intervalText, ratioText, speedupChart } from '../src/pages/compare/speedups';
import { CPI, likeliestField, metricsOf, sweepChart } from '../src/pages/compare/sweepChart';
import { keysOf } from '../src/plot/model';
import { hash, markupOf, OPTIONS, textOf } from './lib/fixtures.mjs';

const speedup = (value, margin) => ({
    value,
    low: value - margin,
    high: value + margin,
    significant: Math.abs(value - 1) > margin,
});
const runOf = (workload, value, more) => ({
    id: 2,
    baseline_id: 1,
    workload,
    speedup: speedup(value, 0.01),
    in_mean: true,
    ...more,
});

const COMPARED = {
    by: 'config',
    baseline: 'small',
    baselines: ['small', 'large'],
    comparable: true,
    warnings: ['join is left out of the means.'],
    shared: { 'config.l2.ways': '8', 'config.preset': 'ev6' },
    engine_versions: ['3'],
    excluded: [],
    rows: [
        {
            title: 'small',
            settings: {},
            speedup: speedup(1, 0),
            runs: [runOf('chess', 1), runOf('join', 1)],
        },
        {
            title: 'large',
            settings: {},
            speedup: speedup(1.2, 0.01),
            runs: [runOf('chess', 1.2), runOf('join', 1.5, { in_mean: false, exit_code: 2 })],
        },
    ],
};

describe('a speed-up', () => {
    it('never reads 1.000× where it is a sure change', () => {
        assert.equal(ratioText(speedup(1.00004, 0)), '1.00004×');
        assert.equal(ratioText(speedup(0.9996, 0)), '0.9996×');
        assert.equal(intervalText(speedup(1.0103, 0.01)), '1.0003 to 1.0203');
        assert.equal(ratioText(speedup(1.00004, 0.01)), '1.000×');
    });

    it('has a star and a shade only if it is significant', () => {
        const [sure, unclear] = [2, 1.005].map((value) => entryOf([runOf('chess', value)]));
        assert.deepEqual([sure.text, sure.note, sure.shade], ['2.000× *', '1.990 to 2.010', 1]);
        assert.deepEqual([unclear.text, unclear.shade], ['1.005×', 0]);
    });

    it('of several runs is their geometric mean', () => {
        assert.equal(entryOf([runOf('chess', 2), runOf('chess', 0.5)]).text, '1.000×');
    });

    it('is drawn for each workload and for the mean, with intervals', () => {
        const { x, layers } = speedupChart(COMPARED);
        assert.deepEqual(
            layers[1].points.map((point) => [x.format(point.x), point.y, point.high, point.shape]),
            [
                ['chess', 1.2, 1.21, undefined],
                ['join', 1.5, 1.51, 'ring'],
                ['Geometric mean', 1.2, 1.21, undefined],
            ],
        );
    });
});

describe('a comparison', () => {
    const query = new URLSearchParams();

    it('starts with its warnings and what is shared, and marks runs that do not count', () => {
        const text = textOf(Outcome, { compared: COMPARED, query });
        assert.match(text, /^join is left out of the means. All runs: ev6 · l2.ways=8 · engine 3 /);
        assert.match(text, /1.500× \* 1.490 to 1.510, exit 2, not in the mean/);
    });

    it('does not repeat a warning that its page has given', () => {
        const warned = COMPARED.warnings;
        assert.match(textOf(Outcome, { compared: COMPARED, query, warned }), /^All runs: /);
    });

    it('offers another baseline when the chosen one leaves nothing to compare', () => {
        assert.match(
            markupOf(Outcome, { compared: { ...COMPARED, rows: [] }, query }),
            /<option value="large"/,
        );
    });

    it('draws no line through policies that ran different programs', () => {
        const rows = [1, 2].map((gain) => ({
            curve: 'auto',
            mean_error: { cpi: 0.01 },
            speedup: gain,
            frontier: false,
        }));
        const chart = frontierChart({ rows, comparable: false }, true);
        assert.deepEqual(
            keysOf(chart).map(({ name }) => name),
            ['Not ranked: they ran different work'],
        );
    });

    it('by function has gains and losses, and marks what was probably inlined', () => {
        const items = [
            { name: 'main', baseline_cycles: 100, cycles: 400, change: 300, share: 0.3 },
            {
                name: 'step',
                baseline_cycles: 200,
                cycles: 0,
                change: -200,
                share: -0.2,
                only_in: 'baseline',
                probably_inlined: true,
            },
        ];
        assert.match(
            textOf(Changes, { items, notes: [] }),
            /main 100 400 \+300 \+30.0% step probably inlined 200 – −200 −20.0%$/,
        );
    });
});

describe("a sweep's plot", () => {
    const SIZE = 'config.l2.size';
    const sweepRun = (varied, cpi, more) => ({
        id: 1,
        program: 'example:join',
        varied,
        file_names: {},
        cpi,
        ...more,
    });
    const chartOf = (runs) => {
        const fields = Object.keys(runs[0].varied);
        return sweepChart(runs, OPTIONS, {
            fields,
            field: likeliestField(fields, OPTIONS),
            metric: CPI,
        })[0];
    };

    it('opens on a figure that the runs have, and on cycles for builds', () => {
        assert.equal(
            metricsOf([sweepRun({}, null, { l1d_mpki: 3, l2_mpki: 1 })], [SIZE])[0],
            'l2_mpki',
        );
        assert.equal(metricsOf([sweepRun({}, 1, { cycles: 9 })], ['binary'])[0], 'cpi');
        assert.equal(
            metricsOf([sweepRun({}, 1, { cycles: 9, program: hash(1) })], ['binary'])[0],
            'cycles',
        );
    });

    it('marks runs that were cut short or exited non-zero, and keeps them off the curve', () => {
        const endings = [{}, { complete: false }, { exit_code: 2 }, {}];
        const [line, dots] = chartOf(
            endings.map((ending, i) => sweepRun({ [SIZE]: i + 1 }, 1, ending)),
        ).layers;
        assert.deepEqual(
            line.points.map(({ x }) => x),
            [1, 4],
        );
        assert.deepEqual(
            dots.points.map(({ shape }) => shape),
            [undefined, 'cross', 'cross', undefined],
        );
    });

    it('shows each of two lines that coincide', () => {
        const runs = [1, 1, 2].flatMap((cpi, seed) =>
            [1, 2].map((size) => sweepRun({ [SIZE]: size, seed }, cpi)),
        );
        const { layers } = chartOf(runs);
        const ofKind = (kind) => layers.filter((layer) => layer.kind === kind);
        assert.deepEqual(
            ofKind('line').map(({ turn }) => turn),
            [[0, 2], [1, 2], undefined],
        );
        assert.deepEqual(
            ofKind('dots').map(({ points }) => Math.sign(points[0].shift ?? 0)),
            [-1, 1, 0],
        );
    });

    it('names cases and uploads, not their hashes', () => {
        const cases = ['O2', 'Os'].map((name, i) => ({ binary: hash(i), name }));
        const named = chartOf(
            cases.flatMap((one) => [1, 2].map((size) => sweepRun({ ...one, [SIZE]: size }, size))),
        );
        assert.deepEqual(
            keysOf(named).map(({ name }) => name),
            ['O2', 'Os'],
        );
        const { x } = chartOf(
            cases.map(({ binary, name }) =>
                sweepRun({ binary }, 1, { file_names: { binary: name } }),
            ),
        );
        assert.deepEqual([0, 1].map(x.format), ['O2', 'Os']);
    });
});
