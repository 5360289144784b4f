// The form's fields for doing earlier work again.

import type { Experiment, Named, Summary, Sweep } from '../../api/types';
import type { Catalogue } from '../../model/catalogue';
import { changesOf } from '../../model/experiment';
import {
    isArtifact,
    isParameters,
    member,
    type Option,
    optionAt,
    type Setting,
    valueText,
} from '../../model/options';
import { FILE_NAME } from './draft';

const namesOf = ({ file_names: names }: Named, settings: Setting[]): Setting[] =>
    settings.flatMap(([path, text]): Setting[] =>
        isArtifact(text) && names?.[path] ? [[FILE_NAME, `${text}=${names[path]}`]] : [],
    );

/** What tells the rows of one map apart, and the fields from each other. */
const keyOf = ([path, text]: Setting): string =>
    isParameters(path) ? `${path}.${text.split('=')[0] ?? ''}` : path;

/** The experiment's definition, under the fields that are `given`. */
export function fieldsOfExperiment(
    run: Experiment,
    catalogue: Catalogue,
    given: Setting[],
): Setting[] {
    const overruled = new Set(given.map(keyOf));
    const kept = changesOf(run.definition, catalogue).filter((one) => !overruled.has(keyOf(one)));
    return [...kept, ...given, ...namesOf(run, kept)];
}

function rowsOf(name: string, values: unknown[], options: Option): Setting[] | undefined {
    const path = name === 'config' ? 'config.preset' : name;
    const [, owner = '', key = ''] = /^(.*)\.(.*)$/.exec(path) ?? [];
    const option = optionAt(options, path);
    if (isParameters(owner)) return [[owner, `${key}=${values.join(', ')}`]];
    if (!option || option.properties || values.some((one) => one?.constructor === Object))
        return undefined;
    return values.map((value) => [path, valueText(option, value)]);
}

/** What a sweep varies, or nothing if the form cannot hold that: it takes lists of plain values. */
export function fieldsOfSweep(
    { vary = {} }: Sweep,
    runs: Summary[],
    options: Option,
): Setting[] | undefined {
    const rows = Object.entries(vary).map(([name, values]) => rowsOf(name, values, options));
    if (!rows.every((some) => some !== undefined)) return undefined;
    const names = runs.flatMap((run) =>
        namesOf(
            run,
            Object.keys(vary).map((path) => [path, valueText(undefined, member(run.varied, path))]),
        ),
    );
    return [...rows.flat(), ...new Map(names.map((name) => [name[1], name])).values()];
}
