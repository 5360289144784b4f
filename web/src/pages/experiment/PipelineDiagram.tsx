// A row for each instruction, with its stages along the cycles.

import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';

import { plural } from '../../lib/format';
import { useWidth } from '../../lib/width';
import type { Stage, TracedInstruction } from '../../model/kanata';
import { type Key, paint } from '../../plot/model';
import { evenTicks } from '../../plot/ranges';
import { SaveSvg } from '../../plot/SaveSvg';
import { Sheet } from '../../plot/Sheet';

const STAGES = new Map([
    ['F', { title: 'Fetch and decode', colour: 'series-5' }],
    ['Ds', { title: 'Waiting to issue', colour: 'series-1' }],
    ['X', { title: 'Execute', colour: 'series-2' }],
    ['Cm', { title: 'Waiting to commit', colour: 'faint' }],
]);

const ROW = 16;
const TEXT_WIDTH = 290;
const LEAST_WIDTH = 640;
const WIDEST_CYCLE = 24;
const TICK_SPACE = 50;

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
            <rect width="100%" height={ROW} fill="none" pointer-events="all" />
            <text y={ROW - 4} font-family="monospace" font-size={11} fill={paint('text')}>
                {text}
            </text>
            {stages.map(({ name, start, end }) => (
                <rect
                    key={name}
                    x={x(start)}
                    y={2}
                    width={x(end) - x(start)}
                    height={ROW - 4}
                    fill={paint(STAGES.get(name)?.colour ?? 'trace')}
                />
            ))}
        </g>
    );
}

interface DiagramProps {
    instructions: TracedInstruction[];
}

function Diagram({ instructions, width }: DiagramProps & { width: number }): VNode {
    const cycles = instructions.reduce(
        (most, { stages }) => Math.max(most, stages.at(-1)?.end ?? 0),
        1,
    );
    const cycle = Math.min(WIDEST_CYCLE, (width - TEXT_WIDTH - TICK_SPACE / 2) / cycles);
    const x = (at: number): number => TEXT_WIDTH + at * cycle;
    const height = ROW * (instructions.length + 1);
    const keys = [...STAGES.values()].map(({ title, colour }): Key => ({
        name: title,
        colour,
        shape: 'square',
    }));
    return (
        <Sheet width={width} height={height} keys={keys} keysFirst>
            <text y={ROW - 5}>Cycle</text>
            {evenTicks([0, cycles], (cycles * cycle) / TICK_SPACE, 1).map((tick) => (
                <g key={tick} transform={`translate(${x(tick)})`}>
                    <path d={`M0 ${ROW}V${height}`} stroke={paint('grid')} />
                    <text y={ROW - 5} text-anchor="middle">
                        {tick}
                    </text>
                </g>
            ))}
            {instructions.map((instruction, index) => (
                <Row key={index} instruction={instruction} x={x} y={ROW * (index + 1)} />
            ))}
        </Sheet>
    );
}

export function PipelineDiagram({ instructions }: DiagramProps): VNode {
    const host = useRef<HTMLDivElement>(null);
    const width = Math.max(useWidth(host), LEAST_WIDTH);
    const draw = (wide: number): VNode => <Diagram instructions={instructions} width={wide} />;
    return (
        <figure>
            <div ref={host} class="pipeline" tabIndex={0} role="img" aria-label="Stages by cycle">
                {draw(width)}
            </div>
            <figcaption class="plot-tools">
                Faint rows are on a wrong path. <SaveSvg title="Pipeline" draw={draw} />
            </figcaption>
        </figure>
    );
}
