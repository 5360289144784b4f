// Times `detailed` beside sim-outorder and `cache` beside sim-cache, on the same instructions.
// Each simulator also runs up to the start of the timed region, and that time is taken off, so
// that neither loading nor fast-forwarding counts for or against anyone. A whole run of `auto` is
// then set against sim-outorder's rate.
import { readFile } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';

import { measureAxpsim } from './lib/axpsim.mjs';
import { listConfigs } from './lib/configs.mjs';
import { INSTRUCTIONS_PER_SIZE, listExamples } from './lib/examples.mjs';
import { readPrograms } from './lib/programs.mjs';
import { reportSampling } from './lib/sampling.mjs';
import { parseCount, runScript } from './lib/script.mjs';
import { measurePeer } from './lib/simplescalar.mjs';
import { geometricMean } from './lib/statistics.mjs';
import { figure, printTable } from './lib/table.mjs';
import { race, regionSeconds } from './lib/timing.mjs';

const OPTIONS = {
    axpsim: { fallback: 'build/axpsim', help: 'our simulator' },
    simplescalar: { fallback: '', help: 'a folder with optimised sim-outorder and sim-cache' },
    programs: { fallback: '', help: 'a tab-separated list: program, binary, folder, args, stdin' },
    root: { fallback: '', help: "where the list's paths start; by default its own folder" },
    configs: { fallback: '', help: 'a sim-outorder configuration file, or a folder of *.cfg' },
    only: { fallback: '', help: 'the programs to run; all by default' },
    skip: { fallback: '200M', help: 'instructions before the part that is simulated in detail' },
    length: { fallback: '50M', help: 'instructions simulated in detail' },
    sampled: { fallback: '10G', help: 'instructions for auto, or none' },
    threads: { fallback: '2', help: 'for auto' },
    repeats: { fallback: '1', help: 'the best of this many runs counts' },
};

// sim-cache takes these of sim-outorder's flags, but has other defaults for them.
const CACHE_FLAGS = {
    '-cache:il1': 'il1:512:32:1:l',
    '-cache:dl1': 'dl1:128:32:4:l',
    '-cache:il2': 'dl2',
    '-cache:dl2': 'ul2:1024:64:4:l',
    '-tlb:itlb': 'itlb:16:4096:4:l',
    '-tlb:dtlb': 'dtlb:32:4096:4:l',
};

/**
 * @typedef {import("./lib/programs.mjs").Program} Program
 * @typedef {{policy: string, peer: string[], skip: number, length: number}} Match
 * @typedef {Record<'skip' | 'length' | 'sampled' | 'repeats', number>} Counts
 * @typedef {Counts & {axpsim: string, simplescalar: string, threads: string}} Settings
 */

/** @param {string} config @param {Settings} settings @returns {Promise<Match[]>} */
async function matchesFor(config, { simplescalar, skip, length }) {
    const words = (await readFile(config, 'utf8')).replace(/#.*/g, '').split(/\s+/);
    const caches = Object.entries(CACHE_FLAGS).flatMap(([flag, fallback]) => [
        flag,
        words.includes(flag) ? words[words.lastIndexOf(flag) + 1] : fallback,
    ]);
    const outorder = [resolve(simplescalar, 'sim-outorder'), '-config', config];
    const cache = [resolve(simplescalar, 'sim-cache'), ...caches];
    return [
        { policy: 'detailed', peer: [...outorder, '-fastfwd', String(skip)], skip, length },
        // sim-cache cannot fast-forward.
        { policy: 'cache', peer: cache, skip: 0, length: skip + length },
    ];
}

/**
 * Our speed and the peer's in millions of instructions per CPU second, and their ratio.
 * @param {Program} program @param {string} config @param {Match} match @param {Settings} settings
 */
async function compare(program, config, { policy, peer, skip, length }, { axpsim, repeats }) {
    console.error(`timing ${program.name} under ${policy} on ${basename(config)}`);
    const work = { command: program.command, dir: program.folder, stdin: program.stdin };
    /** @param {number} count */
    const runOurs = (count) =>
        measureAxpsim(axpsim, { ...work, policy, config, region: { skip, length: count } });
    const best = await race(
        {
            ours: () => runOurs(length),
            theirs: () => measurePeer(peer, program, length),
            oursUpTo: () => runOurs(1),
            theirsUpTo: () => measurePeer(peer, program, 1),
        },
        repeats,
    );
    const ours = best.ours.instructions / regionSeconds(best.ours, best.oursUpTo) / 1e6;
    const theirs = best.theirs.instructions / regionSeconds(best.theirs, best.theirsUpTo) / 1e6;
    return [ours, theirs, ours / theirs];
}

/** @param {Program[]} programs @param {string} config @param {Settings} settings */
async function reportOn(programs, config, settings) {
    const matches = await matchesFor(config, settings);
    /** @type {number[][]} */
    const rows = [];
    for (const program of programs) {
        const row = [];
        for (const match of matches) row.push(...(await compare(program, config, match, settings)));
        rows.push(row);
    }
    const means = rows[0].map((_, column) => geometricMean(rows.map((row) => row[column])));
    const labels = [...programs.map(({ name }) => name), 'geometric mean'];
    printTable(
        `Millions of instructions per CPU second on ${basename(config)}`,
        ['program', ...matches.flatMap(({ policy, peer }) => [policy, basename(peer[0]), 'ratio'])],
        [...rows, means].map((row, index) => [labels[index], ...row.map(figure)]),
    );
    if (!settings.sampled) return;
    const own = programs.map((program, index) => ({ ...program, peerMips: rows[index][1] }));
    await reportSampling('programs', own, config, settings);
    // sim-outorder cannot run these, so they are set against its mean rate.
    const size = String(Math.ceil(settings.sampled / INSTRUCTIONS_PER_SIZE));
    const examples = listExamples('').map(({ name }) => ({
        name,
        command: [`example:${name}`, size],
        peerMips: means[1],
    }));
    await reportSampling('examples', examples, config, settings);
}

await runScript('Times axpsim beside SimpleScalar.', OPTIONS, async (options) => {
    if (!options.simplescalar || !options.programs || !options.configs) {
        throw new Error('--simplescalar, --programs and --configs are all needed; see --help');
    }
    const settings = {
        axpsim: options.axpsim,
        simplescalar: options.simplescalar,
        skip: parseCount('skip', options.skip),
        length: parseCount('length', options.length),
        sampled: options.sampled === 'none' ? 0 : parseCount('sampled', options.sampled),
        threads: options.threads,
        repeats: parseCount('repeats', options.repeats),
    };
    const root = options.root || dirname(options.programs);
    const programs = readPrograms(options.programs, root, options.only);
    for (const config of await listConfigs(options.configs)) {
        await reportOn(programs, config, settings);
    }
    return true;
});
