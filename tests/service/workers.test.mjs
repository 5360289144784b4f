// Leases, fencing and the worker's child.

import assert from 'node:assert/strict';
import { readFileSync, readdirSync, readlinkSync } from 'node:fs';
import process from 'node:process';
import { describe, it } from 'node:test';

import { axpsim } from './lib/paths.mjs';
import { childrenOf, isAlive, Program, until } from './lib/program.mjs';
import { useService } from './lib/service.mjs';

describe('workers', () => {
    const service = useService({ args: ['--workers=0'] });

    const untilRunning = (id, attempt) =>
        until(`attempt ${attempt} has printed`, async () => {
            const experiment = await service.experiment(id);
            return (
                experiment.attempt === attempt &&
                experiment.status === 'running' &&
                service.stdout(id)
            );
        });

    it('--drain runs the queue oldest first, and leaves the roll', async () => {
        const { id } = await service.submit({});
        await service.submit({ args: 'null' });
        await service.submit({});
        assert.equal((await service.get('/healthz')).json.queued, 3);
        await service.drain();
        assert.equal(
            service.sql(
                `SELECT string_agg(id - ${id} || status, ' ' ORDER BY started_at) FROM experiments`,
            ),
            '0done 1failed 2done',
        );
        assert.deepEqual((await service.get('/v1/workers')).json.items, []);
    });

    it('the child holds one socket, to its worker, and no credentials', async () => {
        const worker = new Program(axpsim, ['worker'], {
            env: { DATABASE_URL: service.databaseUrl, PGPASSWORD: 'x' },
        });
        const id = await service.startSpinning();
        const [child] = childrenOf(worker.pid);
        const descriptors = readdirSync(`/proc/${child}/fd`).filter((number) => number > 2);
        const sockets = descriptors.filter((number) =>
            readlinkSync(`/proc/${child}/fd/${number}`).startsWith('socket'),
        );
        assert.deepEqual(sockets, ['3']);
        assert.doesNotMatch(
            readFileSync(`/proc/${child}/environ`, 'latin1'),
            /postgres|PGPASSWORD/,
        );
        await service.cancel(id);
        await until('the child is gone', () => !isAlive(child));
        await worker.stop();
    });

    it('SIGTERM hands the work back, as often as it comes', async () => {
        const { id } = await service.submit({ args: 'spin' });
        for (let attempt = 1; attempt <= 4; attempt++) {
            const worker = service.startWorker();
            await untilRunning(id, attempt);
            await worker.stop();
            assert.equal((await service.experiment(id)).status, 'queued');
        }
        await service.cancel(id);
    });

    it("a killed worker's child dies too, and its work goes to another", async () => {
        const doomed = service.startWorker('--lease=1');
        const id = await service.startSpinning();
        await doomed.stop('SIGKILL');
        const heir = service.startWorker('--lease=6');
        await untilRunning(id, 2);
        assert.equal(await service.stdout(id), 'spinning\n');
        await service.cancel(id);
        await heir.stop();
    });

    it('a worker that wakes after its lease gives up, and changes nothing', async () => {
        const sleeper = service.startWorker('--lease=1');
        const id = await service.startSpinning();
        const [oldChild] = childrenOf(sleeper.pid);
        sleeper.process.kill('SIGSTOP');
        const heir = service.startWorker('--lease=6');
        await untilRunning(id, 2);
        sleeper.process.kill('SIGCONT');
        await until('the sleeper has dropped its child', () => !isAlive(oldChild));
        await sleeper.stop();

        const { status, attempt } = await service.experiment(id);
        assert.deepEqual([status, attempt], ['running', 2]);
        assert.equal(await service.stdout(id), 'spinning\n');
        await service.cancel(id);
        await heir.stop();
    });

    it('a child that dies three times fails the experiment, and not the worker', async () => {
        const worker = service.startWorker();
        const { id } = await service.submit({ args: 'spin' });
        for (let attempt = 1; attempt <= 3; attempt++) {
            await untilRunning(id, attempt);
            process.kill(childrenOf(worker.pid)[0], 'SIGKILL');
        }
        const { status, failure } = await service.experiment(id, '?wait=60');
        assert.deepEqual([status, failure.kind], ['failed', 'system']);
        assert.match(failure.message, /Killed/);
        assert.equal(await service.stdout(id), 'spinning\n');
        assert.equal((await service.run({})).status, 'done');
        await worker.stop();
    });

    it('a running worker leaves a schema that has become newer', async () => {
        const worker = service.startWorker('--lease=1');
        await until('it is on the roll', async () => (await service.get('/healthz')).json.workers);
        service.sql('INSERT INTO schema_migrations VALUES (999)');
        assert.equal(await worker.exit(), 125);
        assert.match(worker.stderr, /schema version 999.*upgrade/);
    });
});
