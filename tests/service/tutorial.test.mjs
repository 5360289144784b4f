// Follows docs/tutorial.md, from the last step of `make run` to Ctrl-C.

import assert from 'node:assert/strict';
import { dirname, join } from 'node:path';
import { before, describe, it } from 'node:test';

import { blocksOf, followPages } from './lib/pages.mjs';
import { axpsimd, scratchFolder } from './lib/paths.mjs';
import { Program, until } from './lib/program.mjs';

const PAGE = 'docs/tutorial.md';

const linesOf = (text) => text.split('\n').filter(Boolean);

/** Figures depend on the host's speed and on the compiler's version; the rest of a line does not. */
const withoutFigures = (line) => line.replaceAll(/\d+(\.\d+)?/g, '0');

describe('the tutorial', () => {
    let server, output, refusals;

    before(async () => {
        const args = [dirname(axpsimd), '--data', join(scratchFolder(), 'data'), '--workers=2'];
        const env = { AXPSIM_LISTEN: '127.0.0.1:0', AXPSIM_EXAMPLE_SIZE: '1' };
        server = new Program('scripts/serve-with-example', args, { env });
        await until('it serves', () => server.ended || server.stdout.includes('Ctrl-C'));
        assert.ok(!server.ended, server.stderr);
        const [url] = server.stdout.match(/(?<=serving at )\S+/);
        ({ output, refusals } = followPages(url, scratchFolder(), PAGE));
    });

    it('starts with a result and the address', () => {
        assert.match(server.stdout, /CPI +\d\.\d+ \+\/- [\d.]+%/);
        assert.match(server.stdout, /true error +-?[\d.]+%/);
        const shown = linesOf(blocksOf(PAGE, 'console')[0]).at(-1);
        assert.equal(withoutFigures(linesOf(server.stdout).at(-1)), withoutFigures(shown));
    });

    it('prints the lines that it shows, in their order', () => {
        const printed = linesOf(output).map(withoutFigures);
        let next = 0;
        for (const line of blocksOf(PAGE, 'text').flatMap(linesOf)) {
            next = printed.indexOf(withoutFigures(line), next) + 1;
            assert.ok(next, `"${line}" is not in:\n${output}`);
        }
    });

    it('finds the gain of a larger L2 that it describes', () => {
        const speedups = [...output.matchAll(/^\| ev6[^|]* \| 1 \| ([\d.]+) /gm)];
        const rounded = speedups.map(([, speedup]) => Number(speedup).toFixed(1));
        assert.deepEqual(rounded, ['1.0', '1.4', '1.4']);
    });

    it('sets the uploaded predictor against TAGE-SC-L on twelve programs', () => {
        assert.match(
            output,
            /^\| modern \(branch.predictor=gshare\) \| 12 \| 0\.\d+ \| 0\.\d+ to 0\.\d+ \| yes /m,
        );
    });

    it('has intervals that hold the detailed CPI', () => {
        assert.match(output, /^\| auto .* 1 of 1 .*\n\| smarts .* 1 of 1 /m);
    });

    it('is refused nothing but the slower build', () => {
        assert.deepEqual(refusals, [409]);
    });

    it('stops everything on Ctrl-C', () => server.stop('SIGINT'));
});
