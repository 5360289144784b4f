// The form's sections after the program. A field that the server gains appears here by itself.

import type { VNode } from 'preact';

import { useCatalogue } from '../../model/catalogue';
import { kindOf, membersOf, optionAt, valueText } from '../../model/options';
import { Card } from '../../ui/layout';
import { FieldError } from './FieldFrame';
import { Field, FieldFold, Fields, Group, INHERITED, useKindOptions } from './fields';
import { FileField } from './files';
import { useForm } from './form';

const SEVERAL = 'Each is run with the same changes.';

export function MachineSection(): VNode {
    const { options, presets } = useCatalogue();
    const { fields, uploads } = useForm();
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
                />
            </div>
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
    const { options } = useCatalogue();
    const policy = optionAt(options, 'policy') ?? {};
    const chosen = useForm().fields.getAll('policy');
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
                <Field path="reference" option={optionAt(options, 'reference') ?? {}} single />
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
    const { options } = useCatalogue();
    const rest = membersOf(options).filter(([name]) => ![...ELSEWHERE, 'name'].includes(name));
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
