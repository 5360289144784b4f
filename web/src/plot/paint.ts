// Draws a chart's layers on uPlot's canvas, in device pixels.

import uPlot from 'uplot';

import type { Chart, Layer, Point } from './model';

export const FONT_FAMILY = 'Inter, system-ui, sans-serif';
const DOT_RADIUS = 4;
const LABEL_SIZE = 12;

/** From values to the canvas. */
export interface Frame {
    x: (value: number) => number;
    /** A value beyond the top or the bottom is put at that edge. */
    y: (value: number) => number;
    /** Device pixels for each of CSS. */
    scale: number;
}

export function frameOf(plot: uPlot): Frame {
    const { top, height } = plot.bbox;
    return {
        x: (value) => plot.valToPos(value, 'x', true),
        y: (value) => Math.min(top + height, Math.max(top, plot.valToPos(value, 'y', true))),
        scale: uPlot.pxRatio,
    };
}

export type Palette = (name: string) => string;

/** The colours of the theme as it is now. */
export function palette(): Palette {
    const style = getComputedStyle(document.documentElement);
    const colours = new Map<string, string>();
    return (name) => {
        const colour = colours.get(name) ?? style.getPropertyValue(`--${name}`);
        colours.set(name, colour);
        return colour;
    };
}

interface Brush extends Frame {
    context: CanvasRenderingContext2D;
    colour: Palette;
    box: uPlot.BBox;
}

function paintLine({ context, x, y, scale }: Brush, layer: Layer): void {
    context.lineWidth = (layer.width ?? 1.5) * scale;
    context.setLineDash(layer.dashed ? [5 * scale, 4 * scale] : []);
    context.beginPath();
    let last: Point | undefined;
    for (const point of layer.points) {
        if (last && layer.kind === 'steps') context.lineTo(x(point.x), y(last.y));
        context.lineTo(x(point.x), y(point.y));
        last = point;
    }
    context.stroke();
}

function paintBand({ context, x, y }: Brush, { points }: Layer): void {
    context.beginPath();
    for (const point of points) context.lineTo(x(point.x), y(point.high ?? point.y));
    for (const point of [...points].reverse()) context.lineTo(x(point.x), y(point.low ?? point.y));
    context.fill();
}

function paintWhisker({ context, x, y, scale }: Brush, { x: value, low, high }: Point): void {
    if (typeof low !== 'number' || typeof high !== 'number') return;
    // One that its dot hides would only blur that.
    if (y(low) - y(high) < 2 * DOT_RADIUS * scale) return;
    const [centre, cap] = [x(value), 4 * scale];
    context.beginPath();
    context.moveTo(centre, y(low));
    context.lineTo(centre, y(high));
    for (const end of [low, high]) {
        context.moveTo(centre - cap, y(end));
        context.lineTo(centre + cap, y(end));
    }
    context.stroke();
}

function paintDot({ context, colour, scale }: Brush, point: Point, x: number, y: number): void {
    const radius = (point.radius ?? DOT_RADIUS) * scale;
    // So small a square looks round, and takes a tenth of the time.
    if (radius <= 1.25 * scale) {
        context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
        return;
    }
    context.beginPath();
    if (point.shape === 'cross') {
        for (const slope of [1, -1]) {
            context.moveTo(x - radius, y - slope * radius);
            context.lineTo(x + radius, y + slope * radius);
        }
    } else {
        context.arc(x, y, radius, 0, 2 * Math.PI);
    }
    if (!point.shape) {
        context.fill();
        return;
    }
    context.save();
    context.fillStyle = colour('surface');
    context.lineWidth = 2 * scale;
    context.fill();
    context.stroke();
    context.restore();
}

function paintDots(brush: Brush, layer: Layer): void {
    const { context, box } = brush;
    context.lineWidth = 1.25 * brush.scale;
    let current = layer.colour;
    for (const point of layer.points) {
        const x = brush.x(point.x);
        if (x < box.left || x > box.left + box.width) continue;
        const colour = point.colour ?? layer.colour;
        if (colour !== current) context.fillStyle = context.strokeStyle = brush.colour(colour);
        current = colour;
        paintWhisker(brush, point);
        paintDot(brush, point, x, brush.y(point.y));
    }
}

const overlap = (a: uPlot.BBox, b: uPlot.BBox): boolean =>
    Math.max(a.left, b.left) < Math.min(a.left + a.width, b.left + b.width) &&
    Math.max(a.top, b.top) < Math.min(a.top + a.height, b.top + b.height);

/** Puts each label on the first side of its dot where it hides nothing, or else leaves it out. */
function paintLabels({ context, colour, box, x, y, scale }: Brush, points: Point[]): void {
    const [gap, height] = [8 * scale, (LABEL_SIZE + 2) * scale];
    const taken = points.map((point) => {
        return { left: x(point.x) - gap / 2, top: y(point.y) - gap / 2, width: gap, height: gap };
    });
    context.font = `500 ${LABEL_SIZE * scale}px ${FONT_FAMILY}`;
    context.fillStyle = colour('text');
    // An outline keeps lines from striking a label through.
    context.strokeStyle = colour('surface');
    context.lineWidth = 4 * scale;
    context.lineJoin = 'round';
    context.textAlign = 'left';
    context.textBaseline = 'middle';
    for (const { label = '', ...point } of points) {
        const { width } = context.measureText(label);
        const [right, left, centre] = [gap, -gap - width, -width / 2];
        const [above, below, level] = [-gap / 2 - height, gap / 2, -height / 2];
        const sides = [
            [right, above],
            [right, level],
            [left, above],
            [left, level],
            [centre, above - gap / 2],
            [right, below],
            [left, below],
        ] as const;
        const place = sides
            .map(([dx, dy]) => ({ left: x(point.x) + dx, top: y(point.y) + dy, width, height }))
            .filter((side) => side.left > box.left && side.left + width < box.left + box.width)
            .filter((side) => side.top > 0 && side.top + height < box.top + box.height)
            .find((side) => !taken.some((other) => overlap(side, other)));
        if (!place) continue;
        taken.push(place);
        context.strokeText(label, place.left, place.top + height / 2);
        context.fillText(label, place.left, place.top + height / 2);
    }
}

const PAINTERS = { line: paintLine, steps: paintLine, band: paintBand, dots: paintDots };

export function paint(plot: uPlot, chart: Chart): void {
    const { ctx: context, bbox: box } = plot;
    const brush = { ...frameOf(plot), context, box, colour: palette() };
    for (const layer of chart.layers) {
        context.save();
        if (layer.kind !== 'dots') {
            context.beginPath();
            context.rect(box.left, 0, box.width, context.canvas.height);
            context.clip();
        }
        context.setLineDash([]);
        context.lineJoin = 'round';
        context.globalAlpha = layer.opacity ?? 1;
        context.fillStyle = context.strokeStyle = brush.colour(layer.colour);
        PAINTERS[layer.kind](brush, layer);
        context.restore();
    }
    context.save();
    paintLabels(
        brush,
        chart.layers.flatMap((layer) => layer.points.filter((point) => point.label)),
    );
    context.restore();
}
