// The page's address. It is all in the fragment, so the server needs no route for each page.

import { Store } from './store';

export interface Address {
    /** Such as `/experiments/12`, still percent-encoded. */
    path: string;
    query: URLSearchParams;
}

type Value = string | number | null | undefined;
export type Query = URLSearchParams | Record<string, Value | Value[]>;

function read({ pathname, hash }: URL | Location): Address {
    if (pathname.startsWith('/docs')) return { path: '/docs', query: new URLSearchParams() };
    const [, path = '', query = ''] = /^#?([^?]*)\??(.*)$/s.exec(hash) ?? [];
    return { path: path || '/', query: new URLSearchParams(query) };
}

export const address = new Store(read(location));
addEventListener('hashchange', () => {
    address.set(read(location));
});

function toParams(query: Query): URLSearchParams {
    if (query instanceof URLSearchParams) return query;
    const params = new URLSearchParams();
    for (const [name, values] of Object.entries(query))
        for (const value of [values].flat())
            if (value !== null && value !== undefined && value !== '')
                params.append(name, String(value));
    return params;
}

/** A path with its query, which leaves out what is empty. */
export function withQuery(path: string, query: Query = {}): string {
    const text = toParams(query).toString().replaceAll('%3A', ':').replaceAll('%2C', ',');
    return text ? `${path}?${text}` : path;
}

export const href = (path: string, query?: Query): string => `/#${withQuery(path, query)}`;

/** A copy of `query` in which the names of `changes` have their new values, or none. */
export function changed(
    query: URLSearchParams,
    changes: Record<string, Value | Value[]>,
): URLSearchParams {
    const kept = [...query].filter(([name]) => !(name in changes));
    return new URLSearchParams([...kept, ...toParams(changes)]);
}

export function go(target: string): void {
    location.assign(target);
}

/** Changes the address without adding to the browser's history. */
export function replace(target: string): void {
    address.set(read(new URL(target, location.href)));
    try {
        history.replaceState(null, '', target);
    } catch {
        // Safari limits how often this may be done, and fast typing can reach that limit.
    }
}

export function changeQuery(changes: Record<string, Value | Value[]>): void {
    replace(href(address.value.path, changed(address.value.query, changes)));
}

export const links = {
    experiment: (id: number): string => href(`/experiments/${id}`),
    functions: (id: number, baseline: number): string =>
        href('/compare/functions', { id, baseline }),
    sweep: (id: number): string => href(`/sweeps/${id}`),
    gate: (id: number): string => href(`/gates/${id}`),
    series: (name: string): string => href(`/series/${encodeURIComponent(name)}`),
};
