// `make bench-dashboard`: how long the pages take with a full database and a run of many samples.

import assert from 'node:assert/strict';

import { parseCount, runScript } from '../bench/lib/script.mjs';
import { figure, printTable } from '../bench/lib/table.mjs';
import { Service } from '../service/lib/service.mjs';
import { fill } from '../service/reads/experiments.mjs';
import { Tab } from './lib/browser.mjs';

const SAMPLES = 50_000;
const LARGEST_SWEEP = 10_000;
const MOVES = 50;

const OPTIONS = { experiments: { fallback: '100K', help: 'how many to store' } };

async function runWithManySamples(service) {
    const { id } = await service.submit({
        binary: 'example:phases',
        args: 10,
        priority: 'high',
        policy: JSON.stringify({ name: 'smarts', samples: SAMPLES, passes: 1, unit: 100 }),
        'policy.warming': 0,
        'policy.warming_windows': 0,
    });
    const worker = service.startWorker();
    const { result } = await service.experiment(id, '?wait=600');
    await worker.stop();
    assert.equal(result.policy.samples, SAMPLES);
    return id;
}

/** Makes one sweep of as many finished ones as fit in the limit, and gives it and one that is left. */
async function mergeSweeps(service) {
    const { items } = (await service.get('/v1/sweeps?limit=1000')).json;
    const [small, ...others] = items.filter(({ progress }) => progress.done > 100);
    const ids = others.slice(0, LARGEST_SWEEP / small.progress.total).map(({ id }) => id);
    service.sql(`UPDATE experiments SET sweep_id = ${ids[0]} WHERE sweep_id IN (${ids})`);
    return Promise.all(
        [small.id, ids[0]].map(async (id) => (await service.get(`/v1/sweeps/${id}`)).json),
    );
}

/** Each step acts, and waits until the page shows the outcome. The third is how often it acts. */
function stepsOf(tab, { run, sweeps }) {
    const { page } = tab;
    const turnsList = (act) => async () => {
        const captions = page.waitForResponse(/ids=/);
        await act();
        await (await captions).finished();
    };
    const shows = (address, sign) => async () => {
        await tab.open(address);
        await page.locator(sign).first().waitFor();
    };
    const sweepPointer = async () => {
        await page.mouse.move(200, 520);
        await page.mouse.move(1000, 560, { steps: MOVES - 1 });
    };
    return [
        ['load the dashboard and the list', turnsList(() => tab.open('/'))],
        ['next page', turnsList(() => tab.button('Next').click())],
        ['sort by CPI', turnsList(() => tab.button('CPI').click())],
        ['filter by status', turnsList(() => page.getByLabel('Status').selectOption('failed'))],
        ...sweeps.map(({ id, progress }) => [
            `open a sweep of ${figure(progress.total)} runs`,
            shows(
                `/sweeps/${id}`,
                `main:has(.page-lead :text("${figure(progress.total)} runs")):has(.matrix) section:has(select) .sheet`,
            ),
        ]),
        ['open a run of 50,000 samples', shows(`/experiments/${run}`, '.sheet')],
        ['move the pointer over them', sweepPointer, MOVES],
        ['zoom in', () => page.getByRole('application').press('+')],
    ];
}

async function measure(tab, steps) {
    const session = await tab.page.context().newCDPSession(tab.page);
    await session.send('Performance.enable', { timeDomain: 'threadTicks' });
    const busy = async () => {
        const { metrics } = await session.send('Performance.getMetrics');
        return 1000 * metrics.find(({ name }) => name === 'TaskDuration').value;
    };
    const nextFrame = () =>
        tab.page.evaluate(
            () => new Promise((done) => requestAnimationFrame(() => setTimeout(done))),
        );

    const rows = [];
    for (const [name, step, times = 1] of steps) {
        const [busyBefore, start] = [await busy(), performance.now()];
        await step();
        await nextFrame();
        await nextFrame();
        const elapsed = performance.now() - start;
        rows.push([name, figure(elapsed / times), figure(((await busy()) - busyBefore) / times)]);
    }
    tab.assertQuiet();
    return rows;
}

await runScript('Times the dashboard in Chromium.', OPTIONS, async (options) => {
    const service = await new Service({ args: ['--workers=0'] }).start();
    const tab = new Tab(service);
    try {
        await fill(service, parseCount('experiments', options.experiments));
        const sweeps = await mergeSweeps(service);
        service.sql('VACUUM ANALYZE');
        const run = await runWithManySamples(service);
        await tab.start();
        printTable(
            `Milliseconds with ${service.sql('SELECT count(*) FROM experiments')} experiments stored`,
            ['step', 'until it shows', "CPU time of the page's thread"],
            await measure(tab, stepsOf(tab, { run, sweeps })),
        );
        return true;
    } finally {
        await tab.stop();
        await service.stop();
    }
});
