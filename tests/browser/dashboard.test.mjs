// Starting Chromium and PostgreSQL costs more than most tests, so these share one of each, in order.

import { after, before, describe, it } from 'node:test';

import { Service } from '../service/lib/service.mjs';
import { testAnswers } from './answers.mjs';
import { testExperiments } from './experiments.mjs';
import { Tab } from './lib/browser.mjs';
import { testModules } from './modules.mjs';
import { testGuardedServer } from './server.mjs';

describe('the dashboard', () => {
    const service = new Service();
    const tab = new Tab(service);
    before(async () => {
        await Promise.all([service.startFromCopy(), tab.start()]);
        await tab.page.clock.install();
    });
    after(async () => {
        await tab.stop();
        if (tab.service !== service) await tab.service.stop();
        await service.stop();
    });

    /** Like `it`, but it also fails if anything reaches the browser's console. */
    const test = (name, steps) =>
        it(name, async () => {
            await steps();
            tab.assertQuiet();
        });

    testExperiments(test, tab, service);
    testAnswers(test, tab, service);
    testModules(test, tab, service);
    testGuardedServer(test, tab, service);
});
