// `make bench-queue`: tiny jobs a second, many workers on one queue, and claims from a long queue.

import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { promisify } from 'node:util';

import { parseCount, runScript } from '../bench/lib/script.mjs';
import { axpsim, guestPath } from '../service/lib/paths.mjs';
import { until } from '../service/lib/program.mjs';
import { Service } from '../service/lib/service.mjs';
import { assertAudit, startAudit } from './audit.mjs';
import { awaitEnding, call, inParallel, storeGuest, submitAll } from './client.mjs';

const OPTIONS = {
    jobs: { fallback: '1000', help: 'tiny jobs in each measurement' },
    crowd: { fallback: '64', help: 'workers that compete for one queue' },
    queued: { fallback: '100K', help: 'experiments in the long queue' },
};
const CLAIMS = 200;

async function perSecond(count, work) {
    const start = performance.now();
    await work();
    return (1000 * count) / (performance.now() - start);
}

async function hire(service, count) {
    const workers = Array.from({ length: count }, () => service.startWorker());
    await until('all have joined', async () => (await call(service, '/healthz')).workers === count);
    return workers;
}

const postEach = (service, binary, jobs) => submitAll(service, Array(jobs).fill({ binary }));

function postSweep(service, binary, jobs) {
    const vary = { 'input.args': Array.from({ length: jobs }, (_, job) => [`${job}`]) };
    return call(service, '/v1/sweeps', JSON.stringify({ binary, fresh: true, vary }));
}

/** Static hello worlds under the default policy, from the first POST to the last result. */
async function tinyJobsPerSecond(service, workerCount, jobs, post) {
    const binary = await storeGuest(service, 'probe');
    const workers = await hire(service, workerCount);
    const rate = await perSecond(jobs, async () => {
        await post(service, binary, jobs);
        const [last] = (await call(service, '/v1/experiments?limit=1')).items;
        await awaitEnding(service, last.id);
        await until('all have ended', async () => {
            const { queued, running } = await call(service, '/healthz');
            return queued + running === 0;
        });
    });
    await Promise.all(workers.map((worker) => worker.stop()));
    const others = "SELECT count(*) FROM experiments WHERE status <> 'done' OR attempt <> 1";
    assert.equal(service.sql(others), '0');
    return rate;
}

async function measureThroughput(service, jobs) {
    const cores = availableParallelism();
    const runs = Math.ceil(jobs / 5);
    const run = () => promisify(execFile)(axpsim, ['run', guestPath('probe')]);
    const peer = await perSecond(runs, () => inParallel(cores, runs, run));
    for (const [how, post] of Object.entries({ 'as a sweep': postSweep, 'one by one': postEach })) {
        const rate = await tinyJobsPerSecond(service, cores, jobs, post);
        console.log(
            `${cores} workers, posted ${how}: ${rate.toFixed(0)} tiny jobs a second, ` +
                `${(rate / peer).toFixed(2)} times the ${peer.toFixed(0)} of axpsim run`,
        );
    }
}

async function measureCrowd(service, crowd, jobs) {
    service.sql('DELETE FROM experiments');
    startAudit(service);
    const rate = await tinyJobsPerSecond(service, crowd, jobs, postSweep);
    const ids = JSON.parse(service.sql('SELECT json_agg(id) FROM experiments'));
    assert.equal(assertAudit(service, ids), jobs);
    console.log(`${crowd} workers: ${rate.toFixed(0)} a second, each of ${jobs} claimed once`);
}

/** Ten owners. The older half of the queue waits behind one experiment, which is running. */
function microsecondsPerClaim(service, queued) {
    const copy = (count, owner, after) => `
        INSERT INTO experiments (definition, labels, program, policy, limits, work, exhaustive,
                                 implicit, owner, after_id)
        SELECT '{}', '{}', '', '', '{}', '', false, false, ${owner}, ${after}
        FROM generate_series(1, ${count}) AS n RETURNING id`;
    const claim = (count) => `
        SELECT count(claim_next(-1, '1 hour')) FROM generate_series(1, ${count})`;
    service.sql('DELETE FROM experiments');
    service.sql('VACUUM experiments, queue');
    const leader = service.sql(copy(1, "''", 'NULL'));
    service.sql(claim(1));
    for (const after of [leader, 'NULL']) {
        service.sql(`WITH made AS (${copy(queued >> 1, 'n % 10', after)}) SELECT`);
    }
    service.sql('ANALYZE');
    const [{ 'Execution Time': milliseconds }] = JSON.parse(
        service.sql(`EXPLAIN (ANALYZE, FORMAT JSON) ${claim(CLAIMS)}`),
    );
    const running = service.sql("SELECT count(*) FROM experiments WHERE status = 'running'");
    assert.equal(Number(running), CLAIMS + 1);
    return (1000 * milliseconds) / CLAIMS;
}

function measureLongQueue(service, queued) {
    const short = microsecondsPerClaim(service, 2 * CLAIMS);
    const long = microsecondsPerClaim(service, Math.max(queued, 2 * CLAIMS));
    console.log(
        `${queued} queued: ${long.toFixed(0)} microseconds a claim, ` +
            `${(long / short).toFixed(2)} times that with ${2 * CLAIMS}`,
    );
}

async function main(options) {
    const [jobs, crowd, queued] = Object.keys(OPTIONS).map((key) => parseCount(key, options[key]));
    const service = await new Service({ args: ['--workers=0'] }).start();
    await measureThroughput(service, jobs);
    await measureCrowd(service, crowd, jobs);
    measureLongQueue(service, queued);
    await service.stop();
    return true;
}

await runScript('Measures the queue.', OPTIONS, main);
