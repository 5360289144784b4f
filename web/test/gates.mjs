import assert from 'node:assert/strict';
import { describe, it } from 'node:test';

import { stateOf } from '../src/model/gate';
import { accepting, Decisions } from '../src/pages/gates/Decisions';
import { GatesInNoSeries } from '../src/pages/gates/GatesPage';
import { historyChart } from '../src/pages/gates/historyChart';
import { History, Lead } from '../src/pages/gates/SeriesPage';
import { markupOf, textOf, tokenOf } from './lib/fixtures.mjs';

const CHECK = {
    metric: 'cycles',
    benchmark: null,
    kind: 'threshold',
    verdict: 'pass',
    limit: 102,
    baseline: { value: 100 },
    candidate: { value: 103, low: 99, high: 107 },
    change: { value: 0, low: 0, high: 0 },
};

const GATE = {
    id: 5,
    status: 'done',
    verdict: 'pass',
    owner: 'bob',
    series: 'gzip',
    series_owner: 'ann',
    series_members: ['eve'],
    series_pin: null,
    accepted: true,
    is_baseline: false,
    checks: [CHECK],
};

describe('a gate', () => {
    const dotsOf = (gates, benchmark = null) =>
        historyChart(gates, { metric: 'cycles', benchmark }).layers.at(-1).points;

    it('is queued until a run of it starts', () => {
        assert.equal(stateOf({ status: 'running', verdict: null, queued: true }), 'queued');
    });

    it('in no series has a list of its own', () => {
        const items = [{ ...GATE, name: 'a.out', created_at: '2020-01-01T00:00:00Z' }];
        assert.match(markupOf(GatesInNoSeries, { items }), /href="\/#\/gates\/5">Gate 5: a.out</);
        assert.equal(markupOf(GatesInNoSeries, { items: [] }), '');
    });

    it('that passed is drawn under its limit, where its change puts it', () => {
        assert.equal(dotsOf([GATE])[0].y, 100);
    });

    it("of a suite is drawn with the chosen benchmark's own verdict", () => {
        const checks = [
            { ...CHECK, benchmark: 'a', verdict: 'fail' },
            { ...CHECK, benchmark: 'b' },
        ];
        const suite = { ...GATE, verdict: 'fail', checks };
        assert.deepEqual(
            ['a', 'b'].map((name) => dotsOf([suite], name)[0].colour),
            ['bad', 'good'],
        );
    });

    it('can be accepted again once it is no longer the baseline', () => {
        assert.equal(textOf(Decisions, { gate: GATE }), 'Accept as baseline Pin as baseline');
        assert.equal(
            textOf(Decisions, { gate: { ...GATE, is_baseline: true } }),
            'Pin as baseline',
        );
    });

    it('says that accepting it moves a pin', () => {
        assert.doesNotMatch(accepting(GATE).text, /pin/);
        assert.match(
            accepting({ ...GATE, series_pin: 3 }).text,
            /pinned to gate 3, and the pin moves/,
        );
    });

    it("is accepted by its series' owner and members, not by whoever posted it", () => {
        const shown = (name) => markupOf(Decisions, { gate: GATE }, tokenOf(name));
        assert.match(
            shown('bob'),
            /title="Only ann, eve or an admin may do this."[^>]*aria-disabled/,
        );
        assert.doesNotMatch(shown('eve'), /aria-disabled/);
    });
});

describe('a series', () => {
    const series = {
        base_branch: 'release',
        baseline: { gate_id: 3, commit: 'ccc' },
        branches: ['fix', 'main', 'release'],
        items: [],
    };

    it('offers every branch, whichever gates its page has', () => {
        const text = textOf(History, { series, query: new URLSearchParams() });
        assert.match(text, /Any branch release fix main /);
    });

    it("names the chosen branch's own baseline", () => {
        assert.match(
            textOf(Lead, { series, branch: 'fix' }),
            /^Gates on fix are judged against ccc , the latest accepted run on release/,
        );
    });
});
