// What a gate's verdict rests on.

import type { VNode } from 'preact';

import type { Gate, GateCheck, GateGrowth } from '../../api/types';
import { links } from '../../lib/address';
import * as format from '../../lib/format';
import { formatsOf } from '../../model/gate';
import { IntervalBar, rangeOf } from '../../ui/IntervalBar';
import { Card, Table } from '../../ui/layout';
import { Bar, State, toneOf } from '../../ui/marks';

const Within = ({ benchmark }: { benchmark: string | null }): VNode | null =>
    benchmark === null ? null : <span class="hint"> in {benchmark}</span>;

interface RunLinksProps {
    candidate: number | null;
    baseline: number | null;
    isDecided: boolean;
}

export function RunLinks({ candidate, baseline, isDecided }: RunLinksProps): VNode {
    return (
        <>
            {candidate && <a href={links.experiment(candidate)}>Candidate's run</a>}
            {baseline && <a href={links.experiment(baseline)}>Baseline's run</a>}
            {isDecided && candidate && baseline && (
                <a href={links.functions(candidate, baseline)}>By function</a>
            )}
        </>
    );
}

export function Benchmarks({ benchmarks }: Pick<Gate, 'benchmarks'>): VNode | null {
    if (!benchmarks.length) return null;
    return (
        <Card title="Benchmarks" hint="The suite passes if each of them does." flush>
            <Table>
                <tbody>
                    {benchmarks.map(({ name, verdict, summary, ...runs }) => (
                        <tr key={name}>
                            <th scope="row" class="row-name wide">
                                {name}
                                <div class="hint">{summary && format.sentence(summary)}</div>
                            </th>
                            <td>
                                <State state={verdict ?? 'no verdict'} />
                            </td>
                            <td>
                                <div class="verdict">
                                    <RunLinks
                                        candidate={runs.experiment_id}
                                        baseline={runs.baseline_experiment_id}
                                        isDecided={Boolean(verdict)}
                                    />
                                </div>
                            </td>
                        </tr>
                    ))}
                </tbody>
            </Table>
        </Card>
    );
}

function CheckRow({ check }: { check: GateCheck }): VNode {
    const { metric, kind, verdict, threshold, limit, baseline, candidate, change } = check;
    const { show } = formatsOf(metric);
    const hasInterval = change && format.isKnown(change.low) && change.low !== change.high;
    return (
        <tr>
            <th scope="row" class={check.benchmark === null ? undefined : 'row-name'}>
                {format.title(metric)}
                <Within benchmark={check.benchmark} />
            </th>
            <td>
                <State state={verdict} />
            </td>
            <td class="figure when-wide">{show(baseline?.value)}</td>
            <td class="figure when-wide">{show(candidate?.value)}</td>
            <td class="figure strong">{format.signedPercent(change?.value)}</td>
            <td class="figure when-widest muted">
                {hasInterval &&
                    `${format.signedPercent(change.low)} to ${format.signedPercent(change.high)}`}
            </td>
            <td class="figure">
                {kind === 'ceiling' ? show(limit) : `+${format.share(threshold)}`}
            </td>
            <td class="wide when-wide">
                {change && (
                    <IntervalBar
                        interval={change}
                        range={rangeOf([change], 0, 1.5 * (threshold ?? 0))}
                        origin={0}
                        limit={threshold}
                        tone={toneOf(verdict)}
                    />
                )}
            </td>
        </tr>
    );
}

export function Checks({ checks }: { checks: GateCheck[] }): VNode | null {
    if (!checks.length) return null;
    return (
        <Card title="Checks" hint="Each metric against its limit." flush>
            <Table class="checks">
                <thead>
                    <tr>
                        <th>Metric</th>
                        <th>Verdict</th>
                        <th class="figure when-wide">Baseline</th>
                        <th class="figure when-wide">Candidate</th>
                        <th class="figure">Change</th>
                        <th class="figure when-widest">Interval</th>
                        <th class="figure">Limit</th>
                        <td class="when-wide" />
                    </tr>
                </thead>
                <tbody>
                    {checks.map((check, index) => (
                        <CheckRow key={index} check={check} />
                    ))}
                </tbody>
            </Table>
        </Card>
    );
}

interface GrowthProps {
    title: string;
    hint: string;
    heading: string;
    rows: GateGrowth[];
    nameOf: (row: GateGrowth) => VNode | string;
}

export function Growth({ title, hint, heading, rows, nameOf }: GrowthProps): VNode | null {
    const [first] = rows;
    if (!first) return null;
    const most = Math.max(...rows.map(({ baseline, candidate }) => candidate - baseline));
    return (
        <Card title={title} hint={hint} flush>
            <Table>
                <thead>
                    <tr>
                        <th>{heading}</th>
                        <th class="figure when-wide">Baseline</th>
                        <th class="figure when-wide">Candidate</th>
                        <th class="figure">Added {first.metric.replaceAll('_', ' ')}</th>
                        <td class="when-wide" />
                        <th class="figure">Of the whole</th>
                    </tr>
                </thead>
                <tbody>
                    {rows.map((row, index) => (
                        <tr key={index}>
                            <td class="row-name">
                                {nameOf(row)}
                                <Within benchmark={row.benchmark} />
                            </td>
                            <td class="figure when-wide">{format.count(row.baseline)}</td>
                            <td class="figure when-wide">{format.count(row.candidate)}</td>
                            <td class="figure">
                                {format.signedCount(row.candidate - row.baseline)}
                            </td>
                            <td class="bar-cell when-wide">
                                <Bar share={(row.candidate - row.baseline) / most} colour="bad" />
                            </td>
                            <td class="figure strong">{format.signedPercent(row.growth)}</td>
                        </tr>
                    ))}
                </tbody>
            </Table>
        </Card>
    );
}
