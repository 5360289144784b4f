// A chart's layers as the attributes of SVG paths. Dots share paths, as there may be 50,000.

import { type Frame, placeOf } from './frame';
import { type Layer, paint, type Point, type Shape } from './model';

export type Path = Record<string, string | number | undefined>;

const DOT_RADIUS = 4;
/** So small a square looks round, and is drawn much sooner. */
const LARGEST_SPECK = 1.25;
/** One path is no darker where its dots overlap, so translucent dots are dealt among so many. */
const TRANSLUCENT_PATHS = 8;
const DASH = 6;

const short = (value: number): number => Math.round(value * 10) / 10;
const pair = (x: number, y: number): string => `${short(x)} ${short(y)}`;

export function outlineOf(shape: Shape, x: number, y: number, radius: number): string {
    const polygon = (...corners: [number, number][]): string =>
        `M${corners.map(([dx, dy]) => pair(x + dx * radius, y + dy * radius)).join('L')}`;
    if (shape === 'square' || radius <= LARGEST_SPECK) {
        const side = short(1.8 * radius);
        return `M${pair(x - side / 2, y - side / 2)}h${side}v${side}h-${side}z`;
    }
    if (shape === 'triangle') return `${polygon([0, -1.3], [1.2, 0.9], [-1.2, 0.9])}z`;
    if (shape === 'diamond') return `${polygon([0, -1.3], [1.3, 0], [0, 1.3], [-1.3, 0])}z`;
    if (shape === 'cross') return polygon([-1, -1], [1, 1]) + polygon([-1, 1], [1, -1]);
    const [r, arc] = [short(radius), `a${pair(radius, radius)} 0 1 0 `];
    return `M${pair(x - r, y)}${arc}${2 * r} 0${arc}-${2 * r} 0z`;
}

export function lookOf(shape: Shape, colour: string): Path {
    if (shape !== 'ring' && shape !== 'cross') return { fill: paint(colour) };
    const fill = shape === 'ring' ? paint('surface') : 'none';
    return { fill, stroke: paint(colour), 'stroke-width': 2 };
}

function whiskerOf(frame: Frame, point: Point): string {
    if (typeof point.low !== 'number' || typeof point.high !== 'number') return '';
    const [[x], low, high] = [placeOf(frame, point), frame.y(point.low), frame.y(point.high)];
    // One that its dot hides would only blur that.
    if (low - high < 2 * DOT_RADIUS) return '';
    return `M${pair(x, low)}V${short(high)}M${pair(x - 4, low)}h8M${pair(x - 4, high)}h8`;
}

function dotPaths(frame: Frame, layer: Layer): Path[] {
    const paths = new Map<string, { look: Path; d: string }>();
    const add = (key: string, d: string, look: () => Path): void => {
        const path = paths.get(key);
        if (path) path.d += d;
        else if (d) paths.set(key, { look: look(), d });
    };
    const { opacity } = layer;
    for (const [index, point] of layer.points.entries()) {
        if (point.x < frame.range[0] || point.x > frame.range[1]) continue;
        const { colour = layer.colour, shape = layer.shape ?? 'dot', radius = DOT_RADIUS } = point;
        add(colour, whiskerOf(frame, point), () => ({
            stroke: paint(colour),
            'stroke-width': 1.25,
        }));
        add(
            `${colour} ${shape} ${opacity ? index % TRANSLUCENT_PATHS : 0}`,
            outlineOf(shape, ...placeOf(frame, point), radius),
            () => ({ ...lookOf(shape, colour), 'fill-opacity': opacity }),
        );
    }
    return [...paths.values()].map(({ look, d }) => ({ ...look, d }));
}

function linePath({ x, y, range }: Frame, layer: Layer): Path {
    const { points, turn, kind } = layer;
    const seen = points.filter(
        (point, i) =>
            (points[i + 1] ?? point).x >= range[0] && (points[i - 1] ?? point).x <= range[1],
    );
    const step = (point: Point, index: number): string =>
        index && kind === 'steps'
            ? `H${short(x(point.x))}V${short(y(point.y))}`
            : (index ? 'L' : 'M') + pair(x(point.x), y(point.y));
    return {
        d: seen.map(step).join(''),
        fill: 'none',
        stroke: paint(layer.colour),
        'stroke-width': layer.width ?? 1.5,
        'stroke-opacity': layer.opacity,
        'stroke-linejoin': 'round',
        'stroke-dasharray': turn
            ? `${DASH} ${DASH * (turn[1] - 1)}`
            : layer.dashed
              ? '5 4'
              : undefined,
        'stroke-dashoffset': turn && DASH * turn[0],
    };
}

function bandPath({ x, y }: Frame, { points, colour, opacity }: Layer): Path {
    const edge = (end: 'low' | 'high'): string[] =>
        points.map((point) => pair(x(point.x), y(point[end] ?? point.y)));
    const d = `M${[...edge('high'), ...edge('low').reverse()].join('L')}z`;
    return { d, fill: paint(colour), 'fill-opacity': opacity };
}

export function pathsOf(frame: Frame, layer: Layer): Path[] {
    if (!layer.points.length) return [];
    if (layer.kind === 'dots') return dotPaths(frame, layer);
    return [(layer.kind === 'band' ? bandPath : linePath)(frame, layer)];
}
