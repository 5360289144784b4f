// Idempotency-Key, on each route that creates something.

import assert from 'node:assert/strict';
import { describe, it } from 'node:test';

import { describeServer } from './lib/bundle.mjs';
import {
    assertProblem,
    BOUNDARY,
    encodeForm,
    FORM_TYPE,
    probe,
    upload,
    useService,
} from './lib/service.mjs';

const example = { binary: 'example:compress', fresh: true };

/** For each route, two bodies that differ only in what that route adds. */
const BODIES = {
    '/v1/experiments': [example, { ...example, seed: 2 }],
    '/v1/sweeps': [
        [1, 2],
        [1, 3],
    ].map((seed) => ({ ...example, vary: { seed } })),
    '/v1/gates': ['a', 'b'].map((series) => ({ ...example, series })),
};

function post(server, path, key, body, type = 'application/json') {
    const headers = { 'idempotency-key': key, 'content-type': type };
    return server.request('POST', path, {
        headers,
        body: body.length ? body : JSON.stringify(body),
    });
}

describe('Idempotency-Key', () => {
    const service = useService({ args: ['--workers=0'] });
    const submit = (key, body = example) => post(service, '/v1/experiments', key, body);

    it('is tested here for every route that creates', () => {
        const paths = describeServer().routes.filter((route) => route.creates);
        assert.deepEqual(paths.map((route) => route.path).sort(), Object.keys(BODIES).sort());
    });

    for (const [path, [body, other]] of Object.entries(BODIES)) {
        it(`${path}: a repeat makes nothing, and a different request is refused`, async () => {
            const first = await post(service, path, path, body);
            assert.equal(first.status, 201, first.text);
            assert.equal(first.headers['idempotent-replayed'], undefined);
            const stored = service.stored();
            const again = await post(service, path, path, JSON.stringify(body, null, 2));
            assert.deepEqual(
                [again.status, again.json.id, again.headers.location],
                [201, first.json.id, first.headers.location],
            );
            assert.equal(again.headers['idempotent-replayed'], 'true');
            assertProblem(
                await post(service, path, path, other),
                422,
                /different/,
                'Idempotency-Key',
            );
            assert.equal(service.stored(), stored);
        });
    }

    it('a form is the same under another boundary, but not with another file', async () => {
        const send = (contents, boundary) => {
            const form = encodeForm({ binary: probe(), file: upload('in', contents) }, boundary);
            const type = FORM_TYPE.replace(BOUNDARY, boundary);
            return post(service, '/v1/experiments', 'form', form, type);
        };
        const { id } = (await send('text', 'first-boundary')).json;
        assert.equal((await send('text', 'second-boundary')).json.id, id);
        assertProblem(await send('test', 'first-boundary'), 422, /different/);
    });

    it('requests that race through two servers make one experiment', async () => {
        const other = await service.sibling().start();
        const body = { ...example, name: 'race' };
        const keys = ['a', 'b', 'c', 'd'].flatMap((key) => Array(6).fill(key));
        const responses = await Promise.all(
            keys.map((key, i) => post(i % 2 ? service : other, '/v1/experiments', key, body)),
        );
        assert.equal(new Set(responses.map(({ json }, i) => `${keys[i]} ${json.id}`)).size, 4);
        assert.equal(service.sql("SELECT count(*) FROM experiments WHERE name = 'race'"), '4');
        await other.stop();
    });

    it('a request that fails leaves its key free, and a key that fails leaves nothing', async () => {
        assertProblem(await submit('retry', { ...example, polcy: 'x' }), 422, /polcy/);
        const stored = service.stored();
        service.sql("ALTER TABLE idempotency_keys ADD CONSTRAINT broken CHECK (key <> 'retry')");
        assertProblem(await submit('retry'), 503, /database/);
        assert.equal(service.stored(), stored);
        service.sql('ALTER TABLE idempotency_keys DROP CONSTRAINT broken');
        assert.equal((await submit('retry')).status, 201);
    });

    it('a repeat does not bring back what has been deleted', async () => {
        const { headers } = await submit('gone');
        await service.request('DELETE', headers.location);
        assertProblem(await submit('gone'), 404, /no experiment/);
    });

    it('an expired key is free again, and is dropped', async () => {
        const { id } = (await submit('old')).json;
        service.sql("UPDATE idempotency_keys SET expires_at = expires_at - interval '24 hours'");
        assert.ok((await submit('old', { ...example, seed: 9 })).json.id > id);
        assert.equal(service.sql('SELECT key FROM idempotency_keys'), 'old');
    });

    it('a key is 1 to 255 printable characters', async () => {
        for (const key of ['', 'k'.repeat(256), 'caf\xe9']) {
            assertProblem(await submit(key), 400, /printable ASCII/, 'Idempotency-Key');
        }
        assert.equal((await submit(`'"; --`.padEnd(255, 'k'))).status, 201);
    });
});
