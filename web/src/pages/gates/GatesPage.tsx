// Every series of gates, and the gates that are in none.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';

import { IDLE, useResource } from '../../api/resource';
import type { Gate, Items, Series } from '../../api/types';
import { href, links, withQuery } from '../../lib/address';
import { UNKNOWN } from '../../lib/format';
import { curlLine } from '../../model/curl';
import { commitName, stateOf } from '../../model/gate';
import { FormLink, Snippet } from '../../ui/controls';
import { Card, Empty, Fold, Loaded, Page, Table } from '../../ui/layout';
import { Owner, State, Tag, Time } from '../../ui/marks';
import { pageOf, Pager } from '../../ui/Pager';

export const GATES = { title: 'Gates', href: href('/gates') };

function Recipe(): VNode {
    const line = curlLine(
        '/v1/gates?wait=600&check=true',
        [
            ['binary', new File([], 'a.out')],
            ['series', 'my-program'],
            ['threshold', '2%'],
            ['labels.commit', 'COMMIT'],
        ],
        ['--fail-with-body'],
    );
    return <Snippet label="curl line" text={line} />;
}

export function GateLink({
    mark,
}: {
    mark: { gate_id: number | null; commit: string | null } | null;
}): VNode {
    if (!mark?.gate_id) return <span class="muted">{UNKNOWN}</span>;
    return <a href={links.gate(mark.gate_id)}>{commitName(mark.commit, mark.gate_id)}</a>;
}

function Row({ series }: { series: Series }): VNode {
    const { name, owner, latest, baseline, pinned, base_branch } = series;
    return (
        <tr>
            <td class="elastic name">
                <div class="name-cell">
                    <a class="row-title" href={links.series(name)} title={name}>
                        {name}
                    </a>
                    <Owner owner={owner} />
                </div>
            </td>
            <td>{latest && <State state={latest.verdict ?? 'no verdict'} />}</td>
            <td>
                <span class="bounded">
                    <GateLink mark={latest} />
                </span>
            </td>
            <td class="when-wide">
                <span class="bounded">
                    {pinned && <Tag>pinned</Tag>} <GateLink mark={pinned ?? baseline} />
                </span>
            </td>
            <td class="when-wide">
                <span class="bounded" title={base_branch}>
                    {base_branch}
                </span>
            </td>
            <td class="figure when-wide muted">{latest && <Time at={latest.created_at} />}</td>
        </tr>
    );
}

function SeriesTable({ items, next, hasGates }: Items<Series> & { hasGates: boolean }): VNode {
    if (!items.length)
        return (
            <div class="card">
                <Empty title={hasGates ? 'No series yet' : 'No gates yet'}>
                    <p>
                        A gate runs a build of your program, and fails if it takes more cycles than
                        the last good one. Put this line in your CI; its first run sets the
                        baseline.
                    </p>
                    <Recipe />
                </Empty>
            </div>
        );
    return (
        <>
            <div class="card">
                <Table class="spacious">
                    <thead>
                        <tr>
                            <th>Series</th>
                            <th>Verdict</th>
                            <th>Latest</th>
                            <th class="when-wide">Baseline</th>
                            <th class="when-wide">Base branch</th>
                            <th class="figure when-wide">Last run</th>
                        </tr>
                    </thead>
                    <tbody>
                        {items.map((series) => (
                            <Row key={series.id} series={series} />
                        ))}
                    </tbody>
                </Table>
                <Pager next={next} />
            </div>
            <div class="card folds">
                <Fold
                    title="Add a series"
                    note="One line in your CI. Its first run sets the baseline."
                >
                    <Recipe />
                </Fold>
            </div>
        </>
    );
}

export function GatesInNoSeries({
    items,
    onMore,
}: {
    items: Gate[];
    onMore: (() => void) | null;
}): VNode | null {
    if (!items.length) return null;
    const more = onMore && (
        <button class="button" onClick={onMore}>
            Show more
        </button>
    );
    return (
        <Card title="Gates in no series" actions={more} flush>
            <Table>
                <thead>
                    <tr>
                        <th>Gate</th>
                        <th>Verdict</th>
                        <th class="figure when-wide">Submitted</th>
                    </tr>
                </thead>
                <tbody>
                    {items.map((gate) => (
                        <tr key={gate.id}>
                            <td class="elastic name">
                                <div class="name-cell">
                                    <a class="row-title" href={links.gate(gate.id)}>
                                        Gate {gate.id}
                                        {gate.name && `: ${gate.name}`}
                                    </a>
                                    <Owner owner={gate.owner} />
                                </div>
                            </td>
                            <td>
                                <State state={stateOf(gate)} />
                            </td>
                            <td class="figure when-wide muted">
                                <Time at={gate.created_at} />
                            </td>
                        </tr>
                    ))}
                </tbody>
            </Table>
        </Card>
    );
}

const [FIRST_SHOWN, MOST_SHOWN] = [10, 1000];

export function GatesPage({ query }: { query: URLSearchParams }): VNode {
    const series = useResource<Items<Series>>(withQuery('/v1/series', pageOf(query)), {
        refresh: () => IDLE,
    });
    const [limit, setLimit] = useState(FIRST_SHOWN);
    const others = useResource<Items<Gate>>(`/v1/gates?series=&limit=${limit}`, {
        keep: true,
        refresh: () => IDLE,
    }).data;
    const showMore = (): void => {
        setLimit(10 * limit);
    };
    return (
        <Page
            title="Gates"
            actions={
                <FormLink icon="plus" href={href('/gates/new')}>
                    New gate
                </FormLink>
            }
        >
            <Loaded resource={series}>
                {(data) => <SeriesTable {...data} hasGates={!!others?.items.length} />}
            </Loaded>
            <GatesInNoSeries
                items={others?.items ?? []}
                onMore={others?.next && limit < MOST_SHOWN ? showMore : null}
            />
        </Page>
    );
}
