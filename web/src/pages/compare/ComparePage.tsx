// A comparison of chosen experiments or, with none chosen, the sweeps that can be compared.

import type { VNode } from 'preact';

import { IDLE, LIVE, useResource } from '../../api/resource';
import type { Items, Sweep } from '../../api/types';
import { href, links, type Query, withQuery } from '../../lib/address';
import { plural, whole } from '../../lib/format';
import { FIRST_EXAMPLE, isUnfinished } from '../../model/experiment';
import { sweepProgressText } from '../../model/progress';
import { Card, Empty, Loaded, Page, Table } from '../../ui/layout';
import { Labels, ProgressBar, State, Time } from '../../ui/marks';
import { pageOf, Pager } from '../../ui/Pager';
import { ExperimentList, useList } from '../experiments/ExperimentList';
import { filtersOf } from '../experiments/ExperimentsPage';
import { Comparison } from './Comparison';

export const COMPARE = { title: 'Compare', href: href('/compare') };

const SUGGESTIONS = [
    [
        'Sweep the size of a cache',
        {
            ...FIRST_EXAMPLE,
            name: 'Size of the L2',
            'config.l2.size': '256KB, 512KB, 1MB, 2MB, 4MB',
        },
    ],
    [
        'Compare policies',
        {
            ...FIRST_EXAMPLE,
            name: 'Policies',
            policy: ['auto', 'smarts', 'simpoint', 'periodic'],
            reference: 'true',
        },
    ],
] satisfies [string, Query][];

function NoSweeps(): VNode {
    return (
        <Empty title="No sweeps yet">
            <p>Give any field of a new experiment several values, and each combination is run.</p>
            <div class="actions">
                {SUGGESTIONS.map(([text, fields]) => (
                    <a key={text} class="button" href={href('/new', fields)}>
                        {text}
                    </a>
                ))}
            </div>
        </Empty>
    );
}

function SweepRow({ sweep }: { sweep: Sweep }): VNode {
    const { id, name, fields, progress } = sweep;
    return (
        <tr>
            <td class="elastic">
                <div class="name-cell">
                    <a class="row-title" href={links.sweep(id)}>
                        <span class="id">{id}</span> {name ?? 'Sweep'}
                    </a>
                    <span class="hint">{fields.join(' × ')}</span>
                    <Labels labels={sweep.labels} />
                </div>
            </td>
            <td class="status-cell">
                {sweep.status === 'running' ? (
                    <span class="progress">
                        <ProgressBar fraction={progress.fraction} />
                        <span class="hint">{sweepProgressText(sweep)}</span>
                    </span>
                ) : (
                    <>
                        <State state={sweep.status} />
                        {progress.failed > 0 && <span class="hint"> {progress.failed} failed</span>}
                    </>
                )}
            </td>
            <td class="figure">{whole(progress.total)}</td>
            <td class="figure when-wide muted">
                <Time at={sweep.created_at} />
            </td>
        </tr>
    );
}

function Sweeps({ query }: { query: URLSearchParams }): VNode {
    const sweeps = useResource<Items<Sweep>>(withQuery('/v1/sweeps', pageOf(query)), {
        refresh: ({ items }) => (items.some(isUnfinished) ? 2 * LIVE : IDLE),
    });
    const table = ({ items, next }: Items<Sweep>): VNode => (
        <>
            <Table>
                <thead>
                    <tr>
                        <th>Sweep</th>
                        <th>Status</th>
                        <th class="figure">Runs</th>
                        <th class="figure when-wide">Submitted</th>
                    </tr>
                </thead>
                <tbody>
                    {items.map((sweep) => (
                        <SweepRow key={sweep.id} sweep={sweep} />
                    ))}
                </tbody>
            </Table>
            <Pager next={next} />
        </>
    );
    const hint = (
        <>
            Open one to compare its runs, or tick any <a href={href('/')}>experiments</a> to compare
            those.
        </>
    );
    return (
        <Card title="Sweeps" hint={hint} flush>
            <Loaded resource={sweeps}>
                {(data) => (data.items.length ? table(data) : <NoSweeps />)}
            </Loaded>
        </Card>
    );
}

function Chosen({ filters, query }: Record<'filters' | 'query', URLSearchParams>): VNode {
    const list = useList(filters, query, 'id');
    const ids = filters.get('ids')?.split(',');
    return (
        <Page
            title={ids ? plural(ids.length, 'experiment') : 'Matching experiments'}
            parent={COMPARE}
            lead={!ids && [...filters].map((filter) => filter.join(': ')).join(', ')}
        >
            <Comparison filters={filters} query={query} />
            <Card title="Runs" flush>
                <ExperimentList list={list} empty={<p class="loading">There are none.</p>} />
            </Card>
        </Page>
    );
}

export function ComparePage({ query }: { query: URLSearchParams }): VNode {
    const filters = filtersOf(query);
    if (filters.toString())
        return <Chosen key={filters.toString()} filters={filters} query={query} />;
    return (
        <Page title="Compare">
            <Sweeps query={query} />
        </Page>
    );
}
