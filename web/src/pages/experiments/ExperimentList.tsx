// The experiments that match some filters, kept fresh, with what can be done to a selection.

import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';

import { asApiError, post, remove } from '../../api/client';
import { IDLE, LIVE, type Resource, useResource } from '../../api/resource';
import type { Items, Summary } from '../../api/types';
import { changed, href, withQuery } from '../../lib/address';
import { plural } from '../../lib/format';
import { isUnfinished } from '../../model/experiment';
import { useMaySubmit } from '../../model/session';
import { Action } from '../../ui/controls';
import { Loaded } from '../../ui/layout';
import { pageOf, Pager } from '../../ui/Pager';
import { ExperimentTable, type Selection } from './ExperimentTable';

export type List = Resource<Items<Summary>> & { sort: string };

/** `query` is the page's own, and gives the order and the page. */
export function useList(filters: URLSearchParams, query: URLSearchParams, usual = '-id'): List {
    const sort = query.get('sort') ?? usual;
    const wanted = changed(filters, { view: 'summary', sort, ...pageOf(query) });
    const resource = useResource<Items<Summary>>(withQuery('/v1/experiments', wanted), {
        refresh: ({ items }) => (items.some(isUnfinished) ? LIVE : IDLE),
        keep: true,
    });
    return { ...resource, sort };
}

/** One that has ended since it was selected needs no cancelling. */
function unlessEnded(error: unknown): void {
    if (asApiError(error).status !== 409) throw error;
}

function SelectionBar({ selection, list }: { selection: Selection; list: List }): VNode {
    const { ids, set } = selection;
    const maySubmit = useMaySubmit();
    const ended = list.data?.items.filter((run) => !isUnfinished(run)).map(({ id }) => id) ?? [];
    const unfinished = ids.filter((id) => !ended.includes(id));
    const cancel = async (): Promise<void> => {
        for (const id of unfinished) await post(`/v1/experiments/${id}/cancel`).catch(unlessEnded);
        list.reload();
    };
    const discard = async (): Promise<void> => {
        for (const [index, id] of ids.entries()) {
            await remove(`/v1/experiments/${id}`);
            set(ids.slice(index + 1));
        }
    };
    const question = {
        title: `Delete ${plural(ids.length, 'experiment')}?`,
        text: 'Results and output are deleted too. This cannot be undone.',
        agree: 'Delete',
    };
    return (
        <div class="selection-bar" role="group" aria-label="Selection">
            <strong>{ids.length} selected</strong>
            <a class="button button-primary" href={href('/compare', { ids: ids.join() })}>
                Compare
            </a>
            {maySubmit && unfinished.length > 0 && <Action label="Cancel" run={cancel} />}
            {maySubmit && (
                <Action
                    label="Delete"
                    question={question}
                    run={() => discard().finally(list.reload)}
                />
            )}
            <button
                type="button"
                class="button button-plain"
                onClick={() => {
                    set([]);
                }}
            >
                Clear
            </button>
        </div>
    );
}

export function ExperimentList({ list, empty }: { list: List; empty: ComponentChildren }): VNode {
    const [ids, set] = useState<number[]>([]);
    const selection = { ids, set };
    return (
        <Loaded resource={list}>
            {({ items, next }) => (
                <div aria-busy={list.stale}>
                    {items.length ? (
                        <ExperimentTable
                            runs={items}
                            sort={list.sort}
                            selection={selection}
                            onChange={list.reload}
                        />
                    ) : (
                        empty
                    )}
                    <Pager next={next} stale={list.stale} />
                    {ids.length > 0 && <SelectionBar selection={selection} list={list} />}
                </div>
            )}
        </Loaded>
    );
}
