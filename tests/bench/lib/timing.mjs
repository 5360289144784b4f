// Timing commands against each other on a noisy machine.
import { fileURLToPath } from 'node:url';

import { runOrThrow } from './process.mjs';

const MEASURE = fileURLToPath(new URL('../../../build/bench/measure', import.meta.url));

/**
 * @typedef {object} Timing
 * @property {number} seconds of CPU time
 * @property {number} wallSeconds
 * @property {number} peakBytes
 * @property {string} stdout
 * @property {string} stderr
 */

/**
 * The times and peak memory of a command that must succeed.
 * @param {string[]} command
 * @param {import("./process.mjs").RunOptions} [options]
 * @returns {Promise<Timing>}
 */
export async function measure(command, options) {
    const began = performance.now();
    const { stdout, stderr } = await runOrThrow([MEASURE, ...command], options);
    const wallSeconds = (performance.now() - began) / 1000;
    const [seconds, peakBytes] = stderr.trimEnd().split(/\s/).slice(-2).map(Number);
    return { seconds, wallSeconds, peakBytes, stdout, stderr };
}

/**
 * Runs the contenders in turn, `repeats` times over, and keeps each one's fastest run. Taking turns
 * spreads a slow spell of the machine over all of them.
 * @template {Record<string, () => Promise<Timing>>} Contenders
 * @param {Contenders} contenders
 * @param {number} repeats
 * @returns {Promise<{[Name in keyof Contenders]: Awaited<ReturnType<Contenders[Name]>>}>}
 */
export async function race(contenders, repeats) {
    /** @type {any} */
    const best = {};
    for (let round = 0; round < repeats; round++) {
        for (const [name, contender] of Object.entries(contenders)) {
            const timing = await contender();
            if (!best[name] || timing.seconds < best[name].seconds) best[name] = timing;
        }
    }
    return best;
}

/**
 * The time of a region alone, given a run that ends with it and one that ends as it starts.
 * @param {Timing} through
 * @param {Timing} upTo
 */
export function regionSeconds(through, upTo) {
    if (through.seconds < 1.05 * upTo.seconds) {
        throw new Error('the region is too short to time beside what precedes it; raise --length');
    }
    return through.seconds - upTo.seconds;
}
