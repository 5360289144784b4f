// The commands and the recipes for CI of docs/guides/gates.md, in a real repository.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import process from 'node:process';
import { before, it } from 'node:test';

import YAML from 'yaml';

import { blocksOf } from '../../service/lib/pages.mjs';
import { axpsim, scratchFolder } from '../../service/lib/paths.mjs';
import { version } from '../versions.mjs';

const PAGE = 'docs/guides/gates.md';
const SLOW_BRANCH = '@slow;x';

// After the branches fork, main gets a third faster. One branch changes nothing that runs.
const HISTORY = `
commit() {
    echo "int main(void) { for (volatile int i = 0; i < $1; i++); return 0; } // $2" >program.c
    git add program.c
    git -c user.name=test -c user.email=test@example.com commit -qm "$2"
}
git init -qb main origin
cd origin
commit 30000 fork
git tag fork
commit 20000 faster
git checkout -qb unchanged fork
commit 30000 unchanged
git checkout -qb '${SLOW_BRANCH}' fork
commit 36000 slower
git clone -q . ../clone
`;

export function testRecipes(service) {
    const [alone, gitlab, github] = blocksOf(PAGE, 'yaml').map((block) => YAML.parse(block));
    const folder = scratchFolder();
    const clone = join(folder, 'clone');

    /** In a shell that stops at the first error, as those of both systems do. */
    function run(script, variables, cwd = clone) {
        const env = {
            ...process.env,
            PATH: `${dirname(axpsim)}:${process.env.PATH}`,
            HOME: folder,
            TMPDIR: folder,
            no_proxy: '*',
            AXPSIM_URL: service.url,
            AXPSIM_TOKEN: '',
            ...variables,
        };
        const options = { cwd, env, encoding: 'utf8' };
        const ending = spawnSync('bash', ['-e', '-o', 'pipefail', '-c', script], options);
        return { status: ending.status, printed: ending.stdout + ending.stderr };
    }

    before(() => assert.deepEqual(run(HISTORY, {}, folder), { status: 0, printed: '' }));

    /** Runs the job on each [revision, branch, exit status], and gives the last one's report. */
    function follow(script, variablesFor, reportFile, jobs) {
        for (const [revision, branch, expected] of jobs) {
            const checkout = `git checkout -q '${revision}'; git rev-parse HEAD`;
            const commit = run(checkout).printed.trim();
            writeFileSync(join(clone, reportFile), '');
            const { status, printed } = run(script, variablesFor(branch, commit));
            assert.equal(status, expected, `${revision}: ${printed}`);
        }
        return readFileSync(join(clone, reportFile), 'utf8');
    }

    const onBranches = (failure) => [
        ['origin/unchanged', 'unchanged', 0],
        [`origin/${SLOW_BRANCH}`, SLOW_BRANCH, failure],
    ];

    async function followWithServer(script, variablesFor, reportFile, failure) {
        const onMain = ['fork', 'origin/main'].map((revision) => [revision, 'main', 0]);
        const report = follow(script, variablesFor, reportFile, [...onMain, ...onBranches(failure)]);
        const [gate] = (await service.get('/v1/gates')).json.items;
        assert.deepEqual([gate.branch, gate.baseline.source], [SLOW_BRANCH, 'commit']);
        await service.request('DELETE', '/v1/series/program');
        return report;
    }

    it('judges a pull request against its merge base, with no server', () => {
        const step = alone.jobs.speed.steps.at(-1);
        assert.equal(step.shell, 'bash');
        const variables = { GITHUB_BASE_REF: 'main', GITHUB_STEP_SUMMARY: 'summary.md' };
        const report = follow(step.run, () => variables, 'summary.md', onBranches(1));
        assert.match(report, /over the threshold/);
    });

    it('does so on GitLab CI, with axpsim --server', async () => {
        const { script, artifacts } = gitlab.speed;
        const variablesFor = (CI_COMMIT_REF_NAME, CI_COMMIT_SHA) => ({
            CI_COMMIT_REF_NAME,
            CI_COMMIT_SHA,
            CI_DEFAULT_BRANCH: 'main',
        });
        const file = artifacts.reports.junit;
        assert.match(await followWithServer(script.join('\n'), variablesFor, file, 1), /<failure/);
    });

    it('does so on GitHub Actions, with curl', async () => {
        const step = github.jobs.speed.steps.at(-1);
        assert.equal(step.shell, 'bash');
        const variablesFor = (BRANCH) => ({ BRANCH, BASE: 'main', GITHUB_STEP_SUMMARY: 'summary.md' });
        const report = await followWithServer(step.run, variablesFor, 'summary.md', 22);
        assert.match(report, /over the threshold/);
    });

    it('works at a prompt', () => {
        for (const name of ['a.out', 'old.out']) writeFileSync(join(folder, name), version());
        const script = blocksOf(PAGE, 'sh').join('').replaceAll('localhost:8080', service.url);
        const { status, printed } = run(script, {}, folder);
        assert.equal(status, 0, printed);
        assert.doesNotMatch(printed, /about:blank/);
    });
}
