// Where the cycles, the misses and the simulator's own effort went.

import type { VNode } from 'preact';

import type { Definition, Result } from '../../api/types';
import * as format from '../../lib/format';
import { type Share, stackOf, totalOf } from '../../model/stack';
import { STRUCTURES } from '../../model/structures';
import { SaveSvg } from '../../plot/SaveSvg';
import { Sheet } from '../../plot/Sheet';
import { Card, Table } from '../../ui/layout';
import { Bar, Swatch } from '../../ui/marks';
import { StackedBar } from '../../ui/StackedBar';

const BAR_HEIGHT = 18;

interface SharesProps {
    title: string;
    shares: Share[];
    show: (value: number) => string;
}

function Shares({ title, shares, show }: SharesProps): VNode {
    const total = totalOf(shares);
    const keys = shares.map(({ name, colour, value }) => ({
        name: `${name} ${show(value)}`,
        colour,
    }));
    const draw = (width: number): VNode => (
        <Sheet width={width} height={BAR_HEIGHT} keys={keys}>
            <StackedBar shares={shares} height={BAR_HEIGHT} />
        </Sheet>
    );
    return (
        <>
            <StackedBar shares={shares} height={BAR_HEIGHT} />
            <Table class="plain">
                <tbody>
                    {shares.map(({ name, colour, meaning, value }) => (
                        <tr key={name} class={value < total / 20000 ? 'muted' : undefined}>
                            <th scope="row">
                                <Swatch colour={colour} />
                                {name}
                            </th>
                            <td class="elastic clipped muted">{meaning}</td>
                            <td class="figure">{show(value)}</td>
                            <td class="figure muted">{format.percent(value / total)}</td>
                        </tr>
                    ))}
                </tbody>
            </Table>
            <div class="plot-tools">
                <SaveSvg title={title} draw={draw} />
            </div>
        </>
    );
}

export function CpiStack({ result }: { result: Result }): VNode | null {
    if (!result.cpi_stack) return null;
    return (
        <Card title="CPI stack" hint="What commit waited for. The parts sum to the CPI.">
            <Shares title="CPI stack" shares={stackOf(result.cpi_stack)} show={format.cpi} />
        </Card>
    );
}

export function MissRates({ result }: { result: Result }): VNode | null {
    const rates = result.miss_rates;
    if (!rates) return null;
    const errors = result.exact ? null : result.error.measured;
    const bounded = (rates.branch?.mpki_low ?? 0) < (rates.branch?.mpki_high ?? 0);
    const most = Math.max(...STRUCTURES.map(([key]) => rates[key]?.mpki ?? 0));
    return (
        <Card title="Miss rates" hint="Misses per access, and per thousand instructions (MPKI).">
            <Table class="plain roomy">
                <thead>
                    <tr>
                        <td />
                        <th class="figure">Rate</th>
                        <th class="figure">MPKI</th>
                        {bounded && <th class="figure">Interval</th>}
                        <td />
                        {errors && <th class="figure">True error</th>}
                    </tr>
                </thead>
                <tbody>
                    {STRUCTURES.filter(([key]) => rates[key]).map(([key, name]) => (
                        <tr key={key}>
                            <th scope="row">{name}</th>
                            <td class="figure">{format.percent(rates[key]?.value)}</td>
                            <td class="figure">{format.decimal(rates[key]?.mpki)}</td>
                            {bounded && (
                                <td class="figure muted">
                                    {format.decimal(rates[key]?.mpki_low)} to{' '}
                                    {format.decimal(rates[key]?.mpki_high)}
                                </td>
                            )}
                            <td class="elastic">
                                <Bar share={(rates[key]?.mpki ?? 0) / most} />
                            </td>
                            {errors && (
                                <td class="figure muted">{format.signedPercent(errors[key])}</td>
                            )}
                        </tr>
                    ))}
                </tbody>
            </Table>
        </Card>
    );
}

export function Budget(props: { budget: Definition['budget']; result: Result }): VNode {
    const {
        budget,
        result: { cost, speedup },
    } = props;
    const shares = [
        {
            name: 'Detailed',
            colour: 'series-0',
            meaning: 'through the pipeline',
            value: cost.detailed,
        },
        {
            name: 'Warmed',
            colour: 'series-5',
            meaning: 'caches and predictors only',
            value: cost.warmed,
        },
        {
            name: 'Skipped',
            colour: 'faint',
            meaning: 'registers and memory only',
            value: cost.skipped,
        },
    ];
    const reused = cost.reused_profiles ?? [];
    const notes = [
        budget.instructions && `The cap on detail was ${format.count(budget.instructions)}.`,
        budget.error && `It aimed at ${format.errorBar(budget.error)}.`,
        (speedup.reduction ?? 0) >= 2 &&
            `One instruction in ${format.whole(speedup.reduction)} ran in detail.`,
        `It took ${format.duration(cost.wall_seconds)}, and ${format.duration(cost.cpu_seconds)} of CPU time.`,
        reused.length > 0 && `From the store, at no cost: ${reused.join(', ')}.`,
    ];
    return (
        <Card
            title="Where the budget went"
            hint={`Instructions simulated, over ${format.plural(cost.passes ?? 1, 'pass', 'passes')}.`}
        >
            <Shares title="Budget" shares={shares} show={format.count} />
            <p class="hint">{notes.filter(Boolean).join(' ')}</p>
        </Card>
    );
}
