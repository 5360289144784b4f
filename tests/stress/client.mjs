// A bare client, which spends no time on checking answers against openapi.yaml.

import assert from 'node:assert/strict';
import http from 'node:http';

import { guest } from '../service/lib/paths.mjs';

const agent = new http.Agent({ keepAlive: true });

/** Gives the status and the text of the answer. It throws if the connection breaks. */
export async function send(service, path, body, headers = {}) {
    const response = await new Promise((resolve, reject) => {
        const options = { method: body === undefined ? 'GET' : 'POST', headers, agent };
        http.request(service.url + path, options, resolve).on('error', reject).end(body);
    });
    let text = '';
    for await (const chunk of response) text += chunk;
    return { status: response.statusCode, text };
}

export async function call(service, path, body) {
    const { status, text } = await send(service, path, body);
    assert.ok(status < 300, text);
    return JSON.parse(text);
}

/** Stores one of the service tests' guests, and gives its name in a definition. */
export const storeGuest = async (service, name) =>
    (await call(service, '/v1/artifacts', guest(name))).id;

/** Does `work(index)` for each index below `count`, `width` at a time, and gives the results. */
export async function inParallel(width, count, work) {
    const results = [];
    let next = 0;
    const lane = async () => {
        for (let index; (index = next++) < count; ) results[index] = await work(index);
    };
    await Promise.all(Array.from({ length: width }, lane));
    return results;
}

export const submitAll = (service, definitions) =>
    inParallel(4, definitions.length, async (index) => {
        const body = JSON.stringify({ ...definitions[index], fresh: true });
        return (await call(service, '/v1/experiments', body)).id;
    });

export async function awaitEnding(service, id) {
    const experiment = await call(service, `/v1/experiments/${id}?wait=300`);
    assert.ok(experiment.finished_at, `experiment ${id} is still ${experiment.status}`);
    return experiment;
}
