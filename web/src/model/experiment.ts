// An experiment in words: what it is called, and how it differs from the defaults.

import type { Definition, Experiment } from '../api/types';
import type { Catalogue } from './catalogue';
import { isWithin, type Option, optionAt, type Setting, settingsOf, valueText } from './options';

export const isUnfinished = ({ status }: { status: string }): boolean =>
    status === 'queued' || status === 'running';

/** An example's name, or the start of a hash. */
export const programName = (binary: string): string =>
    binary.replace(/^example:/, '').replace(/^(sha256:.{7}).*/, '$1');

export const commandOf = ({ binary, input }: Definition): string =>
    `${programName(binary)} ${valueText(undefined, input.args)}`.trim();

export const titleOf = ({ definition }: Experiment): string =>
    definition.name ?? commandOf(definition);

/** All that sets a definition apart: its machine from its preset, the rest from the defaults. */
export function changesOf(definition: Definition, catalogue: Catalogue): Setting[] {
    const preset = catalogue.presets.find(({ name }) => name === definition.config.preset);
    // The flags have already been applied to the options beside them.
    return settingsOf(catalogue.options, '', definition, { config: preset?.config }).filter(
        ([path]) => path !== 'config.simplescalar',
    );
}

/** The changes below `prefix`, each as NAME=VALUE. */
export const changesWithin = (changes: Setting[], prefix: string): string[] =>
    changes
        .filter(([path]) => isWithin(path, prefix) && ![prefix, 'config.preset'].includes(path))
        .map(([path, text]) => `${path.slice(prefix.length + 1)}=${text}`);

/** A value that a sweep gave to a field. */
export function variedText(options: Option, path: string, value: unknown): string {
    const option = optionAt(options, path);
    if (!option?.anyOf || typeof value !== 'object') return programName(valueText(option, value));
    const changes = changesWithin(settingsOf(option, path, value), path);
    return [valueText(option, value), ...changes].join(' ');
}

/** The fields whose values need no name beside them, and that lists have columns for. */
export const SELF_EVIDENT = ['binary', 'policy', 'config', 'config.preset'];

/** Likewise, as NAME=VALUE where the value alone would not say which field it is of. */
export function variedSetting(options: Option, path: string, value: unknown): string {
    const text = variedText(options, path, value);
    return SELF_EVIDENT.includes(path)
        ? text
        : `${path.replace(/^(config|input|policy)\./, '')}=${text}`;
}

/** What the dashboard suggests to someone who has nothing to simulate yet. */
export const FIRST_EXAMPLE = { binary: 'example:phases', 'input.args': '20' };
