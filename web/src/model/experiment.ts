// An experiment in words: what it is called, and how it differs from the defaults.

import type { Definition, Experiment, Named, Summary } from '../api/types';
import type { Catalogue } from './catalogue';
import {
    isArtifact,
    isWithin,
    type Option,
    optionAt,
    type Setting,
    settingsOf,
    valueText,
    withEntryInPath,
} from './options';

export const isUnfinished = ({ status }: { status: string }): boolean =>
    status === 'queued' || status === 'running';

export interface Ending {
    complete?: boolean | null;
    exit_code?: number | null;
}

/** Why the figures of a finished run may not be those of the work that was meant, or nothing. */
export const caveatOf = ({ complete, exit_code: code }: Ending): string | undefined =>
    complete === false ? 'cut short' : code ? `exit ${code}` : undefined;

/** An example's name, or the start of a hash. */
export const programName = (binary: string): string =>
    binary.replace(/^example:/, '').replace(/^(sha256:.{7}).*/, '$1');

/** A program or another file by its name, where that is known. Other text stays. */
export const nameAt = ({ file_names: names }: Named, path: string, text: string): string =>
    isArtifact(text) || path === 'binary' ? (names[path] ?? programName(text)) : text;

export function commandOf(run: Experiment): string {
    const { binary, input } = run.definition;
    return `${nameAt(run, 'binary', binary)} ${valueText(undefined, input.args)}`.trim();
}

export const titleOf = (run: Experiment): string => run.definition.name ?? commandOf(run);

/** All that sets a definition apart: its machine from its preset, the rest from the defaults. */
export function changesOf(definition: Definition, catalogue: Catalogue): Setting[] {
    const preset = catalogue.presets.find(({ name }) => name === definition.config.preset);
    // The flags have already been applied to the options beside them.
    return settingsOf(catalogue.options, '', definition, { config: preset?.config }).filter(
        ([path]) => path !== 'config.simplescalar',
    );
}

/** Likewise, to be read rather than sent. */
export const namedChangesOf = (run: Experiment, catalogue: Catalogue): Setting[] =>
    changesOf(run.definition, catalogue).map(([path, text]) => [
        path,
        path === 'input.files' ? text.replace(/=sha256:\w+$/, '') : nameAt(run, path, text),
    ]);

/** The changes below `prefix`, each as NAME=VALUE. */
export const changesWithin = (changes: Setting[], prefix: string): string[] =>
    changes
        .filter(([path]) => isWithin(path, prefix) && ![prefix, 'config.preset'].includes(path))
        .map(withEntryInPath)
        .map(([path, text]) => `${path.slice(prefix.length + 1)}=${text}`);

/** A value that a sweep gave to a field. */
export function variedText(
    options: Option,
    run: Pick<Summary, 'varied' | 'file_names'>,
    path: string,
): string {
    const [option, value, file] = [
        optionAt(options, path),
        run.varied?.[path],
        run.file_names[path],
    ];
    if (file) return file;
    if (!option?.anyOf || typeof value !== 'object') return programName(valueText(option, value));
    const changes = changesWithin(settingsOf(option, path, value), path);
    return [valueText(option, value), ...changes].join(' ');
}

/** The fields whose values need no name beside them, and that lists have columns for. */
export const SELF_EVIDENT = ['name', 'binary', 'policy', 'policy.name', 'config', 'config.preset'];

/** NAME=VALUE, where the value alone would not say which field it is of. */
export const settingText = ([path, text]: Setting): string =>
    SELF_EVIDENT.includes(path) ? text : `${path.replace(/^(config|input|policy)\./, '')}=${text}`;

/** What the dashboard suggests to someone who has nothing to simulate yet. */
export const FIRST_EXAMPLE = { binary: 'example:phases', 'input.args': '20' };
