// The jobs that must work on every screen, on a server that demands tokens.

import assert from 'node:assert/strict';

import { guestPath } from '../service/lib/paths.mjs';
import { PHONE, DESKTOP } from './lib/browser.mjs';

const BUILDS = ['usual-build', 'slower-build'];

function testAtSize(test, tab, tokens, [screen, viewport]) {
    let sweep, gate;
    const read = async (path) => (await tokens.ann.get(path)).json;
    const onScreen = (name, steps) =>
        test(`${name}, on a ${screen}`, async () => {
            await tab.page.setViewportSize(viewport);
            await steps();
            await tab.assertFits();
        });

    onScreen('compares builds in cycles, and by function', async () => {
        await tab.open('/new?policy=detailed');
        await tab.field('binary').setInputFiles(BUILDS.map(guestPath));
        await tab.button('Run sweep').click();
        sweep = await tab.arrivesAt('sweeps');
        await read(`/v1/sweeps/${sweep}?wait=60`);
        const [usual, slower] = (await read(`/v1/experiments?sweep=${sweep}&sort=id&view=summary`))
            .items;
        const row = tab
            .part('Speed-up over the baseline')
            .getByRole('row', { name: /^slower-build/ });
        await tab.sees(`${(usual.cycles / slower.cycles).toFixed(3)}×`, row);
        await tab.part('Cycles against binary').waitFor();
        assert.doesNotMatch(await tab.page.locator('main').innerText(), /sha256/);
        await tab.assertFits();

        await tab.link('By function', row).click();
        const largest = tab.part('Cycles gained and lost').locator('tbody tr').first();
        assert.match(await largest.innerText(), /^<img src=x>checksum.*\+[\d.]+%$/s);
    });

    onScreen('downloads tables, a bundle and a plot with a token', async () => {
        await tab.page.goBack();
        const csv = await tab.download(tab.link('Runs as CSV'));
        assert.equal(csv.text, (await tokens.ann.get(`/v1/sweeps/${sweep}?format=csv`)).text);
        assert.match((await tab.download(tab.link('Markdown'))).text, /slower.*build/);
        const bundle = await tab.download(tab.link('Bundle'));
        assert.deepEqual([bundle.name, bundle.text[0]], [`sweep-${sweep}.tar.gz`, '\x1f']);

        const plot = await tab.download(tab.button('Save as SVG'));
        assert.equal(plot.name, 'cycles-against-binary.svg');
        assert.match(plot.text, /^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"[^>]* width="640"/);
        assert.match(plot.text, /fill="#000(000)?".*>usual-build<.*>slower-build</s);
        assert.doesNotMatch(plot.text, /var\(/);
    });

    onScreen('makes a gate of a suite from uploads', async () => {
        await tab.link('Gates', tab.page.getByRole('navigation')).click();
        await tab.link('New gate').click();
        tab.provokes('422');
        await tab.field('binary').setInputFiles(BUILDS.map(guestPath));
        await tab.field('baseline-file').setInputFiles([BUILDS[0], BUILDS[0]].map(guestPath));
        await tab.field('series').fill(screen);
        await tab.field('threshold').fill('3');
        await tab.field('layouts').fill('none');
        await tab.button('Run gate').click();
        await tab.sees('ambiguous', tab.page.locator('[data-path=threshold]'));
        await tab.assertFits();
        await tab.field('threshold').fill('3%');
        await tab.button('Run gate').click();
        gate = await read(`/v1/gates/${await tab.arrivesAt('gates')}?wait=60`);
        assert.deepEqual([gate.series, gate.rules.threshold, gate.verdict], [screen, 0.03, 'fail']);
        const benchmark = (name) => tab.part('Benchmarks').getByRole('row', { name });
        await tab.sees('Pass', benchmark(/^usual-build/));
        await tab.sees('Fail', benchmark(/^slower-build/));
    });

    onScreen('shows the role and the owner, and says why a role may not', async () => {
        const refuses = async (control, reason) => {
            assert.ok(await control.isDisabled());
            await control.click({ force: true });
            await tab.sees(reason, tab.page.locator('.toast'));
        };
        await tab.signInAs(tokens.bob);
        await tab.sees(/^bob\s*submit$/, tab.page.getByRole('banner'));
        await tab.sees('by ann');
        await refuses(tab.button('Accept as baseline'), 'Only ann or an admin may do this.');
        assert.ok(await tab.link('New experiment').isEnabled());

        await tab.signInAs(tokens.eve);
        await tab.sees(/^eve\s*read$/, tab.page.getByRole('banner'));
        await refuses(tab.link('New experiment'), 'Your token may only read.');
        await tab.signInAs(tokens.ann);
        await tab.sees(/^ann\s*submit$/, tab.page.getByRole('banner'));
        assert.ok(await tab.button('Accept as baseline').isEnabled());
    });
}

/** `tokens` has the service as ann and bob see it, who may submit, and eve, who may read. */
export function testScreens(test, tab, tokens) {
    for (const screen of Object.entries({ phone: PHONE, desktop: DESKTOP }))
        testAtSize(test, tab, tokens, screen);
}
