// Reads a path of the API for a component, keeps it fresh, and rides out an outage.

import { useCallback, useEffect, useRef, useState } from 'preact/hooks';

import { type ApiError, asApiError, outage, request } from './client';

export interface Resource<T> {
    data?: T;
    error?: ApiError;
    /** `data` is still that of an earlier path. */
    stale: boolean;
    reload: () => void;
}

interface Options<T> {
    /** Milliseconds until it is read again, or nothing once it can no longer change. */
    refresh?: (data: T) => number | undefined;
    /** Reads the body, which is otherwise JSON. */
    read?: (response: Response) => Promise<T>;
    /** Show the last path's data until the next has come. */
    keep?: boolean;
    /** It is read again whenever this changes. */
    version?: unknown;
}

interface Reading<T> {
    path?: string;
    data?: T;
    error?: ApiError;
}

export const LIVE = 700;
export const IDLE = 4000;
/** For what has ended, but can still be deleted or gain a reference. */
export const SELDOM = 15_000;
/** Much work ends within a moment, so the first readings of what is live come this soon. */
const FIRST_RESTS = [150, 300];
const LONGEST_RETRY = 4000;
/** A slow answer is not asked for again until this many times as long has passed. */
const REST = 3;
const LONGEST_REST = 15_000;

/** Waits that long, and then until the page can be seen. */
function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
        const whenSeen = (): void => {
            if (!document.hidden) resolve();
            else document.addEventListener('visibilitychange', whenSeen, { once: true, signal });
        };
        setTimeout(whenSeen, milliseconds);
    });
}

/** An answer that repeats the last gives the same object, so that nothing is drawn again. */
function jsonReader<T>(): (response: Response) => Promise<T> {
    let last: { text: string; data: T } | undefined;
    return async (response) => {
        const text = await response.text();
        if (text !== last?.text) last = { text, data: JSON.parse(text) as T };
        return last.data;
    };
}

async function follow<T>(
    path: string,
    options: { current: Options<T> },
    signal: AbortSignal,
    show: (reading: Reading<T>) => void,
): Promise<void> {
    const readJson = jsonReader<T>();
    const firstRests = [...FIRST_RESTS];
    let shown: T | undefined;
    for (let retry = LIVE; ;) {
        const start = performance.now();
        let delay: number | undefined;
        try {
            const response = await request(path, { signal });
            const data = await (options.current.read ?? readJson)(response);
            if (signal.aborted) return;
            outage.set('');
            if (data !== shown) show({ path, data });
            shown = data;
            delay = options.current.refresh?.(data);
            if (delay === LIVE) delay = firstRests.shift() ?? LIVE;
            retry = LIVE;
        } catch (thrown) {
            if (signal.aborted) return;
            const error = asApiError(thrown);
            if (error.isOutage) outage.set(error.message);
            if (error.isOutage || error.status === 429) delay = retry;
            else if (error.status !== 401) show({ path, error });
            retry = Math.min(retry * 1.5, LONGEST_RETRY);
        }
        if (delay === undefined) return;
        const took = performance.now() - start;
        await pause(Math.max(delay, Math.min(REST * took, LONGEST_REST)), signal);
    }
}

/** With no path, nothing is read. */
export function useResource<T>(path: string | undefined, options: Options<T> = {}): Resource<T> {
    const [reading, setReading] = useState<Reading<T>>({});
    const [reloads, setReloads] = useState(0);
    const latest = useRef(options);
    latest.current = options;

    useEffect(() => {
        const controller = new AbortController();
        if (path) void follow(path, latest, controller.signal, setReading);
        return () => {
            controller.abort();
        };
    }, [path, reloads, options.version]);

    const reload = useCallback(() => {
        setReloads((count) => count + 1);
    }, []);
    const stale = reading.path !== path;
    if (stale) return { data: options.keep ? reading.data : undefined, stale, reload };
    return { data: reading.data, error: reading.error, stale, reload };
}
