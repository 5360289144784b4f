// A client of release 4691f86 keeps working. Besides these tests, lib/service.mjs holds every answer
// in every suite to that release's openapi.yaml.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';

import { assertConformsToRelease, dereference, releasedSpec, spec } from './lib/openapi.mjs';
import { ANSWERS } from './released/fixture.mjs';

/** A line for each route, parameter, status, media type, field and value of an enum. */
function namesIn(document) {
    const names = new Set();

    function addSchema(path, node, enclosing = []) {
        const schema = dereference(node, document);
        if (enclosing.includes(schema)) return;
        const add = (name, inner) => addSchema(name, inner, [...enclosing, schema]);
        names.add(path);
        for (const value of [schema.enum ?? [], schema.const ?? []].flat())
            names.add(`${path}=${value}`);
        for (const [key, inner] of Object.entries(schema.properties ?? {}))
            add(`${path}.${key}`, inner);
        if (schema.items) add(`${path}[]`, schema.items);
        for (const inner of [schema.allOf, schema.anyOf, schema.oneOf].flat())
            if (inner) add(path, inner);
    }

    function addBody(path, body) {
        names.add(path);
        for (const [type, { schema }] of Object.entries(dereference(body, document).content ?? {}))
            addSchema(`${path} ${type} `, schema ?? {});
    }

    for (const [path, { parameters = [], ...operations }] of Object.entries(document.paths)) {
        for (const [method, operation] of Object.entries(operations)) {
            const route = `${method} ${path}`;
            for (const parameter of [...parameters, ...(operation.parameters ?? [])]) {
                const { name, schema } = dereference(parameter, document);
                addSchema(`${route} ?${name}`, schema ?? {});
            }
            addBody(`${route} takes`, operation.requestBody ?? {});
            for (const [status, response] of Object.entries(operation.responses))
                addBody(`${route} ${status}`, response);
        }
    }
    return names;
}

describe('the released openapi.yaml', () => {
    it("names nothing that today's lacks", () => {
        const [released, current] = [releasedSpec, spec].map(namesIn);
        assert.ok(released.has('get /v1/experiments/{id} 200 application/json .result.cpi.low'));
        // It gave answers the type of requests, but none ever had a policy's bare name.
        const neverSent = /\.definition\.policy(\.warmup)?=/;
        assert.deepEqual(
            [...released].filter((name) => !current.has(name) && !neverSent.test(name)),
            [],
        );
    });

    it('allows new fields and values in an answer, but no loss and no change of type', () => {
        const { ids, answers } = JSON.parse(readFileSync(ANSWERS, 'utf8'));
        const checkWith = (change) => () => {
            const { items } = answers['/v1/experiments'];
            const json = structuredClone(items.find(({ id }) => id === ids.detailed));
            change(json);
            const headers = { 'content-type': 'application/json' };
            assertConformsToRelease('GET', '/v1/experiments/1', { status: 200, headers, json });
        };
        assert.doesNotThrow(checkWith(({ result }) => (result.miss_rates.l9 = null)));
        assert.doesNotThrow(checkWith(({ definition }) => (definition.policy.name = 'later')));
        assert.doesNotThrow(checkWith((experiment) => (experiment.status = 'later')));
        assert.throws(
            checkWith((experiment) => (experiment.status = 1)),
            /status must be string/,
        );
        assert.throws(
            checkWith(({ result }) => delete result.cpi),
            /required property 'cpi'/,
        );
    });
});
