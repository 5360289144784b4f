// Finds and disturbs the processes below a service or a worker that a test has started.

import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';

import { childrenOf, isDescendant } from '../service/lib/program.mjs';

export const postmasterOf = (service) =>
    Number.parseInt(readFileSync(join(service.data, 'postgres/postmaster.pid'), 'utf8'));

/** A worker's child is its fork server, and the simulator is the child of that. */
export const simulatorOf = (worker) => childrenOf(worker.pid).flatMap(childrenOf)[0];

// A stopped process would outlive a test that fails, since it cannot act on its parent's death.
const stopped = new Set();
process.prependOnceListener('exit', () => stopped.forEach((pid) => signal(pid, 'SIGCONT')));

/** The process may have ended since it was found, and its id may now be a stranger's. */
export function signal(pid, name) {
    assert.ok(Number.isInteger(pid) && pid > 1, `${pid} is not the id of one process`);
    if (!isDescendant(pid)) return;
    if (name === 'SIGSTOP') stopped.add(pid);
    try {
        // eslint-disable-next-line no-restricted-properties
        process.kill(pid, name);
    } catch (error) {
        if (error.code !== 'ESRCH') throw error;
    }
}

/** The postmaster comes first, so that once stopped it starts no process that is missed. */
export function signalPostgres(service, name) {
    const postmaster = postmasterOf(service);
    signal(postmaster, name);
    for (const pid of childrenOf(postmaster)) signal(pid, name);
}

/** Writable bytes that are enough for a worker, and not for its simulator. */
export const TOO_LITTLE_MEMORY = 12_000_000;

/** Of a worker and all below it. A process that has ended meanwhile needs no limit. */
export function limitMemory({ pid }, bytes) {
    if (!isDescendant(pid)) return;
    assert.ifError(spawnSync('prlimit', [`--pid=${pid}`, `--data=${bytes}:`]).error);
    for (const child of childrenOf(pid)) limitMemory({ pid: child }, bytes);
}

/** The stack holds the command line and the environment too. */
export function readStackAndHeap(pid) {
    const maps = readFileSync(`/proc/${pid}/maps`, 'utf8');
    const memory = openSync(`/proc/${pid}/mem`);
    let text = '';
    for (const [, start, end] of maps.matchAll(/^(\w+)-(\w+) .*\[(?:stack|heap)\]$/gm)) {
        const bytes = Buffer.alloc(Number(`0x${end}`) - Number(`0x${start}`));
        readSync(memory, bytes, 0, bytes.length, BigInt(`0x${start}`));
        text += bytes.toString('latin1');
    }
    closeSync(memory);
    return text;
}
