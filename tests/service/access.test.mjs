// Tokens, roles, ownership, quotas and TLS.

import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';

import { describeServer } from './lib/bundle.mjs';
import { scratchFolder } from './lib/paths.mjs';
import { until } from './lib/program.mjs';
import { RawClient } from './lib/raw.mjs';
import { assertProblem, Service, sha256 } from './lib/service.mjs';

const UNKNOWN_TOKEN = `axp_${'0'.repeat(64)}`;
const PUBLIC_PATH = /^\/(|docs|assets\/.*|openapi\.yaml|axpsim(_module)?\.h|healthz|v1\/session)$/;

const service = new Service({ args: ['--require-tokens', '--workers=0', '--quota', 'waits=7'] });
const example = { binary: 'example:compress' };
const queue = (client, more) =>
    client.post('/v1/experiments', JSON.stringify({ ...example, fresh: true, ...more }));
const store = (client, size, letter) => client.post('/v1/artifacts', Buffer.alloc(size, letter));
let root, ann, bob, reader;

function assertRefused({ status, stdout, stderr }, cause) {
    assert.deepEqual([status, stdout], [1, '']);
    assert.match(stderr, cause);
}

describe('a server that demands tokens', () => {
    before(async () => {
        root = service.as('root', 'admin'); // before there is a database, or a server
        await service.start();
        [ann, bob, reader] = [service.as('ann'), service.as('bob'), service.as('reader', 'read')];
    });
    after(() => service.stop());

    describe('sign-in', () => {
        it('every route but the pages, the health and the session needs a token', async () => {
            for (const { method, path } of describeServer().routes) {
                const response = await service.request(method, path.replace(/\{\w+\}/g, '1'));
                assert.equal(response.status === 401, !PUBLIC_PATH.test(path), path);
            }
        });

        it('a reader may use no route but a GET', async () => {
            for (const { method, path } of describeServer().routes) {
                if (method === 'GET') continue;
                const response = await reader.request(method, path.replace(/\{\w+\}/g, '1'));
                assertProblem(response, 403, /needs the role \w+, and the token 'reader' has/);
            }
            assert.equal((await reader.get('/v1/experiments')).status, 200);
        });

        it('the session says who the caller is', async () => {
            const stranger = { tokens_required: true, name: null, role: null, quotas: null };
            assert.deepEqual((await service.get('/v1/session')).json, stranger);
            const { name, role, quotas } = (await root.get('/v1/session')).json;
            assert.deepEqual([name, role, quotas.waits], ['root', 'admin', 7]);
        });

        it('a wrong token is told from a missing one', async () => {
            const send = (authorization) =>
                service.get('/v1/queue', { headers: { authorization } });
            assertProblem(await send(`Bearer ${UNKNOWN_TOKEN}`), 401, /no such token/);
            assertProblem(await send(`Bearer ${ann.token.slice(0, -1)}`), 401, /not a token/);
            assertProblem(await send(`Bearer ${sha256(ann.token)}`), 401, /not a token/);
            assertProblem(await send(`Basic ${ann.token}`), 401, /Authorization: Bearer/);
            assert.equal((await send(`bearer   ${ann.token} `)).status, 200);
        });

        it('an upload is refused before it is sent, and asked for if it is welcome', async () => {
            const headers = ['Content-Length: 5', 'Expect: 100-continue'];
            const ask = (client) => RawClient.request(client, 'POST /v1/artifacts', headers);
            const unwelcome = await ask(service.withToken(UNKNOWN_TOKEN));
            assert.equal((await unwelcome.answer()).status, 401);
            const welcome = await ask(ann);
            await welcome.invited();
            welcome.socket.write('hello');
            assert.equal((await welcome.answer()).json.size, 5);
        });

        it('a proxy may pass its own Host, but other sites are still refused', async () => {
            const send = (headers) => ann.get('/v1/queue', { headers });
            const origin = 'https://lab.example';
            assert.equal((await send({ host: 'lab.example', origin })).status, 200);
            assert.equal((await send({ origin, 'sec-fetch-site': 'same-origin' })).status, 200);
            assertProblem(await send({ origin }), 403, /other sites/);
        });

        it('no token is in the database or the log, wherever the client put it', async () => {
            await ann.get(`/v1/experiments?access_token=${ann.token}`);
            await ann.get(`/v1/artifacts/${ann.token}`);
            await service.daemon.logs({ path: `/v1/artifacts/axp_${'*'.repeat(64)}` });
            const rows = service.sql('SELECT * FROM tokens');
            assert.ok(rows.includes(sha256(ann.token)));
            for (const text of [rows, service.daemon.stderr]) {
                assert.ok(!text.includes(ann.token.slice(4, 24)));
            }
        });
    });

    it("a submitter may cancel and delete their own work, and an admin anyone's", async () => {
        const [first, second] = [(await queue(ann)).json.id, (await queue(ann)).json.id];
        const remove = (client, id) => client.request('DELETE', `/v1/experiments/${id}`);
        assertProblem(await bob.cancel(first), 403, /belongs to 'ann'/);
        assertProblem(await remove(bob, first), 403, /belongs to 'ann'/);
        assert.equal((await bob.experiment(first)).status, 'queued');
        for (const [client, id] of [
            [ann, first],
            [root, second],
        ]) {
            assert.equal((await client.cancel(id)).json.status, 'cancelled');
            assert.equal((await remove(client, id)).status, 204);
        }
    });

    it("no route lets a submitter change another's work", async () => {
        const make = async (path, more) =>
            (await ann.post(path, JSON.stringify({ ...example, ...more }))).json.id;
        const names = {
            experiments: await make('/v1/experiments'),
            sweeps: await make('/v1/sweeps', { vary: { seed: [1] } }),
            gates: await make('/v1/gates', { series: 'main' }),
            series: 'main',
        };
        for (const { method, path } of describeServer().routes) {
            if (method === 'GET' || !path.includes('{')) continue;
            const hers = path.replace(/\{\w+\}/, names[path.split('/')[2]]);
            assertProblem(await bob.request(method, hers), 403, /belongs to 'ann'/);
        }
    });

    describe('axpsimd token', () => {
        it('changes and revokes a token from the next request on', async () => {
            const eve = service.as('eve', 'read', 'rate=1K');
            service.tokenCommand('change', '--role=Admin', 'eve', '--quota', 'stored=1KB');
            const { role, quotas } = (await eve.get('/v1/session')).json;
            assert.deepEqual([role, quotas.rate, quotas.stored], ['admin', 1000, 1024]);
            assert.match(
                service.tokenCommand('list').stdout,
                /^eve +admin .* rate=1000 stored=1024$/m,
            );
            assert.equal(service.tokenCommand('revoke', 'eve').status, 0);
            assertProblem(await eve.get('/v1/session'), 401, /revoked/);
        });

        it('names what is wrong with a command', () => {
            const run = (...args) => service.tokenCommand(...args);
            assertRefused(run('create', 'ann'), /'ann' already/);
            assertRefused(run('create', 'a b'), /letters, digits/);
            assertRefused(run('create', 'x', '--role', 'boss'), /read, submit or admin/);
            assertRefused(run('create', 'x', '--quota', 'rat=1'), /Did you mean.*rate/);
            assertRefused(run('create'), /usage/);
            assertRefused(run('change', 'ann'), /needs --role or --quota/);
            assertRefused(run('revoke', 'nobody'), /no token 'nobody'/);
            assertRefused(new Service().tokenCommand('list'), /data folder/);
        });
    });

    describe('quotas', () => {
        it('unfinished experiments: racing requests cannot pass it together', async () => {
            const client = service.as('few', 'submit', 'unfinished=3');
            const responses = await Promise.all(Array.from({ length: 8 }, () => queue(client)));
            const [taken, refused] = [201, 429].map((status) =>
                responses.filter((response) => response.status === status),
            );
            assert.deepEqual([taken.length, refused.length], [3, 5]);
            assertProblem(refused[0], 429, /quota of 3 \(unfinished\)/);
            assert.equal((await queue(bob)).status, 201);
            await client.cancel(taken[0].json.id);
            assertProblem(await queue(client, { reference: true }), 429, /would have 4/);
            assert.equal((await queue(client)).status, 201);
        });

        it("a sweep's runs count, and one that could never fit says so", async () => {
            const client = service.as('sweeper', 'submit', 'unfinished=3');
            const sweep = (seed) =>
                client.post(
                    '/v1/sweeps',
                    JSON.stringify({ ...example, fresh: true, vary: { seed } }),
                );
            assertProblem(await sweep([1, 2, 3, 4]), 413, /alone queues 4 .*\(unfinished\)/);
            assert.equal((await sweep([1, 2])).status, 201);
            assertProblem(await sweep([3, 4]), 429, /\(unfinished\)/);
            assert.equal(
                service.sql("SELECT count(*) FROM experiments WHERE owner = 'sweeper'"),
                '2',
            );
        });

        it('stored bytes: only what a token is the first to store counts', async () => {
            const client = service.as('small', 'submit', 'stored=1000');
            await store(bob, 900, 'b');
            assert.equal((await store(client, 600, 'a')).status, 201);
            const stored = service.stored();
            assertProblem(await store(client, 401, 'c'), 429, /1001 bytes stored.*\(stored\)/);
            assertProblem(await store(client, 1001, 'c'), 413, /alone is over .*\(stored\)/);
            assert.equal(service.stored(), stored);
            assert.equal((await store(client, 900, 'b')).status, 200);
            assert.equal((await store(client, 400, 'c')).status, 201);
        });

        it('stored bytes: outputs count until their experiment is deleted', async () => {
            const client = service.as('loud', 'submit', 'stored=1000');
            const { id } = (await queue(client)).json;
            service.sql(`INSERT INTO outputs VALUES (${id}, 1, 'stdout', 2000);
                UPDATE tokens SET outputs_summed_at = now() - interval '61 seconds'`);
            assertProblem(await queue(client), 429, /2000 bytes stored/);
            await client.request('DELETE', `/v1/experiments/${id}`);
            assert.equal((await queue(client)).status, 201);
        });

        it('the rate: Retry-After is the time until the next request is allowed', async () => {
            const client = service.as('hasty', 'read', 'rate=1');
            assert.equal((await client.get('/v1/queue')).status, 200);
            const refusal = await client.get('/v1/queue');
            assertProblem(refusal, 429, /1 requests a minute \(rate\)/);
            assert.ok(refusal.headers['retry-after'] > 1 && refusal.headers['retry-after'] <= 60);
        });

        it('waits: a client that leaves gives its place back', async () => {
            const client = service.as('patient', 'submit', 'waits=1');
            const path = `/v1/experiments/${(await queue(client)).json.id}`;
            const waiting = () => root.metric('axpsim_http_waiting_requests');
            const waiter = await RawClient.request(client, `GET ${path}?wait=600`);
            await until('it waits', waiting);
            assertProblem(await client.get(`${path}?wait=1`), 429, /1 open waits \(waits\)/);
            assert.equal((await client.get(path)).status, 200);
            waiter.leave();
            await until('its place is free', async () => !(await waiting()));
            assert.equal((await client.get(`${path}?wait=0.01`)).status, 200);
        });

        it('open requests: stalled uploads hold up only their own token', async () => {
            const client = service.as('stalled', 'submit', 'requests=2', 'stored=1000');
            const stall = async (size) => {
                const headers = [`Content-Length: ${size}`, 'Expect: 100-continue'];
                await (await RawClient.request(client, 'POST /v1/artifacts', headers)).invited();
            };
            await stall(600);
            assertProblem(await store(client, 600, 'd'), 429, /uploads .* together/);
            await stall(1);
            assertProblem(await client.get('/v1/queue'), 429, /2 open requests \(requests\)/);
            assert.equal((await store(bob, 600, 'd')).status, 201);
        });
    });

    it("an Idempotency-Key is its owner's alone", async () => {
        const options = { headers: { 'idempotency-key': 'k' }, body: JSON.stringify(example) };
        const post = async (client) =>
            (await client.request('POST', '/v1/experiments', options)).json.id;
        const [first, other, again] = [await post(ann), await post(bob), await post(ann)];
        assert.notEqual(other, first);
        assert.equal(again, first);
    });

    describe('TLS', () => {
        const folder = scratchFolder();
        const flags = (certificate, key) => [
            `--tls-certificate=${join(folder, certificate)}`,
            `--tls-key=${join(folder, key)}`,
        ];
        before(() => {
            const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes';
            const subject = '-subj /CN=test -addext subjectAltName=IP:127.0.0.1';
            for (const name of ['a', 'b']) {
                const args = `${request} ${subject} -out ${name}.crt -keyout ${name}.key`;
                execFileSync('openssl', args.split(' '), { cwd: folder, stdio: 'pipe' });
            }
        });

        it('carries uploads, downloads and waits', async () => {
            const secure = service.sibling(['--require-tokens', ...flags('a.crt', 'a.key')]);
            secure.ca = readFileSync(join(folder, 'a.crt'));
            const client = (await secure.start()).withToken(ann.token);
            assert.match(secure.url, /^https:/);
            const { headers, json } = await store(client, 3 << 20, 't');
            assert.equal(sha256((await client.get(headers.location)).bytes), json.sha256);
            const { id } = (await queue(client)).json;
            const waited = client.experiment(id, '?wait=60');
            await ann.cancel(id);
            assert.equal((await waited).status, 'cancelled');
            await secure.stop();
        });

        it('does not start without a certificate and its own key', async () => {
            for (const [args, cause] of [
                [flags('a.crt', 'b.key'), /belong together/],
                [flags('a.crt', 'c.key'), /c\.key.*No such file/],
                [flags('a.crt', 'a.key').slice(1), /needs both/],
            ]) {
                const daemon = service.sibling(args).launch();
                assert.equal(await daemon.exit(), 1);
                assert.match(daemon.stderr, cause);
            }
        });
    });
});
