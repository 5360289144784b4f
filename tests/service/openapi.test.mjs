// Holds openapi.yaml and the docs to the tables in the program.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';

import { bundledSpecText, describeServer } from './lib/bundle.mjs';
import { dereference, spec, specText } from './lib/openapi.mjs';
import { axpsim, axpsimd } from './lib/paths.mjs';

function documentedRoutes() {
    return Object.entries(spec.paths).flatMap(([path, { parameters = [], ...operations }]) =>
        Object.entries(operations).map(([method, operation]) => {
            const all = [...parameters, ...(operation.parameters ?? [])].map((one) =>
                dereference(one),
            );
            const query = all.filter((one) => one.in === 'query').map((one) => one.name);
            return { method: method.toUpperCase(), path, query };
        }),
    );
}

const inOrder = (routes) =>
    routes.map(({ method, path, query }) => `${method} ${path} ${query.sort()}`).sort();

describe('openapi.yaml', () => {
    it('has the routes and query parameters of the route table, and no others', () => {
        const routes = documentedRoutes().filter(({ method }) => method !== 'HEAD');
        assert.deepEqual(inOrder(routes), inOrder(describeServer().routes));
    });

    it('has the parts in api/spec and the schemas of the option tables', () => {
        assert.ok(specText === bundledSpecText(), 'it is out of date: run `make openapi`');
    });
});

describe('docs/reference/server.md', () => {
    const page = readFileSync('docs/reference/server.md', 'utf8');

    it('gives every limit with its default', () => {
        const help = execFileSync(axpsimd, ['--help'], { encoding: 'utf8' });
        for (const name of Object.keys(describeServer().limits.properties)) {
            const [, value] = help.match(new RegExp(`^  ${name} = (\\S+)`, 'm'));
            assert.ok(page.includes(`| \`${name}\` | ${value} |`), `${name} = ${value}`);
        }
    });

    it('gives every option of the worker', () => {
        const help = execFileSync(axpsim, ['worker', '--help'], { encoding: 'utf8' });
        const flags = help.match(/(?<=^ {2})--(?!help)\w+/gm);
        assert.deepEqual(
            flags.filter((flag) => !page.includes(`| \`${flag}`)),
            [],
        );
    });
});
