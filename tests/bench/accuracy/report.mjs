// Measurements as Markdown tables, and whether they meet their targets.
import { geometricMean, mean } from '../lib/statistics.mjs';
import { figure, percent, printTable, signedPercent } from '../lib/table.mjs';
import { COVERAGE, ROWS } from './rows.mjs';

/**
 * @typedef {import("./journal.mjs").Entry} Entry
 * @typedef {import("./rows.mjs").Row} Row
 * @typedef {{row: Row, entries: Entry[]}} Measured
 */

const SUMMARY = ['runs', 'mean error', 'worst', 'reduction', 'speed-up', 'target', 'met'];

/** @param {Entry[]} entries @param {'suite' | 'config' | 'program'} field */
function groupBy(entries, field) {
    /** @type {Map<string, Entry[]>} */
    const groups = new Map();
    for (const entry of entries) {
        groups.set(entry[field], [...(groups.get(entry[field]) ?? []), entry]);
    }
    return [...groups];
}

/** Those of the runs that did not fail. @param {Entry[]} entries */
function figuresOf(entries) {
    return entries.flatMap((entry) => entry.figures ?? []);
}

/** @param {Entry[]} entries */
function countRuns(entries) {
    const failed = entries.length - figuresOf(entries).length;
    return failed ? `${entries.length}, ${failed} failed` : String(entries.length);
}

/** @param {Measured} measured */
export function summarise({ row, entries }) {
    const all = figuresOf(entries);
    const errors = all.map(({ error }) => Math.abs(error));
    const summary = {
        mean: mean(errors),
        worst: Math.max(...errors),
        reduction: geometricMean(all.map(({ reduction }) => reduction)),
        speedup: geometricMean(all.map(({ speedup }) => speedup)),
    };
    const met =
        all.length === entries.length &&
        summary.mean <= row.mean &&
        summary.worst <= row.worst &&
        summary.speedup >= (row.speedup ?? 0);
    return { ...summary, met };
}

/** @param {Measured} measured */
function summaryCells(measured) {
    const { row, entries } = measured;
    const { mean, worst, reduction, speedup, met } = summarise(measured);
    const cells = [percent(mean), percent(worst), figure(reduction), figure(speedup)];
    const target = [percent(row.mean), percent(row.worst), row.speedup && `${row.speedup}×`];
    return [
        countRuns(entries),
        ...cells.map((cell) => (Number.isNaN(mean) ? '' : cell)),
        target.filter(Boolean).join(', '),
        met ? 'yes' : 'no',
    ];
}

/** @param {Row} row */
function labelOf({ name, against }) {
    return against ? `${name}, against warm-up \`${against.warmup}\`` : name;
}

/** @param {Entry} entry */
function runCells({ program, config, figures }) {
    if (!figures) return [program, config, '', '', 'failed'];
    const { instructions, cpi, error, bound, held, reduction, speedup } = figures;
    return [
        program,
        config,
        `${figure(instructions / 1e6)}M`,
        cpi.toFixed(4),
        signedPercent(error),
        ...(bound === null ? ['', ''] : [`±${percent(bound)}`, held ? 'yes' : 'no']),
        figure(reduction),
        figure(speedup),
    ];
}

/** @param {string} suite @param {Measured[]} rows */
function printRows(suite, rows) {
    const run = ['instructions', 'CPI', 'error', 'interval', 'held', 'reduction', 'speed-up'];
    for (const { row, entries } of rows) {
        printTable(labelOf(row), ['program', 'preset', ...run], entries.map(runCells));
    }
    printTable(
        `By preset, on ${suite}`,
        ['policy', 'preset', ...SUMMARY],
        rows.flatMap(({ row, entries: all }) =>
            groupBy(all, 'config').map(([config, entries]) => [
                labelOf(row),
                config,
                ...summaryCells({ row, entries }),
            ]),
        ),
    );
    printTable(
        `Summary, on ${suite}`,
        ['policy', ...SUMMARY],
        rows.map((measured) => [labelOf(measured.row), ...summaryCells(measured)]),
    );
    return rows.every((measured) => summarise(measured).met);
}

/** A run that failed or gave no interval has not held. @param {Entry[]} entries */
export function summariseCoverage(entries) {
    const all = figuresOf(entries);
    const held = all.filter((figures) => figures.held).length / entries.length;
    const tooWide = all.filter(({ bound, wanted }) => (bound ?? 1) > (wanted ?? 1)).length;
    const widest = Math.max(0, ...all.map(({ bound }) => bound ?? 0));
    const met = all.length === entries.length && held >= COVERAGE.held && tooWide === 0;
    return { held, widest, tooWide, met };
}

/** @param {string} suite @param {Entry[]} all */
function printCoverage(suite, all) {
    /** @type {[string, Entry[]][]} */
    const groups = [...groupBy(all, 'program'), ...groupBy(all, 'config'), ['all', all]];
    printTable(
        `Intervals that hold the detailed CPI, on ${suite}`,
        ['runs of', 'runs', 'held', 'widest', 'wider than asked'],
        groups.map(([name, entries]) => {
            const { held, widest, tooWide } = summariseCoverage(entries);
            return [name, countRuns(entries), percent(held), `±${percent(widest)}`, `${tooWide}`];
        }),
    );
    const { met } = summariseCoverage(all);
    const target = `${percent(COVERAGE.held)} held and none wider than asked`;
    console.log(`The target of ${target} is ${met ? 'met' : 'not met'}.\n`);
    return met;
}

/** Prints every table that the entries fill, and says if all targets are met. */
export function report(/** @type {Entry[]} */ all) {
    const verdicts = [];
    const placeOf = (/** @type {Entry} */ { config, program }) => `${config} ${program}`;
    const sorted = [...all].sort((a, b) => placeOf(a).localeCompare(placeOf(b)));
    for (const [suite, entries] of groupBy(sorted, 'suite')) {
        /** @param {{name: string}} row */
        const entriesOf = ({ name }) => entries.filter((entry) => entry.row === name);
        const rows = ROWS.map((row) => ({ row, entries: entriesOf(row) }));
        const measured = rows.filter(({ entries }) => entries.length > 0);
        if (measured.length > 0) verdicts.push(printRows(suite, measured));
        const coverage = entriesOf(COVERAGE);
        if (coverage.length > 0) verdicts.push(printCoverage(suite, coverage));
    }
    return verdicts.every(Boolean);
}
