// Small answers of the API, and a way to read what a component shows.

import { h } from 'preact';
import { renderToString } from 'preact-render-to-string';

import { SessionContext } from '../../src/model/session';

const row = (kind, usual = null, more = {}) => ({ 'x-kind': kind, default: usual, ...more });
const group = (properties) => ({ 'x-kind': 'group', properties });
const kind = (name, rows) => ({ properties: { name: { const: name }, ...rows } });

export const OPTIONS = {
    properties: {
        name: row('text'),
        labels: row('map'),
        binary: row('text'),
        input: group({ args: row('list', []), files: row('map'), stdin: row('text') }),
        config: group({
            preset: row('text', 'ev6'),
            simplescalar: row('text'),
            branch: group({
                predictor: row('choice', 'combined', { 'x-module': true }),
                parameters: row('map'),
            }),
            l2: group({ size: row('size', 2 ** 20), ways: row('count', 4) }),
        }),
        policy: row(
            'variant',
            { name: 'auto' },
            {
                anyOf: [
                    { enum: ['auto', 'smarts', 'periodic'] },
                    kind('auto'),
                    kind('smarts', { unit: row('count', 1000), passes: row('count', 2) }),
                    kind('periodic', { unit: row('count', 1000) }),
                ],
            },
        ),
        region: group({ skip: row('count', 0) }),
        reference: row('flag', false),
        seed: row('count', 1),
    },
};

export const MACHINE = { branch: { predictor: 'combined' }, l2: { size: 2 ** 20, ways: 4 } };

export const CATALOGUE = {
    options: OPTIONS,
    presets: ['ev6', 'wide8'].map((name) => ({ name, config: MACHINE })),
    examples: [],
};

export const hash = (digit) => `sha256:${String(digit).repeat(64)}`;

export const tokenOf = (name, role = 'submit') => ({ tokens_required: true, name, role });

export const markupOf = (component, props, session = { role: 'admin' }) =>
    renderToString(h(SessionContext.Provider, { value: session }, h(component, props)));

export const textOf = (...shown) =>
    markupOf(...shown)
        .replace(/<[^>]*>/g, ' ')
        .replace(/\s+/g, ' ')
        .trim();
