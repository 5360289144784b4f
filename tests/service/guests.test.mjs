// What programs do to a simulator, as seen through the API.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { gzipSync } from 'node:zlib';

import { guest } from './lib/paths.mjs';
import { probe, upload, useService } from './lib/service.mjs';

describe('guests', () => {
    const service = useService({
        args: ['--limit', 'guest_memory=64MB', '--limit', 'guest_output=2MB'],
    });

    for (const variant of ['probe-dynamic', 'probe-relaxed', 'probe']) {
        it(`hello world runs as ${variant}`, async () => {
            const { id, status, failure } = await service.run({ binary: probe(variant) });
            assert.equal(status, 'done', failure?.message);
            assert.equal(await service.stdout(id), 'hello\n');
        });
    }

    it('an EIO trace runs, plain or gzipped', async () => {
        const trace = readFileSync('tests/guests/echo.eio');
        for (const bytes of [trace, gzipSync(trace)]) {
            const { id, result, failure } = await service.run({ binary: upload('a.eio', bytes) });
            assert.equal(result?.instructions, 8, failure?.message);
            assert.equal(await service.stdout(id), 'hello\n');
        }
    });

    it('a tiny program gets a result under every policy', async () => {
        const policies = (await service.get('/v1/policies')).json.items;
        const results = [];
        for (const { name } of policies) {
            const samples = name === 'plan' ? { 'policy.samples': '0 1' } : {};
            // With gcc 13 or later, the start-up alone would be long enough to sample.
            const fields = { policy: name, 'region.length': '8K', ...samples };
            results.push((await service.run(fields)).result);
        }
        assert.equal(new Set(results.map(({ instructions }) => instructions)).size, 1);
        const cpis = results.filter(({ cpi }) => cpi).map(({ cpi }) => cpi.value);
        assert.ok(cpis.length >= 2);
        assert.equal(new Set(cpis).size, 1, 'too short to sample, so each gives the exact answer');
    });

    it('the same bytes under two names give the same statistics', async () => {
        const counters = async (name) =>
            (await service.run({ binary: upload(name, guest('probe')), args: 'work 5000' })).result
                .counters;
        assert.deepEqual(await counters('a'), await counters('a-much-longer-name.exe'));
    });

    it('every pass reads the same stdin, and the output appears once', async () => {
        const { id } = await service.run({
            args: 'work',
            stdin: upload('in', '300000\n'),
            policy: 'smarts',
        });
        assert.equal(await service.stdout(id), '300000 steps\n');
        assert.equal(await service.stdout((await service.run({ args: 'work' })).id), '0 steps\n');
    });

    for (const [act, signal, where] of [
        ['null', 'SIGSEGV', /^store_to_null$/],
        ['illegal', 'SIGILL', /^run_illegal_opcode$/],
        ['divide', 'SIGFPE', /div/],
    ]) {
        it(`${signal} fails its own job, with the place and the output so far`, async () => {
            const { id, status, attempt, result, failure } = await service.run({ args: act });
            assert.deepEqual([status, attempt, result], ['failed', 1, null]);
            assert.deepEqual([failure.kind, failure.signal_name], ['guest', signal]);
            assert.match(failure.pc, /^0x1200/);
            assert.match(failure.function, where);
            assert.equal(await service.stdout(id), 'last words\n');
        });
    }

    it('an unknown system call gives ENOSYS and a warning', async () => {
        const { id, result } = await service.run({ args: 'unknown' });
        assert.match(result.warnings.join(), /9999/);
        assert.match((await service.get(`/v1/experiments/${id}/stderr`)).text, /not implemented/);
    });

    it('the result gives the instructions of each thread', async () => {
        const { result } = await service.run({ args: 'thread', policy: 'functional' });
        assert.deepEqual(
            result.threads.map(({ id }) => id),
            [100, 101],
        );
        const total = result.threads.reduce((sum, { instructions }) => sum + instructions, 0);
        assert.equal(total, result.instructions);
    });

    it('a fork is not supported, and says so', async () => {
        assert.match((await service.run({ args: 'fork' })).failure.message, /not supported/);
    });

    it('a region that is never reached fails with the length of the program', async () => {
        const { instructions } = (await service.run({ policy: 'functional' })).result;
        const { failure } = await service.run({ 'region.skip': '1G' });
        assert.ok(failure.message.replaceAll(',', '').includes(`${instructions}`), failure.message);
    });

    it('endless output stops at its limit, and is kept', async () => {
        const { id, failure } = await service.run({ args: 'flood', policy: 'functional' });
        assert.equal(failure.kind, 'limit');
        assert.match(failure.message, /output/);
        const size = (await service.stdout(id)).length;
        assert.ok(size > 1 << 20 && size <= 2 << 20, `${size}`);
    });

    it('endless allocation stops at its limit', async () => {
        const { failure } = await service.run({ args: 'hoard', policy: 'functional' });
        assert.match(failure.message, /memory/);
        assert.match(failure.message, /limit/);
    });
});
