// Inputs made from rows of the server's option tables.

import type { ComponentChildren, VNode } from 'preact';

import { title } from '../../lib/format';
import {
    choicesOf,
    isArtifact,
    isParameters,
    isWithin,
    join,
    kindOf,
    member,
    membersOf,
    type Option,
    valueText,
} from '../../model/options';
import { IconButton } from '../../ui/controls';
import { Fold } from '../../ui/layout';
import { Prose, Tag } from '../../ui/marks';
import { toast } from '../../ui/overlays';
import { holdsFile, valuesOf } from './draft';
import { addFiles, cleared, foreignOptions } from './edits';
import { FieldError, FieldFrame } from './FieldFrame';
import { Drop, FileList } from './files';
import { useForm } from './form';

/** Stands for a default that cannot be shown, because it comes from a file or differs by run. */
export const INHERITED = Symbol('inherited');

export interface FieldProps {
    path: string;
    option: Option;
    /** Its value if it is left alone, where that is not the option's own default. */
    usual?: unknown;
    label?: string;
    help?: string;
    placeholder?: string;
    wide?: boolean;
    /** It also takes files, with these words. */
    invitation?: string;
    /** Several values make no sense, so it cannot be swept. */
    single?: boolean;
}

/** For the fields whose own names say too little in a form. */
const LABELS: Record<string, string> = {
    'input.args': 'Arguments',
    'input.env': 'Environment',
    'budget.instructions': 'Detailed instructions',
    'budget.error': 'Error bar wanted',
    'budget.seconds': 'Time limit',
    reference: 'Measure the error',
};

const CHOICE_TEXTS: Record<string, string> = { true: 'yes', false: 'no', '': 'unchanged' };

const PARAMETERS_HELP =
    'The numbers that the module asks for. Commas between several make a sweep.';

/** The files of a field that also takes text. */
function Files({
    path,
    label,
    invitation,
}: Record<'path' | 'label' | 'invitation', string>): VNode {
    const form = useForm();
    const add = (files: File[]): void => {
        form.edit(addFiles(form, path, files));
    };
    return (
        <>
            <FileList path={path} />
            <Drop path={path} label={`${label}: ${invitation}`} onFiles={add}>
                {invitation}
            </Drop>
        </>
    );
}

export function Field(props: FieldProps): VNode {
    const { path, option, usual = option.default, single } = props;
    const form = useForm();
    const label = props.label ?? LABELS[path] ?? title(path.slice(path.lastIndexOf('.') + 1));
    const isMap = option['x-kind'] === 'map';
    const choices = choicesOf(option);
    const fallback = usual === INHERITED || isMap ? '' : valueText(option, usual);
    const given = form.fields.getAll(path);
    const invitation = option['x-module'] ? 'Your own module' : props.invitation;
    const hasFiles = Boolean(invitation) && holdsFile(form, path);
    const stored = hasFiles ? given.filter(isArtifact) : [];
    const typed = given.filter((row) => !stored.includes(row));
    const rows = typed.length || hasFiles ? typed : [choices ? fallback : ''];
    const values = isMap ? 0 : valuesOf(form, path, option).length;

    const setRows = (next: string[]): void => {
        const isUntouched = !hasFiles && next.length === 1 && next[0] === (choices ? fallback : '');
        const foreign = option.anyOf ? foreignOptions(form, path, option, next) : [];
        if (foreign.length)
            toast(`Removed ${foreign.join(', ')}: not an option of ${next.join(' and ')}.`);
        form.set({ ...cleared(foreign), [path]: isUntouched ? [] : [...next, ...stored] });
    };
    const add = (): void => {
        const offered = choices && [fallback, ...choices].filter(Boolean);
        const unused = offered?.filter((choice) => !rows.includes(choice)) ?? [''];
        setRows([...(choices ? rows.filter(Boolean) : rows), ...unused.slice(0, 1)]);
        requestAnimationFrame(() => document.getElementById(`${path}-${rows.length}`)?.focus());
    };
    const control = (text: string, index: number): VNode => {
        const isInvalid = form.error?.path === path;
        const common = {
            id: index ? `${path}-${index}` : path,
            value: text,
            class: given.length ? 'changed' : undefined,
            'aria-label': index ? `${label}, value ${index + 1}` : undefined,
            'aria-invalid': isInvalid,
            'aria-describedby': isInvalid ? 'field-error' : `${path}-help`,
            onInput: (event: { currentTarget: { value: string } }): void => {
                setRows(rows.with(index, event.currentTarget.value));
            },
        };
        const entry = isParameters(path) ? 'name=number' : 'name=value';
        const hint = props.placeholder ?? (isMap ? entry : index ? '' : fallback);
        if (!choices) return <input {...common} placeholder={hint} spellcheck={false} />;
        return (
            <select {...common}>
                {[...new Set([...choices, fallback, text])].map((choice) => (
                    <option key={choice} value={choice}>
                        {CHOICE_TEXTS[choice] ?? choice}
                    </option>
                ))}
            </select>
        );
    };

    const more = isMap ? `Add to ${label}` : `Sweep ${label}: add a value`;
    const tool = (
        <span class="field-tools">
            {values > 1 && <Tag tone="info">{values} values</Tag>}
            {!single && <IconButton icon="plus" label={more} class="button-tiny" onClick={add} />}
        </span>
    );
    const unit = label.toLowerCase().includes(option['x-unit'] ?? '') ? '' : option['x-unit'];
    const help = props.help ?? (isParameters(path) ? PARAMETERS_HELP : option.description);
    return (
        <FieldFrame path={path} label={label} unit={unit} help={help} wide={props.wide} tool={tool}>
            {rows.map((text, index) => (
                <div key={index} class="field-row">
                    {control(text, index)}
                    {(rows.length > 1 || hasFiles) && (
                        <IconButton
                            icon="close"
                            label={`Remove value ${index + 1} of ${label}`}
                            onClick={() => {
                                setRows(rows.toSpliced(index, 1));
                            }}
                        />
                    )}
                </div>
            ))}
            {invitation && <Files path={path} label={label} invitation={invitation} />}
        </FieldFrame>
    );
}

/** The options that all the chosen kinds of a variant have. */
export function useKindOptions(path: string, variant: Option): [string, Option][] {
    const chosen = useForm().fields.getAll(path);
    const names = chosen.length ? chosen : [valueText(variant, variant.default)];
    const [first = [], ...others] = names.map((name) => membersOf(kindOf(variant, name)));
    return first.filter(([name]) => others.every((rows) => rows.some(([other]) => other === name)));
}

function Variant({ path, option }: FieldProps): VNode {
    const rows = useKindOptions(path, option);
    return (
        <>
            <Field path={path} option={option} />
            {rows.map(([name, row]) => (
                <Field
                    key={name}
                    path={join(path, name)}
                    option={row}
                    label={`${title(path.split('.').at(-1) ?? '')}: ${name.replaceAll('_', ' ')}`}
                />
            ))}
        </>
    );
}

interface GroupProps {
    path: string;
    rows: [string, Option][];
    usual?: unknown;
}

/** A field for each row, and below those a fold for each row that is a group. */
export function Fields({ path, rows, usual }: GroupProps): VNode {
    const propsOf = ([name, option]: [string, Option]): FieldProps => ({
        path: join(path, name),
        option,
        usual: usual === INHERITED ? usual : member(usual, name),
    });
    const form = useForm();
    const applies = ([name, option]: [string, Option]): boolean => {
        if ([...form.fields.keys()].some((key) => isWithin(key, join(path, name)))) return true;
        if (isParameters(join(path, name)))
            return rows.some(([part, row]) => row['x-module'] && holdsFile(form, join(path, part)));
        const choice = option['x-chosen-by'];
        if (!choice) return true;
        const chosen = valuesOf(form, join(path, choice));
        return chosen.length
            ? chosen.includes(name)
            : usual === INHERITED || member(usual, choice) === name;
    };
    // Parameters stand right after the modules that they are for.
    const lastModule = rows.findLastIndex(([, row]) => row['x-module']);
    const rank = (row: [string, Option]): number =>
        isParameters(join(path, row[0])) ? lastModule + 0.5 : rows.indexOf(row);
    const shown = rows
        .filter(applies)
        .sort((a, b) => rank(a) - rank(b))
        .map(propsOf);
    const plain = shown.filter(({ option }) => !option.properties);
    const groups = shown.filter(({ option }) => option.properties);
    return (
        <>
            {plain.length > 0 && (
                <div class="fields">
                    {plain.map((props) =>
                        props.option.anyOf ? (
                            <Variant key={props.path} {...props} />
                        ) : (
                            <Field key={props.path} {...props} />
                        ),
                    )}
                </div>
            )}
            {groups.map((props) => (
                <Group key={props.path} {...props} />
            ))}
        </>
    );
}

interface FieldFoldProps {
    title: string;
    note?: string;
    /** The fields within it: it counts their changes, and opens for their errors. */
    paths: string[];
    children: ComponentChildren;
}

export function FieldFold({ title: text, note, paths, children }: FieldFoldProps): VNode {
    const { fields, uploads, error } = useForm();
    const holds = (path: string): boolean => paths.some((prefix) => isWithin(path, prefix));
    const chosen = Object.keys(uploads).filter((path) => uploads[path]?.length);
    const changes = [...new Set([...fields.keys(), ...chosen])].filter(holds).length;
    return (
        <Fold
            title={text}
            open={error && holds(error.path) ? error : changes > 0}
            note={changes ? <Tag tone="info">{changes} changed</Tag> : <Prose text={note} />}
        >
            {children}
        </Fold>
    );
}

export function Group({ path, option, usual }: FieldProps): VNode {
    const name = title(path.split('.').at(-1) ?? '');
    return (
        <FieldFold title={name} note={option.description} paths={[path]}>
            <FieldError path={path} />
            <Fields path={path} rows={membersOf(option)} usual={usual} />
        </FieldFold>
    );
}
