// Series with the same values would hide each other.

import { type Chart, type Layer, type Point, pointsOf } from './model';
import { yRange } from './ranges';

/** Values within this share of the axis look the same. */
const NEAR = 0.01;
const SHIFT = 7;

/** Joins each item to the first group whose first it is like. */
function groupsOf<T>(items: T[], isLike: (a: T, b: T) => boolean): T[][] {
    const groups: [T, ...T[]][] = [];
    for (const item of items)
        if (!groups.find(([first]) => isLike(first, item))?.push(item)) groups.push([item]);
    return groups.filter((group) => group.length > 1);
}

/** Sets dots that coincide side by side, and has lines that share a stretch take turns. */
export function separate(chart: Chart): void {
    const [low, high] = yRange(chart);
    const isNear = (a: number, b = NaN): boolean => Math.abs(a - b) <= NEAR * (high - low);

    const columns = new Map<number, Point[]>();
    const dots = chart.layers.filter(({ kind }) => kind === 'dots');
    for (const point of pointsOf({ ...chart, layers: dots }))
        if (!columns.get(point.x)?.push(point)) columns.set(point.x, [point]);
    for (const column of columns.values())
        for (const group of groupsOf(column, (a, b) => isNear(a.y, b.y)))
            for (const [index, point] of group.entries())
                point.shift = SHIFT * (index - (group.length - 1) / 2);

    const shareStretch = (a: Layer, b: Layer): boolean => {
        const heights = new Map(b.points.map(({ x, y }) => [x, y]));
        const meets = a.points.map(({ x, y }) => isNear(y, heights.get(x)));
        return meets.some((here, index) => here && meets[index + 1]);
    };
    const lines = chart.layers.filter(({ kind }) => kind === 'line');
    const groups = lines.reduce<Layer[][]>((found, line) => {
        const met = found.filter((group) => group.some((other) => shareStretch(line, other)));
        return [...found.filter((group) => !met.includes(group)), [...met.flat(), line]];
    }, []);
    for (const group of groups.filter(({ length }) => length > 1))
        for (const [index, line] of group.entries()) line.turn = [index, group.length];
}
