// Workers on hosts that are limited or unwell, and work that takes a worker from other work.
// tests/stress/outages.test.mjs has the cases that must wait for seconds.

import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { describe, it } from 'node:test';

import { limitMemory, signal, simulatorOf, TOO_LITTLE_MEMORY } from '../stress/processes.mjs';
import { scratchFolder } from './lib/paths.mjs';
import { until } from './lib/program.mjs';
import { probe, upload, useService } from './lib/service.mjs';

describe('hosts', () => {
    const service = useService({ args: ['--workers=0', '--limit=profiles=0'] });

    const warnings = async () => (await service.get('/healthz')).json.warnings.join();
    const entryOf = async ({ pid }) =>
        (await service.get('/v1/workers')).json.items.find((worker) => worker.pid === pid);
    const problemOf = (worker) =>
        until('it steps aside', async () => (await entryOf(worker))?.problem);
    const ending = async (id) => {
        const { status, attempt } = await service.experiment(id, '?wait=60');
        return [status, attempt];
    };

    it('a worker with 2 GB of addresses gives the same numbers, from a library too', async () => {
        const fields = { args: 'work 1000000', 'policy.library': true, fresh: true };
        const results = [];
        for (const limit of ['--as=unlimited', '--as=2048000000']) {
            const { id } = await service.submit(fields);
            assert.equal(await service.startLimitedWorker(limit, '--drain').exit(), 0);
            const { status, result, failure } = await service.experiment(id);
            assert.equal(status, 'done', failure?.message);
            results.push({ ...result, cost: 0, speedup: 0 });
        }
        assert.ok(results[0].policy.library);
        assert.deepEqual(results[1], results[0]);
    });

    it('a worker that cannot simulate claims nothing, and exits with the remedy', async () => {
        const { id } = await service.submit({ fresh: true });
        const worker = service.startLimitedWorker(`--data=${TOO_LITTLE_MEMORY}`, '--drain');
        assert.equal(await worker.exit(), 125);
        assert.match(worker.stderr, /self-test.*Raise `ulimit -d`/);
        const shallow = service.startLimitedWorker('--stack=524288', '--drain');
        assert.equal(await shallow.exit(), 125);
        assert.match(shallow.stderr, /Raise `ulimit -s`/);
        assert.equal((await service.experiment(id)).attempt, 0);
        assert.match(await warnings(), /work is queued, but there are no workers/);
        await service.cancel(id);
        assert.equal(await warnings(), '');
    });

    it('a worker that loses its connection as it joins tries again', async () => {
        service.sql(`
            CREATE SEQUENCE joins;
            CREATE FUNCTION hang_up() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                PERFORM pg_terminate_backend(pg_backend_pid()) WHERE nextval('joins') = 1;
                RETURN NULL;
            END $$;
            CREATE TRIGGER hang_up BEFORE INSERT ON workers EXECUTE FUNCTION hang_up()`);
        await service.drain();
        service.sql('DROP TRIGGER hang_up ON workers');
        assert.ok(Number(service.sql('SELECT last_value FROM joins')) > 1);
    });

    it('a worker without the libraries leaves dynamic programs to others', async () => {
        const dynamic = await service.submit({ binary: probe('probe-dynamic'), fresh: true });
        const bare = service.startWorker(`--sysroot=${scratchFolder()}`);
        assert.equal((await service.run({ fresh: true })).status, 'done');
        assert.equal((await service.experiment(dynamic.id)).status, 'queued');
        assert.match(await warnings(), /needs the Alpha libraries/);
        assert.equal((await entryOf(bare)).has_libraries, false);
        await service.drain();
        assert.deepEqual(await ending(dynamic.id), ['done', 1]);
        await bare.stop();
    });

    it("a worker with only C's library leaves a C++ program to others", async () => {
        const root = scratchFolder();
        for (const name of ['ld-linux.so.2', 'libc.so.6.1']) {
            cpSync(`/usr/alpha-linux-gnu/lib/${name}`, `${root}/lib/${name}`, { dereference: true });
        }
        const binary = upload('a.out', readFileSync('build/guests/exceptions'));
        const { id } = await service.submit({ binary, policy: 'functional' });
        const inC = await service.submit({ binary: probe('probe-dynamic'), fresh: true });
        const worker = service.startWorker('--drain', `--sysroot=${root}`);
        assert.equal(await worker.exit(), 0);
        assert.match(worker.stderr, /install libstdc\+\+6-alpha-cross/);
        assert.deepEqual(await ending(inC.id), ['done', 1]);
        await service.drain();
        const { attempt, result } = await service.experiment(id);
        assert.deepEqual([attempt, result.guest.exit_code], [1, 0]);
    });

    it('a worker that becomes unfit costs no attempt, says why, and returns once fit', async () => {
        const worker = service.startWorker('--lease=1');
        await until('it is listed', () => entryOf(worker));
        limitMemory(worker, TOO_LITTLE_MEMORY);
        const { id } = await service.submit({ fresh: true });
        assert.match(await problemOf(worker), /ulimit -d/);
        assert.match(await warnings(), /every worker has stepped aside/);
        limitMemory(worker, 'unlimited');
        assert.deepEqual(await ending(id), ['done', 1]);
        assert.equal((await entryOf(worker)).problem, null);
        await worker.stop();
    });

    it('a worker steps aside after faults on three experiments in a row', async () => {
        const worker = service.startWorker();
        for (let count = 0; count < 3; count++) {
            const id = await service.startSpinning();
            signal(simulatorOf(worker), 'SIGKILL');
            await worker.logs({ experiment: id, status: 'broken' });
            await service.cancel(id);
        }
        assert.match(await problemOf(worker), /3 experiments in a row.*Killed/);
        await worker.stop();
    });

    it('a stopped simulator is given up after a lease, and the retry goes elsewhere', async () => {
        const first = service.startWorker('--lease=1');
        const id = await service.startSpinning();
        const second = service.startWorker();
        await until('it is listed', () => entryOf(second));
        signal(simulatorOf(first), 'SIGSTOP');
        await second.logs({ message: 'job started', experiment: id });
        assert.match(first.stderr, /made no progress for 1 s/);
        await service.cancel(id);
        await Promise.all([first.stop(), second.stop()]);
    });

    it('a high priority does not wait for a low one that never ends', async () => {
        const worker = service.startWorker();
        const id = await service.startSpinning({ priority: 'low' });
        assert.equal((await service.run({ priority: 'high', fresh: true })).status, 'done');
        await until('the loop runs again', async () => (await entryOf(worker)).experiment === id);
        assert.equal((await service.experiment(id)).attempt, 1);
        await service.cancel(id);
        await worker.stop();
    });
});
