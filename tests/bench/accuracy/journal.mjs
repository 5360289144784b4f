// The measurements so far, in a JSON file that is whole at every moment.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

/**
 * @typedef {object} Place what was measured; a journal has one entry for each
 * @property {string} suite
 * @property {string} row
 * @property {string} config
 * @property {string} program
 * @property {number} seed
 *
 * @typedef {object} Figures
 * @property {number} instructions
 * @property {number} cpi the one that the error is taken against
 * @property {number} error signed and relative
 * @property {number | null} bound the interval's relative half-width, if the policy gives one
 * @property {number | null} wanted budget.error
 * @property {boolean} held
 * @property {number} reduction
 * @property {number} speedup
 * @property {object} found result.policy
 * @property {string[]} warnings
 *
 * @typedef {Place & {basis: string, figures?: Figures, failure?: string}} Entry
 *   `basis` is a hash of all that the figures depend on.
 */

/** @param {Place} place */
function keyOf({ suite, row, config, program, seed }) {
    return JSON.stringify([suite, row, config, program, seed]);
}

/** @param {string} file @returns {Entry[]} */
function readEntries(file) {
    const text = readFileSync(file, 'utf8');
    try {
        const entries = JSON.parse(text);
        if (Array.isArray(entries) && entries.every((entry) => entry?.basis)) return entries;
        throw new Error('it is not a list of measurements');
    } catch (error) {
        throw new Error(`${file} holds no results of this script: ${error}`, { cause: error });
    }
}

/** Where files disagree, the later one counts. @param {string[]} files */
export function mergeJournals(files) {
    return [...new Map(files.flatMap(readEntries).map((entry) => [keyOf(entry), entry])).values()];
}

/** @param {string} file need not exist yet */
export function openJournal(file) {
    const earlier = existsSync(file) ? readEntries(file) : [];
    const entries = new Map(earlier.map((entry) => [keyOf(entry), entry]));
    mkdirSync(dirname(file), { recursive: true });
    return {
        /** @param {Place} place */
        find: (place) => entries.get(keyOf(place)),
        /** @param {Entry} entry */
        record(entry) {
            entries.set(keyOf(entry), entry);
            const lines = [...entries.values()].map((each) => JSON.stringify(each));
            writeFileSync(`${file}.new`, `[\n${lines.join(',\n')}\n]\n`);
            renameSync(`${file}.new`, file);
        },
    };
}
