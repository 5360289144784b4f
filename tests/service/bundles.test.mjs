// A sweep as one file, carried between two servers that share nothing.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { appendFileSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, it } from 'node:test';

import { guest, scratchFolder } from './lib/paths.mjs';
import {
    assertProblem,
    encodeForm,
    FORM_TYPE,
    probe,
    sha256,
    upload,
    useService,
} from './lib/service.mjs';

const BOOK = 'Call me Ishmael.\n'.repeat(70000);

describe('bundles', () => {
    const [home, away] = [useService(), useService()];
    const post = (service, fields, query = '?wait=60') =>
        service.post(`/v1/sweeps${query}`, encodeForm(fields), FORM_TYPE);
    const runsOf = async (service, { id }) =>
        (await service.get(`/v1/experiments?sweep=${id}&sort=id`)).json.items;
    let sweep, bytes;

    /** The bundle, after `change` has edited the files in its folder. */
    function edited(change) {
        const folder = scratchFolder();
        execFileSync('tar', ['-C', folder, '-xz'], { input: bytes });
        change(join(folder, `sweep-${sweep.id}`));
        return upload('edited.tgz', execFileSync('tar', ['-C', folder, '-cz', '.']));
    }

    function editJson(path, change) {
        const json = JSON.parse(readFileSync(path, 'utf8'));
        change(json);
        writeFileSync(path, JSON.stringify(json, null, 2));
    }

    before(async () => {
        const fields = {
            name: 'Étude',
            stdin: upload('book.txt', BOOK),
            file: upload('empty', ''),
            policy: 'detailed',
            'region.length': '20K',
            skip_invalid: 'true',
            'vary.binary': [probe('probe-dynamic'), 'example:compress'],
            'vary.config.l1d.ways': '2,0,4',
        };
        sweep = (await post(home, fields)).json;
        bytes = (await home.get(`/v1/sweeps/${sweep.id}/bundle`)).bytes;
    });

    it('another server runs one again, and says that the numbers agree', async () => {
        const copy = (await post(away, { bundle: upload('study.tgz', bytes) })).json;
        const { agrees, compared, engine_versions: versions } = copy.reproduction;
        assert.deepEqual([agrees, compared, copy.progress.reused], [true, 4, 0]);
        for (const key of ['name', 'definition', 'vary', 'fields', 'skipped'])
            assert.deepEqual(copy[key], sweep[key]);
        const [theirs, ours] = [await runsOf(home, sweep), await runsOf(away, copy)];
        const essence = ({ varied, file_names, result }) => [varied, file_names, result.cycles];
        assert.deepEqual(ours.map(essence), theirs.map(essence));
        assert.deepEqual([versions, sweep.reproduction], [[theirs[0].result.engine_version], null]);
        assert.equal((await away.get(`/v1/artifacts/${sha256(BOOK)}`)).text, BOOK);
    });

    it('results name their programs and libraries by hash', async () => {
        const [dynamic, , example] = (await runsOf(home, sweep)).map(({ result }) => result);
        assert.equal(dynamic.binary_sha256, sha256(guest('probe-dynamic')));
        assert.match(dynamic.libraries_sha256, /^[0-9a-f]{64}$/);
        const args = ['-xzO', `sweep-${sweep.id}/examples/compress`];
        const bundled = execFileSync('tar', args, { input: bytes, maxBuffer: Infinity });
        assert.deepEqual(
            [example.binary_sha256, example.libraries_sha256],
            [sha256(bundled), null],
        );
    });

    it("a number that differs is named, and the bundle's own example runs", async () => {
        let example;
        const bundle = edited((folder) => {
            editJson(join(folder, 'runs/2.json'), ({ result }) => {
                result.counters['l1d.misses']++;
                result.libraries_sha256 = sha256('others');
            });
            rmSync(join(folder, 'runs/4.json'));
            appendFileSync(join(folder, 'examples/compress'), 'another build');
            for (const junk of ['runs/._2.json', 'artifacts/.DS_Store'])
                writeFileSync(join(folder, junk), 'from a file manager');
            example = readFileSync(join(folder, 'examples/compress'));
        });
        const copy = (await post(away, { bundle })).json;
        const { agrees, differences, summary } = copy.reproduction;
        const runs = await runsOf(away, copy);
        const here = runs[1].result.counters['l1d.misses'];
        assert.deepEqual(
            [agrees, differences],
            [false, [{ id: runs[1].id, figure: 'counters.l1d.misses', bundled: here + 1, here }]],
        );
        assert.match(summary, /differ .* in 1 of 3 runs. .*other shared libraries.*lacks 1 of/);
        assert.equal(copy.warnings.at(-1), summary);
        assert.deepEqual(
            [runs[2].result.binary_sha256, runs[2].file_names.binary],
            [sha256(example), 'compress'],
        );
    });

    it('one that is damaged or is no bundle is refused, and nothing is stored', async () => {
        const before = away.stored();
        const spoil = (folder) => {
            const [first] = readdirSync(join(folder, 'artifacts'));
            appendFileSync(join(folder, 'artifacts', first), '!');
        };
        const inManifest = (change) => edited((folder) => editJson(`${folder}/sweep.json`, change));
        const copied = (from, to) =>
            edited((folder) => cpSync(join(folder, from), join(folder, to)));
        const refusals = [
            [upload('half', bytes.subarray(0, bytes.length / 2)), /cut short/],
            [upload('a.tar', execFileSync('tar', ['-c', 'Makefile'])), /no sweep.json/],
            [edited(spoil), /artifacts\/\w+ is damaged/],
            [inManifest((manifest) => (manifest.bundle_format = 2)), /only bundle_format 1/],
            [edited((folder) => writeFileSync(`${folder}/runs/3.json`, '[]')), /3.json: .*no def/],
            [copied('runs/2.json', 'runs/2 copy.json'), /5 runs and skips 2/],
            [copied('sweep.json', '../other/sweep.json'), /one bundle at a time/],
            ['study.tgz', /must be an upload/],
        ];
        for (const [bundle, cause] of refusals)
            assertProblem(await post(away, { bundle }), 422, cause, 'bundle');
        const both = { bundle: upload('study.tgz', bytes), seed: 2 };
        assertProblem(await post(away, both), 422, /no other field/);
        assert.equal(away.stored(), before);
        assertProblem(await home.get('/v1/sweeps/99/bundle'), 404, /no sweep 99/);
    });
});
