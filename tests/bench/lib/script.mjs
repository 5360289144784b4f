// What every script does: read options from a table, explain them, and report a failure in a line.
import { parseArgs } from 'node:util';

/** @typedef {Record<string, {fallback: string, help: string}>} OptionTable */

/** @param {string} purpose @param {OptionTable} table */
function usage(purpose, table) {
    const rows = Object.entries(table).map(
        ([name, { fallback, help }]) =>
            `  --${name.padEnd(14)}${help}${fallback && ` [${fallback}]`}`,
    );
    return [purpose, '', ...rows].join('\n');
}

/**
 * Calls `main` with the options' values; an empty value stands for the default, so that make can
 * pass on variables that are not set. The exit status is 1 if `main` gives false or throws.
 * @template {OptionTable} Table
 * @param {string} purpose
 * @param {Table} table
 * @param {(options: Record<keyof Table, string>) => Promise<boolean>} main
 */
export async function runScript(purpose, table, main) {
    try {
        /** @type {Record<string, {type: "string" | "boolean"}>} */
        const options = { help: { type: 'boolean' } };
        for (const name of Object.keys(table)) options[name] = { type: 'string' };
        const { values } = parseArgs({ options });
        if (values.help) return console.log(usage(purpose, table));

        const chosen = Object.keys(table).map((name) => [
            name,
            values[name] || table[name].fallback,
        ]);
        process.exitCode = (await main(Object.fromEntries(chosen))) ? 0 : 1;
    } catch (error) {
        console.error(error instanceof Error ? error.message : error);
        process.exitCode = 1;
    }
}

/**
 * A whole number above zero, with an optional K, M or G.
 * @param {string} name the option, for the error
 * @param {string} text
 */
export function parseCount(name, text) {
    const match = /^([1-9]\d*)([KMG]?)$/.exec(text);
    if (!match) throw new Error(`--${name} must be a whole number above zero, not "${text}"`);
    return Number(match[1]) * 1000 ** ['', 'K', 'M', 'G'].indexOf(match[2]);
}

/** The words of a list that commas or spaces separate. @param {string} text */
export function parseList(text) {
    return text.split(/[\s,]+/).filter(Boolean);
}

/**
 * The items that a list names, or all of them if it is empty.
 * @template {{name: string}} Item
 * @param {Item[]} items
 * @param {string} list
 */
export function chooseByName(items, list) {
    const chosen = parseList(list).map((name) => {
        const item = items.find((candidate) => candidate.name === name);
        if (item) return item;
        throw new Error(`"${name}" is not one of ${items.map((known) => known.name).join(', ')}`);
    });
    return chosen.length > 0 ? chosen : items;
}
