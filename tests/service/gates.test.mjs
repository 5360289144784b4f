// The suites of gates share one service, which takes longer to start than a test to run.

import { describe } from 'node:test';

import { testRecipes } from '../gates/suites/recipes.mjs';
import { testReports } from '../gates/suites/reports.mjs';
import { testSeries } from '../gates/suites/series.mjs';
import { testSuites } from '../gates/suites/suites.mjs';
import { testVerdicts } from '../gates/suites/verdicts.mjs';
import { useService } from './lib/service.mjs';

describe('gates', () => {
    const service = useService();
    describe('a gate', () => testVerdicts(service));
    describe('a series', () => testSeries(service));
    describe('a suite', () => testSuites(service));
    describe('the reports of a gate', () => testReports(service));
    describe('a recipe of the guide', () => testRecipes(service));
});
