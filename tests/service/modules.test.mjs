// Users' own parts, as uploads.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';

import { assertProblem, probe, upload, useService } from './lib/service.mjs';

const FIELD = 'config.branch.predictor';
const WORK = { binary: 'example:chess', 'region.length': '20K' };
const faulty = () => upload('mine', readFileSync('build/guests/experiment/faulty_module'));

describe('a module', () => {
    const service = useService();

    it('is built against a header that the server has', async () => {
        const { text } = await service.get('/axpsim_module.h');
        assert.equal(text, readFileSync('include/axpsim_module.h', 'utf8'));
    });

    it('is refused at once if it is none, or would be trained late', async () => {
        const post = (fields) => service.postForm({ ...WORK, ...fields });
        assertProblem(await post({ [FIELD]: probe() }), 422, /axpsim_module\.h/, FIELD);
        assertProblem(await post({ [FIELD]: `sha256:${'0'.repeat(64)}` }), 422, /upload/, FIELD);
        const late = await post({ [FIELD]: faulty(), 'config.branch.update': 'commit' });
        assertProblem(late, 422, /fetch/, 'config.branch.update');
    });

    it('fails only its own run when it crashes, and keeps what it printed', async () => {
        const fields = { ...WORK, [FIELD]: faulty() };
        const crashed = await service.run({ ...fields, 'config.branch.parameters.fault': 1 });
        assert.deepEqual([crashed.status, crashed.failure.kind], ['failed', 'guest']);
        assert.match(crashed.failure.message, /failed in axp_predict\. .*SIGSEGV.* go_wrong/);
        const log = await service.get(`/v1/experiments/${crashed.id}/files/${FIELD}.log`);
        assert.match(log.text, /about to fail\n$/);
        assert.equal((await service.run(fields)).status, 'done');
    });
});
