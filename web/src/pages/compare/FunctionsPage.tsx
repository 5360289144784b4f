// Two runs by function: where one gained and lost against the other.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';

import { SELDOM, useResource } from '../../api/resource';
import type { Experiment, FunctionComparison } from '../../api/types';
import { links, withQuery } from '../../lib/address';
import * as format from '../../lib/format';
import { Download } from '../../ui/controls';
import { IntervalBar, rangeOf } from '../../ui/IntervalBar';
import { Card, Loaded, Page, Table, Warnings } from '../../ui/layout';
import { FunctionName } from '../../ui/marks';
import { RunDescription } from '../experiment/RunDescription';
import { COMPARE } from './ComparePage';

type Item = FunctionComparison['items'][number];

const FIRST_ROWS = 25;
const MORE_ROWS = 100;

/** Two standard errors each way. */
const intervalOf = ({
    change,
    change_error: error,
}: Item): Record<'value' | 'low' | 'high', number> => ({
    value: change,
    low: change - 2 * (error ?? 0),
    high: change + 2 * (error ?? 0),
});

export function Changes({ items, notes }: FunctionComparison): VNode {
    const [count, setCount] = useState(FIRST_ROWS);
    const shown = items.slice(0, count);
    const range = rangeOf(shown.map(intervalOf), 0);
    return (
        <>
            <Table>
                <thead>
                    <tr>
                        <th>Function</th>
                        <th class="figure when-wide">Baseline</th>
                        <th class="figure when-wide">Candidate</th>
                        <th class="figure">Change</th>
                        <td class="when-wide" />
                        <th class="figure">Of the whole</th>
                    </tr>
                </thead>
                <tbody>
                    {shown.map((item, index) => {
                        const isUnclear = item.significant === false;
                        const tone = isUnclear ? 'quiet' : item.change > 0 ? 'bad' : 'good';
                        return (
                            <tr key={index} class={isUnclear ? 'muted' : undefined}>
                                <td class="row-name">
                                    <FunctionName {...item} />
                                </td>
                                <td class="figure when-wide">
                                    {item.only_in === 'candidate'
                                        ? format.UNKNOWN
                                        : format.count(item.baseline_cycles)}
                                </td>
                                <td class="figure when-wide">
                                    {item.only_in === 'baseline'
                                        ? format.UNKNOWN
                                        : format.count(item.cycles)}
                                </td>
                                <td class="figure">{format.signedCount(item.change)}</td>
                                <td class="wide when-wide">
                                    <IntervalBar
                                        interval={intervalOf(item)}
                                        range={range}
                                        origin={0}
                                        tone={tone}
                                    />
                                </td>
                                <td class="figure strong">{format.signedPercent(item.share)}</td>
                            </tr>
                        );
                    })}
                </tbody>
            </Table>
            {(notes.length > 0 || items.length > count) && (
                <footer class="card-foot">
                    {items.length > count && (
                        <button
                            type="button"
                            class="link"
                            onClick={() => {
                                setCount(count + MORE_ROWS);
                            }}
                        >
                            Show more ({format.whole(items.length)} in all)
                        </button>
                    )}
                    <span class="hint">{notes.join(' ')}</span>
                </footer>
            )}
        </>
    );
}

function Side({ role, id }: { role: string; id: number }): VNode {
    const { data: run } = useResource<Experiment>(`/v1/experiments/${id}`);
    return (
        <span>
            {role}: <a href={links.experiment(id)}>no. {id}</a>
            {run && (
                <>
                    , <RunDescription experiment={run} />
                </>
            )}
        </span>
    );
}

export function FunctionsPage({ query }: { query: URLSearchParams }): VNode {
    const [id, baseline] = [Number(query.get('id')), Number(query.get('baseline'))];
    const pathOf = (format?: string): string =>
        withQuery(`/v1/experiments/${id}/functions`, { baseline, format });
    const resource = useResource<FunctionComparison>(pathOf(), { refresh: () => SELDOM });
    const actions = (
        <>
            <a class="button" href={links.functions(baseline, id)}>
                Swap them
            </a>
            <Download path={pathOf('csv')} name={`functions-${id}-against-${baseline}.csv`}>
                CSV
            </Download>
        </>
    );
    const lead = (
        <>
            <Side role="Candidate" id={id} />
            <Side role="Baseline" id={baseline} />
        </>
    );
    return (
        <Page title="By function" parent={COMPARE} lead={lead} actions={actions}>
            <Loaded resource={resource}>
                {(compared) => (
                    <>
                        <Warnings warnings={compared.warnings} />
                        <Card
                            title="Cycles gained and lost"
                            hint={
                                `From ${format.closeCount(compared.baseline_cycles)} to ${format.closeCount(compared.cycles)} cycles, the largest change first.` +
                                (compared.exact
                                    ? ''
                                    : ' Estimated from the samples: a grey row is within its error.')
                            }
                            flush
                        >
                            <Changes {...compared} />
                        </Card>
                    </>
                )}
            </Loaded>
        </Page>
    );
}
