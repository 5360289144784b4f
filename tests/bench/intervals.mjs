// `make intervals`: whether error bars hold, on pairs of a program and a random machine.
import { availableParallelism } from 'node:os';

import { listParts, randomMachine } from './intervals/machines.mjs';
import { cpiOutcomes, report } from './intervals/report.mjs';
import { openRunner } from './intervals/runs.mjs';
import { forEachInParallel } from './lib/process.mjs';
import { chooseByName, parseCount, runScript } from './lib/script.mjs';
import { percent, signedPercent } from './lib/table.mjs';
import { listWorks, WORK_OPTIONS } from './lib/works.mjs';

const ROWS = [
    { name: 'auto', policy: { name: 'auto' } },
    { name: 'library', policy: { name: 'auto', library: true } },
    { name: 'smarts', policy: { name: 'smarts' } },
    { name: 'autoregressive', policy: { name: 'autoregressive' } },
    { name: 'expert', policy: { name: 'expert' } },
];

const PARTS = ['sampling_error', 'unseen_error', 'audit_error', 'unmeasured_bias', 'correction'];

const OPTIONS = {
    axpsim: { fallback: 'build/axpsim', help: 'the program' },
    data: { fallback: 'build/intervals', help: 'where results are kept' },
    store: { fallback: 'none', help: 'a folder for libraries, so that not every run is a first one' },
    rows: { fallback: '', help: `some of ${ROWS.map(({ name }) => name).join(', ')}` },
    ...WORK_OPTIONS,
    length: { fallback: '300M', help: 'instructions of each run' },
    pairs: { fallback: '100', help: 'of a program and a machine' },
    machines: { fallback: '1', help: 'the seed of the machines' },
    config: { fallback: '', help: 'a preset, in place of random machines' },
    seeds: { fallback: '3', help: 'runs of each method on each pair; 0 for only the references' },
    fields: { fallback: '{}', help: 'JSON to merge into the definition of each sampled run' },
    jobs: { fallback: `${availableParallelism()}`, help: 'runs at a time' },
};

await runScript('Holds intervals to detailed simulation.', OPTIONS, async (options) => {
    const length = parseCount('length', options.length);
    const works = listWorks(options, length);
    const parts = await listParts(options.axpsim);
    const run = await openRunner(options.axpsim, options.data, options.store);
    const fields = JSON.parse(options.fields);
    /** @type {import('./intervals/report.mjs').Trial[]} */
    const trials = [];
    const pairs = [...Array(parseCount('pairs', options.pairs)).keys()];
    await forEachInParallel(pairs, parseCount('jobs', options.jobs), async (pair) => {
        const work = works[pair % works.length];
        const config = options.config || randomMachine(`${options.machines} ${pair}`, parts);
        // Two machines share their seeds on a program, to be compared in pairs.
        const partners = pair % (2 * works.length) < works.length ? pair : pair - works.length;
        const common = { config, region: { length } };
        const truth = await run(work, { ...common, policy: { name: 'detailed' } });
        for (const row of chooseByName(ROWS, options.rows)) {
            for (let seed = 1; seed <= Number(options.seeds); seed++) {
                const result = await run(work, {
                    ...common,
                    ...fields,
                    // All machines share a program's libraries, as in a sweep.
                    seed: 1000 * (row.name === 'library' ? pair % works.length : partners) + seed,
                    policy: { ...row.policy, ...fields.policy },
                    budget: { confidence: 0.95, ...fields.budget },
                });
                const trial = { row: row.name, pair, partners, seed, result, truth };
                trials.push(trial);
                const [{ error, halfWidth } = { error: 0, halfWidth: 0 }] = cpiOutcomes(trial);
                const parts = PARTS.map((name) => `${name} ${percent(result.policy[name] ?? 0)}`);
                console.error(
                    `pair ${pair} ${work.name} ${row.name}: ${signedPercent(error)} ±${percent(halfWidth)} (${parts.join(', ')})`,
                );
            }
        }
    });
    return trials.length === 0 || report(trials);
});
