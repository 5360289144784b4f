// Reads while many clients wait, and while the database holds many experiments.

import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';

import { until } from '../lib/program.mjs';
import { RawClient } from '../lib/raw.mjs';
import { Service } from '../lib/service.mjs';
import { median, milliseconds, percentile, send } from './timing.mjs';

const WAITERS = 1000;
const READS_A_SECOND = 100;
/** Well past the ten seconds after which waiters begin to look again by themselves. */
const READING_SECONDS = 25;
const SWEEPS = 10;
const SWEEP_RUNS = 10_000;
const SCRAPES = 21;

const startService = () => new Service({ args: ['--workers=0', '--require-tokens'] }).start();

async function queueSweep(client, runs) {
    const seed = Array.from({ length: runs }, (_, i) => i + 1);
    const body = JSON.stringify({ binary: 'example:compress', fresh: true, vary: { seed } });
    return JSON.parse(await send(client, '/v1/sweeps', { method: 'POST', body })).id;
}

/** Reads start on time whether or not those before have ended, so that a stall counts in full. */
async function readUntil(client, paths, enough) {
    const [start, reads] = [performance.now(), []];
    while (!enough(reads.length)) {
        await sleep(
            Math.max(0, start + (reads.length * 1000) / READS_A_SECOND - performance.now()),
        );
        const path = paths[reads.length % paths.length];
        reads.push(milliseconds(() => send(client, path)));
    }
    return Promise.all(reads);
}

function report(when, times, alone) {
    const [middle, tail] = [median(times), percentile(times, 99)];
    console.log(
        `${times.length} reads ${when}: median ${middle.toFixed(1)} ms, 99th percentile ` +
            `${tail.toFixed(1)} ms (${(tail / percentile(alone, 99)).toFixed(2)} times that alone), ` +
            `slowest ${Math.max(...times).toFixed(1)} ms`,
    );
}

export async function readAmongWaiters(scaled) {
    const service = await startService();
    const [patient, reader] = [service.as('patient'), service.as('reader', 'read')];
    const count = scaled(WAITERS);
    const sweep = await queueSweep(patient, count);
    const ids = service.sql('SELECT id FROM experiments').split('\n');
    const paths = [`/v1/experiments/${ids[0]}`, '/v1/experiments?limit=10', '/healthz'];
    const enough = (reads) => reads >= scaled(READING_SECONDS * READS_A_SECOND);
    const alone = await readUntil(reader, paths, enough);
    report('alone', alone, alone);

    const waiters = [];
    for (const id of ids) {
        waiters.push(await RawClient.request(patient, `GET /v1/experiments/${id}?wait=600`));
    }
    await until(
        'all wait',
        async () => (await reader.metric('axpsim_http_waiting_requests')) === count,
    );
    report(`while ${count} clients wait`, await readUntil(reader, paths, enough), alone);

    const cancelled = send(patient, `/v1/sweeps/${sweep}/cancel`, { method: 'POST' });
    const answered = () => waiters.every((waiter) => waiter.closed || waiter.received);
    report(
        'while all of them are answered at once',
        await readUntil(reader, paths, answered),
        alone,
    );
    await cancelled;
    assert.ok(waiters.every((waiter) => waiter.received.includes('"cancelled"')));
    for (const waiter of waiters) waiter.leave();
    await service.stop();
}

export async function scrapeManyExperiments(scaled) {
    const service = await startService();
    const client = service.as('owner');
    for (let i = 1; i <= SWEEPS; i++) {
        const sweep = await queueSweep(client, scaled(SWEEP_RUNS));
        if (i < SWEEPS) await send(client, `/v1/sweeps/${sweep}/cancel`, { method: 'POST' });
    }
    service.sql('VACUUM ANALYZE');
    const time = async (path, options) => {
        const times = [];
        while (times.length < SCRAPES)
            times.push(await milliseconds(() => send(client, path, options)));
        return median(times);
    };
    const peer = await time('/v1/experiments');
    console.log(`${SWEEPS * scaled(SWEEP_RUNS)} experiments, a tenth of them queued:`);
    const post = { method: 'POST', body: '{"binary": "example:compress"}' };
    for (const [path, options] of [
        ['/metrics'],
        ['/healthz'],
        ['/v1/queue'],
        ['/v1/experiments', post],
    ]) {
        const ours = await time(path, options);
        console.log(
            `  ${options?.method ?? 'GET'} ${path}: ${ours.toFixed(1)} ms, ` +
                `${(ours / peer).toFixed(2)} times a page of the list (medians of ${SCRAPES})`,
        );
    }
    await service.stop();
}
