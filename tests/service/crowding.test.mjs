// Slow clients, idle ones and long waits cannot starve the rest.

import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { describe, it } from 'node:test';

import { until } from './lib/program.mjs';
import { RawClient } from './lib/raw.mjs';
import { assertProblem, useService } from './lib/service.mjs';

const CONNECTIONS = 16;
const MOST_WAITS = 12;
const MORE_THAN_SOCKETS_HOLD = 16 << 20;

const many = (count, make) => Promise.all(Array.from({ length: count }, make));
const assertCancelled = async (waiter) =>
    assert.equal((await waiter.answer()).json.status, 'cancelled');

describe('a crowded server', () => {
    const service = useService({ args: ['--workers=0', `--connections=${CONNECTIONS}`] });
    const queue = async () => (await service.submit({ binary: 'example:compress' })).id;
    const waitFor = (server, id) => RawClient.request(server, `GET /v1/experiments/${id}?wait=600`);
    const waiting = (count) =>
        until(
            `${count} wait`,
            async () => (await service.metric('axpsim_http_waiting_requests')) === count,
        );

    it('drops those who are slow, but not those who wait', async () => {
        const big = await service.post('/v1/artifacts', Buffer.alloc(MORE_THAN_SOCKETS_HOLD));
        const id = await queue();
        const strict = await service.sibling(['--patience=2']).start();
        const waiter = await waitFor(strict, id);
        const slowBody = ['Content-Length: 100000'];
        const slow = [
            await RawClient.open(strict),
            await RawClient.request(strict, 'GET /healthz'),
            (await RawClient.open(strict, 'GET / HTTP/1.1\r\nX-Slow: ')).trickle(),
            (await RawClient.request(strict, 'POST /v1/artifacts', slowBody)).trickle(),
            (await RawClient.request(strict, 'POST /nowhere', slowBody)).trickle(),
        ];
        const path = big.headers.location;
        const deaf = await RawClient.request(strict, `GET ${path}`, [], { reads: false });

        await until('the slow are dropped', () => slow.every((client) => client.closed));
        await strict.daemon.logs({ message: 'request cut short', path });
        await service.cancel(id);
        await assertCancelled(waiter);
        deaf.leave();
        await strict.stop();
    });

    it('makes room for a newcomer by dropping the idlest, but never a waiter', async () => {
        const id = await queue();
        const waiters = await many(MOST_WAITS, () => waitFor(service, id));
        await waiting(MOST_WAITS);
        assertProblem(
            await service.get(`/v1/experiments/${id}?wait=1`),
            503,
            /room for 12 waiting/,
        );

        const idlers = await many(10 * CONNECTIONS, () => RawClient.open(service, 'GET / HT'));
        assert.equal((await service.cancel(id)).status, 200);
        for (const waiter of waiters) await assertCancelled(waiter);
        const left = () => idlers.filter((idler) => !idler.closed).length;
        await until('the idlers are dropped', () => left() <= CONNECTIONS - MOST_WAITS);
        assert.ok((await service.metric('axpsim_http_dropped_connections_total')) >= 156);
        for (const client of [...idlers, ...waiters]) client.leave();
    });

    it('answers reads while submissions are stuck in the database', async () => {
        const stuck = "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'advisory'";
        const lock = service.startSql('SELECT pg_advisory_lock(1), pg_sleep(600)');
        service.sql(`CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS
                'BEGIN PERFORM pg_advisory_xact_lock_shared(1); RETURN NEW; END';
            CREATE TRIGGER stall BEFORE INSERT ON artifacts FOR EACH ROW EXECUTE FUNCTION stall()`);
        const holder = await until('the lock is held', () =>
            service.sql("SELECT pid FROM pg_stat_activity WHERE wait_event = 'PgSleep'"),
        );
        const uploads = many(12, (_, i) => service.post('/v1/artifacts', `file ${i}`));
        await until(
            'all have come',
            async () => (await service.metric('axpsim_http_connections')) > 12,
        );
        await until('some are stuck', () => service.sql(stuck) === '3');
        assert.equal((await service.get('/v1/experiments')).status, 200);
        service.sql(`SELECT pg_cancel_backend(${holder})`);
        await lock.exit();
        assert.deepEqual(
            (await uploads).map(({ status }) => status),
            Array(12).fill(201),
        );
    });
});
