// Lists, pages, CSV and the typed columns.

import assert from 'node:assert/strict';
import { before, describe, it } from 'node:test';

import { guest } from './lib/paths.mjs';
import { sha256, useService } from './lib/service.mjs';

const AWKWARD = `=cmd|' "x", é\n'); DROP TABLE experiments; --`;

function parseCsv(text) {
    const rows = [[]];
    for (const [, quoted, plain, end] of text.matchAll(
        /(?:"((?:[^"]|"")*)"|([^,"\r\n]*))(,|\r\n)/gy,
    )) {
        rows.at(-1).push(plain ?? quoted.replaceAll('""', '"'));
        if (end !== ',') rows.push([]);
    }
    const [header, ...body] = rows.slice(0, -1);
    return body.map((cells) => Object.fromEntries(header.map((name, i) => [name, cells[i]])));
}

describe('listing', () => {
    const service = useService({ args: ['--workers=0'] });
    const ids = async (query) =>
        (await service.get(`/v1/experiments?${query}`)).json.items.map(({ id }) => id);
    const csv = async (query) =>
        parseCsv((await service.get(`/v1/experiments?format=csv&${query}`)).text);

    before(async () => {
        await service.submit({
            name: AWKWARD,
            policy: 'detailed',
            'labels.branch': 'a&b=c',
            'labels.os': 'x',
        });
        await service.submit({ name: 'plain', policy: 'cache', 'labels.branch': 'a&b=c' });
        await service.submit({ args: 'null', policy: 'cache', 'labels.branch': 'a&b=c' });
        await service.drain();
        await service.submit({ binary: 'example:compress', policy: 'smarts' });
    });

    it('filters combine, newest first', async () => {
        assert.deepEqual(await ids(''), [4, 3, 2, 1]);
        assert.deepEqual(await ids('status=done'), [2, 1]);
        assert.deepEqual(await ids('status=done&policy=cache'), [2]);
        assert.deepEqual(await ids('binary=example:compress'), [4]);
        assert.deepEqual(await ids(`binary=${sha256(guest('probe')).toUpperCase()}`), [3, 2, 1]);
        assert.deepEqual(await ids('label=branch=a%26b%3Dc&label=os:x'), [1]);
        assert.deepEqual(await ids(`name=${encodeURIComponent(AWKWARD)}`), [1]);
        assert.deepEqual(await ids('status=running'), []);
    });

    it('pages keep their filters, and new submissions do not shift them', async () => {
        const first = (await service.get('/v1/experiments?label=branch=a%26b%3Dc&limit=2')).json;
        await service.submit({ 'labels.branch': 'a&b=c' });
        const second = (await service.get(first.next)).json;
        assert.deepEqual(
            [...first.items, ...second.items].map(({ id }) => id),
            [3, 2, 1],
        );
        assert.equal(second.next, null);
        assert.equal((await service.get('/v1/experiments?status=done&limit=2')).json.next, null);
    });

    it('CSV has the figures of the JSON, empty cells for the unknown, and no formulas', async () => {
        const [cache, detailed] = await csv('status=done');
        const { result } = await service.experiment(1);
        assert.equal(Number(detailed.cpi), result.cpi.value);
        assert.equal(Number(detailed.l1d_mpki), result.miss_rates.l1d.mpki);
        assert.equal(detailed.name, `'${AWKWARD}`);
        assert.deepEqual(JSON.parse(detailed.labels), { branch: 'a&b=c', os: 'x' });
        assert.deepEqual([cache.name, cache.cpi], ['plain', '']);
        assert.match(
            (await service.get('/v1/experiments?format=csv&status=running')).text,
            /^id,name,[^\n]*\r\n$/,
        );
    });

    it('metrics are typed columns', () => {
        const types = 'pg_typeof(cpi), pg_typeof(instructions), pg_typeof(l2_miss_rate)';
        assert.equal(
            service.sql(`SELECT id, ${types} FROM metrics WHERE cpi > 0 AND exit_code = 0`),
            '1|double precision|bigint|double precision',
        );
    });

    it('CSV runs on past one batch, with each row once', async () => {
        const columns = 'definition, labels, program, policy, limits, work, exhaustive, implicit';
        service.sql(`INSERT INTO experiments (name, ${columns})
                     SELECT 'copy', ${columns} FROM experiments, generate_series(1, 2500) WHERE id = 4`);
        const all = (await csv('name=copy')).map(({ id }) => id);
        assert.deepEqual([all.length, new Set(all).size], [2500, 2500]);
        assert.equal((await csv('name=copy&limit=1200')).length, 1200);
    });
});
