import type { VNode } from 'preact';

import { percent } from '../lib/format';
import { type Share, totalOf } from '../model/stack';
import { paint } from '../plot/model';

interface StackedBarProps {
    shares: Share[];
    height: number;
    /** The part of the width that it takes. */
    fill?: number;
}

/** The shares side by side. */
export function StackedBar({ shares, height, fill = 1 }: StackedBarProps): VNode {
    const total = totalOf(shares);
    const across = (value: number): string => `${(100 * value) / total}%`;
    const shown = shares.filter(({ value }) => value > 0);
    return (
        <svg class="stacked" width={`${100 * fill}%`} height={height} aria-hidden="true">
            {shown.map(({ name, colour, value }, index) => (
                <rect
                    key={name}
                    x={across(totalOf(shown.slice(0, index)))}
                    width={across(value)}
                    height={height}
                    fill={paint(colour)}
                >
                    <title>{`${name}: ${percent(value / total)}`}</title>
                </rect>
            ))}
        </svg>
    );
}
