// A chart as SVG.

import type { VNode } from 'preact';
import { useId } from 'preact/hooks';

import { type Frame, SLANT, TICK_SIZE } from './frame';
import { LABEL_SIZE, labelsOf } from './labels';
import { type Chart, keysOf, paint, pointsOf } from './model';
import { pathsOf } from './paths';
import { Sheet } from './Sheet';
import { abridged } from './text';

/** What fits along the y axis. */
const LONGEST_LABEL = 36;

interface DrawingProps {
    chart: Chart;
    frame: Frame;
}

function Axes({ chart, frame }: DrawingProps): VNode {
    const { box, xTicks, yTicks, slanted } = frame;
    const bottom = box.top + box.height;
    const grid = [
        ...yTicks.map(({ at }) => `M${box.left} ${at}h${box.width}`),
        ...(chart.x.ordinal ? [] : xTicks.map(({ at }) => `M${at} ${box.top}V${bottom}`)),
    ];
    return (
        <>
            <path d={grid.join('')} stroke={paint('grid')} />
            <path
                d={`M${box.left} ${box.top}V${bottom}h${box.width}`}
                fill="none"
                stroke={paint('border-strong')}
            />
            <g font-size={TICK_SIZE} text-anchor="end">
                {yTicks.map(({ at, text }) => (
                    <text key={at} x={box.left - 6} y={at + 4}>
                        {text}
                    </text>
                ))}
            </g>
            <g font-size={TICK_SIZE} text-anchor={slanted ? 'end' : 'middle'}>
                {xTicks.map(({ at, text }) => (
                    <text
                        key={at}
                        transform={`translate(${at} ${bottom + 16}) rotate(${slanted ? -SLANT : 0})`}
                    >
                        {text}
                    </text>
                ))}
            </g>
            <g text-anchor="middle">
                <text x={box.left + box.width / 2} y={frame.height - 7}>
                    {chart.x.label}
                </text>
                <text transform={`translate(12 ${box.top + box.height / 2}) rotate(-90)`}>
                    {abridged(chart.y.label, LONGEST_LABEL)}
                </text>
            </g>
        </>
    );
}

function Labels({ chart, frame }: DrawingProps): VNode {
    const labels = labelsOf(
        frame,
        pointsOf(chart).filter(({ label }) => label),
    );
    // The outline keeps lines from striking a label through.
    return (
        <g
            font-size={LABEL_SIZE}
            fill={paint('text')}
            stroke={paint('surface')}
            stroke-width={4}
            stroke-linejoin="round"
            paint-order="stroke"
        >
            {labels.map(({ left, top, text }, index) => (
                <text key={index} x={left} y={top + LABEL_SIZE - 1}>
                    {text}
                </text>
            ))}
        </g>
    );
}

export function Drawing({ chart, frame }: DrawingProps): VNode {
    const { box, width, height } = frame;
    const clip = useId();
    return (
        <Sheet width={width} height={height} keys={keysOf(chart)}>
            <clipPath id={clip}>
                <rect x={box.left} width={box.width} height={height} />
            </clipPath>
            <Axes chart={chart} frame={frame} />
            {chart.layers.map((layer, index) => (
                <g key={index} clip-path={layer.kind === 'dots' ? undefined : `url(#${clip})`}>
                    {pathsOf(frame, layer).map((path, key) => (
                        <path key={key} {...path} />
                    ))}
                </g>
            ))}
            <Labels chart={chart} frame={frame} />
        </Sheet>
    );
}
