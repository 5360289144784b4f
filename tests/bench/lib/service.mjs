// A private axpsimd on loopback, and experiments through its API.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

/**
 * Serves from a data folder, with its own database, for as long as `work` takes.
 * @template T
 * @param {{axpsimd: string, data: string, workers: number}} settings
 * @param {(address: string) => Promise<T>} work
 */
export async function withService({ axpsimd, data, workers }, work) {
    const args = ['--listen', '127.0.0.1:0', '--data', data, '--workers', String(workers)];
    const daemon = spawn(axpsimd, args, {
        env: { ...process.env, DATABASE_URL: undefined },
        stdio: ['ignore', 'pipe', 'inherit'],
    });
    await once(daemon, 'spawn');
    const exited = once(daemon, 'exit');
    try {
        for await (const line of createInterface(daemon.stdout)) {
            const address = /http:\S+/.exec(line);
            if (address) return await work(address[0]);
        }
        throw new Error(`${axpsimd} did not start`);
    } finally {
        daemon.kill('SIGTERM');
        await exited;
    }
}

/** @param {string} url @param {RequestInit} [init] @returns {Promise<any>} */
async function call(url, init) {
    const response = await fetch(url, init);
    const text = await response.text();
    if (!response.ok) throw new Error(`${url} answered ${response.status}: ${text}`);
    return JSON.parse(text);
}

/**
 * Queues an experiment and gives its id.
 * @param {string} address @param {object} definition @returns {Promise<number>}
 */
export async function submit(address, definition) {
    const headers = { 'Content-Type': 'application/json' };
    const body = JSON.stringify(definition);
    return (await call(`${address}/v1/experiments`, { method: 'POST', headers, body })).id;
}

/**
 * Waits for an experiment, which must end well.
 * @param {string} address @param {number} id
 */
export async function awaitExperiment(address, id) {
    for (;;) {
        const experiment = await call(`${address}/v1/experiments/${id}?wait=60`);
        if (experiment.status === 'done') return experiment;
        if (experiment.status !== 'queued' && experiment.status !== 'running') {
            const why = JSON.stringify(experiment.failure);
            throw new Error(
                `experiment ${id} on ${experiment.definition.binary}: ${experiment.status} ${why}`,
            );
        }
    }
}
