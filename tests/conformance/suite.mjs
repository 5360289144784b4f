// GCC's torture programs, built for Alpha and judged by QEMU. A cache folder keeps the sources,
// the binaries and the verdicts, so that an interrupted run carries on where it stopped.
import { existsSync } from 'node:fs';
import { mkdir, readFile, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';

import { run, runOrThrow } from '../bench/lib/process.mjs';

const FOLDERS = ['', 'ieee'];
const SYSROOT = '/usr/alpha-linux-gnu';
const QEMU_SECONDS = 20;

// Between them, the two builds cover both ends of the instruction set and both kinds of linking.
const BUILDS = {
    O0: ['-O0', '-mcpu=ev4'],
    O2: ['-O2', '-mcpu=ev67', '-static', '-Wl,--no-relax'],
};

/**
 * @typedef {{name: string, source: string, flags: string[], binary: string}} Program
 * @typedef {"passes" | "does not compile" | "fails under QEMU"} Verdict
 */

/** @param {string} tarball @param {string} folder */
async function unpack(tarball, folder) {
    const partial = `${folder}.partial`;
    await mkdir(partial, { recursive: true });
    const members = ['gcc.c-torture/execute', 'gcc.dg/*.h'].map(
        (path) => `*/gcc/testsuite/${path}`,
    );
    const tar = ['tar', '-xf', tarball, '-C', partial, '--strip-components=3', '--wildcards'];
    await runOrThrow([...tar, ...members]);
    await rename(partial, folder);
}

/**
 * Every program in every build.
 * @param {string} tarball
 * @param {string} cache
 * @returns {Promise<Program[]>}
 */
export async function listPrograms(tarball, cache) {
    if (!existsSync(join(cache, 'source'))) await unpack(tarball, join(cache, 'source'));
    const root = join(cache, 'source/gcc.c-torture/execute');
    const files = [];
    for (const folder of FOLDERS) {
        const names = (await readdir(join(root, folder))).filter((name) => name.endsWith('.c'));
        files.push(...names.sort().map((name) => join(folder, name)));
    }
    return files.flatMap((file) =>
        Object.entries(BUILDS).map(([build, flags]) => {
            const name = join(build, file.replace(/\.c$/, ''));
            return { name, source: join(root, file), flags, binary: join(cache, name) };
        }),
    );
}

/**
 * The flags that a program asks for on every target: in a dg-options comment, or in the Tcl file
 * beside it.
 * @param {string} source
 */
async function requestedFlags(source) {
    const script = source.replace(/\.c$/, '.x');
    const tcl = existsSync(script) ? await readFile(script, 'latin1') : '';
    const text = await readFile(source, 'latin1');
    const requests = [
        ...text.matchAll(/\{ dg-(?:additional-)?options (?:\{ )?"([^"]*)"\s*\}/g),
        ...tcl.matchAll(/^lappend additional_flags (.*)/gm),
    ];
    return requests.flatMap((request) => request[1].match(/[^\s"]+/g) ?? []);
}

/** @param {Program} program @returns {Promise<Verdict>} */
async function buildAndJudge({ source, flags, binary }) {
    const gcc = ['alpha-linux-gnu-gcc', '-w', '-pipe', ...flags, ...(await requestedFlags(source))];
    if (!(await run([...gcc, source, '-lm', '-o', binary])).succeeded) return 'does not compile';
    const qemu = await run(['qemu-alpha', '-cpu', 'ev67', '-L', SYSROOT, binary], {
        cwd: dirname(binary),
        seconds: QEMU_SECONDS,
    });
    if (qemu.succeeded) return 'passes';
    await rm(binary);
    return 'fails under QEMU';
}

/**
 * Builds and judges a program unless the cache holds its verdict.
 * @param {Program} program
 * @returns {Promise<Verdict>}
 */
export async function prepare(program) {
    const record = `${program.binary}.verdict`;
    if (existsSync(record)) return /** @type {Verdict} */ (await readFile(record, 'utf8'));
    await mkdir(dirname(record), { recursive: true });
    const verdict = await buildAndJudge(program);
    await writeFile(`${record}.partial`, verdict);
    await rename(`${record}.partial`, record);
    return verdict;
}
