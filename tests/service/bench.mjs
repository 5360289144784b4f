// `make bench-service`: what the service adds to a tiny job, and to its own memory for an upload.

import { Buffer } from 'node:buffer';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import http from 'node:http';

import { axpsim, guestPath } from './lib/paths.mjs';
import { encodeForm, FORM_TYPE, probe, Service } from './lib/service.mjs';

const ROUNDS = 51;
const MEBIBYTE = 1 << 20;
const UPLOAD_MEBIBYTES = 256;

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

async function milliseconds(work) {
    const start = performance.now();
    await work();
    return performance.now() - start;
}

/** Unlike the tests' client, this spends no time on checking the answer against openapi.yaml. */
function postAndWait(service, body) {
    return new Promise((resolve, reject) => {
        const options = { method: 'POST', headers: { 'content-type': FORM_TYPE }, agent: false };
        const check = async (response) => {
            let text = '';
            for await (const chunk of response) text += chunk;
            return JSON.parse(text).status === 'done' ? resolve() : reject(new Error(text));
        };
        http.request(`${service.url}/v1/experiments?wait=60`, options, check)
            .on('error', reject)
            .end(body);
    });
}

async function timeTinyJob(service, label, variant) {
    const body = encodeForm({ binary: probe(variant) });
    const [direct, served] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
        served.push(await milliseconds(() => postAndWait(service, body)));
        direct.push(
            await milliseconds(() =>
                execFileSync(axpsim, ['run', guestPath(variant)], { stdio: 'ignore' }),
            ),
        );
    }
    const [ours, peer] = [median(served), median(direct)];
    console.log(
        `${label} hello world: ${ours.toFixed(1)} ms through the API, ` +
            `${(ours / peer).toFixed(2)} times the ${peer.toFixed(1)} ms of axpsim run (medians of ${ROUNDS})`,
    );
}

async function weighUpload(service) {
    const status = () => readFileSync(`/proc/${service.daemon.pid}/status`, 'utf8');
    const peak = () => Number(status().match(/VmHWM:\s*(\d+)/)[1]) / 1024;
    const before = peak();
    const { headers } = await service.post(
        '/v1/artifacts',
        Buffer.alloc(UPLOAD_MEBIBYTES * MEBIBYTE, 'x'),
    );
    await service.get(headers.location);
    console.log(
        `a ${UPLOAD_MEBIBYTES} MiB upload and its download raise the server's peak memory ` +
            `by ${(peak() - before).toFixed(1)} MiB`,
    );
}

const service = await new Service().start();
await timeTinyJob(service, 'static', 'probe');
await timeTinyJob(service, 'dynamic', 'probe-dynamic');
await weighUpload(service);
await service.stop();
