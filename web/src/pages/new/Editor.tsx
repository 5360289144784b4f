// The form for an experiment, a sweep or a gate. Its fields are the page's address; its files are not.

import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';

import { ApiError, asApiError, post } from '../../api/client';
import type { SweepCheck } from '../../api/types';
import { address, go, href, links, replace } from '../../lib/address';
import { formOf } from '../../model/curl';
import type { Option } from '../../model/options';
import {
    type Draft,
    type Edit,
    fieldWithGroupedDigits,
    placeOf,
    type Plan,
    planOf,
    staleUpload,
} from './draft';
import { type Form, FormContext } from './form';
import { GateSection } from './GateSection';
import { ProgramSection } from './ProgramSection';
import { DetailsSection, MachineSection, PolicySection } from './sections';
import { Summary } from './Summary';

const PAGES = {
    '/v1/experiments': links.experiment,
    '/v1/sweeps': links.sweep,
    '/v1/gates': links.gate,
};

function setRows(changes: Record<string, string[]>): void {
    const next = new URLSearchParams(address.value.query);
    for (const [path, rows] of Object.entries(changes)) {
        next.delete(path);
        for (const row of rows) next.append(path, row);
    }
    // An empty query stands for the first example, so a cleared form keeps one empty field.
    if (!next.toString()) next.set('name', '');
    replace(href(address.value.path, next));
}

/** Refuses what the server would take amiss, or never get. */
async function send<T>(form: Form, plan: Plan, action = ''): Promise<T> {
    const mistake = (path: string, message: string): ApiError => new ApiError(message, 0, path);
    if (!plan.parts.some(([name]) => /^(vary\.)?binary$/.test(name)))
        throw mistake('binary', 'Choose a program, or pick an example');
    const grouped = fieldWithGroupedDigits(form, form.options);
    if (grouped)
        throw mistake(
            grouped,
            'Commas separate the values of a sweep. Write a large number as 50M or 50_000_000, or a list as 32, 768',
        );
    const stale = await staleUpload(form);
    if (stale)
        throw mistake(
            stale.path,
            `The file ${stale.file.name} has changed or gone since you chose it. Choose it again`,
        );
    return post<T>(plan.route + action, formOf(plan.parts));
}

export function Editor({ fields, options }: { fields: URLSearchParams; options: Option }): VNode {
    const [uploads, setUploads] = useState<Draft['uploads']>({});
    const [touched] = useState(new Set<string>());
    const [error, setError] = useState<Form['error']>();
    const [checked, setChecked] = useState<{ of: Draft; answer: SweepCheck }>();
    const [busy, setBusy] = useState(false);

    const edit = ({ rows = {}, files }: Edit): void => {
        setRows(rows);
        if (files) setUploads((old) => ({ ...old, ...files }));
        setError(undefined);
    };
    const set: Form['set'] = (rows) => {
        for (const path of Object.keys(rows)) touched.add(path);
        edit({ rows });
    };
    const form: Form = { options, fields, uploads, touched, error, set, edit };
    const plan = planOf(form, options);
    const defaultName = uploads.binary?.length === 1 ? uploads.binary[0]?.name : undefined;

    const report = (thrown: unknown): void => {
        const { field, message } = asApiError(thrown);
        setError({ path: placeOf(field, options), message });
    };
    const check = async (): Promise<void> => {
        setError(undefined);
        setChecked({ of: form, answer: await send<SweepCheck>(form, plan, '/check') });
    };
    const submit = async (): Promise<void> => {
        setError(undefined);
        setBusy(true);
        go(PAGES[plan.route]((await send<{ id: number }>(form, plan)).id));
    };
    const onSubmit = (event: Event): void => {
        event.preventDefault();
        if (!busy)
            void submit()
                .catch(report)
                .finally(() => {
                    setBusy(false);
                });
    };

    useEffect(() => {
        const message = error && document.getElementById('field-error');
        // The field at fault may be one that the form does not show just now.
        if (error?.path && !message) setError({ ...error, path: '' });
        message?.closest('.field')?.querySelector<HTMLElement>('input, select')?.focus();
        message?.scrollIntoView({ block: 'center' });
    }, [error]);

    const isChecked = checked?.of.fields === fields && checked.of.uploads === uploads;
    return (
        <FormContext.Provider value={form}>
            <form class="with-aside" onSubmit={onSubmit}>
                <div class="stack">
                    <ProgramSection />
                    {plan.route === '/v1/gates' && <GateSection />}
                    <MachineSection />
                    <PolicySection />
                    <DetailsSection defaultName={defaultName} />
                </div>
                <aside>
                    <Summary
                        plan={plan}
                        busy={busy}
                        checked={isChecked ? checked.answer : undefined}
                        onCheck={() => check().catch(report)}
                    />
                </aside>
            </form>
        </FormContext.Provider>
    );
}
