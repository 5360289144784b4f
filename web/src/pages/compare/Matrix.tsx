// A table of one figure for each row and workload, shaded by its size.

import type { VNode } from 'preact';

import { UNKNOWN } from '../../lib/format';
import { Table } from '../../ui/layout';
import { Wrapping } from '../../ui/marks';

export const MOST_COLUMNS = 60;
export const MOST_ROWS = 200;

export interface Entry {
    text: string;
    /** A line below it. */
    note?: string;
    /** From -1 for the strongest shade of bad, to 1 for that of good. */
    shade: number;
    href: string;
}

interface MatrixProps<Run> {
    corner: string;
    rows: { title: string; runs: Run[] }[];
    columnOf: (run: Run) => string;
    entryOf: (runs: [Run, ...Run[]]) => Entry | undefined;
}

function Cell({ entry }: { entry?: Entry }): VNode {
    if (!entry) return <td class="muted">{UNKNOWN}</td>;
    const strength = Math.min(1, Math.abs(entry.shade)) ** 0.7 * 34;
    const colour = `var(--${entry.shade < 0 ? 'bad' : 'good'})`;
    return (
        <td>
            <a
                href={entry.href}
                style={{ background: `color-mix(in srgb, ${colour} ${strength}%, var(--grid))` }}
            >
                {entry.text}
                {entry.note && <small>{entry.note}</small>}
            </a>
        </td>
    );
}

export function Matrix<Run>({ corner, rows, columnOf, entryOf }: MatrixProps<Run>): VNode {
    const all = [...new Set(rows.flatMap(({ runs }) => runs.map(columnOf)))];
    const columns = all.slice(0, MOST_COLUMNS);
    const entryAt = (runs: Run[], column: string): Entry | undefined => {
        const [first, ...others] = runs.filter((run) => columnOf(run) === column);
        return first === undefined ? undefined : entryOf([first, ...others]);
    };
    return (
        <>
            <Table class="matrix">
                <thead>
                    <tr>
                        <th>{corner}</th>
                        {columns.map((column) => (
                            <th key={column} style={{ width: `${70 / columns.length}%` }}>
                                {column}
                            </th>
                        ))}
                    </tr>
                </thead>
                <tbody>
                    {rows.slice(0, MOST_ROWS).map(({ title, runs }) => (
                        <tr key={title}>
                            <th scope="row" class="row-name">
                                <Wrapping text={title} />
                            </th>
                            {columns.map((column) => (
                                <Cell key={column} entry={entryAt(runs, column)} />
                            ))}
                        </tr>
                    ))}
                </tbody>
            </Table>
            <Abridged cut={all.length > MOST_COLUMNS || rows.length > MOST_ROWS} />
        </>
    );
}

export function Abridged({ cut }: { cut: boolean }): VNode | null {
    return cut ? (
        <footer class="card-foot hint">This is only a part. The CSV has all.</footer>
    ) : null;
}
