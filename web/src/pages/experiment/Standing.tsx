// An experiment that has no result: what it waits for, how far it has come, or what went wrong.

import type { VNode } from 'preact';

import { IDLE, useResource } from '../../api/resource';
import type { Experiment, Failure, Health, Progress } from '../../api/types';
import { href } from '../../lib/address';
import * as format from '../../lib/format';
import { timeLeft } from '../../model/progress';
import { useDenial } from '../../model/session';
import { refusal } from '../../ui/controls';
import { Card, Notice, Warnings } from '../../ui/layout';
import { ProgressBar, Prose } from '../../ui/marks';

export function QueueState({ health }: { health?: Health }): VNode {
    if (health?.workers === 0)
        return (
            <Notice tone="warn" title="No worker is connected">
                <p>
                    It stays in the queue until one is.{' '}
                    <a href={href('/workers')}>Start a worker</a>.
                </p>
            </Notice>
        );
    const hint =
        health &&
        `${format.plural(health.workers, 'worker')}, with ${format.whole(health.running)} running ` +
            `and ${format.whole(health.queued)} queued.`;
    return (
        <>
            <Warnings warnings={health?.warnings.map(format.sentence) ?? []} />
            <Card title="Waiting for its turn" hint={hint}>
                <ProgressBar fraction={0} />
            </Card>
        </>
    );
}

function Queued(): VNode {
    return <QueueState health={useResource<Health>('/healthz', { refresh: () => IDLE }).data} />;
}

function Running({ progress }: { progress: Progress | null }): VNode {
    const { phase, pass = 1, instructions = 0, length, remaining_seconds: left } = progress ?? {};
    const whole = length ? ` of ${format.count(length)}` : '';
    const rest = format.isKnown(left)
        ? `${format.capitalised(timeLeft(left))}${pass > 1 ? ' in this pass' : ''}.`
        : "The time left is known once a pass has found the program's length.";
    return (
        <Card
            title={format.capitalised(phase ?? 'starting') + (pass > 1 ? `, pass ${pass}` : '')}
            hint={`${format.count(instructions)}${whole} instructions. ${rest}`}
        >
            <ProgressBar fraction={progress?.fraction ?? undefined} />
        </Card>
    );
}

const ADVICE: Record<Failure['kind'], [title: string, advice: string]> = {
    guest: [
        'The program crashed',
        'Read its output below, and check its arguments and input files. If it also crashes under qemu-alpha, the fault is in the program.',
    ],
    limit: [
        'It reached a limit',
        'Give it a smaller input, or measure only a part by setting the length of the region. Whoever runs the server can raise the limit with axpsimd --limit.',
    ],
    input: ['It cannot run as it is defined', 'Change the definition, and run it again.'],
    system: [
        'The service failed',
        "Nothing is wrong with the experiment, so run it again. If it fails again, the worker's log has the cause.",
    ],
    cancelled: ['It was cancelled', 'Any output so far is kept.'],
};

function Failed({ id, failure }: { id: number; failure: Failure | null }): VNode {
    const kind = failure?.kind ?? 'cancelled';
    const [title, advice] = ADVICE[kind];
    return (
        <Notice tone={kind === 'cancelled' ? 'quiet' : 'bad'} title={title}>
            {failure && kind !== 'cancelled' && (
                <p>
                    <Prose text={format.sentence(failure.message)} />
                </p>
            )}
            <p class="advice">
                {advice}{' '}
                <a href={href('/new', { from: id })} {...refusal(useDenial())}>
                    Edit and run again
                </a>
            </p>
        </Notice>
    );
}

export function Standing({ experiment }: { experiment: Experiment }): VNode {
    if (experiment.status === 'queued') return <Queued />;
    if (experiment.status === 'running') return <Running progress={experiment.progress} />;
    return <Failed id={experiment.id} failure={experiment.failure} />;
}
