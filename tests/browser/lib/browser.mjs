// A real Chromium, and tabs that notice anything that goes wrong in them.

import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import process from 'node:process';

import { chromium } from 'playwright-core';

import { until } from '../../service/lib/program.mjs';

const PATIENCE_MILLISECONDS = 60_000;
const IDLE_MILLISECONDS = 4000;
const OFFLINE = [
    '--disable-gpu',
    '--disable-quic',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
];

export const DESKTOP = { width: 1200, height: 800 };
export const PHONE = { width: 360, height: 700 };

function launch() {
    const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
    const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
    assert.ok(executablePath, 'install chromium, or set CHROMIUM to its path');
    return chromium.launch({ executablePath, args: OFFLINE });
}

export class Tab {
    problems = [];
    allowed = [];

    constructor(service) {
        this.service = service;
    }

    async start() {
        this.browser = await launch();
        const page = await this.browser.newPage({ viewport: DESKTOP, reducedMotion: 'reduce' });
        this.page = page;
        page.setDefaultTimeout(PATIENCE_MILLISECONDS);
        page.on('pageerror', (error) => this.problems.push(error.stack));
        page.on('console', (message) =>
            this.problems.push(`${message.text()} ${message.location().url}`),
        );
        page.on('request', (request) => {
            if (new URL(request.url()).origin !== new URL(this.service.url).origin)
                this.problems.push(`a request to ${request.url()}`);
        });
    }

    stop() {
        return this.browser?.close();
    }

    /** From now on it is a client of another server. */
    async moveTo(service) {
        await this.page.goto('about:blank');
        this.service = service;
    }

    /** Chromium itself logs each request that fails. A test names those that it provokes. */
    provokes(failure) {
        this.allowed.push(new RegExp(`^Failed to load resource: .*(${failure})`));
    }

    assertQuiet() {
        const isAllowed = (text) => this.allowed.some((pattern) => pattern.test(text));
        const problems = this.problems.splice(0).filter((text) => !isAllowed(text));
        this.allowed = [];
        assert.deepEqual(problems, []);
    }

    async assertFits() {
        const width = await this.page.evaluate(() => document.documentElement.scrollWidth);
        assert.ok(
            width <= this.page.viewportSize().width,
            `${this.page.url()} is ${width} pixels wide`,
        );
    }

    /** Signs in as another tab would: the page stays as it is. */
    signInAs({ token }) {
        return this.page.evaluate((newValue) => {
            dispatchEvent(new StorageEvent('storage', { key: 'axpsim.token', newValue }));
        }, token);
    }

    /** Moves the page's clock, once installed, on to when an idle page reads the server again. */
    skipToNextPoll() {
        return this.page.clock.fastForward(IDLE_MILLISECONDS);
    }

    open(address) {
        return this.page.goto(`${this.service.url}/#${address}`);
    }

    button(name, within = this.page) {
        return within.getByRole('button', { name, exact: true });
    }

    link(name, within = this.page) {
        return within.getByRole('link', { name, exact: true });
    }

    /** A card or a figure, by its title. */
    part(name) {
        return this.page.locator(`:is(section, [role=group])[aria-label="${name}"]`);
    }

    /** A control of the form for a new experiment, by its dotted path. */
    field(path) {
        return this.page.locator(`[id="${path}"]`);
    }

    unfold(title) {
        return this.page.locator(`summary:has(> .fold-title:text-is("${title}"))`).click();
    }

    /** Waits until the text, or text that matches, is shown. */
    sees(text, within = this.page) {
        return within.getByText(text).filter({ visible: true }).first().waitFor();
    }

    /** Waits for the page of one thing, such as an experiment, and gives its id. */
    async arrivesAt(things) {
        await this.page.waitForURL(new RegExp(`#/${things}/\\d+$`));
        return Number(this.page.url().split('/').at(-1));
    }

    /** Waits until a table's rows are of these ids, in this order. */
    async lists(ids) {
        const cells = this.page.locator('[aria-busy=false] tbody .id');
        const shown = async () => (await cells.allTextContents()).join();
        await until(`the rows are ${ids}`, async () => (await shown()) === ids.join());
    }

    /** Walks a plot with the keyboard, and gives the tooltip after each key. */
    async readPlot(title, keys) {
        const part = this.part(title);
        await part.locator('.sheet').waitFor();
        await this.page.mouse.move(0, 0);
        const tips = [];
        for (const key of keys) {
            await part.getByRole('application').press(key);
            tips.push(await part.locator('.plot-tip').innerText());
        }
        return tips;
    }

    /** Clicks, and gives the name and the text of what that downloads. */
    async download(link) {
        const [file] = await Promise.all([this.page.waitForEvent('download'), link.click()]);
        return { name: file.suggestedFilename(), text: readFileSync(await file.path(), 'utf8') };
    }
}
