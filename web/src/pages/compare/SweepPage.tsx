// One sweep: its progress, its curve, its comparison and its runs.

import type { VNode } from 'preact';

import { post } from '../../api/client';
import { LIVE, SELDOM, useResource } from '../../api/resource';
import type { Summary, Sweep } from '../../api/types';
import { href } from '../../lib/address';
import { useChanges } from '../../lib/changes';
import { capitalised, plural } from '../../lib/format';
import { useCatalogue } from '../../model/catalogue';
import { isUnfinished } from '../../model/experiment';
import { isArtifact, isWithin } from '../../model/options';
import { sweepProgressText } from '../../model/progress';
import { useDenial } from '../../model/session';
import { Action, Download, FormLink } from '../../ui/controls';
import { Delete } from '../../ui/Delete';
import { Card, Loaded, Page, Warnings } from '../../ui/layout';
import { Labels, ProgressBar, Time } from '../../ui/marks';
import { ExperimentList, type List, useList } from '../experiments/ExperimentList';
import { fieldsOfSweep } from '../new/again';
import { Reproduction } from './bundles';
import { COMPARE } from './ComparePage';
import { Comparison } from './Comparison';
import { Skipped } from './Skipped';
import { SweepPlot, type SweepProps } from './SweepPlot';
import { useRuns } from './sweepRuns';
import { SweepState } from './SweepState';

const filtersOf = (id: number): URLSearchParams => new URLSearchParams({ sweep: String(id) });

function Again({ sweep, runs }: { sweep: Sweep; runs: Summary[] }): VNode | null {
    const fields = fieldsOfSweep(sweep, runs, useCatalogue().options);
    if (!runs[0] || !fields) return null;
    const query = new URLSearchParams([['from', String(runs[0].id)], ...fields]);
    return (
        <FormLink icon="again" href={href('/new', query)}>
            Run again with changes
        </FormLink>
    );
}

function Actions({
    sweep,
    runs,
    reload,
}: {
    sweep: Sweep;
    runs: Summary[];
    reload: () => void;
}): VNode {
    const path = `/v1/sweeps/${sweep.id}`;
    const denied = useDenial([sweep.owner]);
    return (
        <>
            {isUnfinished(sweep) && (
                <Action
                    icon="stop"
                    label="Cancel"
                    denied={denied}
                    run={() => post(`${path}/cancel`).then(reload)}
                />
            )}
            <Again sweep={sweep} runs={runs} />
            <Download path={`${path}?format=csv`} name={`sweep-${sweep.id}.csv`}>
                Runs as CSV
            </Download>
            <Download path={`${path}/bundle`} name={`sweep-${sweep.id}.tar.gz`}>
                Bundle
            </Download>
            <Delete
                path={path}
                what={`sweep ${sweep.id}`}
                consequence={`Its ${plural(sweep.progress.total, 'run')} are deleted too.`}
                parent={COMPARE}
                denied={denied}
            />
        </>
    );
}

function Contents({ sweep, runs, query, list }: SweepProps & { list: List }): VNode {
    const { id, fields, progress } = sweep;
    const varies = (...prefixes: string[]): boolean =>
        fields.some((path) => prefixes.some((prefix) => isWithin(path, prefix)));
    const plot = progress.done > 0 && <SweepPlot sweep={sweep} runs={runs} query={query} />;
    const byPolicy = fields.includes('policy') && !varies('config');
    const isComparable =
        varies('config', 'policy', 'budget') ||
        (varies('binary') && list.data?.items.some(({ program }) => isArtifact(program))) ||
        list.data?.items.some((run) => run.measured_against);
    const isUntimed = runs.data?.every(({ cpi }) => cpi === null);
    return (
        <>
            {isUnfinished(sweep) && (
                <Card
                    title={capitalised(sweepProgressText(sweep))}
                    hint="Results appear below as its runs end."
                >
                    <ProgressBar fraction={progress.fraction} />
                </Card>
            )}
            <Warnings warnings={sweep.warnings} />
            <Reproduction reproduction={sweep.reproduction} />
            <Skipped skipped={sweep.skipped ?? []} />
            {!byPolicy && plot}
            {isComparable && !isUntimed && progress.done > 0 && (
                <Comparison
                    filters={filtersOf(id)}
                    version={JSON.stringify(progress)}
                    query={query}
                    live={isUnfinished(sweep)}
                    warned={sweep.warnings}
                />
            )}
            {byPolicy && plot}
            <Card title="Runs" flush>
                <ExperimentList
                    list={list}
                    empty={<p class="loading">They have been deleted.</p>}
                />
            </Card>
        </>
    );
}

export function SweepPage({ id, query }: { id: number; query: URLSearchParams }): VNode {
    const list = useList(filtersOf(id), query, 'id');
    const resource = useResource<Sweep>(`/v1/sweeps/${id}`, {
        refresh: (sweep) => (isUnfinished(sweep) ? LIVE : SELDOM),
        version: useChanges(
            list.data?.items
                .map((run) => run.id)
                .sort()
                .join(),
        ),
    });
    const sweep = resource.data;
    const runs = useRuns(sweep);
    const lead = sweep && (
        <>
            {sweep.name && <span>Sweep {id}</span>}
            <span>
                {plural(sweep.progress.total, 'run')} over <b>{sweep.fields.join(' × ')}</b>
            </span>
            <span>
                <Time at={sweep.created_at} />
                {sweep.owner && ` by ${sweep.owner}`}
            </span>
            <Labels labels={sweep.labels} />
        </>
    );
    return (
        <Page
            title={sweep?.name ?? `Sweep ${id}`}
            parent={COMPARE}
            badge={sweep && <SweepState sweep={sweep} />}
            lead={lead}
            actions={
                sweep && <Actions sweep={sweep} runs={runs.data ?? []} reload={resource.reload} />
            }
        >
            <Loaded resource={resource}>
                {(data) => <Contents sweep={data} list={list} runs={runs} query={query} />}
            </Loaded>
        </Page>
    );
}
