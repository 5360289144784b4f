// One sweep: its progress, its curve, its comparison and its runs.

import type { VNode } from 'preact';

import { post, remove } from '../../api/client';
import { LIVE, useResource } from '../../api/resource';
import type { Summary, Sweep } from '../../api/types';
import { go, href } from '../../lib/address';
import { capitalised, plural } from '../../lib/format';
import { useCatalogue } from '../../model/catalogue';
import { isUnfinished } from '../../model/experiment';
import { isWithin } from '../../model/options';
import { sweepProgressText } from '../../model/progress';
import { useMaySubmit } from '../../model/session';
import { Action, Download } from '../../ui/controls';
import { Icon } from '../../ui/Icon';
import { Card, Loaded, Notice, Page } from '../../ui/layout';
import { Labels, ProgressBar, State, Time } from '../../ui/marks';
import { ExperimentList, useList } from '../experiments/ExperimentList';
import { fieldsOfSweep } from '../new/again';
import { COMPARE } from './ComparePage';
import { Comparison } from './Comparison';
import { SweepPlot, type SweepProps } from './SweepPlot';
import { useRuns } from './sweepRuns';

function Again({ sweep, runs }: { sweep: Sweep; runs: Summary[] }): VNode | null {
    const fields = fieldsOfSweep(sweep, runs, useCatalogue().options);
    if (!runs[0] || !fields) return null;
    return (
        <a
            class="button"
            href={href('/new', new URLSearchParams([['from', String(runs[0].id)], ...fields]))}
        >
            <Icon name="again" />
            Run again with changes
        </a>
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
    const maySubmit = useMaySubmit();
    const question = {
        title: `Delete sweep ${sweep.id}?`,
        text: `Its ${plural(sweep.progress.total, 'run')} are deleted too. This cannot be undone.`,
        agree: 'Delete',
    };
    const discard = async (): Promise<void> => {
        await remove(path);
        go(COMPARE.href);
    };
    return (
        <>
            {maySubmit && isUnfinished(sweep) && (
                <Action
                    icon="stop"
                    label="Cancel"
                    run={() => post(`${path}/cancel`).then(reload)}
                />
            )}
            {maySubmit && <Again sweep={sweep} runs={runs} />}
            <Download path={`${path}?format=csv`} name={`sweep-${sweep.id}.csv`}>
                Runs as CSV
            </Download>
            {maySubmit && (
                <Action look="icon" icon="trash" label="Delete" question={question} run={discard} />
            )}
        </>
    );
}

function Contents({ sweep, runs, query }: SweepProps): VNode {
    const { id, fields, progress } = sweep;
    const filters = new URLSearchParams({ sweep: String(id) });
    const list = useList(filters, query, 'id');
    const varies = (...prefixes: string[]): boolean =>
        fields.some((path) => prefixes.some((prefix) => isWithin(path, prefix)));
    const plot = progress.done > 0 && <SweepPlot sweep={sweep} runs={runs} query={query} />;
    const byPolicy = fields.includes('policy') && !varies('config');
    const isComparable =
        varies('config', 'policy', 'budget') ||
        list.data?.items.some((run) => run.measured_against);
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
            {progress.failed > 0 && (
                <Notice tone="warn">
                    <p>
                        <a href={href('/', { sweep: id, status: 'failed' })}>
                            {plural(progress.failed, 'run')} failed
                        </a>
                        , and no figure here counts a failed run.
                    </p>
                </Notice>
            )}
            {!byPolicy && plot}
            {isComparable && progress.done > 0 && (
                <Comparison filters={filters} query={query} live={isUnfinished(sweep)} />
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
    const resource = useResource<Sweep>(`/v1/sweeps/${id}`, {
        refresh: (sweep) => (isUnfinished(sweep) ? LIVE : undefined),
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
            badge={sweep && <State state={sweep.status} />}
            lead={lead}
            actions={
                sweep && <Actions sweep={sweep} runs={runs.data ?? []} reload={resource.reload} />
            }
        >
            <Loaded resource={resource}>
                {(data) => <Contents sweep={data} runs={runs} query={query} />}
            </Loaded>
        </Page>
    );
}
