// The SVG element of a plot, with its legend. The screen and the saved file both use it.

import type { ComponentChildren, VNode } from 'preact';

import { type Key, paint } from './model';
import { lookOf, outlineOf } from './paths';
import { textWidth, wrapped } from './text';

const SIZE = 12;
const LINE = 18;
const INDENT = 20;
const GAP = 14;

function Mark({ colour, shape = 'dot' }: Key): VNode {
    if (shape === 'band') return <path d="M0 -8h14v8h-14z" fill={paint(colour)} opacity={0.25} />;
    if (shape !== 'line' && shape !== 'dashed')
        return <path d={outlineOf(shape, 8, -4, 4)} {...lookOf(shape, colour)} />;
    const dashes = shape === 'dashed' ? '4 2' : undefined;
    return (
        <path d="M0 -4h16" stroke={paint(colour)} stroke-width={1.5} stroke-dasharray={dashes} />
    );
}

/** The entries in rows, and the height that they take. */
function legendOf(keys: Key[], width: number): [VNode[], number] {
    let [x, y] = [Infinity, 0];
    const entries = keys.map((key, index) => {
        const lines = wrapped(key.name, SIZE, width - INDENT);
        const end = INDENT + textWidth(key.name, SIZE);
        if (x + end > width) [x, y] = [0, y + LINE];
        const place = `translate(${Math.round(x)} ${y})`;
        [x, y] = [x + end + GAP, y + LINE * (lines.length - 1)];
        return (
            <g key={index} transform={place}>
                <Mark {...key} />
                {lines.map((line, row) => (
                    <text key={row} x={INDENT} y={LINE * row}>
                        {line}
                    </text>
                ))}
            </g>
        );
    });
    return [entries, keys.length ? y + 6 : 0];
}

interface SheetProps {
    width: number;
    /** Without the legend. */
    height: number;
    keys: Key[];
    /** The legend stands above, where the plot is too tall to be seen whole. */
    keysFirst?: boolean;
    children: ComponentChildren;
}

export function Sheet({ width, height, keys, keysFirst, children }: SheetProps): VNode {
    const [entries, legendHeight] = legendOf(keys, width);
    const bottom = height + legendHeight;
    return (
        <svg
            class="sheet"
            width={width}
            height={bottom}
            viewBox={`0 0 ${width} ${bottom}`}
            fill={paint('axis')}
            font-size={SIZE}
        >
            <g transform={keysFirst ? `translate(0 ${legendHeight})` : undefined}>{children}</g>
            <g transform={keysFirst ? undefined : `translate(0 ${height})`}>{entries}</g>
        </svg>
    );
}
