// A private axpsimd on loopback, and experiments through its API.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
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
        env: { AXPSIM_LOG_LEVEL: 'warning', ...process.env, DATABASE_URL: undefined },
        stdio: ['ignore', 'pipe', 'inherit'],
    });
    await once(daemon, 'spawn');
    const exited = once(daemon, 'exit');
    // Without its server, the work fails and the script ends.
    const stop = () => daemon.kill('SIGTERM');
    process.once('SIGINT', stop).once('SIGTERM', stop);
    try {
        for await (const line of createInterface(daemon.stdout)) {
            const address = /http:\S+/.exec(line);
            if (address) return await work(address[0]);
        }
        throw new Error(`${axpsimd} did not start`);
    } finally {
        process.off('SIGINT', stop).off('SIGTERM', stop);
        stop();
        await exited;
    }
}

/** @param {string} url @param {RequestInit} [init] @returns {Promise<any>} */
export async function call(url, init) {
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
 * Stores a file and gives its id.
 * @param {string} address @param {string} file @returns {Promise<string>}
 */
export async function upload(address, file) {
    const body = await readFile(file);
    return (await call(`${address}/v1/artifacts`, { method: 'POST', body })).id;
}

/**
 * Clears the queue of what an interrupted run has left there.
 * @param {string} address
 */
export async function cancelUnfinished(address) {
    for (const status of ['queued', 'running']) {
        const { items } = await call(`${address}/v1/experiments?status=${status}&limit=1000`);
        // One that has just ended refuses, and that is as good.
        for (const { id } of items) {
            await fetch(`${address}/v1/experiments/${id}/cancel`, { method: 'POST' });
        }
    }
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
