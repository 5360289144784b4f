// Measured errors and speed-ups. No worker runs until a test says so, which fixes the order.

import assert from 'node:assert/strict';
import { describe, it } from 'node:test';

import { probe, useService } from './lib/service.mjs';

const assertClose = (actual, expected) =>
    assert.ok(
        Math.abs(actual - expected) <= 1e-9 * (1 + Math.abs(expected)),
        `${actual} is not ${expected}`,
    );

describe('references', () => {
    const service = useService({ args: ['--workers=0'] });
    const sampled = (steps, fields) => ({
        args: `work ${steps}`,
        'budget.instructions': '100K',
        ...fields,
    });
    const status = async (id) => (await service.experiment(id)).status;

    async function assertMeasured({ id, result, measured_against }) {
        const reference = await service.experiment(measured_against);
        assert.equal(reference.definition.policy.name, 'detailed');
        const { cpi, cost, miss_rates } = reference.result;
        assertClose(result.error.measured.cpi, result.cpi.value / cpi.value - 1);
        assertClose(
            result.error.measured.l1d,
            result.miss_rates.l1d.value / miss_rates.l1d.value - 1,
        );
        assertClose(result.speedup.measured, cost.cpu_seconds / result.cost.cpu_seconds);
        const [error, speedup] = service
            .sql(`SELECT measured_error, measured_speedup FROM metrics WHERE id = ${id}`)
            .split('|');
        assertClose(Number(error), result.error.measured.cpi);
        assertClose(Number(speedup), result.speedup.measured);
    }

    it('?wait gives the figures when the reference finishes last', async () => {
        const { id, reference_id } = await service.submit(sampled(100000, { reference: true }));
        const waiting = service.experiment(id, '?wait=60');
        await service.drain();
        const experiment = await waiting;
        assert.equal(experiment.measured_against, reference_id);
        assert.notEqual(experiment.result.error.measured.cpi, 0);
        await assertMeasured(experiment);
    });

    it('a reference that finished first is reused, for a dynamic binary too', async () => {
        const binary = probe('probe-dynamic');
        const detailed = await service.submit({ binary, args: 'work 100001', policy: 'detailed' });
        await service.drain();
        const { id, reference_id } = await service.submit(
            sampled(100001, { binary, reference: true, seed: 9 }),
        );
        assert.equal(reference_id, detailed.id);
        await service.drain();
        await assertMeasured(await service.experiment(id));
    });

    it('the figures come and go with a detailed run, asked for or not', async () => {
        const { id } = await service.submit(sampled(100002));
        await service.submit({
            args: 'work 100002',
            policy: 'detailed',
            'config.l2.size': '128KB',
        });
        await service.submit(sampled(100002, { policy: 'detailed' }));
        await service.drain();
        assert.equal((await service.experiment(id)).result.error.measured, null);

        const detailed = await service.submit({ args: 'work 100002', policy: 'detailed' });
        await service.drain();
        await assertMeasured(await service.experiment(id));
        await service.request('DELETE', `/v1/experiments/${detailed.id}`);
        assert.equal((await service.experiment(id)).result.speedup.measured, null);
    });

    it('a detailed run is its own reference', async () => {
        const { id, reference_id } = await service.submit({
            args: 'work 3',
            policy: 'detailed',
            reference: true,
        });
        assert.equal(reference_id, id);
        await service.drain();
        const { result } = await service.experiment(id);
        assert.deepEqual([result.error.measured.cpi, result.speedup.measured], [0, 1]);
    });

    it('racing submissions share one reference, which goes with the last of them', async () => {
        const racing = await Promise.all(
            [1, 2, 3, 4].map((seed) => service.submit(sampled(4, { reference: true, seed }))),
        );
        const [{ id, reference_id }, ...others] = racing;
        assert.deepEqual(
            others.map((other) => other.reference_id),
            [reference_id, reference_id, reference_id],
        );
        await Promise.all(others.map((other) => service.cancel(other.id)));
        assert.equal(await status(reference_id), 'queued');
        await service.request('DELETE', `/v1/experiments/${id}`);
        assert.equal(await status(reference_id), 'cancelled');
    });

    it("a user's own detailed run outlives those that borrowed it", async () => {
        const detailed = await service.submit({ args: 'work 5', policy: 'detailed' });
        const { id, reference_id } = await service.submit(sampled(5, { reference: true }));
        assert.equal(reference_id, detailed.id);
        await service.cancel(id);
        assert.equal(await status(detailed.id), 'queued');
    });

    it('?wait does not hang on a reference that was cancelled', async () => {
        const { id, reference_id } = await service.submit(sampled(6, { reference: true }));
        await service.cancel(reference_id);
        await service.drain();
        const experiment = await service.experiment(id, '?wait=86400');
        assert.deepEqual([experiment.status, experiment.result.error.measured], ['done', null]);
    });
});
