// Running other programs, without a shell.
import { spawn } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';

/**
 * @typedef {object} RunOptions
 * @property {string} [cwd]
 * @property {NodeJS.ProcessEnv} [env]
 * @property {string} [stdin] a file to read; by default there is no input
 * @property {number} [seconds] the program is killed after this long
 *
 * @typedef {object} Outcome
 * @property {boolean} succeeded
 * @property {string} ending the exit status or signal, in words
 * @property {string} stdout
 * @property {string} stderr
 */

/**
 * Runs a command to its end, however it ends.
 * @param {string[]} command
 * @param {RunOptions} [options]
 * @returns {Promise<Outcome>}
 */
export function run([program, ...args], { cwd, env, stdin, seconds } = {}) {
    const input = stdin ? openSync(stdin, 'r') : 'ignore';
    const child = spawn(program, args, {
        cwd,
        env,
        stdio: [input, 'pipe', 'pipe'],
        timeout: seconds && seconds * 1000,
        killSignal: 'SIGKILL',
    });
    if (input !== 'ignore') closeSync(input);
    let stdout = '';
    let stderr = '';
    child.stdout?.setEncoding('utf8').on('data', (text) => (stdout += text));
    child.stderr?.setEncoding('utf8').on('data', (text) => (stderr += text));
    return new Promise((resolve, reject) => {
        child.on('error', (error) => reject(new Error(`cannot run ${program}: ${error.message}`)));
        child.on('close', (status, signal) => {
            const killed = child.killed ? `no end within ${seconds} seconds` : signal;
            resolve({
                succeeded: status === 0,
                ending: killed ?? `status ${status}`,
                stdout,
                stderr,
            });
        });
    });
}

/**
 * Runs a command that must succeed.
 * @param {string[]} command
 * @param {RunOptions} [options]
 */
export async function runOrThrow(command, options) {
    const outcome = await run(command, options);
    if (!outcome.succeeded) {
        throw new Error(`${command.join(' ')}: ${outcome.ending}\n${outcome.stderr.slice(-2000)}`);
    }
    return outcome;
}

/**
 * Visits every item, at most `jobs` at a time.
 * @template T
 * @param {T[]} items
 * @param {number} jobs
 * @param {(item: T) => Promise<void>} visit
 */
export async function forEachInParallel(items, jobs, visit) {
    const queue = items.values();
    const work = async () => {
        for (const item of queue) await visit(item);
    };
    await Promise.all(Array.from({ length: jobs }, work));
}
