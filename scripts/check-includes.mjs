// Fails when a file of the product includes a folder that its own may not use.
// Usage: node check-includes.mjs [TOP_FOLDER]

import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import process from 'node:process';

const within = (parent, names) => names.split(/\s+/).map((name) => `${parent}/${name}`);

const ENGINE = within(
    'engine',
    `base stats store guest isa uarch jit module sim checkpoint warmup policy examples experiment
     analysis worker cli`,
);
const UARCH = within('engine/uarch', 'cache replacement prefetch branch memory core');
const WARMING = 'engine/uarch/warming';
const API = within('api', 'http format auth submit gates resources daemon');

const before = (folder, order) => order.slice(0, order.indexOf(folder));
const engineBefore = (folder) =>
    before(folder, ENGINE).flatMap((one) =>
        one === 'engine/uarch' ? [one, ...UARCH, WARMING] : one,
    );
const rows = (folders, uses) => folders.map((folder) => [folder, uses(folder)]);

// What each folder may include besides itself. A later row replaces an earlier one.
const USES = new Map([
    ...rows(ENGINE, engineBefore),
    ...rows(['engine/uarch', WARMING], () => engineBefore('engine/jit')),
    ...rows(UARCH, () => engineBefore('engine/jit').filter((folder) => folder !== WARMING)),
    ['engine/module', [...engineBefore('engine/module'), 'include']],
    ['engine/worker', [...engineBefore('engine/worker'), 'db']],
    ['include', []],
    ['db', within('engine', 'base stats store')],
    ...rows(API, (folder) => [...engineBefore('engine/worker'), 'db', ...before(folder, API)]),
]);

const PRODUCT = ['api', 'db', 'engine'];
const SOURCE = /\.(c|cc|h|def|inc)$/;
const INCLUDE = /^\s*#\s*include\s*["<]([^">]+)/;

/** The row of a folder. Subfolders share their parent's row, unless a sibling has its own. */
function rowOf(folder) {
    if (USES.has(folder)) return folder;
    const parent = dirname(folder);
    const siblingHasRow = [...USES.keys()].some((row) => dirname(row) === parent);
    return siblingHasRow ? undefined : rowOf(parent);
}

const sourcesIn = (folder) =>
    readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
        const path = join(folder, entry.name);
        return entry.isDirectory() ? sourcesIn(path) : SOURCE.test(path) ? [path] : [];
    });

/** Searches as the compiler does. A header of the system is not found. */
const findHeader = (file, name) =>
    [dirname(file), '.', 'engine'].map((folder) => join(folder, name)).find(existsSync);

function violationsIn(file) {
    const row = rowOf(dirname(file));
    if (!row)
        return [`${file}: ${dirname(file)}/ is not in the table of scripts/check-includes.mjs`];
    return readFileSync(file, 'utf8')
        .split('\n')
        .flatMap((line, index) => {
            const name = line.match(INCLUDE)?.[1];
            const header = name && findHeader(file, name);
            if (!header || [row, ...USES.get(row)].includes(rowOf(dirname(header)))) return [];
            return [`${file}:${index + 1}: ${row}/ may not include ${header}`];
        });
}

process.chdir(process.argv[2] ?? '.');
const violations = PRODUCT.flatMap(sourcesIn).flatMap(violationsIn);
for (const violation of violations) console.error(violation);
process.exitCode = violations.length ? 1 : 0;
