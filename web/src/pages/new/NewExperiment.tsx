// The pages that submit work.

import type { VNode } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';

import { post } from '../../api/client';
import { useResource } from '../../api/resource';
import type { Definition, Experiment } from '../../api/types';
import { changed, href, replace } from '../../lib/address';
import { useCatalogue } from '../../model/catalogue';
import { FIRST_EXAMPLE } from '../../model/experiment';
import { Loaded, Page } from '../../ui/layout';
import { GATES } from '../gates/GatesPage';
import { fieldsOfExperiment } from './again';
import { Editor } from './Editor';
import { gateOptions } from './gateRules';

/** Also reads what the run's sim-outorder flags give by themselves, if it has any and they can. */
async function readWithFlags(response: Response): Promise<[Experiment, Definition?]> {
    const run = (await response.json()) as Experiment;
    const { preset, simplescalar } = run.definition.config;
    if (!simplescalar) return [run];
    const body = JSON.stringify({
        binary: run.definition.binary,
        config: { preset, simplescalar },
    });
    const checked = await post<{ definition: Definition }>('/v1/experiments/check', body).catch(
        () => undefined,
    );
    return [run, checked?.definition];
}

/** Fills the form with an earlier experiment's definition, under the query's other fields. */
function FromExperiment({ id, query }: { id: string; query: URLSearchParams }): VNode {
    const catalogue = useCatalogue();
    const { data, error } = useResource(`/v1/experiments/${encodeURIComponent(id)}`, {
        read: readWithFlags,
    });
    useEffect(() => {
        if (!data) return;
        const [run, flagged] = data;
        const given = [...changed(query, { from: null })];
        replace(
            href('/new', new URLSearchParams(fieldsOfExperiment(run, catalogue, given, flagged))),
        );
    }, [data]);
    return <Loaded resource={{ error }}>{() => null}</Loaded>;
}

export function NewExperiment({ query }: { query: URLSearchParams }): VNode {
    const { options } = useCatalogue();
    const from = query.get('from');
    const isBlank = !query.toString();
    useEffect(() => {
        if (isBlank) replace(href('/new', FIRST_EXAMPLE));
    }, [isBlank]);
    return (
        <Page title="New experiment">
            {from ? (
                <FromExperiment id={from} query={query} />
            ) : (
                !isBlank && <Editor fields={query} options={options} />
            )}
        </Page>
    );
}

export function NewGate({ query }: { query: URLSearchParams }): VNode {
    const { options } = useCatalogue();
    return (
        <Page title="New gate" parent={GATES}>
            <Editor fields={query} options={useMemo(() => gateOptions(options), [options])} />
        </Page>
    );
}
