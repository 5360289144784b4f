// The program and what it is given.

import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';

import { useCatalogue } from '../../model/catalogue';
import { membersOf, optionAt } from '../../model/options';
import { Card } from '../../ui/layout';
import { addFiles, chooseExamples, isExample, takeFiles } from './edits';
import { FieldError } from './FieldFrame';
import { Field, FieldFold } from './fields';
import { Drop, FileField, FileList } from './files';
import { useForm } from './form';

const OWN_CONTROLS = ['args', 'files', 'stdin', 'archive'];

/** Whether it starts as ELF or Alpha ECOFF does, or has an EIO trace's name. The server decides. */
async function looksExecutable(file: File): Promise<boolean> {
    if (/\.eio(\.gz)?$/i.test(file.name)) return true;
    const start = await file
        .slice(0, 2)
        .arrayBuffer()
        .catch(() => new ArrayBuffer(0));
    return ['127,69', '131,1'].includes(new Uint8Array(start).join());
}

/** Takes files that are dropped beside every field, for which the browser would leave the form. */
function useStrayDrops(take: (files: File[]) => unknown): void {
    useEffect(() => {
        const controller = new AbortController();
        const onDrag = (event: DragEvent): void => {
            if (event.defaultPrevented || !event.dataTransfer?.types.includes('Files')) return;
            event.preventDefault();
            if (event.type === 'drop') take([...event.dataTransfer.files]);
        };
        addEventListener('dragover', onDrag, { signal: controller.signal });
        addEventListener('drop', onDrag, { signal: controller.signal });
        return () => {
            controller.abort();
        };
    }, [take]);
}

function Examples(): VNode {
    const { examples } = useCatalogue();
    const form = useForm();
    const chosen = form.fields.getAll('binary').filter(isExample);
    const choose = (binaries: string[]): void => {
        form.edit(chooseExamples(form, binaries));
    };
    const only = examples.find(({ binary }) => chosen.length === 1 && binary === chosen[0]);
    return (
        <div role="group" aria-label="Examples">
            <div class="field-head">
                <span>Or pick an example</span>
                <button
                    type="button"
                    class="link field-tools"
                    onClick={() => {
                        choose(examples.map(({ binary }) => binary));
                    }}
                >
                    Run all {examples.length}
                </button>
            </div>
            <div class="examples">
                {examples.map(({ name, binary, description }) => {
                    const isChosen = chosen.includes(binary);
                    const others = chosen.filter((other) => other !== binary);
                    return (
                        <div key={name} class="example" title={description}>
                            <button
                                type="button"
                                aria-pressed={isChosen}
                                onClick={() => {
                                    choose([binary]);
                                }}
                            >
                                {name}
                            </button>
                            <input
                                type="checkbox"
                                aria-label={`Include ${name}`}
                                checked={isChosen}
                                onChange={() => {
                                    choose(isChosen ? others : [...others, binary]);
                                }}
                            />
                        </div>
                    );
                })}
            </div>
            <p class="hint">
                {only && `${only.description.replace(/\.?$/, '.')} Written in ${only.language}. `}
                Tick several to run each.
            </p>
        </div>
    );
}

export function ProgramSection(): VNode {
    const form = useForm();
    const { options, fields } = form;
    const usesExample = fields.getAll('binary').some(isExample);
    const others = membersOf(optionAt(options, 'input')).filter(
        ([name]) => !OWN_CONTROLS.includes(name),
    );

    const take = async (files: File[]): Promise<void> => {
        const flags = await Promise.all(files.map(looksExecutable));
        const programs = files.filter((_, i) => flags[i]);
        form.edit(
            takeFiles(
                form,
                programs,
                files.filter((_, i) => !flags[i]),
            ),
        );
    };
    const addInputs = (files: File[]): void => {
        form.edit(addFiles(form, 'input.files', files));
    };

    useStrayDrops(take);

    return (
        <Card title="Program">
            <div class="field" data-path="binary">
                <Drop path="binary" large onFiles={(files) => void take(files)}>
                    <strong>Drop an Alpha program and its inputs</strong>
                    <span class="hint">
                        or choose files. Linux ELF, Tru64 ECOFF and EIO traces run.
                    </span>
                </Drop>
                <FileList path="binary" />
                <FieldError path="binary" />
            </div>
            <Examples />
            <FieldError path="input" />
            <div class="fields">
                <Field
                    path="input.args"
                    option={optionAt(options, 'input.args') ?? {}}
                    help={
                        usesExample
                            ? 'An example takes its length, in units of about 10M instructions.'
                            : 'Split as a shell would split them, with no expansion.'
                    }
                />
                <FileField
                    path="input.files"
                    label="Files"
                    help="They appear in its working directory."
                    onFiles={addInputs}
                />
                <FileField
                    path="input.stdin"
                    label="Standard input"
                    help="Without it, the program reads end of file."
                />
            </div>
            <FieldFold
                title="More inputs"
                note="An archive of files, and the environment."
                paths={['archive', ...others.map(([name]) => name)].map((name) => `input.${name}`)}
            >
                <div class="fields">
                    <FileField
                        path="input.archive"
                        label="Archive"
                        help="A tar or zip file, unpacked into the working directory."
                    />
                    {others.map(([name, option]) => (
                        <Field key={name} path={`input.${name}`} option={option} />
                    ))}
                </div>
            </FieldFold>
        </Card>
    );
}
