// Leases, fencing and the worker's child.

import assert from 'node:assert/strict';
import { readFileSync, readdirSync, readlinkSync } from 'node:fs';
import { describe, it } from 'node:test';

import { readStackAndHeap, signal, simulatorOf } from '../stress/processes.mjs';
import { axpsim } from './lib/paths.mjs';
import { childrenOf, isAlive, Program, until } from './lib/program.mjs';
import { probe, useService } from './lib/service.mjs';

describe('workers', () => {
    const service = useService({ args: ['--workers=0'] });

    const isListed = ({ pid }) => service.sql(`SELECT id FROM workers WHERE pid = ${pid}`);
    const untilRunning = (id, attempt) =>
        until(`attempt ${attempt} has printed`, async () => {
            const experiment = await service.experiment(id);
            return (
                experiment.attempt === attempt &&
                experiment.status === 'running' &&
                service.stdout(id)
            );
        });

    it('--drain runs the queue oldest first, and then is not listed', async () => {
        const { id } = await service.submit({});
        await service.submit({ args: 'null' });
        await service.submit({ fresh: true });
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

    it('the child is confined, and holds its channel, a pipe and no credentials', async () => {
        const worker = new Program(axpsim, ['worker'], {
            env: { DATABASE_URL: `${service.databaseUrl}&password=sesame`, PGPASSWORD: 'sesame' },
        });
        const id = await service.startSpinning();
        const child = simulatorOf(worker);
        const read = (name) => readFileSync(`/proc/${child}/${name}`, 'latin1');
        const kinds = readdirSync(`/proc/${child}/fd`).map(
            (number) => readlinkSync(`/proc/${child}/fd/${number}`).split(':')[0],
        );
        assert.deepEqual(kinds, ['pipe', 'socket']);
        const memory = readStackAndHeap(child);
        assert.ok(memory.includes('--child'));
        assert.ok(!memory.includes('sesame') && !memory.includes(service.data));
        assert.match(read('status'), /CapEff:\s+0+\n.*NoNewPrivs:\s+1\nSeccomp:\s+2\n/s);
        assert.match(read('limits'), /Max cpu time +\d+.*Max data size +\d+/s);
        await service.cancel(id);
        await until('the child is gone', () => !isAlive(child));
        await worker.stop();
    });

    for (const [what, owner, variant] of [
        ['owners', 'stranger', 'probe'],
        ['binaries', '', 'probe-dynamic'],
    ]) {
        it(`a child never runs the work of two ${what}`, async () => {
            const worker = service.startWorker();
            await until('it is listed', () => isListed(worker));
            const firstChild = await until('a child waits', () => simulatorOf(worker));
            worker.process.kill('SIGSTOP');
            const first = await service.submit({ policy: 'functional', fresh: true });
            const { id } = await service.submit({ binary: probe(variant), args: 'spin' });
            service.sql(`UPDATE experiments SET owner = '${owner}', after_id = ${first.id}
                         WHERE id = ${id}`);
            worker.process.kill('SIGCONT');
            await untilRunning(id, 1);
            assert.ok(!isAlive(firstChild));
            await service.cancel(id);
            await worker.stop();
        });
    }

    it('SIGTERM hands the work back, as often as it comes', async () => {
        const { id } = await service.submit({ args: 'spin' });
        for (let attempt = 1; attempt <= 4; attempt++) {
            const worker = service.startWorker();
            await untilRunning(id, attempt);
            // As Slurm does, to every process of the job.
            for (const pid of [simulatorOf(worker), ...childrenOf(worker.pid)]) {
                signal(pid, 'SIGTERM');
            }
            await worker.stop();
            assert.equal((await service.experiment(id)).status, 'queued');
        }
        assert.equal(service.sql(`SELECT faults + lapses FROM experiments WHERE id = ${id}`), '0');
        await service.cancel(id);
    });

    it("a killed worker's child dies too, and its work goes to another at once", async () => {
        const doomed = service.startWorker('--lease=3600');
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
        const oldChild = simulatorOf(sleeper);
        sleeper.process.kill('SIGSTOP');
        // As if the lease's grace had passed too.
        await until('the server, with no worker awake, has taken the work back', async () => {
            service.sql(`UPDATE experiments SET lease_until = now() - interval '1 hour'
                         WHERE id = ${id} AND lease_until < now()`);
            service.sql(`UPDATE queue SET overdue_since = now() - interval '1 minute'`);
            return (await service.experiment(id)).status === 'queued';
        });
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
            const [forkServer] = childrenOf(worker.pid);
            signal(attempt === 2 ? forkServer : simulatorOf(worker), 'SIGKILL');
        }
        const { status, failure } = await service.experiment(id, '?wait=60');
        assert.deepEqual([status, failure.kind], ['failed', 'system']);
        assert.match(failure.message, /Killed/);
        assert.equal(await service.stdout(id), 'spinning\n');
        assert.equal((await service.run({ fresh: true })).status, 'done');
        await worker.stop();
    });

    it('--drain stays for work that waits on another worker', async () => {
        const busy = service.startWorker();
        const leader = await service.startSpinning();
        const { id } = await service.submit({ args: 'arguments follower' });
        service.sql(`UPDATE experiments SET after_id = ${leader} WHERE id = ${id}`);
        const drainer = service.startWorker('--drain', '--lease=1');
        const looks = `SELECT seen_at > started_at FROM workers WHERE pid = ${drainer.pid}`;
        await until('it has looked at the queue again', () => service.sql(looks) === 't');
        assert.equal((await service.experiment(id)).status, 'queued');
        busy.process.kill('SIGSTOP');
        await service.cancel(leader);
        assert.equal(await drainer.exit(), 0);
        assert.equal((await service.experiment(id)).status, 'done');
        busy.process.kill('SIGCONT');
        await busy.stop();
    });

    it('a full disk fails a run with that cause, and the worker goes on', async () => {
        service.sql(`
            CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql
                AS 'BEGIN RAISE disk_full; END';
            CREATE TRIGGER no_room BEFORE INSERT ON output_chunks FOR EACH ROW
                WHEN (NEW.data = '[large]') EXECUTE FUNCTION no_room()`);
        const { id } = await service.submit({ args: 'arguments large' });
        service.sql(`UPDATE experiments SET faults = 2 WHERE id = ${id}`);
        const next = await service.submit({ args: 'arguments small' });
        assert.equal(await service.startWorker('--drain', '--lease=1').exit(), 0);
        const { status, failure } = await service.experiment(id);
        assert.deepEqual([status, failure.kind], ['failed', 'system']);
        assert.match(failure.message, /disk is full/);
        assert.equal((await service.experiment(next.id)).status, 'done');
    });

    it('a job that a worker cannot read stays queued, for one that can', async () => {
        const edit = (path, value) =>
            `definition = jsonb_set(definition::jsonb, '{${path}}', '${value}')::json`;
        const fromLaterReleases = [
            edit('config,l9', '{"size": 1}'),
            edit('config,l2,replacement', '"later"'),
            edit('config,core,fetch_width', '100000'),
            edit('policy,name', '"later"'),
            `limits = '{"later": 1}'`,
            `engine_version = engine_version || '.1000'`,
        ];
        const ids = [];
        for (const change of fromLaterReleases) {
            const { id } = await service.submit({ args: `arguments later ${ids.length}` });
            service.sql(`UPDATE experiments SET ${change} WHERE id = ${id}`);
            ids.push(id);
        }
        const readable = await service.submit({ args: 'arguments readable' });
        const worker = service.startWorker('--drain');
        assert.equal(await worker.exit(), 0);
        assert.match(worker.stderr, /left for a worker that can read it.*config\.l9/);
        assert.equal((await service.experiment(readable.id)).status, 'done');
        const states = `SELECT DISTINCT status, attempt, started_at FROM experiments
                        WHERE id IN (${ids})`;
        assert.equal(service.sql(states), 'queued|0|');

        service.sql(`UPDATE experiments SET limits = '{}' WHERE id = ${ids[4]}`);
        await service.drain();
        const { status, attempt } = await service.experiment(ids[4]);
        assert.deepEqual([status, attempt], ['done', 1]);
        service.sql(`DELETE FROM experiments WHERE id IN (${ids})`);
    });

    it('a job of an earlier version is run, but not reused as a result of that version', async () => {
        const fields = { args: 'arguments earlier' };
        const { id } = await service.submit(fields);
        service.sql(`UPDATE experiments SET engine_version = '1' WHERE id = ${id}`);
        await service.drain();
        assert.equal((await service.experiment(id)).status, 'done');
        assert.equal((await service.submit(fields)).status, 'queued');
        await service.drain();
    });

    it('a running worker leaves a schema that has become newer', async () => {
        const worker = service.startWorker('--lease=1');
        await until('it is listed', () => isListed(worker));
        service.sql('INSERT INTO schema_migrations VALUES (999)');
        assert.equal(await worker.exit(), 125);
        assert.match(worker.stderr, /schema version 999.*upgrade/);
    });
});
