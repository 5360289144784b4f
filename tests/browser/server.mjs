// Signing in, the API viewer, and a server that goes away.

import assert from 'node:assert/strict';

import { spec } from '../service/lib/openapi.mjs';
import { assertProblem } from '../service/lib/service.mjs';
import { testScreens } from './screens.mjs';

/** The server that demands tokens is a second one, on the database and the worker of `open`. */
export function testGuardedServer(test, tab, open) {
    let service, ann;
    const tokens = {};

    async function signIn(token) {
        await tab.page.getByLabel('Token').fill(token);
        await tab.page.keyboard.press('Enter');
    }

    test('shows every route at /docs without a token, and sends a request', async () => {
        service = await open.sibling(['--require-tokens']).start();
        await tab.moveTo(service);
        await tab.page.goto(`${service.url}/docs#getSession`);
        await tab.button('Send').click();
        await tab.sees(/"tokens_required":\s*true/);
        tab.provokes('net::ERR_FAILED');
        await tab.page.route('**/v1/session', (route) => route.abort(), { times: 1 });
        await tab.button('Send').click();
        await tab.sees('The server cannot be reached');
        assert.equal(await tab.page.locator('.trial .output').count(), 0);
        const routes = Object.entries(spec.paths).flatMap(([path, methods]) =>
            Object.keys(methods)
                .filter((method) => method !== 'parameters')
                .map((method) => method.toUpperCase() + path),
        );
        assert.deepEqual(
            (await tab.page.locator('.route').allTextContents()).sort(),
            routes.sort(),
        );
        assert.match((await service.get('/assets/licences.txt')).text, /SIL Open Font License/);
        assertProblem(await service.get('/assets/main.js'), 404, /reload the page/);
    });

    test('signs in, stays at the address that was asked for, and downloads', async () => {
        tab.provokes('401');
        ann = service.as('ann');
        Object.assign(tokens, { ann, bob: service.as('bob'), eve: service.as('eve', 'read') });
        const { id } = await ann.run({ name: 'private', args: 'arguments secret' });
        await tab.open(`/experiments/${id}`);
        await signIn('wrong');
        await tab.sees(/token/, tab.page.getByRole('alert'));
        await signIn(ann.token);
        await tab.sees('by ann');
        assert.deepEqual(await tab.download(tab.link('Download stdout')), {
            name: `stdout-${id}.txt`,
            text: '[secret]',
        });
        await tab.link('Run again with changes').click();
        const line = await tab.part('curl line').innerText();
        assert.ok(line.includes('$AXPSIM_TOKEN') && !line.includes(ann.token), line);
    });

    test('says when the server has gone, keeps the form, and carries on when it is back', async () => {
        tab.provokes('net::ERR_|503');
        await tab.field('name').fill('after the outage');
        await service.stop();
        await tab.button('Run experiment').click();
        await tab.sees('The server cannot be reached', tab.page.getByRole('alert'));
        await tab.skipToNextPoll();
        const banner = tab.page.locator('.outage');
        await tab.sees('Trying again', banner);

        service.args.push('--listen', new URL(service.url).host);
        await service.start();
        await banner.waitFor({ state: 'detached' });
        await tab.button('Run experiment').click();
        await tab.sees('after the outage', tab.page.locator('h1'));
        await tab.sees('[secret]', tab.part('Output'));
    });

    testScreens(test, tab, tokens);

    test('asks again when its token is revoked, and signs out', async () => {
        tab.provokes('401');
        assert.equal(service.tokenCommand('revoke', 'ann').status, 0);
        await tab.link('Workers').click();
        await tab.sees('The server asks for a new token');
        await signIn(tokens.eve.token);
        await tab.sees('Idle', tab.part('Workers'));

        await tab.page.getByRole('button', { name: 'Sign out' }).click();
        await tab.page.getByLabel('Token').waitFor();
        assert.equal(await tab.page.evaluate(() => localStorage.length), 0);
    });
}
