// Where a chart's parts lie at one size, in pixels.

import type { Axis, Chart, Point, Range } from './model';
import { ticksOf, xRange, yRange } from './ranges';
import { abridged, textWidth } from './text';

export const TICK_SIZE = 11;
export const SLANT = 35;
const [SINE, COSINE] = [Math.sin, Math.cos].map((of) => of((SLANT * Math.PI) / 180)) as Range;
const TITLE_ROOM = 22;
const LONGEST_SLANTED = 28;
const LEAST_SLANTED_SPACE = 18;
const [TOP, RIGHT] = [10, 16];
const [X_TICK_SPACE, Y_TICK_SPACE] = [60, 32];

export interface Box {
    left: number;
    top: number;
    width: number;
    height: number;
}

export interface Tick {
    at: number;
    text: string;
}

export interface Frame {
    width: number;
    /** With the axes. */
    height: number;
    /** Within the axes. */
    box: Box;
    range: Range;
    x: (value: number) => number;
    /** A value beyond the top or the bottom is put at that edge. */
    y: (value: number) => number;
    valueAt: (x: number) => number;
    xTicks: Tick[];
    yTicks: Tick[];
    /** The names along the x axis are too long to stand level. */
    slanted: boolean;
}

export const placeOf = ({ x, y }: Frame, point: Point): [number, number] => [
    x(point.x) + (point.shift ?? 0),
    y(point.y),
];

/** From a value to its share of the axis, and back. */
function scaleOf({ log }: Axis, range: Range): Record<'share' | 'value', (of: number) => number> {
    const [forth, back] = log ? [Math.log, Math.exp] : [Number, Number];
    const [low, span] = [forth(range[0]), forth(range[1]) - forth(range[0]) || 1];
    return {
        share: (value) => (forth(value) - low) / span,
        value: (share) => back(low + share * span),
    };
}

const widthOf = (text: string): number => textWidth(text, TICK_SIZE);
const widest = (texts: string[]): number => Math.max(0, ...texts.map(widthOf));

/** Leaves out each tick whose text would touch that of the one before. */
function apart(ticks: Tick[]): Tick[] {
    let end = -Infinity;
    return ticks.filter(({ at, text }) => {
        if (at - widthOf(text) / 2 < end + 4) return false;
        end = at + widthOf(text) / 2;
        return true;
    });
}

/** `height` is that of a chart whose ticks stand level. */
export function frameOf(chart: Chart, width: number, height: number, zoomed?: Range): Frame {
    const [range, heights] = [zoomed ?? xRange(chart), yRange(chart)];
    const [across, up] = [scaleOf(chart.x, range), scaleOf(chart.y, heights)];
    const inner = height - TOP - 2 * TITLE_ROOM;
    const y = (value: number): number =>
        TOP + inner * (1 - Math.min(1, Math.max(0, up.share(value) || 0)));
    const yTicks = ticksOf(chart.y, heights, inner / Y_TICK_SPACE).map((value) => ({
        at: y(value),
        text: chart.y.format(value),
    }));
    const axisWidth = TITLE_ROOM + widest(yTicks.map(({ text }) => text)) + 8;

    const room = width - axisWidth - RIGHT;
    const space = chart.x.ordinal ? LEAST_SLANTED_SPACE : X_TICK_SPACE;
    const values = ticksOf(chart.x, range, room / space);
    const names = values.map(chart.x.format);
    const slanted = Boolean(chart.x.ordinal) && widest(names) + 4 > room / values.length;
    const texts = slanted ? names.map((name) => abridged(name, LONGEST_SLANTED)) : names;
    const overhangs = values.map(
        (value, index) => COSINE * widthOf(texts[index] ?? '') - across.share(value) * room * 0.7,
    );
    const left = Math.max(axisWidth, ...(slanted ? overhangs : []));

    const box = { left, top: TOP, width: width - left - RIGHT, height: inner };
    const x = (value: number): number => left + box.width * across.share(value);
    const ticks = values.map((value, index) => ({ at: x(value), text: texts[index] ?? '' }));
    return {
        width,
        height: height + (slanted ? Math.ceil(SINE * widest(texts)) : 0),
        box,
        range,
        x,
        y,
        valueAt: (at) => across.value((at - left) / box.width),
        xTicks: slanted ? ticks : apart(ticks),
        yTicks,
        slanted,
    };
}
