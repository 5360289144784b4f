// Starting and stopping axpsimd with its private PostgreSQL and its workers.

import assert from 'node:assert/strict';
import {
    chmodSync,
    chownSync,
    copyFileSync,
    existsSync,
    mkdirSync,
    readdirSync,
    writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { describe, it } from 'node:test';

import { postmasterOf, signal, signalPostgres } from '../stress/processes.mjs';
import { axpsim, axpsimd, scratchFolder } from './lib/paths.mjs';
import { childrenOf, isAlive, until } from './lib/program.mjs';
import { assertProblem, Service, useService } from './lib/service.mjs';

const NOBODY = 65534;

async function assertRefusesToStart(service, message) {
    const daemon = service.launch();
    assert.equal(await daemon.exit(), 1);
    assert.match(daemon.stderr, message);
}

/** A long path with awkward letters, under a home that only its owner may enter. */
function awkwardFolder(home) {
    chmodSync(home, 0o700);
    return join(home, `it's a "long", 100% é $path`, 'x'.repeat(120));
}

describe('the private PostgreSQL', () => {
    it('keeps results and running work across a stop, and leaves no process', async () => {
        const service = await new Service({
            data: awkwardFolder(scratchFolder()),
            env: { LC_ALL: 'C', PGSERVICE: 'of another program', PGGSSENCMODE: 'require' },
        }).start();
        const done = await service.run({ name: 'naïve ☃' });
        assert.equal(service.sql('SELECT length(name) FROM experiments'), '7');
        assert.equal(service.sql('SHOW listen_addresses'), '');
        const id = await service.startSpinning();
        const waiting = service.experiment(id, '?wait=600');
        await service.experiment(id, '?wait=0.2');
        const processes = childrenOf(service.daemon.pid);
        await service.stop('SIGINT');
        assert.equal((await waiting).status, 'running');
        assert.deepEqual(processes.map(isAlive), [false, false]);

        service.args = ['--workers=0'];
        await service.start();
        assert.deepEqual(await service.experiment(done.id), done);
        assert.equal((await service.experiment(id)).status, 'queued');
        await service.stop();
    });

    it('tries no other version on its files, and names the package to install', async () => {
        const service = new Service();
        mkdirSync(join(service.data, 'postgres'), { recursive: true });
        writeFileSync(join(service.data, 'postgres/PG_VERSION'), '10\n');
        await assertRefusesToStart(service, /made by PostgreSQL 10.*package postgresql-10/);
    });

    it('serves an ordinary user, even after an interrupted first start', async () => {
        const home = scratchFolder();
        const data = awkwardFolder(home);
        mkdirSync(join(data, 'postgres.new'), { recursive: true });
        writeFileSync(join(data, 'postgres.new/PG_VERSION'), '');
        copyFileSync(axpsim, join(home, 'axpsim'));
        copyFileSync(axpsimd, join(home, 'axpsimd'));
        const account = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
        for (const folder of account.uid ? [home, data, join(data, 'postgres.new')] : []) {
            chownSync(folder, NOBODY, NOBODY);
        }
        const service = await new Service({
            data,
            program: join(home, 'axpsimd'),
            cwd: home,
            ...account,
        }).start();
        assert.equal((await service.run({ fresh: true })).status, 'done');
        await service.stop();
    });
});

describe('a running service', () => {
    const service = useService();

    it('holds many waiters without a thread for each', async () => {
        const count = (kind) => readdirSync(`/proc/${service.daemon.pid}/${kind}`).length;
        const id = await service.startSpinning();
        const [threads, descriptors] = [count('task'), count('fd')];
        const waiters = Array.from({ length: 200 }, () => service.experiment(id, '?wait=600'));
        await until(
            'they have all connected',
            () => count('fd') >= descriptors + waiters.length - 1,
        );
        assert.equal((await service.get('/healthz')).status, 200);
        assert.equal(count('task'), threads);
        await service.cancel(id);
        assert.ok((await Promise.all(waiters)).every(({ status }) => status === 'cancelled'));
    });

    it('refuses a second server on its folder or its port', async () => {
        await assertRefusesToStart(new Service({ data: service.data }), /another axpsimd is using/);
        const rival = new Service({ args: ['--listen', new URL(service.url).host] });
        await assertRefusesToStart(rival, /already in use.*--listen/);
        assert.ok(!existsSync(rival.data));
    });

    it('shares its database with a second server', async () => {
        const second = await new Service({
            args: ['--workers=0'],
            env: { DATABASE_URL: service.databaseUrl },
        }).start();
        assert.equal((await second.run({ fresh: true })).status, 'done');
        assert.ok(!existsSync(second.data));
        await second.stop();
    });

    it('replaces a local worker that dies', async () => {
        signal((await service.get('/v1/workers')).json.items[0].pid, 'SIGKILL');
        assert.equal((await service.run({ fresh: true })).status, 'done');
    });

    it('carries a run and its waiter through a crash of the database', async () => {
        const id = await service.startSpinning();
        const waiting = service.experiment(id, '?wait=600');
        const postmaster = postmasterOf(service);
        signal(postmaster, 'SIGQUIT');
        await until('it is gone', () => !isAlive(postmaster));
        await until('it is back', async () => (await service.get('/healthz')).status === 200);
        const renewal = () => service.sql(`SELECT lease_until FROM experiments WHERE id = ${id}`);
        const before = renewal();
        await until('the lease is renewed', () => renewal() !== before);
        await service.cancel(id);
        const { status, attempt } = await waiting;
        assert.deepEqual([status, attempt], ['cancelled', 1]);
        assert.equal((await service.run({ fresh: true })).status, 'done');
    });

    it('stores nothing of a submission that the database fails half-way', async () => {
        const before = service.stored();
        service.sql("ALTER TABLE experiments ADD CONSTRAINT fault CHECK (name <> 'doomed')");
        const response = await service.postForm({
            binary: 'example:compress',
            name: 'doomed',
            stdin: { filename: 'in', contents: 'new' },
        });
        assertProblem(response, 503, /database failed/);
        assert.equal(service.stored(), before);
    });

    it('starts again after kill -9', async () => {
        const { id } = await service.run({ fresh: true });
        const postmaster = postmasterOf(service);
        await service.stop('SIGKILL');
        await service.start();
        assert.ok(!isAlive(postmaster));
        assert.equal((await service.experiment(id)).status, 'done');
    });

    it('starts again past a frozen PostgreSQL, and resumes the run at once', async () => {
        const id = await service.startSpinning();
        const postmaster = postmasterOf(service);
        const killed = service.daemon;
        const [worker] = childrenOf(killed.pid).filter((pid) => pid !== postmaster);
        signalPostgres(service, 'SIGSTOP');
        signal(killed.pid, 'SIGSTOP');
        signal(worker, 'SIGKILL');
        signal(killed.pid, 'SIGKILL');
        await killed.exit();
        // The id in the lock file now seems to belong to a living stranger.
        writeFileSync(join(service.data, 'postgres/postmaster.pid'), `${process.pid}\n`);
        await service.start();
        assert.ok(!isAlive(postmaster));
        await until('it runs again', async () => (await service.experiment(id)).attempt === 2);
        await service.cancel(id);
    });

    it('is not joined by a program older than its schema', async () => {
        service.sql('INSERT INTO schema_migrations VALUES (999)');
        await assertRefusesToStart(
            new Service({ args: ['--database', service.databaseUrl] }),
            /schema version 999.*upgrade/,
        );
        service.sql('DELETE FROM schema_migrations WHERE version = 999');
    });

    it('is refused a database that is not UTF8', async () => {
        service.sql("CREATE DATABASE ascii ENCODING 'SQL_ASCII' TEMPLATE template0");
        await assertRefusesToStart(
            new Service({ args: ['--database', `${service.databaseUrl}&dbname=ascii`] }),
            /not UTF8/,
        );
    });
});

describe('a wrong command line', () => {
    for (const [args, message] of [
        [['--worker', '2'], /Did you mean.*--workers/],
        [['--workers', 'many'], /--workers takes a number/],
        [['--listen', 'localhost'], /HOST:PORT/],
        [['--limit', 'binary'], /NAME=VALUE/],
        [['--limit', 'binry=1MB'], /binary/],
        [['--data'], /needs a value/],
        [['--data', '/dev/null/data'], /cannot use \/dev\/null\/data/],
        [['--database', 'host=/nonexistent'], /cannot reach the database/],
    ]) {
        it(`${args.join(' ')} is explained`, () =>
            assertRefusesToStart(new Service({ args }), message));
    }
});
