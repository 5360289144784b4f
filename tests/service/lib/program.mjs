// Runs axpsimd and workers. Every process below one shares its standard error, so a sanitizer's
// report from any of them is seen here.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import process from 'node:process';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MILLISECONDS = 60_000;
const UNSET = { DATABASE_URL: '', AXPSIM_LOG_FORMAT: '', AXPSIM_LOG_LEVEL: '' };
const SANITIZER_REPORT = /Sanitizer|runtime error:/;

/** Polls until `probe` gives something true, and gives that. */
export async function until(what, probe) {
    const deadline = Date.now() + PATIENCE_MILLISECONDS;
    for (;;) {
        const value = await probe();
        if (value) return value;
        assert.ok(Date.now() < deadline, `gave up waiting until ${what}`);
        await sleep(20);
    }
}

export async function freePort() {
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    const { port } = server.address();
    await once(server.close(), 'close');
    return port;
}

function statusOf(pid) {
    try {
        const [state, parent] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
        return { state, parent: Number(parent) };
    } catch {
        return undefined;
    }
}

export const isAlive = (pid) => ![undefined, 'Z'].includes(statusOf(pid)?.state);

export function isDescendant(pid) {
    const parent = statusOf(pid)?.parent;
    return parent === process.pid || (parent > 1 && isDescendant(parent));
}

export const childrenOf = (pid) =>
    readdirSync('/proc')
        .map(Number)
        .filter((other) => other && statusOf(other)?.parent === pid && isAlive(other));

export class Program {
    stdout = '';
    stderr = '';
    ended = false;

    constructor(path, args, { env, ...options } = {}) {
        this.process = spawn(path, args, {
            env: { ...process.env, ...UNSET, ...env },
            stdio: ['ignore', 'pipe', 'pipe'],
            ...options,
        });
        this.pid = this.process.pid;
        this.process.stdout.on('data', (text) => (this.stdout += text));
        this.process.stderr.on('data', (text) => (this.stderr += text));
        this.closed = once(this.process, 'close').finally(() => (this.ended = true));
        // A test that fails half-way must not leave its programs behind, or hang on them.
        for (const handle of [this.process, this.process.stdout, this.process.stderr])
            handle.unref();
        process.setMaxListeners(0).once('exit', () => this.process.kill('SIGKILL'));
    }

    /** The whole lines that it has logged so far. */
    get log() {
        return this.stderr
            .split('\n')
            .slice(0, -1)
            .map((line) => JSON.parse(line));
    }

    /** Waits for a line of the log that has all these fields, and gives it. */
    logs(fields) {
        const matches = (line) => Object.keys(fields).every((key) => line[key] === fields[key]);
        return until(`the log has ${JSON.stringify(fields)}`, () => this.log.find(matches));
    }

    /** Waits for it and all below it to end, and gives its exit code or signal. */
    async exit() {
        await until('the program ends', () => this.ended);
        const [code, signal] = await this.closed;
        assert.doesNotMatch(this.stderr, SANITIZER_REPORT);
        return code ?? signal;
    }

    async stop(signal = 'SIGTERM') {
        this.process.kill(signal);
        assert.equal(await this.exit(), signal === 'SIGKILL' ? signal : 0, this.stderr);
    }
}
