// Places for the names of dots.

import { type Box, type Frame, placeOf } from './frame';
import type { Point } from './model';
import { textWidth } from './text';

export const LABEL_SIZE = 12;
const GAP = 8;

const overlap = (a: Box, b: Box): boolean =>
    Math.max(a.left, b.left) < Math.min(a.left + a.width, b.left + b.width) &&
    Math.max(a.top, b.top) < Math.min(a.top + a.height, b.top + b.height);

/** Puts each label on the first side of its dot where it hides nothing, or else leaves it out. */
export function labelsOf(frame: Frame, points: Point[]): (Box & { text: string })[] {
    const { box } = frame;
    const height = LABEL_SIZE + 2;
    const taken = points.map((point): Box => {
        const [x, y] = placeOf(frame, point);
        return { left: x - GAP / 2, top: y - GAP / 2, width: GAP, height: GAP };
    });
    return points.flatMap((point) => {
        const [[x, y], text] = [placeOf(frame, point), point.label ?? ''];
        const width = textWidth(text, LABEL_SIZE);
        const [right, left, centre] = [GAP, -GAP - width, -width / 2];
        const [above, below, level] = [-GAP / 2 - height, GAP / 2, -height / 2];
        const sides = [
            [right, above],
            [right, level],
            [left, above],
            [left, level],
            [centre, above - GAP / 2],
            [right, below],
            [left, below],
        ] as const;
        const place = sides
            .map(([dx, dy]) => ({ left: x + dx, top: y + dy, width, height }))
            .filter((side) => side.left > box.left && side.left + width < box.left + box.width)
            .filter((side) => side.top > 0 && side.top + height < box.top + box.height)
            .find((side) => !taken.some((other) => overlap(side, other)));
        if (!place) return [];
        taken.push(place);
        return [{ ...place, text }];
    });
}
