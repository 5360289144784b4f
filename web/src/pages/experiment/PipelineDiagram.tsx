// A row for each instruction, with its stages along the cycles.

import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';

import { plural } from '../../lib/format';
import { useWidth } from '../../lib/width';
import type { Stage, TracedInstruction } from '../../model/kanata';
import { Swatch } from '../../ui/marks';

const STAGES = new Map([
    ['F', { title: 'Fetch and decode', colour: 'series-5' }],
    ['Ds', { title: 'Waiting to issue', colour: 'series-1' }],
    ['X', { title: 'Execute', colour: 'series-2' }],
    ['Cm', { title: 'Waiting to commit', colour: 'faint' }],
]);

const ROW = 16;
const TEXT_WIDTH = 290;
const LEAST_WIDTH = 720;
const WIDEST_CYCLE = 24;
const TICK_SPACE = 50;
const TICK_STEPS = [5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000];

const stageText = ({ name, start, end }: Stage): string =>
    `${STAGES.get(name)?.title ?? name}: ${plural(end - start, 'cycle')} from ${start}`;

interface RowProps {
    instruction: TracedInstruction;
    y: number;
    x: (cycle: number) => number;
}

function Row({ instruction, y, x }: RowProps): VNode {
    const { text, stages, squashed } = instruction;
    const heading = [text, instruction.function && `in ${instruction.function}`];
    return (
        <g class="instruction" transform={`translate(0 ${y})`} opacity={squashed ? 0.4 : 1}>
            <title>
                {[...heading, ...stages.map(stageText), squashed && 'Squashed']
                    .filter(Boolean)
                    .join('\n')}
            </title>
            <rect width="100%" height={ROW} fill="transparent" />
            <text y={ROW - 4}>{text}</text>
            {stages.map(({ name, start, end }) => (
                <rect
                    key={name}
                    x={x(start)}
                    y={2}
                    width={x(end) - x(start)}
                    height={ROW - 4}
                    fill={`var(--${STAGES.get(name)?.colour ?? 'trace'})`}
                />
            ))}
        </g>
    );
}

export function PipelineDiagram({ instructions }: { instructions: TracedInstruction[] }): VNode {
    const host = useRef<HTMLDivElement>(null);
    const width = Math.max(useWidth(host), LEAST_WIDTH);
    const cycles = instructions.reduce(
        (most, { stages }) => Math.max(most, stages.at(-1)?.end ?? 0),
        1,
    );
    const cycle = Math.min(WIDEST_CYCLE, (width - TEXT_WIDTH - TICK_SPACE / 2) / cycles);
    const x = (at: number): number => TEXT_WIDTH + at * cycle;
    const step = TICK_STEPS.find((one) => one * cycle >= TICK_SPACE) ?? cycles;
    const ticks = Array.from({ length: Math.floor(cycles / step) + 1 }, (_, i) => i * step);
    const height = ROW * (instructions.length + 1);
    return (
        <figure>
            <div ref={host} class="pipeline" tabIndex={0}>
                <svg width={width} height={height} role="img" aria-label="Stages by cycle">
                    <text y={ROW - 5}>Cycle</text>
                    {ticks.map((tick) => (
                        <g key={tick} transform={`translate(${x(tick)})`}>
                            <path d={`M0 ${ROW}V${height}`} stroke="var(--border)" />
                            <text y={ROW - 5} text-anchor="middle">
                                {tick}
                            </text>
                        </g>
                    ))}
                    {instructions.map((instruction, index) => (
                        <Row key={index} instruction={instruction} x={x} y={ROW * (index + 1)} />
                    ))}
                </svg>
            </div>
            <figcaption class="legend">
                {[...STAGES.values()].map(({ title, colour }) => (
                    <span key={title}>
                        <Swatch colour={colour} shape="square" />
                        {title}
                    </span>
                ))}
                <span class="legend-end">Faint rows are on a wrong path.</span>
            </figcaption>
        </figure>
    );
}
