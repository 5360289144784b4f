// What choosing a file or an example does to the other fields.

import { FIRST_EXAMPLE } from '../../model/experiment';
import {
    isArtifact,
    isParameters,
    isWithin,
    type Option,
    kindOf,
    member,
    type Setting,
} from '../../model/options';
import { type Draft, type Edit, isStored, valueName } from './draft';

const ARGS = 'input.args';
const FILES = 'input.files';

export const isExample = (binary: string): boolean => binary.startsWith('example:');

/** Files that stand as the program only because nothing else did. */
const standIns = new WeakSet<File>();

/** Adds files to a field, in place of any that have their names. */
export function addFiles(draft: Draft, path: string, files: File[]): Edit {
    const names = new Set(files.map(({ name }) => name));
    const isReplaced = (row: string): boolean => isStored(row) && names.has(valueName(draft, row));
    const kept = (draft.uploads[path] ?? []).filter(({ name }) => !names.has(name));
    return {
        rows: { [path]: draft.fields.getAll(path).filter((row) => !isReplaced(row)) },
        files: { [path]: [...kept, ...files] },
    };
}

/** An input that stood as the program becomes an input. A name that was only the old program's goes. */
function replaceProgram(
    draft: Draft,
    rows: string[],
    files: File[],
    inputs: File[],
): Required<Edit> {
    const added = addFiles(draft, FILES, [
        ...(draft.uploads.binary ?? []).filter((file) => standIns.has(file)),
        ...inputs,
    ]);
    const oldNames = draft.fields
        .getAll('binary')
        .filter(isArtifact)
        .map((row) => valueName(draft, row));
    const isOldName =
        !draft.touched.has('name') && oldNames.includes(draft.fields.get('name') ?? '');
    return {
        rows: { ...added.rows, binary: rows, ...(isOldName && { name: [] }) },
        files: { ...added.files, binary: files },
    };
}

export function chooseExamples(draft: Draft, binaries: string[]): Edit {
    const edit = replaceProgram(draft, binaries, [], []);
    if (!draft.fields.getAll('binary').some(isExample) && !draft.fields.get(ARGS))
        edit.rows[ARGS] = [FIRST_EXAMPLE[ARGS]];
    return edit;
}

/** Takes programs and their inputs, dropped together or in any order. */
export function takeFiles(draft: Draft, programs: File[], inputs: File[]): Edit {
    const binaries = draft.fields.getAll('binary');
    const hasOwnProgram = binaries.some(isArtifact) || Boolean(draft.uploads.binary?.length);
    const [first, ...others] = inputs;
    if (!programs.length) {
        if (hasOwnProgram || !first) return addFiles(draft, FILES, inputs);
        // It is still sent as a program, for the server to say why it is none.
        standIns.add(first);
        return takeFiles(draft, [first], others);
    }
    const edit = replaceProgram(draft, [], programs, inputs);
    const isSuggested =
        !draft.touched.has(ARGS) && draft.fields.getAll(ARGS).join() === FIRST_EXAMPLE[ARGS];
    if (isSuggested && binaries.some(isExample)) edit.rows[ARGS] = [];
    return edit;
}

/** The machine that the form opened with, which would override a file's. Modules are in no file. */
export const inheritedMachine = ({ fields, touched }: Draft): Setting[] =>
    [...fields].filter(
        ([path, text]) =>
            isWithin(path, 'config') &&
            !touched.has(path) &&
            !isArtifact(text) &&
            !isParameters(path),
    );

/** The fields within a variant that one of `kinds` lacks. */
export function foreignOptions(
    draft: Draft,
    path: string,
    variant: Option,
    kinds: string[],
): string[] {
    const isShared = (name = ''): boolean =>
        kinds.every((kind) => member(kindOf(variant, kind)?.properties, name));
    return [...new Set(draft.fields.keys())].filter(
        (key) => key.startsWith(`${path}.`) && !isShared(key.slice(path.length + 1).split('.')[0]),
    );
}

export const cleared = (paths: string[]): Record<string, string[]> =>
    Object.fromEntries(paths.map((path) => [path, []]));
