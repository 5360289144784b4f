// axpsimd backup and restore, and the collection of artifacts.

import assert from 'node:assert/strict';
import { readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';

import { axpsimd, psql, scratchFolder } from './lib/paths.mjs';
import { Program, until } from './lib/program.mjs';
import { Service, sha256, upload, useService } from './lib/service.mjs';

async function assertSucceeds(...args) {
    const command = new Program(axpsimd, args);
    assert.equal(await command.exit(), 0, command.stderr);
}

async function assertRefuses(message, ...args) {
    const command = new Program(axpsimd, args);
    assert.equal(await command.exit(), 1);
    assert.match(command.stderr, message);
}

describe('a backup', () => {
    const original = useService();
    const folder = scratchFolder();
    const file = join(folder, 'a backup');

    it('of a busy service restores results, files and unfinished work', async () => {
        const done = await original.run({ args: 'echo', stdin: upload('in', 'kept\0byte') });
        const running = await original.startSpinning();
        const queued = await original.submit({ args: 'arguments later', policy: 'functional' });
        for (const text of ['old', 'new']) await original.post('/v1/artifacts', text);
        original.sql(`UPDATE artifacts SET used_at = now() - interval '25 hours'
                      WHERE sha256 <> '${sha256('new')}'`);
        await assertSucceeds('backup', file, '--data', original.data);
        assert.equal(statSync(file).mode & 0o777, 0o600);
        assert.equal((await original.experiment(running)).attempt, 1);
        await original.cancel(running);

        const copy = new Service();
        await assertSucceeds('restore', '--data', copy.data, file);
        await copy.start();
        assert.deepEqual(await copy.experiment(done.id), done);
        assert.equal(await copy.stdout(done.id), 'kept\0byte');
        assert.equal((await copy.experiment(queued.id, '?wait=60')).status, 'done');
        assert.equal((await copy.submit({ args: 'null' })).id, queued.id + 1);
        copy.sql(`UPDATE experiments SET lease_until = now() - interval '1 hour'
                  WHERE id = ${running}`);
        copy.sql("UPDATE queue SET overdue_since = now() - interval '1 minute'");
        await until('it runs again', async () => (await copy.experiment(running)).attempt === 2);

        const statusOf = async (text) => (await copy.get(`/v1/artifacts/${sha256(text)}`)).status;
        const old = `SELECT FROM artifacts WHERE sha256 = '${sha256('old')}'`;
        await until('it is collected', () => copy.sql(`SELECT NOT EXISTS (${old})`) === 't');
        assert.deepEqual([await statusOf('new'), await statusOf('kept\0byte')], [200, 200]);
        await copy.stop();
        await assertSucceeds('backup', join(folder, 'of a stopped service'), `--data=${copy.data}`);
    });

    it('goes into an empty database, whole or not at all', async () => {
        original.sql('CREATE DATABASE "it\'s empty"');
        const url = `${original.databaseUrl}&dbname=it's%20empty&password=unused`;
        const cut = join(folder, 'cut short');
        writeFileSync(cut, readFileSync(file).subarray(0, -1000));
        await assertRefuses(/pg_restore failed/, 'restore', cut, '--database', url);
        await assertRefuses(/nothing to back up/, 'backup', cut, '--database', url);
        await assertSucceeds('restore', file, '--database', url);
        await assertRefuses(/already used this database/, 'restore', file, '--database', url);
    });

    it("of a schema in another program's database leaves that program's tables out", async () => {
        original.sql('CREATE DATABASE shared');
        const shared = `${original.databaseUrl}&dbname=shared`;
        const setUp = `CREATE EXTENSION pg_trgm; CREATE TABLE schema_migrations (); CREATE USER guest;
                       CREATE SCHEMA axpsim AUTHORIZATION guest`;
        assert.equal(await new Program(psql, ['-Xqc', setUp, shared]).exit(), 0);
        const url = `${shared}&user=guest&options=-csearch_path%3Daxpsim`;
        await assertSucceeds('token', 'create', 'ann', '--database', url);
        const dump = join(folder, 'of a schema');
        await assertSucceeds('backup', dump, '--database', url);

        original.sql('CREATE DATABASE moved');
        const moved = `${original.databaseUrl}&dbname=moved`;
        await assertSucceeds('restore', dump, '--database', moved);
        await assertSucceeds('token', 'revoke', 'ann', '--database', moved);
    });

    it('explains a slip, and leaves nothing behind', async () => {
        const before = readdirSync(folder);
        const missing = join(folder, 'missing');
        await assertRefuses(/name the backup's file/, 'backup', '--data', original.data);
        await assertRefuses(/holds no database/, 'backup', file, '--data', missing);
        await assertRefuses(/cannot read/, 'restore', missing, '--data', missing);
        await assertRefuses(/cannot write/, 'backup', join(missing, 'x'), '--data', original.data);
        await assertRefuses(/not an ordinary file/, 'backup', folder, '--data', original.data);
        assert.deepEqual(readdirSync(folder), before);
    });
});
