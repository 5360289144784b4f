// Builds a checkpoint library of each example, and then times further configurations from it. The
// times are of the whole process, by the wall clock.
import { readFile, readdir, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';

import { listConfigs } from './lib/configs.mjs';
import { listExamples } from './lib/examples.mjs';
import { readPrograms } from './lib/programs.mjs';
import { withScratchFolder } from './lib/scratch.mjs';
import { parseCount, parseList, runScript } from './lib/script.mjs';
import { measurePeer } from './lib/simplescalar.mjs';
import { geometricMean, mean } from './lib/statistics.mjs';
import { figure, percent, printTable, signedPercent } from './lib/table.mjs';
import { measure } from './lib/timing.mjs';

const OPTIONS = {
    axpsim: { fallback: 'build/axpsim', help: 'our simulator' },
    only: { fallback: '', help: 'the examples to run; all by default' },
    size: { fallback: '5000', help: "each example's size; 5000 is 50G instructions" },
    presets: { fallback: 'ev6,beers,wide8', help: 'the further configurations' },
    threads: { fallback: '2', help: 'for each run' },
    against: { fallback: 'auto', help: 'the policy to compare CPI with, or none' },
    simplescalar: { fallback: '', help: 'a folder with an optimised sim-outorder' },
    programs: { fallback: '', help: 'a list of programs to measure its rate on' },
    root: { fallback: '', help: "where the list's paths start; by default its own folder" },
    configs: { fallback: '', help: 'its configuration file, or a folder of *.cfg' },
};

const BUILDING_PRESET = 'simplescalar';
const PEER_LENGTH = 20e6;
const MEGABYTE = 2 ** 20;

/** @typedef {Record<keyof OPTIONS, string>} Options */

/** sim-outorder's instructions per second. It cannot run the examples. @param {Options} options */
async function peerRate({ simplescalar, programs, root, configs }) {
    if (!simplescalar) return NaN;
    if (!programs || !configs) throw new Error('--simplescalar needs --programs and --configs');
    const rates = [];
    for (const config of await listConfigs(configs)) {
        const peer = [resolve(simplescalar, 'sim-outorder'), '-config', config];
        for (const program of readPrograms(programs, root || dirname(programs), '')) {
            console.error(`timing sim-outorder on ${program.name}`);
            const { instructions, seconds } = await measurePeer(peer, program, PEER_LENGTH);
            rates.push(instructions / seconds);
        }
    }
    return geometricMean(rates);
}

/** @param {string} folder */
async function sizeOf(folder) {
    let total = 0;
    for (const name of await readdir(folder)) total += (await stat(join(folder, name))).size;
    return total;
}

/** @param {string} name @param {string} scratch @param {Options} options */
async function measureExample(name, scratch, { axpsim, size, presets, threads, against }) {
    const [store, json] = ['store', 'result.json'].map((file) => join(scratch, file));
    /** @param {string} config @param {string} setting */
    const run = async (config, setting = 'policy.library=true') => {
        console.error(`running ${name} on ${config} with ${setting}`);
        const flags = Object.entries({ config, store, json, threads, set: setting });
        const words = flags.flatMap(([flag, value]) => [`--${flag}`, value]);
        const command = [axpsim, 'run', ...words, `example:${name}`, size];
        const { wallSeconds: seconds, peakBytes } = await measure(command);
        return { seconds, peakBytes, ...JSON.parse(await readFile(json, 'utf8')) };
    };
    const building = await run(BUILDING_PRESET);
    const bytes = await sizeOf(store);
    const further = [];
    for (const preset of parseList(presets)) {
        const result = await run(preset);
        if (!result.policy.library || result.cost.skipped) {
            throw new Error(`${name} on ${preset} ran the program. ${result.warnings.join(' ')}`);
        }
        const other = against === 'none' ? null : await run(preset, `policy=${against}`);
        further.push({
            ...result,
            label: `${name} on ${preset}`,
            rate: result.instructions / result.seconds,
            difference: result.cpi.value / other?.cpi.value - 1,
        });
    }
    return { name, building, bytes, further };
}

/** @typedef {Awaited<ReturnType<typeof measureExample>>} Measured */

/** @param {number} value @param {(value: number) => string} write */
const ifKnown = (value, write) => (Number.isNaN(value) ? '' : write(value));

/** @param {Measured[]} examples */
function printLibraries(examples) {
    printTable(
        'Building each library',
        ['program', 'G instructions', 'library, MB', 'seconds', 'peak memory, MB'],
        examples.map(({ name, building: { instructions, seconds, peakBytes }, bytes }) => [
            name,
            ...[instructions / 1e9, bytes / MEGABYTE, seconds, peakBytes / MEGABYTE].map(figure),
        ]),
    );
}

/** @param {Measured['further']} runs @param {string} against @param {number} peer */
function printFurther(runs, against, peer) {
    /** @param {number} rate */
    const speeds = (rate) => [figure(rate / 1e6), ifKnown(rate / peer, figure)];
    const rows = runs.map(({ label, difference, error, rate, seconds, peakBytes }) => [
        label,
        ifKnown(difference, signedPercent),
        percent(error.estimated),
        ...speeds(rate),
        figure(seconds),
        figure(peakBytes / MEGABYTE),
    ]);
    rows.push([
        'mean',
        ifKnown(mean(runs.map(({ difference }) => Math.abs(difference))), percent),
        percent(mean(runs.map(({ error }) => error.estimated))),
        ...speeds(geometricMean(runs.map(({ rate }) => rate))),
    ]);
    const headings = ['run', `CPI against ${against}`, 'interval', 'MIPS', 'times sim-outorder'];
    printTable(
        `Further configurations${ifKnown(peer / 1e6, (mips) => `; sim-outorder does ${figure(mips)} MIPS`)}`,
        [...headings, 'seconds', 'peak memory, MB'],
        rows,
    );
}

await runScript('Measures checkpoint libraries.', OPTIONS, async (options) => {
    parseCount('size', options.size);
    const chosen = listExamples(options.only);
    const peer = await peerRate(options);
    const examples = [];
    for (const { name } of chosen) {
        examples.push(await withScratchFolder((scratch) => measureExample(name, scratch, options)));
    }
    printLibraries(examples);
    printFurther(
        examples.flatMap(({ further }) => further),
        options.against,
        peer,
    );
    return true;
});
