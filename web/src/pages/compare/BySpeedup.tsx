// Machines or builds, by their speed-up over one of them.

import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';

import { links } from '../../lib/address';
import { capitalised } from '../../lib/format';
import { caveatOf } from '../../model/experiment';
import { Plot } from '../../plot/Plot';
import { IntervalBar, rangeOf } from '../../ui/IntervalBar';
import { Card, Table } from '../../ui/layout';
import { Tag } from '../../ui/marks';
import { Abridged, type Entry, Matrix, MOST_COLUMNS, MOST_ROWS } from './Matrix';
import { RowName } from './RowName';
import {
    intervalText,
    nounOf,
    ratioText,
    type Run,
    speedupChart,
    type Speedups,
    verdictOf,
    workloadNamer,
    workloadsOf,
} from './speedups';
import { MOST_LINES } from './sweepChart';

/** The speed-up that gets the strongest shade. */
const LARGE_SPEEDUP = 2;

function Means({ compared }: { compared: Speedups }): VNode {
    const shown = compared.rows.slice(0, MOST_ROWS);
    const isOneEach = shown.every(({ runs }) => runs.length === 1);
    const range = rangeOf(
        shown.map(({ speedup }) => speedup),
        1,
    );
    return (
        <Table>
            <thead>
                <tr>
                    <th>{nounOf(compared)}</th>
                    <th class="figure">Speed-up</th>
                    <td class="when-wide" />
                    <td />
                </tr>
            </thead>
            <tbody>
                {shown.map((row) => {
                    const { title, speedup, runs } = row;
                    const isBaseline = title === compared.baseline;
                    const [tone, verdict] = isBaseline
                        ? ['quiet' as const, 'baseline']
                        : verdictOf(speedup);
                    const only = !isBaseline && isOneEach && runs[0];
                    return (
                        <tr key={title}>
                            <RowName row={row} />
                            <td class="figure">
                                <span class="strong">{ratioText(speedup)}</span>
                                {!isBaseline && <div class="hint">{intervalText(speedup)}</div>}
                            </td>
                            <td class="wide when-wide">
                                <IntervalBar
                                    interval={speedup}
                                    range={range}
                                    origin={1}
                                    tone={tone}
                                />
                            </td>
                            <td>
                                <div class="verdict">
                                    <Tag tone={tone}>{verdict}</Tag>
                                    {only && (
                                        <a href={links.functions(only.id, only.baseline_id)}>
                                            By function
                                        </a>
                                    )}
                                </div>
                            </td>
                        </tr>
                    );
                })}
            </tbody>
        </Table>
    );
}

/** Several runs, as of several seeds, show their geometric mean. */
export function entryOf([first, ...others]: [Run, ...Run[]]): Entry {
    const runs = [first, ...others];
    const mean = runs.reduce((sum, { speedup }) => sum + Math.log(speedup.value), 0) / runs.length;
    const isSure = runs.every(
        ({ speedup }) => speedup.significant && speedup.value > 1 === mean > 0,
    );
    const ratio = others.length ? `${Math.exp(mean).toFixed(3)}×` : ratioText(first.speedup);
    const notes = [
        others.length ? `${runs.length} runs` : intervalText(first.speedup),
        runs.map(caveatOf).find(Boolean),
        !first.in_mean && 'not in the mean',
    ];
    return {
        text: isSure ? `${ratio} *` : ratio,
        note: notes.filter(Boolean).join(', '),
        shade: isSure ? mean / Math.log(LARGE_SPEEDUP) : 0,
        href: links.functions(first.id, first.baseline_id),
    };
}

export function BySpeedup({ compared, choice }: { compared: Speedups; choice: VNode }): VNode {
    const { rows, baseline, comparable } = compared;
    const others = rows.filter(({ title }) => title !== baseline);
    const workloads = workloadsOf(compared).length;
    const noun = nounOf(compared).toLowerCase();
    const chart = useMemo(() => speedupChart(compared), [compared]);
    const mean = comparable ? 'the workloads that all of them ran' : 'its own workloads';
    const title = `Speed-up by ${workloads > 1 ? 'workload' : noun}`;
    const hint = [
        'Whiskers are intervals, where those are wider than the dots.',
        workloads > 1 &&
            'A star marks a change that is beyond its error bar. Each figure opens the change by function.',
        workloads > 1 &&
            (others.length > MOST_LINES || workloads > MOST_COLUMNS) &&
            'The plot has only the first of them.',
    ];
    return (
        <>
            <Card
                title="Speed-up over the baseline"
                hint={`The baseline's cycles over each ${noun}'s${workloads > 1 ? `, as a geometric mean over ${mean}` : ''}.`}
                actions={choice}
                flush
            >
                <Means compared={compared} />
                <Abridged cut={rows.length > MOST_ROWS} />
            </Card>
            {others.length > 0 && workloads * others.length > 1 && (
                <Card title={title} hint={hint.filter(Boolean).join(' ')} flush>
                    <div class="card-body">
                        <Plot chart={chart} label={title} />
                    </div>
                    {workloads > 1 && (
                        <Matrix<Run>
                            corner={capitalised(noun)}
                            rows={others}
                            columnOf={workloadNamer(compared)}
                            entryOf={entryOf}
                        />
                    )}
                </Card>
            )}
        </>
    );
}
