import type { VNode } from 'preact';
import { useState } from 'preact/hooks';

import { useResource } from '../../api/resource';
import type { Functions } from '../../api/types';
import * as format from '../../lib/format';
import { stackOf } from '../../model/stack';
import { Download } from '../../ui/controls';
import { Card, Loaded, Table } from '../../ui/layout';
import { StackedBar } from '../../ui/StackedBar';

const FIRST_ROWS = 8;
const MORE_ROWS = 50;

interface RowProps {
    row: Functions['items'][number];
    most: number;
    lastLevel: 'l2' | 'l3';
}

function Row({ row, most, lastLevel }: RowProps): VNode {
    const perThousand = (events?: number): string =>
        format.decimal((1000 * (events ?? NaN)) / row.instructions);
    return (
        <tr>
            <td class="elastic part clipped" title={row.name}>
                <code>{row.name}</code> <span class="hint">{row.module}</span>
            </td>
            <td class="figure strong">{format.percent(row.share)}</td>
            <td class="bar-cell when-wide">
                <StackedBar shares={stackOf(row.stack)} height={8} fill={row.cycles / most} />
            </td>
            <td class="figure">{format.cpi(row.cpi)}</td>
            <td class="figure when-wide">{format.count(row.instructions)}</td>
            <td class="figure when-widest">{perThousand(row.misses.l1d)}</td>
            <td class="figure when-widest">{perThousand(row.misses[lastLevel])}</td>
            <td class="figure when-widest">{perThousand(row.mispredictions)}</td>
        </tr>
    );
}

function Rows({ items, notes }: Functions): VNode {
    const [shown, setShown] = useState(FIRST_ROWS);
    const lastLevel = items.some(({ misses }) => misses.l3) ? 'l3' : 'l2';
    return (
        <>
            {items.length > 0 && (
                <Table>
                    <thead>
                        <tr>
                            <th>Function</th>
                            <th class="figure">Cycles</th>
                            <th class="when-wide">By CPI stack</th>
                            <th class="figure">CPI</th>
                            <th class="figure when-wide">Instructions</th>
                            <th class="figure when-widest">L1D MPKI</th>
                            <th class="figure when-widest">{format.title(lastLevel)} MPKI</th>
                            <th class="figure when-widest">Branch MPKI</th>
                        </tr>
                    </thead>
                    <tbody>
                        {items.slice(0, shown).map((row, index) => (
                            <Row
                                key={index}
                                row={row}
                                most={items[0]?.cycles ?? 1}
                                lastLevel={lastLevel}
                            />
                        ))}
                    </tbody>
                </Table>
            )}
            {(notes.length > 0 || items.length > shown) && (
                <footer class="card-foot">
                    {items.length > shown && (
                        <button
                            type="button"
                            class="link"
                            onClick={() => {
                                setShown(shown + MORE_ROWS);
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

export function FunctionTable({ id }: { id: number }): VNode {
    const path = `/v1/experiments/${id}/functions`;
    const functions = useResource<Functions>(path);
    const source = functions.data?.exact === false ? ' Estimated from the samples.' : '';
    return (
        <Card
            title="Hottest functions"
            hint={`Each function's own cycles, not those of its calls.${source}`}
            actions={
                <Download path={`${path}?format=csv`} name={`functions-${id}.csv`}>
                    CSV
                </Download>
            }
            flush
        >
            <Loaded resource={functions}>{(data) => <Rows {...data} />}</Loaded>
        </Card>
    );
}
