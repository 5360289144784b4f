// How often intervals hold, and how wide they are.
import { mean } from '../lib/statistics.mjs';
import { figure, percent, printTable } from '../lib/table.mjs';

/**
 * @typedef {{row: string, pair: number, partners: number, seed: number, result: any, truth: any}} Trial
 * @typedef {{error: number, halfWidth: number}} Outcome both relative to the true value
 */

const LEAST_HELD = 0.91;
const LEAST_HELD_POOLED = 0.94;
const MOST_FAR_MISSES = 1 / 500;
const WIDEST = 3; // times the root-mean-square error
const LEAST_MPKI = 0.1;

/** @param {number[]} values */
const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

/** @param {{value: number, low: number, high: number}} interval @param {number} truth */
function outcomeOf({ value, low, high }, truth) {
    return { error: value / truth - 1, halfWidth: (value > truth ? value - low : high - value) / truth };
}

/** An exact result is left out, and one with no interval counts as a miss. @param {Trial} trial */
export function cpiOutcomes({ result, truth }) {
    if (result.exact) return [];
    const { value, low, high } = result.cpi;
    return [outcomeOf({ value, low: low ?? value, high: high ?? value }, truth.cpi.value)];
}

/** @param {Trial} trial */
function missRateOutcomes({ result, truth }) {
    return Object.entries(truth.miss_rates)
        .filter(([, rate]) => !result.exact && rate?.mpki > LEAST_MPKI)
        .map(([name, rate]) => {
            const { value, low, high } = result.miss_rates[name];
            return outcomeOf({ value, low: low ?? value, high: high ?? value }, rate.value);
        });
}

/** Student's t at 95%, by the first terms of its expansion. @param {number} degrees */
const student = (degrees) => 1.96 + 2.372 / degrees + 2.822 / degrees ** 2 + 2.556 / degrees ** 3;

/** @param {number[]} one @param {number[]} other */
function pairedHalfWidth(one, other) {
    const squares = one.map((sum, i) => (sum - other[i]) ** 2);
    const variance = mean(squares) * squares.length;
    const fourths = mean(squares.map((each) => each ** 2)) * squares.length;
    const degrees = Math.floor(Math.max(3, variance ** 2 / fourths));
    return student(degrees) * Math.sqrt((variance * squares.length) / (squares.length - 1));
}

/** The ratio of two machines' CPIs, by docs/methods/comparing.md. @param {Trial} a @param {Trial} b */
function pairedOutcomes(a, b) {
    const [one, other] = [a.result.policy, b.result.policy];
    if (a.result.exact || b.result.exact || a.result.cpi.low === null || b.result.cpi.low === null) return [];
    const widths = [a, b].map(({ result }) => result.error.estimated);
    const biases = [one, other].map(({ bias, sampling_error }, i) =>
        Math.min(widths[i], Math.max(bias, widths[i] - sampling_error)),
    );
    const [first, second] = widths.map((width, i) => Math.sqrt(width ** 2 - biases[i] ** 2));
    const sampling =
        one.error_groups && other.error_groups
            ? Math.min(pairedHalfWidth(one.error_groups, other.error_groups), first + second)
            : Math.hypot(first, second);
    const error = Math.log(
        a.result.cpi.value / b.result.cpi.value / (a.truth.cpi.value / b.truth.cpi.value),
    );
    return [{ error, halfWidth: Math.hypot(sampling, ...biases) }];
}

/** Each machine against the other that ran its program with its seed. @param {Trial[]} trials */
function neighbourOutcomes(trials) {
    const ordered = [...trials].sort((a, b) => a.pair - b.pair);
    return ordered.flatMap((a) => {
        const b = ordered.find(
            (each) =>
                each.pair > a.pair &&
                each.row === a.row &&
                each.partners === a.partners &&
                each.seed === a.seed,
        );
        return b ? pairedOutcomes(a, b) : [];
    });
}

/** @param {Outcome[]} outcomes */
function summarise(outcomes) {
    const errors = outcomes.map(({ error }) => Math.abs(error));
    /** @param {number} times */
    const within = (times) =>
        outcomes.filter(({ halfWidth }, i) => errors[i] <= times * halfWidth + 1e-12).length;
    const rms = Math.sqrt(mean(errors.map((error) => error ** 2)));
    const halfWidth = median(outcomes.map((outcome) => outcome.halfWidth));
    return {
        count: outcomes.length,
        held: within(1) / outcomes.length,
        far: outcomes.length - within(2),
        mean: mean(errors),
        worst: Math.max(...errors),
        halfWidth,
        width: halfWidth / rms,
    };
}

/**
 * @param {string} title @param {Trial[]} trials @param {(trials: Trial[]) => Outcome[]} outcomesOf
 * @returns {boolean} whether the intervals hold often enough, without being wide
 */
function printCoverage(title, trials, outcomesOf) {
    const names = [...new Set(trials.map(({ row }) => row))];
    const rows = [...names, 'pooled']
        .map((name) => ({
            name,
            ...summarise(outcomesOf(trials.filter(({ row }) => name === 'pooled' || row === name))),
        }))
        .filter(({ count }) => count);
    printTable(
        title,
        ['method', 'intervals', 'held', 'far misses', 'mean error', 'worst', 'median half-width', 'over RMS error'],
        rows.map(({ name, count, held, far, mean, worst, halfWidth, width }) => [
            name,
            `${count}`,
            percent(held),
            `${far}`,
            ...[mean, worst, halfWidth].map(percent),
            figure(width),
        ]),
    );
    return rows.every(({ name, count, held, far, width }) =>
        name === 'pooled'
            ? held >= LEAST_HELD_POOLED && far <= MOST_FAR_MISSES * count
            : held >= LEAST_HELD && width <= WIDEST,
    );
}

/** @param {Trial[]} trials */
function printSpeed(trials) {
    const rows = [...new Set(trials.map(({ row }) => row))].map((name) => {
        const own = trials.filter(({ row }) => row === name);
        const measured = own.map(({ result, truth }) => truth.cost.cpu_seconds / result.cost.cpu_seconds);
        const off = own.map(({ result }, i) => Math.abs(result.speedup.estimated / measured[i] - 1));
        return [
            name,
            `${own.length}`,
            `${own.filter(({ result }) => result.exact).length}`,
            `${own.filter(({ result }) => result.policy.library).length}`,
            figure(median(measured)),
            figure(Math.min(...measured)),
            percent(median(off)),
        ];
    });
    printTable(
        'Speed-up over detailed, in CPU time',
        ['method', 'runs', 'exact', 'from a library', 'median', 'least', 'median error of its estimate'],
        rows,
    );
}

/** @param {Trial[]} trials */
export function report(trials) {
    const verdicts = [
        printCoverage('CPI, at 95%', trials, (some) => some.flatMap(cpiOutcomes)),
        printCoverage('Ratios of CPI between two machines', trials, neighbourOutcomes),
        printCoverage(`Miss rates above ${LEAST_MPKI} MPKI`, trials, (some) =>
            some.flatMap(missRateOutcomes),
        ),
    ];
    printSpeed(trials);
    return verdicts.every(Boolean);
}
