// One series: its history by commit.

import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';

import { IDLE, LIVE, useResource } from '../../api/resource';
import type { Gate, Series } from '../../api/types';
import { changeQuery, href, links, withQuery } from '../../lib/address';
import * as format from '../../lib/format';
import { isUnfinished } from '../../model/experiment';
import { commitName, formatsOf, stateOf, summaryOf } from '../../model/gate';
import { useDenial } from '../../model/session';
import { Plot } from '../../plot/Plot';
import { Download, FormLink, Select } from '../../ui/controls';
import { Delete } from '../../ui/Delete';
import { Card, Loaded, Page, Table } from '../../ui/layout';
import { Owner, State, Tag, Time } from '../../ui/marks';
import { FIRST_PAGE, pageOf, Pager } from '../../ui/Pager';
import { GateLink, GATES } from './GatesPage';
import { checkOf, historyChart, type Watched } from './historyChart';
import { Members } from './Members';

function Row({
    gate,
    watched,
    isBaseline,
}: {
    gate: Gate;
    watched: Watched;
    isBaseline: boolean;
}): VNode {
    const check = checkOf(gate, watched);
    return (
        <tr>
            <td>
                <div class="name-cell">
                    <a
                        class="row-title bounded"
                        href={links.gate(gate.id)}
                        title={gate.commit ?? undefined}
                    >
                        {commitName(gate.commit, gate.id)}
                    </a>
                    {isBaseline && <Tag tone="info">{gate.pinned ? 'pinned' : 'baseline'}</Tag>}
                    <Owner owner={gate.owner} />
                </div>
            </td>
            <td class="when-wide">
                <span class="bounded" title={gate.branch ?? undefined}>
                    {gate.branch}
                </span>
            </td>
            <td>
                <State state={stateOf(gate)} />
                {gate.accepted_by !== null && <span class="hint when-wide"> accepted</span>}
            </td>
            <td class="figure when-wide">
                {formatsOf(watched.metric).show(check?.candidate?.value)}
            </td>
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

export function History({ series, query }: { series: Series; query: URLSearchParams }): VNode {
    const gates = series.items ?? [];
    const checks = gates.flatMap((gate) => gate.checks);
    const metrics = [...new Set(checks.map(({ metric }) => metric))];
    const metric = metrics.find((name) => name === query.get('metric')) ?? metrics[0] ?? 'cycles';
    const benchmarks = [...new Set(checks.map(({ benchmark }) => benchmark))];
    const benchmark =
        benchmarks.find((name) => name === query.get('benchmark')) ??
        (benchmarks.includes(null) ? null : (benchmarks[0] ?? null));
    const watched = { metric, benchmark };
    const branches = new Set([series.base_branch, ...(series.branches ?? [])]);
    const baseline = (series.pinned ?? series.baseline)?.gate_id;
    const chart = useMemo(
        () => historyChart(gates.toReversed(), watched),
        [series, metric, benchmark],
    );
    const title = `${format.title(metric)} by commit`;
    const choices = (
        <>
            {benchmarks.some(Boolean) && (
                <Select
                    label="Benchmark"
                    value={benchmark ?? ''}
                    options={benchmarks.map((name) => [name ?? '', name ?? 'Gates of one program'])}
                    onChange={(chosen) => {
                        changeQuery({ benchmark: chosen });
                    }}
                />
            )}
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
                    <Plot chart={chart} label={title} />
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
                                watched={watched}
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

export function Lead({ series, branch }: { series: Series; branch: string | null }): VNode {
    const mark = series.pinned ?? series.baseline;
    return (
        <>
            {mark && (
                <span>
                    Gates{branch && ` on ${branch}`} are judged against <GateLink mark={mark} />,{' '}
                    {series.pinned
                        ? 'which is pinned'
                        : `the latest accepted run on ${series.base_branch}`}
                    .
                </span>
            )}
            {series.owner && <span>Owned by {series.owner}</span>}
        </>
    );
}

export function SeriesPage({ name, query }: { name: string; query: URLSearchParams }): VNode {
    const path = `/v1/series/${encodeURIComponent(name)}`;
    const branch = query.get('branch');
    const resource = useResource<Series>(withQuery(path, { branch, ...pageOf(query) }), {
        refresh: ({ items }) => (items?.some(isUnfinished) ? 2 * LIVE : IDLE),
    });
    const series = resource.data;
    const denied = useDenial([series?.owner ?? '']);
    const actions = series && (
        <>
            <FormLink icon="plus" href={href('/gates/new', { series: name })}>
                New gate
            </FormLink>
            <Download path={withQuery(path, { branch, format: 'csv' })} name={`${name}.csv`}>
                CSV
            </Download>
            <Delete
                path={path}
                what="this series"
                consequence="Its gates and its baseline are deleted, but not their experiments."
                parent={GATES}
                denied={denied}
            />
        </>
    );
    return (
        <Page
            title={name}
            parent={GATES}
            lead={series && <Lead series={series} branch={branch} />}
            actions={actions}
        >
            <Loaded resource={resource}>{(data) => <History series={data} query={query} />}</Loaded>
            {series && <Members series={series} path={path} onChange={resource.reload} />}
        </Page>
    );
}
