// Finds the processes below a service or a worker that a test has started.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { childrenOf } from '../service/lib/program.mjs';

export const postmasterOf = (service) =>
    Number.parseInt(readFileSync(join(service.data, 'postgres/postmaster.pid'), 'utf8'));

/** A worker's child is its fork server, and the simulator is the child of that. */
export const simulatorOf = (worker) => childrenOf(worker.pid).flatMap(childrenOf)[0];
