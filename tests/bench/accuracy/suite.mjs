// The programs to measure, each as the fields of an experiment that say what runs.
import { readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

import { listExamples } from '../lib/examples.mjs';
import { readPrograms } from '../lib/programs.mjs';
import { parseCount } from '../lib/script.mjs';
import { upload } from '../lib/service.mjs';

/**
 * @typedef {object} Subject
 * @property {string} name
 * @property {(address: string) => Promise<object>} describe uploads what the server needs
 *
 * @typedef {{title: string, subjects: Subject[], region: {length?: number}}} Suite
 */

/** The paths of the files under a folder, from that folder. @returns {Promise<string[]>} */
async function listFiles(/** @type {string} */ folder) {
    const paths = [];
    for (const entry of await readdir(folder, { withFileTypes: true })) {
        const inside = entry.isDirectory() ? await listFiles(join(folder, entry.name)) : [''];
        paths.push(...inside.map((path) => join(entry.name, path)));
    }
    return paths.sort();
}

/** @param {string} address @param {import("../lib/programs.mjs").Program} program */
async function uploadProgram(address, { command: [binary, ...args], folder, stdin }) {
    const files = new Map();
    for (const path of await listFiles(folder)) {
        files.set(path, await upload(address, join(folder, path)));
    }
    return {
        binary: await upload(address, binary),
        input: {
            args,
            files: Object.fromEntries(files),
            stdin: stdin && (await upload(address, stdin)),
        },
    };
}

/** @param {string} only @param {number} size @returns {Subject[]} */
function examples(only, size) {
    return listExamples(only).map(({ name }) => ({
        name,
        describe: async () => ({ binary: `example:${name}`, input: { args: [String(size)] } }),
    }));
}

/** @param {string} list @param {string} root @param {string} only @returns {Subject[]} */
function outsiders(list, root, only) {
    return readPrograms(list, root || dirname(list), only).map((program) => ({
        name: program.name,
        describe: (address) => uploadProgram(address, program),
    }));
}

/** @param {Record<'programs' | 'root' | 'only' | 'size' | 'length', string>} options */
export function chooseSuite({ programs, root, only, size, length }) {
    const source = programs ? basename(programs) : `the examples at size ${size}`;
    return {
        title: length ? `${source}, up to ${length} instructions` : source,
        subjects: programs
            ? outsiders(programs, root, only)
            : examples(only, parseCount('size', size)),
        region: length ? { length: parseCount('length', length) } : {},
    };
}
