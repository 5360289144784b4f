// Sets up uPlot for a chart: it keeps the scales, the axes and the selection, and we draw the rest.

import uPlot from 'uplot';

import { type Axis, type Chart, logTicks, type Range, xRange, yRange } from './model';
import { FONT_FAMILY, paint, palette } from './paint';

const WHOLE_STEPS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];
const LETTER_WIDTH = 6.5;

const widthOf = (texts: string[]): number =>
    Math.max(0, ...texts.map((text) => text.length)) * LETTER_WIDTH;

function axisOptions(axis: Axis): uPlot.Axis {
    const colour = palette();
    return {
        label: axis.label,
        labelSize: 20,
        labelFont: `12px ${FONT_FAMILY}`,
        font: `11px ${FONT_FAMILY}`,
        stroke: colour('muted'),
        gap: 6,
        ticks: { show: false },
        grid: { show: !axis.ordinal, stroke: colour('grid'), width: 1 },
        values: (_, ticks) => ticks.map(axis.format),
        ...(axis.ordinal && { incrs: WHOLE_STEPS }),
        ...((axis.ticks ?? axis.log) && {
            splits: (_plot, _index, low, high) => axis.ticks ?? logTicks(low, high),
            filter: (_, ticks) => ticks,
        }),
    };
}

/** The least distance between ticks at which their texts stay apart. */
function tickSpace({ x, layers }: Chart): number {
    if (!x.ordinal) return 70;
    const values = new Set(layers.flatMap((layer) => layer.points.map((point) => point.x)));
    return widthOf([...values].map(x.format)) + 10;
}

const scaleOptions = (axis: Axis, range: Range): uPlot.Scale => ({
    time: false,
    distr: axis.log ? 3 : 1,
    range: () => range,
});

export interface View {
    width: number;
    height: number;
    /** The part of the x axis that the reader has zoomed in on. */
    zoomed?: Range;
    onZoom: (range: Range) => void;
}

export function createCanvas(host: HTMLElement, chart: Chart, view: View): uPlot {
    const range = view.zoomed ?? xRange(chart);
    const onSelect = (plot: uPlot): void => {
        const { left, width } = plot.select;
        if (width) view.onZoom([plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x')]);
    };
    const options: uPlot.Options = {
        width: view.width,
        height: view.height,
        padding: [10, 16, 0, 0],
        legend: { show: false },
        cursor: {
            x: false,
            y: false,
            points: { show: false },
            drag: { x: chart.zoom ?? false, y: false, setScale: false, dist: 6 },
        },
        scales: { x: scaleOptions(chart.x, range), y: scaleOptions(chart.y, yRange(chart)) },
        axes: [
            { ...axisOptions(chart.x), size: 26, space: tickSpace(chart) },
            {
                ...axisOptions(chart.y),
                space: 36,
                size: (_, texts: string[] | null) => widthOf(texts ?? []) + 16,
            },
        ],
        series: [{}, { paths: () => null, points: { show: false } }],
        hooks: {
            draw: [
                (plot) => {
                    paint(plot, chart);
                },
            ],
            setSelect: [onSelect],
        },
    };
    return new uPlot(options, [range, yRange(chart)], host);
}
