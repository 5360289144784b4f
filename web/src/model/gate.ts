// Gates in words.

import type { Gate } from '../api/types';
import * as format from '../lib/format';

export const commitName = (commit: string | null, gate: number | null): string =>
    commit ? format.shortHash(commit) : `gate ${gate ?? ''}`;

/** The server starts it with a metric's name as that is typed. */
export const summaryOf = (gate: Gate): string => gate.summary.replace(/^\w+/, format.title);

export const stateOf = (gate: Gate): string => gate.verdict ?? gate.status;

/** How to write the values of a metric: in a cell, and on an axis. */
export function formatsOf(
    metric: string,
): Record<'show' | 'tick', (value: format.Figure) => string> {
    if (metric === 'cpi') return { show: format.cpi, tick: format.plain };
    if (metric.endsWith('mpki')) return { show: format.decimal, tick: format.plain };
    if (metric.endsWith('rate')) return { show: format.percent, tick: format.share };
    return { show: format.closeCount, tick: format.fineCount };
}
