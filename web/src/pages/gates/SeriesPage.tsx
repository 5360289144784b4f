// One series: its history by commit.

import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';

import { remove } from '../../api/client';
import { IDLE, LIVE, useResource } from '../../api/resource';
import type { Gate, Series } from '../../api/types';
import { changeQuery, go, links, withQuery } from '../../lib/address';
import * as format from '../../lib/format';
import { isUnfinished } from '../../model/experiment';
import { commitName, formatsOf, stateOf, summaryOf } from '../../model/gate';
import { useMaySubmit } from '../../model/session';
import { Plot } from '../../plot/Plot';
import { Action, Download, Select } from '../../ui/controls';
import { Card, Loaded, Page, Table } from '../../ui/layout';
import { State, Tag, Time } from '../../ui/marks';
import { FIRST_PAGE, pageOf, Pager } from '../../ui/Pager';
import { GateLink, GATES } from './GatesPage';
import { checkOf, historyChart } from './historyChart';

function Row({
    gate,
    metric,
    isBaseline,
}: {
    gate: Gate;
    metric: string;
    isBaseline: boolean;
}): VNode {
    const check = checkOf(gate, metric);
    return (
        <tr>
            <td>
                <a class="row-title" href={links.gate(gate.id)}>
                    {commitName(gate.commit, gate.id)}
                </a>{' '}
                {isBaseline && <Tag tone="info">{gate.pinned ? 'pinned' : 'baseline'}</Tag>}
            </td>
            <td class="when-wide">{gate.branch}</td>
            <td>
                <State state={stateOf(gate)} />
                {gate.accepted_by !== null && <span class="hint when-wide"> accepted</span>}
            </td>
            <td class="figure when-wide">{formatsOf(metric).show(check?.candidate?.value)}</td>
            <td class="figure strong">{format.signedPercent(check?.change?.value)}</td>
            <td class="elastic clipped muted when-widest" title={summaryOf(gate)}>
                {summaryOf(gate)}
            </td>
            <td class="figure when-wide muted">
                <Time at={gate.created_at} />
            </td>
        </tr>
    );
}

function History({ series, query }: { series: Series; query: URLSearchParams }): VNode {
    const gates = series.items ?? [];
    const metrics = [...new Set(gates.flatMap(({ checks }) => checks.map(({ metric }) => metric)))];
    const metric = metrics.find((name) => name === query.get('metric')) ?? metrics[0] ?? 'cycles';
    const branches = new Set([series.base_branch, ...gates.flatMap(({ branch }) => branch ?? [])]);
    const baseline = (series.pinned ?? series.baseline)?.gate_id;
    const [chart, keys] = useMemo(() => historyChart(gates.toReversed(), metric), [series, metric]);
    const title = `${format.title(metric)} by commit`;
    const choices = (
        <>
            {metrics.length > 1 && (
                <Select
                    label="Metric"
                    value={metric}
                    options={metrics.map((name) => [name, format.title(name)])}
                    onChange={(chosen) => {
                        changeQuery({ metric: chosen });
                    }}
                />
            )}
            <Select
                label="Branch"
                value={query.get('branch') ?? ''}
                options={[
                    ['', 'Any branch'],
                    ...[...branches].map((name) => [name, name] as const),
                ]}
                onChange={(branch) => {
                    changeQuery({ ...FIRST_PAGE, branch });
                }}
            />
        </>
    );
    return (
        <>
            <Card
                title={title}
                hint="A gate fails when its whole interval is over the threshold."
                actions={choices}
            >
                {metrics.length ? (
                    <Plot chart={chart} keys={keys} label={title} />
                ) : (
                    <p class="loading">No gate here has a figure.</p>
                )}
            </Card>
            <div class="card">
                <Table>
                    <thead>
                        <tr>
                            <th>Commit</th>
                            <th class="when-wide">Branch</th>
                            <th>Verdict</th>
                            <th class="figure when-wide">{format.title(metric)}</th>
                            <th class="figure">Change</th>
                            <th class="when-widest">Why</th>
                            <th class="figure when-wide">Submitted</th>
                        </tr>
                    </thead>
                    <tbody>
                        {gates.map((gate) => (
                            <Row
                                key={gate.id}
                                gate={gate}
                                metric={metric}
                                isBaseline={gate.id === baseline}
                            />
                        ))}
                    </tbody>
                </Table>
                <Pager next={series.next} />
            </div>
        </>
    );
}

export function SeriesPage({ name, query }: { name: string; query: URLSearchParams }): VNode {
    const path = `/v1/series/${encodeURIComponent(name)}`;
    const wanted = { branch: query.get('branch'), ...pageOf(query) };
    const resource = useResource<Series>(withQuery(path, wanted), {
        refresh: ({ items }) => (items?.some(isUnfinished) ? 2 * LIVE : IDLE),
    });
    const series = resource.data;
    const maySubmit = useMaySubmit();
    const question = {
        title: 'Delete this series?',
        text: 'Its gates and its baseline are deleted, but not their experiments. This cannot be undone.',
        agree: 'Delete',
    };
    const discard = async (): Promise<void> => {
        await remove(path);
        go(GATES.href);
    };
    const actions = series && (
        <>
            <Download path={withQuery(path, { ...wanted, format: 'csv' })} name={`${name}.csv`}>
                CSV
            </Download>
            {maySubmit && (
                <Action look="icon" icon="trash" label="Delete" question={question} run={discard} />
            )}
        </>
    );
    const lead = series && (
        <span>
            Gates are judged against <GateLink mark={series.pinned ?? series.baseline} />,{' '}
            {series.pinned ? 'which is pinned' : `the latest accepted run on ${series.base_branch}`}
            .
        </span>
    );
    return (
        <Page
            title={name}
            parent={GATES}
            lead={(series?.pinned ?? series?.baseline) && lead}
            actions={actions}
        >
            <Loaded resource={resource}>{(data) => <History series={data} query={query} />}</Loaded>
        </Page>
    );
}
