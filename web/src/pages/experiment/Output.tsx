// What the program printed and wrote.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';

import { type Excerpt, readExcerpt } from '../../api/client';
import { LIVE, type Resource, useResource } from '../../api/resource';
import type { Experiment, Items, OutputFile } from '../../api/types';
import { bytes, plural } from '../../lib/format';
import { isUnfinished } from '../../model/experiment';
import { Download, Segments } from '../../ui/controls';
import { Icon } from '../../ui/Icon';
import { Card, Loaded } from '../../ui/layout';

const MOST_FILES = 200;

function useStream(experiment: Experiment, name: string): Resource<Excerpt> {
    const isLive = isUnfinished(experiment);
    return useResource(`/v1/experiments/${experiment.id}/${name}`, {
        read: readExcerpt,
        refresh: ({ cut }) => (isLive && !cut ? 2 * LIVE : undefined),
        version: isLive,
    });
}

function Stream({ id, name, excerpt }: { id: number; name: string; excerpt: Excerpt }): VNode {
    if (!excerpt.text) return <p class="output hint">Nothing was printed here.</p>;
    return (
        <>
            <pre class="output" tabIndex={0}>
                {excerpt.text}
            </pre>
            <p class="hint">
                {excerpt.cut && 'This is only the start. '}
                <Download inline path={`/v1/experiments/${id}/${name}`} name={`${name}-${id}.txt`}>
                    Download {excerpt.cut ? 'all of it' : name}
                </Download>
            </p>
        </>
    );
}

function Files({ id, files }: { id: number; files: OutputFile[] }): VNode {
    const pathOf = (name: string): string =>
        `/v1/experiments/${id}/files/${name.split('/').map(encodeURIComponent).join('/')}`;
    if (!files.length) return <p class="output hint">The files that it wrote appear here.</p>;
    return (
        <ul class="file-list file-list-long">
            {files.slice(0, MOST_FILES).map(({ name, size }) => (
                <li key={name}>
                    <Icon name="file" />
                    <span class="clipped">
                        <Download inline path={pathOf(name)} name={name.split('/').at(-1) ?? name}>
                            {name}
                        </Download>
                    </span>
                    <span class="hint">{bytes(size)}</span>
                </li>
            ))}
            {files.length > MOST_FILES && (
                <li class="hint">
                    The API lists {plural(files.length - MOST_FILES, 'more file')}.
                </li>
            )}
        </ul>
    );
}

export function Output({ experiment }: { experiment: Experiment }): VNode {
    const { id } = experiment;
    const [chosen, setChosen] = useState<string>();
    const stdout = useStream(experiment, 'stdout');
    const stderr = useStream(experiment, 'stderr');
    // A cancelled run's files are stored a moment after its status.
    const wait = experiment.status === 'cancelled' ? '?wait=5' : '';
    const files = useResource<Items<OutputFile>>(`/v1/experiments/${id}/files${wait}`, {
        version: experiment.status,
    });
    const tab = chosen ?? (stdout.data?.text === '' && stderr.data?.text ? 'stderr' : 'stdout');
    const written = files.data?.items.length;
    const tabs = (
        <Segments
            label="Output"
            value={tab}
            options={[
                ['stdout', 'stdout'],
                ['stderr', stderr.data?.text ? 'stderr •' : 'stderr'],
                ['files', written ? plural(written, 'file') : 'Files'],
            ]}
            onChange={setChosen}
        />
    );
    return (
        <Card title="Output" hint="What the program printed and wrote." actions={tabs}>
            {tab === 'files' ? (
                <Loaded resource={files}>{({ items }) => <Files id={id} files={items} />}</Loaded>
            ) : (
                <Loaded resource={tab === 'stdout' ? stdout : stderr}>
                    {(excerpt) => <Stream id={id} name={tab} excerpt={excerpt} />}
                </Loaded>
            )}
        </Card>
    );
}
