// Finds and disturbs the processes below a service or a worker that a test has started.

import { Buffer } from 'node:buffer';
import { execFileSync, spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';

import { childrenOf } from '../service/lib/program.mjs';

export const postmasterOf = (service) =>
    Number.parseInt(readFileSync(join(service.data, 'postgres/postmaster.pid'), 'utf8'));

/** A worker's child is its fork server, and the simulator is the child of that. */
export const simulatorOf = (worker) => childrenOf(worker.pid).flatMap(childrenOf)[0];

/** The process may have ended since it was found. */
export function signal(pid, name) {
    try {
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

/** Of a running worker and all below it. A simulator that has ended meanwhile needs no limit. */
export function limitMemory(worker, bytes) {
    const option = `--data=${bytes}:`;
    execFileSync('prlimit', [`--pid=${worker.pid}`, option]);
    for (const server of childrenOf(worker.pid)) {
        spawnSync('prlimit', [`--pid=${server}`, option]);
        for (const pid of childrenOf(server)) spawnSync('prlimit', [`--pid=${pid}`, option]);
    }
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
