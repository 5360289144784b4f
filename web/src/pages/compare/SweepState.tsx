import type { VNode } from 'preact';

import type { Sweep } from '../../api/types';
import { whole } from '../../lib/format';
import { State, Tag } from '../../ui/marks';

/** Its status, with the runs that did not do their work. */
export function SweepState({ sweep: { status, progress } }: { sweep: Sweep }): VNode {
    const counts = {
        failed: progress.failed,
        'cut short': progress.cut_short,
        'exited non-zero': progress.nonzero_exit,
        cancelled: status === 'cancelled' ? 0 : progress.cancelled,
        skipped: progress.skipped,
    };
    return (
        <span class="states">
            <State state={status} />
            {Object.entries(counts)
                .filter(([, count]) => count)
                .map(([what, count]) => (
                    <Tag key={what} tone="warn">{`${whole(count)} ${what}`}</Tag>
                ))}
        </span>
    );
}
