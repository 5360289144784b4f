// What each axis spans, and where its ticks stand.

import { type Axis, type Chart, type Point, pointsOf, type Range } from './model';

const MARGIN = 0.08;

function extent(values: number[]): Range {
    let [low, high] = [Infinity, -Infinity];
    for (const value of values) {
        if (value < low) low = value;
        if (value > high) high = value;
    }
    return low <= high ? [low, high] : [1, 1];
}

function padded(axis: Axis, [low, high]: Range): Range {
    if (axis.log) {
        const factor = Math.max((high / low) ** MARGIN, 1.15);
        return [low / factor, high * factor];
    }
    const margin = (high - low || Math.abs(high) / 4 || 0.1) * MARGIN;
    return [low - margin, high + margin];
}

export function xRange(chart: Chart): Range {
    return chart.x.range ?? padded(chart.x, extent(pointsOf(chart).map(({ x }) => x)));
}

export function yRange(chart: Chart): Range {
    const ends = ({ y, low, high }: Point): number[] => [low ?? y, high ?? y];
    return chart.y.range ?? padded(chart.y, extent(pointsOf(chart).flatMap(ends)));
}

/** The ticks in each power of ten, for an axis whose ends differ by more than each factor. */
const LOG_STEPS: [number, number[]][] = [
    [3000, [1]],
    [15, [1, 2, 5]],
    [3, [1, 1.5, 2, 3, 4, 5, 7]],
    [0, [1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 9]],
];

function logTicks([low, high]: Range): number[] {
    const steps = LOG_STEPS.find(([factor]) => high / low > factor)?.[1] ?? [];
    const ticks = [];
    for (let power = Math.floor(Math.log10(low)); 10 ** power <= high; power++)
        ticks.push(...steps.map((step) => step * 10 ** power));
    return ticks.filter((tick) => tick >= low && tick <= high);
}

/** Multiples of 1, 2 or 5 times a power of ten, in no more than `most` steps. */
export function evenTicks([low, high]: Range, most: number, leastStep = 0): number[] {
    const least = Math.max(leastStep, (high - low) / Math.max(1, most));
    if (!(least > 0 && least < Infinity)) return [low];
    const power = 10 ** Math.floor(Math.log10(least));
    const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
    const first = Math.ceil(low / step);
    const length = Math.floor(high / step) - first + 1;
    return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(12)));
}

export function ticksOf(axis: Axis, range: Range, most: number): number[] {
    if (axis.ticks) return axis.ticks;
    return axis.log ? logTicks(range) : evenTicks(range, most, axis.ordinal ? 1 : 0);
}
