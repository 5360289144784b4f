// Where the cycles went, and regions by function or by marks.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';

import { parseCsv } from './csv.mjs';
import { guest, guestPath } from './lib/paths.mjs';
import { assertProblem, upload, useService } from './lib/service.mjs';

const sum = (items, pick) => items.reduce((total, item) => total + pick(item), 0);

describe('functions', () => {
    const service = useService();
    const binary = upload('a.out', guest('visits-pie'));
    const tableOf = ({ id }, query = '') => service.get(`/v1/experiments/${id}/functions${query}`);

    it('are named in a position-independent program and its libraries', async () => {
        const experiment = await service.run({ binary, args: 'sort 30', policy: 'detailed' });
        const { items, exact, notes } = (await tableOf(experiment)).json;
        const spin = items.find(({ name }) => name === 'spin');
        assert.deepEqual([spin.module, spin.instructions, exact], [null, 30 * 601, true]);
        const symbols = execFileSync('alpha-linux-gnu-nm', [guestPath('visits-pie')]).toString();
        assert.equal(Number(spin.address), Number(`0x${symbols.match(/(\w+) T spin\n/)[1]}`));
        assert.equal(items.find(({ name }) => name === 'qsort_r').module, 'libc.so.6.1');
        assert.match(notes.join(), /-static/);
        assert.equal(
            sum(items, ({ cycles }) => cycles),
            experiment.result.cycles.value,
        );
    });

    it('come as CSV in which a name stays text', async () => {
        const renamed = Buffer.from(guest('visits-pie'));
        renamed.write('=A1,"b"', renamed.lastIndexOf('recurse\0'));
        const experiment = await service.run({
            binary: upload('a.out', renamed),
            args: 'recurse 3',
        });
        const lines = (await tableOf(experiment, '?format=csv')).text.split('\r\n');
        assert.match(lines[0], /^name,symbol,module,address,instructions,cycles,cycles_error,/);
        assert.ok(lines.some((line) => line.startsWith(`"'=A1,""b""",`)));
        assert.equal(lines.length, (await tableOf(experiment)).json.items.length + 2);
        assertProblem(await tableOf(experiment, '?format=xml'), 400, /format/, 'format');
    });

    it('of two builds are compared, and one that a side lacks is marked', async () => {
        const renamed = Buffer.from(guest('visits-pie'));
        renamed.write('inlined', renamed.lastIndexOf('compare\0'));
        const fields = { args: 'sort 30', policy: 'detailed' };
        const baseline = await service.run({ binary, ...fields });
        const other = { binary: upload('b.out', renamed), 'config.l1d.latency': 9 };
        const run = await service.run({ ...other, ...fields });
        const { items, warnings } = (await tableOf(run, `?baseline=${baseline.id}`)).json;
        assert.equal(
            sum(items, ({ change }) => change),
            run.result.cycles.value - baseline.result.cycles.value,
        );
        assert.deepEqual(
            items
                .filter((item) => item.probably_inlined)
                .map((item) => `${item.name} ${item.only_in}`)
                .sort(),
            ['compare baseline', 'inlined candidate'],
        );
        assert.deepEqual(warnings, ['These differ in both their builds and their machines.']);
        const lines = parseCsv((await tableOf(run, `?baseline=${baseline.id}&format=csv`)).text);
        assert.deepEqual(
            lines.map(({ change }) => Number(change)),
            items.map(({ change }) => change),
        );
        assert.deepEqual([lines[0].warnings, lines[1].warnings], [warnings[0], '']);
        assertProblem(await tableOf(run, '?baseline=999'), 404, /no experiment 999/);
    });

    it('of a library can be the region', async () => {
        const experiment = await service.run({
            binary,
            args: 'sort 60',
            'region.function': 'qsort',
        });
        assert.equal(experiment.result.visits, 60);
        const names = (await tableOf(experiment)).json.items.map(({ name }) => name);
        assert.ok(names.includes('compare') && !names.includes('spin'));
    });

    it('that the program lacks are refused on submission', async () => {
        const refused = (fields) => service.postForm(fields);
        const field = 'region.function';
        assertProblem(await refused({ binary, [field]: 'recurze' }), 422, /"recurse"\?/, field);
        assertProblem(await refused({ binary, [field]: 'qsortt' }), 422, /"qsort"\?/, field);
        const example = { binary: 'example:chess' };
        assertProblem(await refused({ ...example, [field]: 'mian' }), 422, /"main"\?/, field);
        const marks = 'region.marks';
        assertProblem(await refused({ ...example, [marks]: 'true' }), 422, /axpsim\.h/, marks);
    });

    it('are not there for a run that failed', async () => {
        const experiment = await service.run({ binary, 'region.marks': 'true' });
        assert.match(experiment.failure.message, /ends after \d+ instructions/);
        assertProblem(await tableOf(experiment), 409, /without a result/);
    });

    it('have a header of marks, which do nothing under QEMU or on another target', async () => {
        const header = (await service.get('/axpsim.h')).text;
        assert.equal(header, readFileSync('include/axpsim.h', 'utf8'));
        const program = [guestPath('visits-pie'), 'mark', '3'];
        execFileSync('qemu-alpha', ['-L', '/usr/alpha-linux-gnu', ...program]);
        const input = `${header}\nAXPSIM_BEGIN(); AXPSIM_END();`;
        const expanded = execFileSync('gcc', ['-E', '-P', '-'], { input }).toString();
        assert.equal(expanded.trim(), '((void)0); ((void)0);');
    });
});
