import type { VNode } from 'preact';

import type { Range } from '../plot/model';
import type { Tone } from './layout';

interface IntervalBarProps {
    interval: { value: number; low: number | null; high: number | null };
    /** The values at its two ends. */
    range: Range;
    /** Where no change lies. */
    origin: number;
    limit?: number | null;
    tone: Tone;
}

/** A value with its interval, on a scale that the rows of a table share. */
export function IntervalBar({ interval, range, origin, limit, tone }: IntervalBarProps): VNode {
    const { value, low, high } = interval;
    const share = (at: number): number => (100 * (at - range[0])) / (range[1] - range[0] || 1);
    const at = (place: number): { left: string } => ({ left: `${share(place)}%` });
    return (
        <span class={`interval tone-${tone}`} aria-hidden="true">
            <span class="interval-origin" style={at(origin)} />
            {typeof limit === 'number' && <span class="interval-limit" style={at(limit)} />}
            <span
                class="interval-span"
                style={{ ...at(low ?? value), right: `${100 - share(high ?? value)}%` }}
            />
            <span class="interval-value" style={at(value)} />
        </span>
    );
}

/** The range that holds all of the intervals and the other values. */
export function rangeOf(intervals: IntervalBarProps['interval'][], ...others: number[]): Range {
    const ends = intervals.flatMap(({ value, low, high }) => [low ?? value, high ?? value]);
    return [Math.min(...ends, ...others), Math.max(...ends, ...others)];
}
