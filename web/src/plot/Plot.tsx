// A chart with its legend and tooltip, for the pointer and for the keyboard.

import type { VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type uPlot from 'uplot';

import { go } from '../lib/address';
import { useStore } from '../lib/store';
import { theme } from '../lib/theme';
import { useWidth } from '../lib/width';
import { Swatch } from '../ui/marks';
import { createCanvas } from './canvas';
import { type Chart, type Layer, type Point, type Range, xRange } from './model';
import { frameOf } from './paint';

const REACH = 32;

export interface Key {
    name: string;
    colour: string;
    shape?: string;
}

/** Gives each point's place within the plot, in CSS pixels. */
function placer(plot: uPlot): (point: Point) => [number, number] {
    const { x, y, scale } = frameOf(plot);
    return (point) => [x(point.x) / scale, y(point.y) / scale];
}

function nearest(plot: uPlot, points: Point[], event: MouseEvent): Point | undefined {
    const { left, top } = plot.root.getBoundingClientRect();
    const [pointerX, pointerY] = [event.clientX - left, event.clientY - top];
    const place = placer(plot);
    let [found, least] = [undefined as Point | undefined, REACH ** 2];
    const valueAt = (x: number): number => plot.posToVal(x * frameOf(plot).scale, 'x', true);
    const [from, to] = [valueAt(pointerX - REACH), valueAt(pointerX + REACH)];
    for (const point of points) {
        if (point.x < from || point.x > to) continue;
        const [x, y] = place(point);
        const distance = (x - pointerX) ** 2 + (y - pointerY) ** 2;
        if (distance < least) [found, least] = [point, distance];
    }
    return found;
}

function Tooltip({ plot, point }: { plot: uPlot; point: Point }): VNode {
    const [x, y] = placer(plot)(point);
    const [heading, ...lines] = point.describe?.() ?? [];
    const side = `${x > plot.width / 2 ? 'left' : 'right'} ${y > plot.height / 2 ? 'up' : 'down'}`;
    return (
        <div class="plot-spot" style={{ left: `${x}px`, top: `${y}px` }}>
            <div class="plot-tip" data-side={side}>
                <strong>{heading}</strong>
                {lines.map((line) => (
                    <div key={line}>{line}</div>
                ))}
            </div>
        </div>
    );
}

const SHAPES = { dots: 'dot', band: 'band', line: 'line', steps: 'line' };

const keyOf = ({ name, colour, kind, dashed, points }: Layer): Key[] =>
    name && points.length ? [{ name, colour, shape: dashed ? 'dashed' : SHAPES[kind] }] : [];

interface PlotProps {
    /** The same object for as long as it shows the same, since a new one is drawn afresh. */
    chart: Chart;
    label: string;
    height?: number;
    /** Entries of the legend besides the named layers. */
    keys?: Key[];
}

export function Plot({ chart, label, height = 300, keys = [] }: PlotProps): VNode {
    const host = useRef<HTMLDivElement>(null);
    const [plot, setPlot] = useState<uPlot>();
    const [zoomed, setZoomed] = useState<Range>();
    const [pointed, setSpot] = useState<Point>();
    const width = useWidth(host);
    const look = useStore(theme);

    useEffect(() => {
        if (!host.current || !width) return undefined;
        const view = { width, height, zoomed, onZoom: setZoomed };
        const made = createCanvas(host.current, chart, view);
        setPlot(made);
        return () => {
            made.destroy();
        };
    }, [chart, width, height, zoomed, look]);

    const points = useMemo(() => {
        const [from, to] = zoomed ?? [-Infinity, Infinity];
        return chart.layers
            .flatMap((layer) => layer.points)
            .filter((point) => point.describe && point.x >= from && point.x <= to)
            .sort((a, b) => a.x - b.x);
    }, [chart, zoomed]);

    // A chart that is made afresh has new points, and the reader keeps their place among them.
    const spot =
        points.find((point) => point === pointed) ??
        points.find(({ x, y }) => x === pointed?.x && y === pointed.y);

    const zoomIn = (): void => {
        const [low, high] = zoomed ?? xRange(chart);
        const half = (high - low) / 4;
        const centre = Math.min(high - half, Math.max(low + half, spot?.x ?? low + 2 * half));
        setZoomed([centre - half, centre + half]);
    };
    const zoomOut = (): void => {
        setZoomed(undefined);
    };
    const open = (): void => {
        if (spot?.href) go(spot.href);
    };
    const onKeyDown = (event: KeyboardEvent): void => {
        const at = spot ? points.indexOf(spot) : -1;
        const step = event.shiftKey ? Math.ceil(points.length / 20) : 1;
        const to = { ArrowLeft: at - step, ArrowRight: at + step, Home: 0, End: Infinity }[
            event.key
        ];
        if (event.ctrlKey || event.metaKey || event.altKey) return;
        if (to !== undefined) setSpot(points[Math.max(0, Math.min(points.length - 1, to))]);
        else if (event.key === 'Enter') open();
        else if (event.key === '+' && chart.zoom) zoomIn();
        else if (event.key === '-' || event.key === 'Escape') zoomOut();
        else return;
        event.preventDefault();
    };
    const leave = (): void => {
        setSpot(undefined);
    };

    return (
        <figure class="plot">
            <div
                class={`plot-area ${spot?.href ? 'pointing' : ''}`}
                tabIndex={0}
                role="application"
                aria-label={`${label}. The arrow keys move between points.`}
                onMouseMove={(event) => {
                    setSpot(plot && nearest(plot, points, event));
                }}
                onMouseLeave={leave}
                onBlur={leave}
                onClick={open}
                onDblClick={zoomOut}
                onKeyDown={onKeyDown}
            >
                <div ref={host} style={{ height: `${height}px` }} />
                <div aria-live="polite">{spot && plot && <Tooltip plot={plot} point={spot} />}</div>
            </div>
            <figcaption class="legend">
                {[...chart.layers.flatMap(keyOf), ...keys].map(({ name, colour, shape }) => (
                    <span key={name}>
                        <Swatch colour={colour} shape={shape} />
                        {name}
                    </span>
                ))}
                {zoomed ? (
                    <button type="button" class="link legend-end" onClick={zoomOut}>
                        Show all
                    </button>
                ) : (
                    chart.zoom && <span class="legend-end">Drag to zoom</span>
                )}
            </figcaption>
        </figure>
    );
}
