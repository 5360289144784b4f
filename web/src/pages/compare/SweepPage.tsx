// One sweep: its progress, its curve, its comparison and its runs.

import type { VNode } from 'preact';

import { post, remove } from '../../api/client';
import { LIVE, useResource } from '../../api/resource';
import type { Items, Summary, Sweep } from '../../api/types';
import { go, href, withQuery } from '../../lib/address';
import { capitalised, plural } from '../../lib/format';
import { useCatalogue } from '../../model/catalogue';
import { isUnfinished } from '../../model/experiment';
import { isWithin, optionAt, valueText } from '../../model/options';
import { sweepProgressText } from '../../model/progress';
import { useMaySubmit } from '../../model/session';
import { Action, Download } from '../../ui/controls';
import { Icon } from '../../ui/Icon';
import { Card, Loaded, Notice, Page } from '../../ui/layout';
import { Labels, ProgressBar, State, Time } from '../../ui/marks';
import { ExperimentList, useList } from '../experiments/ExperimentList';
import { COMPARE } from './ComparePage';
import { Comparison } from './Comparison';
import { SweepPlot } from './SweepPlot';

/** A link to the form, if that can hold the sweep: every field has a list of plain values. */
function Again({ sweep: { id, vary = {} } }: { sweep: Sweep }): VNode | null {
    const { options } = useCatalogue();
    const query = { sweep: id, view: 'summary', sort: 'id', limit: 1 };
    const first = useResource<Items<Summary>>(withQuery('/v1/experiments', query)).data?.items[0];
    const fields = Object.entries(vary).map(([name, values]) => {
        const path = name === 'config' ? 'config.preset' : name;
        const option = optionAt(options, path);
        const fits =
            option && !option.properties && !values.some((one) => one?.constructor === Object);
        return fits
            ? ([path, values.map((value) => valueText(option, value))] as const)
            : undefined;
    });
    if (!first || !fields.every((field) => field !== undefined)) return null;
    return (
        <a class="button" href={href('/new', { from: first.id, ...Object.fromEntries(fields) })}>
            <Icon name="again" />
            Run again with changes
        </a>
    );
}

function Actions({ sweep, reload }: { sweep: Sweep; reload: () => void }): VNode {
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
            {maySubmit && <Again sweep={sweep} />}
            <Download path={`${path}?format=csv`} name={`sweep-${sweep.id}.csv`}>
                Runs as CSV
            </Download>
            {maySubmit && (
                <Action look="icon" icon="trash" label="Delete" question={question} run={discard} />
            )}
        </>
    );
}

function Contents({ sweep, query }: { sweep: Sweep; query: URLSearchParams }): VNode {
    const { id, fields, progress } = sweep;
    const filters = new URLSearchParams({ sweep: String(id) });
    const list = useList(filters, query, 'id');
    const varies = (...prefixes: string[]): boolean =>
        fields.some((path) => prefixes.some((prefix) => isWithin(path, prefix)));
    const plot = progress.done > 0 && <SweepPlot sweep={sweep} query={query} />;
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
            actions={sweep && <Actions sweep={sweep} reload={resource.reload} />}
        >
            <Loaded resource={resource}>{(data) => <Contents sweep={data} query={query} />}</Loaded>
        </Page>
    );
}
