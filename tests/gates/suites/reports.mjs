// A gate's reports.

import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { before, it } from 'node:test';

import { assertProblem, upload } from '../../service/lib/service.mjs';
import { program, Series } from '../client.mjs';
import { planted, PLANTED_FUNCTION, version } from '../versions.mjs';

const NASTY = '=1+1|<b a="">&]]>\r\n# @ann [x](y) `\u0001\uffff\'é';
const NASTY_SYMBOL = '<i>|*a*&"\'[b]()';

/** The same program, with another name for the function that the slowdown is in. */
function renamed(bytes) {
    bytes.write(NASTY_SYMBOL, bytes.lastIndexOf(PLANTED_FUNCTION));
    return upload('a.out', bytes);
}

export function testReports(service) {
    const names = { series: NASTY, name: NASTY, 'labels.commit': NASTY, base_branch: NASTY };
    const series = new Series(service, { ...names, threshold: '0.5%', 'ceilings.cpi': 9 });
    const gates = {};
    const report = (gate, query) => service.get(`/v1/gates/${gate.id}?${query}`);

    before(async () => {
        gates.pass = await series.expect('pass', { binary: renamed(version()) });
        gates.fail = await series.expect('fail', { binary: renamed(planted()) });
        gates.lazy = await series.expect('inconclusive', { binary: program('lazy') });
        gates.crash = await series.expect('fail', { binary: program('crashing') });
    });

    /** By PostgreSQL's parser, which refuses XML that is not well formed. */
    function xpath(xml, path) {
        const bytes = `decode('${Buffer.from(xml).toString('hex')}', 'hex')`;
        const document = `xmlparse(DOCUMENT convert_from(${bytes}, 'UTF8'))`;
        return JSON.parse(
            service.sql(`SELECT json_agg(value) FROM xmltable('${path}' PASSING (${document})
                         COLUMNS value text PATH '.')`),
        );
    }

    it('are 409 under check unless it passed, and say why in every format', async () => {
        for (const format of ['json', 'markdown', 'junit', 'bencher', 'github-action-benchmark']) {
            const checked = (gate) => report(gate, `format=${format}&check=true`);
            assert.equal((await checked(gates.pass)).status, 200);
            assert.equal((await report(gates.fail, `format=${format}`)).status, 200);
            const reasons = {
                fail: /over the threshold/,
                lazy: /output changed/,
                crash: /SIGABRT/,
            };
            for (const [name, reason] of Object.entries(reasons)) {
                const { status, text, headers } = await checked(gates[name]);
                assert.equal(status, 409);
                assert.match(text, reason);
                assert.doesNotMatch(text, /\b(nan|inf)\b/i);
                assert.doesNotMatch(JSON.stringify(headers), /@ann/);
            }
        }
    });

    it('keep names as text in JUnit XML', async () => {
        const { text } = await report(gates.fail, 'format=junit');
        const legal = (name) => name.replace(/[^\r\n -\ufffd]/g, '\ufffd');
        assert.deepEqual(xpath(text, '//testsuite/@name'), [legal(NASTY)]);
        assert.deepEqual(xpath(text, '//property[@name="commit"]/@value'), [legal(NASTY)]);
        assert.deepEqual(xpath(text, '//testcase[failure]/@name'), ['verdict', 'cycles threshold']);
        assert.deepEqual(xpath(text, '//@tests | //@failures | //@errors'), ['3', '2', '0']);
        assert.ok(xpath(text, '//failure')[0].includes(`function ${NASTY_SYMBOL}: from`));
        const unsure = await report(gates.lazy, 'format=junit');
        assert.deepEqual(xpath(unsure.text, '//error/@type'), ['inconclusive']);
    });

    it('keep names as text in Markdown', async () => {
        const { text } = await report(gates.fail, 'format=markdown');
        const markup = text.replace(/\\./g, '').replace(/`\w+`/g, '');
        assert.doesNotMatch(markup, /[<>[*`\r]|@ann|\n# /);
        const widths = markup.match(/^\|.*/gm).map((row) => row.split('|').length - 2);
        assert.match(widths.join(''), /^6666444+$/);
        assert.match(text, /^\| &lt;i&gt;\\\|/m);
    });

    it('keep names as text in CSV', async () => {
        const { text } = await service.get(`${series.path}?format=csv&verdict=pass`);
        const cell = `"'${NASTY.replaceAll('"', '""')}"`;
        assert.match(
            text,
            /^gate_id,created_at,name,branch,commit,status,verdict,metric,kind,value/,
        );
        const { value } = gates.pass.checks[0].candidate;
        assert.ok(text.includes(`,${cell},,${cell},done,pass,cycles,threshold,${value},`), text);
    });

    it('give the figures to Bencher and github-action-benchmark', async () => {
        const { cycles, cpi } = (await service.experiment(gates.fail.experiment_id)).result;
        const measure = ({ value, low, high }) => ({ value, lower_value: low, upper_value: high });
        assert.deepEqual((await report(gates.fail, 'format=bencher')).json, {
            [NASTY]: { cycles: measure(cycles), cpi: measure(cpi) },
        });
        const { json } = await report(gates.fail, 'format=github-action-benchmark');
        assert.deepEqual(
            json.map(({ name, unit, value, range }) => [name, unit, value, range]),
            [
                [`${NASTY} cycles`, 'cycles', cycles.value, '± 0'],
                [`${NASTY} cpi`, 'cycles per instruction', cpi.value, '± 0'],
            ],
        );
        assertProblem(await report(gates.fail, 'format=bencher&check=true'), 409, /fail: cycles/);
    });
}
