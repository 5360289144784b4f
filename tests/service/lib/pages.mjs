// Runs what the manual tells a user to type, with real curl.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { assertConforms } from './openapi.mjs';

// Also keeps each exchange, in a file whose name goes to `records`.
const RECORDING_CURL = `
set -euo pipefail
curl() {
    local record status=0
    record=$(mktemp record-XXXXXX)
    command curl --silent --noproxy '*' --output "$record.body" \\
        --write-out '{"about": %{json}, "headers": %{header_json}}' "$@" >"$record" || status=$?
    echo "$record" >>records
    cat "$record.body"
    return $status
}
`;

function recordedExchanges(folder) {
    const read = (name) => readFileSync(join(folder, name), 'utf8');
    return read('records')
        .trim()
        .split('\n')
        .map((record) => {
            const { about, headers } = JSON.parse(read(record));
            const isJson = /json/.test(about.content_type);
            return {
                method: about.method,
                path: about.url_effective.replace(/^\w+:\/\/[^/]+/, ''),
                status: about.http_code,
                headers: Object.fromEntries(
                    Object.entries(headers).map(([name, [value]]) => [name, value]),
                ),
                json: isJson ? JSON.parse(read(`${record}.body`)) : undefined,
            };
        });
}

/** The contents of a page's fenced blocks of one language. */
export const blocksOf = (page, language) =>
    readFileSync(page, 'utf8').match(RegExp(`(?<=\`{3}${language}\n)[^]*?(?=\`{3})`, 'g'));

/**
 * Runs the pages' blocks of `sh` in order, in `folder`, and holds each answer to openapi.yaml.
 * Gives what they printed, their exchanges, and the HTTP statuses of those that were refused. A
 * study of whole programs runs only their start.
 */
export function followPages(url, folder, ...pages) {
    const blocks = pages.flatMap((page) => blocksOf(page, 'sh'));
    const script = blocks
        .join('')
        .replaceAll('localhost:8080', new URL(url).host)
        .replace('-F args=10 ', '-F region.length=20K ');
    const env = { ...process.env, checkout: process.cwd() };
    const output = execFileSync('bash', ['-c', RECORDING_CURL + script], { cwd: folder, env });

    const exchanges = recordedExchanges(folder);
    assert.equal(exchanges.length, script.match(/(?<=^|\$\()curl /gm).length);
    for (const exchange of exchanges) assertConforms(exchange.method, exchange.path, exchange);
    const refusals = exchanges.map(({ status }) => status).filter((status) => status >= 400);
    return { output: output.toString(), refusals, exchanges };
}
