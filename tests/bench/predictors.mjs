// Compares a direction predictor with a table of another simulator's mispredictions, and fails if they differ too much.
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';

import { forEachInParallel, runOrThrow } from './lib/process.mjs';
import { readPrograms } from './lib/programs.mjs';
import { withScratchFolder } from './lib/scratch.mjs';
import { parseCount, runScript } from './lib/script.mjs';
import { mean } from './lib/statistics.mjs';
import { printTable, signedPercent } from './lib/table.mjs';

const HEADINGS = ['program', 'conditional_branches', 'mispredictions', 'mpki'];
const OPTIONS = {
    axpsim: { fallback: 'build/axpsim', help: 'our simulator' },
    table: { fallback: '', help: `the reference, tab-separated: ${HEADINGS.join(', ')}` },
    programs: { fallback: '', help: 'a tab-separated list: program, binary, folder, args, stdin' },
    root: { fallback: '', help: "where the list's paths start; by default its own folder" },
    only: { fallback: '', help: 'the programs to run; all by default' },
    branch: {
        fallback: 'predictor=tage_sc_l',
        help: 'options of config.branch, with spaces between; predictor=@FILE is a module',
    },
    skip: { fallback: '200M', help: 'instructions before the measured part, as in the table' },
    length: { fallback: '50M', help: 'instructions measured, as in the table' },
    jobs: { fallback: '1', help: 'runs at once' },
};
const LIMITS = { mean: 0.1, worst: 0.2, leastMpki: 0.1, branches: 0.01 };

/**
 * @typedef {import("./lib/programs.mjs").Program} Program
 * @typedef {{branches: number, misses: number, mpki: number}} Figures
 * @typedef {Record<keyof typeof OPTIONS, string>} Options
 */

/** @param {string} file @returns {Promise<Map<string, Figures>>} by program */
async function readTable(file) {
    const lines = (await readFile(file, 'utf8')).split(/\r?\n/).filter(Boolean);
    const [headings = [], ...rows] = lines.map((line) => line.split('\t'));
    if (headings.join() !== HEADINGS.join()) {
        throw new Error(`${file} must have the tab-separated headings ${HEADINGS.join(', ')}`);
    }
    return new Map(
        rows.map(([program, ...cells]) => {
            if (cells.length !== 3 || !cells.every((cell) => /^\d+(\.\d+)?$/.test(cell))) {
                throw new Error(`${file}: the row of ${program} must have three numbers`);
            }
            const [branches, misses, mpki] = cells.map(Number);
            return [program, { branches, misses, mpki }];
        }),
    );
}

/** The predictor starts cold, and trains at once. @param {Program} program @param {Options} options @returns {Promise<Figures>} */
function runOurs(program, { axpsim, branch, skip, length }) {
    return withScratchFolder(async (scratch) => {
        const json = join(scratch, 'result.json');
        const settings = [`region.skip=${skip}`, `region.length=${length}`];
        settings.push(
            ...`update=fetch ${branch}`.split(/ +/).map((option) => `config.branch.${option}`),
        );
        await runOrThrow([
            ...[axpsim, 'run', '--policy', 'cache', '--json', json],
            ...settings.flatMap((setting) =>
                setting.includes('=@') ? ['--set-file', setting.replace('=@', '=')] : ['--set', setting],
            ),
            ...['--dir', program.folder, ...(program.stdin ? ['--stdin', program.stdin] : [])],
            ...program.command,
        ]);
        const { counters, instructions } = JSON.parse(await readFile(json, 'utf8'));
        const misses = counters['branch.misses'];
        return {
            branches: counters['branch.conditional'],
            misses,
            mpki: (1e3 * misses) / instructions,
        };
    });
}

await runScript('Compares a branch predictor with a reference.', OPTIONS, async (options) => {
    if (!options.table || !options.programs)
        throw new Error('--table and --programs are both needed; see --help');
    const table = await readTable(options.table);
    const cases = readPrograms(
        options.programs,
        options.root || dirname(options.programs),
        options.only,
    ).map((program) => {
        const theirs = table.get(program.name);
        if (!theirs) throw new Error(`${options.table} lacks ${program.name}`);
        return { program, theirs, ours: theirs, error: NaN };
    });
    await forEachInParallel(cases, parseCount('jobs', options.jobs), async (job) => {
        job.ours = await runOurs(job.program, options);
        if (job.theirs.mpki > LIMITS.leastMpki) job.error = job.ours.misses / job.theirs.misses - 1;
    });
    const errors = cases.map(({ error }) => error).filter(isFinite);
    if (!errors.length) throw new Error(`no program is above ${LIMITS.leastMpki} MPKI`);
    const meanError = Math.expm1(mean(errors.map(Math.log1p)));
    const worst = errors.reduce((a, b) => (Math.abs(a) > Math.abs(b) ? a : b));
    printTable(
        `MPKI of conditional branches with ${options.branch}; a program counts where it is above ${LIMITS.leastMpki}`,
        ['program', 'theirs', 'ours', 'difference'],
        [
            ...cases.map(({ program, theirs, ours, error }) => [
                program.name,
                theirs.mpki.toFixed(3),
                ours.mpki.toFixed(3),
                isNaN(error) ? '' : signedPercent(error),
            ]),
            ['geometric mean', '', '', signedPercent(meanError)],
            ['worst', '', '', signedPercent(worst)],
        ],
    );
    const otherRegions = cases.filter(
        ({ ours, theirs }) => Math.abs(ours.branches / theirs.branches - 1) > LIMITS.branches,
    );
    for (const { program, ours, theirs } of otherRegions) {
        console.log(
            `${program.name} ran ${ours.branches} conditional branches, and the table has ${theirs.branches}.`,
        );
    }
    const agrees =
        !otherRegions.length &&
        Math.abs(meanError) <= LIMITS.mean &&
        Math.abs(worst) <= LIMITS.worst;
    console.log(agrees ? 'The results agree.' : 'The results differ by more than is allowed.');
    return agrees;
});
