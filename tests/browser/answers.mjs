// Sweeps, comparisons and gates.

import assert from 'node:assert/strict';

import { guest } from '../service/lib/paths.mjs';
import { until } from '../service/lib/program.mjs';
import { encodeForm, FORM_TYPE, upload } from '../service/lib/service.mjs';
import { DESKTOP, PHONE } from './lib/browser.mjs';

const SERIES = 'team/<b>lz 100%';

export function testAnswers(test, tab, service) {
    const read = async (path) => (await service.get(path)).json;
    const row = (part, text) => tab.part(part).getByRole('row').filter({ hasText: text });

    async function runSweep() {
        await tab.button('Run sweep').click();
        const id = await tab.arrivesAt('sweeps');
        await tab.sees('Done', tab.page.locator('.page-title'));
        return [id, await read(`/v1/compare?sweep=${id}`)];
    }

    async function gate(build, commit) {
        const binary = upload('a.out', guest(build));
        const form = encodeForm({
            binary,
            series: SERIES,
            layouts: 'none',
            'labels.commit': commit,
        });
        return (await service.post('/v1/gates?wait=60', form, FORM_TYPE)).json;
    }

    test('takes a sweep of machines from the form to its comparison', async () => {
        await tab.open('/new?binary=example:compress&region.length=1M&policy=detailed');
        await tab.unfold('Edit the machine');
        await tab.unfold('L1D');
        await tab.field('config.l1d.size').fill('64KB, 1KB, 8KB');
        await tab.field('seed').fill('2..5');
        await tab.sees('A sweep of 12 experiments');
        await tab.field('seed').clear();
        await tab.sees('A sweep of 3 experiments');
        const [id, { rows }] = await runSweep();
        assert.equal(rows.length, 3);

        const { items } = await read(`/v1/experiments?sweep=${id}&sort=id&view=summary`);
        const keys = ['Home', 'ArrowRight', 'ArrowRight'];
        await tab.sees(items[2].cpi.toFixed(3), tab.part('Runs'));
        await tab.page.reload();
        assert.deepEqual(await tab.readPlot('CPI against config.l1d.size', keys), [
            `1KB\nCPI ${items[1].cpi.toFixed(3)}`,
            `8KB\nCPI ${items[2].cpi.toFixed(3)}`,
            `64KB\nCPI ${items[0].cpi.toFixed(3)}`,
        ]);
        const smallest = row('Speed-up over the baseline', 'size=1KB');
        await tab.sees(`${(items[0].cycles / items[1].cycles).toFixed(3)}×`, smallest);
        await tab.sees('slower', smallest);

        const csv = await tab.download(tab.link('CSV'));
        assert.equal(csv.text, (await service.get(`/v1/compare?sweep=${id}&format=csv`)).text);

        await tab.page.getByLabel(`Select ${items[1].id}`).check();
        await tab.page.getByLabel(`Select ${items[2].id}`).check();
        await tab.link('Compare', tab.part('Selection')).click();
        await tab.sees('2 experiments');
        await tab.sees('faster', row('Speed-up over the baseline', 'size=8KB'));

        await service.request('DELETE', `/v1/experiments/${items[0].id}`);
        await tab.open(`/compare?ids=${items.map((run) => run.id)}`);
        await tab.sees(`Deleted, and so not compared: no. ${items[0].id}.`);
        await tab.sees('faster', row('Speed-up over the baseline', 'size=8KB'));
    });

    test('checks a sweep, skips what cannot run, and runs its bundle again', async () => {
        const stored = service.stored();
        await tab.open('/new?binary=example:join&region.length=10K&config.l2.size=3KB, 4KB');
        await tab.page.getByLabel('Skip impossible combinations').check();
        await tab.button('Check').click();
        await tab.sees('It would make 1 run.');
        await tab.sees('use 2KB or 4KB');
        assert.equal(service.stored(), stored);
        const [id] = await runSweep();
        await tab.sees('1 combination skipped');

        const { bytes: buffer } = await service.get(`/v1/sweeps/${id}/bundle`);
        await tab.open('/compare');
        await tab.field('bundle').setInputFiles({ name: 'sweep.tar.gz', mimeType: '', buffer });
        const { reproduction } = await read(`/v1/sweeps/${await tab.arrivesAt('sweeps')}?wait=60`);
        assert.equal(reproduction.agrees, true);
        await tab.sees(reproduction.summary.slice(1));
    });

    test('takes a sweep of policies to their errors and their frontier', async () => {
        await tab.open('/new?binary=example:chess&region.length=4M&policy=smarts&reference=true');
        await tab.page.getByLabel('Include compress').check();
        await tab.button('Sweep Policy: add a value').click();
        await tab.page.getByLabel('Policy, value 2').selectOption('periodic');
        await tab.sees('A sweep of 4 experiments');
        const [, { rows }] = await runSweep();

        for (const policy of ['smarts', 'periodic']) {
            const { runs, frontier } = rows.find(({ title }) => title === policy);
            assert.equal(runs.length, 2);
            const errors = runs.map(({ error }) => 100 * error.cpi).sort((a, b) => a - b);
            await until(`the errors of ${policy} are ${errors}`, async () => {
                const cells = await row('Error by workload', policy).locator('a').allTextContents();
                const shown = cells.map((text) => parseFloat(text.replace('−', '-')));
                shown.sort((a, b) => a - b);
                return errors.every((error, i) => Math.abs(shown[i] - error) <= 0.05);
            });
            const summary = await row('Error against speed-up', policy).innerText();
            assert.equal(summary.includes('frontier'), frontier);
        }
        const [fastest] = await tab.readPlot('Error against speed-up', ['End']);
        assert.ok(fastest.startsWith(rows.sort((a, b) => b.speedup - a.speedup)[0].title), fastest);
    });

    test('shows a failed gate in its history, names the cause, and accepts it', async () => {
        await tab.open('/gates');
        await tab.sees('No gates yet');
        const first = await gate('usual-build', 'aaaaaaa1111');
        const failed = await gate('slower-build', 'bbbbbbb2222');
        assert.equal(failed.verdict, 'fail');

        await tab.page.reload();
        await tab.link(SERIES).click();
        const [passing, failing] = await tab.readPlot('Cycles by commit', ['Home', 'End']);
        assert.match(passing, /^aaaaaaa: pass\n/);
        assert.match(failing, /^bbbbbbb: fail\n.*\n\+[\d.]+% against its baseline/);
        await tab.page.keyboard.press('Enter');
        assert.equal(await tab.arrivesAt('gates'), failed.id);

        await tab.sees(failed.summary.slice(1));
        const culprit = tab.part('Functions that grew').locator('tbody td').first();
        assert.equal(await culprit.innerText(), '<img src=x>checksum');

        await tab.button('Accept as baseline').click();
        await tab.button('Accept').click();
        await tab.button('Pin as baseline').waitFor();
        const series = await read(`/v1/series/${encodeURIComponent(SERIES)}`);
        assert.equal(series.baseline.gate_id, failed.id);

        await tab.button('Pin as baseline').click();
        await tab.button('Pin').click();
        await tab.sees(/^pinned$/);
        await service.post(`/v1/gates/${first.id}/pin`);
        await tab.skipToNextPoll();
        await tab.page.getByText(/^pinned$/).waitFor({ state: 'detached' });

        await service.post(`/v1/gates/${failed.id}/pin`);
        await tab.link('aaaaaaa').click();
        await tab.button('Accept as baseline').click();
        await tab.button('Accept and move the pin').click();
        await tab.button('Unpin').waitFor();
        await tab.link(SERIES).click();
        await tab.sees('against aaaaaaa, which is pinned');
    });

    test('fits every page into a narrow window', async () => {
        await tab.page.setViewportSize(PHONE);
        const pages = [
            ['/', 'table'],
            ['/new', 'form'],
            ['/experiments/1', '.sheet'],
            ['/compare', 'table'],
            [`/sweeps/${(await read('/v1/sweeps')).items[0].id}`, '.matrix'],
            ['/gates', 'table'],
            [`/series/${encodeURIComponent(SERIES)}`, '.sheet'],
            ['/gates/2', 'table'],
            ['/workers', '.stats'],
        ];
        for (const [address, sign] of pages) {
            await tab.open('/nowhere');
            await tab.sees('There is no such page');
            await tab.open(address);
            await tab.page.locator(sign).first().waitFor();
            await tab.assertFits();
        }
        await tab.page.setViewportSize(DESKTOP);
    });
}
