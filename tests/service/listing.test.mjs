// Lists, pages, CSV and the typed columns.

import assert from 'node:assert/strict';
import { before, describe, it } from 'node:test';

import { parseCsv } from './csv.mjs';
import { guest } from './lib/paths.mjs';
import { assertProblem, sha256, useService } from './lib/service.mjs';

const AWKWARD = `=cmd|' "x", é\n'); DROP TABLE experiments; --`;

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
        assert.deepEqual(await ids('ids=1,3,99&preset=ev6'), [3, 1]);
        assert.deepEqual(await ids('preset=wide8'), []);
    });

    it('a search finds text within names, and knows no wildcards', async () => {
        assert.deepEqual(await ids('search=LAI'), [2]);
        assert.deepEqual(await ids('search=drop%20table'), [1]);
        for (const text of ['%25', 'pl_in', '%5C'])
            assert.deepEqual(await ids(`search=${text}`), []);
    });

    it('a search finds the title that a list shows, whatever its case, accents and spaces', async () => {
        const search = (text) => ids(`search=${encodeURIComponent(text)}`);
        assert.deepEqual(await search(' compress\t'), [4]);
        assert.deepEqual(await search('a.out null'), [3]);
        assert.deepEqual([await search('"X", É'), await search('"x", E\u0301')], [[1], [1]]);
        const { id } = await service.submit({ name: 'Сеть ΔØ' });
        assert.deepEqual(await search('сЕТЬ δø'), [id]);
        await service.request('DELETE', `/v1/experiments/${id}`);
    });

    it('every order pages through all rows once, with the unknown last', async () => {
        const summaries = async (path) => {
            const { items, next } = (await service.get(path)).json;
            return next ? [...items, ...(await summaries(next))] : items;
        };
        const all = await summaries('/v1/experiments?view=summary');
        for (const column of ['id', 'name', 'policy', 'instructions', 'cpi', 'cpu_seconds']) {
            for (const sign of [1, -1]) {
                const expected = [...all].sort(
                    ({ [column]: a, id: first }, { [column]: b, id: second }) =>
                        (a === null) - (b === null) || sign * ((a > b) - (a < b) || first - second),
                );
                const sort = `sort=${sign < 0 ? '-' : ''}${column}`;
                assert.deepEqual(
                    await summaries(`/v1/experiments?view=summary&limit=1&${sort}`),
                    expected,
                );
            }
        }
        assert.deepEqual(
            (await summaries('/v1/experiments?sort=cpi&limit=1')).map(({ id }) => id),
            [1, 2, 3, 4],
        );
        for (const cursor of ['x', '1;', '1:x', '1:', '1:1e999', '1:nan']) {
            const response = await service.get(`/v1/experiments?sort=cpi&cursor=${cursor}`);
            assertProblem(response, 400, /follow `next`/, 'cursor');
        }
    });

    it('a summary has the figures without the definition', async () => {
        const [summary] = (await service.get('/v1/experiments?view=summary&ids=1')).json.items;
        const { result, created_at } = await service.experiment(1);
        assert.deepEqual(
            [summary.name, summary.labels.os, summary.cpi, summary.complete, summary.definition],
            [AWKWARD, 'x', result.cpi.value, true, undefined],
        );
        assert.equal(Date.parse(summary.created_at), Date.parse(created_at));
    });

    it('progress has the time left in the pass, by a length that another run has found', async () => {
        const { instructions } = (await service.experiment(1)).result;
        const { id } = await service.submit({ seed: 2 });
        const progress = {
            phase: 'sampling',
            pass: 1,
            instructions: instructions >> 2,
            length: null,
            fraction: null,
        };
        service.sql(`UPDATE experiments SET status = 'running', progress = '${JSON.stringify(progress)}',
                     started_at = now() - interval '1 day' WHERE id = ${id}`);
        const { length, remaining_seconds } = (await service.experiment(id)).progress;
        assert.deepEqual([length, Math.round(remaining_seconds / 86400)], [instructions, 3]);
        await service.request('DELETE', `/v1/experiments/${id}`);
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
        const sorted = (await csv('name=copy&limit=1200&sort=name')).map(({ id }) => id);
        assert.deepEqual(sorted, all.reverse().slice(0, 1200));
    });
});
