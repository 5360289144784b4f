// `make gate-trial`: how often a gate passes a new layout, fails more work, and what it costs.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

import { chooseByName, parseCount, parseList, runScript } from '../../bench/lib/script.mjs';
import { awaitExperiment, call, submit, withService } from '../../bench/lib/service.mjs';
import { build, PROGRAMS } from './builds.mjs';

const OPTIONS = {
    axpsimd: { fallback: 'build/axpsimd', help: 'the server' },
    data: { fallback: 'build/gate-trial', help: 'where the outcomes, builds and database stay' },
    length: { fallback: '1G', help: 'the instructions of a run' },
    moved: { fallback: '100', help: 'gates on builds that differ only in layout' },
    slowed: { fallback: '40', help: 'gates on builds with more work too' },
    programs: { fallback: '', help: 'the programs to try; all by default' },
    configs: { fallback: 'ev6,beers,modern', help: 'the machines' },
    workers: { fallback: '2', help: 'gates at once' },
};

const MORE_WORK = 0.02;
const TARGETS = { passed: 0.95, named: 0.9, cost: 4 };

/**
 * @typedef {{address: string, folder: string, outcomes: string, length: number}} Trial
 * @typedef {{program: typeof PROGRAMS[0], config: string, subject?: Promise<Subject>}} Pair
 * @typedef {{series: string, definition: object, plain: any}} Subject
 * @typedef {object} Outcome
 * @property {string} [slowed]
 * @property {string} [named]
 * @property {string} verdict
 * @property {string} summary
 * @property {number} change
 * @property {number} round
 * @property {number} cost
 */

/** @param {Trial} trial @param {Uint8Array} body @returns {Promise<string>} */
const store = async ({ address }, body) =>
    (await call(`${address}/v1/artifacts`, { method: 'POST', body })).id;

/** @param {Trial} trial @param {object} definition */
const resultOf = async ({ address }, definition) =>
    (await awaitExperiment(address, await submit(address, definition))).result;

/**
 * Takes up the gate of that commit if an earlier run has posted it.
 * @param {Trial} trial @param {string} series @param {string} commit
 * @param {() => Promise<object>} define
 */
async function decide({ address }, series, commit, define) {
    let [gate] = (await call(`${address}/v1/gates?${new URLSearchParams({ series, commit })}`))
        .items;
    if (!gate) {
        const labels = { commit, branch: commit === 'base' ? 'main' : 'topic' };
        const body = JSON.stringify({ ...(await define()), series, labels, threshold: '1%' });
        gate = await call(`${address}/v1/gates`, { method: 'POST', body });
    }
    while (gate.status === 'running') gate = await call(`${address}/v1/gates/${gate.id}?wait=60`);
    return gate;
}

/** @param {Trial} trial @param {Pair} pair @returns {Promise<Subject>} */
async function prepare(trial, { program, config }) {
    const binary = await store(trial, build(trial.folder, program.name, 0));
    const short = await resultOf(trial, { binary, args: '4', policy: 'functional' });
    const args = String(Math.ceil((4 * trial.length) / short.instructions));
    const definition = { binary, args, config };
    const series = `${program.name} on ${config}, ${args} rounds`;
    await decide(trial, series, 'base', async () => definition);
    return { series, definition, plain: await resultOf(trial, definition) };
}

/** @param {Trial} trial @param {Subject} subject @param {string} name */
async function workFor(trial, { definition, plain }, name) {
    const counting = { ...definition, policy: 'functional', region: { function: name } };
    const { visits } = await resultOf(trial, counting);
    return { name, iterations: Math.round((MORE_WORK * plain.cycles.value) / visits) };
}

/** The baseline's first run counts, although the series has it already. @param {Trial} trial @param {any} gate */
async function secondsOf({ address }, gate) {
    const base = await call(`${address}/v1/gates/${gate.baseline.gate_id}`);
    let seconds = 0;
    for (const { experiment_id } of [...base.runs, ...gate.runs])
        seconds += (await awaitExperiment(address, experiment_id)).result.cost.cpu_seconds;
    return seconds;
}

/**
 * @param {Trial} trial @param {Pair} pair @param {number} seed @param {string} [slowed]
 * @returns {Promise<Outcome>}
 */
async function tryBuild(trial, pair, seed, slowed) {
    const subject = await (pair.subject ??= prepare(trial, pair));
    const { series, definition, plain } = subject;
    const gate = await decide(trial, series, `${slowed ?? 'layout'} ${seed}`, async () => {
        const work = slowed ? await workFor(trial, subject, slowed) : undefined;
        const binary = await store(trial, build(trial.folder, pair.program.name, seed, work));
        return { ...definition, binary };
    });
    const { verdict, summary, round, functions, checks } = gate;
    const cost = (await secondsOf(trial, gate)) / (2 * plain.cost.cpu_seconds);
    const [named, change] = [functions[0]?.name, checks[0]?.change?.value];
    return { slowed, named, verdict, summary, change, round, cost };
}

/**
 * @param {Trial} trial @param {Pair} pair @param {number} seed @param {string} [slowed]
 * @returns {Promise<Outcome>}
 */
async function outcomeOf(trial, pair, seed, slowed) {
    const name = `${pair.program.name}-${pair.config}-${seed}`;
    const path = join(trial.outcomes, `${name}.json`);
    if (!existsSync(path))
        writeFileSync(path, JSON.stringify(await tryBuild(trial, pair, seed, slowed)));
    const outcome = JSON.parse(readFileSync(path, 'utf8'));
    const { verdict, round, cost, summary } = outcome;
    const spent = `round ${round}, cost ${cost.toFixed(1)}`;
    console.error(`${name}, ${slowed ?? 'layout'}: ${verdict}, ${spent}: ${summary}`);
    return outcome;
}

/** @param {Outcome[]} outcomes */
function medianCost(outcomes) {
    return outcomes.map(({ cost }) => cost).sort((a, b) => a - b)[Math.floor(outcomes.length / 2)];
}

/** @param {Outcome[]} outcomes */
function report(outcomes) {
    const moved = outcomes.filter(({ slowed }) => !slowed);
    const slow = outcomes.filter(({ slowed }) => slowed);
    /** @param {Outcome[]} some @param {string} wanted */
    const count = (some, wanted) => some.filter(({ verdict }) => verdict === wanted).length;
    const named = slow.filter((outcome) => outcome.named === outcome.slowed).length;
    const cost = medianCost(outcomes);

    console.log('| candidate | gates | pass | fail | name the function | change | median cost |');
    console.log('| --- | ---: | ---: | ---: | ---: | --- | ---: |');
    for (const some of [moved, slow]) {
        const changes = some.map(({ change }) => 100 * change);
        const range = `${Math.min(...changes).toFixed(2)}% to ${Math.max(...changes).toFixed(2)}%`;
        const title = some === slow ? '2% more work' : 'a new layout';
        const cells = [title, some.length, count(some, 'pass'), count(some, 'fail')];
        cells.push(some === slow ? named : '', range, medianCost(some).toFixed(1));
        console.log(`| ${cells.join(' | ')} |`);
    }
    console.log(`\nThe median gate costs ${cost.toFixed(1)} times its two plain runs.`);
    return (
        count(moved, 'fail') === 0 &&
        count(moved, 'pass') >= TARGETS.passed * moved.length &&
        count(slow, 'fail') === slow.length &&
        named >= TARGETS.named * slow.length &&
        cost <= TARGETS.cost
    );
}

/**
 * Both kinds of gate, and all subjects, take turns, so that a part of the trial is a fair sample.
 * @param {Trial} trial @param {Record<keyof OPTIONS, string>} options
 */
async function tryGates(trial, options) {
    const pairs = parseList(options.configs).flatMap((config) =>
        chooseByName(PROGRAMS, options.programs).map((program) => ({ program, config })),
    );
    const moved = parseCount('moved', options.moved);
    const slowed = parseCount('slowed', options.slowed);
    /** @type {[Pair, number, string?][]} */
    const queue = [];
    for (let i = 0, j = 0; i < moved || j < slowed;) {
        if (i * slowed <= j * moved) {
            queue.push([pairs[i % pairs.length], 2 * i++ + 1]);
            continue;
        }
        const pair = pairs[j % pairs.length];
        const names = pair.program.slowed;
        const name = names[Math.floor(j / pairs.length) % names.length];
        queue.push([pair, 2 * j++ + 2, name]);
    }
    /** @type {Outcome[]} */
    const outcomes = [];
    async function drain() {
        for (let next; (next = queue.shift());) outcomes.push(await outcomeOf(trial, ...next));
    }
    await Promise.all(Array.from({ length: parseCount('workers', options.workers) }, drain));
    return report(outcomes);
}

await runScript('Tries gates on new layouts, and on more work.', OPTIONS, (options) => {
    const folder = resolve(options.data, 'work');
    const outcomes = resolve(options.data, options.length);
    const length = parseCount('length', options.length);
    const workers = parseCount('workers', options.workers);
    for (const path of [folder, outcomes]) mkdirSync(path, { recursive: true });
    const settings = { axpsimd: options.axpsimd, data: join(folder, 'data'), workers };
    return withService(settings, (address) =>
        tryGates({ address, folder, outcomes, length }, options),
    );
});
