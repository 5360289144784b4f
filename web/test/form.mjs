import assert from 'node:assert/strict';
import { File } from 'node:buffer';
import { describe, it } from 'node:test';

import { fieldsOfExperiment, fieldsOfSweep } from '../src/pages/new/again';
import {
    fieldWithGroupedDigits,
    placeOf,
    planOf,
    staleUpload,
    valueName,
} from '../src/pages/new/draft';
import {
    addFiles,
    chooseExamples,
    foreignOptions,
    inheritedMachine,
    takeFiles,
} from '../src/pages/new/edits';
import { gateOptions } from '../src/pages/new/gateRules';
import { CATALOGUE, hash, MACHINE, OPTIONS } from './lib/fixtures.mjs';

const [program, rebuilt, book] = ['a.out', 'b.out', 'book.txt'].map(
    (name) => new File([name], name),
);
const SUGGESTED = 'binary=example:phases&input.args=20';

const draftOf = (query, uploads = {}, ...touched) => ({
    fields: new URLSearchParams(query),
    uploads,
    touched: new Set(touched),
});

function edited(draft, { rows, files }) {
    const kept = [...draft.fields].filter(([path]) => !(path in rows));
    const added = Object.entries(rows).flatMap(([path, texts]) =>
        texts.map((text) => [path, text]),
    );
    return draftOf([...kept, ...added], { ...draft.uploads, ...files }, ...draft.touched);
}

const sent = (draft, options = OPTIONS) =>
    planOf(draft, options).parts.map(
        ([name, value]) => `${name}=${value.name ? `@${value.name}` : value}`,
    );

describe('the request of a form', () => {
    it('sweeps lists and ranges of numbers', () => {
        const plan = planOf(draftOf('config.l2.size=1MB, 2MB&seed=1..3'), OPTIONS);
        assert.deepEqual([plan.route, plan.runs], ['/v1/sweeps', 6]);
    });

    it('sweeps a module beside a built-in part, and each parameter by its own path', () => {
        const query =
            'config.branch.predictor=gshare&config.branch.parameters=bits=8, 9&config.branch.parameters=ways=2';
        assert.deepEqual(sent(draftOf(query, { 'config.branch.predictor': [program] })), [
            'vary.config.branch.parameters.bits=8',
            'vary.config.branch.parameters.bits=9',
            'config.branch.parameters.ways=2',
            'vary.config.branch.predictor=gshare',
            'vary.config.branch.predictor=@a.out',
        ]);
    });

    it('does not take grouped digits in a parameter for a list', () => {
        const draft = draftOf('config.branch.parameters=entries=32,768');
        assert.equal(fieldWithGroupedDigits(draft, OPTIONS), 'config.branch.parameters');
    });

    it('asks to skip combinations only in a sweep', () => {
        assert.deepEqual(sent(draftOf('skip_invalid=true&seed=1')), ['seed=1']);
        assert.ok(sent(draftOf('skip_invalid=true&seed=1,2')).includes('skip_invalid=true'));
    });

    it("pairs a suite's baselines with its programs, and finds a rule's field", () => {
        const options = gateOptions(OPTIONS);
        const draft = draftOf('ceilings=cpi=2', {
            binary: [program, rebuilt],
            baseline: [rebuilt, program],
        });
        const { route, runs } = planOf(draft, options);
        assert.deepEqual([route, runs], ['/v1/gates', 2]);
        assert.deepEqual(sent(draft, options), [
            'vary.baseline=@b.out',
            'vary.baseline=@a.out',
            'ceilings.cpi=2',
            'vary.binary=@a.out',
            'vary.binary=@b.out',
        ]);
        assert.equal(placeOf('ceilings.cpi', options), 'ceilings');
    });
});

describe('choosing a program', () => {
    const choose = (draft, programs, inputs = []) =>
        edited(draft, takeFiles(draft, programs, inputs));

    it('drops the arguments that the form suggested, and keeps those that were typed', () => {
        assert.deepEqual(sent(choose(draftOf(SUGGESTED), [program])), ['binary=@a.out']);
        assert.deepEqual(sent(choose(draftOf(SUGGESTED, {}, 'input.args'), [program])), [
            'binary=@a.out',
            'args=20',
        ]);
        const typed = draftOf('input.args=-9', { binary: [program] });
        assert.deepEqual(sent(edited(typed, chooseExamples(typed, ['example:join']))), [
            'binary=example:join',
            'args=-9',
        ]);
    });

    it('keeps an input that was chosen first', () => {
        const first = choose(draftOf(SUGGESTED), [], [book]);
        assert.deepEqual(sent(first), ['binary=@book.txt']);
        assert.deepEqual(sent(choose(first, [program])), ['binary=@a.out', 'file=@book.txt']);
        assert.ok(
            sent(edited(first, chooseExamples(first, ['example:join']))).includes('file=@book.txt'),
        );
    });

    it("drops a name that was only the old program's", () => {
        const stored = `binary=${hash(1)}&file_name=${hash(1)}=a.out`;
        assert.deepEqual(sent(choose(draftOf(`${stored}&name=a.out`), [rebuilt])), [
            'binary=@b.out',
        ]);
        assert.deepEqual(sent(choose(draftOf(`${stored}&name=mine`), [rebuilt])), [
            'name=mine',
            'binary=@b.out',
        ]);
    });

    it('names a file that can no longer be read', async () => {
        const changed = {
            slice: () => ({ arrayBuffer: () => Promise.reject(new Error('changed')) }),
        };
        assert.equal(await staleUpload(draftOf('', { binary: [program] })), undefined);
        assert.deepEqual(await staleUpload(draftOf('', { binary: [program], config: [changed] })), {
            path: 'config',
            file: changed,
        });
    });
});

describe('changing the policy', () => {
    it('loses only the options that a chosen policy lacks', () => {
        const draft = draftOf('policy=smarts&policy.unit=500&policy.passes=1');
        const lost = (...kinds) =>
            foreignOptions(draft, 'policy', OPTIONS.properties.policy, kinds);
        assert.deepEqual(lost('smarts', 'periodic'), ['policy.passes']);
        assert.deepEqual(lost('auto'), ['policy.unit', 'policy.passes']);
    });
});

describe('running again', () => {
    const runOf = (config, more) => ({
        definition: {
            binary: 'example:join',
            config: { preset: 'wide8', ...MACHINE, ...config },
            ...more,
        },
        file_names: { 'config.branch.predictor': 'a.out' },
    });

    it('shows a module by its name, and replaces it with a file of that name', () => {
        const run = runOf({ branch: { predictor: hash(2), parameters: { bits: '8' } } });
        const draft = draftOf(fieldsOfExperiment(run, CATALOGUE, []));
        assert.equal(valueName(draft, hash(2)), 'a.out');
        assert.deepEqual(
            sent(edited(draft, addFiles(draft, 'config.branch.predictor', [program]))),
            [
                'binary=example:join',
                'config.branch.parameters.bits=8',
                'config.branch.predictor=@a.out',
                'config.preset=wide8',
            ],
        );
    });

    it("has a machine's file take the place of the old machine, but not of what was typed since", () => {
        const query = `config.preset=wide8&config.l2.ways=8&config.l2.size=2MB&config.branch.predictor=${hash(2)}`;
        assert.deepEqual(inheritedMachine(draftOf(query, {}, 'config.l2.size')), [
            ['config.preset', 'wide8'],
            ['config.l2.ways', '8'],
        ]);
    });

    it('keeps sim-outorder flags, and only what was set on top of them', () => {
        const simplescalar = '-cache:dl2 ul2:512:64:8:l -fastfwd 100';
        const region = { skip: 100 };
        const flagged = runOf(
            { simplescalar, l2: { size: 2 ** 18, ways: 8 } },
            { region },
        ).definition;
        const run = runOf({ simplescalar, l2: { size: 2 ** 18, ways: 4 } }, { region });
        assert.deepEqual(Object.fromEntries(fieldsOfExperiment(run, CATALOGUE, [], flagged)), {
            binary: 'example:join',
            'config.preset': 'wide8',
            'config.simplescalar': simplescalar,
            'config.l2.ways': '4',
        });
    });

    it("keeps a sweep's parameters, and a shared setting that its first preset has anyway", () => {
        const sweep = {
            vary: { config: ['ev6', 'wide8'], 'config.branch.parameters.bits': [8, 9] },
            definition: { config: { l2: { size: '1MB' } } },
            progress: { skipped: 0 },
        };
        assert.deepEqual(fieldsOfSweep(sweep, [], OPTIONS), [
            ['config.preset', 'ev6'],
            ['config.preset', 'wide8'],
            ['config.branch.parameters', 'bits=8, 9'],
            ['config.l2.size', '1MB'],
        ]);
    });
});
