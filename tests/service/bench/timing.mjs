// Times requests. Unlike the tests' client, it spends nothing on checking them against openapi.yaml.

import assert from 'node:assert/strict';
import http from 'node:http';

export const percentile = (values, percent) =>
    [...values].sort((a, b) => a - b)[Math.ceil((values.length * percent) / 100) - 1];

export const median = (values) => percentile(values, 50);

export async function milliseconds(work) {
    const start = performance.now();
    await work();
    return performance.now() - start;
}

/** Gives the body of the answer, which must be a success. Each request has a new connection. */
export async function send(service, path, { method = 'GET', headers = {}, body } = {}) {
    if (service.token) headers = { ...headers, authorization: `Bearer ${service.token}` };
    const response = await new Promise((resolve, reject) => {
        const options = { method, headers, agent: false };
        http.request(service.url + path, options, resolve)
            .on('error', reject)
            .end(body);
    });
    let text = '';
    for await (const chunk of response) text += chunk;
    assert.ok(response.statusCode < 300, text);
    return text;
}
