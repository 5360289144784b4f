// A user's own module, and what shows why a run took its time.

import assert from 'node:assert/strict';

import { guest, guestPath } from '../service/lib/paths.mjs';
import { sha256 } from '../service/lib/service.mjs';

const MODULE = 'last-outcome';
const PREDICTOR = 'config.branch.predictor';
const PARAMETERS = 'config.branch.parameters';

export function testModules(test, tab, service) {
    const module = `sha256:${sha256(guest(MODULE))}`;
    let run;

    test('runs an uploaded predictor, and shows its counters and its log', async () => {
        await tab.open('/new?binary=example:chess&region.length=300K&policy=detailed');
        await tab.unfold('Edit the machine');
        await tab.unfold('Branch');
        assert.equal(await tab.field(PARAMETERS).count(), 0);
        await tab.field(`${PREDICTOR}-file`).setInputFiles(guestPath(MODULE));
        await tab.field(PARAMETERS).fill('index_bits=6');
        await tab.button('Run experiment').click();
        run = await service.experiment(await tab.arrivesAt('experiments'), '?wait=60');
        const { predictor, parameters } = run.definition.config.branch;
        assert.deepEqual([predictor, parameters], [module, { index_bits: '6' }]);

        await tab.sees(`branch.predictor=${MODULE}`);
        await tab.unfold('Counters');
        const flips = Object.entries(run.result.counters).find(([name]) => /flips$/.test(name));
        await tab.sees(flips.map((part) => part.toLocaleString('en')).join(''));
        await tab.button('1 file').click();
        assert.equal((await tab.download(tab.link(`${PREDICTOR}.log`))).text, '6 bits\n');
    });

    test('lists the branches that are mispredicted most, and the loads that miss most', async () => {
        const firstRow = (title) => tab.part(title).locator('tbody tr').first().innerText();
        const [branch] = run.result.mispredicted_branches;
        const [load] = run.result.missing_loads;
        const branchRow = (await firstRow('Branches mispredicted most')).split(/\s+/);
        assert.deepEqual(branchRow.slice(0, 2), [branch.function, branch.address]);
        assert.equal(parseFloat(branchRow.at(-1)), Number((100 * branch.share).toPrecision(3)));
        const loadRow = (await firstRow('Loads that miss most')).split(/\s+/);
        assert.deepEqual(loadRow.slice(0, 2), [load.function, load.address]);
        assert.equal(Number(loadRow.at(-1)), Math.round(load.latency));
    });

    test('draws a stretch of the pipeline, and leaves no run behind', async () => {
        const stored = service.stored();
        await tab.page.getByLabel('First instruction').fill('300K');
        await tab.sees('under 300,000', tab.part('Pipeline'));
        await tab.page.getByLabel('First instruction').fill('250K');
        await tab.button('Draw').click();
        const drawn = await tab.download(tab.button('Download for Konata'));
        assert.equal(service.stored(), stored);

        const policy = { name: 'detailed', trace_start: '250K', trace_length: 100 };
        const body = JSON.stringify({ ...run.definition, policy });
        const { id } = (await service.post('/v1/experiments?wait=60', body)).json;
        const whole = await service.get(`/v1/experiments/${id}/files/pipeline.kanata`);
        const committed = (log) =>
            [...log.matchAll(/^R\t(\d+)\t\d+\t0$/gm)].map(
                ([, row]) => log.match(new RegExp(`^L\t${row}\t0\t(.*)`, 'm'))[1],
            );
        const rows = tab.page.locator('.instruction[opacity="1"] > text');
        assert.equal(committed(drawn.text).length, 100);
        assert.deepEqual(await rows.allTextContents(), committed(whole.text));
    });

    test('keeps a module on "Run again", and sweeps it beside a built-in predictor', async () => {
        await tab.link('Run again with changes').click();
        await tab.sees(MODULE, tab.page.locator('.file-list'));
        await tab.button('Sweep Predictor: add a value').click();
        await tab.field(PREDICTOR).selectOption('tage_sc_l');
        await tab.field(PARAMETERS).fill('index_bits=6, 8');
        await tab.field('region.length').fill('50K');
        await tab.button('Run sweep').click();
        const { vary } = (await service.get(`/v1/sweeps/${await tab.arrivesAt('sweeps')}`)).json;
        assert.deepEqual(vary[PREDICTOR], ['tage_sc_l', module]);
        assert.deepEqual(vary[`${PARAMETERS}.index_bits`].map(Number), [6, 8]);
        await tab.sees(MODULE, tab.part('Speed-up over the baseline'));
        assert.doesNotMatch(await tab.page.locator('main').innerText(), /sha256/);
    });
}
