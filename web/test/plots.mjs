import assert from 'node:assert/strict';
import { describe, it } from 'node:test';

import { parseKanata } from '../src/model/kanata';
import { tracingDefinition } from '../src/model/trace';
import { Drawing } from '../src/plot/Drawing';
import { frameOf } from '../src/plot/frame';
import { evenTicks } from '../src/plot/ranges';
import { wrapped } from '../src/plot/text';
import { markupOf } from './lib/fixtures.mjs';

const axis = (more) => ({ label: 'axis', format: String, ...more });

describe('an axis', () => {
    it('has round ticks', () => {
        assert.deepEqual(evenTicks([0.05, 0.72], 4), [0.2, 0.4, 0.6]);
        assert.deepEqual(evenTicks([-0.5, 2.5], 30, 1), [0, 1, 2]);
        assert.deepEqual(evenTicks([3, 3], 5), [3]);
    });

    it('puts the geometric mean in the middle if it is logarithmic', () => {
        const chart = { x: axis({ log: true, range: [1, 100] }), y: axis(), layers: [] };
        const { x, valueAt, box } = frameOf(chart, 600, 300);
        assert.ok(Math.abs(x(10) - (box.left + box.width / 2)) < 1e-9);
        assert.ok(Math.abs(valueAt(x(42)) - 42) < 1e-9);
    });

    it('names every category on a phone, by slanting the names', () => {
        const format = (index) => `the benchmark ${index}`;
        const chart = {
            x: axis({ ordinal: true, range: [-0.5, 5.5], format }),
            y: axis(),
            layers: [],
        };
        const [narrow, wide] = [330, 1200].map((width) => frameOf(chart, width, 300));
        assert.deepEqual([narrow.slanted, narrow.xTicks.length, wide.slanted], [true, 6, false]);
    });
});

describe('a drawing', () => {
    it('holds its legend, and breaks a name that is wider than the plot', () => {
        const layers = [{ kind: 'dots', colour: 'good', name: '<b>', points: [{ x: 1, y: 1 }] }];
        const chart = { x: axis(), y: axis(), layers };
        assert.match(
            markupOf(Drawing, { chart, frame: frameOf(chart, 600, 300) }),
            /^<svg .*>&lt;b><\/text>/,
        );
        assert.deepEqual(wrapped('ab cd efghijklm', 10, 30), ['ab cd', 'efghi', 'jklm']);
    });
});

describe('a trace of the pipeline', () => {
    it('gives each stage its cycles, and marks a wrong path', () => {
        const log =
            'Kanata 0004,C= 90,I 0 0 0,L 0 0 ldq,L 0 1 main,S 0 0 F,C 2,S 0 0 X,I 1 1 0,S 1 0 F,C 3,R 0 0 0,R 1 0 1';
        const stage = (name, start, end) => ({ name, start, end });
        assert.deepEqual(parseKanata(log.replaceAll(' ', '\t').replaceAll(',', '\n')), [
            {
                text: 'ldq',
                function: 'main',
                stages: [stage('F', 0, 2), stage('X', 2, 5)],
                squashed: false,
            },
            { text: '', function: '', stages: [stage('F', 2, 5)], squashed: true },
        ]);
    });

    it('warms up to a late stretch, and ends with it or with the region', () => {
        const definition = { region: { skip: 5e6, length: 1e9, warm: false } };
        const traced = (start) => {
            const { policy, region } = tracingDefinition(definition, { start, length: 100 });
            return [region.skip, region.warm, policy.trace_start, region.length];
        };
        assert.deepEqual(traced(700), [5e6, false, 700, 800]);
        assert.deepEqual(traced(1e9 - 30), [1_004_899_970, true, 100_000, 100_030]);
    });
});
