// Speed-ups of machines or of builds, in words and as a chart.

import type { BinaryComparison, ConfigComparison, Speedup } from '../../api/types';
import { links } from '../../lib/address';
import { isKnown, plain } from '../../lib/format';
import { type Chart, type Layer, type Point, seriesLook } from '../../plot/model';
import type { Tone } from '../../ui/layout';
import { MOST_COLUMNS } from './Matrix';
import { MOST_LINES, sideBySide } from './sweepChart';

export type Speedups = ConfigComparison | BinaryComparison;
export type Row = Speedups['rows'][number];
export type Run = Row['runs'][number];

export const nounOf = ({ by }: Speedups): string => (by === 'binary' ? 'Build' : 'Machine');

/** Three decimals, and more where it takes those to show that a sure change is one. */
function decimalsOf({ value, low, high, significant }: Speedup): number {
    const nearest = Math.min(...[value, low, high].map((end) => Math.abs((end ?? value) - 1)));
    return significant ? Math.min(9, Math.max(3, Math.ceil(-Math.log10(2 * nearest)))) : 3;
}

export const ratioText = (speedup: Speedup): string =>
    `${speedup.value.toFixed(decimalsOf(speedup))}×`;

/** Empty where there is none, or the figure is exact. */
export function intervalText(speedup: Speedup): string {
    const { low, high } = speedup;
    if (!isKnown(low) || !isKnown(high) || low === high) return '';
    return [low, high].map((end) => end.toFixed(decimalsOf(speedup))).join(' to ');
}

export function verdictOf({ value, low, high, significant }: Speedup): [Tone, string] {
    if (significant === null) return ['quiet', 'no error bar'];
    if (!significant) return ['quiet', low === high ? 'no change' : 'no clear change'];
    return value > 1 ? ['good', 'faster'] : ['bad', 'slower'];
}

/** Gives the name of what a run and its baseline share. For builds, that is an input on a machine. */
export function workloadNamer({ rows }: Speedups): (run: Run) => string {
    const runs = rows.flatMap((row) => row.runs);
    const isShared = (key: 'config' | 'input'): boolean =>
        runs.every((run) => run[key] === runs[0]?.[key]);
    const [hasOneMachine, hasOneInput] = [isShared('config'), isShared('input')];
    return ({ workload, input, config }) => {
        if (input === undefined || config === undefined) return workload;
        if (hasOneMachine) return input;
        return hasOneInput ? config : `${input} on ${config}`;
    };
}

export const workloadsOf = (compared: Speedups): string[] => [
    ...new Set(compared.rows.flatMap((row) => row.runs).map(workloadNamer(compared))),
];

function pointOf(x: number, speedup: Speedup, heading: string): Point {
    const { value: y, low, high } = speedup;
    const interval = intervalText(speedup);
    const describe = (): string[] => [
        heading,
        `${ratioText(speedup)}${interval && ` (${interval})`}: ${verdictOf(speedup)[1]}`,
    ];
    return { x, y, low, high, describe };
}

/** Each row across the workloads and then their mean or, for one workload, just the rows. */
export function speedupChart(compared: Speedups): Chart {
    const others = compared.rows.filter(({ title }) => title !== compared.baseline);
    const workloads = workloadsOf(compared).slice(0, MOST_COLUMNS);
    const nameOf = workloadNamer(compared);
    const series = (row: Row, index: number, all: Row[]): Layer => {
        const shift = sideBySide(index, all.length);
        const points = row.runs.flatMap((run): Point[] => {
            const place = workloads.indexOf(nameOf(run));
            const point = pointOf(place + shift, run.speedup, `${row.title}: ${nameOf(run)}`);
            const shape = run.in_mean ? undefined : 'ring';
            return place < 0
                ? []
                : [{ ...point, shape, href: links.functions(run.id, run.baseline_id) }];
        });
        const mean = pointOf(workloads.length + shift, row.speedup, `${row.title}: geometric mean`);
        return { kind: 'dots', name: row.title, points: [...points, mean], ...seriesLook(index) };
    };
    const isSeveral = workloads.length > 1;
    const names = isSeveral ? [...workloads, 'Geometric mean'] : others.map(({ title }) => title);
    const dots: Layer[] = isSeveral
        ? others.slice(0, MOST_LINES).map(series)
        : [
              {
                  kind: 'dots',
                  points: others.map((row, x) => pointOf(x, row.speedup, row.title)),
                  ...seriesLook(0),
              },
          ];
    const range: [number, number] = [-0.5, names.length - 0.5];
    const level = range.map((x) => ({ x, y: 1 }));
    const isPartial = dots.some(({ points }) => points.some(({ shape }) => shape));
    return {
        x: {
            label: isSeveral ? 'Workload' : nounOf(compared),
            format: (x) => names[x] ?? '',
            ordinal: true,
            range,
        },
        y: { label: 'Speed-up', format: (value) => `${plain(value)}×` },
        layers: [
            {
                kind: 'line',
                points: level,
                colour: 'trace',
                width: 1,
                dashed: true,
                name: `Baseline: ${compared.baseline ?? ''}`,
            },
            ...dots,
        ],
        keys: isPartial ? [{ name: 'Not in the mean', colour: 'trace', shape: 'ring' }] : [],
    };
}
