// The form for an experiment or a sweep. Its fields are the page's address; its files are not.

import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';

import { asApiError, post } from '../../api/client';
import { useResource } from '../../api/resource';
import type { Experiment } from '../../api/types';
import { address, changed, go, href, links, replace } from '../../lib/address';
import { plural, sentence } from '../../lib/format';
import { useCatalogue } from '../../model/catalogue';
import { curlLine, formOf } from '../../model/curl';
import { FIRST_EXAMPLE } from '../../model/experiment';
import { useMaySubmit } from '../../model/session';
import { Snippet } from '../../ui/controls';
import { Icon } from '../../ui/Icon';
import { Card, Facts, Loaded, Notice, Page } from '../../ui/layout';
import { fieldsOfExperiment } from './again';
import { type Draft, fieldWithGroupedDigits, placeOf, type Plan, planOf, valueName } from './draft';
import { type Form, FormContext, useForm } from './form';
import { ProgramSection } from './ProgramSection';
import { DetailsSection, MachineSection, PolicySection } from './sections';

/** Fills the form with an earlier experiment's definition, under the query's other fields. */
function FromExperiment({ id, query }: { id: string; query: URLSearchParams }): VNode {
    const catalogue = useCatalogue();
    const { data, error } = useResource<Experiment>(`/v1/experiments/${encodeURIComponent(id)}`);
    useEffect(() => {
        if (!data) return;
        const given = [...changed(query, { from: null })];
        replace(href('/new', new URLSearchParams(fieldsOfExperiment(data, catalogue, given))));
    }, [data]);
    return <Loaded resource={{ error }}>{() => null}</Loaded>;
}

function setRows(changes: Record<string, string[]>): void {
    const next = new URLSearchParams(address.value.query);
    for (const [path, rows] of Object.entries(changes)) {
        next.delete(path);
        for (const row of rows) next.append(path, row);
    }
    // An empty query stands for the first example, so a cleared form keeps one empty field.
    if (!next.toString()) next.set('name', '');
    replace(href('/new', next));
}

function ownMistake(plan: Plan, grouped?: string): Form['error'] {
    if (!plan.parts.some(([name]) => /^(vary\.)?binary$/.test(name)))
        return { path: 'binary', message: 'Choose a program, or pick an example' };
    const message =
        'Commas separate the values of a sweep. Write a large number as 50M or 50_000_000, or a list as 32, 768';
    return grouped ? { path: grouped, message } : undefined;
}

function Summary({ plan, busy, error }: { plan: Plan; busy: boolean; error?: string }): VNode {
    const maySubmit = useMaySubmit();
    const isSweep = plan.runs > 1;
    const form = useForm();
    return (
        <Card
            title={isSweep ? `A sweep of ${plural(plan.runs, 'experiment')}` : 'One experiment'}
            hint={
                isSweep
                    ? 'One for each combination of these values.'
                    : 'Give any field several values, with + or with commas between numbers, to make a sweep.'
            }
        >
            {isSweep && (
                <Facts
                    rows={plan.varied.map(({ path, values }) => [
                        path,
                        values.map((value) => valueName(form, value)).join(', '),
                    ])}
                />
            )}
            {error && (
                <Notice tone="bad">
                    <p id="field-error">{sentence(error)}</p>
                </Notice>
            )}
            <button
                class="button button-primary button-large"
                disabled={!maySubmit}
                aria-busy={busy}
            >
                <Icon name="play" />
                {busy ? 'Sending…' : isSweep ? 'Run sweep' : 'Run experiment'}
            </button>
            {!maySubmit && <p class="hint">Your token may only read.</p>}
            <div>
                <h3>The same with curl</h3>
                <Snippet label="curl line" text={curlLine(`${plan.route}?wait=600`, plan.parts)} />
            </div>
        </Card>
    );
}

function Editor({ fields }: { fields: URLSearchParams }): VNode {
    const { options } = useCatalogue();
    const [uploads, setUploads] = useState<Draft['uploads']>({});
    const [error, setError] = useState<Form['error']>();
    const [busy, setBusy] = useState(false);

    const form: Form = {
        fields,
        uploads,
        error,
        set: (changes) => {
            setRows(changes);
            setError(undefined);
        },
        upload: (changes) => {
            setUploads((old) => ({ ...old, ...changes }));
            setError(undefined);
        },
    };
    const plan = planOf(form, options);
    const defaultName = uploads.binary?.length === 1 ? uploads.binary[0]?.name : undefined;

    const submit = async (): Promise<void> => {
        const mistake = ownMistake(plan, fieldWithGroupedDigits(form, options));
        setError(mistake);
        if (mistake || busy) return;
        setBusy(true);
        try {
            const { id } = await post<{ id: number }>(plan.route, formOf(plan.parts));
            go(plan.runs > 1 ? links.sweep(id) : links.experiment(id));
        } catch (thrown) {
            const { field, message } = asApiError(thrown);
            setError({ path: placeOf(field, options), message });
        }
        setBusy(false);
    };

    useEffect(() => {
        const message = error && document.getElementById('field-error');
        // The field at fault may be one that the form does not show just now.
        if (error?.path && !message) setError({ ...error, path: '' });
        message?.closest('.field')?.querySelector<HTMLElement>('input, select')?.focus();
        message?.scrollIntoView({ block: 'center' });
    }, [error]);

    return (
        <FormContext.Provider value={form}>
            <form
                class="with-aside"
                onSubmit={(event) => {
                    event.preventDefault();
                    void submit();
                }}
            >
                <div class="stack">
                    <ProgramSection />
                    <MachineSection />
                    <PolicySection />
                    <DetailsSection defaultName={defaultName} />
                </div>
                <aside>
                    <Summary plan={plan} busy={busy} error={error?.path ? '' : error?.message} />
                </aside>
            </form>
        </FormContext.Provider>
    );
}

export function NewExperiment({ query }: { query: URLSearchParams }): VNode {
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
                !isBlank && <Editor fields={query} />
            )}
        </Page>
    );
}
