// Files as people have them give the clean file's definition, whichever way they are sent.

import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';

import { axpsim, scratchFolder } from './lib/paths.mjs';
import { assertProblem, sha256, upload, useService } from './lib/service.mjs';

const binary = 'example:compress';

const CLEAN = {
    binary,
    config: { preset: 'simplescalar', l1d: { size: 65536 }, core: { reorder_buffer: 64 } },
    budget: { instructions: 1_000_000, error: 0.03 },
    region: { length: 1_000_000_000 },
};

const TYPED = `// caf\u00e9
{
  "Binary": "Example:Compress",
  "config": {"Preset": "SimpleScalar", "L1D": {"size": "64 KiB"}, "core": {"Reorder-Buffer": "64"}},
  "budget": {"instructions": 1_000_000, "error": "3%"},  # aim
  "region": {"length": 1e9,},
}
`;

const CONFIGS = [
    '# caf\u00e9\n-RUU:size 64\n-cache:dl1 dl1:512:32:4:L\n',
    '/* caf\u00e9 */ {"preset": "simplescalar",\n"l1d": {"size": 64k}, "core": {"reorder_buffer": 64}}\n',
];

const windows = (text) => text.replaceAll('\n', '\r\n');

const ENCODINGS = {
    'UTF-8 with a mark and CRLF': (text) => Buffer.from(`\ufeff${windows(text)}`),
    'UTF-16 with a mark': (text) => Buffer.from(`\ufeff${windows(text)}`, 'utf16le'),
    'big-endian UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le').swap16(),
    'Latin-1 in a comment': (text) => Buffer.from(text, 'latin1'),
};

describe('spellings', () => {
    const service = useService({ args: ['--workers=0'] });
    const file = join(scratchFolder(), 'file');
    const rest = {
        binary,
        'budget.instructions': '1M',
        'budget.error': '3 %',
        'region.length': '1G',
    };

    async function accepted(sending) {
        const { status, text, json } = await sending;
        assert.equal(status, 201, text);
        return withoutFlags(json.definition);
    }
    const withoutFlags = (definition) => ({
        ...definition,
        config: { ...definition.config, simplescalar: null },
    });
    const clean = () => accepted(service.post('/v1/experiments', JSON.stringify(CLEAN)));

    function fromCommand(option, bytes, ...args) {
        writeFileSync(file, bytes);
        const words = ['run', '--dry-run', option, file, ...args];
        return withoutFlags(JSON.parse(execFileSync(axpsim, words)));
    }

    function curl(option, bytes) {
        writeFileSync(file, bytes);
        const words = [
            '-sS',
            '--noproxy',
            '*',
            option,
            `@${file}`,
            `${service.url}/v1/experiments`,
        ];
        return JSON.parse(execFileSync('curl', words));
    }

    for (const [name, encode] of Object.entries(ENCODINGS)) {
        it(`a definition in ${name}`, async () => {
            const [bytes, expected] = [encode(TYPED), await clean()];
            assert.deepEqual(
                await accepted(service.post('/v1/experiments', bytes, 'text/plain')),
                expected,
            );
            for (const definition of [upload('d.json', bytes), { contents: bytes }])
                assert.deepEqual(
                    await accepted(service.postForm({ Definition: definition })),
                    expected,
                );
            assert.deepEqual(fromCommand('--experiment', bytes), expected);
        });

        it(`a configuration in ${name}`, async () => {
            const expected = await clean();
            const settings = Object.entries(rest).map((field) => `--set=${field.join('=')}`);
            for (const bytes of CONFIGS.map(encode)) {
                for (const config of [upload('m.cfg', bytes), { contents: bytes }])
                    assert.deepEqual(
                        await accepted(service.postForm({ ...rest, Config: config })),
                        expected,
                    );
                assert.deepEqual(fromCommand('--config', bytes, ...settings), expected);
            }
        });
    }

    it('a bare curl -d works, and is named where it has spoilt the file', async () => {
        const plain = curl('-d', JSON.stringify(CLEAN, null, 2));
        assert.deepEqual(withoutFlags(plain.definition), await clean());
        assert.match(curl('-d', TYPED).detail, /--data-binary/);
        assert.match(curl('-d', ENCODINGS['UTF-16 with a mark'](TYPED)).detail, /--data-binary/);
    });

    it('what is ambiguous is refused with the cause', async () => {
        for (const [field, value, detail] of [
            ['region.length', '1,000', /ambiguous/],
            ['region.length', '1.000', /ambiguous/],
            ['budget.error', '0,03', /ambiguous/],
            ['budget.error', '3', /% sign/],
        ]) {
            assertProblem(await service.postForm({ binary, [field]: value }), 422, detail, field);
        }
        const legacy = Buffer.from('{"name": "caf\u00e9"}', 'latin1');
        assertProblem(await service.post('/v1/experiments', legacy), 400, /column 14.*UTF-8/);
    });

    it("a program's inputs stay byte for byte", async () => {
        const bytes = ENCODINGS['UTF-16 with a mark']('text\n');
        const id = `sha256:${sha256(bytes)}`;
        const sent = upload('a', bytes);
        const { input } = await accepted(
            service.postForm({ binary, stdin: sent, file: sent, 'files.b': sent }),
        );
        assert.deepEqual([input.stdin, input.files], [id, { a: id, b: id }]);
        assert.deepEqual((await service.get(`/v1/artifacts/${id}`)).bytes, bytes);
    });
});
