import type { ComponentChildren, VNode } from 'preact';

import { caveatOf, type Ending, settingText } from '../../model/experiment';
import { Tag, Wrapping } from '../../ui/marks';

interface RowNameProps {
    row: { title: string; settings: Record<string, string>; runs: Ending[] };
    children?: ComponentChildren;
}

/** A comparison's row by its whole title, which wraps rather than lose what sets it apart. */
export function RowName({ row: { title, settings, runs }, children }: RowNameProps): VNode {
    const caveat = runs.map(caveatOf).find(Boolean);
    return (
        <th
            scope="row"
            class="row-name"
            title={Object.entries(settings).map(settingText).join(', ')}
        >
            <Wrapping text={title} /> {caveat && <Tag tone="warn">{caveat}</Tag>} {children}
        </th>
    );
}
