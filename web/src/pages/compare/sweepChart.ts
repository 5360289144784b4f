// The chart of a metric against one of the fields that a sweep varies.

import type { Summary } from '../../api/types';
import { links } from '../../lib/address';
import * as format from '../../lib/format';
import { STRUCTURE_KEYS } from '../../model/structures';
import { caveatOf, settingText, variedText } from '../../model/experiment';
import {
    isArtifact,
    isNumeric,
    isParameters,
    type Option,
    optionAt,
    quantityOf,
} from '../../model/options';
import { separate } from '../../plot/coincidence';
import { type Axis, type Chart, type Layer, type Point, seriesLook } from '../../plot/model';

export const MOST_LINES = 12;
const MOST_TICKS = 12;
/** Values that span this factor, as sizes of caches do, get a logarithmic axis. */
const WIDE_SPAN = 8;

interface Metric {
    title: string;
    of: (run: Summary) => format.Figure;
    show: (value: format.Figure) => string;
    tick: (value: number) => string;
    /** It shares the CPI's interval, being proportional to the CPI or to its inverse. */
    timed?: boolean;
    inverse?: boolean;
}

const figure = (
    title: string,
    of: Metric['of'],
    show: Metric['show'],
    tick = format.plain,
): Metric => ({
    title,
    of,
    show,
    tick,
});

export const CPI = { ...figure('CPI', (run) => run.cpi, format.cpi), timed: true };

const PREFETCH_COLUMNS = (['l1i', 'l1d', 'l2', 'l3'] as const).flatMap((cache) =>
    (['accuracy', 'coverage', 'lateness'] as const).map(
        (name) => `${cache}_prefetch_${name}` as const,
    ),
);

export const METRICS = new Map<string, Metric>([
    ['cpi', CPI],
    ['ipc', { ...figure('IPC', (run) => run.ipc, format.cpi), timed: true, inverse: true }],
    [
        'cycles',
        { ...figure('Cycles', (run) => run.cycles, format.count, format.fineCount), timed: true },
    ],
    ...STRUCTURE_KEYS.map((key): [string, Metric] => [
        `${key}_mpki`,
        figure(`${format.title(key)} MPKI`, (run) => run[`${key}_mpki`], format.decimal),
    ]),
    ...PREFETCH_COLUMNS.map((key): [string, Metric] => [
        key,
        figure(format.title(key), (run) => run[key], format.percent, format.share),
    ]),
    [
        'row_hit_rate',
        figure('DRAM row hit rate', (run) => run.row_hit_rate, format.percent, format.share),
    ],
    [
        'instructions',
        figure('Instructions', (run) => run.instructions, format.count, format.fineCount),
    ],
    ['error_bar', figure('Error bar', (run) => run.estimated_error, format.percent, format.share)],
    [
        'error',
        figure('True error', (run) => run.measured_error, format.signedPercent, format.share),
    ],
    ['cpu_seconds', figure('CPU seconds', (run) => run.cpu_seconds, format.decimal)],
]);

/** An axis for the texts, in order of size where all are numbers, and each one's place on it. */
function axisOf(
    field: string,
    option: Option | undefined,
    texts: string[],
): [Axis, Map<string, number>] {
    const numbers = texts.map((text) => quantityOf(option, text));
    const areNumbers = texts.length > 1 && numbers.every(Number.isFinite);
    const places = new Map(texts.map((text, i) => [text, areNumbers ? (numbers[i] ?? 0) : i]));
    const names = new Map([...places].map(([text, place]) => [place, text]));
    const axis: Axis = { label: field, format: (place) => names.get(place) ?? '' };
    if (!areNumbers) return [{ ...axis, ordinal: true, range: [-0.5, texts.length - 0.5] }, places];

    const [least, most] = [Math.min(...numbers), Math.max(...numbers)];
    const log = least > 0 && most >= WIDE_SPAN * least;
    if (texts.length > MOST_TICKS) return [{ ...axis, log, format: format.fineCount }, places];
    return [{ ...axis, log, ticks: numbers.toSorted((a, b) => a - b) }, places];
}

function pointOf(run: Summary, metric: Metric, x: number, heading: string): Point[] {
    const y = metric.of(run);
    if (!format.isKnown(y)) return [];
    const scaled = (cpi: format.Figure): number | null => {
        if (!metric.timed || !format.isKnown(cpi) || !run.cpi) return null;
        return metric.inverse ? (cpi ? (y * run.cpi) / cpi : null) : (y * cpi) / run.cpi;
    };
    const ends = metric.inverse ? [run.cpi_high, run.cpi_low] : [run.cpi_low, run.cpi_high];
    const [low = null, high = null] = ends.map(scaled);
    const interval = low === high ? '' : ` (${metric.show(low)} to ${metric.show(high)})`;
    const caveat = caveatOf(run);
    const describe = (): string[] => [
        caveat ? `${heading} (${caveat})` : heading,
        `${metric.title} ${metric.show(y)}${interval}`,
    ];
    const shape = caveat ? 'cross' : undefined;
    return [{ x, y, low, high, radius: 3.5, shape, describe, href: links.experiment(run.id) }];
}

export interface Choice {
    fields: string[];
    /** The field along the x axis. Each combination of the others is a line. */
    field: string;
    metric: Metric;
}

/** The keys of the metrics that some run has, with the one to open on first. */
export function metricsOf(runs: Summary[], fields: string[]): string[] {
    const present = [...METRICS]
        .filter(([, { of }]) => runs.some((run) => format.isKnown(of(run))))
        .map(([key]) => key);
    // Builds run different instructions, so their CPIs do not rank them.
    const areBuilds = fields.includes('binary') && runs.some(({ program }) => isArtifact(program));
    const varied = fields.map((path) => `${path.split('.')[1] ?? ''}_mpki`);
    const wanted = [areBuilds ? 'cycles' : 'cpi', ...varied, 'l1d_mpki'];
    return [...new Set([...wanted.filter((key) => present.includes(key)), ...present])];
}

/** A number if one is varied, or else the names of the cases. */
export function likeliestField(fields: string[], options: Option): string {
    const isNumber = (path: string): boolean =>
        isNumeric(optionAt(options, path) ?? {}) || isParameters(path.replace(/\.[^.]*$/, ''));
    return (
        fields.find((path) => path !== 'seed' && isNumber(path)) ??
        fields.find((path) => path === 'name') ??
        fields[0] ??
        ''
    );
}

/** Where there is no order to join them in, the dots of one value stand side by side. */
export const sideBySide = (index: number, count: number): number =>
    (index - (count - 1) / 2) * Math.min(0.15, 0.6 / count);

/** Also gives the number of lines that there are, of which it may show only some. */
export function sweepChart(runs: Summary[], options: Option, choice: Choice): [Chart, number] {
    const { fields, field, metric } = choice;
    const textOf = (run: Summary, path: string): string => variedText(options, run, path);
    const follows = (path: string, leader: string): boolean => {
        const values = new Map(runs.map((run) => [textOf(run, leader), textOf(run, path)]));
        return (
            values.size > 1 &&
            runs.every((run) => values.get(textOf(run, leader)) === textOf(run, path))
        );
    };
    // Fields that change together need be named only once.
    const naming = fields.filter(
        (path) =>
            path !== field && !follows(path, field) && (path === 'name' || !follows(path, 'name')),
    );
    const lineOf = (run: Summary): string =>
        naming
            .filter((path) => run.varied?.[path] !== undefined)
            .map((path) => settingText([path, textOf(run, path)]))
            .join(', ');
    const texts = [...new Set(runs.map((run) => textOf(run, field)))];
    const [x, places] = axisOf(field, optionAt(options, field), texts);

    const lines = new Map<string, Summary[]>();
    for (const run of runs) {
        const name = lineOf(run);
        if (!lines.get(name)?.push(run)) lines.set(name, [run]);
    }
    const shown = [...lines].slice(0, MOST_LINES);
    const layers = shown.flatMap(([name, members], index): Layer[] => {
        const shift = x.ordinal ? sideBySide(index, shown.length) : 0;
        const points = members
            .flatMap((run) => {
                const text = textOf(run, field);
                const heading = name ? `${text}, ${name}` : text;
                return pointOf(run, metric, (places.get(text) ?? 0) + shift, heading);
            })
            .sort((a, b) => a.x - b.x);
        const dots: Layer = { kind: 'dots', points, name, ...seriesLook(index) };
        const sound = points
            .filter(({ shape }) => !shape)
            .map((point) => ({ x: point.x, y: point.y }));
        return x.ordinal ? [dots] : [{ kind: 'line', points: sound, colour: dots.colour }, dots];
    });
    const isMarked = layers.some(({ points }) => points.some(({ shape }) => shape));
    const chart: Chart = {
        x,
        y: { label: metric.title, format: metric.tick },
        layers,
        keys: isMarked
            ? [{ name: 'Cut short, or exited non-zero', colour: 'trace', shape: 'cross' }]
            : [],
    };
    separate(chart);
    return [chart, lines.size];
}
