// Gates in words.

import type { Gate, GateCheck, Interval } from '../api/types';
import * as format from '../lib/format';

export const commitName = (commit: string | null, gate: number | null): string =>
    commit ? format.shortHash(commit) : `gate ${gate ?? ''}`;

/** The server starts it with a metric's name as that is typed. */
export const summaryOf = (gate: Gate): string => gate.summary.replace(/^\w+/, format.title);

export const stateOf = (gate: Gate): string =>
    gate.verdict ?? (gate.queued ? 'queued' : gate.status);

/** Who, besides an admin, may accept and pin the runs of a gate's series. */
export const keepersOf = (gate: Gate): (string | null)[] => [
    gate.series_owner,
    ...gate.series_members,
];

/**
 * The candidate as its verdict saw it. Against a threshold that is the baseline with the change,
 * which is known more closely than either run's own figure.
 */
export function judgedValue({ kind, baseline, candidate, change }: GateCheck): Interval {
    if (kind !== 'threshold' || !baseline || !change) return candidate;
    const moved = (by: number): number => baseline.value * (1 + by);
    const { value, low, high } = change;
    return {
        value: moved(value),
        low: low === null ? null : moved(low),
        high: high === null ? null : moved(high),
    };
}

/** How to write the values of a metric: in a cell, and on an axis. */
export function formatsOf(
    metric: string,
): Record<'show' | 'tick', (value: format.Figure) => string> {
    if (metric === 'cpi') return { show: format.cpi, tick: format.plain };
    if (metric.endsWith('mpki')) return { show: format.decimal, tick: format.plain };
    if (metric.endsWith('rate')) return { show: format.percent, tick: format.share };
    return { show: format.closeCount, tick: format.fineCount };
}
