// A table of one figure for each row and workload, shaded by its size.

import type { VNode } from 'preact';

import { links } from '../../lib/address';
import { UNKNOWN } from '../../lib/format';
import { Table } from '../../ui/layout';

const MOST_COLUMNS = 60;
export const MOST_ROWS = 200;

export interface Cell {
    id: number;
    column: string;
    value: number | null | undefined;
    /** It gets a mark, which the table's hint explains. */
    marked: boolean;
}

interface MatrixProps {
    corner: string;
    rows: { title: string; cells: Cell[] }[];
    show: (value: number) => string;
    /** From -1 for the strongest shade of bad, to 1 for that of good. */
    shade: (value: number) => number;
}

function Entry({
    cells,
    show,
    shade,
}: { cells: Cell[] } & Pick<MatrixProps, 'show' | 'shade'>): VNode {
    const values = cells.flatMap(({ value }) => value ?? []);
    const [first] = cells;
    if (!first || !values.length) return <td class="muted">{UNKNOWN}</td>;
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    const strength = Math.min(1, Math.abs(shade(mean))) ** 0.7 * 34;
    const colour = `var(--${shade(mean) < 0 ? 'bad' : 'good'})`;
    return (
        <td>
            <a
                href={links.experiment(first.id)}
                style={{ background: `color-mix(in srgb, ${colour} ${strength}%, var(--grid))` }}
                title={values.length > 1 ? `The mean of ${values.length} runs` : undefined}
            >
                {show(mean)}
                {cells.some(({ marked }) => marked) && ' *'}
            </a>
        </td>
    );
}

export function Matrix({ corner, rows, show, shade }: MatrixProps): VNode {
    const all = [...new Set(rows.flatMap(({ cells }) => cells.map(({ column }) => column)))];
    const columns = all.slice(0, MOST_COLUMNS);
    return (
        <>
            <Table class="matrix">
                <thead>
                    <tr>
                        <th>{corner}</th>
                        {columns.map((column) => (
                            <th key={column} style={{ width: `${80 / columns.length}%` }}>
                                {column}
                            </th>
                        ))}
                    </tr>
                </thead>
                <tbody>
                    {rows.slice(0, MOST_ROWS).map(({ title, cells }) => (
                        <tr key={title}>
                            <th scope="row">{title}</th>
                            {columns.map((column) => (
                                <Entry
                                    key={column}
                                    cells={cells.filter((cell) => cell.column === column)}
                                    show={show}
                                    shade={shade}
                                />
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
