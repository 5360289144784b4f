// The form's sections after the program. A field that the server gains appears here by itself.

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';

import { useCatalogue } from '../../model/catalogue';
import { settingText } from '../../model/experiment';
import { kindOf, membersOf, optionAt, type Setting, valueText } from '../../model/options';
import { Card, Notice } from '../../ui/layout';
import { cleared, inheritedMachine } from './edits';
import { FieldError } from './FieldFrame';
import { Field, FieldFold, Fields, Group, INHERITED, useKindOptions } from './fields';
import { FileField } from './files';
import { useForm } from './form';
import { RULES } from './gateRules';

const SEVERAL = 'Each is run with the same changes.';

/** Says which settings a machine's file has taken the place of, and can put them back. */
function Displaced({ settings, onDone }: { settings: Setting[]; onDone: () => void }): VNode {
    const { set } = useForm();
    const restore = (): void => {
        const rows = new URLSearchParams(settings);
        set(Object.fromEntries(settings.map(([path]) => [path, rows.getAll(path)])));
        onDone();
    };
    return (
        <Notice tone="info">
            <p>
                The file takes the place of {settings.map(settingText).join(', ')}.{' '}
                <button type="button" class="link" onClick={restore}>
                    Put those back
                </button>
            </p>
        </Notice>
    );
}

export function MachineSection(): VNode {
    const { presets } = useCatalogue();
    const form = useForm();
    const { options, fields, uploads } = form;
    const [displaced, setDisplaced] = useState<Setting[]>([]);
    const takeFiles = (files: File[]): void => {
        const inherited = inheritedMachine(form);
        setDisplaced([...displaced, ...inherited]);
        form.edit({ rows: cleared(inherited.map(([path]) => path)), files: { config: files } });
    };
    const chosen = fields.getAll('config.preset');
    const hasFile = Boolean(uploads.config?.length) || fields.has('config.simplescalar');
    const preset = presets.find((one) => (chosen.length ? one.name === chosen[0] : one.default));
    const usual = chosen.length > 1 || hasFile ? INHERITED : preset?.config;
    const rows = membersOf(optionAt(options, 'config')).filter(([name]) => name !== 'preset');
    const groups = rows.filter(([, option]) => option.properties);
    const rest = rows.filter(([, option]) => !option.properties);
    const pathsOf = (some: typeof rows): string[] => some.map(([name]) => `config.${name}`);
    return (
        <Card title="Machine">
            <div class="fields">
                <Field
                    path="config.preset"
                    option={optionAt(options, 'config.preset') ?? {}}
                    usual={hasFile ? INHERITED : undefined}
                    help={chosen.length > 1 ? SEVERAL : hasFile ? '' : preset?.description}
                    wide
                />
                <FileField
                    path="config"
                    label="From a file"
                    help="JSON, or sim-outorder's flags."
                    onFiles={takeFiles}
                />
            </div>
            {displaced.length > 0 && (
                <Displaced
                    settings={displaced}
                    onDone={() => {
                        setDisplaced([]);
                    }}
                />
            )}
            <FieldFold
                title="Edit the machine"
                note="Pipeline, predictor, caches, TLBs and memory."
                paths={pathsOf(rows)}
            >
                <Fields path="config" rows={groups} usual={usual} />
                <FieldFold
                    title="Other"
                    note="Shared caches, and SimpleScalar."
                    paths={pathsOf(rest)}
                >
                    <Fields path="config" rows={rest} usual={usual} />
                </FieldFold>
            </FieldFold>
        </Card>
    );
}

export function PolicySection(): VNode {
    const { options, fields } = useForm();
    const [policy = {}, reference] = ['policy', 'reference'].map((path) => optionAt(options, path));
    const chosen = fields.getAll('policy');
    const kind = kindOf(policy, chosen[0] ?? valueText(policy, policy.default));
    const rows = useKindOptions('policy', policy);
    return (
        <Card title="Policy and budget">
            <div class="fields">
                <Field
                    path="policy"
                    option={policy}
                    help={
                        chosen.length > 1 ? 'Each is run with the same budget.' : kind?.description
                    }
                    wide
                />
                {reference && <Field path="reference" option={reference} single />}
            </div>
            <FieldError path="budget" />
            <Fields path="budget" rows={membersOf(optionAt(options, 'budget'))} />
            <div>
                {rows.length > 0 && (
                    <FieldFold
                        title="Policy options"
                        note="What the method lets you tune."
                        paths={rows.map(([name]) => `policy.${name}`)}
                    >
                        <Fields path="policy" rows={rows} />
                    </FieldFold>
                )}
                <Group path="region" option={optionAt(options, 'region') ?? {}} />
            </div>
        </Card>
    );
}

const ELSEWHERE = ['binary', 'input', 'config', 'policy', 'reference', 'budget', 'region'];

export function DetailsSection({ defaultName }: { defaultName?: string }): VNode {
    const { options } = useForm();
    const rest = membersOf(options).filter(
        ([name]) => ![...ELSEWHERE, ...Object.keys(RULES), 'name'].includes(name),
    );
    return (
        <Card title="Details">
            <div class="fields">
                <Field
                    path="name"
                    option={optionAt(options, 'name') ?? {}}
                    placeholder={defaultName}
                    single
                />
                {rest.map(([name, option]) => (
                    <Field
                        key={name}
                        path={name}
                        option={option}
                        single={['priority', 'fresh'].includes(name)}
                    />
                ))}
            </div>
        </Card>
    );
}
