// Bad input gets a problem document that names the cause, and stores nothing.

import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';

import { guest } from './lib/paths.mjs';
import {
    assertProblem,
    BOUNDARY,
    encodeForm,
    FORM_TYPE,
    probe,
    sha256,
    upload,
    useService,
} from './lib/service.mjs';

const ELF_MACHINE_OFFSET = 18;
const ELF_MIPS = 8;

function asMips(binary) {
    binary.writeUInt16LE(ELF_MIPS, ELF_MACHINE_OFFSET);
    return binary;
}

describe('refusals', () => {
    const service = useService({ args: ['--workers=0'] });

    function refuses(what, send, status, detail, field) {
        it(what, async () => {
            const before = service.stored();
            assertProblem(await send(), status, detail, field);
            assert.equal(service.stored(), before);
        });
    }
    const json = (text) => () => service.post('/v1/experiments', text);
    const form = (fields) => () =>
        service.postForm({ binary: probe(), file: upload('in', 'input'), ...fields });
    const raw =
        (body, type = FORM_TYPE) =>
        () =>
            service.post('/v1/experiments', body, type);
    const get = (path) => () => service.get(path);

    for (const [what, bytes, detail] of [
        ["the host's own program", readFileSync('/bin/true'), /x86-64|AArch64/],
        ['a MIPS program', asMips(guest('probe')), /MIPS/],
        ['an object file', guest('probe.o'), /object file/],
        ['a script', '#!/bin/sh\necho hello\n', /script/],
        ['a truncated program', guest('probe').subarray(0, 3000), /truncated|cut short/],
        ['an empty file', '', /empty/],
    ]) {
        refuses(what, form({ binary: upload('a.out', bytes) }), 422, detail, 'binary');
    }

    it('a stored artifact that is no program', async () => {
        const { id } = (await service.post('/v1/artifacts', '#!/bin/sh\n')).json;
        assertProblem(await json(`{"binary": "${id}"}`)(), 422, /script/, 'binary');
    });
    refuses('no binary', json('{}'), 422, /required/, 'binary');
    refuses('a path without its @', form({ binary: 'a.out' }), 422, /"a\.out" is not/, 'binary');
    refuses('an unknown example', form({ binary: 'example:compres' }), 422, /compress/, 'binary');
    refuses(
        'an artifact that is not stored',
        form({ stdin: `sha256:${sha256('?')}` }),
        422,
        /upload it/,
        'input.stdin',
    );

    refuses('zero ways', form({ 'config.l1d.ways': 0 }), 422, /ways/, 'config.l1d.ways');
    refuses(
        'a size that does not divide',
        form({ 'config.l1d.size': 50000 }),
        422,
        /l1d/,
        'config.l1d.size',
    );
    refuses('an unknown field', form({ polcy: 'smarts' }), 422, /Did you mean .*policy/, 'polcy');
    refuses('an unknown policy', form({ policy: 'smart' }), 422, /smarts/);
    refuses('an open quote in args', form({ args: "'open" }), 422, /quote/, 'input.args');

    refuses('no body', json(''), 400, /no body/);
    refuses('broken JSON', json('{"binary": \n oops}'), 400, /line 2/);
    refuses('JSON that is no object', json('[]'), 400, /object/);
    refuses(
        'text after the JSON',
        json('{"binary": "example:compress"} x'),
        400,
        /line 1, column 32/,
    );
    refuses(
        'a duplicate key',
        json('{"binary": "example:compress", "seed": 1, "seed": 2}'),
        400,
        /seed/,
    );
    refuses('a NUL in JSON', json('{"binary": "example:compress\\u0000x"}'), 400, /u0000|NUL/);
    refuses(
        'a number out of range',
        json('{"binary": "example:compress", "seed": 1e999}'),
        400,
        /1e999|range|large/,
    );
    refuses('invalid UTF-8 in JSON', json(Buffer.from('{"name": "\xff"}', 'latin1')), 400, /UTF-8/);
    refuses('deep JSON', json('['.repeat(100000)), 413, /deep|nest/);

    refuses('a NUL in a field', form({ name: 'a\0b' }), 400, /NUL/, 'name');
    refuses(
        'a field given twice',
        form({ policy: ['cache', 'smarts'] }),
        400,
        /more than once/,
        'policy',
    );
    refuses('a file without its @', form({ file: 'book.txt' }), 400, /file=@/, 'file');
    refuses(
        'two files of one name',
        form({ file: [upload('a', '1'), upload('a', '2')] }),
        400,
        /two files/,
        'file',
    );
    refuses('a file outside the folder', form({ file: upload('../up', '') }), 422, /\.\./);
    refuses('a file at an absolute path', form({ file: upload('/etc/x', '') }), 422, /\/etc\/x/);
    refuses(
        'a file that is also a folder',
        form({ file: [upload('a', ''), upload('a/b', '')] }),
        422,
        /folder/,
    );
    refuses('a part without a name', form({ '': 'x' }), 400, /no name/);
    const whole = encodeForm({ binary: probe() });
    refuses('a wrong boundary', raw(whole, 'multipart/form-data; boundary=other'), 400, /boundary/);
    refuses('no boundary', raw(whole, 'multipart/form-data'), 400, /boundary/);
    refuses('a form cut short', raw(whole.subarray(0, -100)), 400, /cut short.*'binary'/);
    refuses(
        'two artifacts at once',
        () => service.post('/v1/artifacts', encodeForm({ file: [probe(), probe()] }), FORM_TYPE),
        400,
        /exactly one/,
    );

    it('but not a boundary that a charset follows', async () => {
        assert.equal(
            (await raw(whole, `multipart/form-data; boundary=${BOUNDARY}; charset=utf-8`)()).status,
            201,
        );
    });

    refuses(
        'an unknown query parameter',
        () => service.postForm({ binary: probe() }, '?wiat=1'),
        400,
        /wait/,
        'wiat',
    );
    refuses('a negative wait', get('/v1/experiments/1?wait=-1'), 400, /seconds/, 'wait');
    refuses('an unknown status', get('/v1/experiments?status=dne'), 400, /done/, 'status');
    refuses(
        'an unknown policy to list',
        get('/v1/experiments?policy=smart'),
        400,
        /smarts/,
        'policy',
    );
    refuses(
        'a filter given twice',
        get('/v1/experiments?status=done&status=failed'),
        400,
        /more than once/,
    );
    refuses('a page too large', get('/v1/experiments?limit=1001'), 400, /1000/, 'limit');
    refuses('a label without a value', get('/v1/experiments?label=x'), 400, /KEY=VALUE/, 'label');
    refuses('a NUL in the path', get('/healthz%00x'), 400, /NUL/);
    refuses('a NUL in the query', get('/v1/experiments?name=a%00b'), 400, /NUL/);
    refuses('invalid UTF-8 in the query', get('/v1/experiments?name=%ff'), 400, /UTF-8/);
    refuses('an id too large', get(`/v1/experiments/${'9'.repeat(30)}`), 404, /nothing at/);
    refuses('an unknown route', get('/v2'), 404, /openapi/);
    refuses('a wrong method', () => service.request('PUT', '/v1/experiments'), 405, /POST, GET/);

    const postFrom = (headers) => () =>
        service.request('POST', '/v1/experiments', {
            headers,
            body: '{"binary": "example:compress"}',
        });
    refuses('a foreign Host', postFrom({ host: 'rebound.example' }), 403, /Host/);
    refuses(
        'a Host that only starts like loopback',
        postFrom({ host: '127.0.0.1.example:80' }),
        403,
        /Host/,
    );
    refuses('another origin', postFrom({ origin: 'https://other.example' }), 403, /other sites/);
    refuses(
        'another port of this machine',
        postFrom({ origin: 'http://127.0.0.1:1' }),
        403,
        /other sites/,
    );
    refuses('an opaque origin', postFrom({ origin: 'null' }), 403, /other sites/);
    refuses(
        'a cross-site fetch',
        () => service.get('/healthz', { headers: { 'sec-fetch-site': 'cross-site' } }),
        403,
        /other sites/,
    );

    it('but not our own pages, a tunnel, or a link from elsewhere', async () => {
        for (const headers of [
            { origin: service.url, 'sec-fetch-site': 'same-origin' },
            { host: 'LocalHost:9000' },
            { host: '[::1]:9000' },
            { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' },
        ]) {
            assert.equal((await service.get('/', { headers })).status, 200);
        }
    });
});
