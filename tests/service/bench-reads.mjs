// `make bench-reads`: how long reading takes once many experiments are stored. Each file in the
// folder `reads` fills the database in its turn, and gives the calls to time.

import { readdirSync } from 'node:fs';
import http from 'node:http';

import { parseCount, runScript } from '../bench/lib/script.mjs';
import { figure, printTable } from '../bench/lib/table.mjs';
import { Service } from './lib/service.mjs';

const FOLDER = new URL('reads/', import.meta.url);
const TARGET_MILLISECONDS = 50;

const OPTIONS = {
    experiments: { fallback: '100K', help: 'how many to store' },
    rounds: { fallback: '200', help: 'how often to make each call' },
};

/** It reads the answer, but unlike the tests' client spends no time on checking it. */
function timeGet(url) {
    const start = performance.now();
    return new Promise((resolve, reject) => {
        http.get(url, (response) => {
            if (response.statusCode !== 200) reject(new Error(`${url}: ${response.statusCode}`));
            response.resume().on('end', () => resolve(performance.now() - start));
        }).on('error', reject);
    });
}

/** `pathOf` gives the call for each round, so that it need not read the same rows each time. */
async function percentiles(service, pathOf, rounds) {
    const times = [];
    for (let round = 0; round < rounds; round++) {
        times.push(await timeGet(service.url + pathOf(round)));
    }
    times.sort((a, b) => a - b);
    return [0.5, 0.99].map((share) => times[Math.ceil(share * rounds) - 1]);
}

async function measure(service, count, rounds) {
    const calls = {};
    for (const name of readdirSync(FOLDER).sort()) {
        const { fill } = await import(new URL(name, FOLDER));
        Object.assign(calls, await fill(service, count));
    }
    service.sql('VACUUM ANALYZE');
    service.sql('CHECKPOINT');

    const rows = [];
    for (const [name, pathOf] of Object.entries(calls)) {
        const [median, tail] = await percentiles(service, pathOf, rounds);
        rows.push([name, figure(median), figure(tail), tail <= TARGET_MILLISECONDS ? 'yes' : 'no']);
    }
    printTable(
        `Milliseconds with ${service.sql('SELECT count(*) FROM experiments')} experiments stored`,
        ['call', 'median', '99th percentile', `within ${TARGET_MILLISECONDS}`],
        rows,
    );
    return rows.every((row) => row.at(-1) === 'yes');
}

await runScript('Times reads of a full database.', OPTIONS, async (options) => {
    const count = parseCount('experiments', options.experiments);
    const rounds = parseCount('rounds', options.rounds);
    const service = await new Service({ args: ['--workers=0'] }).start();
    try {
        return await measure(service, count, rounds);
    } finally {
        await service.stop();
    }
});
