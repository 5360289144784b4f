// A list of programs from outside the project, in a tab-separated file.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

import { chooseByName } from './script.mjs';

const HEADINGS = ['program', 'binary', 'folder', 'args', 'stdin'];

/**
 * @typedef {object} Program
 * @property {string} name
 * @property {string[]} command
 * @property {string} folder its working directory
 * @property {string} [stdin]
 */

/**
 * @param {string} file
 * @param {string} root where binaries and folders start; standard input starts at the folder
 * @param {string} wanted a list of names; empty for all
 * @returns {Program[]}
 */
export function readPrograms(file, root, wanted) {
    const [headings, ...lines] = readFileSync(file, 'utf8').split(/\r?\n/).filter(Boolean);
    if (headings !== HEADINGS.join('\t')) {
        throw new Error(
            `${file} must start with the tab-separated headings ${HEADINGS.join(', ')}`,
        );
    }
    const programs = lines.map((line) => {
        const [name, binary, folder, args = '', stdin] = line.split('\t');
        if (!binary || !folder) throw new Error(`${file}: "${name}" lacks a binary or a folder`);
        return {
            name,
            command: [resolve(root, binary), ...args.split(' ').filter(Boolean)],
            folder: resolve(root, folder),
            stdin: stdin ? resolve(root, folder, stdin) : undefined,
        };
    });
    return chooseByName(programs, wanted);
}
