// One experiment: its progress, and then its result or its failure.

import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';

import { post, remove } from '../../api/client';
import { LIVE, useResource } from '../../api/resource';
import type { Experiment, Result } from '../../api/types';
import { go, href, links } from '../../lib/address';
import { useCatalogue } from '../../model/catalogue';
import {
    changesWithin,
    commandOf,
    isUnfinished,
    namedChangesOf,
    titleOf,
} from '../../model/experiment';
import { useMaySubmit } from '../../model/session';
import { Action, Download } from '../../ui/controls';
import { Icon } from '../../ui/Icon';
import { Loaded, Notice, Page } from '../../ui/layout';
import { Labels, Prose, State, Time } from '../../ui/marks';
import { Budget, CpiStack, MissRates } from './breakdowns';
import { FunctionTable } from './FunctionTable';
import { Headline } from './Headline';
import { Dram, Prefetchers, Storage } from './machineFigures';
import { Output } from './Output';
import { Particulars } from './Particulars';
import { Pipeline } from './Pipeline';
import { Sites } from './Sites';
import { Standing } from './Standing';
import { Timeline } from './Timeline';

const PARENT = { title: 'Experiments', href: href('/') };
const MOST_CHANGES_SHOWN = 3;

function Lead({ experiment }: { experiment: Experiment }): VNode {
    const { id, definition, sweep_id: sweep, reused_from: original, owner } = experiment;
    const changes = namedChangesOf(experiment, useCatalogue());
    const described = (name: string | null, prefix: string): string => {
        const within = changesWithin(changes, prefix);
        const few = within.length <= MOST_CHANGES_SHOWN;
        return [name, ...(few ? within : [`${within.length} changes`])].join(', ');
    };
    return (
        <>
            <span>No. {id}</span>
            <span>
                <a href={href('/', { binary: definition.binary })} title="Its other runs">
                    {commandOf(experiment)}
                </a>{' '}
                on <b>{described(definition.config.preset, 'config')}</b> under{' '}
                <b>{described(definition.policy.name, 'policy')}</b>
            </span>
            <span>
                <Time at={experiment.created_at} />
                {owner && ` by ${owner}`}
            </span>
            {sweep && <a href={links.sweep(sweep)}>Sweep {sweep}</a>}
            {original && <a href={links.experiment(original)}>Reuses the result of {original}</a>}
            <Labels labels={definition.labels} />
        </>
    );
}

function Actions({ experiment, reload }: { experiment: Experiment; reload: () => void }): VNode {
    const path = `/v1/experiments/${experiment.id}`;
    const json = (
        <Download path={path} name={`experiment-${experiment.id}.json`}>
            JSON
        </Download>
    );
    if (!useMaySubmit()) return json;
    const question = {
        title: `Delete experiment ${experiment.id}?`,
        text: 'Its result and output are deleted too. This cannot be undone.',
        agree: 'Delete',
    };
    const discard = async (): Promise<void> => {
        await remove(path);
        go(PARENT.href);
    };
    return (
        <>
            {isUnfinished(experiment) && (
                <Action
                    icon="stop"
                    label="Cancel"
                    run={() => post(`${path}/cancel`).then(reload)}
                />
            )}
            <a class="button" href={href('/new', { from: experiment.id })}>
                <Icon name="again" />
                Run again with changes
            </a>
            {json}
            <Action look="icon" icon="trash" label="Delete" question={question} run={discard} />
        </>
    );
}

interface FindingsProps {
    experiment: Experiment;
    result: Result;
    reference?: Experiment;
}

function Findings({ experiment, result, reference }: FindingsProps): VNode {
    return (
        <>
            {result.warnings.length > 0 && (
                <Notice tone="warn">
                    {result.warnings.map((warning) => (
                        <p key={warning}>
                            <Prose text={warning} />
                        </p>
                    ))}
                </Notice>
            )}
            <Headline experiment={experiment} result={result} reference={reference} />
            {result.cpi && <Timeline experiment={experiment} result={result} />}
            <div class="columns">
                <CpiStack result={result} />
                <MissRates result={result} />
            </div>
            <div class="columns">
                <Prefetchers result={result} />
                <Dram result={result} />
            </div>
            {result.cpi && <FunctionTable id={experiment.id} />}
            <Sites result={result} />
            {result.instructions > 0 && (
                <Pipeline definition={experiment.definition} result={result} />
            )}
            <div class="columns">
                <Storage result={result} />
            </div>
        </>
    );
}

const whileUnfinished = (experiment: Experiment): number | undefined =>
    isUnfinished(experiment) ? LIVE : undefined;

/** The detailed run that it asked for, until that has given it a measured error. */
function useAwaitedReference(experiment?: Experiment): Experiment | undefined {
    const id = experiment?.result && !experiment.measured_against && experiment.reference_id;
    const path = id ? `/v1/experiments/${id}` : undefined;
    return useResource<Experiment>(path, { refresh: whileUnfinished }).data;
}

export function ExperimentPage({ id }: { id: number }): VNode {
    const resource = useResource<Experiment>(`/v1/experiments/${id}`, { refresh: whileUnfinished });
    const { data: experiment, reload } = resource;
    const reference = useAwaitedReference(experiment);
    useEffect(() => {
        if (reference?.status === 'done') reload();
    }, [reference?.status]);

    if (!experiment)
        return (
            <Page title={`Experiment ${id}`} parent={PARENT}>
                <Loaded resource={resource}>{() => null}</Loaded>
            </Page>
        );
    const { result } = experiment;
    return (
        <Page
            title={titleOf(experiment)}
            parent={PARENT}
            badge={<State state={experiment.status} />}
            lead={<Lead experiment={experiment} />}
            actions={<Actions experiment={experiment} reload={reload} />}
        >
            {result ? (
                <Findings experiment={experiment} result={result} reference={reference} />
            ) : (
                <Standing experiment={experiment} />
            )}
            <div class="columns">
                {result && <Budget budget={experiment.definition.budget} result={result} />}
                {(result ?? experiment.started_at) && <Output experiment={experiment} />}
            </div>
            <Particulars experiment={experiment} />
        </Page>
    );
}
