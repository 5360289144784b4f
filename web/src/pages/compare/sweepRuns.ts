// Every run of a sweep, in brief.

import { requestJson } from '../../api/client';
import { IDLE, LIVE, type Resource, useResource } from '../../api/resource';
import type { Items, Summary, Sweep } from '../../api/types';
import { withQuery } from '../../lib/address';
import { isUnfinished } from '../../model/experiment';

export const LARGEST_PAGE = 1000;

export async function readAllPages(response: Response): Promise<Summary[]> {
    let page = (await response.json()) as Items<Summary>;
    const runs = page.items;
    while (page.next) {
        page = await requestJson<Items<Summary>>(page.next);
        runs.push(...page.items);
    }
    return runs;
}

export function useRuns(sweep?: Sweep): Resource<Summary[]> {
    const query = { sweep: sweep?.id, view: 'summary', sort: 'id', limit: LARGEST_PAGE };
    const interval = 2 * LIVE + IDLE * ((sweep?.progress.total ?? 0) / LARGEST_PAGE);
    const isLive = sweep && isUnfinished(sweep);
    return useResource(sweep && withQuery('/v1/experiments', query), {
        read: readAllPages,
        refresh: () => (isLive ? interval : undefined),
        version: isLive ? isLive : JSON.stringify(sweep?.progress),
    });
}
