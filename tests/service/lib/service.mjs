// A real axpsimd with its own PostgreSQL, and a client that holds every answer to openapi.yaml.

import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { join } from 'node:path';
import process from 'node:process';
import { after, before } from 'node:test';

import { assertConforms } from './openapi.mjs';
import { axpsim, axpsimd, guest, newDataFolder, psql, scratchFolder } from './paths.mjs';
import { Program, until } from './program.mjs';

export const BOUNDARY = 'boundary-of-the-test';
export const FORM_TYPE = `multipart/form-data; boundary=${BOUNDARY}`;

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
export const upload = (filename, contents) => ({ filename, contents });
export const probe = (variant = 'probe') => upload('a.out', guest(variant));

/** Each value is text, an upload, or a list of those. */
export function encodeForm(fields, boundary = BOUNDARY) {
    const pieces = Object.entries(fields).flatMap(([name, values]) =>
        [values]
            .flat()
            .flatMap((value) => [
                `--${boundary}\r\nContent-Disposition: form-data; name="${name}"`,
                value.filename === undefined ? '' : `; filename="${value.filename}"`,
                '\r\n\r\n',
                value.contents ?? String(value),
                '\r\n',
            ]),
    );
    return Buffer.concat([...pieces, `--${boundary}--\r\n`].map((piece) => Buffer.from(piece)));
}

export function assertProblem(response, status, detail, field) {
    assert.equal(response.status, status, response.text);
    assert.match(response.json.detail, detail);
    if (field !== undefined) assert.equal(response.json.field, field);
}

async function readResponse(incoming) {
    const chunks = [];
    for await (const chunk of incoming) chunks.push(chunk);
    const bytes = Buffer.concat(chunks);
    const text = bytes.toString();
    const isJson = bytes.length && /json/.test(incoming.headers['content-type']);
    const json = isJson ? JSON.parse(text) : undefined;
    return { status: incoming.statusCode, headers: incoming.headers, bytes, text, json };
}

export class Service {
    constructor({
        data = join(scratchFolder(), 'data'),
        args = [],
        program = axpsimd,
        check = assertConforms,
        ...options
    } = {}) {
        Object.assign(this, { data, args, program, check, options });
    }

    launch() {
        const args = ['--listen', '127.0.0.1:0', '--data', this.data, '--workers=1', ...this.args];
        return new Program(this.program, args, this.options);
    }

    async start() {
        this.daemon = this.launch();
        [this.url] = await until('axpsimd listens', () => {
            assert.ok(!this.daemon.ended, this.daemon.stderr);
            return this.daemon.stdout.match(/https?:\S+(?=\n)/);
        });
        return this;
    }

    /** Starts from a copy of a new data folder, since creating one costs a second. */
    startFromCopy() {
        execFileSync('cp', ['-a', newDataFolder, this.data]);
        return this.start();
    }

    stop(signal) {
        return this.daemon.stop(signal);
    }

    /** Another server on the same database, without workers. It is not yet started. */
    sibling(args = [], options = {}) {
        const shared = ['--database', this.databaseUrl, '--workers=0'];
        return new Service({ data: this.data, args: [...shared, ...args], ...options });
    }

    get databaseUrl() {
        return readFileSync(join(this.data, 'database-url'), 'utf8').trim();
    }

    sql(statement) {
        const args = ['-XAtq', '-v', 'ON_ERROR_STOP=1', '-c', statement, this.databaseUrl];
        return execFileSync(psql, args, { encoding: 'utf8' }).trim();
    }

    /** Like `sql`, for a statement that is to run while the test goes on. */
    startSql(statement) {
        return new Program(psql, ['-XAtq', '-c', statement, this.databaseUrl]);
    }

    /** Everything that a submission can store, to compare before and after. */
    stored() {
        const tables = ['experiments', 'artifacts', 'artifact_chunks'];
        return this.sql(`SELECT ${tables.map((table) => `(SELECT count(*) FROM ${table})`)}`);
    }

    startWorker(...args) {
        return new Program(axpsim, ['worker', '--database', this.databaseUrl, ...args]);
    }

    /** `limit` is an option of prlimit, such as --as=BYTES. */
    startLimitedWorker(limit, ...args) {
        const worker = [axpsim, 'worker', '--database', this.databaseUrl, ...args];
        return new Program('prlimit', [limit, ...worker]);
    }

    /** Runs everything that is queued. */
    async drain() {
        const worker = this.startWorker('--drain');
        assert.equal(await worker.exit(), 0, worker.stderr);
    }

    /** Runs `axpsimd token`, and gives its status, stdout and stderr. */
    tokenCommand(...args) {
        const env = { ...process.env, DATABASE_URL: '' };
        return spawnSync(axpsimd, ['token', ...args, '--data', this.data], {
            encoding: 'utf8',
            env,
        });
    }

    /** The same service, seen by a client that sends this token. */
    withToken(token) {
        return Object.assign(Object.create(this), { token });
    }

    /** The same service, seen by the holder of a new token. A quota is NAME=VALUE. */
    as(name, role = 'submit', ...quotas) {
        const flags = quotas.flatMap((quota) => ['--quota', quota]);
        const { status, stdout, stderr } = this.tokenCommand(
            'create',
            name,
            '--role',
            role,
            ...flags,
        );
        assert.equal(status, 0, stderr);
        return this.withToken(stdout.trim());
    }

    /** For a service with TLS, set `ca` to its certificate first. */
    async request(method, path, { headers, body, signal } = {}) {
        if (this.token) headers = { authorization: `Bearer ${this.token}`, ...headers };
        const incoming = await new Promise((resolve, reject) => {
            const options = { method, path, headers, signal, agent: false, ca: this.ca };
            const client = this.url.startsWith('https') ? https : http;
            client.request(this.url, options, resolve).on('error', reject).end(body);
        });
        const response = await readResponse(incoming);
        this.check(method, path, response);
        return response;
    }

    get(path, options) {
        return this.request('GET', path, options);
    }

    post(path, body, type = 'application/json') {
        return this.request('POST', path, { body, headers: { 'content-type': type } });
    }

    postForm(fields, query = '') {
        return this.post(`/v1/experiments${query}`, encodeForm(fields), FORM_TYPE);
    }

    /** Queues the probe, unless the fields name another binary, and gives the experiment. */
    async submit(fields, query) {
        const response = await this.postForm({ binary: probe(), ...fields }, query);
        assert.equal(response.status, 201, response.text);
        return response.json;
    }

    run(fields) {
        return this.submit(fields, '?wait=60');
    }

    async experiment(id, query = '') {
        return (await this.get(`/v1/experiments/${id}${query}`)).json;
    }

    async stdout(id) {
        return (await this.get(`/v1/experiments/${id}/stdout`)).text;
    }

    cancel(id) {
        return this.post(`/v1/experiments/${id}/cancel`);
    }

    /** One sample of /metrics, by its name and labels as they are written there. */
    async metric(series) {
        const lines = (await this.get('/metrics')).text.split('\n');
        const line = lines.find((one) => one.startsWith(`${series} `));
        return line && Number(line.slice(series.length));
    }

    /** Queues an endless loop, and gives its id once it has printed. */
    async startSpinning(fields) {
        const { id } = await this.submit({ args: 'spin', policy: 'functional', ...fields });
        await until('the guest runs', () => this.stdout(id));
        return id;
    }
}

/** A service for the tests of the enclosing `describe`. */
export function useService(options) {
    const service = new Service(options);
    before(() => service.startFromCopy());
    after(() => service.stop());
    return service;
}
