// The requests of docs/reference/api.md, typed by what openapi-typescript generates with its default
// options. `make lint-client` compiles this, and documented.test.mjs runs it.

import createClient from 'openapi-fetch';

/** @import { components, paths } from '#openapi' */

/**
 * @template Data
 * @param {Promise<{data?: Data, error?: unknown, response: Response}>} request
 */
async function answerTo(request) {
    const { data, error, response } = await request;
    if (!response.ok) throw new Error(`${response.url}: ${JSON.stringify(error)}`);
    return /** @type {Data} */ (data);
}

/** @param {Record<string, unknown> | undefined} fields */
function asForm(fields) {
    const form = new FormData();
    for (const [name, values] of Object.entries(fields ?? {}))
        for (const value of [values].flat()) {
            if (value instanceof Blob)
                form.append(name, value, name === 'file' ? 'book.txt' : 'a.out');
            else form.append(name, String(value));
        }
    return form;
}

/**
 * @param {import('openapi-fetch').ClientOptions} options
 * @param {Blob} program
 * @param {Blob} book
 */
export async function followGuide(options, program, book) {
    /** @type {import('openapi-fetch').Client<paths>} */
    const client = createClient(options);
    const wait = { query: { wait: 60 } };

    const uploaded = await answerTo(
        client.POST('/v1/experiments', {
            params: wait,
            body: { binary: program, file: [book], args: '-9 book.txt', policy: 'smarts' },
            bodySerializer: asForm,
        }),
    );

    /** @type {components['schemas']['ExperimentRequest']} */
    const request = {
        binary: 'example:compress',
        args: ['1'],
        config: { preset: 'wide8', l2: { size: '256KB' } },
        region: { length: '10K' },
        labels: { branch: 'main' },
    };
    const wide = await answerTo(client.POST('/v1/experiments', { params: wait, body: request }));

    const artifact = await answerTo(
        client.POST('/v1/artifacts', {
            params: { query: { name: 'a.out' } },
            headers: { 'Content-Type': 'application/octet-stream' },
            body: program,
            bodySerializer: (bytes) => bytes,
        }),
    );
    await answerTo(
        client.HEAD('/v1/artifacts/{sha256}', { params: { path: { sha256: artifact.id } } }),
    );
    await answerTo(client.POST('/v1/experiments', { body: { binary: artifact.id } }));

    const path = { id: uploaded.id };
    const read = await answerTo(client.GET('/v1/experiments/{id}', { params: { path, ...wait } }));
    const output = await answerTo(
        client.GET('/v1/experiments/{id}/stdout', { params: { path }, parseAs: 'text' }),
    );

    // An answer's definition is also a request.
    /** @type {components['schemas']['ExperimentRequest']} */
    const again = { ...wide.definition, reference: true };
    const measured = await answerTo(client.POST('/v1/experiments', { params: wait, body: again }));

    const listed = await answerTo(
        client.GET('/v1/experiments', {
            params: { query: { status: 'done', label: ['branch=main'], limit: 10 } },
        }),
    );
    await answerTo(
        client.GET('/v1/experiments', {
            params: { query: { policy: 'smarts', format: 'csv' } },
            parseAs: 'text',
        }),
    );
    await answerTo(
        client.GET('/v1/experiments', { params: { query: { view: 'summary', sort: '-cpi' } } }),
    );

    await answerTo(client.GET('/v1/policies'));
    await answerTo(client.GET('/v1/presets'));
    await answerTo(client.GET('/v1/examples'));
    await answerTo(client.GET('/v1/workers'));
    await answerTo(client.GET('/healthz'));

    const isListed = typeof listed !== 'string' && listed.items.some(({ id }) => id === wide.id);
    /** @type {Record<string, number | null | undefined>} */
    const figures = {
        cpi: read.result?.cpi?.value,
        width: wide.definition.config.core.issue_width,
        l2: wide.definition.config.l2.size,
        error: measured.result?.error.measured?.cpi,
    };
    return {
        ...figures,
        name: read.definition.name,
        output,
        isListed,
    };
}

/** @type {[components['schemas']['SweepRequest'], components['schemas']['GateRequest']]} */
export const leastRequests = [
    { vary: { binary: ['example:join', 'example:chess'] } },
    { binary: 'example:join', series: 'join' },
];

/** @type {components['schemas']['ExperimentRequest']} */
// @ts-expect-error A misspelt field does not compile.
export const misspelt = { binary: 'example:join', config: { l2: { sise: '1MB' } } };
