// Measures sampling policies against `detailed` on the examples, through the API.
import { mkdir } from 'node:fs/promises';
import { availableParallelism } from 'node:os';

import { listExamples } from './lib/examples.mjs';
import { parseCount, parseList, runScript } from './lib/script.mjs';
import { awaitExperiment, submit, withService } from './lib/service.mjs';
import { geometricMean, mean } from './lib/statistics.mjs';
import { figure, percent, printTable, signedPercent } from './lib/table.mjs';

const OPTIONS = {
    axpsimd: { fallback: 'build/axpsimd', help: 'the server' },
    policies: { fallback: 'smarts', help: 'the policies to measure' },
    configs: { fallback: 'ev6', help: 'the presets to measure them on' },
    only: { fallback: '', help: 'the examples to run; all by default' },
    size: { fallback: '100', help: "each example's size, in units of 10M instructions" },
    fields: { fallback: '{}', help: 'a JSON object of more fields, such as the budget' },
    data: {
        fallback: 'build/accuracy',
        help: "the server's folder, which keeps the reference runs",
    },
    workers: { fallback: String(availableParallelism()), help: 'simulations to run at once' },
};

/**
 * @typedef {object} Row
 * @property {string} name
 * @property {number} instructions
 * @property {number} cpi that of the detailed run
 * @property {number} error
 * @property {number | null} bound the interval's relative half-width, if the policy gives one
 * @property {boolean} held
 * @property {number} reduction
 * @property {number} speedup
 */

/** @param {string} address @param {string} name @param {number} id @returns {Promise<Row>} */
async function collect(address, name, id) {
    const { reference_id } = await awaitExperiment(address, id);
    const reference = (await awaitExperiment(address, reference_id)).result.cpi.value;
    const { instructions, cpi, error, speedup } = (await awaitExperiment(address, id)).result;
    if (typeof error?.measured?.cpi !== 'number') {
        throw new Error(
            `${name} has no measured CPI error: the policy gives no CPI, or was cut short`,
        );
    }
    console.error(`measured ${name}`);
    return {
        name,
        instructions,
        cpi: reference,
        error: error.measured.cpi,
        bound: cpi.low === null ? null : (cpi.high - cpi.low) / 2 / cpi.value,
        held: cpi.low !== null && cpi.low <= reference && reference <= cpi.high,
        reduction: speedup.reduction,
        speedup: speedup.measured,
    };
}

/** @param {string} title @param {Row[]} rows */
function report(title, rows) {
    const errors = rows.map((row) => Math.abs(row.error));
    const bounded = rows.filter((row) => row.bound !== null);
    const lines = rows.map((row) => [
        row.name,
        `${figure(row.instructions / 1e6)}M`,
        row.cpi.toFixed(4),
        signedPercent(row.error),
        ...(row.bound === null ? ['', ''] : [`±${percent(row.bound)}`, row.held ? 'yes' : 'no']),
        figure(row.reduction),
        figure(row.speedup),
    ]);
    const held = `${bounded.filter((row) => row.held).length} of ${bounded.length}`;
    const gains = [rows.map((row) => row.reduction), rows.map((row) => row.speedup)];
    printTable(
        title,
        ['example', 'instructions', 'CPI', 'error', 'interval', 'held', 'reduction', 'speed-up'],
        [
            ...lines,
            [
                'mean',
                '',
                '',
                percent(mean(errors)),
                '',
                held,
                ...gains.map(geometricMean).map(figure),
            ],
            ['worst', '', '', percent(Math.max(...errors))],
        ],
    );
}

/** @param {string} address @param {string[]} names @param {object} definition */
async function measurePolicy(address, names, definition) {
    const ids = [];
    for (const name of names) {
        ids.push(
            await submit(address, { ...definition, binary: `example:${name}`, reference: true }),
        );
    }
    return Promise.all(ids.map((id, index) => collect(address, names[index], id)));
}

/** @param {string} text @returns {object} */
function parseFields(text) {
    try {
        return JSON.parse(text);
    } catch (error) {
        throw new Error(`--fields must be a JSON object: ${error}`, { cause: error });
    }
}

await runScript('Measures the error of sampling policies.', OPTIONS, async (options) => {
    const names = listExamples(options.only).map(({ name }) => name);
    const input = { args: [String(parseCount('size', options.size))] };
    const fields = parseFields(options.fields);
    const workers = parseCount('workers', options.workers);
    await mkdir(options.data, { recursive: true });
    await withService({ ...options, workers }, async (address) => {
        for (const config of parseList(options.configs)) {
            for (const policy of parseList(options.policies)) {
                const rows = await measurePolicy(address, names, {
                    input,
                    config,
                    policy,
                    ...fields,
                });
                report(`${policy} against detailed, on ${config}`, rows);
            }
        }
    });
    return true;
});
