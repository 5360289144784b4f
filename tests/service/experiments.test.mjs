// One experiment, from submission to deletion.

import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { describe, it } from 'node:test';

import { specText } from './lib/openapi.mjs';
import { guest } from './lib/paths.mjs';
import { until } from './lib/program.mjs';
import {
    assertProblem,
    encodeForm,
    FORM_TYPE,
    sha256,
    upload,
    useService,
} from './lib/service.mjs';

const MEBIBYTE = 1 << 20;

/** Every byte value, in a pattern that does not repeat with the chunks. */
const awkwardBytes = (size) => Buffer.from(Uint8Array.from({ length: size }, (_, i) => i % 257));

describe('experiments', () => {
    const service = useService();
    const postJson = (text, type) => service.post('/v1/experiments?wait=60', text, type);

    it('a form gives a CPI inside its interval, miss rates and samples', async () => {
        const { id, status, result, definition } = await service.run({ args: 'work 200000' });
        assert.equal(status, 'done');
        assert.ok(result.cpi.low <= result.cpi.value && result.cpi.value <= result.cpi.high);
        assert.ok(result.miss_rates.l1d.value > 0.1, 'a 512 KB table misses a 64 KB cache');
        assert.equal(definition.binary, `sha256:${sha256(guest('probe'))}`);
        assert.equal(definition.config.preset, 'ev6');
        assert.equal(result.guest.stdout_sha256, sha256('200000 steps\n'));

        const samples = (await service.get(`/v1/experiments/${id}/samples`)).json.items;
        assert.ok(Math.abs(samples.reduce((sum, { weight }) => sum + weight, 0) - 1) < 1e-9);
    });

    it('the answer without ?wait is 201, and its Location can be waited on', async () => {
        const response = await service.postForm({ binary: upload('x', guest('probe')) });
        assert.equal(response.headers.location, `/v1/experiments/${response.json.id}`);
        assert.equal(
            (await service.get(`${response.headers.location}/stdout?wait=60`)).text,
            'hello\n',
        );
    });

    it("an upload's file name is the name, unless one is given", async () => {
        const binary = upload('my <lz>', guest('probe'));
        assert.equal((await service.run({ binary })).definition.name, 'my <lz>');
        assert.equal((await service.run({ binary, NAME: 'other' })).definition.name, 'other');
        const unnamed = await service.run({ binary, definition: '{"name": null}' });
        assert.equal(unnamed.definition.name, null);
    });

    it('JSON may leave out `input`, but not give one of its fields both ways', async () => {
        const binary = (await service.run({})).definition.binary;
        const post = (fields) => postJson(JSON.stringify({ binary, ...fields }));
        const { input } = (await post({ args: 'work 9', input: { env: { A: 'b' } } })).json
            .definition;
        assert.deepEqual([input.args, input.env], [['work', '9'], { A: 'b' }]);
        const twice = await post({ args: 'work 9', input: { args: 'work 8' } });
        assert.deepEqual([twice.status, twice.json.field], [422, 'args']);
    });

    it('a stored binary that has run is still checked for the function of a region', async () => {
        const binary = (await service.run({})).definition.binary;
        assert.equal((await postJson(JSON.stringify({ binary }))).status, 201);
        const region = { function: 'no_such_function' };
        const refused = await postJson(JSON.stringify({ binary, region }));
        assert.deepEqual([refused.status, refused.json.field], [422, 'region.function']);
    });

    it('a definition can be posted again, and gives the same numbers', async () => {
        const first = await service.run({
            args: 'work 1000',
            'config.l1d.size': '48KB',
            'config.l1d.ways': 3,
        });
        const second = (await postJson(JSON.stringify(first.definition))).json;
        assert.deepEqual(second.definition, first.definition);
        assert.deepEqual(second.result.counters, first.result.counters);
        assert.equal(first.definition.config.l1d.size, 48 * 1024);
    });

    it('JSON is read under any label, and a URL-encoded form as a form', async () => {
        const json =
            '\uFEFF {"binary": "example:compress", "name": "a+b%20c", "region": {"length": "1K"}}';
        const form = 'binary=example%3Acompress&name=a%2Bb%2520c&region.length=1K';
        const type = 'application/x-www-form-urlencoded';
        for (const response of [await postJson(json, type), await postJson(form, type)]) {
            assert.equal(response.json.definition.name, 'a+b%20c');
            assert.equal(response.json.result.instructions, 1000);
        }
    });

    it('parts overrule an uploaded definition, and config may be an upload', async () => {
        const { definition } = await service.run({
            name: 'from the part',
            definition: upload('d.json', '{"name": "from the file", "seed": 7}'),
            config: upload('c.json', '{"l2": {"size": "256KB"}}'),
        });
        assert.deepEqual([definition.name, definition.seed], ['from the part', 7]);
        assert.equal(definition.config.l2.size, 256 * 1024);
    });

    it('counts keep every digit', async () => {
        const response = await service.postForm({
            binary: 'example:compress',
            seed: '18446744073709551615',
            'region.length': '1e15',
            policy: 'functional',
        });
        assert.match(response.text, /"seed":\s*18446744073709551615\b/);
        assert.match(response.text, /"length":\s*1000000000000000\b/);
    });

    it('args are split as by a shell, with no expansion', async () => {
        const { id } = await service.run({ args: `arguments 'a b' "$HOME" * \\; ''` });
        assert.equal(await service.stdout(id), '[a b][$HOME][*][;][]');
    });

    it('uploads reach the guest: empty ones, twins and those in folders', async () => {
        const file = [
            upload('a', ''),
            upload('b', ''),
            upload('c', 'twin'),
            upload('d/e f.txt', 'twin'),
        ];
        const { id, result } = await service.run({ args: 'print a b c "d/e f.txt"', file });
        assert.equal(result.guest.exit_code, 0);
        assert.equal(await service.stdout(id), 'twintwin');
    });

    it('input and output of several chunks stay byte for byte', async () => {
        const bytes = awkwardBytes(2.5 * MEBIBYTE);
        const { id } = await service.run({
            args: 'echo',
            stdin: upload('in', bytes),
            policy: 'functional',
        });
        assert.ok((await service.get(`/v1/experiments/${id}/stdout`)).bytes.equals(bytes));
    });

    it('written files are listed and served', async () => {
        const bytes = awkwardBytes(MEBIBYTE + 1);
        const { id } = await service.run({
            args: 'write "out/a é.html" empty',
            stdin: upload('in', bytes),
            policy: 'functional',
        });
        const files = `/v1/experiments/${id}/files`;
        assert.deepEqual((await service.get(files)).json.items, [
            { name: 'empty', size: 0 },
            { name: 'out/a é.html', size: bytes.length },
        ]);
        const page = await service.get(`${files}/out/a%20%C3%A9.html`);
        assert.ok(page.bytes.equals(bytes));
        assert.equal(page.headers['content-disposition'], 'attachment');
        assert.equal(page.headers['x-content-type-options'], 'nosniff');
        assert.equal((await service.get(`${files}/empty`)).text, '');
        assertProblem(await service.get(`${files}/other`), 404, /wrote no file 'other'/);
    });

    it('an exit code other than 0 is done, with a warning', async () => {
        const { id, status, result } = await service.run({ args: 'complain 3' });
        assert.deepEqual([status, result.guest.exit_code], ['done', 3]);
        assert.match(result.warnings.join(), /code 3/);
        assert.equal((await service.get(`/v1/experiments/${id}/stderr`)).text, 'complaint\n');
    });

    it('a run shows progress; cancelling keeps its output and frees the worker', async () => {
        const written = 'x'.repeat(MEBIBYTE + 1);
        const id = await service.startSpinning({
            args: 'spin out/log',
            stdin: upload('text', written),
            'region.length': '1e15',
        });
        const progress = await until('it has come some way', async () => {
            const experiment = await service.experiment(id);
            return experiment.progress?.instructions && experiment.progress;
        });
        assert.ok(progress.fraction > 0 && progress.fraction < 1);
        assert.equal((await service.experiment(id, '?wait=0.05')).status, 'running');
        assert.equal((await service.get('/v1/workers')).json.items[0].experiment, id);
        assertProblem(await service.get(`/v1/experiments/${id}/samples`), 409, /has not ended/);

        const waiting = service.experiment(id, '?wait=60');
        assert.equal((await service.cancel(id)).json.status, 'cancelled');
        assert.equal((await service.cancel(id)).status, 200);
        assert.equal((await waiting).status, 'cancelled');
        assert.equal(await service.stdout(id), 'spinning\n');
        const file = await service.get(`/v1/experiments/${id}/files/out/log?wait=60`);
        assert.ok(file.text === written, file.text.slice(0, 200));
        assert.equal((await service.run({})).status, 'done');
    });

    it('a finished experiment cannot be cancelled', async () => {
        const { id } = await service.run({});
        assertProblem(await service.cancel(id), 409, /already ended as 'done'/);
    });

    it('deleting a running experiment removes all of it, and tells those who wait', async () => {
        const id = await service.startSpinning();
        const waiting = service.get(`/v1/experiments/${id}?wait=60`);
        assert.equal((await service.request('DELETE', `/v1/experiments/${id}`)).status, 204);
        assertProblem(await waiting, 404, /no experiment/);
        assertProblem(
            await service.request('DELETE', `/v1/experiments/${id}`),
            404,
            /no experiment/,
        );
        assert.equal((await service.run({})).status, 'done');
        assert.equal(
            service.sql(`SELECT count(*) FROM output_chunks WHERE experiment_id = ${id}`),
            '0',
        );
    });

    it('an artifact is stored once, however it is sent', async () => {
        const bytes = awkwardBytes(2 * MEBIBYTE);
        const racing = await Promise.all([
            service.post('/v1/artifacts', bytes, 'application/octet-stream'),
            service.post('/v1/artifacts', encodeForm({ file: upload('f', bytes) }), FORM_TYPE),
        ]);
        assert.deepEqual(racing.map(({ status }) => status).sort(), [200, 201]);
        assert.deepEqual(racing[0].json, {
            id: `sha256:${sha256(bytes)}`,
            sha256: sha256(bytes),
            size: bytes.length,
            name: null,
        });
        assert.equal(racing[1].json.name, 'f');
        assert.equal(
            service.sql(`SELECT count(*) FROM artifact_chunks WHERE sha256 = '${sha256(bytes)}'`),
            '2',
        );

        const { location } = racing[0].headers;
        assert.ok((await service.get(location)).bytes.equals(bytes));
        assert.equal(
            (await service.request('HEAD', location)).headers['content-length'],
            `${bytes.length}`,
        );
        assertProblem(await service.get(`/v1/artifacts/${sha256('other')}`), 404, /no artifact/);
        const empty = await service.post('/v1/artifacts', '');
        assert.equal((await service.get(empty.headers.location)).text, '');
    });

    it('the server says what it offers', async () => {
        const names = async (path) => (await service.get(path)).json.items.map(({ name }) => name);
        assert.ok((await names('/v1/policies')).includes('smarts'));
        assert.ok((await names('/v1/presets')).includes('ev6'));
        assert.ok((await names('/v1/examples')).length >= 10);
        assert.equal((await service.get('/healthz')).json.workers, 1);
        assert.equal((await service.get('/openapi.yaml')).text, specText);
        for (const [, link] of (await service.get('/')).text.matchAll(/href="(.*?)"/g)) {
            assert.equal((await service.get(link)).status, 200);
        }
    });
});
