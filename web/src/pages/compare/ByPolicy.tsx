// Policies, by their error and their cost.

import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';

import type { PolicyComparison } from '../../api/types';
import { changeQuery, links } from '../../lib/address';
import * as format from '../../lib/format';
import { caveatOf } from '../../model/experiment';
import { STRUCTURE_KEYS } from '../../model/structures';
import { type Chart, type Layer, type Point, seriesColour } from '../../plot/model';
import { Plot } from '../../plot/Plot';
import { Segments, Select } from '../../ui/controls';
import { Card, Table } from '../../ui/layout';
import { Tag } from '../../ui/marks';
import { Abridged, type Entry, Matrix, MOST_ROWS } from './Matrix';
import { RowName } from './RowName';

type Row = PolicyComparison['rows'][number];
type Run = Row['runs'][number];

const TITLE = 'Error against speed-up';
const METRICS = ['cpi', ...STRUCTURE_KEYS];
/** A logarithmic axis has no zero, so smaller errors are drawn at this one. */
const LEAST_ERROR = 0.0001;
/** The error that gets the strongest shade. */
const LARGE_ERROR = 0.1;

function pointOf(row: Row, gain: format.Figure): Point[] {
    const error = row.mean_error?.cpi;
    if (!format.isKnown(error) || !gain) return [];
    const describe = (): string[] => [
        row.title,
        `Mean error ${format.percent(error)}, worst ${format.percent(row.worst_error?.cpi)}`,
        `${format.times(row.speedup)} sooner, ${format.times(row.reduction)} less detail`,
    ];
    return [{ x: gain, y: Math.max(error, LEAST_ERROR), radius: 5, label: row.title, describe }];
}

/** One policy at several budgets is joined into a curve. */
function curves(rows: Row[], byTime: boolean): Layer[] {
    const names = [...new Set(rows.map(({ curve }) => curve))];
    return names
        .map((name) => ({
            name,
            points: rows
                .filter(({ curve }) => curve === name)
                .flatMap((row) => pointOf(row, byTime ? row.speedup : row.reduction))
                .map(({ x, y }) => ({ x, y }))
                .sort((a, b) => a.x - b.x),
        }))
        .filter(({ points }) => points.length > 1)
        .map((curve, index) => ({ kind: 'line', colour: seriesColour(index), ...curve }));
}

export function frontierChart({ rows, comparable }: PolicyComparison, byTime: boolean): Chart {
    const pointsOf = (frontier: boolean): Point[] =>
        rows
            .filter((row) => row.frontier === frontier)
            .flatMap((row) => pointOf(row, byTime ? row.speedup : row.reduction))
            .sort((a, b) => a.x - b.x);
    const best = pointsOf(true);
    return {
        x: {
            label: byTime ? 'Speed-up in CPU time' : 'All instructions over detailed ones',
            format: (value) => `${format.fineCount(value)}×`,
            log: true,
        },
        y: {
            label: 'Mean error in CPI',
            format: (value) => (value < LEAST_ERROR * 0.99 ? '' : format.share(value)),
            log: true,
        },
        layers: [
            ...(comparable ? curves(rows, byTime) : []),
            {
                kind: 'line',
                points: best.map(({ x, y }) => ({ x, y })),
                colour: 'accent',
                dashed: true,
                opacity: 0.5,
            },
            { kind: 'dots', points: best, colour: 'accent', name: 'On the frontier' },
            {
                kind: 'dots',
                points: pointsOf(false),
                colour: 'faint',
                name: comparable ? 'Beaten on both counts' : 'Not ranked: they ran different work',
            },
        ],
    };
}

function Policies({ rows }: PolicyComparison): VNode {
    return (
        <Table>
            <thead>
                <tr>
                    <th>Policy</th>
                    <th class="figure">Mean error</th>
                    <th class="figure when-wide">Worst</th>
                    <th class="figure when-wide">Error bar held</th>
                    <th class="figure">Speed-up</th>
                    <th class="figure when-wide">Reduction</th>
                    <th class="figure when-widest">In detail</th>
                </tr>
            </thead>
            <tbody>
                {rows.slice(0, MOST_ROWS).map((row) => (
                    <tr key={row.title}>
                        <RowName row={row}>
                            {row.frontier && <Tag tone="info">frontier</Tag>}
                        </RowName>
                        <td class="figure strong">{format.percent(row.mean_error?.cpi)}</td>
                        <td class="figure when-wide">{format.percent(row.worst_error?.cpi)}</td>
                        <td class="figure when-wide">
                            {row.intervals ? `${row.held} of ${row.intervals}` : format.UNKNOWN}
                        </td>
                        <td class="figure strong">{format.times(row.speedup)}</td>
                        <td class="figure when-wide">{format.times(row.reduction)}</td>
                        <td class="figure when-widest">
                            {format.count(row.detailed_instructions)}
                        </td>
                    </tr>
                ))}
            </tbody>
        </Table>
    );
}

function Errors({ compared, metric }: { compared: PolicyComparison; metric: string }): VNode {
    const machines = new Set(compared.rows.flatMap(({ runs }) => runs.map(({ config }) => config)));
    const entryOf = (runs: [Run, ...Run[]]): Entry | undefined => {
        const errors = runs.flatMap(({ error }) => error?.[metric] ?? []);
        if (!errors.length) return undefined;
        const mean = errors.reduce((sum, error) => sum + error) / errors.length;
        const notes = [
            errors.length > 1 && `${errors.length} runs`,
            metric === 'cpi' && runs.some(({ held }) => held === false) && 'outside its bar',
            runs.map(caveatOf).find(Boolean),
            !runs[0].in_mean && 'not in the mean',
        ];
        return {
            text: format.signedPercent(mean),
            note: notes.filter(Boolean).join(', '),
            shade: -Math.abs(mean) / LARGE_ERROR,
            href: links.experiment(runs[0].id),
        };
    };
    const choice = (
        <Select
            label="Error in"
            value={metric}
            options={METRICS.map((key) => [
                key,
                key === 'cpi' ? 'CPI' : `${format.title(key)} miss rate`,
            ])}
            onChange={(error) => {
                changeQuery({ error });
            }}
        />
    );
    return (
        <Card
            title="Error by workload"
            hint={`Signed, against ${compared.baseline}.`}
            actions={choice}
            flush
        >
            <Matrix
                corner="Policy"
                rows={compared.rows}
                columnOf={({ workload, config }) =>
                    machines.size > 1 ? `${workload} on ${config}` : workload
                }
                entryOf={entryOf}
            />
        </Card>
    );
}

export function ByPolicy(props: { compared: PolicyComparison; query: URLSearchParams }): VNode {
    const { compared, query } = props;
    const cost = query.get('cost') ?? 'time';
    const chart = useMemo(() => frontierChart(compared, cost === 'time'), [compared, cost]);
    const costs = (
        <Segments
            label="Cost"
            value={cost}
            options={[
                ['time', 'CPU time'],
                ['instructions', 'Detail'],
            ]}
            onChange={(chosen) => {
                changeQuery({ cost: chosen });
            }}
        />
    );
    return (
        <>
            <Card
                title={TITLE}
                hint={compared.comparable && 'Lower and further right is better.'}
                actions={costs}
                flush
            >
                <div class="card-body">
                    <Plot chart={chart} label={TITLE} height={320} />
                </div>
                <Policies {...compared} />
                <Abridged cut={compared.rows.length > MOST_ROWS} />
            </Card>
            <Errors compared={compared} metric={query.get('error') ?? 'cpi'} />
        </>
    );
}
