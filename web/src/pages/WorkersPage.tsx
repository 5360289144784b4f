// The workers, and the queue that they serve.

import type { VNode } from 'preact';

import { LIVE, useResource } from '../api/resource';
import type { Items, Queue, Worker } from '../api/types';
import { href, links } from '../lib/address';
import * as format from '../lib/format';
import { Snippet } from '../ui/controls';
import { Card, Empty, Loaded, Page, Stat, Table } from '../ui/layout';
import { Prose, State, Time } from '../ui/marks';

const ADD_WORKER = 'axpsim worker --database postgresql://HOST/axpsim';
const OFTEN = { refresh: () => 3 * LIVE };

function Counts({ statuses }: Queue): VNode {
    return (
        <div class="card stats">
            {['running', 'queued', 'done', 'failed'].map((status) => (
                <Stat
                    key={status}
                    label={format.capitalised(status)}
                    value={<a href={href('/', { status })}>{format.whole(statuses[status])}</a>}
                />
            ))}
        </div>
    );
}

function Owners({ owners }: Queue): VNode | null {
    if (!owners.length) return null;
    return (
        <Card title="Queue" hint="Owners take turns, so a large sweep holds nobody else up." flush>
            <Table>
                <thead>
                    <tr>
                        <th>Owner</th>
                        <th class="figure">Running</th>
                        <th class="figure">Queued</th>
                        <th class="figure">Longest wait</th>
                    </tr>
                </thead>
                <tbody>
                    {owners.map(({ owner, running, queued, longest_wait_seconds: wait }) => (
                        <tr key={owner}>
                            <td class="elastic clipped">
                                {owner ? (
                                    <a href={href('/', { owner })}>{owner}</a>
                                ) : (
                                    'Without a token'
                                )}
                            </td>
                            <td class="figure">{format.whole(running)}</td>
                            <td class="figure">{format.whole(queued)}</td>
                            <td class="figure">{wait === 0 ? 'none' : format.duration(wait)}</td>
                        </tr>
                    ))}
                </tbody>
            </Table>
        </Card>
    );
}

export function Work({ experiment, problem, has_libraries: hasLibraries }: Worker): VNode {
    return (
        <>
            <State state={experiment ? 'running' : problem ? 'unavailable' : 'idle'} />{' '}
            {experiment && <a href={links.experiment(experiment)}>experiment {experiment}</a>}
            {problem && (
                <p class="hint">
                    <Prose text={format.sentence(problem)} />
                </p>
            )}
            {!hasLibraries && (
                <p class="hint">It lacks the Alpha libraries, and so runs only static programs.</p>
            )}
        </>
    );
}

function Workers({ workers }: { workers: Worker[] }): VNode {
    if (!workers.length)
        return (
            <Empty title="No worker is connected">
                <p>
                    Experiments wait until one is. Start one on any machine that reaches the
                    database:
                </p>
                <Snippet label="command" text={ADD_WORKER} />
            </Empty>
        );
    return (
        <>
            <Table>
                <thead>
                    <tr>
                        <th>Host</th>
                        <th>Work</th>
                        <th class="figure when-wide">Process</th>
                        <th class="figure when-wide">Engine</th>
                        <th class="figure">Started</th>
                    </tr>
                </thead>
                <tbody>
                    {workers.map((worker) => (
                        <tr key={worker.id}>
                            <td class="strong">
                                <span class="bounded" title={worker.host}>
                                    {worker.host}
                                </span>
                            </td>
                            <td class="wide row-name">
                                <Work {...worker} />
                            </td>
                            <td class="figure when-wide">{worker.pid}</td>
                            <td class="figure when-wide">{worker.engine_version}</td>
                            <td class="figure muted">
                                <Time at={worker.started_at} />
                            </td>
                        </tr>
                    ))}
                </tbody>
            </Table>
            <footer class="card-foot hint">
                <span>
                    Add one on any machine that reaches the database: <code>{ADD_WORKER}</code>
                </span>
            </footer>
        </>
    );
}

export function WorkersPage(): VNode {
    const queue = useResource<Queue>('/v1/queue', OFTEN);
    const workers = useResource<Items<Worker>>('/v1/workers', OFTEN);
    return (
        <Page title="Workers and queue">
            <Loaded resource={queue}>{(data) => <Counts {...data} />}</Loaded>
            <Card title="Workers" hint="Each runs one experiment at a time." flush>
                <Loaded resource={workers}>{({ items }) => <Workers workers={items} />}</Loaded>
            </Card>
            {queue.data && <Owners {...queue.data} />}
        </Page>
    );
}
