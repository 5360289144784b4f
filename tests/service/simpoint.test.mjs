// SimPoint's files, out of the API and back in.

import assert from 'node:assert/strict';
import { describe, it } from 'node:test';

import { assertProblem, upload, useService } from './lib/service.mjs';

describe('simpoint files', () => {
    const service = useService();
    const work = {
        binary: 'example:compress',
        policy: 'simpoint',
        'policy.interval': '20K',
        'region.length': '1M',
    };

    it('are exported, and give the same result when uploaded from Windows', async () => {
        const chosen = await service.run({ ...work, 'policy.export': 'true' });
        const file = async (ending) =>
            (await service.get(`/v1/experiments/${chosen.id}/files/simpoint.${ending}`)).text;
        assert.match(await file('bb'), /^(T:\d+:\d+( :\d+:\d+)*\n){50}$/);

        const fromWindows = async (ending) => {
            const text = `\ufeff${(await file(ending)).replaceAll('\n', '\r\n')}`;
            return upload(`run.${ending}`, Buffer.from(text, 'utf16le'));
        };
        const given = await service.run({
            ...work,
            'policy.simpoints': await fromWindows('simpoints'),
            'policy.weights': await fromWindows('weights'),
        });
        assert.deepEqual(given.result.cycles, chosen.result.cycles);
    });

    it('are refused on submission, by line', async () => {
        const response = await service.postForm({
            ...work,
            'policy.simpoints': upload('run.simpoints', '3 0\n4 1\n'),
            'policy.weights': upload('run.weights', '0.5 0\nhalf 1\n'),
        });
        assertProblem(response, 422, /line 2: "half" is not a number/, 'policy.weights');
    });
});
