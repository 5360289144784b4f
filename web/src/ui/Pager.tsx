// Pages of a list. The API's cursors lead only forwards, so the address keeps those passed so far.

import type { VNode } from 'preact';

import { address, changed, go, href } from '../lib/address';

const PAGE = 'page';

/** What to add to a list's query for the page that the address names. */
export function pageOf(query: URLSearchParams): Record<string, string> {
    return Object.fromEntries(new URLSearchParams(query.getAll(PAGE).at(-1)));
}

/** To add to a change of filter or order, which the old cursors do not outlive. */
export const FIRST_PAGE = { [PAGE]: null };

interface PagerProps {
    next?: string | null;
    /** `next` is still that of the page before. */
    stale?: boolean;
}

export function Pager({ next, stale }: PagerProps): VNode | null {
    const { path, query } = address.value;
    const passed = query.getAll(PAGE);
    if (!next && !passed.length) return null;
    const place = [...new URLSearchParams(next?.split('?')[1])].filter(([name]) =>
        ['cursor', 'before'].includes(name),
    );
    const turn = (pages: string[]) => (): void => {
        if (stale) return;
        go(href(path, changed(query, { [PAGE]: pages })));
        scrollTo(0, 0);
    };
    return (
        <nav class="pager" aria-label="Pages">
            <span class="hint">Page {passed.length + 1}</span>
            <button class="button" disabled={!passed.length} onClick={turn(passed.slice(0, -1))}>
                Previous
            </button>
            <button
                class="button"
                disabled={!next}
                onClick={turn([...passed, new URLSearchParams(place).toString()])}
            >
                Next
            </button>
        </nav>
    );
}
