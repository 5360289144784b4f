// What the service adds to a tiny job, and to its own memory for an upload.

import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

import { axpsim, guestPath } from '../lib/paths.mjs';
import { encodeForm, FORM_TYPE, probe, Service, upload } from '../lib/service.mjs';
import { median, milliseconds, send } from './timing.mjs';

const ROUNDS = 51;
const UPLOAD_MEBIBYTES = 256;

async function timeTinyJob(service, rounds, label, variant) {
    const body = encodeForm({ binary: probe(variant), fresh: true });
    const post = { method: 'POST', headers: { 'content-type': FORM_TYPE }, body };
    const serve = async () => {
        const text = await send(service, '/v1/experiments?wait=60', post);
        assert.equal(JSON.parse(text).status, 'done', text);
    };
    const run = () => execFileSync(axpsim, ['run', guestPath(variant)], { stdio: 'ignore' });
    const [direct, served] = [[], []];
    for (let round = 0; round < rounds; round++) {
        served.push(await milliseconds(serve));
        direct.push(await milliseconds(run));
    }
    const [ours, peer] = [median(served), median(direct)];
    console.log(
        `${label} hello world: ${ours.toFixed(1)} ms through the API, ` +
            `${(ours / peer).toFixed(2)} times the ${peer.toFixed(1)} ms of axpsim run ` +
            `(medians of ${rounds})`,
    );
}

export async function timeTinyJobs(scaled) {
    const service = await new Service().start();
    await timeTinyJob(service, scaled(ROUNDS), 'static', 'probe');
    await timeTinyJob(service, scaled(ROUNDS), 'dynamic', 'probe-dynamic');
    await service.stop();
}

/** Each upload meets a new server, whose peak memory nothing else has raised. */
async function weigh(database, what, work) {
    const server = await database.sibling().start();
    const status = () => readFileSync(`/proc/${server.daemon.pid}/status`, 'utf8');
    const mebibytes = (name) => Number(status().match(`${name}:\\s*(\\d+)`)[1]) / 1024;
    await server.get('/healthz');
    const before = mebibytes('VmRSS');
    await work(server);
    const added = mebibytes('VmHWM') - before;
    console.log(
        `${what}: the server's peak memory is ${added.toFixed(1)} MiB above its idle memory`,
    );
    await server.stop();
}

export async function weighUploads(scaled) {
    const size = scaled(UPLOAD_MEBIBYTES);
    const contents = (letter) => Buffer.alloc(size << 20, letter);
    const database = await new Service({ args: ['--workers=0'] }).start();
    await weigh(database, `a ${size} MiB artifact and its download`, async (server) => {
        const { headers } = await server.post('/v1/artifacts', contents('a'));
        assert.equal((await server.get(headers.location)).bytes.length, size << 20);
    });
    await weigh(database, `a ${size} MiB input in a form`, (server) =>
        server.submit({ stdin: upload('in', contents('b')) }),
    );
    await weigh(database, `a ${size} MiB binary in a form`, (server) =>
        server.submit({ binary: upload('a.out', Buffer.concat([probe().contents], size << 20)) }),
    );
    await database.stop();
}
