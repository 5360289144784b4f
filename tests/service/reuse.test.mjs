// Identical definitions share a result. No worker runs until a test says so, which fixes the order.

import assert from 'node:assert/strict';
import { describe, it } from 'node:test';

import { useService } from './lib/service.mjs';

describe('reuse', () => {
    const service = useService({ args: ['--workers=0'] });
    const read = async (id, part) => (await service.get(`/v1/experiments/${id}/${part}`)).text;
    const remove = (id) => service.request('DELETE', `/v1/experiments/${id}`);
    const statusOf = async (fields) => (await service.submit(fields)).status;
    const submitAll = async (...all) => {
        const ids = [];
        for (const fields of all) ids.push((await service.submit(fields)).id);
        return ids;
    };
    const outcomes = (ids) =>
        Promise.all(
            ids.map(async (id) => {
                const { status, reused_from } = await service.experiment(id);
                return [status, reused_from];
            }),
        );

    it('gives a result at once, with its own name and outputs that outlive the original', async () => {
        const fields = { args: 'write out.txt', policy: 'detailed' };
        const { id } = await service.submit({ ...fields, name: 'first' });
        await service.drain();
        const original = await service.experiment(id);
        const parts = ['stdout', 'samples', 'files', 'files/out.txt'];
        const outputs = await Promise.all(parts.map((part) => read(id, part)));
        assert.deepEqual([original.reused, JSON.parse(outputs[2]).items.length], [false, 1]);

        const second = await service.submit({ ...fields, name: 'second', 'labels.by': 'me' });
        assert.deepEqual([second.status, second.reused, second.reused_from], ['done', true, id]);
        assert.deepEqual(
            [second.definition.name, second.definition.labels],
            ['second', { by: 'me' }],
        );
        assert.deepEqual(second.result.counters, original.result.counters);

        await remove(id);
        const third = await service.submit({ ...fields, priority: 'low' });
        await remove(second.id);
        assert.deepEqual(await Promise.all(parts.map((part) => read(third.id, part))), outputs);
        await remove(third.id);
        assert.equal(service.sql('SELECT count(*) FROM outputs'), '0');
        assert.equal(service.sql('SELECT count(*) FROM output_chunks'), '0');
    });

    it('needs the same definition, engine and limits, and no `fresh`', async () => {
        const fields = { args: 'work 1', policy: 'cache' };
        const { id } = await service.submit(fields);
        await service.drain();
        assert.equal(await statusOf({ ...fields, 'config.l1d.size': '64k' }), 'done');
        const changes = [
            { seed: 2 },
            { args: 'work 2' },
            { policy: 'functional' },
            { fresh: true },
        ];
        changes.push({ 'config.l1d.size': '32KB' }, { 'budget.error': '2%' }, { 'region.skip': 1 });
        for (const change of changes) {
            assert.equal(
                await statusOf({ ...fields, ...change }),
                'queued',
                JSON.stringify(change),
            );
        }
        const stricter = await service.sibling(['--limit', 'guest_memory=1GB']).start();
        assert.equal((await stricter.submit(fields)).status, 'queued');
        await stricter.stop();

        // A worker with another engine or other libraries records another work.
        service.sql(`UPDATE experiments SET work = 'other' WHERE ${id} IN (id, reused_from)`);
        assert.equal(await statusOf(fields), 'queued');
        service.sql('DELETE FROM experiments');
    });

    it('identical runs in the queue are simulated once, unless they are fresh', async () => {
        const fields = { args: 'work 3', policy: 'cache' };
        const ids = await submitAll(fields, fields, { ...fields, fresh: true }, fields);
        const waiting = service.experiment(ids[3], '?wait=60');
        const workers = [service.drain(), service.drain()];
        assert.equal((await waiting).reused, true);
        await Promise.all(workers);
        assert.equal(
            service.sql(`SELECT string_agg(attempt::text, '' ORDER BY id) FROM experiments`),
            '1010',
        );
    });

    it('an urgent run does not wait for its twin of low priority, but ends it', async () => {
        const fields = { args: 'work 4', policy: 'cache' };
        const ids = await submitAll(
            { ...fields, priority: 'low' },
            { ...fields, priority: 'high' },
        );
        await service.drain();
        assert.deepEqual(await outcomes(ids), [
            ['done', ids[1]],
            ['done', null],
        ]);
    });

    it('a twin runs by itself if the first is cancelled, deleted, fails or is cut short', async () => {
        const [cancelled, deleted, crash, cut] = [
            { args: 'work 5', policy: 'cache' },
            { args: 'work 6', policy: 'cache' },
            { args: 'null', policy: 'cache' },
            { args: 'spin', policy: 'functional', 'budget.seconds': 0.01 },
        ];
        const firsts = await submitAll(cancelled, deleted, crash, cut);
        const twins = await submitAll(cancelled, deleted, crash, cut);
        await service.cancel(firsts[0]);
        await remove(firsts[1]);
        await service.drain();
        assert.deepEqual(
            await outcomes(twins),
            ['done', 'done', 'failed', 'done'].map((status) => [status, null]),
        );
        assert.deepEqual([await statusOf(crash), await statusOf(cut)], ['queued', 'queued']);
    });

    it('a reused run still gets its reference', async () => {
        const fields = { args: 'work 7', policy: 'cache' };
        await service.submit(fields);
        await service.drain();
        const { id, reused, reference_id } = await service.submit({ ...fields, reference: true });
        await service.drain();
        assert.deepEqual(
            [reused, (await service.experiment(id)).measured_against],
            [true, reference_id],
        );
    });
});
