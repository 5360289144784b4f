// Running trials on a server. A trial is one row on one program and preset, with one seed.
import { createHash } from 'node:crypto';

import { forEachInParallel } from '../lib/process.mjs';
import { awaitExperiment, submit } from '../lib/service.mjs';
import { signedPercent } from '../lib/table.mjs';

/**
 * @typedef {import("./journal.mjs").Entry} Entry
 *
 * @typedef {object} Trial
 * @property {Omit<import("./rows.mjs").Row, 'mean' | 'worst'>} row
 * @property {import("./suite.mjs").Subject} subject
 * @property {string} config
 * @property {number} seed
 *
 * @typedef {object} Bench
 * @property {string} address
 * @property {number} workers
 * @property {import("./suite.mjs").Suite} suite
 * @property {{policy?: object, budget?: object}} fields laid over those of each row
 * @property {ReturnType<import("./journal.mjs").openJournal>} journal
 * @property {boolean} redo
 *
 * @typedef {{work: object, result: any}} Reference
 */

/** @param {string} address @param {object} definition */
async function simulate(address, definition) {
    return awaitExperiment(address, await submit(address, definition));
}

/** @param {Trial} trial */
function workOf({ subject, config }) {
    return `${subject.name} on ${config}`;
}

/**
 * The server reuses a stored `detailed` run.
 * @param {Bench} bench @param {Trial} trial @returns {Promise<Reference>}
 */
async function obtainReference({ address, suite }, trial) {
    const work = {
        ...(await trial.subject.describe(address)),
        config: trial.config,
        region: suite.region,
    };
    const { result } = await simulate(address, { ...work, policy: 'detailed' });
    console.error(`${workOf(trial)}: the detailed CPI is ${result.cpi.value.toFixed(4)}`);
    return { work, result };
}

/**
 * The `detailed` run of each program and preset that the trials have.
 * @param {Bench} bench @param {Trial[]} trials
 */
export async function obtainReferences(bench, trials) {
    const distinct = new Map(trials.map((trial) => [workOf(trial), trial]));
    /** @type {Map<string, Reference>} */
    const references = new Map();
    await forEachInParallel([...distinct], bench.workers, async ([work, trial]) => {
        references.set(work, await obtainReference(bench, trial));
    });
    return references;
}

/** @param {any} experiment @param {any} standard @returns {import("./journal.mjs").Figures} */
function compare({ definition, result }, standard) {
    const { cpi } = result;
    if (!cpi || !result.complete) {
        throw new Error(`the run gave no CPI of the whole region. ${result.warnings.join(' ')}`);
    }
    const truth = standard.cpi.value;
    return {
        instructions: result.instructions,
        cpi: truth,
        error: cpi.value / truth - 1,
        bound: result.error.estimated,
        wanted: definition.budget.error,
        held: cpi.low !== null && cpi.low <= truth && truth <= cpi.high,
        reduction: result.speedup.reduction,
        speedup: standard.cost.cpu_seconds / result.cost.cpu_seconds,
        found: result.policy,
        warnings: result.warnings,
    };
}

/** @param {Bench} bench @param {Trial} trial @param {Reference} reference */
function define({ fields }, { row, seed }, { work, result }) {
    /** @param {object} policy */
    const under = (policy) => ({
        ...work,
        policy: { ...policy, ...fields.policy },
        budget: { ...row.budget?.(result.instructions), ...fields.budget },
        seed,
    });
    return { tried: under(row.policy), against: row.against && under(row.against) };
}

/** @param {Bench} bench @param {Trial} trial @param {Reference} reference @returns {Promise<Entry>} */
async function runTrial(bench, trial, reference) {
    const { address, suite, journal } = bench;
    const { row, subject, config, seed } = trial;
    const place = { suite: suite.title, row: row.name, config, program: subject.name, seed };
    const { tried, against } = define(bench, trial, reference);
    const { engine_version, cycles } = reference.result;
    const basis = createHash('sha256')
        .update(JSON.stringify([tried, against, engine_version, cycles]))
        .digest('hex');
    const earlier = journal.find(place);
    if (earlier?.figures && earlier.basis === basis && !bench.redo) return earlier;

    /** @type {Entry} */
    const entry = { ...place, basis };
    // The journal alone says what need not run again.
    const measure = (/** @type {object} */ fields) => simulate(address, { ...fields, fresh: true });
    try {
        const standard = against ? await measure(against) : reference;
        entry.figures = compare(await measure(tried), standard.result);
    } catch (error) {
        entry.failure = error instanceof Error ? error.message : String(error);
    }
    journal.record(entry);
    const outcome = entry.figures ? signedPercent(entry.figures.error) : entry.failure;
    console.error(`${row.name}, ${workOf(trial)}: ${outcome}`);
    return entry;
}

/**
 * Gives an entry for each trial, in order. One that fails does not stop the others.
 * @param {Bench} bench @param {Trial[]} trials
 */
export async function runTrials(bench, trials) {
    const references = await obtainReferences(bench, trials);
    /** @type {Entry[]} */
    const entries = [];
    await forEachInParallel([...trials.entries()], bench.workers, async ([index, trial]) => {
        const reference = /** @type {Reference} */ (references.get(workOf(trial)));
        entries[index] = await runTrial(bench, trial, reference);
    });
    return entries;
}
