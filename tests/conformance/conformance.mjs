// Each of GCC's torture programs that passes under qemu-alpha must pass under axpsim.
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';

import { forEachInParallel, run } from '../bench/lib/process.mjs';
import { parseCount, runScript } from '../bench/lib/script.mjs';
import { listPrograms, prepare } from './suite.mjs';

const OPTIONS = {
    axpsim: { fallback: 'build/axpsim', help: 'the simulator' },
    policy: { fallback: 'functional', help: 'the policy to run under, and so the gear' },
    tarball: { fallback: '/usr/src/gcc-12/gcc-12.2.0-dfsg.tar.xz', help: "GCC's source" },
    cache: { fallback: 'build/conformance', help: "keeps the binaries and QEMU's verdicts" },
    only: { fallback: '', help: 'a regular expression for names such as O2/ieee/fp-cmp-1' },
    jobs: { fallback: String(availableParallelism()), help: 'programs to work on at once' },
};

const AXPSIM_SECONDS = 120;
const PROGRESS_EVERY = 250;

/**
 * Says in a few words what became of a program.
 * @param {import("./suite.mjs").Program} program
 * @param {{axpsim: string, policy: string}} options
 */
async function judge(program, { axpsim, policy }) {
    const verdict = await prepare(program);
    if (verdict !== 'passes') return `left out, as it ${verdict}`;
    const command = [axpsim, 'run', '--policy', policy, program.binary];
    const outcome = await run(command, { seconds: AXPSIM_SECONDS });
    if (outcome.succeeded) return 'passed';
    console.log(`${program.name}: ${outcome.ending}\n${outcome.stderr.replace(/^/gm, '    ')}`);
    return 'failed';
}

await runScript("Runs GCC's torture programs under axpsim.", OPTIONS, async (options) => {
    const jobs = parseCount('jobs', options.jobs);
    const pattern = new RegExp(options.only);
    const all = await listPrograms(options.tarball, resolve(options.cache));
    const programs = all.filter(({ name }) => pattern.test(name));
    if (programs.length === 0) throw new Error(`no program's name matches ${pattern}`);

    /** @type {Map<string, number>} */
    const tally = new Map();
    let judged = 0;
    await forEachInParallel(programs, jobs, async (program) => {
        const fate = await judge(program, options);
        tally.set(fate, (tally.get(fate) ?? 0) + 1);
        if (++judged % PROGRESS_EVERY === 0) console.error(`${judged} of ${programs.length}`);
    });
    for (const [fate, count] of tally) console.log(`${String(count).padStart(5)} ${fate}`);
    return tally.has('passed') && !tally.has('failed');
});
