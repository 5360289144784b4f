// How a series' baseline moves, and how its gates move on among servers and restarts.

import assert from 'node:assert/strict';
import { it } from 'node:test';

import { parseCsv } from '../../service/csv.mjs';
import { until } from '../../service/lib/program.mjs';
import { assertProblem, upload } from '../../service/lib/service.mjs';
import { program, Series } from '../client.mjs';
import { planted } from '../versions.mjs';

const slower = { binary: upload('a.out', planted()) };
const padded = { binary: program('padded') };
const on = (branch, commit) => ({ 'labels.branch': branch, 'labels.commit': commit });
const counted = { metrics: 'instructions', policy: 'functional' };

export function testSeries(service) {
    const remove = (path) => service.request('DELETE', path);
    const removeRun = (gate) => remove(`/v1/experiments/${gate.experiment_id}`);

    /** A gate whose candidate stays in the queue until `release` is called. */
    async function held(series, fields) {
        const blocker = await service.startSpinning({ fresh: true });
        const gate = await series.submit({ ...fields, fresh: true });
        return { ...gate, release: () => service.cancel(blocker) };
    }

    it('moves its baseline only for a pass on the base branch', async () => {
        const series = new Series(service);
        const first = await series.expect('pass', on('master'));
        const topic = await series.expect('pass', on('topic'));
        assert.match(topic.notes.at(-1), /not on the base branch, master/);
        const unlabelled = await series.expect('pass');
        const release = await series.expect('pass', { ...on('v1'), base_branch: 'v1' });
        const last = await series.expect('pass', on('master'));
        assert.deepEqual(
            [topic, unlabelled, release, last].map((gate) => gate.baseline?.gate_id),
            [first.id, first.id, undefined, unlabelled.id],
        );
        const next = await series.expect('pass', { ...on('fix'), base_branch: 'v1' });
        assert.equal(next.baseline.gate_id, release.id);

        for (const branch of ['v1', 'fix']) {
            const { base_branch, baseline, branches } = await series.read(`?branch=${branch}`);
            assert.deepEqual([base_branch, baseline.gate_id], ['v1', release.id]);
            assert.deepEqual(branches, ['fix', 'master', 'topic', 'v1']);
        }
    });

    it("never takes a branch's run as the baseline of a base branch that has none", async () => {
        const series = new Series(service, counted);
        const branch = await series.expect('pass', on('faster'), /main, has no baseline yet/);
        assert.deepEqual([branch.set_baseline, (await series.read()).baseline], [false, null]);
        await series.expect('pass', { ...padded, ...on('main') }, /set the baseline/);
        await series.expect('pass', { ...padded, ...on('main') });
    });

    it('judges a branch against where it forked, or says what it used instead', async () => {
        const series = new Series(service, counted);
        const fork = await series.expect('pass', { ...padded, ...on('main', 'abc1234ff') });
        const faster = await series.expect('pass', { ...on('main', 'c2'), base_commit: 'c2' });
        assert.deepEqual(faster.warnings, []);

        const unchanged = { ...padded, ...on('topic') };
        const { baseline } = await series.expect('pass', { ...unchanged, base_commit: 'abc1234' });
        assert.deepEqual([baseline.source, baseline.gate_id], ['commit', fork.id]);
        const { warnings } = await series.expect('fail', { ...unchanged, base_commit: 'c' });
        assert.match(warnings[0], RegExp(`no run of c .* gate ${faster.id}, of commit c2`));
    });

    it('takes a failed run as its baseline once that is accepted, but never a crash', async () => {
        const series = new Series(service);
        const first = await series.expect('pass');
        const failed = await series.expect('fail', padded);
        await series.expect('fail', padded);
        const { json } = await series.act('accept', failed);
        assert.deepEqual([json.verdict, json.accepted, json.accepted_by], ['fail', true, '']);
        assert.equal((await series.expect('pass', padded)).baseline.gate_id, failed.id);

        assert.equal((await series.gate(first)).is_baseline, false);
        assert.equal((await series.act('accept', first)).json.is_baseline, true);
        await series.expect('fail', padded);
        const crash = await series.expect('fail', { binary: program('crashing') });
        assertProblem(await series.act('accept', crash), 409, /crashed/);
        assertProblem(await series.act('pin', crash), 409, /crashed/);
        assertProblem(await series.act('cancel', crash), 409, /already has its verdict/);
    });

    it('catches a creep against its pin', async () => {
        const series = new Series(service, counted);
        const first = await series.expect('pass');
        await series.act('pin', first);
        const step = await series.expect('pass', { ...slower, threshold: '10%' });
        const [whole] = (await series.expect('fail', padded)).checks;

        /* The second step is within this, and the two together are not. */
        const threshold = `${100 * (whole.change.value - step.checks[0].change.value / 2)}%`;
        const creep = await series.expect('fail', { ...padded, threshold });
        assert.deepEqual([creep.baseline.source, creep.baseline.gate_id], ['pinned', first.id]);
        await series.expect('pass', { ...padded, threshold, baseline: 'latest' });

        assert.equal(creep.series_pin, first.id);
        const { warnings } = (await series.act('accept', creep)).json;
        assert.match(warnings[0], RegExp(`moved the series' pin to it, from gate ${first.id}`));
        assert.equal((await series.gate(first)).pinned, false);
        assert.equal((await series.read()).pinned.gate_id, creep.id);
        assert.equal((await remove(`/v1/gates/${creep.id}/pin`)).json.pinned, false);
    });

    it('gives its history by commit, in pages and by filter', async () => {
        const series = new Series(service, { series: 'lib/a b?.c' });
        await series.expect('pass', { 'labels.commit': 'c1' });
        await series.expect('fail', { ...padded, ...on('topic', 'c2') });
        await series.expect('pass', { 'labels.commit': 'c3' });
        const commits = ({ items }) => items.map((gate) => gate.commit).join(' ');
        const page = await series.read('?limit=2');
        assert.deepEqual([commits(page), page.baseline.commit], ['c3 c2', 'c3']);
        assert.equal(commits((await service.get(page.next)).json), 'c1');
        assert.equal(commits(await series.read('?branch=main')), 'c3 c1');
        assert.equal(commits(await series.read('?verdict=fail')), 'c2');
        assert.equal(commits((await service.get('/v1/gates?commit=c1')).json), 'c1');
        assert.equal(commits((await service.get('/v1/gates?series=none')).json), '');
        const [{ name, latest }] = (await service.get('/v1/series')).json.items;
        assert.deepEqual([name, latest.commit, latest.verdict], ['lib/a b?.c', 'c3', 'pass']);

        service.sql(`
            INSERT INTO gates (series_id, owner, rules, base_branch, status)
            SELECT ${page.id}, '', '{}', 'main', 'cancelled' FROM generate_series(1, 60)`);
        const rows = async (query) =>
            parseCsv((await service.get(series.path + query)).text).length;
        assert.deepEqual([await rows('?format=csv'), await rows('?format=csv&limit=9')], [63, 9]);
        await remove(series.path);
    });

    it('keeps its baseline from deletion, and its figures after one', async () => {
        const series = new Series(service);
        const first = await series.expect('pass');
        assertProblem(await removeRun(first), 409, /baseline of the series/);
        const second = await series.expect('pass', { binary: program('rebuilt') });
        await series.act('pin', first);
        assertProblem(await removeRun(first), 409, /baseline of the series/);
        await remove(`/v1/gates/${first.id}/pin`);
        assert.equal((await removeRun(first)).status, 204);
        const baseline = { ...second.baseline, experiment_id: null };
        assert.deepEqual(await series.gate(second), { ...second, baseline });
        assertProblem(await series.act('accept', first), 409, /deleted/);

        assert.equal((await remove(series.path)).status, 204);
        assertProblem(await service.get(`/v1/gates/${second.id}`), 404, /no gate/);
        assert.equal((await removeRun(second)).status, 204);
    });

    it('says so when a run that a gate needs is deleted or cancelled', async () => {
        const series = new Series(service, on('topic'));
        await series.expect('pass', on('main'));
        const spare = await series.expect('pass');
        const orphan = await held(series, { baseline: spare.experiment_id });
        const [deleted, cancelled] = [
            await series.submit({ fresh: true }),
            await series.submit({ fresh: true }),
        ];
        const undecided = await service.get(`/v1/gates/${orphan.id}?check=true`);
        assert.deepEqual([undecided.status, undecided.json.verdict], [409, null]);
        assert.match(undecided.json.summary, /is queued.*Ask again/);
        assert.deepEqual([orphan.queued, /Ask again/.test(orphan.summary)], [true, false]);
        assertProblem(await series.act('accept', orphan), 409, /is running/);

        await removeRun(spare);
        await removeRun(deleted);
        assert.equal((await series.act('cancel', cancelled)).json.status, 'cancelled');
        assert.equal((await service.experiment(cancelled.experiment_id)).status, 'cancelled');
        await orphan.release();
        const [first, second] = await Promise.all(
            [orphan, deleted].map((gate) => series.gate(gate, '?wait=60')),
        );
        assert.match(`${first.verdict} ${first.summary}`, /^incomparable .*baseline's .* deleted/);
        assert.match(`${second.status} ${second.summary}`, /^cancelled .*candidate's .* deleted/);
    });

    it('judges in the order of submission, whichever run ends first', async () => {
        const series = new Series(service);
        await series.expect('pass', padded);
        const faster = await held(series);
        const relapse = await series.submit(padded);
        assert.equal((await service.experiment(relapse.experiment_id)).status, 'done');
        assert.equal(relapse.waiting_for, faster.id);
        await faster.release();
        const { verdict, baseline } = await series.gate(relapse, '?wait=60');
        assert.deepEqual([verdict, baseline.gate_id], ['fail', faster.id]);
    });

    it('has one chain of baselines after gates race through two servers', async () => {
        const servers = [service, await service.sibling().start()];
        const series = new Series(service);
        const post = (_, i) => series.submit(i % 3 ? {} : padded, '?wait=60', servers[i % 2]);
        const answers = await Promise.all(Array.from({ length: 12 }, post));
        await servers[1].stop();

        const gates = (await series.read()).items.reverse();
        const lasting = (gate) => ({ ...gate, is_baseline: null });
        assert.deepEqual(gates.map(lasting), answers.sort((a, b) => a.id - b.id).map(lasting));
        let baseline;
        for (const gate of gates) {
            const cycles = (one) => one.checks[0].candidate.value;
            const passes = !baseline || cycles(gate) <= cycles(baseline);
            assert.equal(gate.baseline?.gate_id, baseline?.id);
            assert.equal(gate.verdict, passes ? 'pass' : 'fail');
            if (passes) baseline = gate;
        }
    });

    it('is changed only by its owner and its members, and held up by no stranger', async () => {
        const guarded = await service.sibling(['--require-tokens']).start();
        const [ann, bob] = ['ann', 'bob'].map((name) => guarded.as(name));
        const series = new Series(ann, counted);
        await series.expect('pass');
        const gate = await series.submit({ ...padded, args: '2' }, '?wait=60', bob);
        assert.equal((await ann.experiment(gate.baseline.experiment_id)).owner, 'bob');
        const path = `/v1/gates/${gate.id}`;
        const name = (client, members) =>
            client.request('PATCH', series.path, { body: JSON.stringify({ members }) });
        for (const action of ['accept', 'pin'])
            assertProblem(await bob.post(`${path}/${action}`), 403, /belongs to 'ann'/);
        assert.equal((await ann.post(`${path}/pin`)).json.pinned, true);
        assertProblem(await bob.request('DELETE', `${path}/pin`), 403, /belongs to 'ann'/);
        assert.equal((await ann.request('DELETE', `${path}/pin`)).json.pinned, false);
        assertProblem(await bob.request('DELETE', series.path), 403, /this series/);
        assertProblem(await name(bob, ['bob']), 403, /this series/);
        assertProblem(await name(ann, ['']), 422, /token's name/, 'members');

        await series.submit({ ...padded, ...on('topic', 'forged') }, '?wait=60', bob);
        const judged = await series.expect('fail', {
            ...padded,
            ...on('topic'),
            base_commit: 'forged',
        });
        assert.match(judged.warnings[0], /no run of forged/);

        await series.submit({ base_branch: 'other' }, '?wait=60', bob);
        assert.equal((await series.read()).base_branch, 'main');

        const blocker = await service.startSpinning({ fresh: true });
        const stuck = await series.submit({ fresh: true }, '', bob);
        assert.equal((await series.expect('pass')).waiting_for, null);
        assert.deepEqual((await name(ann, ['bob', 'bob'])).json.members, ['bob']);
        assert.equal((await series.submit()).waiting_for, stuck.id);
        assert.equal((await series.act('cancel', stuck)).json.status, 'cancelled');
        await service.cancel(blocker);
        assert.equal((await bob.post(`${path}/accept`)).json.accepted_by, 'bob');
        await guarded.stop();
    });

    it('moves on with no client waiting, after its server was killed', async () => {
        const series = new Series(service);
        await series.expect('pass');
        const gate = await held(series, { ...padded, config: 'wide8' });
        await service.stop('SIGKILL');
        await service.start();
        await gate.release();
        await until('it has a verdict', () =>
            service.sql(`SELECT verdict FROM gates WHERE id = ${gate.id}`),
        );
        const { verdict, runs } = await series.gate(gate);
        assert.deepEqual([verdict, runs.length], ['fail', 2]);
    });
}
