// The verdicts of gates on real runs.

import assert from 'node:assert/strict';
import { describe, it } from 'node:test';

import { assertProblem, upload } from '../../service/lib/service.mjs';
import { program, Series } from '../client.mjs';
import { planted, PLANTED_FUNCTION } from '../versions.mjs';

const slower = upload('a.out', planted());
const runsOf = (gate) => gate.runs.map(({ side, round }) => `${side} ${round}`);

export function testVerdicts(service) {
    async function started(common, fields) {
        const series = new Series(service, common);
        series.first = await series.expect('pass', fields, /first run, so it set the baseline/);
        return series;
    }

    it('with no baseline yet passes, and states its figures', async () => {
        const { first } = await started();
        const { result } = await service.experiment(first.experiment_id);
        assert.deepEqual([first.set_baseline, first.baseline], [true, null]);
        assert.deepEqual(first.checks[0].candidate, result.cycles);
        assert.deepEqual([first.checks[0].metric, first.checks[0].change], ['cycles', null]);
    });

    it('fails a planted slowdown, names its function, and keeps the baseline', async () => {
        const series = await started({ threshold: '0.5%' });
        const fields = { binary: slower, layouts: undefined };
        const gate = await series.expect('fail', fields, /over the threshold of 0.5%/);
        assert.match(gate.notes[0], /differed in their layouts/);
        assert.equal((await service.experiment(gate.experiment_id)).result.layouts.count, 4);
        assert.equal(gate.functions[0].name, PLANTED_FUNCTION);
        assert.match(gate.summary, new RegExp(`${PLANTED_FUNCTION}.*${gate.cpi_stack[0].name}`));
        assert.equal((await series.read()).baseline.gate_id, series.first.id);
    });

    it('fails a lower CPI with more cycles, unless told to watch the CPI', async () => {
        const series = await started();
        const padded = { binary: program('padded') };
        const { cpi_stack } = await series.expect('fail', padded, /^cycles/);
        assert.equal(cpi_stack[0].name, 'base');
        await series.expect('pass', { ...padded, metrics: 'cpi' }, /^cpi changed by -/);
        await series.expect('pass', { ...padded, metrics: 'cycles:90%,l1d_misses:50%' });
    });

    it('never passes a candidate that crashes or exits early', async () => {
        const series = await started();
        await series.expect('fail', { binary: program('crashing') }, /SIGABRT/);
        await series.expect('fail', { binary: program('erring') }, /exited with code 3/);
        await series.expect('inconclusive', { binary: program('lazy') }, /output changed/);
        const cutShort = { binary: program('endless'), 'budget.seconds': 0.05 };
        await series.expect('inconclusive', cutShort, /budget.seconds/);
        assert.equal((await series.read()).baseline.gate_id, series.first.id);

        const empty = new Series(service);
        await empty.expect('fail', { binary: program('crashing') });
        assert.equal((await empty.read()).baseline, null);
    });

    it('runs the baseline again under another configuration or input', async () => {
        const series = await started({ 'labels.branch': 'topic' }, { 'labels.branch': 'main' });
        for (const change of [{ config: 'wide8' }, { args: '2' }, { policy: 'cache' }]) {
            const fields = { binary: program('rebuilt'), metrics: 'l1d_misses', ...change };
            const gate = await series.expect('pass', fields);
            const [ours, theirs] = await Promise.all(
                [gate, gate.baseline].map((side) => service.experiment(side.experiment_id)),
            );
            assert.deepEqual(runsOf(gate), ['candidate 1', 'baseline 1']);
            assert.notEqual(theirs.definition.binary, ours.definition.binary);
            assert.deepEqual(
                { ...theirs.definition, binary: 0, labels: 0 },
                { ...ours.definition, binary: 0, labels: 0 },
            );
            assert.match(gate.notes[0], /ran one again to match/);
        }
    });

    it('runs a baseline of another engine version again', async () => {
        const series = await started({}, { binary: program('older') });
        const id = series.first.experiment_id;
        service.sql(`
            UPDATE experiments SET work = repeat('0', 64) WHERE id = ${id};
            UPDATE results SET result = (result::jsonb || '{"engine_version": "0"}')::json
            WHERE experiment_id = ${id}`);
        const gate = await series.expect('pass');
        assert.match(gate.notes[0], /engine version/);
        assert.notEqual(gate.baseline.experiment_id, id);
    });

    it('is incomparable if the baseline cannot do the new work, or lacks the metric', async () => {
        const series = await started({}, { binary: program('picky') });
        await series.expect('incomparable', { args: '1 --new' }, /baseline.*exited with code 3/);
        await series.expect('incomparable', { policy: 'functional' }, /cycles is not in/);
    });

    it('has a verdict on a baseline metric of 0', async () => {
        const perfect = { 'config.branch.predictor': 'perfect', metrics: 'branch_mpki' };
        const series = await started(perfect);
        const [check] = (await series.expect('pass', { binary: slower })).checks;
        assert.deepEqual([check.baseline.value, check.change.value], [0, 0]);
    });

    it('holds a ceiling, even on a first run', async () => {
        const series = new Series(service, { 'ceilings.cpi': '9.5' });
        await series.expect('fail', { 'ceilings.cycles': '1K' }, /over the ceiling of 1000/);
        const gate = await series.expect('pass', { 'ceilings.cycles': '1G' }, /first run/);
        assert.deepEqual(gate.rules.ceilings, { cpi: 9.5, cycles: 1e9 });
    });

    it('takes JSON, and a baseline by its id or as a program', async () => {
        const { first } = await started();
        const { binary } = (await service.experiment(first.experiment_id)).definition;
        const rules = { series: 'json', threshold: 0, baseline: first.experiment_id };
        const body = { binary, layouts: null, ...rules };
        const { json } = await service.post('/v1/gates?wait=60', JSON.stringify(body));
        assert.deepEqual([json.verdict, json.baseline.source], ['pass', 'given']);

        const fields = { binary: program('padded'), baseline: program() };
        const gate = await new Series(service).expect('fail', fields);
        assert.deepEqual(runsOf(gate), ['baseline 1', 'candidate 1']);
    });

    describe('that samples', () => {
        const sparse = { policy: 'smarts', 'policy.samples': 40, 'policy.passes': 1 };
        const sampled = { ...sparse, args: '4', threshold: '5%' };

        it('buys more samples for both sides until the intervals clear the threshold', async () => {
            const series = await started(sampled);
            const rebuilt = { binary: program('rebuilt'), seed: 2 };
            await series.expect('inconclusive', { ...rebuilt, rounds: 1 }, /astride.*rounds/);
            const gate = await series.expect('pass', rebuilt);
            assert.deepEqual(runsOf(gate), ['candidate 1', 'candidate 2', 'baseline 2']);
            assert.ok(gate.checks[0].change.high <= 0.05);
        });

        it('stops at its budget', async () => {
            const series = await started({ 'budget.instructions': '300K' });
            const fields = { binary: slower, threshold: '1%' };
            const gate = await series.expect('inconclusive', fields, /spent its budget/);
            assert.deepEqual(runsOf(gate), ['candidate 1']);
        });

        it('passes the same program at once, however wide its interval', async () => {
            const series = await started({ ...sampled, threshold: '0' });
            for (const seed of [1, 2])
                assert.equal((await series.expect('pass', { seed })).round, 1);
        });

        it('raises no false alarm on a rebuilt program under other seeds', async () => {
            const series = await started({ 'budget.instructions': '300K' });
            for (let seed = 2; seed <= 9; seed++) {
                const fields = {
                    binary: program(`build ${seed}`),
                    seed,
                    threshold: '0',
                    rounds: 1,
                };
                await series.expect('inconclusive', fields, /astride/);
            }
        });
    });

    it('warns from the start of a threshold that may be a slip, and keeps the warning', async () => {
        const series = new Series(service, { threshold: '0.5' });
        const gate = await series.submit();
        assert.match(gate.warnings[0], /0.5 allows a rise of 50%/);
        assert.deepEqual((await series.gate(gate, '?wait=60')).warnings, gate.warnings);
        assert.match((await service.get(`${series.path}?format=csv`)).text, /a rise of 50%/);
    });

    it('warns on its first run if region.length will keep other builds from passing', async () => {
        const { first } = await started({ 'region.length': '100K' });
        assert.match(first.warnings[0], /No other build can pass.*region.length/);
    });

    it('that is wrong is refused with its field, and stores nothing', async () => {
        const before = service.stored();
        const series = new Series(service);
        const refusals = [
            [{ series: '' }, /series is required/, 'series'],
            [{ series: 'x'.repeat(201) }, /longer than 200/, 'series'],
            [{ threshold: '2' }, /write 2% or 200%/, 'threshold'],
            [{ threshold: '-1%' }, /threshold/, 'threshold'],
            [{ metrics: 'cycels' }, /Did you mean "cycles"/, 'metrics'],
            [{ metrics: 'cpi,cpi:3%' }, /twice/, 'metrics'],
            [{ metrics: 'none' }, /a metric or a ceiling/, 'metrics'],
            [{ ceilings: '2G' }, /name the metric/, 'ceilings'],
            [{ 'ceilings.cpi': 'low' }, /expected a number/, 'ceilings'],
            [{ baseline: '999999' }, /no experiment 999999/, 'baseline'],
            [{ baseline: 'main' }, /not an experiment's id/, 'baseline'],
            [{ baseline: upload('old', '#!/bin/sh\n') }, /script/, 'baseline'],
            [{ rounds: 0 }, /rounds/, 'rounds'],
        ];
        const unseen = { binary: program('unseen') };
        for (const [fields, detail, field] of refusals) {
            assertProblem(await series.post({ ...unseen, ...fields }), 422, detail, field);
        }
        assertProblem(await series.post({ treshold: '1%' }), 400, /Did you mean "threshold"/);
        assertProblem(await series.post(unseen, '?format=junti'), 400, /junit/, 'format');
        assertProblem(await series.post(unseen, '?check=maybe'), 400, /maybe/, 'check');
        assert.equal(service.stored(), before);
        assertProblem(await service.get(series.path), 404, /no series/);
    });
}
