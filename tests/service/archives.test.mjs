// A folder of inputs as an archive. tests/unit/experiment/test_archive.c has the formats and faults.

import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, it } from 'node:test';

import { axpsimd, scratchFolder } from './lib/paths.mjs';
import {
    assertProblem,
    encodeForm,
    FORM_TYPE,
    probe,
    sha256,
    upload,
    useService,
} from './lib/service.mjs';

const FILES = {
    'book.txt': '\ufeffone\r\ntwo\r\n',
    'data/caf\u00e9': Buffer.from([255, 254, 0]),
    empty: '',
};

// An empty tar archive, compressed by xz, whose header asks for a dictionary of 1.5 GiB.
const GREEDY_XZ = Buffer.from(
    '/Td6WFoAAAFpIt42AgAhASUAAAA7eHtB4AP/AAtdAABv/f//o7d/RjIAAAAur7XvAAEjgAgAAAA4Oz82PjANiwIAAAAAAVla',
    'base64',
);

function tarOf(files, change = () => {}) {
    const folder = scratchFolder();
    for (const [name, contents] of Object.entries(files)) {
        mkdirSync(dirname(join(folder, name)), { recursive: true });
        writeFileSync(join(folder, name), contents);
    }
    change(folder);
    return upload('in.tgz', execFileSync('tar', ['--sparse', '-C', folder, '-cz', '.']));
}

const digestsOf = (files) =>
    Object.fromEntries(
        Object.entries(files).map(([name, bytes]) => [name, `sha256:${sha256(bytes)}`]),
    );

describe('archives of inputs', () => {
    const service = useService({ args: ['--limit', 'inputs=1MB'] });
    const archive = tarOf(FILES);
    const quick = { policy: 'functional', 'region.length': 1000 };
    const post = (path, fields) =>
        service.post(path, encodeForm({ binary: probe(), ...quick, ...fields }), FORM_TYPE);
    const filesOf = async (id) => (await service.experiment(id)).definition.input.files;

    it('give the definition of the same files sent one by one, and store only those', async () => {
        const packed = await service.run({ archive, ...quick });
        assert.equal(packed.status, 'done');
        assert.deepEqual(packed.definition.input.files, digestsOf(FILES));
        assert.equal((await service.get(`/v1/artifacts/${sha256(archive.contents)}`)).status, 404);
        for (const bytes of Object.values(FILES))
            assert.deepEqual(
                (await service.get(`/v1/artifacts/${sha256(bytes)}`)).bytes,
                Buffer.from(bytes),
            );

        const file = Object.entries(FILES).map(([name, bytes]) => upload(name, bytes));
        const loose = await service.run({ file, ...quick });
        assert.deepEqual(loose.definition, packed.definition);
        assert.equal(loose.reused_from, packed.id);
    });

    it('may be stored first, and a file named beside one wins', async () => {
        const files = { a: 'stored', b: 'replaced' };
        const { id } = (await service.post('/v1/artifacts', tarOf(files).contents)).json;
        const other = (await service.post('/v1/artifacts', 'mine')).json.id;
        const definition = {
            binary: 'example:compress',
            region: { length: 1000 },
            input: { archive: id, files: { b: other } },
        };
        const { json } = await service.post('/v1/experiments?wait=60', JSON.stringify(definition));
        assert.equal(json.status, 'done');
        assert.deepEqual(json.definition.input.files, digestsOf({ a: 'stored', b: 'mine' }));
    });

    it('serve a sweep, which may also vary them', async () => {
        const runsOf = async (fields) => {
            const sweep = await post('/v1/sweeps', fields);
            assert.equal(sweep.status, 201, sweep.text);
            const { items } = (await service.get(`/v1/experiments?sweep=${sweep.json.id}`)).json;
            return items.sort((a, b) => a.id - b.id).map((run) => run.definition.input.files);
        };
        assert.deepEqual(
            await runsOf({ archive, 'vary.seed': [1, 2] }),
            [FILES, FILES].map(digestsOf),
        );
        assert.deepEqual(
            await runsOf({ 'vary.archive': [archive, tarOf({ a: '2' })] }),
            [FILES, { a: '2' }].map(digestsOf),
        );
    });

    it('serve a gate', async () => {
        const gate = await post('/v1/gates', { archive, series: 'packed', policy: 'detailed' });
        assert.equal(gate.status, 201, gate.text);
        assert.deepEqual(await filesOf(gate.json.experiment_id), digestsOf(FILES));
    });

    const holeOf = (size) =>
        tarOf({ hole: 'x' }, (folder) => truncateSync(join(folder, 'hole'), size));

    it('keep the holes of a sparse file', async () => {
        const { json } = await post('/v1/experiments', { archive: holeOf(500_000) });
        assert.deepEqual(
            json.definition.input.files,
            digestsOf({ hole: 'x'.padEnd(500_000, '\0') }),
        );
    });

    it('are refused with the cause, and nothing is stored', async () => {
        const before = service.stored();
        const outward = tarOf({}, (folder) => symlinkSync('../up', join(folder, 'link')));
        for (const [value, status, detail] of [
            [outward, 422, /"link" leaves the archive/],
            [holeOf(2 ** 30), 413, /1MB \(inputs\)/],
            [upload('in.tar', 'a book'), 422, /not a zip archive, nor a tar/],
            ['in.tar', 422, /"in\.tar" is not/],
            [`sha256:${sha256('lost')}`, 422, /upload it/],
        ]) {
            assertProblem(
                await post('/v1/experiments', { archive: value }),
                status,
                detail,
                'input.archive',
            );
        }
        assertProblem(
            await post('/v1/experiments', { archive, file: upload('data', '') }),
            422,
            /both a file and the folder/,
        );
        const many = { 'vary.archive': [holeOf(600_000), holeOf(600_001)] };
        assertProblem(await post('/v1/sweeps', many), 413, /request's archives/);
        assert.equal(service.stored(), before);
    });

    it('cannot take more memory than a usual decoder needs', async () => {
        const response = await post('/v1/experiments', { archive: upload('in.txz', GREEDY_XZ) });
        // AddressSanitizer ends a process whose allocation fails.
        if (axpsimd.includes('sanitize')) assertProblem(response, 503, /./);
        else assertProblem(response, 413, /too much memory/);
    });
});
