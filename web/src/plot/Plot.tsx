// A chart with its legend and tooltip, for the pointer and for the keyboard.

import type { VNode } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';

import { go } from '../lib/address';
import { useWidth } from '../lib/width';
import { Drawing } from './Drawing';
import { type Frame, frameOf, placeOf } from './frame';
import { type Chart, type Point, pointsOf, type Range } from './model';
import { SaveSvg } from './SaveSvg';

const REACH = 32;
const SHORTEST_DRAG = 6;

function pointerOf(event: MouseEvent & { currentTarget: Element }): [number, number] {
    const { left, top } = event.currentTarget.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
}

function nearest(frame: Frame, points: Point[], [pointerX, pointerY]: Range): Point | undefined {
    let [found, least] = [undefined as Point | undefined, REACH ** 2];
    const [from, to] = [frame.valueAt(pointerX - 2 * REACH), frame.valueAt(pointerX + 2 * REACH)];
    for (const point of points) {
        if (point.x < from || point.x > to) continue;
        const [x, y] = placeOf(frame, point);
        const distance = (x - pointerX) ** 2 + (y - pointerY) ** 2;
        if (distance < least) [found, least] = [point, distance];
    }
    return found;
}

function Selection({ frame: { box }, ends }: { frame: Frame; ends: Range }): VNode {
    const [left, width] = [Math.min(...ends), Math.abs(ends[1] - ends[0])];
    const style = {
        left: `${left}px`,
        width: `${width}px`,
        top: `${box.top}px`,
        height: `${box.height}px`,
    };
    return <div class="plot-selection" style={style} />;
}

function Tooltip({ frame, point }: { frame: Frame; point: Point }): VNode {
    const [x, y] = placeOf(frame, point);
    const [heading, ...lines] = point.describe?.() ?? [];
    const side = `${x > frame.width / 2 ? 'left' : 'right'} ${y > frame.height / 2 ? 'up' : 'down'}`;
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

interface PlotProps {
    /** The same object for as long as it shows the same, since a new one is drawn afresh. */
    chart: Chart;
    label: string;
    height?: number;
}

export function Plot({ chart, label, height = 300 }: PlotProps): VNode {
    const host = useRef<HTMLDivElement>(null);
    const [zoomed, setZoomed] = useState<Range>();
    const [pointed, setSpot] = useState<Point>();
    /** Where a drag began, and where it is now. */
    const [dragged, setDragged] = useState<Range>();
    const width = useWidth(host);
    const frame = useMemo(
        () => frameOf(chart, width, height, zoomed),
        [chart, width, height, zoomed],
    );
    const drawing = useMemo(() => width > 0 && <Drawing chart={chart} frame={frame} />, [frame]);

    const points = useMemo(() => {
        const [from, to] = zoomed ?? [-Infinity, Infinity];
        return pointsOf(chart)
            .filter((point) => point.describe && point.x >= from && point.x <= to)
            .sort((a, b) => a.x - b.x);
    }, [chart, zoomed]);

    // A chart that is made afresh has new points, and the reader keeps their place among them.
    const spot =
        points.find((point) => point === pointed) ??
        points.find(({ x, y }) => x === pointed?.x && y === pointed.y);

    const zoomIn = (): void => {
        const [low, high] = frame.range;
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
    const withinBox = (x: number): number =>
        Math.min(frame.box.left + frame.box.width, Math.max(frame.box.left, x));
    const endDrag = (): void => {
        const [from, to] = [Math.min(...(dragged ?? [])), Math.max(...(dragged ?? []))];
        if (to - from >= SHORTEST_DRAG) setZoomed([frame.valueAt(from), frame.valueAt(to)]);
        setDragged(undefined);
    };
    const leave = (): void => {
        setSpot(undefined);
        endDrag();
    };

    return (
        <figure>
            <div
                ref={host}
                class={`plot-area ${spot?.href ? 'pointing' : ''}`}
                style={{ minHeight: `${height}px` }}
                tabIndex={0}
                role="application"
                aria-label={`${label}. The arrow keys move between points.`}
                onMouseDown={(event) => {
                    const x = withinBox(pointerOf(event)[0]);
                    if (chart.zoom && !event.button) setDragged([x, x]);
                }}
                onMouseMove={(event) => {
                    const pointer = pointerOf(event);
                    setSpot(nearest(frame, points, pointer));
                    if (dragged) setDragged([dragged[0], withinBox(pointer[0])]);
                }}
                onMouseUp={endDrag}
                onMouseLeave={leave}
                onBlur={leave}
                onClick={open}
                onDblClick={zoomOut}
                onKeyDown={onKeyDown}
            >
                <div class="plot-drawing">{drawing}</div>
                {dragged && <Selection frame={frame} ends={dragged} />}
                <div aria-live="polite">{spot && <Tooltip frame={frame} point={spot} />}</div>
            </div>
            <figcaption class="plot-tools">
                {zoomed ? (
                    <button type="button" class="link" onClick={zoomOut}>
                        Show all
                    </button>
                ) : (
                    chart.zoom && <span class="when-wide">Drag to zoom</span>
                )}
                <SaveSvg
                    title={label}
                    draw={(wide) => (
                        <Drawing chart={chart} frame={frameOf(chart, wide, height, zoomed)} />
                    )}
                />
            </figcaption>
        </figure>
    );
}
