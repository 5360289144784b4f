// Requests to the public API, and what they show of the server: whether it is there, and whether
// it lets us in.

import { remembered, Store } from '../lib/store';
import type { Problem } from './types';

export const token = remembered('axpsim.token');

/** Why the server cannot be used just now, or nothing. */
export const outage = new Store('');

/** The server has asked for a token, or for another, since the reader last signed in. */
export const refused = new Store(false);

const UNREACHABLE = 'The server cannot be reached';

export class ApiError extends Error {
    /** `status` is 0 where there was no answer. */
    constructor(
        message: string,
        readonly status = 0,
        readonly field = '',
    ) {
        super(message);
    }

    get isOutage(): boolean {
        return [0, 502, 503, 504].includes(this.status);
    }
}

/** Besides our own errors, only a broken connection is thrown. */
export const asApiError = (error: unknown): ApiError =>
    error instanceof ApiError ? error : new ApiError(UNREACHABLE);

async function problemOf(response: Response): Promise<ApiError> {
    // A proxy's own errors are not problem documents.
    const problem = (await response.json().catch(() => ({}))) as Partial<Problem>;
    const detail = problem.detail ?? `The server answered ${response.status}`;
    return new ApiError(detail, response.status, problem.field);
}

/** Gives any answer, even an error. */
export function send(path: string, init: RequestInit = {}): Promise<Response> {
    const headers = new Headers(init.headers);
    if (token.value && !headers.has('Authorization'))
        headers.set('Authorization', `Bearer ${token.value}`);
    return fetch(path, { ...init, headers });
}

export async function request(path: string, init?: RequestInit): Promise<Response> {
    const sent = token.value;
    const response = await send(path, init);
    if (response.ok) return response;
    if (response.status === 401 && sent === token.value) {
        refused.set(true);
        token.set('');
    }
    throw await problemOf(response);
}

export async function requestJson<T>(path: string, init?: RequestInit): Promise<T> {
    return (await (await request(path, init)).json()) as T;
}

export const post = <T>(path: string, body?: BodyInit): Promise<T> =>
    requestJson<T>(path, { method: 'POST', body });

export const remove = (path: string): Promise<Response> => request(path, { method: 'DELETE' });

export interface Excerpt {
    text: string;
    /** There is more than `text`. */
    cut: boolean;
}

const EXCERPT_BYTES = 128 * 1024;

/** The start of a body that may be far too long to show. */
export async function readExcerpt(response: Response): Promise<Excerpt> {
    const reader = response.body?.getReader();
    const decoder = new TextDecoder();
    let text = '';
    for (let room = EXCERPT_BYTES; reader;) {
        const { value } = await reader.read();
        if (!value) break;
        text += decoder.decode(value.subarray(0, room), { stream: true });
        room -= value.length;
        if (room < 0) {
            await reader.cancel();
            return { text, cut: true };
        }
    }
    return { text: text + decoder.decode(), cut: false };
}
