// One experiment: its progress, and then its result or its failure.

import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';

import { post } from '../../api/client';
import { LIVE, SELDOM, useResource } from '../../api/resource';
import type { Experiment, Result } from '../../api/types';
import { href, links } from '../../lib/address';
import { isUnfinished, titleOf } from '../../model/experiment';
import { useDenial } from '../../model/session';
import { Action, Download, FormLink } from '../../ui/controls';
import { Delete } from '../../ui/Delete';
import { Loaded, Page, Warnings } from '../../ui/layout';
import { Labels, Time } from '../../ui/marks';
import { RunState } from '../experiments/RunState';
import { Budget, CpiStack, MissRates } from './breakdowns';
import { FunctionTable } from './FunctionTable';
import { Headline } from './Headline';
import { Dram, Prefetchers, Storage } from './machineFigures';
import { Output } from './Output';
import { Particulars } from './Particulars';
import { Pipeline } from './Pipeline';
import { RunDescription } from './RunDescription';
import { Sites } from './Sites';
import { Standing } from './Standing';
import { Timeline } from './Timeline';

const PARENT = { title: 'Experiments', href: href('/') };

function Lead({ experiment }: { experiment: Experiment }): VNode {
    const { id, definition, sweep_id: sweep, reused_from: original, owner } = experiment;
    return (
        <>
            <span>No. {id}</span>
            <span>
                <RunDescription experiment={experiment} />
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
    const denied = useDenial([experiment.owner]);
    return (
        <>
            {isUnfinished(experiment) && (
                <Action
                    icon="stop"
                    label="Cancel"
                    denied={denied}
                    run={() => post(`${path}/cancel`).then(reload)}
                />
            )}
            <FormLink icon="again" href={href('/new', { from: experiment.id })}>
                Run again with changes
            </FormLink>
            <Download path={path} name={`experiment-${experiment.id}.json`}>
                JSON
            </Download>
            <Delete
                path={path}
                what={`experiment ${experiment.id}`}
                consequence="Its result and output are deleted too."
                parent={PARENT}
                denied={denied}
            />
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
            <Warnings warnings={result.warnings} />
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
    const resource = useResource<Experiment>(`/v1/experiments/${id}`, {
        refresh: (run) => whileUnfinished(run) ?? SELDOM,
    });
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
            badge={
                <RunState
                    status={experiment.status}
                    complete={result?.complete}
                    exit_code={result?.guest.exit_code}
                />
            }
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
