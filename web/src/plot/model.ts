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
    /** It may leave the plot, and so does not decide its range. */
    incidental?: boolean;
}

export type Range = [number, number];

export interface Axis {
    label: string;
    format: (value: number) => string;
    log?: boolean;
    /** The range reaches down to zero. */
    zero?: boolean;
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

function extent(values: Iterable<number>): Range {
    let [low, high] = [Infinity, -Infinity];
    for (const value of values) {
        if (value < low) low = value;
        if (value > high) high = value;
    }
    return low <= high ? [low, high] : [1, 1];
}

function padded(axis: Axis, [low, high]: Range): Range {
    if (axis.ordinal) return [low - 0.5, high + 0.5];
    if (axis.log) {
        const factor = Math.max((high / low) ** MARGIN, 1.15);
        return [low / factor, high * factor];
    }
    if (axis.zero) return [0, high * (1 + MARGIN) || 1];
    const margin = (high - low || Math.abs(high) / 4 || 0.1) * MARGIN;
    return [low - margin, high + margin];
}

function* decisive(chart: Chart): Generator<Point> {
    for (const layer of chart.layers) if (!layer.incidental) yield* layer.points;
}

export function xRange(chart: Chart): Range {
    return chart.x.range ?? padded(chart.x, extent(Array.from(decisive(chart), ({ x }) => x)));
}

export function yRange(chart: Chart): Range {
    const ends = ({ y, low, high }: Point): number[] => [low ?? y, high ?? y];
    return chart.y.range ?? padded(chart.y, extent([...decisive(chart)].flatMap(ends)));
}

/** The ticks of a logarithmic axis: the wider its span, the fewer in each power of ten. */
export function logTicks(low: number, high: number): number[] {
    const span = high / low;
    const steps = span > 3000 ? [1] : span > 15 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 7];
    const ticks = [];
    for (let power = Math.floor(Math.log10(low)); 10 ** power <= high; power++)
        ticks.push(...steps.map((step) => step * 10 ** power));
    return ticks.filter((tick) => tick >= low && tick <= high);
}
