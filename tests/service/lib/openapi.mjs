// Checks responses against openapi.yaml.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';

import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import YAML from 'yaml';

export const specText = readFileSync('openapi.yaml', 'utf8');
export const spec = YAML.parse(specText);

const ajv = addFormats(
    new Ajv({ strict: false, allErrors: true, inlineRefs: false, code: { optimize: false } }),
).addSchema(spec, 'spec');

const escapePointer = (key) => encodeURIComponent(key.replaceAll('~', '~0').replaceAll('/', '~1'));

export function dereference(node) {
    const keys = node.$ref?.split('/').slice(1);
    return keys ? keys.reduce((parent, key) => parent[key], spec) : node;
}

function assertValid(pointer, value) {
    const validate = ajv.getSchema(`spec${pointer}`);
    assert.ok(validate(value), `${ajv.errorsText(validate.errors)} in ${JSON.stringify(value)}`);
}

function findTemplate(path) {
    const matches = (template) => {
        const pattern = template.replace('{id}', '[1-9]\\d*').replace(/\{\w+\}/, '.+');
        return new RegExp(`^${pattern}$`).test(path);
    };
    return Object.keys(spec.paths).find(matches);
}

/** Fails unless the document allows this status, these headers and this body for the request. */
export function assertConforms(method, url, { status, headers, json }) {
    const template = findTemplate(url.split('?')[0]);
    const verb = method === 'HEAD' ? 'get' : method.toLowerCase();
    const operation = spec.paths[template]?.[verb];
    const type = headers['content-type']?.split(';')[0];
    if (!operation) {
        assert.equal(type, 'application/problem+json', `${method} ${url} is not documented`);
        assertValid('#/components/schemas/Problem', json);
        return;
    }

    const declared = operation.responses[status];
    assert.ok(declared, `${method} ${url} may not answer ${status}: ${JSON.stringify(json)}`);
    const response = dereference(declared);
    for (const [name, header] of Object.entries(response.headers ?? {})) {
        const present = headers[name.toLowerCase()] || !dereference(header).required;
        assert.ok(present, `${method} ${url} lacks the header ${name}`);
    }
    assert.ok(type ? response.content?.[type] : !response.content, `${url} may not be ${type}`);
    if (json !== undefined) {
        const base =
            declared.$ref ?? `#/paths/${escapePointer(template)}/${verb}/responses/${status}`;
        assertValid(`${base}/content/${escapePointer(type)}/schema`, json);
    }
}
