// The experiments that match some filters, kept fresh, with what can be done to a selection.

import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';

import { post, remove } from '../../api/client';
import { IDLE, LIVE, type Resource, useResource } from '../../api/resource';
import type { Items, Summary } from '../../api/types';
import { changed, href, withQuery } from '../../lib/address';
import { plural } from '../../lib/format';
import { isUnfinished } from '../../model/experiment';
import { useSession } from '../../model/session';
import { Action } from '../../ui/controls';
import { Loaded } from '../../ui/layout';
import { pageOf, Pager } from '../../ui/Pager';
import { actOnEach, targetsOf } from './bulk';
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

/** Changes when a row comes, goes or ends. */
export const versionOf = ({ data }: Resource<Items<Summary>>): string | undefined =>
    data?.items.map((run) => `${run.id} ${isUnfinished(run)}`).join();

function SelectionBar({ selection, list }: { selection: Selection; list: List }): VNode {
    const { ids, set } = selection;
    const shown = list.stale ? [] : (list.data?.items ?? []);
    const targets = targetsOf(ids, shown, useSession());
    const unfinished = shown.filter((run) => ids.includes(run.id) && isUnfinished(run));
    const stoppable = targetsOf(ids, unfinished, useSession());
    const hidden = ids.length - shown.filter(({ id }) => ids.includes(id)).length;
    const cancel = (): Promise<void> =>
        actOnEach(stoppable.ids, (id) => post(`/v1/experiments/${id}/cancel`), [404, 409]);
    const discard = (): Promise<void> => {
        set(ids.filter((id) => !targets.ids.includes(id)));
        return actOnEach(targets.ids, (id) => remove(`/v1/experiments/${id}`), [404]);
    };
    const question = {
        title: `Delete ${plural(targets.ids.length, 'experiment')}?`,
        text: `Results and output are deleted too. This cannot be undone. ${targets.spared}`,
        agree: 'Delete',
    };
    return (
        <div class="selection-bar" role="group" aria-label="Selection">
            <strong>
                {ids.length} selected{hidden > 0 && !list.stale && `, ${hidden} not shown`}
            </strong>
            <a class="button button-primary" href={href('/compare', { ids: ids.join() })}>
                Compare
            </a>
            {unfinished.length > 0 && (
                <Action
                    label="Cancel"
                    denied={stoppable.denied}
                    run={() => cancel().finally(list.reload)}
                />
            )}
            <Action
                label="Delete"
                denied={targets.denied}
                question={question}
                run={() => discard().finally(list.reload)}
            />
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
