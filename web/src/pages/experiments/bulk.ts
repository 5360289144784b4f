// Cancelling or deleting the ticked rows of a list.

import { ApiError, asApiError } from '../../api/client';
import type { Session, Summary } from '../../api/types';
import { plural } from '../../lib/format';
import { denialOf } from '../../model/session';

export interface Targets {
    ids: number[];
    /** Says which of the ticked rows are left alone, or is empty. */
    spared: string;
    denied?: string;
}

/** Only rows that the reader sees, and may change, are acted on. */
export function targetsOf(ticked: number[], shown: Summary[], session?: Session): Targets {
    const seen = shown.filter(({ id }) => ticked.includes(id));
    const own = seen.filter(({ owner }) => !denialOf(session, [owner]));
    const [hidden, foreign] = [ticked.length - seen.length, seen.length - own.length];
    const spared = [
        hidden && `${plural(hidden, 'ticked row')} that this list does not show`,
        foreign && `${plural(foreign, 'row')} that you may not change`,
    ].filter(Boolean);
    return {
        ids: own.map(({ id }) => id),
        spared: spared.length ? `Left alone: ${spared.join(', and ')}.` : '',
        denied: seen.length
            ? denialOf(
                  session,
                  seen.map(({ owner }) => owner),
              )
            : 'This list shows none of the ticked rows.',
    };
}

/** Goes on past a refusal, and then throws the first. One of the statuses `moot` is no refusal. */
export async function actOnEach(
    ids: number[],
    act: (id: number) => Promise<unknown>,
    moot: number[],
): Promise<void> {
    const refusals: ApiError[] = [];
    for (const id of ids)
        await act(id).catch((thrown: unknown) => {
            const error = asApiError(thrown);
            if (error.isOutage) throw error;
            if (!moot.includes(error.status)) refusals.push(error);
        });
    const [first] = refusals;
    if (first)
        throw new ApiError(
            `${refusals.length} of ${ids.length} refused: ${first.message}`,
            first.status,
        );
}
