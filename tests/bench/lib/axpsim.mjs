// Timing `axpsim run`.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';

import { withScratchFolder } from './scratch.mjs';
import { measure } from './timing.mjs';

/**
 * @typedef {object} Simulation
 * @property {string[]} command the guest's binary and arguments
 * @property {string} policy
 * @property {string} [config]
 * @property {{skip: number, length: number}} [region]
 * @property {string} [dir]
 * @property {string} [stdin]
 * @property {string} [threads] one by default
 */

/**
 * @param {string} axpsim
 * @param {Simulation} simulation
 * @returns {Promise<import("./timing.mjs").Timing & {instructions: number}>}
 */
export function measureAxpsim(axpsim, { command, region, ...named }) {
    return withScratchFolder(async (scratch) => {
        const json = join(scratch, 'result.json');
        const flags = Object.entries({ threads: '1', ...named, json }).flatMap(([name, value]) =>
            value ? [`--${name}`, value] : [],
        );
        for (const [field, count] of Object.entries(region ?? {})) {
            flags.push('--set', `region.${field}=${count}`);
        }
        const timing = await measure([axpsim, 'run', ...flags, ...command]);
        return { ...timing, instructions: JSON.parse(await readFile(json, 'utf8')).instructions };
    });
}
