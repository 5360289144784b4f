// The chart of CPI along a run.

import type { Result, Sample } from '../../api/types';
import * as format from '../../lib/format';
import { type Chart, type Key, type Layer, type Point, seriesColour } from '../../plot/model';

const MOST_KEYS = 10;
const FEW_SAMPLES = 120;
const MANY_SAMPLES = 12_000;
const TREND_STRETCHES = 100;
const LEAST_IN_A_STRETCH = 10;
/** The share of the samples that may lie above the plot, so that they do not flatten the rest. */
const OUTLIERS = 0.005;

const cpiOf = (sample: Sample): number => sample.cpi ?? 0;
const endOf = (sample: Sample): number => sample.start + sample.instructions;

function describe(sample: Sample, group: string): string[] {
    return [
        `CPI ${format.cpi(sample.cpi)}`,
        `${format.count(sample.instructions)} instructions from ${format.count(sample.start)}`,
        `Stands for ${format.percent(sample.weight)} of the run`,
        ...(sample.group === undefined ? [] : [`${group} ${sample.group}`]),
    ];
}

/** Adjoining stretches, as a line that holds each one's CPI. */
function steps(samples: Sample[], pointable: boolean): Point[] {
    const points: Point[] = samples.map((sample) => ({
        x: sample.start,
        y: cpiOf(sample),
        describe: pointable ? () => describe(sample, '') : undefined,
    }));
    const last = samples.at(-1);
    return last ? [...points, { x: endOf(last), y: cpiOf(last) }] : points;
}

/** The weighted mean of each run of neighbours, which shows phases that single samples blur. */
function trend(samples: Sample[]): Point[] {
    const size = Math.max(LEAST_IN_A_STRETCH, Math.ceil(samples.length / TREND_STRETCHES));
    const points = [];
    for (let from = 0; from < samples.length; from += size) {
        const some = samples.slice(from, from + size);
        const mean = (of: (sample: Sample) => number): number =>
            some.reduce((sum, sample) => sum + of(sample) * (sample.weight ?? 0), 0) /
            some.reduce((sum, sample) => sum + (sample.weight ?? 0), 0);
        points.push({ x: mean(({ start }) => start), y: mean(cpiOf) });
    }
    return points;
}

function ceiling(samples: Sample[]): number {
    const sorted = Float64Array.from(samples, cpiOf).sort();
    return sorted[Math.ceil((sorted.length - 1) * (1 - OUTLIERS))] ?? 0;
}

/** The groups, heaviest first. */
function groupsOf(samples: Sample[]): number[] {
    const weights = new Map<number, number>();
    for (const { group, weight } of samples)
        if (group !== undefined) weights.set(group, (weights.get(group) ?? 0) + (weight ?? 0));
    return [...weights].sort((a, b) => b[1] - a[1]).map(([group]) => group);
}

function sampleLayer(samples: Sample[], noun: string): [Layer, Key[]] {
    const groups = groupsOf(samples);
    const named = groups.length > 1 ? groups.slice(0, MOST_KEYS) : [];
    const colours = new Map(named.map((group, rank) => [group, seriesColour(rank)]));
    const isFew = samples.length <= FEW_SAMPLES;
    const isCrowd = samples.length > MANY_SAMPLES;
    const radius = isCrowd ? 1 : samples.length > 1000 ? 1.6 : 2.2;
    const points = samples.map((sample) => ({
        x: sample.start + sample.instructions / 2,
        y: cpiOf(sample),
        radius: isFew ? 3 + 7 * Math.sqrt(sample.weight ?? 0) : radius,
        colour: colours.get(sample.group ?? -1),
        describe: () => describe(sample, noun),
    }));
    const keys = [...colours]
        .sort((a, b) => a[0] - b[0])
        .map(([group, colour]) => ({ name: `${noun} ${group}`, colour }));
    if (named.length && groups.length > named.length)
        keys.push({ name: format.plural(groups.length - named.length, 'other'), colour: 'faint' });
    const layer: Layer = {
        kind: 'dots',
        points,
        colour: named.length ? 'faint' : 'series-0',
        name: named.length ? undefined : 'Sample',
        opacity: isFew ? 0.9 : isCrowd ? 0.3 : 0.55,
    };
    return [layer, keys];
}

const GROUP_NOUNS = new Map([
    ['simpoint', 'Cluster'],
    ['beers', 'Cluster'],
    ['autoregressive', 'Interval'],
]);

export function timelineChart(result: Result, samples: Sample[], reference: Sample[] = []): Chart {
    const value = result.cpi?.value ?? 0;
    const across = [0, result.instructions].map((x) => ({ ...result.cpi, x, y: value }));
    const layers: Layer[] = [];
    let keys: Key[] = [];

    if (result.exact) {
        const points = steps(samples, true);
        layers.push({ kind: 'steps', points, colour: 'series-0', name: 'CPI' });
    } else {
        const [dots, groups] = sampleLayer(
            samples,
            GROUP_NOUNS.get(result.policy.name) ?? 'Section',
        );
        keys = groups;
        if (reference.length) {
            const points = steps(reference, false);
            layers.push({ kind: 'steps', points, colour: 'trace', width: 1, name: 'Detailed run' });
        }
        layers.push(dots);
        if (samples.length > FEW_SAMPLES && !reference.length)
            layers.push({
                kind: 'line',
                points: trend(samples),
                colour: 'trace',
                name: 'Local mean',
            });
        layers.push({ kind: 'band', points: across, colour: 'text', opacity: 0.12 });
    }
    layers.push({
        kind: 'line',
        points: across,
        colour: 'text',
        width: 1,
        dashed: true,
        name: result.exact ? 'Mean' : 'Estimate',
    });

    const top = Math.max(ceiling(samples), ceiling(reference), value) * 1.1;
    return {
        x: { label: 'Instructions', format: format.fineCount, range: [0, result.instructions] },
        y: { label: 'CPI', format: format.plain, range: [0, top] },
        layers,
        keys,
        zoom: true,
    };
}
