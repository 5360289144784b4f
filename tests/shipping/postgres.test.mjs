// axpsimd with PgBouncer, and with other versions of PostgreSQL. AXPSIM_TOOLS is a folder with the
// conda environments postgresql-13 and postgresql-17.

import assert from 'node:assert/strict';
import { chmodSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import process from 'node:process';
import { describe, it } from 'node:test';

import { axpsim, axpsimd, scratchFolder } from '../service/lib/paths.mjs';
import { freePort, Program, until } from '../service/lib/program.mjs';
import { Service, useService } from '../service/lib/service.mjs';

async function assertEnds(program, status, message = /(?:)/) {
    assert.equal(await program.exit(), status, program.stderr);
    assert.match(program.stderr, message);
}

describe('PgBouncer', () => {
    const keeper = useService({ args: ['--workers=0'] });

    /** It reaches the private PostgreSQL's socket, so it runs as that folder's owner. */
    async function withPooler(settings, use) {
        const [folder, port] = [scratchFolder(), await freePort()];
        chmodSync(keeper.data, 0o755);
        writeFileSync(
            join(folder, 'pgbouncer.ini'),
            `[databases]\npostgres = host=${keeper.data}/postgres user=axpsim\n[pgbouncer]\n` +
                `listen_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =\n` +
                `auth_type = any\ndefault_pool_size = 30\n${settings}\n`,
        );
        const { uid, gid } = statSync(join(keeper.data, 'postgres'));
        const pooler = new Program('/usr/sbin/pgbouncer', [join(folder, 'pgbouncer.ini')], {
            uid,
            gid,
        });
        await until('it listens', () => /process up/.test(pooler.stderr));
        await use(`postgresql://axpsim@127.0.0.1:${port}/postgres`);
        await pooler.stop('SIGKILL');
    }

    for (const more of ['', 'server_round_robin = 1\nmin_pool_size = 2']) {
        it(`in transaction mode is refused at the start${more && ', in round robin too'}`, () =>
            withPooler(`pool_mode = transaction\n${more}`, async (url) => {
                const remedy = /transaction mode.*pool_mode = session/;
                await assertEnds(new Service({ args: ['--database', url] }).launch(), 1, remedy);
                await assertEnds(new Program(axpsim, ['worker', '--database', url]), 125, remedy);
            }));
    }

    it('in session mode serves', () =>
        withPooler('pool_mode = session', async (url) => {
            const service = await new Service({ args: ['--database', url] }).start();
            assert.equal((await service.run({ fresh: true })).status, 'done');
            await service.stop();
        }));
});

describe('a data folder of PostgreSQL 13', () => {
    const having = (...versions) => ({
        env: {
            AXPSIM_POSTGRES: versions
                .map((version) => resolve(process.env.AXPSIM_TOOLS, `postgresql-${version}/bin`))
                .join(':'),
        },
    });
    const command = (options, ...args) => new Program(axpsimd, args, options);

    it('names the package that it needs, and moves to 17 by a backup', async () => {
        const old = await new Service(having(13)).start();
        const done = await old.run({ args: 'arguments kept' });
        await old.stop();

        const file = join(scratchFolder(), 'axpsim.dump');
        const remedy = /made by PostgreSQL 13.*install the package postgresql-13/;
        await assertEnds(new Service({ data: old.data, ...having(17) }).launch(), 1, remedy);
        await assertEnds(command(having(17), 'backup', '--data', old.data, file), 1, remedy);

        const moved = new Service(having(17));
        await assertEnds(command(having(17, 13), 'backup', '--data', old.data, file), 0);
        await assertEnds(command(having(17, 13), 'restore', '--data', moved.data, file), 0);
        await moved.start();
        assert.equal(readFileSync(join(moved.data, 'postgres/PG_VERSION'), 'utf8'), '17\n');
        assert.deepEqual(await moved.experiment(done.id), done);
        assert.equal(await moved.stdout(done.id), '[kept]');
        assert.equal((await moved.run({ fresh: true })).status, 'done');
        await moved.stop();
    });
});
