// A comparison of chosen experiments or, with none chosen, the sweeps that can be compared.

import type { VNode } from 'preact';

import { IDLE, LIVE, SELDOM, useResource } from '../../api/resource';
import type { Items, Summary, Sweep } from '../../api/types';
import { changed, href, links, type Query, withQuery } from '../../lib/address';
import { useChanges } from '../../lib/changes';
import { plural, whole } from '../../lib/format';
import { FIRST_EXAMPLE, isUnfinished } from '../../model/experiment';
import { sweepProgressText } from '../../model/progress';
import { FormLink } from '../../ui/controls';
import { Card, Empty, Loaded, Page, Table, Warnings } from '../../ui/layout';
import { Labels, Owner, ProgressBar, Time } from '../../ui/marks';
import { pageOf, Pager } from '../../ui/Pager';
import { ExperimentList, useList, versionOf } from '../experiments/ExperimentList';
import { filtersOf, filterText } from '../experiments/ExperimentsPage';
import { RunBundle } from './bundles';
import { Comparison } from './Comparison';
import { LARGEST_PAGE, readAllPages } from './sweepRuns';
import { SweepState } from './SweepState';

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
                    <FormLink key={text} href={href('/new', fields)}>
                        {text}
                    </FormLink>
                ))}
            </div>
        </Empty>
    );
}

function SweepRow({ sweep }: { sweep: Sweep }): VNode {
    const { id, name, fields, progress } = sweep;
    return (
        <tr>
            <td class="elastic name">
                <div class="name-cell">
                    <a class="row-title" href={links.sweep(id)}>
                        <span class="id">{id}</span> {name ?? 'Sweep'}
                    </a>
                    <span class="hint">{fields.join(' × ')}</span>
                    <Owner owner={sweep.owner} />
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
                    <SweepState sweep={sweep} />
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

/** Of the ids that the address names, those that are left. Someone may delete one at any time. */
function useRemaining(filters: URLSearchParams, version: number): number[] | undefined {
    const ids = filters.get('ids');
    const query = { ids, view: 'summary', sort: 'id', limit: LARGEST_PAGE };
    const { data } = useResource<Summary[]>(ids ? withQuery('/v1/experiments', query) : undefined, {
        read: readAllPages,
        refresh: () => SELDOM,
        version,
    });
    return data?.map(({ id }) => id);
}

function Chosen({ filters, query }: Record<'filters' | 'query', URLSearchParams>): VNode {
    const list = useList(filters, query, 'id');
    const version = useChanges(versionOf(list));
    const named = filters.get('ids')?.split(',').map(Number);
    const ids = useRemaining(filters, version);
    const gone = named?.filter((id) => ids && !ids.includes(id)) ?? [];
    const [baseline, candidate] = ids?.length === 2 ? ids : [];
    const described = [...filters].map(
        ([name, value]) => `${name}: ${filterText(value, list.data?.items)}`,
    );
    return (
        <Page
            title={named ? plural((ids ?? named).length, 'experiment') : 'Matching experiments'}
            parent={COMPARE}
            lead={!named && described.join(', ')}
            actions={
                baseline &&
                candidate && (
                    <a class="button" href={links.functions(candidate, baseline)}>
                        Compare by function
                    </a>
                )
            }
        >
            <Warnings
                warnings={
                    gone.length ? [`Deleted, and so not compared: no. ${gone.join(', ')}.`] : []
                }
            />
            {(!named || Boolean(ids?.length)) && (
                <Comparison
                    filters={changed(filters, { ids: ids?.join() })}
                    query={query}
                    version={version}
                />
            )}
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
        <Page title="Compare" actions={<RunBundle />}>
            <Sweeps query={query} />
        </Page>
    );
}
