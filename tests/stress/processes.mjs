// Finds the processes below a service or a worker that a test has started.

import { Buffer } from 'node:buffer';
import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { join } from 'node:path';

import { childrenOf } from '../service/lib/program.mjs';

export const postmasterOf = (service) =>
    Number.parseInt(readFileSync(join(service.data, 'postgres/postmaster.pid'), 'utf8'));

/** A worker's child is its fork server, and the simulator is the child of that. */
export const simulatorOf = (worker) => childrenOf(worker.pid).flatMap(childrenOf)[0];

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
