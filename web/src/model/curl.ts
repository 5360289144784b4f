// Requests as curl lines.

import { token } from '../api/client';
import { shellWord } from './options';

export type Part = [name: string, value: string | File];

function partArguments([name, value]: Part): string {
    if (typeof value !== 'string') {
        const isPlain = !/[,;"]|^\s|\s$/.test(value.name);
        const path = isPlain ? value.name : `"${value.name.replace(/["\\]/g, '\\$&')}"`;
        return `-F ${shellWord(`${name}=@${path}`)}`;
    }
    // -F would take such text for a file, or for a part with options.
    const flag = /^[@<"(\s]|;|\s$/.test(value) ? '--form-string' : '-F';
    return `${flag} ${shellWord(`${name}=${value}`)}`;
}

/** The token itself is never shown. */
export function curlLine(path: string, parts: Part[] = [], flags: string[] = []): string {
    const words = [
        ...flags,
        ...(token.value ? ['-H "Authorization: Bearer $AXPSIM_TOKEN"'] : []),
        ...parts.map(partArguments),
        shellWord(location.origin + path),
    ];
    return `curl ${words.join(' \\\n  ')}`;
}

export function formOf(parts: Part[]): FormData {
    const form = new FormData();
    for (const [name, value] of parts) form.append(name, value);
    return form;
}
