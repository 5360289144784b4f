import type { VNode } from 'preact';

import { capitalised } from '../../lib/format';
import { caveatOf, type Ending } from '../../model/experiment';
import { State } from '../../ui/marks';

/** A run's status, which says "Done" only of one that did its work. */
export function RunState(run: Ending & { status: string }): VNode {
    const caveat = run.status === 'done' && caveatOf(run);
    if (!caveat) return <State state={run.status} />;
    return <span class="state tone-warn">{capitalised(caveat)}</span>;
}
