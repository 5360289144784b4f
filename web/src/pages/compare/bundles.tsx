// A sweep that is carried to another server, to see whether its numbers hold there.

import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';

import { post } from '../../api/client';
import type { Sweep } from '../../api/types';
import { go, links } from '../../lib/address';
import { sentence, UNKNOWN } from '../../lib/format';
import { formOf } from '../../model/curl';
import { useDenial } from '../../model/session';
import { refusal, report } from '../../ui/controls';
import { Icon } from '../../ui/Icon';
import { Notice, Table } from '../../ui/layout';

/** Runs a sweep again from the bundle that another server gave. */
export function RunBundle(): VNode {
    const chooser = useRef<HTMLInputElement>(null);
    const [busy, setBusy] = useState(false);
    const run = async (bundle: File): Promise<void> => {
        setBusy(true);
        go(links.sweep((await post<Sweep>('/v1/sweeps', formOf([['bundle', bundle]]))).id));
    };
    const onChange = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
        const bundle = currentTarget.files?.[0];
        currentTarget.value = '';
        if (bundle)
            void run(bundle)
                .catch(report)
                .finally(() => {
                    setBusy(false);
                });
    };
    return (
        <>
            <input ref={chooser} type="file" id="bundle" hidden onChange={onChange} />
            <button
                type="button"
                class="button"
                aria-busy={busy}
                onClick={() => chooser.current?.click()}
                {...refusal(useDenial())}
            >
                <Icon name="upload" />
                {busy ? 'Sending…' : 'Run a bundle'}
            </button>
        </>
    );
}

export function Reproduction({ reproduction }: Pick<Sweep, 'reproduction'>): VNode | null {
    if (!reproduction) return null;
    const { agrees, summary, differences } = reproduction;
    return (
        <>
            <Notice
                tone={agrees === null ? 'info' : agrees ? 'good' : 'warn'}
                title="Run again from a bundle"
            >
                <p>{sentence(summary)}</p>
            </Notice>
            {differences.length > 0 && (
                <div class="card">
                    <Table>
                        <thead>
                            <tr>
                                <th>Run</th>
                                <th>Figure</th>
                                <th class="figure">In the bundle</th>
                                <th class="figure">Here</th>
                            </tr>
                        </thead>
                        <tbody>
                            {differences.map(({ id, figure, bundled, here }, index) => (
                                <tr key={index}>
                                    <td>
                                        <a href={links.experiment(id)}>{id}</a>
                                    </td>
                                    <td>{figure}</td>
                                    <td class="figure">{bundled ?? UNKNOWN}</td>
                                    <td class="figure">{here ?? UNKNOWN}</td>
                                </tr>
                            ))}
                        </tbody>
                    </Table>
                </div>
            )}
        </>
    );
}
