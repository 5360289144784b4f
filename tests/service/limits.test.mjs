// The operator's limits, each refused by name.

import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { spawnSync } from 'node:child_process';
import { describe, it } from 'node:test';

import { guest } from './lib/paths.mjs';
import { readWire } from './lib/raw.mjs';
import { assertProblem, probe, upload, useService } from './lib/service.mjs';

const MEBIBYTE = 1 << 20;

describe('limits', () => {
    const limits = ['binary=2MB', 'inputs=1MB', 'input_files=2', 'json=4KB', 'run_time=1'];
    const service = useService({ args: limits.flatMap((limit) => ['--limit', limit]) });
    const form = (fields) => service.postForm({ binary: probe(), ...fields });

    it('each refusal names its limit, and stores nothing', async () => {
        const padded = Buffer.concat([guest('probe')], 2 * MEBIBYTE + 1);
        const half = (name) => upload(name, Buffer.alloc(MEBIBYTE / 2 + 1));
        const files = (count) => Array.from({ length: count }, (_, i) => upload(`${i}`, ''));
        assertProblem(await form({ binary: upload('a', padded) }), 413, /2MB \(binary\)/, 'binary');
        assertProblem(await form({ stdin: half('a'), file: half('b') }), 413, /1MB \(inputs\)/);
        assertProblem(await form({ file: files(3) }), 413, /2 input files/);
        assertProblem(await form({ file: files(2000) }), 413, /input_files/);
        assertProblem(await form({ args: 'x'.repeat(5000) }), 413, /4KB \(json\)/, 'args');
        assertProblem(await service.post('/v1/experiments', ' '.repeat(5000)), 413, /4KB \(json\)/);
        assert.equal(service.stored(), '0|0|0');
    });

    it('exactly the limit is allowed', async () => {
        const binary = upload('a', Buffer.concat([guest('probe')], 2 * MEBIBYTE));
        const { status } = await service.run({
            binary,
            stdin: upload('in', Buffer.alloc(MEBIBYTE)),
        });
        assert.equal(status, 'done');
        assert.equal((await service.get('/healthz')).json.limits.inputs, MEBIBYTE);
    });

    it('a client that sends without asking still hears the refusal', async () => {
        const body = Buffer.alloc(24 * MEBIBYTE);
        for (const headers of [{}, { 'transfer-encoding': 'chunked' }]) {
            assertProblem(
                await service.request('POST', '/v1/artifacts', { headers, body }),
                413,
                /2MB/,
            );
        }
    });

    it('curl is refused before it has sent the body', () => {
        const args = ['-s', '--noproxy', '*', '--expect100-timeout', '60', '--include'];
        const { stdout, stderr } = spawnSync(
            'curl',
            [
                ...args,
                '-w',
                '%{stderr}%{size_upload}',
                '--data-binary',
                '@-',
                `${service.url}/v1/artifacts`,
            ],
            { input: Buffer.alloc(8 * MEBIBYTE), encoding: 'utf8' },
        );
        assertProblem(readWire('POST', '/v1/artifacts', stdout), 413, /2MB/);
        assert.equal(stderr, '0');
    });

    it('an endless loop stops at the run time, and keeps its output', async () => {
        const { id, failure } = await service.run({ args: 'spin' });
        assert.equal(failure.kind, 'limit');
        assert.match(failure.message, /run.time/);
        assert.equal(await service.stdout(id), 'spinning\n');
    });
});
