// The form's fields for doing earlier work again.

import type { Definition, Experiment, Named, Summary, Sweep } from '../../api/types';
import type { Catalogue } from '../../model/catalogue';
import { changesOf } from '../../model/experiment';
import {
    isArtifact,
    isParameters,
    join,
    member,
    membersOf,
    type Option,
    optionAt,
    type Setting,
    settingsOf,
    valueText,
} from '../../model/options';
import { FILE_NAME, SKIP_INVALID } from './draft';

const namesOf = ({ file_names: names }: Named, settings: Setting[]): Setting[] =>
    settings.flatMap(([path, text]): Setting[] =>
        isArtifact(text) && names[path] ? [[FILE_NAME, `${text}=${names[path]}`]] : [],
    );

/** What tells the rows of one map apart, and the fields from each other. */
const keyOf = ([path, text]: Setting): string =>
    isParameters(path) ? `${path}.${text.split('=')[0] ?? ''}` : path;

/** The flags, and the settings that were made on top of what they give. */
function flagsAndChanges(definition: Definition, options: Option, flagged: Definition): Setting[] {
    const { config, region } = flagged;
    return [
        ['config.preset', config.preset ?? ''],
        ['config.simplescalar', config.simplescalar ?? ''],
        ...settingsOf(options, '', definition, { config, region }),
    ];
}

/**
 * The experiment's definition, under the fields that are `given`. `flagged` is what its
 * sim-outorder flags give by themselves; without that, they are written out as settings.
 */
export function fieldsOfExperiment(
    run: Experiment,
    catalogue: Catalogue,
    given: Setting[],
    flagged?: Definition,
): Setting[] {
    const overruled = new Set(given.map(keyOf));
    const all = flagged
        ? flagsAndChanges(run.definition, catalogue.options, flagged)
        : changesOf(run.definition, catalogue);
    const kept = all.filter((one) => !overruled.has(keyOf(one)));
    return [...kept, ...given, ...namesOf(run, kept)];
}

/** The settings of the machine as they were sent. One may equal the first run's preset, and no other's. */
function sentSettings(options: Option, path: string, value: unknown): Setting[] {
    const option = optionAt(options, path);
    if (!option?.properties)
        return option && !isParameters(path) ? [[path, valueText(option, value)]] : [];
    return membersOf(option)
        .filter(([name]) => name !== 'simplescalar' && member(value, name) !== undefined)
        .flatMap(([name]) => sentSettings(options, join(path, name), member(value, name)));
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
    { vary = {}, definition, progress }: Sweep,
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
    const varied = rows.flat();
    const shared = sentSettings(options, 'config', member(definition, 'config')).filter(
        ([path]) => !varied.some(([other]) => other === path),
    );
    const skipping: Setting[] = progress.skipped ? [[SKIP_INVALID, 'true']] : [];
    return [
        ...varied,
        ...shared,
        ...skipping,
        ...new Map(names.map((name) => [name[1], name])).values(),
    ];
}
