// An experiment as the form holds it, and the request that it comes to.

import type { Part } from '../../model/curl';
import { programName } from '../../model/experiment';
import {
    isArtifact,
    isNumeric,
    isParameters,
    type Option,
    optionAt,
    splitEntry,
} from '../../model/options';

export interface Draft {
    /** The rows of text of each field, by its path. A field without any keeps its default. */
    fields: URLSearchParams;
    /** The chosen files of each field. */
    uploads: Record<string, File[]>;
    /** The fields that the reader has changed since the form opened. */
    touched: ReadonlySet<string>;
}

/** New contents for some fields. */
export interface Edit {
    rows?: Record<string, string[]>;
    files?: Record<string, File[]>;
}

export interface Plan {
    route: '/v1/experiments' | '/v1/sweeps' | '/v1/gates';
    parts: Part[];
    /** The fields that have several values. */
    varied: { path: string; values: (string | File)[] }[];
    runs: number;
}

const FILES = 'input.files';

/** Not a field of the request: its rows are HASH=NAME, for the stored files that other rows name. */
export const FILE_NAME = 'file_name';

/** Only a sweep takes it. */
export const SKIP_INVALID = 'skip_invalid';

export const isStored = (row: string): boolean => /(^|=)sha256:/.test(row);

/** A value as the reader knows it. */
export function valueName({ fields }: Draft, value: string | File): string {
    if (typeof value !== 'string') return value.name;
    const named = fields.getAll(FILE_NAME).find((row) => row.startsWith(`${value}=`));
    return named ? splitEntry(named)[1] : programName(value.replace(/=sha256:\w+$/, ''));
}

/** The short names that the API's forms have for some fields. */
const PART_NAMES = new Map([
    ['input.args', 'args'],
    ['input.stdin', 'stdin'],
    ['input.archive', 'archive'],
]);

const LONGEST_RANGE = 1000;

/** Commas separate numbers, and 1..3 is the whole numbers from one to the other. */
function numbersIn(row: string): string[] {
    return row.split(',').flatMap((text) => {
        const [, first = NaN, last = NaN] = /^\s*(\d+)\.\.(\d+)\s*$/.exec(text)?.map(Number) ?? [];
        const length = last - first + 1;
        if (!(length > 0 && length <= LONGEST_RANGE)) return text.trim();
        return Array.from({ length }, (_, index) => String(first + index));
    });
}

export function valuesOf(draft: Draft, path: string, option?: Option): (string | File)[] {
    const rows = draft.fields.getAll(path);
    const values = (option && isNumeric(option) ? rows.flatMap(numbersIn) : rows).filter(Boolean);
    return [...new Set(values), ...(draft.uploads[path] ?? [])];
}

export const holdsFile = (draft: Draft, path: string): boolean =>
    Boolean(draft.uploads[path]?.length) || draft.fields.getAll(path).some(isArtifact);

function entryPart(path: string, entry: string | File): Part {
    if (typeof entry !== 'string') return ['file', entry];
    // A file's name may hold '=', but its hash does not.
    const at = entry.lastIndexOf('=');
    const [key, value] =
        path === FILES ? [entry.slice(0, at), entry.slice(at + 1)] : splitEntry(entry);
    return [`${path}.${key}`, value];
}

function pathsInOrder(draft: Draft, options: Option): string[] {
    const sections = Object.keys(options.properties ?? {});
    const rank = (path: string): number => sections.indexOf(path.split('.')[0] ?? '');
    const paths = new Set([...draft.fields.keys(), ...Object.keys(draft.uploads)]);
    paths.delete(FILE_NAME);
    return [...paths].sort((a, b) => rank(a) - rank(b) || a.localeCompare(b));
}

/** What the form's field at `path` sets: itself, or each of its entries. */
function settingsAt(draft: Draft, path: string, option?: Option): Plan['varied'] {
    const values = valuesOf(draft, path, option);
    if (option?.['x-kind'] !== 'map') return [{ path, values }];
    const entries = values.map((entry) => entryPart(path, entry));
    if (!isParameters(path))
        return entries.map(([name, value]) => ({ path: name, values: [value] }));
    const numbersOf = (name: string): string[] =>
        entries.flatMap(([other, row]) =>
            other === name && typeof row === 'string' ? numbersIn(row) : [],
        );
    return [...new Set(entries.map(([name]) => name))].map((name) => ({
        path: name,
        values: [...new Set(numbersOf(name))],
    }));
}

/** It is a gate's if `options` has a gate's rules. */
export function planOf(draft: Draft, options: Option): Plan {
    const settings = pathsInOrder(draft, options).flatMap((path) =>
        settingsAt(draft, path, optionAt(options, path)),
    );
    const parts = settings.flatMap(({ path, values }) => {
        const name = values.length > 1 ? `vary.${path}` : (PART_NAMES.get(path) ?? path);
        return values.map((value): Part => [name, value]);
    });
    const varied = settings.filter(({ values }) => values.length > 1);
    // A suite's baselines pair with its programs.
    const runs = varied
        .filter(({ path }) => path !== 'baseline')
        .reduce((product, { values }) => product * values.length, 1);
    const route = options.properties?.series
        ? '/v1/gates'
        : runs > 1
          ? '/v1/sweeps'
          : '/v1/experiments';
    const sent = parts.filter(([name]) => name !== SKIP_INVALID || route === '/v1/sweeps');
    return { route, parts: sent, varied, runs };
}

/** 64,128 is a list; 50,000, 1,500M and 32,768, which is a power of two, are not. */
function hasGroupedDigits(row: string): boolean {
    const numbers = row.matchAll(/(?<![^, ])([1-9]\d{0,2}(?:,\d{3})+)(?![\d.])([kKMGT])?/g);
    const isRound = (number: number): boolean =>
        [number, number / 3].some((power) => Number.isInteger(Math.log2(power)));
    return (
        /\d,0\d/.test(row) ||
        [...numbers].some(
            ([, digits = '', prefix]) =>
                Boolean(prefix) || isRound(Number(digits.replaceAll(',', ''))),
        )
    );
}

/** A field in which a comma was meant to group digits, and would make a sweep of 50, 000. */
export function fieldWithGroupedDigits(draft: Draft, options: Option): string | undefined {
    return [...draft.fields].find(([path, text]) =>
        isParameters(path)
            ? hasGroupedDigits(splitEntry(text)[1])
            : isNumeric(optionAt(options, path) ?? {}) && hasGroupedDigits(text),
    )?.[0];
}

/** The field of the form at which to show an error about `field`, or nothing. */
export function placeOf(field: string, options: Option): string {
    const name = field.replace(/^vary\./, '').replace(/\[\d+\]$/, '');
    const long = [...PART_NAMES].find(([, short]) => short === name)?.[0];
    const names = (name === 'file' ? FILES : (long ?? name)).split('.');
    while (names.length && !optionAt(options, names.join('.'))) names.pop();
    return names.join('.');
}

/** A browser refuses to read a file that has changed since it was chosen. Gives the first such. */
export async function staleUpload({
    uploads,
}: Draft): Promise<{ path: string; file: File } | undefined> {
    for (const [path, files] of Object.entries(uploads))
        for (const file of files) {
            const isReadable = await file
                .slice(0, 1)
                .arrayBuffer()
                .then(
                    () => true,
                    () => false,
                );
            if (!isReadable) return { path, file };
        }
    return undefined;
}
