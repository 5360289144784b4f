// Makes the text of openapi.yaml from the parts in api/spec and the program's option tables.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';

import YAML from 'yaml';

import { definitionSchemas, requestOf } from './definitions.mjs';
import { axpsimd } from './paths.mjs';

const FOLDER = 'api/spec';
const FIRST = 'common.yaml';
const RELEASED = 'tests/service/released/openapi.yaml';

/** The route table and the option tables, from the program itself. */
export const describeServer = () => JSON.parse(execFileSync(axpsimd, ['--describe']));

const readPart = (name) => YAML.parseDocument(readFileSync(`${FOLDER}/${name}`, 'utf8'));

function compact(document, value) {
    const node = document.createNode(value, { aliasDuplicateObjects: false });
    YAML.visit(node, {
        Seq(_, list) {
            list.flow = list.items.every(YAML.isScalar);
        },
    });
    return node;
}

/** A request with `x-with-definition` gets a definition's fields, and those of a schema it names. */
function addGenerated(whole, { definition, limits }) {
    const released = YAML.parse(readFileSync(RELEASED, 'utf8')).components.schemas.Definition;
    const { schemas, fields } = definitionSchemas(definition, released);
    for (const { value: schema } of whole.getIn(['components', 'schemas']).items) {
        const source = schema.get('x-with-definition');
        if (!schema.delete('x-with-definition')) continue;
        const named = source === true ? [] : [whole.getIn(['components', 'schemas', source])];
        const others = [...named, schema].map((one) => requestOf(one.toJSON()).properties);
        schema.set('properties', compact(whole, Object.assign({}, fields, ...others)));
    }
    for (const [name, schema] of Object.entries({ ...schemas, Limits: limits }))
        whole.setIn(['components', 'schemas', name], compact(whole, schema));
}

/** Generators take an object of which nothing more is said for an empty one. */
function openBareObjects(whole) {
    const shaping = ['properties', 'additionalProperties', 'anyOf', 'oneOf'];
    YAML.visit(whole, {
        Map(_, schema) {
            const types = [schema.get('type', true)?.toJSON()].flat();
            if (types.includes('object') && !shaping.some((key) => schema.has(key)))
                schema.set('additionalProperties', true);
        },
    });
}

/** Appends a part's entries under one path of keys. No two parts may define the same name. */
function append(whole, part, keys) {
    const [more, present] = [part.getIn(keys), whole.getIn(keys)];
    if (!more) return;
    if (!present) return whole.setIn(keys, more);
    for (const item of more.items) {
        assert.ok(!item.key || !present.has(item.key.value), `${keys.at(-1)} repeats ${item.key}`);
        present.items.push(item);
    }
}

const SECTIONS = [
    ['tags'],
    ['paths'],
    ...['parameters', 'headers', 'responses', 'schemas'].map((kind) => ['components', kind]),
];

const ANSWERS_OF_ALL = {
    400: 'BadRequest',
    401: 'Unauthorized',
    403: 'Forbidden',
    429: 'TooManyRequests',
    503: 'Unavailable',
};
const ANSWERS_OF_CREATION = { 404: 'NotFound', 413: 'TooLarge', 422: 'Unprocessable' };

/** Adds to an operation what its row of the route table implies, unless its part has said it. */
function complete(whole, { method, path, role, creates }) {
    const operation = whole.getIn(['paths', path, method.toLowerCase()]);
    if (!operation) return;
    const inline = (value) => whole.createNode(value, { flow: true });
    const reference = (name) => inline({ $ref: `#/components/${name}` });

    const responses = operation.get('responses');
    const answers = { ...ANSWERS_OF_ALL, ...(creates && ANSWERS_OF_CREATION) };
    for (const [status, name] of Object.entries(answers)) {
        if (!responses.has(status)) responses.set(status, reference(`responses/${name}`));
    }
    responses.items.sort((a, b) => String(a.key).localeCompare(String(b.key)));

    if (role) operation.set('x-role', role);
    if (creates) {
        if (!operation.has('parameters')) operation.set('parameters', whole.createNode([]));
        operation.get('parameters').add(reference('parameters/idempotencyKey'));
    }
}

export function bundledSpecText() {
    const server = describeServer();
    const whole = readPart(FIRST);
    const names = readdirSync(FOLDER).filter((name) => name !== FIRST);
    for (const part of names.sort().map(readPart)) {
        for (const keys of SECTIONS) append(whole, part, keys);
    }
    addGenerated(whole, server);
    openBareObjects(whole);
    for (const route of server.routes) complete(whole, route);
    const components = whole.get('components');
    whole.delete('components');
    whole.set('components', components);
    whole.commentBefore = ` Written by \`make openapi\` from ${FOLDER} and the option tables.`;
    return whole.toString({ lineWidth: 100, flowCollectionPadding: false });
}
