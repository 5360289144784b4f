// docker/slurm-workers.sh under a real Slurm.

import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { after, before, describe, it } from 'node:test';

import { axpsim } from '../service/lib/paths.mjs';
import { until } from '../service/lib/program.mjs';
import { useService } from '../service/lib/service.mjs';
import { Slurm } from './slurm.mjs';

describe('workers under Slurm', () => {
    const service = useService({ args: ['--workers=0'] });
    const slurm = new Slurm();
    before(() => slurm.start());
    after(() => slurm.stop());

    const submitWorkers = (array) =>
        slurm.submit([`--array=${array}`, resolve('docker/slurm-workers.sh')], {
            AXPSIM: resolve(axpsim),
            DATABASE_URL: service.databaseUrl,
        });

    /** Interrupts the only worker while it runs an experiment, and sees that through. */
    async function survives(interrupt) {
        const spin = { args: 'spin', policy: 'functional', 'budget.seconds': 8, fresh: true };
        const { id } = await service.submit(spin);
        const job = submitWorkers('1');
        await until('the guest runs', () => service.stdout(id));
        interrupt(job);

        const { status, attempt } = await service.experiment(id, '?wait=120');
        assert.deepEqual({ status, attempt }, { status: 'done', attempt: 2 });
        assert.equal(service.sql(`SELECT faults FROM experiments WHERE id = ${id}`), '0');
        await slurm.untilIdle();
        assert.match(slurm.run('scontrol', ['show', 'job', job]), /COMPLETED.*Restarts=1 /s);
    }

    it('drains the queue with a job array, which then ends', async () => {
        for (const seed of [1, 2, 3, 4, 5]) await service.submit({ seed });
        submitWorkers('1-3');
        await slurm.untilIdle();
        assert.equal(service.sql("SELECT count(*) FROM experiments WHERE status = 'done'"), '5');
    });

    it('hands its experiment back when pre-empted, and runs it once requeued', () =>
        survives(() => slurm.submit(['--partition=urgent', '--cpus-per-task=3', '--wrap=sleep 1'])));

    it('does the same when warned of its time limit', () =>
        survives((job) => slurm.run('scancel', ['--batch', '--signal=USR1', job])));

    it('requeues only the task that was warned, even the one that has the id of the array', async () => {
        const ids = [];
        for (const seed of [1, 2, 3]) {
            ids.push((await service.submit({ args: 'spin', policy: 'functional', seed })).id);
        }
        const job = submitWorkers('1-3');
        for (const id of ids) await until('the guest runs', () => service.stdout(id));
        const restarts = (task) =>
            slurm.run('scontrol', ['show', 'job', `${job}_${task}`]).match(/Restarts=(\d+)/)[1];
        slurm.run('scancel', ['--batch', '--signal=USR1', `${job}_3`]);
        await until('a task is requeued', () => restarts(3) === '1');
        assert.deepEqual([1, 2].map(restarts), ['0', '0']);
        for (const id of ids) await service.cancel(id);
    });
});
