// `make gate-trial`: how often a gate catches a planted slowdown, and how often it cries wolf.
import { join } from 'node:path';

import { parseCount, runScript } from '../bench/lib/script.mjs';
import { withService } from '../bench/lib/service.mjs';
import { scratchFolder } from '../service/lib/paths.mjs';
import { planted, PLANTED_FUNCTION, version } from './versions.mjs';

const OPTIONS = {
    axpsimd: { fallback: 'build/axpsimd', help: 'the server' },
    size: { fallback: '1200', help: "the program's argument, in thousands of words" },
    slow: { fallback: '20', help: 'gates on the program with the slowdown' },
    unchanged: { fallback: '100', help: 'gates on the unchanged program' },
    workers: { fallback: '2', help: 'simulations at once' },
};

/** @param {string} address @param {Uint8Array} binary @param {Record<string, any>} fields */
async function decide(address, binary, fields) {
    const body = new FormData();
    body.set('binary', new Blob([binary]), 'indexer');
    for (const [name, value] of Object.entries(fields)) body.set(name, String(value));
    const response = await fetch(`${address}/v1/gates`, { method: 'POST', body });
    let gate = await response.json();
    if (!response.ok) throw new Error(gate.detail);
    while (gate.status === 'running') {
        gate = await (await fetch(`${address}/v1/gates/${gate.id}?wait=60`)).json();
    }
    return gate;
}

const percent = (/** @type {number} */ share) => `${(100 * share).toFixed(2)}%`;

/**
 * Prints a row, and gives whether all the gates were right.
 * @param {string} title @param {any[]} gates @param {(gate: any) => boolean} isRight
 */
function report(title, gates, isRight) {
    const wrong = gates.filter((gate) => !isRight(gate));
    for (const gate of wrong) console.error(`gate ${gate.id}: ${gate.verdict}: ${gate.summary}`);
    const changes = gates.map((gate) => gate.checks[0]?.change?.value);
    const cells = [
        title,
        `${gates.length - wrong.length} of ${gates.length}`,
        `${percent(Math.min(...changes))} to ${percent(Math.max(...changes))}`,
        gates.filter((gate) => gate.round > 1).length,
    ];
    console.log(`| ${cells.join(' | ')} |`);
    return wrong.length === 0;
}

/** @param {string} address @param {Record<keyof OPTIONS, string>} options */
async function tryGates(address, options) {
    const common = { series: 'trial', threshold: '1%', args: parseCount('size', options.size) };
    const first = await decide(address, version(), common);
    const { result } = await (
        await fetch(`${address}/v1/experiments/${first.experiment_id}`)
    ).json();
    console.log(`${result.instructions} instructions, against a threshold of 1%\n`);
    console.log(
        '| candidate | right | change seen | bought more samples |\n| --- | --- | --- | --- |',
    );

    let seed = 1;
    /** @param {'slow' | 'unchanged'} kind @param {() => Uint8Array} build @param {string} branch */
    const batch = (kind, build, branch) =>
        Promise.all(
            Array.from({ length: parseCount(kind, options[kind]) }, () =>
                decide(address, build(), { ...common, seed: ++seed, 'labels.branch': branch }),
            ),
        );
    const caught = report(
        `slower: fails, and names \`${PLANTED_FUNCTION}\` first`,
        await batch('slow', planted, 'topic'),
        (gate) => gate.verdict === 'fail' && gate.functions[0]?.name === PLANTED_FUNCTION,
    );
    // Each is a rebuild, since a gate passes the very same bytes without looking at their figures.
    // Each also becomes the next one's baseline, so that no one lucky baseline serves them all.
    const calm = report(
        'unchanged: passes',
        await batch('unchanged', () => version(`build ${seed}`), 'main'),
        (gate) => gate.verdict === 'pass',
    );
    return caught && calm;
}

await runScript('Tries gates on a planted slowdown and on no change.', OPTIONS, (options) => {
    const workers = parseCount('workers', options.workers);
    const settings = { axpsimd: options.axpsimd, data: join(scratchFolder(), 'data'), workers };
    return withService(settings, (address) => tryGates(address, options));
});
