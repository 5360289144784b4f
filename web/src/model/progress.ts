// How far a run has come, in words.

import type { Progress, Sweep } from '../api/types';
import { count, duration, isKnown, plural, whole } from '../lib/format';

export const timeLeft = (seconds: number): string =>
    seconds < 1 ? 'almost done' : `${duration(Math.ceil(seconds))} left`;

/** The time that is left, or where that is not known, the instructions so far. */
export function progressText(progress: Progress | null): string {
    if (!progress) return 'starting';
    const { remaining_seconds: remaining, instructions } = progress;
    return isKnown(remaining) ? timeLeft(remaining) : `${count(instructions)} so far`;
}

export function sweepProgressText({ progress }: Sweep): string {
    const { total, queued, running, references, remaining_seconds: remaining } = progress;
    if (!queued && !running && references) return `awaiting ${plural(references, 'detailed run')}`;
    const ended = `${whole(total - queued - running)} of ${whole(total)} runs`;
    return isKnown(remaining) ? `${ended}, ${timeLeft(remaining)}` : ended;
}
