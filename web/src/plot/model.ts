// What a plot shows, apart from how it is drawn. Colours are names of CSS variables.

export interface Point {
    x: number;
    y: number;
    /** The ends of its interval. */
    low?: number | null;
    high?: number | null;
    colour?: string;
    /** Of a dot, in pixels. */
    radius?: number;
    shape?: 'ring' | 'cross';
    label?: string;
    /** Its tooltip: a heading, and then lines. Without one it cannot be pointed at. */
    describe?: () => string[];
    href?: string;
}

export interface Layer {
    /** `steps` holds each point's value until the next. `dots` have whiskers for intervals. */
    kind: 'line' | 'steps' | 'band' | 'dots';
    /** In the order of x. */
    points: Point[];
    colour: string;
    /** Its entry in the legend. */
    name?: string;
    dashed?: boolean;
    opacity?: number;
    /** Of a line, in pixels. */
    width?: number;
}

export type Range = [number, number];

export interface Axis {
    label: string;
    format: (value: number) => string;
    log?: boolean;
    /** In place of a range that fits the points. */
    range?: Range;
    /** In place of evenly spaced ticks. */
    ticks?: number[];
    /** Its values are whole numbers that stand for things, such as commits. */
    ordinal?: boolean;
}

export interface Chart {
    x: Axis;
    y: Axis;
    layers: Layer[];
    /** Dragging across it zooms in. */
    zoom?: boolean;
}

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

const pointsOf = (chart: Chart): Point[] => chart.layers.flatMap(({ points }) => points);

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

export function logTicks(low: number, high: number): number[] {
    const steps = LOG_STEPS.find(([factor]) => high / low > factor)?.[1] ?? [];
    const ticks = [];
    for (let power = Math.floor(Math.log10(low)); 10 ** power <= high; power++)
        ticks.push(...steps.map((step) => step * 10 ** power));
    return ticks.filter((tick) => tick >= low && tick <= high);
}
