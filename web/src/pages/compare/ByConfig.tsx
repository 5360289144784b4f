// Machines, by their speed-up over one of them.

import type { VNode } from 'preact';

import type { ConfigComparison, Speedup } from '../../api/types';
import { changeQuery } from '../../lib/address';
import { isKnown, UNKNOWN } from '../../lib/format';
import { Select } from '../../ui/controls';
import { IntervalBar, rangeOf } from '../../ui/IntervalBar';
import { Card, Table, type Tone } from '../../ui/layout';
import { Tag } from '../../ui/marks';
import { Abridged, Matrix, MOST_ROWS } from './Matrix';

/** The speed-up that gets the strongest shade. */
const LARGE_SPEEDUP = 2;

const ratio = (value: number | null): string => (isKnown(value) ? value.toFixed(3) : UNKNOWN);

function verdictOf({ value, significant }: Speedup): [Tone, string] {
    if (significant === null) return ['quiet', 'no error bar'];
    if (!significant) return ['quiet', 'no clear change'];
    return value > 1 ? ['good', 'faster'] : ['bad', 'slower'];
}

function Machines({ rows, baseline }: ConfigComparison): VNode {
    const shown = rows.slice(0, MOST_ROWS);
    const range = rangeOf(
        shown.map(({ speedup }) => speedup),
        1,
    );
    return (
        <Table>
            <thead>
                <tr>
                    <th>Machine</th>
                    <th class="figure">Speed-up</th>
                    <th class="figure when-wide">Interval</th>
                    <td class="when-wide" />
                    <td />
                </tr>
            </thead>
            <tbody>
                {shown.map(({ title, speedup }) => {
                    const isBaseline = title === baseline;
                    const [tone, verdict] = isBaseline
                        ? ['quiet' as const, 'baseline']
                        : verdictOf(speedup);
                    return (
                        <tr key={title}>
                            <th scope="row" class="elastic part clipped" title={title}>
                                {title}
                            </th>
                            <td class="figure strong">{ratio(speedup.value)}×</td>
                            <td class="figure when-wide muted">
                                {!isBaseline &&
                                    isKnown(speedup.low) &&
                                    `${ratio(speedup.low)} to ${ratio(speedup.high)}`}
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
                                <Tag tone={tone}>{verdict}</Tag>
                            </td>
                        </tr>
                    );
                })}
            </tbody>
        </Table>
    );
}

export function ByConfig({ compared }: { compared: ConfigComparison }): VNode {
    const { rows, baseline } = compared;
    const others = rows.filter(({ title }) => title !== baseline);
    const hasSeveralWorkloads = rows.some(({ workloads }) => workloads > 1);
    const choice = (
        <label class="labelled">
            Baseline
            <Select
                label="Baseline"
                value={baseline ?? ''}
                options={rows.slice(0, MOST_ROWS).map(({ title }) => [title, title])}
                onChange={(title) => {
                    changeQuery({ baseline: title });
                }}
            />
        </label>
    );
    const matrix = others.map(({ title, runs }) => ({
        title,
        cells: runs.map(({ id, workload, speedup }) => ({
            id,
            column: workload,
            value: speedup.value,
            marked: speedup.significant === false,
        })),
    }));
    return (
        <>
            <Card
                title="Speed-up over the baseline"
                hint={`The baseline's cycles over each machine's${hasSeveralWorkloads ? ', as a geometric mean over the workloads' : ''}.`}
                actions={choice}
                flush
            >
                <Machines {...compared} />
                <Abridged cut={rows.length > MOST_ROWS} />
            </Card>
            {hasSeveralWorkloads && others.length > 0 && (
                <Card
                    title="Speed-up by workload"
                    hint="A star marks a change that is within its error bar."
                    flush
                >
                    <Matrix
                        corner="Machine"
                        rows={matrix}
                        show={(value) => `${ratio(value)}×`}
                        shade={(value) => Math.log(value) / Math.log(LARGE_SPEEDUP)}
                    />
                </Card>
            )}
        </>
    );
}
