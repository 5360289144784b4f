// What a gate's verdict rests on.

import type { VNode } from 'preact';

import type { GateCheck, GateGrowth } from '../../api/types';
import * as format from '../../lib/format';
import { formatsOf } from '../../model/gate';
import { IntervalBar, rangeOf } from '../../ui/IntervalBar';
import { Card, Table } from '../../ui/layout';
import { Bar, State, toneOf } from '../../ui/marks';

function CheckRow({ check }: { check: GateCheck }): VNode {
    const { metric, kind, verdict, threshold, limit, baseline, candidate, change } = check;
    const { show } = formatsOf(metric);
    const hasInterval = change && format.isKnown(change.low) && change.low !== change.high;
    return (
        <tr>
            <th scope="row">{format.title(metric)}</th>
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
    nameOf: (name: string) => VNode | string;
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
                    {rows.map(({ name, baseline, candidate, growth }, index) => (
                        <tr key={index}>
                            <td class="elastic part clipped" title={name}>
                                {nameOf(name)}
                            </td>
                            <td class="figure when-wide">{format.count(baseline)}</td>
                            <td class="figure when-wide">{format.count(candidate)}</td>
                            <td class="figure">{format.signedCount(candidate - baseline)}</td>
                            <td class="bar-cell when-wide">
                                <Bar share={(candidate - baseline) / most} colour="bad" />
                            </td>
                            <td class="figure strong">{format.signedPercent(growth)}</td>
                        </tr>
                    ))}
                </tbody>
            </Table>
        </Card>
    );
}
