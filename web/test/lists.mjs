import assert from 'node:assert/strict';
import { describe, it } from 'node:test';

import { ApiError } from '../src/api/client';
import { namedChangesOf, titleOf } from '../src/model/experiment';
import { denialOf } from '../src/model/session';
import { Cpi } from '../src/pages/experiment/Headline';
import { QueueState } from '../src/pages/experiment/Standing';
import { actOnEach, targetsOf } from '../src/pages/experiments/bulk';
import { filterText } from '../src/pages/experiments/ExperimentsPage';
import { Name } from '../src/pages/experiments/ExperimentTable';
import { RunState } from '../src/pages/experiments/RunState';
import { Work } from '../src/pages/WorkersPage';
import { CATALOGUE, hash, textOf, tokenOf } from './lib/fixtures.mjs';

describe('a role', () => {
    it('is told why it may not', () => {
        assert.equal(denialOf(tokenOf('bob', 'read'), ['bob']), 'Your token may only read.');
        assert.equal(denialOf(tokenOf('bob'), ['ann']), 'Only ann or an admin may do this.');
        assert.match(denialOf(tokenOf('bob'), ['']), /^Only an admin/);
    });

    it("may submit and change its own work, or as an admin anyone's", () => {
        assert.equal(denialOf(tokenOf('bob')), undefined);
        assert.equal(denialOf(tokenOf('bob'), ['ann', 'bob']), undefined);
        assert.equal(denialOf(tokenOf('bob', 'admin'), ['']), undefined);
    });
});

describe('deleting the ticked rows', () => {
    const shown = ['ann', 'bob', 'ann'].map((owner, id) => ({ id, owner }));

    it("spares those that are hidden or another's, and says so", () => {
        assert.deepEqual(targetsOf([0, 1, 7, 8], shown, tokenOf('ann')), {
            ids: [0],
            spared: 'Left alone: 2 ticked rows that this list does not show, and 1 row that you may not change.',
            denied: undefined,
        });
        assert.match(targetsOf([7], shown, tokenOf('ann')).denied, /shows none/);
    });

    it('goes on past one that has gone and one that is refused, and reports only the refusal', async () => {
        const deleted = [];
        const act = async (id) => {
            if (id > 400) throw new ApiError(`status ${id}`, id);
            deleted.push(id);
        };
        await actOnEach([404, 1], act, [404]);
        await assert.rejects(actOnEach([409, 404, 2], act, [404]), /1 of 3 refused: status 409/);
        assert.deepEqual(deleted, [1, 2]);
    });
});

describe('a run', () => {
    it('is not "Done" if it was cut short or exited non-zero', () => {
        const shown = (ending) => textOf(RunState, { status: 'done', ...ending });
        assert.equal(shown({ complete: true, exit_code: 0 }), 'Done');
        assert.equal(shown({ complete: false, exit_code: null }), 'Cut short');
        assert.equal(shown({ complete: true, exit_code: 2 }), 'Exit 2');
    });

    it('is not "exact" either', () => {
        const result = { cpi: { value: 5 }, exact: true, error: { estimated: 0 }, complete: true };
        const shown = (code) => textOf(Cpi, { result: { ...result, guest: { exit_code: code } } });
        assert.match(shown(0), /^CPI 5.000 exact /);
        assert.match(shown(2), /^CPI 5.000 of a run that exited with 2 /);
    });

    it('has its owner, and for a phone its machine and policy, beside what varies', () => {
        const run = { id: 3, name: 'L2', owner: 'ann', labels: {}, preset: 'ev6', policy: 'auto' };
        assert.equal(textOf(Name, { run, caption: 'join' }), '3 L2 by ann ev6 · auto · join');
    });

    it('shows its uploads by name', () => {
        const input = { args: ['-9'], stdin: hash(2), files: { 'a=b': hash(3) } };
        const run = {
            definition: { name: null, binary: hash(1), input, config: { preset: 'ev6' } },
            file_names: { binary: 'gzip', 'input.stdin': 'book.txt' },
        };
        assert.equal(titleOf(run), 'gzip -9');
        assert.deepEqual(
            namedChangesOf(run, CATALOGUE).map(([, text]) => text),
            ['gzip', '-9', 'a=b', 'book.txt'],
        );
        assert.equal(filterText(hash(1), [{ ...run, program: hash(1) }]), 'gzip');
    });
});

describe('a worker that cannot work', () => {
    it('is not "Idle", and gives its reason', () => {
        const worker = { experiment: null, problem: 'the disk is full', has_libraries: true };
        assert.equal(textOf(Work, worker), 'Unavailable The disk is full.');
    });

    it('is named as the reason why a run waits', () => {
        const health = { workers: 1, running: 0, queued: 1, warnings: ['no worker is fit'] };
        assert.match(textOf(QueueState, { health }), /^No worker is fit. Waiting for its turn/);
    });
});
