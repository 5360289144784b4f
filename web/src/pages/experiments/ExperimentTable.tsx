// A page of experiments, which can be sorted and selected from.

import type { VNode } from 'preact';

import { post } from '../../api/client';
import type { Summary } from '../../api/types';
import { changeQuery, href, links } from '../../lib/address';
import * as format from '../../lib/format';
import { caveatOf, isUnfinished, nameAt } from '../../model/experiment';
import { progressText } from '../../model/progress';
import { useDenial } from '../../model/session';
import { Action, FormLink } from '../../ui/controls';
import { Icon } from '../../ui/Icon';
import { Table } from '../../ui/layout';
import { Labels, Owner, ProgressBar, Time, Wrapping } from '../../ui/marks';
import { FIRST_PAGE } from '../../ui/Pager';
import { useCaptions } from './captions';
import { RunState } from './RunState';

/** Each with its key for sorting and its classes. */
const COLUMNS = [
    ['Experiment', 'name', ''],
    ['Machine', 'preset', 'when-wide'],
    ['Policy', 'policy', 'when-wide'],
    ['Status', 'status', ''],
    ['Cycles', 'cycles', 'figure'],
    ['CPI', 'cpi', 'figure when-wide'],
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
                <RunState {...run} />
                {run.reused && <span class="hint when-wide"> reused</span>}
            </span>
        );
    return (
        <span class="progress" title={run.progress?.phase ?? undefined}>
            <ProgressBar fraction={run.progress?.fraction ?? undefined} />
            <span class="hint">{progressText(run.progress)}</span>
        </span>
    );
}

export function Name({ run, caption }: { run: Summary; caption?: string }): VNode {
    return (
        <>
            <div class="name-cell">
                <a class="row-title" href={links.experiment(run.id)}>
                    <span class="id">{run.id}</span>{' '}
                    {run.name ?? nameAt(run, 'binary', run.program)}
                </a>
                <Owner owner={run.owner} />
                <Labels labels={run.labels} />
            </div>
            <p class="hint caption" title={caption}>
                <span class="when-narrow">
                    {run.preset} · {run.policy}
                    {caption && ' · '}
                </span>
                <Wrapping text={caption ?? ''} />
            </p>
        </>
    );
}

function RowAction({ run, onChange }: { run: Summary; onChange: () => void }): VNode {
    const denied = useDenial([run.owner]);
    if (isUnfinished(run)) {
        const cancel = (): Promise<void> => post(`/v1/experiments/${run.id}/cancel`).then(onChange);
        return (
            <Action
                look="icon"
                icon="stop"
                label={`Cancel ${run.id}`}
                denied={denied}
                run={cancel}
            />
        );
    }
    const label = `Run ${run.id} again with changes`;
    return (
        <FormLink look="icon" icon="again" label={label} href={href('/new', { from: run.id })} />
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
                        <td class="elastic name">
                            <Name run={run} caption={captions.get(run.id)} />
                        </td>
                        <td class="when-wide">{run.preset}</td>
                        <td class="when-wide">{run.policy}</td>
                        <td class="status-cell">
                            <Status run={run} />
                        </td>
                        <td class="figure strong">{format.closeCount(run.cycles)}</td>
                        <td class="figure when-wide">{format.cpi(run.cpi)}</td>
                        <td class="figure when-wide">
                            {format.errorBar(caveatOf(run) ? null : run.estimated_error)}
                        </td>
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
