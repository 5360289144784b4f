// Who the reader is, and what they may do.

import { createContext } from 'preact';
import { useContext } from 'preact/hooks';

import type { Session } from '../api/types';

export const SessionContext = createContext<Session | undefined>(undefined);

export const useSession = (): Session | undefined => useContext(SessionContext);

/**
 * Why the session may not submit work, or nothing. With `owners`, why it may not change what
 * belongs to them.
 */
export function denialOf(
    session: Session | undefined,
    owners?: (string | null)[],
): string | undefined {
    if (session?.role === 'admin') return undefined;
    if (session?.role !== 'submit') return 'Your token may only read.';
    if (!owners || owners.includes(session.name)) return undefined;
    const names = [...new Set(owners.filter(Boolean))];
    return names.length
        ? `Only ${names.join(', ')} or an admin may do this.`
        : 'Only an admin may change what was made without a token.';
}

export const useDenial = (owners?: (string | null)[]): string | undefined =>
    denialOf(useSession(), owners);
