// From the form to a result, and the list of experiments.

import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { execSync } from 'node:child_process';
import { utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { guest, scratchFolder } from '../service/lib/paths.mjs';
import { until } from '../service/lib/program.mjs';
import { upload } from '../service/lib/service.mjs';

const file = (name, contents) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(contents) });

export function testExperiments(test, tab, service) {
    const run = async () => {
        await tab.button('Run experiment').click();
        return service.experiment(await tab.arrivesAt('experiments'), '?wait=60');
    };
    const errorAt = (path) => tab.page.locator(`[data-path="${path}"] .field-error`).innerText();

    test('gives a first result in two clicks from an empty install', async () => {
        await tab.open('/');
        await tab.sees('Nothing has been simulated yet');
        await tab.link('New experiment').click();
        const { id, result } = await run();
        await tab.sees(result.cpi.value.toFixed(3), tab.part('CPI'));
        await tab.sees(`${result.cpi.low.toFixed(3)} to ${result.cpi.high.toFixed(3)}`);

        const { items } = (await service.get(`/v1/experiments/${id}/samples`)).json;
        const [first, last] = await tab.readPlot('CPI along the run', ['Home', 'End']);
        assert.ok(first.startsWith(`CPI ${items[0].cpi.toFixed(3)}\n`), first);
        assert.ok(last.startsWith(`CPI ${items.at(-1).cpi.toFixed(3)}\n`), last);

        const area = await tab.page.getByRole('application').boundingBox();
        const spot = await tab.page.locator('.plot-spot').boundingBox();
        await tab.page.keyboard.press('Home');
        await tab.page.mouse.move(spot.x, spot.y);
        const pointed = async () => (await tab.page.locator('.plot-spot').boundingBox())?.x;
        await until(
            'the pointer finds a sample',
            async () => Math.abs((await pointed()) - spot.x) < 2,
        );

        await tab.page.mouse.move(area.x + area.width / 2, area.y + 50);
        await tab.page.mouse.down();
        await tab.page.mouse.move(area.x + area.width - 2, area.y + 50);
        await tab.page.mouse.up();
        await tab.button('Show all').waitFor();
        const [firstShown] = await tab.readPlot('CPI along the run', ['Home']);
        assert.notEqual(firstShown, first);
    });

    test('takes an upload to its result, as its curl line does', async () => {
        const files = [file('a;b, c.txt', 'It was a dark night.'), file('probe', guest('probe'))];
        await tab.open('/new');
        await tab.field('binary').setInputFiles(files);
        await tab.sees('probe');
        await tab.field('input.args').fill("print 'a;b, c.txt'");
        await tab.field('config.preset').selectOption('wide8');
        await tab.unfold('Edit the machine');
        await tab.unfold('L2');
        await tab.field('config.l2.size').fill('512KB');
        await tab.field('policy').selectOption('detailed');
        await tab.field('labels').fill('who=@me');
        const line = await tab.part('curl line').innerText();

        const { definition, result } = await run();
        assert.deepEqual(
            [
                definition.name,
                definition.labels,
                definition.config.preset,
                definition.config.l2.size,
            ],
            ['probe', { who: '@me' }, 'wide8', 512 * 1024],
        );
        await tab.sees(result.cpi.value.toFixed(3), tab.part('CPI'));
        await tab.sees('It was a dark night.', tab.part('Output'));
        await tab.sees('wide8, l2.size=512KB');

        const folder = scratchFolder();
        for (const { name, buffer } of files) writeFileSync(join(folder, name), buffer);
        const answer = execSync(`${line.trim()} --silent --noproxy '*'`, { cwd: folder });
        assert.deepEqual(JSON.parse(answer).definition, definition);
    });

    test("shows a third level, and offers a part's options once it is chosen", async () => {
        await tab.open('/new?binary=example:join&region.length=300K&policy=detailed');
        await tab.unfold('Edit the machine');
        await tab.unfold('L3');
        await tab.field('config.l3.size').fill('8MB');
        assert.equal(await tab.field('config.l3.srrip.bits').count(), 0);
        await tab.field('config.l3.replacement').selectOption('srrip');
        await tab.unfold('SRRIP');
        await tab.field('config.l3.srrip.bits').fill('3');
        const { definition, result } = await run();
        assert.deepEqual(definition.config.l3.srrip, {
            bits: 3,
            promotion: 'hit',
            insertion: 'long',
        });
        assert.ok(result.cpi_stack.l3 > 0);
        await tab.sees('data that missed the L3 too', tab.part('CPI stack'));
        await tab.sees('L3', tab.part('Miss rates'));
        assert.doesNotMatch(await tab.part('CPI stack').innerText(), /STLB/);
    });

    test('shows IPC, prefetchers, DRAM and storage', async () => {
        await tab.open('/new?binary=example:join&region.length=1M&config.l2.prefetcher=spp');
        await tab.unfold('Memory');
        assert.equal(await tab.field('config.memory.dram.banks').count(), 0);
        await tab.field('config.memory.model').selectOption('dram');
        await tab.unfold('DRAM');
        await tab.field('config.memory.dram.banks').fill('4');
        const { definition, result } = await run();
        assert.equal(definition.config.memory.dram.banks, 4);
        const percent = (share) => `${(100 * share).toPrecision(3)}%`;
        await tab.sees(`IPC ${result.ipc.value.toFixed(3)}`);
        await tab.sees(percent(result.prefetchers.l2.accuracy), tab.part('Prefetchers'));
        await tab.sees(percent(result.dram.row_hit_rate), tab.part('DRAM'));
        await tab.sees('8.39M', tab.part('Storage of caches'));
        await tab.sees('Return stack', tab.part('Storage of predictors'));
    });

    test('runs an experiment again, with only what was changed', async () => {
        const before = await service.run({
            args: 'print "a=b c"',
            file: upload('a=b c', 'text'),
            'config.l1d.size': '32KB',
            'config.l2.size': 'none',
            policy: 'periodic',
            'policy.warmup': 'mse',
            'policy.warmup.probability': 0.9,
            'env.HOME': '/a=b',
        });
        await tab.open(`/experiments/${before.id}`);
        await tab.link('Run again with changes').click();
        await tab.field('seed').fill('7');
        assert.deepEqual((await run()).definition, { ...before.definition, seed: 7 });
    });

    test('keeps sim-outorder flags on running again, until new files take their place', async () => {
        const flags = '-cache:dl1 dl1:64:32:4:l';
        const before = await service.run({ args: 'arguments', config: flags, 'config.l2.ways': 8 });
        await tab.open(`/new?from=${before.id}`);
        await tab.field('seed').waitFor();
        const query = new URLSearchParams(tab.page.url().split('?')[1]);
        assert.deepEqual(
            [...query].filter(([path]) => path.startsWith('config')),
            [
                ['config.preset', 'simplescalar'],
                ['config.simplescalar', flags],
                ['config.l2.ways', '8'],
            ],
        );
        await tab.field('config').setInputFiles(file('wide.json', '{"preset": "wide8"}'));
        await tab.sees('The file takes the place of simplescalar, ');

        const program = join(scratchFolder(), 'b.out');
        writeFileSync(program, guest('usual-build'));
        await tab.field('binary').setInputFiles(program);
        await tab.sees('b.out');
        writeFileSync(program, guest('probe'));
        utimesSync(program, new Date(), new Date(Date.now() + 5000));
        await tab.button('Run experiment').click();
        assert.match(await errorAt('binary'), /b.out has changed or gone since you chose it/);
        await tab.field('binary').setInputFiles(program);
        await tab.page.locator('.field-error').waitFor({ state: 'detached' });
        const { name, config, input } = (await run()).definition;
        assert.deepEqual(
            [name, config.preset, config.simplescalar, input.files],
            ['b.out', 'wide8', null, {}],
        );
    });

    test('shows why a file or a value is refused beside its field, and loses nothing', async () => {
        tab.provokes('422');
        const stored = service.stored();
        await tab.open('/new?name=kept&config.l1d.ways=0');
        const dataTransfer = await tab.page.evaluateHandle(() => {
            const dragged = new DataTransfer();
            dragged.items.add(new File(['#!/bin/sh\n'], 'run.sh'));
            return dragged;
        });
        await tab.page.locator('.drop-large').dispatchEvent('drop', { dataTransfer });
        await tab.sees('run.sh');
        await tab.unfold('Edit the machine');
        await tab.button('Run experiment').click();
        assert.match(await errorAt('config.l1d.ways'), /1 to 1024/);
        assert.equal(await tab.page.evaluate(() => document.activeElement.id), 'config.l1d.ways');

        await tab.field('config.l1d.ways').fill('1,000');
        await tab.button('Run sweep').click();
        assert.match(await errorAt('config.l1d.ways'), /Commas separate the values of a sweep/);

        await tab.field('config.l1d.ways').fill('4');
        await tab.field('config.l1d.size').fill('32,768');
        await tab.button('Run sweep').click();
        assert.match(await errorAt('config.l1d.size'), /Commas separate the values of a sweep/);

        await tab.field('config.l1d.size').fill('32768');
        await tab.page.keyboard.press('Enter');
        assert.match(await errorAt('binary'), /script/);
        assert.equal(await tab.field('name').inputValue(), 'kept');
        assert.equal(service.stored(), stored);
    });

    test('says what to do about a crash, and keeps its output', async () => {
        await tab.open(`/experiments/${(await service.run({ args: 'null' })).id}`);
        const alert = tab.page.getByRole('alert');
        await tab.sees('store_to_null', alert);
        await tab.sees('check its arguments and input files', alert);
        await tab.sees('last words', tab.part('Output'));
    });

    test('shows markup in a name, a label, a symbol, output and a file as text', async () => {
        const markup = '<img src=x onerror=alert(1)><b>';
        const labels = { 'labels.<i>': markup };
        const wrote = await service.run({ args: `write '${markup}'`, stdin: upload('in', 'x') });
        const printed = await service.run({
            name: markup,
            ...labels,
            args: `arguments '${markup}'`,
        });
        const named = await service.run({ binary: upload('a.out', guest('usual-build')) });
        const seesAsText = async (text, within) => {
            await tab.sees(text, within);
            assert.equal(await tab.page.locator('img').count(), 0);
        };

        await tab.open(`/experiments/${wrote.id}`);
        await tab.button('1 file').click();
        assert.equal((await tab.download(tab.link(markup))).text, 'x');
        await tab.open(`/experiments/${named.id}`);
        await seesAsText('<img src=x>checksum', tab.part('Hottest functions'));
        await tab.open(`/experiments/${printed.id}`);
        await seesAsText(markup, tab.page.locator('h1'));
        await seesAsText(`[${markup}]`, tab.part('Output'));
        await tab.link(`<i>=${markup}`).click();
        await tab.lists([printed.id]);
        await seesAsText(markup, tab.page.locator('.row-title'));
    });

    test('leaves a name and its settings whole beside long labels', async () => {
        const labels = { 'labels.branch': 'b'.repeat(200), 'labels.note': 'n'.repeat(200) };
        const { id } = await service.run({ name: 'a name', args: 'arguments', seed: 5, ...labels });
        await tab.open(`/?ids=${id}`);
        await tab.sees('seed=5');
        const isCut = (parts) => parts.map((part) => part.scrollWidth > part.clientWidth);
        const parts = tab.page.locator('.name-cell, .row-title, .caption');
        assert.deepEqual(await parts.evaluateAll(isCut), [false, false, false]);
    });

    test('has a policy under which no script can make markup of text', async () => {
        const { headers } = await service.get('/');
        assert.match(headers['content-security-policy'], /^default-src 'none'; script-src 'self';/);
        assert.doesNotMatch(headers['content-security-policy'], /unsafe|\*|:/);
        await tab.open('/');
        await assert.rejects(
            tab.page.evaluate(() => (document.createElement('p').innerHTML = '<b>')),
            /TrustedHTML/,
        );
        assert.match(tab.problems.pop(), /TrustedHTML/);
    });

    test('shows progress with the time left, and cancels', async () => {
        const id = await service.startSpinning({ 'region.length': '100T' });
        await tab.open('/?status=running');
        await tab.sees(/\d.* left$/, tab.page.locator('tbody'));
        await tab.button(`Cancel ${id}`).click();
        await tab.sees('No experiment matches');
        assert.equal((await service.experiment(id)).status, 'cancelled');
    });

    test('filters, sorts and pages, at addresses that can be shared', async () => {
        // They are cancelled while they wait behind a run that never ends, and so cost nothing.
        const blocker = await service.startSpinning();
        const vary = { seed: Array.from({ length: 52 }, (_, seed) => seed) };
        const sweep = JSON.stringify({ binary: 'example:chess', name: 'a needle', vary });
        const { id } = (await service.post('/v1/sweeps', sweep)).json;
        await service.post(`/v1/sweeps/${id}/cancel`);
        await service.cancel(blocker);
        const ids = vary.seed.map((seed) => blocker + 1 + seed);
        await tab.open('/');
        await tab.page.getByLabel('Search names').fill('NEEDLE');
        await tab.page.waitForURL(/search=NEEDLE/);
        await tab.lists(ids.slice(2).reverse());
        await tab.button('Next').click();
        await tab.lists([ids[1], ids[0]]);
        await tab.button('Submitted').click();
        await tab.lists(ids.slice(0, 50));
        await tab.button('Next').click();
        await tab.page.reload();
        await tab.lists(ids.slice(50));

        await tab.button('Previous').click();
        await tab.page.getByLabel(`Select ${ids[0]}`).check();
        await tab.button('Next').click();
        await tab.lists(ids.slice(50));
        await tab.page.getByLabel('Select all').press('Space');
        await tab.sees('3 selected, 1 not shown');
        await tab.button('Delete').press('Enter');
        await tab.button('Delete', tab.page.getByRole('dialog')).press('Enter');
        await tab.sees('No experiment matches');
        assert.equal((await service.get(`/v1/experiments/${ids[51]}`)).status, 404);
        await tab.button('Previous').click();
        await tab.lists(ids.slice(0, 50));
    });
}
