// docker/compose.yaml as Compose reads it. AXPSIM_TOOLS has the conda environment docker-compose.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import process from 'node:process';
import { it } from 'node:test';

it('the Compose file is valid, and one service builds the image that the others wait for', () => {
    const compose = join(process.env.AXPSIM_TOOLS, 'docker-compose/bin/docker-compose');
    const { services } = JSON.parse(
        execFileSync(compose, ['--file=docker/compose.yaml', 'config', '--format=json'], {
            env: { ...process.env, POSTGRES_PASSWORD: 'secret' },
        }),
    );
    assert.deepEqual(
        Object.keys(services).filter((name) => services[name].build),
        ['api'],
    );
    assert.equal(services.worker.image, services.api.image);
    assert.equal(services.worker.pull_policy, 'never');
    assert.ok(services.worker.depends_on.api);
    assert.equal(services.worker.environment.PGPASSWORD, 'secret');
});
