// Times the three gears on the examples, beside qemu-alpha and the examples' host builds.
import { measureAxpsim } from './lib/axpsim.mjs';
import { KINDS, exampleBinary, listExamples } from './lib/examples.mjs';
import { parseCount, runScript } from './lib/script.mjs';
import { geometricMean } from './lib/statistics.mjs';
import { figure, printTable } from './lib/table.mjs';
import { measure, race, regionSeconds } from './lib/timing.mjs';

const OPTIONS = {
    axpsim: { fallback: 'build/axpsim', help: 'the simulator' },
    only: { fallback: '', help: 'the examples to run; all by default' },
    size: { fallback: '100', help: "each example's size, in units of 10M instructions" },
    length: { fallback: '100M', help: 'how many instructions, mid-run, `detailed` is timed on' },
    repeats: { fallback: '3', help: 'the best of this many runs counts' },
};

const POLICIES = ['functional', 'cache', 'detailed'];

/**
 * @typedef {{axpsim: string, size: number, length: number, repeats: number}} Settings
 * @typedef {import("./lib/examples.mjs").Example} Example
 * @typedef {Example & {mips: Record<string, number>, megabytes: Record<string, number>}} Row
 */

/** @param {Example} example @param {Settings} settings @returns {Promise<Row>} */
async function timeExample(example, { axpsim, size, length, repeats }) {
    console.error(`timing ${example.name}`);
    const command = [exampleBinary(example, 'ev67'), String(size)];
    /** @param {string} policy @param {{skip: number, length: number}} [region] */
    const ours = (policy, region) => () => measureAxpsim(axpsim, { command, policy, region });
    const { instructions } = await ours('functional')();
    const skip = Math.max(0, Math.floor((instructions - length) / 2));
    const { upToRegion, ...runs } = await race(
        {
            host: () => measure([exampleBinary(example, 'host'), String(size)]),
            qemu: () => measure(['qemu-alpha', '-cpu', 'ev67', ...command]),
            functional: ours('functional'),
            cache: ours('cache'),
            detailed: ours('detailed', { skip, length }),
            upToRegion: ours('detailed', { skip, length: 1 }),
        },
        repeats,
    );
    if ([runs.host, runs.functional, runs.cache].some((run) => run.stdout !== runs.qemu.stdout)) {
        throw new Error(`${example.name} does not print the same in every run`);
    }

    /** @type {Row} */
    const row = { ...example, mips: {}, megabytes: {} };
    for (const [name, run] of Object.entries(runs)) {
        row.mips[name] = instructions / run.seconds / 1e6;
        row.megabytes[name] = run.peakBytes / 2 ** 20;
    }
    row.mips.detailed = runs.detailed.instructions / regionSeconds(runs.detailed, upToRegion) / 1e6;
    return row;
}

/**
 * One line for each example, then the geometric mean of each kind.
 * @param {string} title
 * @param {Row[]} rows
 * @param {Record<string, (row: Row) => number>} columns
 */
function printWithMeans(title, rows, columns) {
    /** @param {string} label @param {Row[]} group */
    const line = (label, group) => [
        label,
        ...Object.values(columns).map((column) => figure(geometricMean(group.map(column)))),
    ];
    const means = KINDS.flatMap((kind) => {
        const group = rows.filter((row) => row.kind === kind);
        return group.length > 0 ? [line(`mean, ${kind}`, group)] : [];
    });
    const lines = [...rows.map((row) => line(row.name, [row])), ...means];
    printTable(title, ['example', ...Object.keys(columns)], lines);
}

/** @param {Row[]} rows */
function report(rows) {
    /** @param {string[]} names @param {(row: Row, name: string) => number} cell */
    const columns = (names, cell) =>
        Object.fromEntries(
            names.map((name) => [name, (/** @type {Row} */ row) => cell(row, name)]),
        );
    printWithMeans(
        'Millions of Alpha instructions per CPU second',
        rows,
        columns(['qemu', ...POLICIES], (row, name) => row.mips[name]),
    );
    printWithMeans("Speed as a multiple of qemu-alpha's, and of the host build's", rows, {
        ...columns(POLICIES, (row, name) => row.mips[name] / row.mips.qemu),
        'functional / host': (row) => row.mips.functional / row.mips.host,
    });
    printWithMeans(
        'Peak memory in MB',
        rows,
        columns(['host', 'qemu', ...POLICIES], (row, name) => row.megabytes[name]),
    );
}

await runScript('Times axpsim beside qemu-alpha and native code.', OPTIONS, async (options) => {
    const settings = {
        axpsim: options.axpsim,
        size: parseCount('size', options.size),
        length: parseCount('length', options.length),
        repeats: parseCount('repeats', options.repeats),
    };
    const rows = [];
    for (const example of listExamples(options.only))
        rows.push(await timeExample(example, settings));
    report(rows);
    return true;
});
