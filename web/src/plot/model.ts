// What a plot shows, apart from how it is drawn. Colours are names of CSS variables.

export type Shape = 'dot' | 'square' | 'triangle' | 'diamond' | 'ring' | 'cross';

export interface Point {
    x: number;
    y: number;
    /** The ends of its interval. */
    low?: number | null;
    high?: number | null;
    colour?: string;
    /** Of a dot, in pixels. */
    radius?: number;
    shape?: Shape;
    /** Pixels to the right of x, so that it does not hide another. */
    shift?: number;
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
    /** Of its dots, unless they have their own. */
    shape?: Shape;
    dashed?: boolean;
    /** Lines that coincide show a dash each in turn: this one's place, and their number. */
    turn?: [number, number];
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

/** An entry of the legend. */
export interface Key {
    name: string;
    colour: string;
    shape?: Shape | 'band' | 'line' | 'dashed';
}

export interface Chart {
    x: Axis;
    y: Axis;
    layers: Layer[];
    /** Entries of the legend besides the named layers. */
    keys?: Key[];
    /** Dragging across it zooms in. */
    zoom?: boolean;
}

const SERIES_COLOURS = 12;
const SERIES_SHAPES = ['dot', 'square', 'triangle', 'diamond'] as const;

/** The name of the colour for the nth of several things in a plot. */
export const seriesColour = (index: number): string => `series-${index % SERIES_COLOURS}`;

/** Shapes tell them apart in print, and for a reader who cannot tell the colours. */
export const seriesLook = (index: number): Pick<Layer, 'colour' | 'shape'> => ({
    colour: seriesColour(index),
    shape: SERIES_SHAPES[index % SERIES_SHAPES.length],
});

export const paint = (colour: string): string => `var(--${colour})`;

export const pointsOf = (chart: Chart): Point[] => chart.layers.flatMap(({ points }) => points);

export function keysOf({ layers, keys = [] }: Chart): Key[] {
    const keyOf = ({ name, colour, kind, shape, dashed, points }: Layer): Key[] => {
        const line = dashed ? 'dashed' : 'line';
        const shapes = { dots: shape, band: 'band', line, steps: line } as const;
        return name && points.length ? [{ name, colour, shape: shapes[kind] }] : [];
    };
    return [...layers.flatMap(keyOf), ...keys];
}
