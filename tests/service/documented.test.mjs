// Runs the commands of the guides and the reference.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { describe, it } from 'node:test';

import { followGuide } from './client/guide.mjs';
import { parseCsv } from './csv.mjs';
import { blocksOf, followPages } from './lib/pages.mjs';
import { guest, guestPath, scratchFolder } from './lib/paths.mjs';
import { useService } from './lib/service.mjs';

/** A request without its ids, hashes and values. */
const kindOf = (method, path) => `${method} ${path.replaceAll(/(?<=s\/)[\w:%]+|=[^&]*/g, '')}`;

describe('the documented commands', () => {
    const service = useService();
    let requests; // that the last pages made

    /** With the files that the pages assume. Gives what the commands printed. */
    function follow(folder, ...pages) {
        copyFileSync(guestPath('probe'), join(folder, 'a.out'));
        writeFileSync(join(folder, 'book.txt'), 'Call me Ishmael.\n');
        for (const page of pages)
            writeFileSync(join(folder, 'plot.py'), blocksOf(page, 'python')?.[0] ?? '');
        const { output, refusals, exchanges } = followPages(service.url, folder, ...pages);
        assert.deepEqual(refusals, [], output);
        requests = exchanges.map(({ method, path }) => kindOf(method, path));
        return output;
    }

    it('of the API all succeed, in order', async () => {
        follow(scratchFolder(), 'docs/reference/api.md');
        const { items } = (await service.get('/v1/experiments')).json;
        assert.deepEqual(new Set(items.map(({ status }) => status)), new Set(['done']));
        assert.deepEqual(items.at(-1).definition.input.args, ['-9', 'book.txt']);
    });

    it('of the API also run through a generated client, which leaves a preset as it is', async () => {
        const made = [];
        const record = (request) => {
            made.push(kindOf(request.method, request.url.replace(service.url, '')));
            return fetch(request);
        };
        const files = [new Blob([guest('probe')]), new Blob(['Call me Ishmael.'])];
        const got = await followGuide({ baseUrl: service.url, fetch: record }, ...files);
        assert.deepEqual(made, requests);
        assert.deepEqual(
            [got.name, got.output, got.width, got.l2],
            ['a.out', 'hello\n', 8, 262144],
        );
        assert.ok(got.cpi > 0 && Number.isFinite(got.error) && got.isListed, JSON.stringify(got));
    });

    it('of operations query the metrics', () => {
        const [line] = readFileSync('docs/guides/operations.md', 'utf8').match(/^psql .*/m);
        const output = execFileSync('bash', ['-c', line], { cwd: dirname(service.data) });
        assert.match(output.toString(), /auto +\| +\d/);
    });

    it('of sweeps and comparisons leave no run out', () => {
        service.sql('DELETE FROM experiments; ALTER TABLE experiments ALTER id RESTART');
        const output = follow(
            scratchFolder(),
            'docs/guides/sweeps.md',
            'docs/guides/comparisons.md',
            'docs/reference/bundles.md',
        );
        assert.match(output, /"agrees": true/);
        assert.match(output, /^\| ev6 \(l2.size=4MB\) \| 2 \|[^]*^\| smarts .* \| 4 \|/m);
        assert.doesNotMatch(output, /Not compared|^excluded/m);
    });

    it('of modules upload a predictor, read its counter and vary its parameter', async () => {
        const folder = scratchFolder();
        const page = 'docs/guides/modules.md';
        writeFileSync(join(folder, 'mine.c'), blocksOf(page, 'c')[0]);
        symlinkSync(resolve('include'), join(folder, 'include'));
        const [saturated, sweep] = follow(folder, page).split('\n');
        assert.ok(Number(saturated) > 1000, saturated);
        const { items } = (await service.get(`/v1/experiments?sweep=${sweep}&sort=id`)).json;
        const [small, large] = items.map(({ result }) => result.counters['branch.misses']);
        assert.ok(large < small, `${large} is not under ${small}`);
    });

    it('of the study of warm-ups give a table and a plot, in which MSE beats a short one', () => {
        const folder = scratchFolder();
        follow(folder, 'docs/guides/studying-sampling.md');
        const rows = parseCsv(readFileSync(join(folder, 'table4.csv'), 'utf8'));
        const means = rows.filter(({ kind }) => kind === 'mean');
        const [full, short, ...mse] = means.map((row) => Number(row.cpi_error));
        assert.deepEqual([full, mse.length], [0, 2]);
        for (const error of mse) assert.ok(error < short, `${error} is not under ${short}`);
        const plot = readFileSync(join(folder, 'table4.svg'), 'utf8');
        assert.equal(plot.match(/<g class="bar">/g).length, 9);
    });
});
