// A page of experiments, which can be sorted and selected from.

import type { VNode } from 'preact';

import { post } from '../../api/client';
import type { Summary } from '../../api/types';
import { changeQuery, href, links } from '../../lib/address';
import * as format from '../../lib/format';
import { isUnfinished, nameAt } from '../../model/experiment';
import { progressText } from '../../model/progress';
import { useMaySubmit } from '../../model/session';
import { Action } from '../../ui/controls';
import { Icon } from '../../ui/Icon';
import { Table } from '../../ui/layout';
import { Labels, ProgressBar, State, Time } from '../../ui/marks';
import { FIRST_PAGE } from '../../ui/Pager';
import { useCaptions } from './captions';

/** Each with its key for sorting and its classes. */
const COLUMNS = [
    ['Experiment', 'name', ''],
    ['Machine', 'preset', 'when-wide'],
    ['Policy', 'policy', 'when-wide'],
    ['Status', 'status', ''],
    ['CPI', 'cpi', 'figure'],
    ['Error bar', 'estimated_error', 'figure when-wide'],
    ['Est. speed-up', 'estimated_speedup', 'figure when-widest'],
    ['Instructions', 'instructions', 'figure when-widest'],
    ['Submitted', 'id', 'figure when-widest'],
] as const;

function Heading({ column, sort }: { column: (typeof COLUMNS)[number]; sort: string }): VNode {
    const [name, key, classes] = column;
    const order = sort === key ? 'ascending' : sort === `-${key}` ? 'descending' : undefined;
    const next = order === 'ascending' || (!order && key === 'id') ? `-${key}` : key;
    return (
        <th class={classes} aria-sort={order}>
            <button
                type="button"
                class="sorter"
                onClick={() => {
                    changeQuery({ ...FIRST_PAGE, sort: next });
                }}
            >
                {name}
                {order && <Icon name={order === 'ascending' ? 'up' : 'down'} />}
            </button>
        </th>
    );
}

function Status({ run }: { run: Summary }): VNode {
    if (run.status !== 'running')
        return (
            <span title={run.failure ?? undefined}>
                <State state={run.status} />
                {run.reused && <span class="hint when-wide"> reused</span>}
                {Boolean(run.exit_code) && <span class="hint"> exit {run.exit_code}</span>}
            </span>
        );
    return (
        <span class="progress" title={run.progress?.phase ?? undefined}>
            <ProgressBar fraction={run.progress?.fraction ?? undefined} />
            <span class="hint">{progressText(run.progress)}</span>
        </span>
    );
}

function Name({ run, caption }: { run: Summary; caption?: string }): VNode {
    return (
        <div class="name-cell">
            <a class="row-title" href={links.experiment(run.id)}>
                <span class="id">{run.id}</span> {run.name ?? nameAt(run, 'binary', run.program)}
            </a>
            <span class="hint" title={caption}>
                {caption}
            </span>
            <Labels labels={run.labels} />
        </div>
    );
}

function RowAction({ run, onChange }: { run: Summary; onChange: () => void }): VNode | null {
    if (!useMaySubmit()) return null;
    if (isUnfinished(run)) {
        const cancel = (): Promise<void> => post(`/v1/experiments/${run.id}/cancel`).then(onChange);
        return <Action look="icon" icon="stop" label={`Cancel ${run.id}`} run={cancel} />;
    }
    const label = `Run ${run.id} again with changes`;
    return (
        <a
            class="button button-icon"
            href={href('/new', { from: run.id })}
            aria-label={label}
            title={label}
        >
            <Icon name="again" />
        </a>
    );
}

export interface Selection {
    ids: number[];
    set: (ids: number[]) => void;
}

function Tick(props: { label: string; ids: number[]; selection: Selection }): VNode {
    const { label, ids, selection } = props;
    const others = selection.ids.filter((id) => !ids.includes(id));
    const held = selection.ids.length - others.length;
    return (
        <input
            type="checkbox"
            aria-label={label}
            checked={held === ids.length}
            indeterminate={held > 0 && held < ids.length}
            onChange={({ currentTarget }) => {
                selection.set(currentTarget.checked ? [...others, ...ids] : others);
            }}
        />
    );
}

interface TableProps {
    runs: Summary[];
    sort: string;
    selection: Selection;
    onChange: () => void;
}

export function ExperimentTable({ runs, sort, selection, onChange }: TableProps): VNode {
    const captions = useCaptions(runs);
    return (
        <Table class="experiments">
            <thead>
                <tr>
                    <th class="tight">
                        <Tick
                            label="Select all"
                            ids={runs.map(({ id }) => id)}
                            selection={selection}
                        />
                    </th>
                    {COLUMNS.map((column) => (
                        <Heading key={column[1]} column={column} sort={sort} />
                    ))}
                    <th class="tight">
                        <span class="unseen">Actions</span>
                    </th>
                </tr>
            </thead>
            <tbody>
                {runs.map((run) => (
                    <tr
                        key={run.id}
                        class={selection.ids.includes(run.id) ? 'selected' : undefined}
                    >
                        <td class="tight">
                            <Tick label={`Select ${run.id}`} ids={[run.id]} selection={selection} />
                        </td>
                        <td class="elastic">
                            <Name run={run} caption={captions.get(run.id)} />
                        </td>
                        <td class="when-wide">{run.preset}</td>
                        <td class="when-wide">{run.policy}</td>
                        <td class="status-cell">
                            <Status run={run} />
                        </td>
                        <td class="figure strong">{format.cpi(run.cpi)}</td>
                        <td class="figure when-wide">{format.errorBar(run.estimated_error)}</td>
                        <td class="figure when-widest">{format.times(run.estimated_speedup)}</td>
                        <td class="figure when-widest">{format.count(run.instructions)}</td>
                        <td class="figure when-widest muted">
                            <Time at={run.created_at} />
                        </td>
                        <td class="tight">
                            <RowAction run={run} onChange={onChange} />
                        </td>
                    </tr>
                ))}
            </tbody>
        </Table>
    );
}
