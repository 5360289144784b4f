// Times whole runs of `auto` by the wall clock, from the start of the process, with their memory.
import { basename } from 'node:path';

import { measureAxpsim } from './axpsim.mjs';
import { geometricMean } from './statistics.mjs';
import { figure, printTable } from './table.mjs';

/**
 * @typedef {{name: string, command: string[], folder?: string, stdin?: string}} Work
 * @typedef {{axpsim: string, sampled: number, threads: string}} Settings
 */

/** A program that ends this near to the length asked for counts as having reached it. */
const NEARLY = 0.9;

/** @param {Work} work @param {string} config @param {Settings} settings */
async function timeSampling({ name, command, folder, stdin }, config, settings) {
    console.error(`timing ${name} under auto on ${basename(config)}`);
    const { axpsim, sampled, threads } = settings;
    const common = { command, dir: folder, stdin, config, threads };
    /** @param {string} policy @param {number} length */
    const run = (policy, length) =>
        measureAxpsim(axpsim, { ...common, policy, region: { skip: 0, length } });
    const { instructions, wallSeconds, peakBytes } = await run('auto', sampled);
    const tenth = await run('auto', Math.ceil(instructions / 10));
    const unsimulated = await run('functional', sampled);
    const peaks = [peakBytes, tenth.peakBytes, unsimulated.peakBytes].map((bytes) => bytes / 2 ** 20);
    return { name, instructions, mips: instructions / wallSeconds / 1e6, peaks };
}

/**
 * @param {string} title @param {(Work & {peerMips: number})[]} works
 * @param {string} config @param {Settings} settings
 */
export async function reportSampling(title, works, config, settings) {
    const runs = [];
    for (const work of works) {
        const run = await timeSampling(work, config, settings);
        runs.push({ ...run, ratio: run.mips / work.peerMips });
    }
    const whole = runs.filter(({ instructions }) => instructions >= NEARLY * settings.sampled);
    const means = Object.entries({ 'geometric mean': runs, 'of those at full length': whole })
        .filter(([, some], index) => index === 0 || (some.length > 0 && some.length < runs.length))
        .map(([label, some]) => [
            label,
            '',
            figure(geometricMean(some.map(({ mips }) => mips))),
            figure(geometricMean(some.map(({ ratio }) => ratio))),
        ]);
    const memory = ['peak MB', 'on a tenth of the run', 'under functional'];
    printTable(
        `The ${title} under auto, on ${settings.threads} threads and ${basename(config)}`,
        ['program', 'G instructions', 'MIPS', 'times sim-outorder', ...memory],
        [
            ...runs.map(({ name, instructions, mips, ratio, peaks }) => [
                name,
                ...[instructions / 1e9, mips, ratio, ...peaks].map(figure),
            ]),
            ...means,
        ],
    );
}
