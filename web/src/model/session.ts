// Who the reader is, and what they may do.

import { createContext } from 'preact';
import { useContext } from 'preact/hooks';

import type { Session } from '../api/types';

export const SessionContext = createContext<Session | undefined>(undefined);

export const useSession = (): Session | undefined => useContext(SessionContext);

export const useMaySubmit = (): boolean => ['submit', 'admin'].includes(useSession()?.role ?? '');
