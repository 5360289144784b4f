// The server's option tables, as /v1/options gives them, and values written as a user types them.

export interface Option {
    'x-kind'?: string;
    'x-unit'?: string;
    /** For a part's own options: the field beside them that can choose the part. */
    'x-chosen-by'?: string;
    /** It also takes a user's own module, in place of one of its choices. */
    'x-module'?: boolean;
    description?: string;
    default?: unknown;
    const?: string;
    enum?: string[];
    minimum?: number;
    maximum?: number;
    properties?: Record<string, Option>;
    /** A variant's bare names, and then a schema for each of its kinds. */
    anyOf?: Option[];
}

/** A field by its dotted path, with its value. */
export type Setting = [path: string, text: string];

export const join = (prefix: string, name: string): string => (prefix ? `${prefix}.${name}` : name);

export const isWithin = (path: string, prefix: string): boolean =>
    path === prefix || path.startsWith(`${prefix}.`);

/** The map of named numbers that a module reads. */
export const isParameters = (path: string): boolean => /^config\.\w+\.parameters$/.test(path);

export const isArtifact = (text: string): boolean => text.startsWith('sha256:');

export const isNumeric = (option: Option): boolean =>
    ['count', 'size', 'number'].includes(option['x-kind'] ?? '');

export const member = (value: unknown, name: string): unknown =>
    value && typeof value === 'object' && Object.hasOwn(value, name)
        ? (value as Record<string, unknown>)[name]
        : undefined;

export const kindOf = (variant: Option, name: unknown): Option | undefined =>
    variant.anyOf?.find((kind) => kind.properties?.name?.const === name && kind.properties);

/** The options of a group, or of one kind of a variant. */
export const membersOf = (option: Option | undefined): [string, Option][] =>
    Object.entries(option?.properties ?? {}).filter(([, row]) => row['x-kind']);

/** Within a variant, any of its kinds may have the option. */
export function optionAt(root: Option, path: string): Option | undefined {
    const step = (option: Option | undefined, name: string): Option | undefined =>
        (option?.anyOf ?? [option])
            .flatMap(membersOf)
            .find(([candidate]) => candidate === name)?.[1];
    return path.split('.').reduce(step, root);
}

export function choicesOf(option: Option): string[] | undefined {
    return option['x-kind'] === 'flag' ? ['true', 'false'] : (option.anyOf?.[0] ?? option).enum;
}

export const shellWord = (text: string): string =>
    /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;

/** With the largest suffix that loses nothing. */
function exactly(value: number, base: number, suffixes: string[]): string {
    let step = 0;
    for (; value && value % base === 0 && step < suffixes.length - 1; step++) value /= base;
    return `${value}${suffixes[step] ?? ''}`;
}

export function valueText(option: Option | undefined, value: unknown): string {
    const kind = option?.['x-kind'];
    if (value === null || value === undefined) return kind === 'text' ? '' : 'none';
    if (typeof value === 'string') return value;
    // A form would change a line ending, so that needs JSON.
    if (Array.isArray(value) && !/[\r\n]/.test(value.join()))
        return value.map(String).map(shellWord).join(' ');
    if (kind === 'variant') return String(member(value, 'name'));
    if (typeof value !== 'number') return JSON.stringify(value);
    if (kind === 'size') return exactly(value, 1024, ['', 'KB', 'MB', 'GB']);
    if (kind === 'count' && value >= 10_000) return exactly(value, 1000, ['', 'K', 'M', 'G', 'T']);
    return String(value);
}

/** The number that text such as 64KB, 10M or 3% stands for, or NaN. */
export function quantityOf(option: Option | undefined, text: string): number {
    const [, digits = '', suffix = ''] = /^([\d_.e+-]+) ?([kmgt%]?)(?:i?b?)$/i.exec(text) ?? [];
    const number = digits ? Number(digits.replaceAll('_', '')) : NaN;
    if (suffix === '%') return number / 100;
    const base = option?.['x-kind'] === 'count' ? 1000 : 1024;
    return number * base ** (suffix ? 'kmgt'.indexOf(suffix.toLowerCase()) + 1 : 0);
}

/**
 * The settings that make `value` of `usual`, or of the defaults where that has nothing. A map gives
 * one for each of its entries, as KEY=VALUE.
 */
export function settingsOf(
    option: Option,
    path: string,
    value: unknown,
    usual?: unknown,
): Setting[] {
    const within = (group: Option | undefined, base?: unknown): Setting[] =>
        membersOf(group).flatMap(([name, row]) =>
            settingsOf(row, join(path, name), member(value, name), member(base, name)),
        );
    if (value === undefined) return [];
    if (option.properties) return within(option, usual);
    if (option['x-kind'] === 'map')
        return Object.entries(value as object).map(([key, text]) => [path, `${key}=${text}`]);

    const text = valueText(option, value);
    const isUsual = text === valueText(option, usual === undefined ? option.default : usual);
    const own: Setting[] = isUsual ? [] : [[path, text]];
    return option.anyOf ? [...own, ...within(kindOf(option, text))] : own;
}

/** KEY=VALUE as its two parts. */
export function splitEntry(entry: string): [string, string] {
    const [key = '', ...rest] = entry.split('=');
    return [key, rest.join('=')];
}

/** A module's parameter as a sweep names it: by a path of its own. Other settings stay. */
export function withEntryInPath([path, text]: Setting): Setting {
    const [key, value] = splitEntry(text);
    return isParameters(path) ? [join(path, key), value] : [path, text];
}
